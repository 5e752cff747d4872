//! The hot loops, one element at a time: the reference, and the kernel for other processors.

use super::{Block, ColumnPass, FilterPass, ONE, RowPass, add, gain, scatter};

/// Each column's rows, its class, and its gain with its prices.
fn each_column(block: Block, y: &[f32]) -> impl Iterator<Item = ([u32; 4], u32, f32)> {
    let Block { rows: [a, b, c, d], classes, prices } = block;
    let rows = a.iter().zip(b).zip(c).zip(d).map(|(((&a, &b), &c), &d)| [a, b, c, d]);
    rows.zip(classes).map(|(rows, &class)| (rows, class, gain(y, rows) + prices[class as usize]))
}

pub(super) fn columns(pass: ColumnPass) {
    let ColumnPass { block, tau, x, anchor, y, sums, class_sums, blend } = pass;
    for ((((rows, class, gain), x), &anchor), &tau) in
        each_column(block, y).zip(x).zip(anchor).zip(tau)
    {
        let stepped = (*x + tau * (gain - 1.0)).max(0.0);
        let amount = ((stepped + stepped - *x) * ONE) as i32;
        *x = blend.mix(stepped, *x, anchor);
        if amount != 0 {
            scatter(sums, rows, amount);
            if class != 0 {
                add(class_sums, class, amount);
            }
        }
    }
}

pub(super) fn rows(pass: RowPass) {
    let RowPass { y, anchor, b, sigma, sums, reach, heaviest, blend } = pass;
    for ((((y, &anchor), &b), &sigma), sum) in y.iter_mut().zip(anchor).zip(b).zip(sigma).zip(sums)
    {
        let moved = *y + sigma * (b - std::mem::take(sum) as f32 * ONE.recip());
        let stepped =
            moved.max((anchor - reach).max(-heaviest)).min((anchor + reach).min(heaviest));
        *y = blend.mix(stepped, *y, anchor);
    }
}

pub(super) fn filter(pass: FilterPass) {
    let FilterPass { block, y, threshold, first, found } = pass;
    for ((_, _, gain), number) in each_column(block, y).zip(first..) {
        if gain > threshold {
            found.push(number);
        }
    }
}
