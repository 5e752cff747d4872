//! What `fd-rounds` shares with the engines here. It is no part of the public API.

use fd_tri::{Flip, Instance};

use crate::{Options, Stop, control};

/// A valid sequence at once, with no promise about its length.
pub fn quick_sequence(instance: &Instance) -> Vec<Flip> {
    crate::greedy::sequence(instance)
}

/// The limits of one running call, shared by its threads.
pub struct Limits<'a>(control::Control<'a>);

impl<'a> Limits<'a> {
    /// Starts the clock.
    pub fn new(options: &'a Options) -> Self {
        Self(control::Control::new(options, None))
    }

    /// Whether the caller asked for a certificate.
    pub fn wants_certificate(&self) -> bool {
        self.0.options().certificate
    }

    /// The bytes that all tables together may take.
    pub fn memory_limit(&self) -> u64 {
        self.0.options().memory_limit
    }

    /// Fails once a limit is reached, and from then on. It reads the clock.
    pub fn check(&self) -> Result<(), Stop> {
        self.0.check()
    }

    /// Tells the caller the bounds.
    pub fn report(&self, lower_bound: usize, upper_bound: usize) {
        self.0.report(lower_bound, upper_bound);
    }
}
