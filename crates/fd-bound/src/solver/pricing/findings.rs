//! What a pricing finds.

use fd_tri::{Edge, Triangle};

use crate::solver::rows::Rows;
use crate::solver::triangle::halves;

/// A flip that gains too much, and is no column yet.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Steep {
    /// The quadrilateral `a d b c` as `[a, b, c, d]`, and whether the flip makes `a b`.
    pub(super) corners: [u32; 4],
    pub(super) is_reversed: bool,
    /// Its column, with 0 for triangles that have no row.
    pub(in crate::solver) rows: [u32; 4],
}

impl Steep {
    pub(in crate::solver) fn find_rows(&mut self, rows: &Rows) {
        for at in 0..4 {
            if self.rows[at] == 0 {
                self.rows[at] = rows.find(self.triangle(at));
            }
        }
    }

    /// The same from whichever triangle the flip was found.
    pub(super) fn key(&self) -> [Edge; 2] {
        let [a, b, c, d] = self.corners;
        let [one, other] = [Edge::new(a, b), Edge::new(c, d)];
        if self.is_reversed { [other, one] } else { [one, other] }
    }

    pub(in crate::solver) fn triangle(&self, at: usize) -> Triangle {
        let [a, b, c, d] = self.corners;
        halves([a, b, c], d)[if self.is_reversed { at ^ 2 } else { at }]
    }
}

/// The two triangles that a flip removes name it.
#[inline]
pub(in crate::solver) fn column_key([a, b, _, _]: [u32; 4]) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

#[derive(Default)]
pub(in crate::solver) struct Findings {
    pub(in crate::solver) steep: Vec<Steep>,
    /// The most that any flip gains with its prices, if that is above the unit.
    pub(in crate::solver) steepest: i64,
    /// The blades and apexes that were looked at.
    pub(in crate::solver) work: usize,
}
