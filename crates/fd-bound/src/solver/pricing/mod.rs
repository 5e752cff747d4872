//! Finds the *steep* flips, which gain more than 1, among all that the region allows, in integers.
//!
//! A triangle's *share* in a flip is its weight, with the sign of its role, and its part of the
//! prices. The four shares of such a flip add up to more than 1, so the largest is above ¼, and
//! the flip is looked for from that triangle. Either its share alone is above 1, and all its flips
//! are tried. Or a second triangle has a row, and stands in the fan of one of its sides. Nothing is
//! stored for the flips that pass, so memory follows the program.
//!
//! If few weights have changed since the last pricing, only their triangles are looked from. Each
//! then answers for all its flips, whichever share is the largest.

mod findings;
mod long_fan;
mod rounded;
mod scan;

use fd_tri::Triangle;
use rayon::prelude::*;

pub(super) use self::findings::{Findings, Steep, column_key};
use self::long_fan::long_among;
pub(super) use self::rounded::Rounded;
pub(super) use self::scan::Pricing;
use self::scan::{Heavy, Scan};
use super::fans::Blade;
use super::rows::Rows;
use super::triangle::rotations;
use super::walks::Walks;
use super::{Stopped, Watch};

/// Threads take this many triangles at a time, and the limits are looked at after this many tasks.
const TASK: usize = 256;
const BATCH: usize = 64;
/// In convex position, a task has at most about this many flips.
const CONVEX_TASK: usize = 1 << 16;
/// The work of finding a triangle's fans.
const TRIANGLE_WORK: usize = 50;

impl Pricing<'_> {
    pub(super) fn run(&self, walks: &mut Walks, watch: &mut Watch) -> Result<Findings, Stopped> {
        let mut shares: Vec<[i32; 2]> =
            self.rounded.weights.iter().map(|&weight| [-weight, weight]).collect();
        self.cuts.share_out(&self.rounded.prices, &mut shares);
        let changed = self.changed_rows();
        let heavy = match &changed {
            Some(rows) => self.in_order(
                rows.par_iter().with_min_len(1 << 10).flat_map_iter(|row| [2 * row, 2 * row + 1]),
            ),
            None => self.heavy(&shares),
        };
        let mut all = Findings::default();
        // Each thread keeps its slots, which take as long to clear as there are points.
        let spare = std::sync::Mutex::new(Vec::new());
        // In convex position a share above 1 may bring in a flip for each point.
        let is_outweighed = || shares.as_flattened().iter().any(|&share| share > self.rounded.unit);
        let each = if self.region.is_convex() && is_outweighed() {
            (CONVEX_TASK / self.rows.points.len()).clamp(1, TASK)
        } else {
            TASK
        };
        for batch in heavy.chunks(each * BATCH) {
            let task = |heavy: &[Heavy]| {
                let slots = spare.lock().ok().and_then(|mut spare| spare.pop());
                let slots = slots.unwrap_or_else(|| vec![[0; 4]; self.rows.points.len()]);
                let (scratch, few_flips, found, new_walks, long_fan, picked) = Default::default();
                let mut scan = Scan {
                    pricing: self,
                    shares: &shares,
                    yields: changed.is_none(),
                    walks,
                    slots,
                    scratch,
                    few_flips,
                    found,
                    new_walks,
                    long_fan,
                    picked,
                };
                // Looked up and touched together, the fans wait for memory side by side.
                let fans: Vec<_> = heavy.iter().map(|heavy| self.fans(heavy.triangle)).collect();
                std::hint::black_box(
                    fans.as_flattened().iter().fold(0, |all, fan| all ^ fan[0].apex),
                );
                heavy.iter().zip(fans).for_each(|(heavy, fans)| scan.flips_of(heavy, fans));
                let _ = spare.lock().map(|mut spare| spare.push(scan.slots));
                scan.found.work += scan.long_fan.work;
                (scan.found, scan.new_walks)
            };
            let results: Vec<(Findings, Walks)> = if batch.len() <= 2 * each {
                vec![task(batch)]
            } else {
                batch.par_chunks(each).with_max_len(1).map(task).collect()
            };
            for (mut found, new_walks) in results {
                all.steep.append(&mut found.steep);
                all.steepest = all.steepest.max(found.steepest);
                all.work += found.work;
                walks.absorb(&new_walks);
            }
            watch(super::bytes(&all.steep) + 12 * shares.len())?;
        }
        if changed.is_some() {
            all.steep.sort_unstable_by_key(Steep::key);
            all.steep.dedup_by_key(|flip| flip.key());
        }
        all.work += shares.len() + TRIANGLE_WORK * heavy.len();
        Ok(all)
    }

    #[inline]
    fn fans(&self, [a, b, c]: Triangle) -> [&[Blade]; 3] {
        let fans = &self.rows.fans;
        [fans.on(a, b), fans.on(b, c), fans.on(c, a)]
    }

    /// Triangles that read the same fans get the same place, or near ones.
    fn place(&self, triangle: Triangle) -> u32 {
        let Rows { points, places, .. } = self.rows;
        if !self.region.is_large_ring() {
            return places.of(points, [triangle[0]; 3]);
        }
        let [a, b, _] = rotations(triangle)[long_among(self.fans(triangle)).unwrap_or(0)];
        a.min(b).wrapping_mul(points.len() as u32).wrapping_add(a.max(b))
    }

    /// The rows whose weight has changed, if those are few and nothing else has.
    fn changed_rows(&self) -> Option<Vec<usize>> {
        let Rounded { unit, weights, prices } = self.rounded;
        let earlier =
            self.earlier.filter(|earlier| earlier.unit == *unit && earlier.prices == *prices)?;
        let has_changed =
            |&row: &usize| weights[row] != earlier.weights.get(row).copied().unwrap_or(0);
        let changed: Vec<usize> = (1..weights.len()).filter(has_changed).collect();
        (changed.len() <= weights.len() / 10).then_some(changed)
    }

    /// The triangles with a share above ¼.
    fn heavy(&self, shares: &[[i32; 2]]) -> Vec<Heavy> {
        let shares = shares.as_flattened();
        let is_heavy = |&at: &usize| shares[at] > self.rounded.unit / 4;
        if self.rows.places.are_all_one() && !self.region.is_large_ring() {
            return (0..shares.len()).filter(is_heavy).map(|at| self.of_share(at)).collect();
        }
        self.in_order((0..shares.len()).into_par_iter().with_min_len(1 << 15).filter(is_heavy))
    }

    /// The triangles of these shares. Those that read the same fans come together.
    fn in_order(&self, shares: impl ParallelIterator<Item = usize>) -> Vec<Heavy> {
        let mut all: Vec<Heavy> = shares.map(|at| self.of_share(at)).collect();
        all.par_sort_unstable();
        all
    }

    fn of_share(&self, at: usize) -> Heavy {
        let (row, role) = (at / 2, at % 2);
        let triangle = self.rows.triangles[row];
        Heavy { place: self.place(triangle), triangle, row: row as u32, role: role as u32 }
    }
}
