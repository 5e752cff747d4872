//! The flips of a schedule, linked by the triangles that they hand on.

use fd_tri::{Flip, Triangle};
use rustc_hash::FxHashMap;

use crate::end::End;
use crate::quad::{Quad, Round};

/// A flip and its neighbours in the schedule, which are named by their positions.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) quad: Quad,
    /// For each old triangle, the flip that made it, unless it is from the start.
    pub(crate) makers: [Option<u32>; 2],
    /// For each new triangle, the flip that uses it up, unless it stays.
    pub(crate) users: [Option<u32>; 2],
    /// The first round in which it can be made.
    pub(crate) earliest: Round,
}

/// Flips that can be made in this order from the start.
#[derive(Clone)]
pub(crate) struct Schedule {
    pub(crate) steps: Vec<Step>,
    pub(crate) rounds: Round,
}

impl Schedule {
    /// Makes the flips in order, except that one waits until its triangles are there. There is no
    /// schedule if some flip waits for ever.
    pub(crate) fn new(start: &End, quads: impl IntoIterator<Item = Quad>) -> Option<Self> {
        let quads = quads.into_iter();
        let mut steps: Vec<Step> = Vec::with_capacity(quads.size_hint().0);
        // The flip that made a triangle and which of its two it is, or `None` once it is used up.
        let mut made: FxHashMap<Triangle, Option<(u32, usize)>> = FxHashMap::default();
        made.reserve(2 * steps.capacity());
        let mut waiting: FxHashMap<Triangle, Vec<Quad>> = FxHashMap::default();
        let mut ready = Vec::new();
        for quad in quads {
            ready.push(quad);
            while let Some(quad) = ready.pop() {
                let is_there =
                    |t: &Triangle| made.get(t).map_or_else(|| start.has(*t), Option::is_some);
                if let Some(absent) = quad.old().into_iter().find(|t| !is_there(t)) {
                    waiting.entry(absent).or_default().push(quad);
                    continue;
                }
                let (at, mut earliest) = (steps.len() as u32, 1);
                let makers = quad.old().map(|triangle| {
                    let (maker, slot) = made.insert(triangle, None).flatten()?;
                    steps[maker as usize].users[slot] = Some(at);
                    earliest = earliest.max(steps[maker as usize].earliest + 1);
                    Some(maker)
                });
                steps.push(Step { quad, makers, users: [None; 2], earliest });
                for (slot, triangle) in quad.made().into_iter().enumerate() {
                    made.insert(triangle, Some((at, slot)));
                    ready.extend(waiting.remove(&triangle).into_iter().flatten().rev());
                }
            }
        }
        let rounds = steps.iter().map(|step| step.earliest).max().unwrap_or(0);
        waiting.is_empty().then_some(Self { steps, rounds })
    }

    /// The schedule of a valid sequence.
    pub(crate) fn of_flips(start: &End, flips: &[Flip]) -> Self {
        let quads = flips.iter().map(|flip| {
            let ([a, c], [b, d]) = (flip.remove().ends(), flip.insert().ends());
            let is_left = start.mesh.points().turns_left(a, b, c);
            Quad::new(if is_left { [a, b, c, d] } else { [a, d, c, b] })
        });
        Self::new(start, quads).expect("the sequence is valid")
    }

    pub(crate) fn step(&self, at: u32) -> &Step {
        &self.steps[at as usize]
    }

    /// For each flip, the last round that lets all end by `deadline`. A flip that is too late for
    /// that keeps its earliest round, and so do those that make it late.
    pub(crate) fn latest(&self, deadline: Round) -> Vec<Round> {
        let mut latest = vec![0; self.steps.len()];
        for (at, step) in self.steps.iter().enumerate().rev() {
            let before_users = step.users.iter().flatten().map(|&user| latest[user as usize] - 1);
            latest[at] = before_users.fold(deadline, Round::min).max(step.earliest);
        }
        latest
    }

    /// The flips of the last round.
    pub(crate) fn last(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.steps).filter(|(_, step)| step.earliest == self.rounds).map(|(at, _)| at)
    }

    /// The triangles that the flips make for good (side 0) or take from the start (side 1), each
    /// with the longest chain of flips that it stands at the end of.
    pub(crate) fn chain_ends(&self) -> impl Iterator<Item = (Round, usize, Triangle)> {
        self.steps.iter().zip(self.latest(self.rounds)).flat_map(|(step, latest)| {
            let (made, old) = (step.quad.made(), step.quad.old());
            let kept =
                [0, 1].map(|at| step.users[at].is_none().then_some((step.earliest, 0, made[at])));
            let length = self.rounds + 1 - latest;
            let taken = [0, 1].map(|at| step.makers[at].is_none().then_some((length, 1, old[at])));
            kept.into_iter().chain(taken).flatten()
        })
    }

    /// For each triangle that the flips make, the fewest rounds from the start (side 0) or from the
    /// target (side 1) after which they have it.
    pub(crate) fn first_moments(&self, side: usize) -> FxHashMap<Triangle, Round> {
        let mut moments = FxHashMap::default();
        for (step, latest) in self.steps.iter().zip(self.latest(self.rounds)) {
            let (made, moment) = match side {
                0 => (step.quad.made(), step.earliest),
                _ => (step.quad.old(), self.rounds + 1 - latest),
            };
            for triangle in made {
                let first = moments.entry(triangle).or_insert(moment);
                *first = moment.min(*first);
            }
        }
        moments
    }

    /// Less is better: the rounds, and then the flips that are left for the last one.
    pub(crate) fn lateness(&self) -> (Round, usize) {
        (self.rounds, self.last().count())
    }

    /// The rounds, with each flip as early as possible.
    pub(crate) fn to_rounds(&self) -> Vec<Vec<Flip>> {
        let mut rounds = vec![Vec::new(); self.rounds as usize];
        self.steps
            .iter()
            .for_each(|step| rounds[step.earliest as usize - 1].push(step.quad.flip()));
        rounds.iter_mut().for_each(|round| round.sort_unstable());
        rounds
    }
}
