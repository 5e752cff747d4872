//! The triangulation with the least sum of rounds from the members of a collection.

mod atlas;
mod axioms;
mod best;
mod cdcl;
mod check;
mod lengths;
mod lower;
mod oracle;
mod pairs;

use fd_dag::CenterRoundsProof;
use fd_search::internal::{self, Limits};
use fd_search::{Center, CenterOptions};
use fd_tri::Collection;
use rayon::prelude::*;

use self::best::{Best, Rounds};
pub use self::check::check_center;
use self::lower::Lower;
use crate::solver::Task;
use crate::watch::{Halt, Watch};

const FIRST_TURN: usize = 20_000;

/// Finds the triangulation with the least sum of rounds from all members, and paths to it.
///
/// It runs until the bounds meet or a limit is reached. Of the options, the engine plays no part,
/// and a certificate is the SAT solvers' lemmas.
pub fn center(collection: &Collection, options: &CenterOptions) -> Center<CenterRoundsProof> {
    let limits = Limits::new(internal::options_of(options));
    let watch = Watch::new(&limits);
    let first = match internal::start_of(options, collection) {
        Some(start) => start.paths().to_vec(),
        None => to_first_member(collection, watch),
    };
    let best = Best::new(collection, options, &limits, first);
    let mut lower = Lower::new(collection, limits.wants_certificate());
    let halt = search(&mut lower, &best, watch).err();
    best.raise(lower.bound());
    let bounds = [best.lower(), best.upper()];
    internal::center(best.paths(), bounds, lower.into_proof(), halt.map(Halt::stop))
}

fn search(lower: &mut Lower, best: &Best, watch: Watch) -> Result<(), Halt> {
    let mut budget = FIRST_TURN;
    while best.lower() < best.upper() {
        lower.advance(best.upper(), budget, watch)?.iter().for_each(|paths| best.offer(paths));
        best.raise(lower.bound());
        budget = budget.saturating_add(budget / 4);
        if budget == usize::MAX {
            return Err(Halt::TooLarge);
        }
    }
    Ok(())
}

fn to_first_member(collection: &Collection, watch: Watch) -> Rounds {
    let task = Task { keeps_lemmas: false, longest_turn: 0 };
    let path = |member| task.run(&collection.pair(member, 0), None, watch).0.schedule.to_rounds();
    (0..collection.members().len()).into_par_iter().map(path).collect()
}
