//! Runs the searches for both bounds side by side.
//!
//! They run in turns of growing length, which is counted in work and not in time, and they see each
//! other's progress only between turns. So a finished result is the same at any thread count.

use std::sync::OnceLock;

use fd_dag::RoundsProof;
use fd_search::Options;
use fd_search::internal::{Limits, quick_sequence};
use fd_tri::Instance;

use crate::bounds::{Best, Bounds};
use crate::end::{End, crossing_bound};
use crate::global_bound::GlobalBound;
use crate::local_bound::{Aim, LocalBound};
use crate::quad::Quad;
use crate::schedule::Schedule;
use crate::shorten::Shortener;
use crate::tidy::tidy;
use crate::watch::{Halt, Watch};
use crate::window::Incumbent;
use crate::{Solution, greedy, spot};

const FIRST_TURN: usize = 20_000;

/// Finds the fewest rounds of simultaneous flips, and a schedule that has so many.
///
/// Of the `options`, the engine plays no part, and a certificate is the SAT solver's lemmas.
pub fn solve(instance: &Instance, options: &Options) -> Solution {
    let limits = Limits::new(options);
    let task = Task { keeps_lemmas: limits.wants_certificate(), longest_turn: usize::MAX };
    let (Best { lower, proof, schedule }, halt) =
        task.run(instance, Some(&limits), Watch::new(&limits));
    let rounds = schedule.to_rounds();
    if let Err(error) = fd_dag::replay_rounds(instance, &rounds) {
        panic!("a defect in flipdist: its own schedule does not replay: {error}");
    }
    let lower_bound = lower as usize;
    assert!(lower_bound <= rounds.len(), "a defect in flipdist: the bounds cross");
    let stop = halt.filter(|_| lower_bound < rounds.len()).map(Halt::stop);
    Solution { rounds, lower_bound, proof, stop }
}

/// How a pair is to be solved.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) keeps_lemmas: bool,
    /// The search ends before a turn of more work than this.
    pub(crate) longest_turn: usize,
}

impl Task {
    /// The best bounds, and what ended the search if its turns did not. `limits` is told of progress.
    pub(crate) fn run(
        self,
        instance: &Instance,
        limits: Option<&Limits>,
        watch: Watch,
    ) -> (Best, Option<Halt>) {
        let ends = End::both(instance);
        let schedule = Schedule::of_flips(&ends[0], &quick_sequence(instance));
        let lower = schedule.rounds.min(1);
        let bounds = Bounds::new(limits, Best { lower, proof: RoundsProof::Crossings, schedule });
        let halt = search(instance, &ends, &bounds, self, watch.until(&bounds.have_met)).err();
        let best = bounds.into_best();
        let deadline = best.schedule.rounds;
        (Best { schedule: tidy(&ends[0], best.schedule, deadline, watch), ..best }, halt)
    }
}

fn search(
    instance: &Instance,
    ends: &[End; 2],
    bounds: &Bounds,
    task: Task,
    watch: Watch,
) -> Result<(), Halt> {
    watch.check(0)?;
    bounds.refute(crossing_bound(instance, ends, watch) - 1, RoundsProof::Crossings);
    let mut shortener = Shortener::new(ends, first_schedule(ends, bounds, watch)?);
    let region = OnceLock::new();
    let mut local = [Aim::High, Aim::Low].map(|aim| LocalBound::new(ends, &region, aim));
    let mut global = GlobalBound::new(ends, task.keeps_lemmas);
    let mut budget = FIRST_TURN.max(8 * shortener.schedule().steps.len());
    while budget <= task.longest_turn {
        watch.check(0)?;
        let (schedule, hardest) = (shortener.schedule().clone(), shortener.hardest());
        let raise = || {
            let [high, low] = &mut local;
            high.advance(&schedule, bounds, budget, watch.share(1, 8))?;
            low.advance(&schedule, bounds, budget / 2, watch.share(1, 8))?;
            let spot = |size| spot::around(&Incumbent::new(ends, &schedule), hardest, size, 0);
            global.advance(schedule.rounds, spot, bounds, budget, watch.share(1, 2))
        };
        let shorten = || {
            while shortener.work < budget {
                watch.check(0)?;
                shortener.step(watch.share(1, 4))?;
                bounds.offer(shortener.schedule());
            }
            Ok(())
        };
        let (optimum, shortened) = rayon::join(raise, shorten);
        optimum?.iter().for_each(|schedule| bounds.offer(schedule));
        shortened?;
        let is_spent =
            |local: &LocalBound| local.goal(bounds.lower(), shortener.schedule().rounds).is_none();
        if local.iter().all(is_spent) && global.is_spent && shortener.is_stuck() {
            return Err(Halt::TooLarge);
        }
        budget = budget.saturating_add(budget / 2);
    }
    Ok(())
}

/// The best of the greedy rounds from either end, and of the schedule so far.
fn first_schedule(ends: &[End; 2], bounds: &Bounds, watch: Watch) -> Result<Schedule, Halt> {
    let finish = |quads: Vec<Quad>| {
        let schedule = Schedule::new(&ends[0], quads)?;
        let deadline = schedule.rounds - 1;
        Some(tidy(&ends[0], schedule, deadline, watch))
    };
    let forward = || greedy::rounds(ends[0].mesh, &ends[1], watch).map(|quads| finish(quads?));
    let backward = || {
        let quads = greedy::rounds(ends[1].mesh, &ends[0], watch)?;
        Ok(quads.and_then(|quads| finish(quads.into_iter().rev().map(Quad::reversed).collect())))
    };
    let found = <[_; 2]>::from(rayon::join(forward, backward));
    let halt = found.iter().find_map(|result| result.as_ref().err().copied());
    let schedules = found.into_iter().flatten().flatten().chain([bounds.schedule()]);
    let best = schedules.min_by_key(Schedule::lateness).expect("there is the one so far");
    bounds.offer(&best);
    halt.map_or(Ok(best), Err)
}
