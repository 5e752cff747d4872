//! The columns of the program, as five flat arrays.

use std::ops::{Deref, DerefMut, Range};

use aligned_vec::{AVec, ConstAlign};
use rayon::prelude::*;

use super::kernel::{Block, FilterPass, Kernel, LANES};

/// Threads take this many columns to filter at a time.
const FILTER_TASK: usize = 1 << 14;

/// A vector whose every [`LANES`] items fill one cache line.
#[derive(Clone, Debug)]
pub(super) struct Lanes<T>(AVec<T, ConstAlign<64>>);

impl<T> Default for Lanes<T> {
    fn default() -> Self {
        Self(AVec::new(64))
    }
}

impl<T> Deref for Lanes<T> {
    type Target = AVec<T, ConstAlign<64>>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for Lanes<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// A column is the two rows that a flip removes, the two that it makes, and its class, which tells
/// the cuts that it is in. Padding names row 0 four times, which cancels out.
#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    rows: [Vec<u32>; 4],
    pub(super) classes: Vec<u32>,
    len: usize,
}

impl Columns {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn padded_len(&self) -> usize {
        self.rows[0].len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.rows.iter().map(super::bytes).sum::<usize>() + super::bytes(&self.classes)
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> [u32; 4] {
        self.rows.each_ref().map(|rows| rows[index])
    }

    #[inline]
    pub(super) fn push(&mut self, column: [u32; 4], class: u32) {
        if self.len == self.padded_len() {
            for array in self.rows.iter_mut().chain([&mut self.classes]) {
                array.extend([0; LANES]);
            }
        }
        for (rows, row) in self.rows.iter_mut().zip(column) {
            rows[self.len] = row;
        }
        self.classes[self.len] = class;
        self.len += 1;
    }

    /// Some columns, with the sum of the prices for each class.
    pub(super) fn slice<'a>(&'a self, range: Range<usize>, prices: &'a [f32]) -> Block<'a> {
        let rows = self.rows.each_ref().map(|rows| &rows[range.clone()]);
        Block { rows, classes: &self.classes[range], prices }
    }

    /// The columns whose gain and prices come to more than `threshold`, in order.
    pub(super) fn above(&self, y: &[f32], prices: &[f32], threshold: f32) -> Vec<u32> {
        let (kernel, length) = (Kernel::default(), self.padded_len());
        let task = |first: usize| {
            let mut found = Vec::new();
            let block = self.slice(first..length.min(first + FILTER_TASK), prices);
            kernel.run(FilterPass { block, y, threshold, first: first as u32, found: &mut found });
            found
        };
        match length {
            0 => Vec::new(),
            1..=FILTER_TASK => task(0),
            _ => (0..length)
                .into_par_iter()
                .step_by(FILTER_TASK)
                .with_max_len(4)
                .map(task)
                .collect::<Vec<_>>()
                .concat(),
        }
    }
}
