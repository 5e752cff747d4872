//! Which moves are taken: Metropolis' rule on the logarithm of the weight that a move touches.
//!
//! Weights differ by orders of magnitude from place to place. One temperature for their plain
//! difference would freeze just the places with the longest chains.

use fastrand::Rng;

/// So far beyond its deadline a chain may grow while late ones are being moved.
const LEEWAY: u32 = 3;
/// Weights below this share of a chain that is just in time count for little.
const FLOOR: f64 = 0.01;
const QUANTILES: usize = 1024;

/// The chains that a move touches.
#[derive(Clone, Copy)]
pub(super) struct Load {
    /// In units of a chain that is just in time.
    pub(super) weight: f64,
    /// By how many rounds the longest misses its deadline.
    pub(super) delay: u32,
}

impl Load {
    pub(super) const NONE: Self = Self { weight: 0.0, delay: 0 };

    pub(super) fn and(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, delay: self.delay.max(other.delay) }
    }
}

pub(super) struct Rule {
    /// The factors by which a weight may rise, all equally likely: in time, and late.
    factors: [Vec<f64>; 2],
}

impl Rule {
    /// What it takes to make one.
    pub(super) const WORK: usize = QUANTILES / 4;

    /// Where a chain is late, it is twice as hot.
    pub(super) fn new(temperature: f64) -> Self {
        let factors = [temperature, 2.0 * temperature].map(|temperature| {
            let quantile = |at| ((at as f64 + 0.5) / QUANTILES as f64).powf(-temperature);
            (0..QUANTILES).map(quantile).collect()
        });
        Self { factors }
    }

    /// A place that is in time stays so, or else some place of a large mesh would always be late.
    /// The new weight counts `price` times.
    pub(super) fn accepts(&self, old: Load, new: Load, price: f64, rng: &mut Rng) -> bool {
        let is_late = old.delay > 0;
        let factor = self.factors[usize::from(is_late)][rng.u32(..) as usize % QUANTILES];
        // A weight that has overflowed is not less than any other.
        new.delay <= if is_late { old.delay.max(LEEWAY) } else { 0 }
            && (new.weight + FLOOR) * price < (old.weight + FLOOR) * factor
    }
}
