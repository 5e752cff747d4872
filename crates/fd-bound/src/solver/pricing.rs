//! Finds the flips that gain more than 1, among all that the region allows, in integers.
//!
//! A triangle's *share* in a flip is its weight, with the sign of its role, and its part of the
//! prices. The four shares of such a flip add up to more than 1, so the largest is above ¼, and
//! the flip is looked for from that triangle. Either its share alone is above 1, and all its flips
//! are tried. Or a second triangle has a row, and stands in the fan of one of its sides. Nothing is
//! stored for the flips that pass, so memory follows the program.

use fd_geom::Orientation::{Clockwise, CounterClockwise};
use fd_tri::{Flip, Triangle};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cuts::Cuts;
use super::region::{Region, Scratch};
use super::rows::Rows;
use super::triangle::{halves, rotations};
use super::{Stopped, Watch};

/// Threads take this many triangles at a time, and the limits are looked at after this many tasks.
const TASK: usize = 256;
const BATCH: usize = 64;
/// The work of finding a triangle's fans, and of a walk.
const TRIANGLE_WORK: usize = 50;
const WALK_WORK: usize = 500;
/// The integer that stands for 1, unless a sum would then overflow.
const UNIT: f32 = (1 << 24) as f32;
const LARGEST_SHARE: f32 = (1 << 27) as f32;
/// It outweighs the three other shares of a flip, and three of it do not overflow.
const VETO: i32 = -5 << 27;

/// Weights and prices in integers.
pub(super) struct Rounded {
    pub(super) unit: i32,
    pub(super) weights: Vec<i32>,
    pub(super) prices: Vec<i32>,
}

impl Rounded {
    pub(super) fn new(y: &[f32], prices: &[f32]) -> Self {
        // The bits of floats that are not negative are in the same order as they are.
        let heaviest = f32::from_bits(y.iter().map(|y| y.abs().to_bits()).max().unwrap_or(0));
        // A triangle is a witness of one cut on at most three edges, for half the price each.
        let largest = heaviest + 1.5 * prices.iter().map(|price| price.max(0.0)).sum::<f32>();
        let unit = 1 << (UNIT.min(LARGEST_SHARE / largest) as i32).max(1).ilog2();
        let factor = if largest < LARGEST_SHARE { unit as f32 } else { 0.0 };
        Self {
            unit,
            weights: y.iter().map(|y| (y * factor) as i32).collect(),
            prices: prices.iter().map(|price| (price.max(0.0) * factor) as i32).collect(),
        }
    }
}

/// A flip that gains too much, and is no column yet.
#[derive(Clone, Copy)]
pub(super) struct Steep {
    /// The quadrilateral `a d b c` as `[a, b, c, d]`, and whether the flip makes `a b`.
    corners: [u32; 4],
    is_reversed: bool,
    /// Its column, with 0 for triangles that have no row.
    pub(super) rows: [u32; 4],
}

impl Steep {
    pub(super) fn triangle(&self, at: usize) -> Triangle {
        let [a, b, c, d] = self.corners;
        halves([a, b, c], d)[if self.is_reversed { at ^ 2 } else { at }]
    }
}

/// The two triangles that a flip removes name it.
#[inline]
pub(super) fn column_key([a, b, _, _]: [u32; 4]) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

/// The answers of [`Region::apexes`] that were slow to find.
#[derive(Clone, Default)]
pub(super) struct Walks {
    ranges: FxHashMap<Triangle, [u32; 2]>,
    apexes: Vec<u32>,
}

impl Walks {
    pub(super) fn bytes(&self) -> usize {
        24 * self.ranges.capacity() + super::bytes(&self.apexes)
    }

    fn get(&self, side: Triangle) -> Option<&[u32]> {
        self.ranges.get(&side).map(|&[from, to]| &self.apexes[from as usize..to as usize])
    }

    fn insert(&mut self, side: Triangle, apexes: &[u32]) {
        let from = self.apexes.len() as u32;
        self.apexes.extend(apexes);
        self.ranges.insert(side, [from, self.apexes.len() as u32]);
    }

    fn absorb(&mut self, other: &Self) {
        for (&side, &[from, to]) in &other.ranges {
            self.insert(side, &other.apexes[from as usize..to as usize]);
        }
    }
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) steep: Vec<Steep>,
    /// The most that any flip gains with its prices, if that is above the unit.
    pub(super) steepest: i64,
    /// The blades and apexes that were looked at.
    pub(super) work: usize,
}

