//! The normal mode in short turns, for the default engine.

use std::ops::Range;

use fd_tri::{Flip, Instance};

use super::branches::Search;
use crate::Stop;
use crate::control::Control;

pub(crate) struct Helper<'a>(Search<'a>);

impl<'a> Helper<'a> {
    pub(crate) fn new(instance: &'a Instance, control: &'a Control<'a>) -> Self {
        Self(Search::new(instance, control))
    }

    /// No sequence is shorter than this.
    pub(crate) fn lower_bound(&self) -> usize {
        self.0.lower_bound()
    }

    /// Spends about this many actions on looking for a shortest sequence with one of these
    /// lengths. The first of them must be a proved lower bound.
    pub(crate) fn run(
        &mut self,
        lengths: Range<usize>,
        actions: u64,
    ) -> Result<Option<Vec<Flip>>, Stop> {
        self.0.skip_to(lengths.start);
        let allowance = self.0.counts().actions + actions;
        self.0
            .up_to(lengths.end - 1, Some(allowance))
            .or_else(|halt| halt.limit().map_or(Ok(None), Err))
    }
}
