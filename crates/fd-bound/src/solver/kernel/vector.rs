//! The hot loops on AVX2 and AVX-512. The two gathers are the only unsafe code in the workspace.

use pulp::x86::{V3, V4};
use pulp::{Simd, bytemuck, cast};

use super::{Blend, Block, ColumnPass, FilterPass, LANES, ONE, RowPass, add, scatter};

/// A table that gathers may read: not empty, and small enough for signed 32-bit offsets.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Table<'a> {
    values: &'a [f32],
    last: u32,
}

impl<'a> Table<'a> {
    fn new(values: &'a [f32]) -> Self {
        let last = values.len().checked_sub(1).and_then(|last| i32::try_from(last).ok());
        Self { values, last: last.expect("from 1 to 2^31 rows") as u32 }
    }
}

/// What the kernel needs beyond pulp's portable operations.
pub(in crate::solver) trait Gather: Simd {
    fn gather(self, table: Table, rows: Self::u32s) -> Self::f32s;
    fn truncate(self, values: Self::f32s) -> Self::i32s;
    fn to_floats(self, values: Self::i32s) -> Self::f32s;
    /// Moves the lanes whose bits are set to the front.
    fn pack(self, lanes: u32, values: Self::u32s) -> Self::u32s;
    /// A bit for each lane in which `a` is greater.
    fn greater_bits(self, a: Self::f32s, b: Self::f32s) -> u32;
}

