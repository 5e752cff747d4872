//! Columns enter the program when they gain too much, and leave it when they are idle.

use fd_tri::{Flip, Triangle};
use rayon::prelude::*;

use super::Relaxation;
use crate::solver::cuts::Cuts;
use crate::solver::pricing::{Pricing, Rounded, Steep, column_key};
use crate::solver::triangle::triangles_of;
use crate::solver::{Stopped, Watch};

/// A column that x does not use leaves the program when its gain falls below this.
const IDLE_GAIN: f32 = 0.95;
/// Fewer columns than this are not worth thinning out.
const FEW_COLUMNS: usize = 256;
/// This many flips are admitted between two looks at the limits.
const BATCH: usize = if cfg!(test) { 50 } else { 1 << 18 };
/// Admitting a flip takes about this much work.
const ADMISSION_WORK: usize = 120;
/// Weights spread over so many layers of new triangles in a round.
const LAYERS: usize = 3;

impl Relaxation<'_> {
    /// Takes a valid sequence as the first x. It is for a program that has no cuts yet.
    pub fn seed(&mut self, flips: &[Flip]) {
        self.seed_length = Some(flips.len());
        let (points, places) = (&self.rows.points, self.rows.places);
        let mut columns: Vec<[Triangle; 4]> =
            flips.iter().map(|&flip| triangles_of(flip, points)).collect();
        if !places.are_all_one() {
            columns.par_sort_by_cached_key(|triangles| places.of(points, triangles[0]));
        }
        let rows = self.rows.find_or_add(columns.as_flattened(), &mut self.program);
        for &column in rows.as_chunks().0 {
            if self.columns.insert(column_key(column)) {
                self.program.add_column(column, 0, 1.0);
            }
        }
    }

    /// Brings the flips that gain more than 1 into the program, and returns the largest gain.
    pub(super) fn price(
        &mut self,
        rounded: &Rounded,
        earlier: Option<&Rounded>,
        watch: &mut Watch,
    ) -> Result<i64, Stopped> {
        let bytes = self.bytes();
        let Self { region, rows, cuts, columns, walks, .. } = self;
        let pricing = Pricing { region, rows, cuts, columns, rounded, earlier };
        let mut found = pricing.run(walks, &mut |more| watch(bytes + more))?;
        self.work += found.work + ADMISSION_WORK * found.steep.len();
        if earlier.is_none() {
            self.pricing_work = found.work;
        } else {
            found.steepest = found.steepest.max(self.steepest_column(rounded));
        }
        self.excess =
            (found.steepest - i64::from(rounded.unit)).max(0) as f32 / rounded.unit as f32;
        let held = crate::solver::bytes(&found.steep);
        for (at, batch) in found.steep.chunks_mut(BATCH).enumerate() {
            if at > 0 {
                // An earlier batch may have added some of its triangles.
                batch.par_iter_mut().for_each(|flip| flip.find_rows(&self.rows));
            }
            self.admit(batch);
            watch(held + self.bytes())?;
        }
        Ok(found.steepest.max(rounded.unit.into()))
    }

    /// Gives the rows that a pricing has added the weights that make its columns tight, and prices
    /// again. Where weights have far to spread, the iteration would take a round for each layer of
    /// triangles. `counts` are those of columns and rows before the pricing, which was of `priced`.
    pub(super) fn spread(
        &mut self,
        mut priced: Rounded,
        mut counts: [usize; 2],
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let excess = self.excess;
        for _ in 0..LAYERS {
            let now = [self.program.x().len(), self.program.y().len()];
            let [columns, rows] = std::mem::replace(&mut counts, now);
            if now[0] - columns <= columns / 500 {
                break;
            }
            (columns..now[0]).for_each(|index| self.program.tighten(index, rows));
            let rounded = self.rounded(self.program.y());
            self.price(&rounded, Some(&priced), watch)?;
            priced = rounded;
        }
        self.excess = excess;
        Ok(())
    }

    /// The most that a column gains with its prices.
    fn steepest_column(&self, rounded: &Rounded) -> i64 {
        let gain = |index: usize| rounded.gain(self.program.column(index), &self.cuts);
        (0..self.program.x().len())
            .into_par_iter()
            .with_min_len(1 << 13)
            .map(gain)
            .max()
            .unwrap_or(0)
    }

    fn admit(&mut self, flips: &mut [Steep]) {
        let Self { rows, cuts, program, columns, .. } = self;
        if !rows.places.are_all_one() {
            flips.par_sort_by_cached_key(|flip| rows.places.of(&rows.points, flip.triangle(0)));
        }
        let mut new_columns: Vec<[u32; 4]> = flips.iter().map(|flip| flip.rows).collect();
        let missing =
            new_columns.as_flattened_mut().iter_mut().enumerate().filter(|(_, row)| **row == 0);
        rows.add(missing.map(|(at, row)| (row, flips[at / 4].triangle(at % 4))), program);
        let mut members = Vec::new();
        columns.reserve(new_columns.len());
        for column in new_columns {
            columns.insert(column_key(column));
            let class = cuts.class(column, &mut program.cuts, &mut members);
            program.add_column(column, class, 0.0);
        }
    }

    /// The rows of idle columns go too, unless they have a weight, are witnesses, or are
    /// `pinned`. The pinned ones get their new numbers.
    pub(super) fn drop_idle_columns(&mut self, pinned: &mut [u32]) {
        let (program, count) = (&self.program, self.program.x().len());
        let is_busy = |&index: &usize| program.x()[index] != 0.0 || program.gain(index) > IDLE_GAIN;
        // A sample tells whether enough would go to pay for the copying.
        let sample = (0..count).step_by(17);
        if count < FEW_COLUMNS || 10 * sample.clone().filter(is_busy).count() >= 7 * sample.len() {
            return;
        }
        let mut busy: Vec<usize> = (0..count).filter(is_busy).collect();
        if !self.rows.places.are_all_one() {
            busy.par_sort_by_cached_key(|&index| program.place(index));
        }
        let mut is_kept: Vec<bool> = program.y().iter().map(|&y| y != 0.0).collect();
        pinned.iter().for_each(|&row| is_kept[row as usize] = true);
        let wanted = |row: usize| is_kept[row] || self.cuts.is_witness(row as u32);
        let (smaller, old_rows) = program.select(busy, wanted);
        let mut cuts = self.cuts.take(program);
        self.program = smaller;
        let new_row = self.rows.keep(&old_rows);
        pinned.iter_mut().for_each(|row| *row = new_row[*row as usize]);
        Cuts::renumber(&mut cuts, &new_row);
        self.cuts = Cuts::new(cuts, &self.ends, &self.rows, &mut self.program);
        let columns = &self.program.columns;
        self.columns = (0..columns.len()).map(|index| column_key(columns.get(index))).collect();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::solver::{Region, Weights};
    use crate::{Proof, check};

    /// Prices the weights `y`. Returns the largest gain, and the flips that are columns afterwards.
    fn priced(
        mut relaxation: Relaxation,
        y: &[f32],
        earlier: Option<&Rounded>,
    ) -> (i64, HashSet<Flip>) {
        let rounded = relaxation.rounded(y);
        let scale = relaxation.price(&rounded, earlier, &mut |_| Ok(())).unwrap();
        let Relaxation { program, rows, cuts, ends, .. } = &relaxation;
        let weights = Weights::new(&rounded, scale, program.b(), rows, cuts);
        check(ends.instance(), &Proof::Cuts(Some(weights.cut_certificate()))).unwrap();
        let flips: HashSet<Flip> = (0..program.x().len()).map(|at| relaxation.flip(at)).collect();
        assert_eq!(flips.len(), program.x().len(), "a column came in twice");
        (scale, flips)
    }

    #[test]
    fn pricing_only_the_changed_weights_overlooks_no_flip() {
        let instances = [
            fd_gen::convex(200, 1),
            fd_gen::pournin(120),
            fd_gen::two_combs(102, 50),
            fd_gen::random(300, 1),
        ];
        let (mut rng, watch) = (fastrand::Rng::with_seed(1), &mut |_| Ok(()));
        for instance in instances.map(Result::unwrap) {
            let region = Region::new(instance.start());
            let mut relaxation = Relaxation::new(&region, &instance);
            for round in 1..=12 {
                relaxation.refine(0.1, usize::MAX, watch).unwrap();
                if round == 8 {
                    relaxation.separate(false, watch).unwrap();
                }
                let mut before = relaxation.clone();
                let earlier = before.rounded(before.program.y());
                before.price(&earlier, None, watch).unwrap();
                let mut y = before.program.y().to_vec();
                // Some move by little, and some so far that they gain more than 1 alone.
                for reach in [0.1, 0.5, 2.5].repeat(10) {
                    let row = rng.usize(1..y.len());
                    y[row] += reach * (2.0 * rng.f32() - 1.0);
                }
                let count = before.program.x().len();
                let all = priced(before.clone(), &y, None);
                assert!(all.1.len() > count);
                assert!(priced(before, &y, Some(&earlier)) == all, "round {round}");
            }
        }
    }
}