pub(super) struct Pricing<'a> {
    pub(super) region: &'a Region,
    pub(super) rows: &'a Rows,
    pub(super) cuts: &'a Cuts,
    pub(super) columns: &'a FxHashSet<u64>,
    pub(super) rounded: &'a Rounded,
}

impl Pricing<'_> {
    pub(super) fn run(&self, walks: &mut Walks, watch: &mut Watch) -> Result<Findings, Stopped> {
        let mut shares: Vec<[i32; 2]> =
            self.rounded.weights.iter().map(|&weight| [-weight, weight]).collect();
        self.cuts.share_out(&self.rounded.prices, &mut shares);
        let heavy = self.heavy(&shares);
        let mut all = Findings::default();
        // Each thread keeps its slots, which take as long to clear as there are points.
        let spare = std::sync::Mutex::new(Vec::new());
        for batch in heavy.chunks(TASK * BATCH) {
            let task = |heavy: &[Heavy]| {
                let slots = spare.lock().ok().and_then(|mut spare| spare.pop());
                let slots = slots.unwrap_or_else(|| vec![[0; 4]; self.rows.points.len()]);
                let (scratch, found, new_walks) = Default::default();
                let mut scan = Scan {
                    pricing: self,
                    shares: &shares,
                    walks,
                    slots,
                    scratch,
                    found,
                    new_walks,
                };
                heavy.iter().for_each(|heavy| scan.flips_of(heavy));
                let _ = spare.lock().map(|mut spare| spare.push(scan.slots));
                (scan.found, scan.new_walks)
            };
            let results: Vec<(Findings, Walks)> = if batch.len() <= 2 * TASK {
                vec![task(batch)]
            } else {
                batch.par_chunks(TASK).with_max_len(1).map(task).collect()
            };
            for (mut found, new_walks) in results {
                all.steep.append(&mut found.steep);
                all.steepest = all.steepest.max(found.steepest);
                all.work += found.work;
                walks.absorb(&new_walks);
            }
            watch(super::bytes(&all.steep) + 12 * shares.len())?;
        }
        all.work += shares.len() + TRIANGLE_WORK * heavy.len();
        Ok(all)
    }

    /// The triangles with a share above ¼. Those that read the same fans come together.
    fn heavy(&self, shares: &[[i32; 2]]) -> Vec<Heavy> {
        let Rows { points, places, triangles, .. } = self.rows;
        let heavy = |at: usize| {
            let (row, role) = (at / 2, at % 2);
            let triangle = triangles[row];
            Heavy {
                place: places.of(points, [triangle[0]; 3]),
                triangle,
                row: row as u32,
                role: role as u32,
            }
        };
        let shares = shares.as_flattened();
        let is_heavy = |&at: &usize| shares[at] > self.rounded.unit / 4;
        if places.are_all_one() {
            return (0..shares.len()).filter(is_heavy).map(heavy).collect();
        }
        let all = (0..shares.len()).into_par_iter().with_min_len(1 << 15);
        let mut all: Vec<Heavy> = all.filter(is_heavy).map(heavy).collect();
        all.par_sort_unstable();
        all
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Heavy {
    place: u32,
    triangle: Triangle,
    row: u32,
    /// 0 if it is the share for being removed, and 1 if for being made.
    role: u32,
}

/// For one apex, the rows of its triangles on the three sides, and the sum of their shares.
type Slot = [u32; 4];

struct Scan<'a> {
    pricing: &'a Pricing<'a>,
    /// For each row, its share when it is removed and when it is made.
    shares: &'a [[i32; 2]],
    walks: &'a Walks,
    slots: Vec<Slot>,
    scratch: Scratch,
    found: Findings,
    new_walks: Walks,
}

