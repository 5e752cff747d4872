//! How far a study has come.

use std::fmt;

use fd_study::Matrix;
use serde::Serialize;

use crate::words::count;

#[derive(Default, Serialize)]
pub(crate) struct Tally {
    pairs: usize,
    proved: usize,
    pub(crate) bounded: usize,
    pub(crate) missing: usize,
}

impl Tally {
    pub(crate) fn of(matrix: &Matrix, pairs: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut tally = Self::default();
        for pair in pairs {
            tally.pairs += 1;
            match matrix.bounds(pair) {
                Some(bounds) if bounds.distance().is_some() => tally.proved += 1,
                Some(_) => tally.bounded += 1,
                None => tally.missing += 1,
            }
        }
        tally
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.proved == self.pairs
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} proved", count(self.pairs, "pair"), self.proved)?;
        for (number, state) in [(self.bounded, "only bounded"), (self.missing, "missing")] {
            if number > 0 {
                write!(f, ", {number} {state}")?;
            }
        }
        Ok(())
    }
}
