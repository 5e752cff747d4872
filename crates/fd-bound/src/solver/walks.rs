//! Keeps the answers of the region that were slow to find.

use fd_tri::Triangle;
use rustc_hash::FxHashMap;

/// The apexes beyond the first side of some triangles.
#[derive(Clone, Default)]
pub(super) struct Walks {
    ranges: FxHashMap<Triangle, [u32; 2]>,
    apexes: Vec<u32>,
    is_off: bool,
}

impl Walks {
    /// Keeps nothing, for a pricing that is not repeated.
    pub(super) fn off() -> Self {
        Self { is_off: true, ..Self::default() }
    }

    pub(super) fn is_off(&self) -> bool {
        self.is_off
    }

    pub(super) fn bytes(&self) -> usize {
        24 * self.ranges.capacity() + super::bytes(&self.apexes)
    }

    pub(super) fn get(&self, side: Triangle) -> Option<&[u32]> {
        self.ranges.get(&side).map(|&[from, to]| &self.apexes[from as usize..to as usize])
    }

    pub(super) fn insert(&mut self, side: Triangle, apexes: &[u32]) {
        let from = self.apexes.len() as u32;
        self.apexes.extend(apexes);
        self.ranges.insert(side, [from, self.apexes.len() as u32]);
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        for (&side, &[from, to]) in &other.ranges {
            self.insert(side, &other.apexes[from as usize..to as usize]);
        }
    }
}
