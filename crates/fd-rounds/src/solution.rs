//! What a call returns.

use fd_dag::RoundsProof;
use fd_search::Stop;
use fd_tri::Flip;

/// A valid schedule from start to target, and a proved lower bound on the rounds of all schedules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) rounds: Vec<Vec<Flip>>,
    pub(crate) lower_bound: usize,
    pub(crate) proof: RoundsProof,
    pub(crate) stop: Option<Stop>,
}

impl Solution {
    /// The fewest rounds, if the bounds meet.
    pub fn distance(&self) -> Option<usize> {
        (self.lower_bound == self.rounds.len()).then_some(self.lower_bound)
    }

    /// No schedule has fewer rounds than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The number of [`rounds`](Self::rounds).
    pub fn upper_bound(&self) -> usize {
        self.rounds.len()
    }

    /// The best schedule found, with each flip as early as possible. It has been replayed.
    pub fn rounds(&self) -> &[Vec<Flip>] {
        &self.rounds
    }

    /// Where the lower bound comes from.
    pub fn proof(&self) -> &RoundsProof {
        &self.proof
    }

    /// The limit that kept the bounds from meeting, if one did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}
