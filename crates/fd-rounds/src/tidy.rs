//! Removes needless flips without adding a round.
//!
//! A flip that is undone before its triangles are used goes with its undoing. Three flips around a
//! pentagon become the two that lead around it the other way, if there is time for them.

use fd_tri::Triangle;
use rustc_hash::FxHashMap;

use crate::end::End;
use crate::quad::{Quad, Round};
use crate::schedule::{Schedule, Step};
use crate::watch::{Halt, Watch};

/// So many flips are swept even after a limit, so that only a long schedule stays untidy.
const SURE_FLIPS: usize = 100_000;

/// The schedule once neither rule applies. No triangle of the target comes after `deadline`, unless
/// it did before.
pub(crate) fn tidy(start: &End, mut schedule: Schedule, deadline: Round, watch: Watch) -> Schedule {
    let mut swept = schedule.steps.len();
    while (swept <= SURE_FLIPS || !matches!(watch.check(0), Err(Halt::Stopped(_))))
        && let Some(quads) = pass(&schedule, deadline)
    {
        schedule = Schedule::new(start, quads).expect("both rules keep a schedule valid");
        swept += schedule.steps.len();
    }
    schedule
}

/// The flips after one sweep, if it removed any.
///
/// `rounds` stays a valid timing throughout. It begins as late as possible, and the sweep pulls
/// each flip forward, so that the slack is always at the place that it has reached.
fn pass(schedule: &Schedule, deadline: Round) -> Option<Vec<Quad>> {
    let latest = schedule.latest(deadline);
    let mut order: Vec<u32> = (0..schedule.steps.len() as u32).collect();
    order.sort_by_key(|&at| latest[at as usize]);
    let mut sweep = Sweep { schedule, rounds: latest, deadline, removed: vec![false; order.len()] };
    let mut added = Vec::new();
    for &at in &order {
        let step = schedule.step(at);
        // Links beside a change are stale until the next sweep.
        if step.makers.iter().flatten().any(|&maker| sweep.removed[maker as usize]) {
            continue;
        }
        if let [Some(maker), Some(other)] = step.makers
            && maker == other
        {
            sweep.replace(&[maker, at], &[], &mut added);
        } else if let Some((chain, shortcut)) = pentagon(schedule, at) {
            sweep.replace(&chain, &shortcut, &mut added);
        }
        if !sweep.removed[at as usize] {
            sweep.rounds[at as usize] = sweep.ready(step).into_iter().fold(0, Round::max) + 1;
        }
    }
    sweep.removed.contains(&true).then(|| {
        let kept = order.iter().filter(|&&at| !sweep.removed[at as usize]);
        added.extend(kept.map(|&at| (sweep.rounds[at as usize], schedule.step(at).quad)));
        added.sort_by_key(|&(round, _)| round);
        added.into_iter().map(|(_, quad)| quad).collect()
    })
}

struct Sweep<'a> {
    schedule: &'a Schedule,
    rounds: Vec<Round>,
    deadline: Round,
    removed: Vec<bool>,
}

impl Sweep<'_> {
    /// The rounds after which the step's old triangles are there.
    fn ready(&self, step: &Step) -> [Round; 2] {
        step.makers.map(|maker| maker.map_or(0, |maker| self.rounds[maker as usize]))
    }

    /// Puts `shortcut` in the place of `chain`, if its triangles are made in time.
    fn replace(&mut self, chain: &[u32], shortcut: &[Quad], added: &mut Vec<(Round, Quad)>) {
        let steps = || chain.iter().map(|&at| self.schedule.step(at));
        let mut near = steps().flat_map(|step| [step.makers, step.users]).flatten().flatten();
        if near.any(|at| self.removed[at as usize]) {
            return;
        }
        let is_outer = |link: Option<u32>| link.is_none_or(|at| !chain.contains(&at));
        let mut since: FxHashMap<Triangle, Round> = FxHashMap::default();
        for step in steps() {
            let outer = (0..2).filter(|&slot| is_outer(step.makers[slot]));
            since.extend(outer.map(|slot| (step.quad.old()[slot], self.ready(step)[slot])));
        }
        let timed = shortcut.iter().map(|&quad| {
            let round = quad.old().map(|triangle| since[&triangle]).into_iter().fold(0, Round::max);
            since.extend(quad.made().map(|triangle| (triangle, round + 1)));
            (round + 1, quad)
        });
        let timed: Vec<(Round, Quad)> = timed.collect();
        let is_in_time = |step: &Step| {
            (0..2).filter(|&slot| is_outer(step.users[slot])).all(|slot| {
                let due = step.users[slot].map(|user| self.rounds[user as usize] - 1);
                since[&step.quad.made()[slot]] <= due.unwrap_or(self.deadline.max(step.earliest))
            })
        };
        if steps().all(is_in_time) {
            added.extend(timed);
            chain.iter().for_each(|&at| self.removed[at as usize] = true);
        }
    }
}

/// The three flips within one pentagon that end with `third`, and the two that do the same.
fn pentagon(schedule: &Schedule, third: u32) -> Option<([u32; 3], [Quad; 2])> {
    let [one, other] = schedule.step(third).makers;
    let (first, second) = (one?.min(other?), one?.max(other?));
    let middle = schedule.step(second);
    let fresh = middle.makers.iter().position(|&maker| maker != Some(first))?;
    if middle.makers[1 - fresh] != Some(first) {
        return None;
    }
    let (ear, [a, b]) = (middle.quad.old()[fresh], schedule.step(first).quad.old());
    let beside = |inner, far| Some((Quad::between(ear, inner)?, far));
    let (opening, far) = beside(a, b).or_else(|| beside(b, a))?;
    let closing = opening.made().into_iter().find_map(|made| Quad::between(made, far))?;
    // Only a convex pentagon has three different flips in a row, so these two are possible.
    Some(([first, second, third], [opening, closing]))
}
