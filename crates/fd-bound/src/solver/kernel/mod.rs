//! The hot loops, in a scalar and a vector version that agree bit for bit.
//!
//! Neither fuses a multiplication with an addition, and Ax is summed in fixed point, where order
//! does not matter. So results depend on neither the processor nor the number of threads.

mod scalar;
#[cfg(target_arch = "x86_64")]
mod vector;

/// Arrays are padded to a multiple of this, the widest vector of any kernel.
pub(super) const LANES: usize = 16;
/// One in the fixed-point sums, which therefore reach ±512.
pub(super) const ONE: f32 = (1 << 22) as f32;

/// An implementation of the hot loops.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    /// Plain loops.
    Scalar,
    /// Eight lanes.
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    /// Sixteen lanes.
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
}

/// The next iterate is `stepped` × the primal-dual step + `current` × the iterate + `anchor` ×
/// the iterate at the last restart.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub(super) stepped: f32,
    pub(super) current: f32,
    pub(super) anchor: f32,
}

/// Some columns. Class 0 is in no cut, and has the price 0.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) rows: [&'a [u32]; 4],
    pub(super) classes: &'a [u32],
    /// For each class, the sum of the prices of its cuts.
    pub(super) prices: &'a [f32],
}

/// x' = max(0, x + τ(gain + prices − 1)), with 2x' − x added to the sums of its rows and its class.
pub(super) struct ColumnPass<'a> {
    pub(super) block: Block<'a>,
    pub(super) tau: &'a [f32],
    pub(super) x: &'a mut [f32],
    pub(super) anchor: &'a [f32],
    pub(super) y: &'a [f32],
    pub(super) sums: &'a mut [i32],
    pub(super) class_sums: &'a mut [i32],
    pub(super) blend: Blend,
}

impl Blend {
    /// The blend that ends iteration `done` of a run.
    pub(super) fn after(done: usize, iterations: usize) -> Self {
        if done == iterations {
            // The last step is a plain one, because averages would blur the zeros of x.
            return Self { stepped: 1.0, current: 0.0, anchor: 0.0 };
        }
        let share = done as f32 / (done + 1) as f32;
        Self { stepped: 2.0 * share, current: -share, anchor: 1.0 - share }
    }

    #[inline]
    pub(super) fn mix(self, stepped: f32, current: f32, anchor: f32) -> f32 {
        self.stepped * stepped + self.current * current + self.anchor * anchor
    }
}

/// y' = y + σ(b − `sums`), kept within `reach` of the anchor and `heaviest` of 0. Clears `sums`.
pub(super) struct RowPass<'a> {
    pub(super) y: &'a mut [f32],
    pub(super) anchor: &'a [f32],
    pub(super) b: &'a [f32],
    pub(super) sigma: &'a [f32],
    pub(super) sums: &'a mut [i32],
    pub(super) reach: f32,
    pub(super) heaviest: f32,
    pub(super) blend: Blend,
}

/// Lists the columns whose gain and prices are above `threshold`, numbered from `first`.
pub(super) struct FilterPass<'a> {
    pub(super) block: Block<'a>,
    pub(super) y: &'a [f32],
    pub(super) threshold: f32,
    pub(super) first: u32,
    pub(super) found: &'a mut Vec<u32>,
}

/// A loop over slices whose lengths are multiples of [`LANES`].
pub(super) trait Pass {
    fn scalar(self);
    #[cfg(target_arch = "x86_64")]
    fn vector<S: vector::Gather>(self, simd: S);
}

macro_rules! pass {
    ($pass:ident, $name:ident) => {
        impl Pass for $pass<'_> {
            fn scalar(self) {
                scalar::$name(self);
            }

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            fn vector<S: vector::Gather>(self, simd: S) {
                vector::$name(simd, self);
            }
        }
    };
}
pass!(ColumnPass, columns);
pass!(RowPass, rows);
pass!(FilterPass, filter);

/// The fastest one.
impl Default for Kernel {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self::Scalar)
    }
}

impl Kernel {
    /// Every kernel that this processor can run, the fastest last.
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = [
            Some(Self::Scalar),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
        ];
        kernels.into_iter().flatten()
    }

    /// The instruction set.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "AVX-512",
        }
    }

    pub(super) fn run(self, pass: impl Pass) {
        match self {
            Self::Scalar => pass.scalar(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.vectorize(
                #[inline(always)]
                || pass.vector(simd),
            ),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.vectorize(
                #[inline(always)]
                || pass.vector(simd),
            ),
        }
    }
}

/// By how much the column's flip raises the total weight.
#[inline]
pub(super) fn gain(y: &[f32], column: [u32; 4]) -> f32 {
    let [a, b, c, d] = column.map(|row| y[row as usize]);
    (c + d) - (a + b)
}

/// Adds `amount` times a column to the sums.
#[inline(always)]
fn scatter(sums: &mut [i32], column: [u32; 4], amount: i32) {
    let minus = amount.wrapping_neg();
    for (row, amount) in column.into_iter().zip([minus, minus, amount, amount]) {
        add(sums, row, amount);
    }
}

#[inline(always)]
fn add(sums: &mut [i32], at: u32, amount: i32) {
    let sum = &mut sums[at as usize];
    *sum = sum.wrapping_add(amount);
}
