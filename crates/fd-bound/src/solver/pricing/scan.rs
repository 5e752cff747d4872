//! Tries the flips of one triangle.

use fd_geom::Orientation::{Clockwise, CounterClockwise};
use fd_tri::{Flip, Triangle};
use rustc_hash::FxHashSet;

use super::findings::{Findings, Steep, column_key};
use super::long_fan::{Asker, LongFan, long_among};
use super::rounded::Rounded;
use crate::solver::cuts::Cuts;
use crate::solver::fans::Blade;
use crate::solver::region::{Region, Scratch};
use crate::solver::rows::Rows;
use crate::solver::triangle::rotations;
use crate::solver::walks::Walks;

/// The work of a walk.
const WALK_WORK: usize = 500;
/// Looking up the rows of an apex takes as long as reading this many blades.
const LOOKUP_WORK: usize = 32;
/// It outweighs the three other shares of a flip, and three of it do not overflow.
const VETO: i32 = -5 << 27;

/// For one apex, the rows of its triangles on the three sides, and the sum of their shares.
type Slot = [u32; 4];

pub(in crate::solver) struct Pricing<'a> {
    pub(in crate::solver) region: &'a Region,
    pub(in crate::solver) rows: &'a Rows,
    pub(in crate::solver) cuts: &'a Cuts,
    pub(in crate::solver) columns: &'a FxHashSet<u64>,
    pub(in crate::solver) rounded: &'a Rounded,
    /// The weights of the pricing before, if no cut has changed and no column has left since. A flip
    /// whose weights are the same as then is steep only if it is a column, and may be left out.
    pub(in crate::solver) earlier: Option<&'a Rounded>,
}

/// A triangle to look from: one with a share above ¼, or with a new weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Heavy {
    pub(super) place: u32,
    pub(super) triangle: Triangle,
    pub(super) row: u32,
    /// 0 if it is the share for being removed, and 1 if for being made.
    pub(super) role: u32,
}

pub(super) struct Scan<'a> {
    pub(super) pricing: &'a Pricing<'a>,
    /// For each row, its share when it is removed and when it is made.
    pub(super) shares: &'a [[i32; 2]],
    /// Whether a flip is left to the triangle with its largest share.
    pub(super) yields: bool,
    pub(super) walks: &'a Walks,
    pub(super) slots: Vec<Slot>,
    pub(super) scratch: Scratch,
    pub(super) few_flips: Vec<(Triangle, u32)>,
    pub(super) found: Findings,
    pub(super) new_walks: Walks,
    pub(super) long_fan: LongFan<'a>,
    pub(super) picked: Vec<Blade>,
}

