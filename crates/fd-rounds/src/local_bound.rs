//! The lower bound from single triangles: those at the ends of a schedule's longest chains.

use std::cmp::Reverse;
use std::sync::OnceLock;

use fd_bound::solver::Region;
use fd_dag::RoundsProof;
use fd_tri::Triangle;

use crate::bounds::Bounds;
use crate::cone::{Cone, MOST_ROUNDS};
use crate::end::End;
use crate::quad::Round;
use crate::schedule::Schedule;
use crate::watch::{Halt, Watch};

/// A triangle gets this part of the work that is left, so that a hard one holds up no other.
const SLICES: usize = 6;

/// The number of rounds that a search tries to refute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Little more than is refuted already, so that the bound keeps rising.
    Low,
    /// One less than the schedule has, which is mostly the end of the matter.
    High,
}

pub(crate) struct LocalBound<'a> {
    ends: &'a [End<'a>; 2],
    region: &'a OnceLock<Region>,
    aim: Aim,
    /// From the start and from the target, for one number of rounds.
    cones: Option<[Cone<'a>; 2]>,
    /// How far beyond the lower bound a low aim is. It grows with each success.
    stride: Round,
    /// The fewest rounds that no triangle refutes, or none within the memory.
    ceiling: Round,
    /// The triangle of the last proof, which is the first to try again.
    favourite: Option<(usize, Triangle)>,
    /// The work so far.
    pub(crate) work: usize,
}

enum Verdict {
    Refuted(usize, Triangle),
    AllReachable,
    Open,
}

impl<'a> LocalBound<'a> {
    pub(crate) fn new(ends: &'a [End<'a>; 2], region: &'a OnceLock<Region>, aim: Aim) -> Self {
        let ceiling = MOST_ROUNDS + 1;
        Self { ends, region, aim, cones: None, stride: 0, ceiling, favourite: None, work: 0 }
    }

    /// The rounds to refute next, if any are left to this search.
    pub(crate) fn goal(&self, lower: Round, upper: Round) -> Option<Round> {
        let rounds = match self.aim {
            // Each round more multiplies the work, and less so the more there are.
            Aim::Low => (lower + self.stride.min(lower / 8))
                .min(upper.saturating_sub(2))
                .min(self.ceiling - 1),
            Aim::High => upper - 1,
        };
        (lower..self.ceiling).contains(&rounds).then_some(rounds)
    }

    /// Raises the bound until its work reaches `budget`.
    pub(crate) fn advance(
        &mut self,
        schedule: &Schedule,
        bounds: &Bounds,
        budget: usize,
        watch: Watch,
    ) -> Result<(), Halt> {
        while self.work < budget {
            let Some(rounds) = self.goal(bounds.lower(), schedule.rounds) else {
                self.cones = None;
                break;
            };
            match self.judge(schedule, rounds, budget, watch.share(1, 2)) {
                Ok(Verdict::Refuted(side, triangle)) => {
                    bounds.refute(rounds, RoundsProof::Reachability(Some(triangle)));
                    self.favourite = Some((side, triangle));
                    self.stride = (2 * self.stride + 1).min(MOST_ROUNDS);
                }
                Ok(Verdict::Open) => break,
                Ok(Verdict::AllReachable) | Err(Halt::TooLarge) => {
                    (self.ceiling, self.stride) = (rounds, 0)
                }
                Err(halt) => return Err(halt),
            }
        }
        Ok(())
    }

    fn judge(
        &mut self,
        schedule: &Schedule,
        rounds: Round,
        budget: usize,
        watch: Watch,
    ) -> Result<Verdict, Halt> {
        // A triangle that this schedule makes in time cannot be out of reach.
        let mut late: Vec<_> =
            schedule.chain_ends().filter(|&(length, ..)| length > rounds).collect();
        // Many chains that meet in few triangles point to those as the cause.
        let counts = [0, 1].map(|end| late.iter().filter(|&&(_, side, _)| side == end).count());
        late.sort_unstable_by_key(|&(length, side, triangle)| {
            (Reverse(length), counts[side], triangle)
        });
        let late = late.into_iter().map(|(_, side, triangle)| (side, triangle));

        let (ends, mut verdict) = (self.ends, Verdict::AllReachable);
        let region = self.region.get_or_init(|| Region::new(ends[0].mesh));
        let cone = |near: usize| {
            Cone::new([&ends[near], &ends[1 - near]], region, rounds)
                .given(schedule.first_moments(near))
        };
        self.cones.take_if(|cones| cones[0].rounds != rounds);
        let cones = self.cones.get_or_insert_with(|| [0, 1].map(cone));
        for (side, triangle) in self.favourite.into_iter().chain(late) {
            watch.check(0)?;
            let (cone, slice) = (&mut cones[side], budget.saturating_sub(self.work) / SLICES);
            let before = cone.work;
            let answer = cone.may_exist(triangle, rounds, before + slice, watch)?;
            self.work += cone.work - before;
            match answer {
                Some(false) => return Ok(Verdict::Refuted(side, triangle)),
                Some(true) => {}
                None if slice == 0 => return Ok(Verdict::Open),
                None => verdict = Verdict::Open,
            }
        }
        Ok(verdict)
    }
}
