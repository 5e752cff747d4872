//! What the pictures say about an instance and its bounds.

use fd_dag::{Dag, RoundsProof};
use fd_proof::Proof;

use crate::Drawing;
use crate::bound::Bound;
use crate::numbers::{count, number};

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
    let size = size(drawing, vertices);
    let missing = count(drawing.instance.necessary_edges().len(), "edge");
    format!("{size}; the target lacks {missing} of the start.")
}

pub(crate) fn size(drawing: &Drawing, vertices: usize) -> String {
    if drawing.as_trees {
        format!("{} leaves", number(vertices - 1))
    } else {
        count(vertices, "point")
    }
}