impl Scan<'_> {
    /// Tries the flips in which the row has this role and the largest share.
    fn flips_of(&mut self, heavy: &Heavy) {
        let (row, role) = (heavy.row, heavy.role as usize);
        let Pricing { rows, rounded, .. } = self.pricing;
        let sides = rotations(heavy.triangle);
        let [a, b, c] = heavy.triangle;
        let fans = [rows.fans.on(a, b), rows.fans.on(b, c), rows.fans.on(c, a)];
        let rank = |share: i32, row: u32| i64::from(share) << 32 | i64::from(row);
        let own = rank(self.shares[row as usize][role], row);
        for (at, (fan, [a, b, _])) in fans.iter().zip(sides).enumerate() {
            for blade in *fan {
                // A triangle beyond the side has the same role, and one that overlaps the other.
                let overlaps = blade.is_left() == (a < b);
                let share = self.shares[blade.row() as usize][role ^ usize::from(overlaps)];
                // A flip with a larger share is found from there.
                let share = if rank(share, blade.row()) > own { VETO } else { share };
                let slot = &mut self.slots[blade.apex as usize];
                (slot[at], slot[3]) = (blade.row(), slot[3].wrapping_add_signed(share));
            }
            self.found.work += 2 * fan.len();
        }
        sides[0].iter().for_each(|&corner| self.slots[corner as usize] = [0; 4]);
        // What the other three shares have to exceed.
        let lack = rounded.unit - self.shares[row as usize][role];
        if lack < 0 {
            for (at, side) in sides.into_iter().enumerate() {
                let apexes = self.apexes(side).to_vec();
                self.found.work += 2 * apexes.len();
                for apex in apexes {
                    let slot = self.slots[apex as usize];
                    if slot[3] as i32 > lack {
                        self.try_flip(
                            row,
                            role,
                            side,
                            apex,
                            [0, 1, 2].map(|k| slot[(at + k) % 3]),
                            true,
                        );
                    }
                }
            }
        }
        let lack = if lack < 0 { i32::MAX } else { lack };
        for fan in fans {
            for blade in fan {
                let slot = std::mem::take(&mut self.slots[blade.apex as usize]);
                if slot[3] as i32 > lack {
                    self.try_apex(row, role, sides, blade.apex, slot);
                }
            }
        }
    }

    /// Finds the side, if any, beyond which the apex makes a convex quadrilateral.
    fn try_apex(&mut self, row: u32, role: usize, sides: [Triangle; 3], apex: u32, slot: Slot) {
        let turns = sides.map(|[a, b, _]| self.pricing.rows.points.orientation(a, b, apex));
        let is = |at: usize, turn| turns[at % 3] == turn;
        let beyond = (0..3).find(|&at| {
            is(at, Clockwise) && is(at + 1, CounterClockwise) && is(at + 2, CounterClockwise)
        });
        if let Some(at) = beyond {
            self.try_flip(row, role, sides[at], apex, [0, 1, 2].map(|k| slot[(at + k) % 3]), false);
        }
    }

    /// `others` are the rows of the apex's triangles on `a b`, `b c` and `c a`.
    #[inline]
    fn try_flip(
        &mut self,
        row: u32,
        role: usize,
        side: Triangle,
        apex: u32,
        others: [u32; 3],
        is_possible: bool,
    ) {
        let Pricing { region, cuts, columns, rounded, .. } = self.pricing;
        let [beyond, on_bc, on_ca] = others;
        let rows =
            if role == 0 { [row, beyond, on_ca, on_bc] } else { [on_ca, on_bc, row, beyond] };
        let [a, b, c, d] = rows.map(|row| i64::from(rounded.weights[row as usize]));
        let mut gain = c + d - a - b;
        if !rounded.prices.is_empty() {
            cuts.of_flip(rows, |cut| gain += i64::from(rounded.prices[cut as usize]));
        }
        // Three empty triangles fill the quadrilateral, and cross both diagonals.
        let missing = others.iter().filter(|&&row| row == 0).count();
        let flip = Flip::new([side[0], side[1]].into(), [side[2], apex].into());
        if gain > rounded.unit.into()
            && region.permits(if role == 0 { flip } else { flip.reversed() })
            && (is_possible
                || missing < 2
                || region.is_convex()
                || self.apexes(side).contains(&apex))
        {
            self.found.steepest = self.found.steepest.max(gain);
            if missing > 0 || !columns.contains(&column_key(rows)) {
                let corners = [side[0], side[1], side[2], apex];
                self.found.steep.push(Steep { corners, is_reversed: role == 1, rows });
            }
        }
    }

    fn apexes(&mut self, side: Triangle) -> &[u32] {
        let region = self.pricing.region;
        if !region.is_large() {
            return region.apexes(side, &mut self.scratch);
        }
        if let Some(known) = self.walks.get(side) {
            return known;
        }
        if self.new_walks.get(side).is_none() {
            self.found.work += WALK_WORK;
            self.new_walks.insert(side, region.apexes(side, &mut self.scratch));
        }
        self.new_walks.get(side).expect("it was just inserted")
    }
}
