//! What ends a piece of work early.

use std::sync::atomic::{AtomicBool, Ordering};

use fd_search::Stop;
use fd_search::internal::Limits;

/// Why a piece of work has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// A limit ends the whole call.
    Stopped(Stop),
    /// The bounds have met.
    Done,
    /// This piece does not fit its share of the memory. A smaller one may.
    TooLarge,
}

impl Halt {
    /// The limit to blame if no other work is left.
    pub(crate) fn stop(self) -> Stop {
        match self {
            Self::Stopped(stop) => stop,
            Self::Done | Self::TooLarge => Stop::MemoryLimit,
        }
    }
}

/// The limits of a call, with a share of its memory.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    limits: &'a Limits<'a>,
    is_done: Option<&'a AtomicBool>,
    bytes: usize,
}

impl<'a> Watch<'a> {
    /// Tables are indexed by 32 bits, and no share of this size can overflow them.
    const MOST_BYTES: u64 = 1 << 35;

    pub(crate) fn new(limits: &'a Limits<'a>) -> Self {
        let bytes = limits.memory_limit().min(Self::MOST_BYTES).try_into().unwrap_or(usize::MAX);
        Self { limits, is_done: None, bytes }
    }

    pub(crate) fn until(self, is_done: &'a AtomicBool) -> Self {
        Self { is_done: Some(is_done), ..self }
    }

    /// So many of so many parts of the memory.
    pub(crate) fn share(self, taken: usize, parts: usize) -> Self {
        Self { bytes: self.bytes / parts * taken, ..self }
    }

    /// This share, if it is no larger.
    pub(crate) fn at_most(self, bytes: usize) -> Self {
        Self { bytes: self.bytes.min(bytes), ..self }
    }

    /// What is left beside a table of this size.
    pub(crate) fn beside(self, bytes: usize) -> Self {
        Self { bytes: self.bytes.saturating_sub(bytes), ..self }
    }

    /// Fails if the work should end, given the bytes that it uses. It reads the clock.
    pub(crate) fn check(&self, bytes: usize) -> Result<(), Halt> {
        if self.is_done.is_some_and(|is_done| is_done.load(Ordering::Relaxed)) {
            return Err(Halt::Done);
        }
        self.limits.check().map_err(Halt::Stopped)?;
        if bytes > self.bytes { Err(Halt::TooLarge) } else { Ok(()) }
    }

    /// The same for the steps of a hot loop, of which only a few read the clock.
    #[inline]
    pub(crate) fn tick(&self, step: usize, bytes: usize) -> Result<(), Halt> {
        if step.is_multiple_of(512) { self.check(bytes) } else { Ok(()) }
    }
}
