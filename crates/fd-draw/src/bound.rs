//! A lower bound, and its proof in words.

use fd_dag::RoundsProof;
use fd_proof::Proof;

use crate::numbers::{count, number};

/// A lower bound, with its reason as the end of a sentence.
#[derive(Clone)]
pub(crate) struct Bound {
    pub(crate) value: usize,
    pub(crate) reason: String,
}

impl Bound {
    pub(crate) fn new(value: usize, proof: &Proof) -> Self {
        let reason = match proof {
            Proof::MissingEdges => "each edge that the target lacks takes a flip".to_owned(),
            Proof::Weights(_) => "triangle weights, which one flip can change only so much".into(),
            Proof::Cuts(_) => {
                "triangle weights, and sets of flips of which one must be made".into()
            }
            Proof::Branches(_) => "triangle weights and cuts, in each of several cases".into(),
            Proof::Search { checkable_bound, .. } => {
                format!("exhaustive search, from a checkable bound of {}", number(*checkable_bound))
            }
            Proof::Parts(parts) => {
                let searched = parts.iter().filter(|p| matches!(p.proof(), Proof::Search { .. }));
                let sum = format!("a sum over {}", count(parts.len(), "independent part"));
                match searched.count() {
                    0 => sum,
                    searched => format!("{sum}, with an exhaustive search in {}", number(searched)),
                }
            }
            _ => proof.kind().to_owned(),
        };
        Self { value, reason }
    }

    pub(crate) fn on_rounds(value: usize, proof: &RoundsProof) -> Self {
        let reason = match proof {
            RoundsProof::Crossings => "a round removes at most every second crossing of an edge",
            RoundsProof::Reachability(_) => "some triangle cannot be made in fewer rounds",
            RoundsProof::Sat(_) => "a SAT solver refutes one round less",
            _ => proof.kind(),
        };
        Self { value, reason: reason.into() }
    }
}
