//! The default engine. It splits the instance, and closes the bounds on all parts side by side.

mod bounds;
mod cutting;
mod dive;
mod fan;
mod merge;
mod parts;
mod piece;
mod region_cache;
mod repair;
mod repairer;
mod schedule;
mod sequence;
mod task;
#[cfg(test)]
mod tests;
mod tree;
mod window;

use fd_bound::solver::Region;
use fd_bound::{Part, Proof};
use fd_tri::{Flip, Instance};
use rayon::prelude::*;

pub(crate) use self::cutting::Plateau;
use self::piece::Piece;
pub(crate) use self::region_cache::RegionCache;
pub(crate) use self::sequence::in_rounds;
use self::task::Task;
use crate::control::Control;
use crate::{Solution, greedy};

/// With more necessary edges than this, the work is worth moving onto the thread pool.
const LARGE: usize = 200;

pub(crate) fn run(instance: &Instance, regions: &RegionCache, control: &Control) -> Solution {
    let (flips, missing) = (greedy::sequence(instance), instance.necessary_edges().len());
    control.report(missing, flips.len());
    let mut first =
        Solution { flips, lower_bound: missing, proof: Proof::MissingEdges, stop: None };
    if control.is_settled(missing, first.flips.len()) {
        return first;
    }
    let split = parts::split(instance, control);
    let work = || match split {
        Ok(Some(pieces)) => run_parts(&pieces, &first, control),
        Ok(None) => {
            let region = regions.get(instance.start());
            let region = region.get_or_init(|| Region::for_many_pairs(instance.start()));
            schedule::close(vec![Task::new(instance, region, first.flips, control)], control)
                .remove(0)
        }
        Err(stop) => {
            first.stop = Some(stop);
            first
        }
    };
    // From inside the pool, each parallel loop starts without waking a thread.
    if missing > LARGE { rayon::scope(|_| work()) } else { work() }
}

/// What can be found for one pair within an `allowance` of work and the limits, and that work.
/// `flips` is any valid sequence.
pub(crate) fn shorten(
    instance: &Instance,
    region: &Region,
    flips: Vec<Flip>,
    allowance: usize,
    control: &Control,
) -> (Solution, usize) {
    if flips.len() == instance.necessary_edges().len() {
        let lower_bound = flips.len();
        return (Solution { flips, lower_bound, proof: Proof::MissingEdges, stop: None }, 0);
    }
    let (mut task, mut memory) = (Task::new(instance, region, flips, control), control.memory());
    let mut watch = |bytes| memory.watch(bytes);
    while !task.is_done() && task.work() < allowance && task.step(&mut watch).is_ok() {}
    let work = task.work();
    (task.into_solution(None), work)
}

fn run_parts(pieces: &[Piece], first: &Solution, control: &Control) -> Solution {
    let regions: Vec<Region> =
        pieces.par_iter().map(|piece| Region::new(piece.instance().start())).collect();
    let tasks = (pieces.iter().zip(&regions).zip(parts::share_out(pieces, &first.flips)))
        .map(|((piece, region), flips)| Task::new(piece.instance(), region, flips, control));
    let (mut flips, mut parts, mut stop) = (Vec::new(), Vec::new(), None);
    for (piece, solution) in pieces.iter().zip(schedule::close(tasks.collect(), control)) {
        flips.extend(piece.outer_flips(&solution.flips));
        parts.push(Part::new(
            piece.first_triangle(),
            solution.lower_bound,
            piece.outer_proof(solution.proof),
        ));
        stop = stop.or(solution.stop);
    }
    let lower_bound = parts.iter().map(Part::lower_bound).sum();
    let proof =
        if lower_bound > first.lower_bound { Proof::Parts(parts) } else { Proof::MissingEdges };
    Solution { flips, lower_bound, proof, stop }
}
