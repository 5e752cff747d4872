//! The triangulation with the least sum of rounds from the members of a collection.
//!
//! As for a pair, the two bounds run side by side in turns that are counted in work.

mod anneal;
mod atlas;
mod axioms;
mod best;
mod cdcl;
mod check;
mod lengths;
mod lower;
mod oracle;
mod pairs;
#[cfg(test)]
mod tests;

use fd_dag::CenterRoundsProof;
use fd_search::internal::{self, Limits};
use fd_search::{Center, CenterOptions};
use fd_tri::{Collection, Flip, Instance, Triangulation};
use rayon::prelude::*;

use self::anneal::Annealer;
use self::best::{Best, Rounds};
pub use self::check::check_center;
use self::lower::Lower;
use crate::end::End;
use crate::schedule::Schedule;
use crate::solver::Task;
use crate::tidy::tidy;
use crate::watch::{Halt, Watch};

const FIRST_TURN: usize = 20_000;
/// The bounds hear from each other at least so often, which is about twice a second.
const LONGEST_TURN: usize = 4_000_000;
/// The first centre keeps this power of each edge's crossings low, as the most set the rounds.
const CROSSINGS_POWER: i32 = 3;

/// Finds the triangulation with the least sum of rounds from all members, and paths to it.
///
/// It runs until the bounds meet or a limit is reached. Of the options, the engine plays no part,
/// and a certificate is the SAT solvers' lemmas.
pub fn center(collection: &Collection, options: &CenterOptions) -> Center<CenterRoundsProof> {
    let limits = Limits::new(internal::options_of(options));
    let watch = Watch::new(&limits);
    let start = internal::start_of(options, collection);
    let first =
        start.as_ref().map_or_else(|| greedy_paths(collection, &limits), |s| s.paths().into());
    let best = Best::new(collection, options, &limits, first);
    if let Some(start) = start {
        // Its flips may fit in fewer rounds than it gives them.
        let flips = start.paths().iter().map(|path| path.concat()).collect();
        best.offer(&to_rounds(collection, flips, watch));
    }
    let mut lower = Lower::new(collection, limits.wants_certificate());
    let halt = search(collection, &mut lower, &best, watch).err();
    best.raise(lower.bound());
    let bounds = [best.lower(), best.upper()];
    internal::center(best.paths(), bounds, lower.into_proof(), halt.map(Halt::stop))
}

fn search(
    collection: &Collection,
    lower: &mut Lower,
    best: &Best,
    watch: Watch,
) -> Result<(), Halt> {
    let mut annealer = Annealer::new(&best.paths());
    let (mut turn, mut budgets) = (FIRST_TURN, [0; 2]);
    while best.lower() < best.upper() {
        let (bound, upper, advice) = (best.lower(), best.upper(), lower.advice());
        // A proof is out of reach while the paths lack more than half a round each.
        let is_far = lower.has_all_pairs() && upper - bound > 8 + collection.members().len() / 2;
        budgets = [budgets[0] + if is_far { turn / 8 } else { turn }, budgets[1] + turn];
        let rest = watch.beside(annealer.bytes());
        let raise = || lower.advance(upper, budgets[0], rest.share(7, 8));
        let shorten = || {
            while annealer.work < budgets[1] && bound < best.upper() {
                if annealer.step(bound, &advice, watch.share(1, 2))? {
                    best.offer(&to_rounds(collection, annealer.flips(), watch));
                }
            }
            Ok(())
        };
        let (found, shortened) = rayon::join(raise, shorten);
        found?.into_iter().for_each(|flips| best.offer(&to_rounds(collection, flips, watch)));
        best.raise(lower.bound());
        shortened?;
        turn = LONGEST_TURN.min(turn + turn / 4);
    }
    Ok(())
}

/// Greedy rounds to a triangulation that crosses few edges of the members.
fn greedy_paths(collection: &Collection, limits: &Limits) -> Rounds {
    let center = internal::few_crossings(collection, CROSSINGS_POWER, limits);
    let path = |member: &Triangulation| {
        let pair = Instance::from_triangulations(member.clone(), center.clone());
        let pair = pair.expect("flips lead from a member to the centre");
        let task = Task { keeps_lemmas: false, longest_turn: 0 };
        task.run(&pair, None, Watch::new(limits)).0.schedule.to_rounds()
    };
    collection.members().par_iter().map(path).collect()
}

/// The rounds of a valid sequence from each member, without needless flips.
fn to_rounds(collection: &Collection, flips: Vec<Vec<Flip>>, watch: Watch) -> Rounds {
    let path = |(member, flips): (_, Vec<Flip>)| {
        let start = End::of(member);
        let schedule = Schedule::of_flips(&start, &flips);
        let deadline = schedule.rounds;
        tidy(&start, schedule, deadline, watch).to_rounds()
    };
    collection.members().par_iter().zip(flips).map(path).collect()
}