/// For each set of eight lanes, its members in order.
static PACKINGS: [[u32; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut at = 0_usize;
    while at < 256 * 8 {
        let (lanes, lane) = (at / 8, at % 8);
        if lanes >> lane & 1 == 1 {
            table[lanes][(lanes & ((1 << lane) - 1)).count_ones() as usize] = lane as u32;
        }
        at += 1;
    }
    table
};

impl Gather for V3 {
    #[inline(always)]
    fn pack(self, lanes: u32, values: Self::u32s) -> Self::u32s {
        cast(
            self.avx2
                ._mm256_permutevar8x32_epi32(cast(values), cast(PACKINGS[lanes as usize % 256])),
        )
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn gather(self, table: Table, rows: Self::u32s) -> Self::f32s {
        let rows = self.min_u32s(rows, self.splat_u32s(table.last));
        // SAFETY: `self` proves that the processor has AVX2. Each offset is at most `table.last`,
        // which `Table::new` made a valid index that is not negative as an i32.
        cast(unsafe { self.avx2._mm256_i32gather_ps::<4>(table.values.as_ptr(), cast(rows)) })
    }

    #[inline(always)]
    fn truncate(self, values: Self::f32s) -> Self::i32s {
        cast(self.avx._mm256_cvttps_epi32(cast(values)))
    }

    #[inline(always)]
    fn to_floats(self, values: Self::i32s) -> Self::f32s {
        cast(self.avx._mm256_cvtepi32_ps(cast(values)))
    }

    #[inline(always)]
    fn greater_bits(self, a: Self::f32s, b: Self::f32s) -> u32 {
        self.avx._mm256_movemask_ps(cast(self.greater_than_f32s(a, b))) as u32
    }
}

impl Gather for V4 {
    #[inline(always)]
    fn pack(self, lanes: u32, values: Self::u32s) -> Self::u32s {
        cast(self.avx512f._mm512_maskz_compress_epi32(lanes as u16, cast(values)))
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn gather(self, table: Table, rows: Self::u32s) -> Self::f32s {
        let rows = self.min_u32s(rows, self.splat_u32s(table.last));
        // SAFETY: `self` proves that the processor has AVX-512. Each offset is at most
        // `table.last`, which `Table::new` made a valid index that is not negative as an i32.
        cast(unsafe { self.avx512f._mm512_i32gather_ps::<4>(cast(rows), table.values.as_ptr()) })
    }

    #[inline(always)]
    fn truncate(self, values: Self::f32s) -> Self::i32s {
        cast(self.avx512f._mm512_cvttps_epi32(cast(values)))
    }

    #[inline(always)]
    fn to_floats(self, values: Self::i32s) -> Self::f32s {
        cast(self.avx512f._mm512_cvtepi32_ps(cast(values)))
    }

    #[inline(always)]
    fn greater_bits(self, a: Self::f32s, b: Self::f32s) -> u32 {
        self.greater_than_f32s(a, b).0.into()
    }
}

#[inline(always)]
fn mix<S: Simd>(
    s: S,
    blend: Blend,
    stepped: S::f32s,
    current: S::f32s,
    anchor: S::f32s,
) -> S::f32s {
    let stepped = s.mul_f32s(s.splat_f32s(blend.stepped), stepped);
    let current = s.mul_f32s(s.splat_f32s(blend.current), current);
    s.add_f32s(s.add_f32s(stepped, current), s.mul_f32s(s.splat_f32s(blend.anchor), anchor))
}

/// The gain of some columns with their prices, which are left out if there are no cuts.
#[inline(always)]
fn gain<S: Gather>(s: S, y: Table, prices: Table, [a, b, c, d, class]: [&S::u32s; 5]) -> S::f32s {
    let removed = s.add_f32s(s.gather(y, *a), s.gather(y, *b));
    let gain = s.sub_f32s(s.add_f32s(s.gather(y, *c), s.gather(y, *d)), removed);
    if prices.last == 0 { gain } else { s.add_f32s(gain, s.gather(prices, *class)) }
}

#[inline(always)]
fn each_vector<S: Simd>(block: Block<'_>) -> impl Iterator<Item = [&S::u32s; 5]> {
    let [a, b, c, d] = block.rows.map(|rows| S::as_simd_u32s(rows).0);
    let rows = a.iter().zip(b).zip(c).zip(d);
    rows.zip(S::as_simd_u32s(block.classes).0).map(|((((a, b), c), d), class)| [a, b, c, d, class])
}

/// The columns that move, waiting to be scattered: their four rows, their amounts and their
/// classes. One loop over many of them is predicted far better than a short loop for each vector.
struct Moving {
    fields: [[u32; Self::CAPACITY + LANES]; 6],
    len: usize,
    has_classes: bool,
}

impl Moving {
    const CAPACITY: usize = 128;

    #[inline(always)]
    fn push<S: Gather>(&mut self, s: S, lanes: u32, fields: [S::u32s; 6]) {
        for (at, (buffer, field)) in self.fields.iter_mut().zip(fields).enumerate() {
            if at < 5 || self.has_classes {
                let packed = [s.pack(lanes, field)];
                buffer[self.len..][..S::U32_LANES].copy_from_slice(bytemuck::cast_slice(&packed));
            }
        }
        self.len += lanes.count_ones() as usize;
    }

    #[inline(always)]
    fn flush(&mut self, sums: &mut [i32], class_sums: &mut [i32]) {
        let [a, b, c, d, amounts, classes] = &self.fields;
        let len = std::mem::take(&mut self.len).min(a.len());
        for at in 0..len {
            scatter(sums, [a[at], b[at], c[at], d[at]], amounts[at] as i32);
        }
        if self.has_classes {
            // The sum of class 0 is never read.
            (0..len).for_each(|at| add(class_sums, classes[at], amounts[at] as i32));
        }
    }
}

#[inline(always)]
pub(super) fn columns<S: Gather>(s: S, pass: ColumnPass) {
    let ColumnPass { block, tau, x, anchor, y, sums, class_sums, blend } = pass;
    let (y, prices, x) = (Table::new(y), Table::new(block.prices), S::as_mut_simd_f32s(x).0);
    let [anchor, tau] = [anchor, tau].map(|values| S::as_simd_f32s(values).0);
    let mut moving = Moving { fields: [[0; _]; 6], len: 0, has_classes: prices.last > 0 };
    for (((vector, x), &anchor), &tau) in each_vector::<S>(block).zip(x).zip(anchor).zip(tau) {
        let excess = s.sub_f32s(gain(s, y, prices, vector), s.splat_f32s(1.0));
        let stepped = s.max_f32s(s.add_f32s(*x, s.mul_f32s(tau, excess)), s.splat_f32s(0.0));
        let amounts = s.mul_f32s(s.sub_f32s(s.add_f32s(stepped, stepped), *x), s.splat_f32s(ONE));
        *x = mix(s, blend, stepped, *x, anchor);
        // Most columns rest at zero, and only the others are scattered.
        let lanes = s.greater_bits(s.abs_f32s(amounts), s.splat_f32s(0.5));
        let [&a, &b, &c, &d, &class] = vector;
        moving.push(s, lanes, [a, b, c, d, s.transmute_u32s_i32s(s.truncate(amounts)), class]);
        if moving.len > Moving::CAPACITY {
            moving.flush(sums, class_sums);
        }
    }
    moving.flush(sums, class_sums);
}

#[inline(always)]
pub(super) fn rows<S: Gather>(s: S, pass: RowPass) {
    let RowPass { y, anchor, b, sigma, sums, reach, heaviest, blend } = pass;
    let (y, sums) = (S::as_mut_simd_f32s(y).0, S::as_mut_simd_i32s(sums).0);
    let [anchor, b, sigma] = [anchor, b, sigma].map(|values| S::as_simd_f32s(values).0);
    let reach = s.splat_f32s(reach);
    for ((((y, &anchor), &b), &sigma), sum) in y.iter_mut().zip(anchor).zip(b).zip(sigma).zip(sums)
    {
        let total = s.mul_f32s(s.to_floats(*sum), s.splat_f32s(ONE.recip()));
        *sum = s.splat_i32s(0);
        let moved = s.add_f32s(*y, s.mul_f32s(sigma, s.sub_f32s(b, total)));
        let low = s.max_f32s(s.sub_f32s(anchor, reach), s.splat_f32s(-heaviest));
        let high = s.min_f32s(s.add_f32s(anchor, reach), s.splat_f32s(heaviest));
        let stepped = s.min_f32s(s.max_f32s(moved, low), high);
        *y = mix(s, blend, stepped, *y, anchor);
    }
}

#[inline(always)]
pub(super) fn filter<S: Gather>(s: S, pass: FilterPass) {
    let FilterPass { block, y, threshold, first, found } = pass;
    let (y, prices) = (Table::new(y), Table::new(block.prices));
    for (vector, first) in each_vector::<S>(block).zip((first..).step_by(S::F32_LANES)) {
        let mut above = s.greater_bits(gain(s, y, prices, vector), s.splat_f32s(threshold));
        while above != 0 {
            found.push(first + above.trailing_zeros());
            above &= above - 1;
        }
    }
}
