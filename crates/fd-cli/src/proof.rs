//! A proof in words.

use fd_search::Proof;

use crate::words::count;

/// Why the distance is at least `bound`.
pub(crate) fn reason(proof: &Proof, bound: usize) -> String {
    match proof {
        Proof::MissingEdges if bound == 0 => "start and target are the same".into(),
        Proof::MissingEdges => format!("the target lacks {} of the start", count(bound, "edge")),
        Proof::Weights(Some(certificate)) => {
            format!("weights on {}", count(certificate.weights().len(), "triangle"))
        }
        Proof::Cuts(Some(certificate)) => format!(
            "weights on {}, and {}",
            count(certificate.weights().weights().len(), "triangle"),
            count(certificate.cuts().len(), "cut")
        ),
        Proof::Branches(Some(nodes)) => {
            format!("weights and cuts in each of {}", count(nodes.len().div_ceil(2), "case"))
        }
        Proof::Search { checkable_bound, checkable, .. } => format!(
            "at least {checkable_bound} by {}, raised to {bound} by {}{}",
            method(checkable),
            method(proof),
            limit_of_verify(proof, bound)
        ),
        Proof::Parts(parts) if parts.len() == 1 => {
            format!("only one independent part needs flips: {}", reason(parts[0].proof(), bound))
        }
        Proof::Parts(parts) => {
            let mut sums = std::collections::BTreeMap::new();
            for part in parts {
                *sums.entry(method(part.proof())).or_insert(0) += part.lower_bound();
            }
            let sums: Vec<_> =
                sums.iter().rev().map(|(by, sum)| format!("{sum} by {by}")).collect();
            let (parts, limit) = (parts.len(), limit_of_verify(proof, bound));
            format!("{parts} independent parts need {}{limit}", sums.join(" + "))
        }
        _ => method(proof).into(),
    }
}

fn method(proof: &Proof) -> &'static str {
    match proof {
        Proof::MissingEdges => "missing edges",
        Proof::Weights(_) => "triangle weights",
        Proof::Cuts(_) => "triangle weights and cuts",
        Proof::Branches(_) => "a tree of cases",
        Proof::Search { .. } => "exhaustive search",
        other => other.kind(),
    }
}

/// A search leaves no certificate, so the user should know how far a check can follow.
fn limit_of_verify(proof: &Proof, bound: usize) -> String {
    match proof.checkable_bound(bound) {
        checkable if checkable < bound => format!(" (`verify` can confirm only {checkable})"),
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use fd_proof::Part;

    use super::*;

    #[test]
    fn cuts_and_branches_have_words_with_no_certificate_too() {
        let parts = [(28, Proof::Cuts(None)), (51, Proof::Branches(None))];
        let parts = parts.map(|(bound, proof)| Part::new([0, 1, 2], bound, proof));
        assert_eq!(
            reason(&Proof::Parts(parts.into()), 79),
            "2 independent parts need 28 by triangle weights and cuts + 51 by a tree of cases"
        );
    }

    #[test]
    fn a_search_and_a_sum_say_how_the_bound_adds_up() {
        let search = Proof::search(18, Proof::Weights(None));
        assert_eq!(
            reason(&search, 19),
            "at least 18 by triangle weights, raised to 19 by exhaustive search \
             (`verify` can confirm only 18)"
        );
        let parts = [(2, Proof::MissingEdges), (19, search), (3, Proof::MissingEdges)];
        let parts = parts.map(|(bound, proof)| Part::new([0, 1, 2], bound, proof));
        assert_eq!(
            reason(&Proof::Parts(parts.into()), 24),
            "3 independent parts need 5 by missing edges + 19 by exhaustive search \
             (`verify` can confirm only 23)"
        );
    }
}
