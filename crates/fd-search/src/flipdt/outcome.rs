//! What one run of FLIPDT found, and the work that it took.

use std::ops::AddAssign;

use fd_tri::Flip;

use crate::Stop;

/// The work of one [`search`](super::search).
///
/// With several threads it includes branches that were begun and then cancelled, and in the normal
/// mode it depends on which thread reaches a state first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Partitions of k that were begun. The normal mode lists none: there an iteration's size is
    /// known when it ends.
    pub partitions: u64,
    /// Action sequences of single iterations. The literal mode counts each that it gives to
    /// Transform, and the normal mode each that it brings to an end.
    pub action_sequences: u64,
    /// Moves and flips that were made. In the normal mode each is one branch of the search.
    pub actions: u64,
    /// Flips that were made.
    pub flips: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.partitions += other.partitions;
        self.action_sequences += other.action_sequences;
        self.actions += other.actions;
        self.flips += other.flips;
    }
}

/// What one [`search`](super::search) found. With neither flips nor a stop, the answer is no.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub(super) result: Result<Option<Vec<Flip>>, Stop>,
    pub(super) counts: Counts,
}

impl Outcome {
    /// The sequence, if the answer is yes. It has been replayed.
    pub fn flips(&self) -> Option<&[Flip]> {
        self.result.as_ref().ok()?.as_deref()
    }

    /// The limit that ended the search before it had an answer, if one did.
    pub fn stop(&self) -> Option<Stop> {
        self.result.as_ref().err().copied()
    }

    /// The work done.
    pub fn counts(&self) -> Counts {
        self.counts
    }
}
