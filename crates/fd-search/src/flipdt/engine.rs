//! The normal mode for k = m, m + 1, …, where m is the number of necessary edges.

use fd_bound::Proof;
use fd_tri::Instance;

use super::branches::{Halt, Search};
use super::outcome::Outcome;
use crate::control::Control;
use crate::{Question, Solution, greedy};

/// Finds the distance, or bounds that settle the question.
pub(crate) fn run(instance: &Instance, control: &Control) -> Solution {
    let mut search = Search::new(instance, control);

    // A greedy sequence takes a pass over the mesh, so the search goes first, for about as long.
    // It does so on one thread, which makes the moment of the switch the same in every run.
    let allowance = instance.start().edge_count() as u64;
    let most =
        control.question().map_or(usize::MAX, |(Question::Exactly(k) | Question::AtMost(k))| k);
    let mut flips = match search.up_to(most, Some(allowance)) {
        Ok(Some(shortest)) => shortest,
        _ => greedy::sequence(instance),
    };
    control.report(search.lower_bound(), flips.len());

    let mut stop = None;
    while !control.is_settled(search.lower_bound(), flips.len()) {
        match search.up_to(search.lower_bound(), None) {
            Ok(Some(shortest)) => flips = shortest,
            Ok(None) => {}
            Err(halt) => {
                stop = halt.limit();
                break;
            }
        }
        control.report(search.lower_bound(), flips.len());
    }

    let (lower_bound, missing) = (search.lower_bound(), instance.necessary_edges().len());
    let proof = if lower_bound == missing {
        Proof::MissingEdges
    } else {
        Proof::search(missing, Proof::MissingEdges)
    };
    Solution { flips, lower_bound, proof, stop }
}

/// Looks for a shortest sequence of at most `k` flips, and does nothing else.
pub(super) fn at_most(instance: &Instance, k: usize, control: &Control) -> Outcome {
    let mut search = Search::new(instance, control);
    let result = search.up_to(k, None);
    let result = result.map_err(|halt: Halt| halt.limit().expect("only a limit ends this search"));
    Outcome { result, counts: search.counts() }
}
