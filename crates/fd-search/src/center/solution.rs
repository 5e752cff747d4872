//! What a search for a centre returns.

use fd_dag::Paths;

use crate::Stop;

/// A triangulation with a path to it from each member, and a proved lower bound on the cost of
/// all such solutions. The cost is the sum of the paths' flips, or of their rounds, and `P` is the
/// proof for that measure.
#[derive(Clone, Debug, PartialEq)]
pub struct Center<P> {
    pub(crate) paths: Paths,
    pub(crate) lower_bound: usize,
    pub(crate) upper_bound: usize,
    pub(crate) proof: P,
    pub(crate) stop: Option<Stop>,
}

impl<P> Center<P> {
    /// The least cost, if the bounds meet.
    pub fn cost(&self) -> Option<usize> {
        (self.lower_bound == self.upper_bound).then_some(self.lower_bound)
    }

    /// No triangulation costs less than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The cost of the [`paths`](Self::paths).
    pub fn upper_bound(&self) -> usize {
        self.upper_bound
    }

    /// The best solution found.
    pub fn paths(&self) -> &Paths {
        &self.paths
    }

    /// Where the lower bound comes from.
    pub fn proof(&self) -> &P {
        &self.proof
    }

    /// The limit that kept the bounds from meeting, if one did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}
