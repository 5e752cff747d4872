//! The weights and prices as integers, which is how they decide.

use crate::solver::cuts::Cuts;

/// The integer that stands for 1, unless a sum would then overflow.
const UNIT: f32 = (1 << 24) as f32;
const LARGEST_SHARE: f32 = (1 << 27) as f32;

/// Weights and prices in integers.
pub(in crate::solver) struct Rounded {
    pub(in crate::solver) unit: i32,
    pub(in crate::solver) weights: Vec<i32>,
    pub(in crate::solver) prices: Vec<i32>,
}

impl Rounded {
    pub(in crate::solver) fn new(y: &[f32], prices: &[f32], cuts: &Cuts) -> Self {
        // The bits of floats that are not negative are in the same order as they are.
        let heaviest = f32::from_bits(y.iter().map(|y| y.abs().to_bits()).max().unwrap_or(0));
        let largest = heaviest + cuts.largest_share(prices);
        let unit = 1 << (UNIT.min(LARGEST_SHARE / largest) as i32).max(1).ilog2();
        let factor = if largest < LARGEST_SHARE { unit as f32 } else { 0.0 };
        Self {
            unit,
            weights: y.iter().map(|y| (y * factor) as i32).collect(),
            prices: prices.iter().map(|price| (price.max(0.0) * factor) as i32).collect(),
        }
    }

    /// Changes to a smaller unit, which like all units is a power of two.
    pub(in crate::solver) fn coarsen(&mut self, unit: i32) {
        let shift = (std::mem::replace(&mut self.unit, unit) / unit).ilog2();
        self.weights.iter_mut().chain(&mut self.prices).for_each(|value| *value >>= shift);
    }

    /// What the flip of a column gains, with its prices.
    #[inline]
    pub(in crate::solver) fn gain(&self, column: [u32; 4], cuts: &Cuts) -> i64 {
        let weight = |at: usize| i64::from(self.weights[column[at] as usize]);
        let mut gain = weight(2) + weight(3) - weight(0) - weight(1);
        if !self.prices.is_empty() {
            cuts.of_flip(column, |cut| gain += i64::from(self.prices[cut as usize]));
        }
        gain
    }
}