impl<'a> Scan<'a> {
    /// Tries the flips in which the row has this role, but for those that it yields.
    pub(super) fn flips_of(&mut self, heavy: &Heavy, fans: [&'a [Blade]; 3]) {
        let (row, role) = (heavy.row, heavy.role as usize);
        let (share, unit) = (self.shares[row as usize][role], self.pricing.rounded.unit);
        let (sides, region) = (rotations(heavy.triangle), self.pricing.region);
        if let Some(at) = region.is_large_ring().then(|| long_among(fans)).flatten() {
            return self.read_long_fan(row, role, sides, fans, at);
        }
        let blades: usize = fans.iter().map(|fan| fan.len()).sum();
        let may_have_few = share > unit && blades > 4 * LOOKUP_WORK && !region.is_convex();
        if may_have_few && self.list_few_flips(sides, blades) {
            for at in 0..self.few_flips.len() {
                self.look_up_flip(row, role, self.few_flips[at]);
            }
            return;
        }
        self.fill_slots(row, role, sides, fans);
        if share > unit {
            self.try_all_apexes(row, role, sides);
            fans.into_iter().flatten().for_each(|blade| self.slots[blade.apex as usize] = [0; 4]);
        } else {
            self.try_blades(row, role, sides, fans);
        }
    }

    /// In convex position, reads only some blades of the fan on the side `at`.
    fn read_long_fan(
        &mut self,
        row: u32,
        role: usize,
        sides: [Triangle; 3],
        fans: [&'a [Blade]; 3],
        at: usize,
    ) {
        let (share, unit) = (self.shares[row as usize][role], self.pricing.rounded.unit);
        let ([a, b, _], short_fans) = (sides[at], [fans[(at + 1) % 3], fans[(at + 2) % 3]]);
        let (way, most) = (role ^ usize::from(a > b), if self.yields { share } else { i32::MAX });
        let asker = Asker { short_fans, way, lack: unit - share, most, unit };
        let mut picked = std::mem::take(&mut self.picked);
        self.long_fan.pick(fans[at], asker, self.shares, &mut picked);
        let mut fans: [&[Blade]; 3] = fans;
        fans[at] = &picked;
        self.fill_slots(row, role, sides, fans);
        if let Some(ring) = self.pricing.region.ring().filter(|_| share > unit) {
            // Such a share is too much even with an apex that is in no fan.
            let is_bare =
                |apex: &u32| ![a, b].contains(apex) && self.slots[*apex as usize] == [0; 4];
            let bare = Vec::from_iter(self.long_fan.absent(ring).iter().copied().filter(is_bare));
            bare.into_iter().for_each(|apex| self.try_apex(row, role, sides, apex, [0; 4]));
        }
        self.try_blades(row, role, sides, fans);
        self.picked = picked;
    }

    /// Sums the shares for each apex in the fans.
    #[inline]
    fn fill_slots(&mut self, row: u32, role: usize, sides: [Triangle; 3], fans: [&[Blade]; 3]) {
        let rank = |share: i32, row: u32| i64::from(share) << 32 | i64::from(row);
        let own = if self.yields { rank(self.shares[row as usize][role], row) } else { i64::MAX };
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
    }

    /// What the other three shares of a flip have to exceed.
    fn lack(&self, row: u32, role: usize) -> i32 {
        self.pricing.rounded.unit - self.shares[row as usize][role]
    }

    fn try_all_apexes(&mut self, row: u32, role: usize, sides: [Triangle; 3]) {
        let lack = self.lack(row, role);
        for (at, side) in sides.into_iter().enumerate() {
            let apexes = self.apexes(side).to_vec();
            self.found.work += 2 * apexes.len();
            for apex in apexes {
                let slot = self.slots[apex as usize];
                if slot[3] as i32 > lack {
                    let others = [0, 1, 2].map(|k| slot[(at + k) % 3]);
                    self.try_flip(row, role, side, apex, others, true);
                }
            }
        }
    }

    /// Tries the apexes in the fans whose sum is high enough, and empties their slots.
    #[inline]
    fn try_blades(&mut self, row: u32, role: usize, sides: [Triangle; 3], fans: [&[Blade]; 3]) {
        let lack = self.lack(row, role);
        for fan in fans {
            for blade in fan {
                let slot = std::mem::take(&mut self.slots[blade.apex as usize]);
                if slot[3] as i32 > lack && slot != [0; 4] {
                    self.try_apex(row, role, sides, blade.apex, slot);
                }
            }
        }
    }

    /// Whether looking up a triangle's flips is quicker than reading its fans. If so, it lists them.
    fn list_few_flips(&mut self, sides: [Triangle; 3], blades: usize) -> bool {
        let (mut flips, mut work) = (std::mem::take(&mut self.few_flips), 0);
        flips.clear();
        for side in sides {
            let apexes = self.apexes(side);
            work += LOOKUP_WORK * apexes.len();
            if work < blades {
                flips.extend(apexes.iter().map(|&apex| (side, apex)));
            }
        }
        self.few_flips = flips;
        work < blades
    }

    /// Tries one flip of a triangle whose share alone is above 1, unless it yields it.
    fn look_up_flip(&mut self, row: u32, role: usize, (side @ [a, b, c], d): (Triangle, u32)) {
        let rank = |row: u32, role: usize| (self.shares[row as usize][role], row);
        let rivals = [([a, d, b], role), ([d, b, c], role ^ 1), ([a, d, c], role ^ 1)];
        let mut others = [0; 3];
        let is_own = others.iter_mut().zip(rivals).all(|(other, (half, its_role))| {
            *other = self.pricing.rows.find(half);
            !self.yields || rank(*other, its_role) < rank(row, role)
        });
        if is_own {
            self.try_flip(row, role, side, d, others, true);
        }
        self.found.work += 2 * LOOKUP_WORK;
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
        let gain = rounded.gain(rows, cuts);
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
        if !region.is_large() || self.walks.is_off() {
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
