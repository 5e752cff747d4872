//! What the pictures say about an instance and its bounds.

use fd_bound::Proof;
use fd_dag::{Dag, RoundsProof};

use crate::Drawing;

/// A lower bound, with its reason as the end of a sentence.
#[derive(Clone)]
pub(crate) struct Bound {
    value: usize,
    reason: String,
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

/// What is known of the distance, given a sequence: a headline and its grounds.
pub(crate) fn verdict(drawing: &Drawing, dag: &Dag) -> [String; 2] {
    let length = dag.flips().len();
    if let Some(bound) = &drawing.rounds {
        return verdict_on_rounds(drawing, bound, dag.rounds().len(), length);
    }
    let missing = drawing.instance.necessary_edges().len();
    let Bound { value, reason } = (drawing.bound.clone())
        .filter(|bound| (missing..=length).contains(&bound.value))
        .unwrap_or_else(|| Bound::new(missing, &Proof::MissingEdges));
    let distance = format!("{} distance", drawing.step_noun());
    let (lower, upper) = (number(value), number(length));
    if length == 0 {
        [format!("{distance} 0"), "Start and target are the same.".to_owned()]
    } else if value == length {
        [format!("{distance} {upper}"), format!("This sequence is shortest. Proof: {reason}.")]
    } else {
        [
            format!("{distance} between {lower} and {upper}"),
            format!("This sequence is not proved shortest. Proof of the lower bound: {reason}."),
        ]
    }
}

fn verdict_on_rounds(drawing: &Drawing, bound: &Bound, rounds: usize, flips: usize) -> [String; 2] {
    let Bound { value, reason } = Some(bound.clone())
        .filter(|bound| bound.value <= rounds)
        .unwrap_or_else(|| Bound::on_rounds(rounds.min(1), &RoundsProof::Crossings));
    let schedule =
        format!("This schedule of {}", count(flips, &drawing.step_noun().to_lowercase()));
    let (lower, upper) = (number(value), number(rounds));
    if rounds == 0 {
        ["Fewest rounds: 0".to_owned(), "Start and target are the same.".to_owned()]
    } else if value == rounds {
        [
            format!("Fewest rounds: {upper}"),
            format!("{schedule} has the fewest rounds. Proof: {reason}."),
        ]
    } else {
        [
            format!("Fewest rounds: between {lower} and {upper}"),
            format!(
                "{schedule} is not proved to have the fewest. Proof of the lower bound: {reason}."
            ),
        ]
    }
}

/// The size of the instance, and how much start and target differ.
pub(crate) fn difference(drawing: &Drawing, vertices: usize) -> String {
    let size = if drawing.as_trees {
        format!("{} leaves", number(vertices - 1))
    } else {
        count(vertices, "point")
    };
    let missing = count(drawing.instance.necessary_edges().len(), "edge");
    format!("{size}; the target lacks {missing} of the start.")
}

pub(crate) fn count(amount: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(amount), if amount == 1 { "" } else { "s" })
}

/// A number with its thousands set apart.
pub(crate) fn number(value: usize) -> String {
    match value / 1000 {
        0 => value.to_string(),
        thousands => format!("{},{:03}", number(thousands), value % 1000),
    }
}
