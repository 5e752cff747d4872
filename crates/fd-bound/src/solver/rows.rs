//! Which triangle each row of the program stands for.

use fd_tri::{Flip, PointSet, Triangle};
use rustc_hash::FxHashMap;

use super::bytes;
use super::fans::Fans;
use super::places::Places;
use super::program::Program;
use super::triangle::shared_edge;

/// Only empty triangles of the region get a row. Row 0 stands for all that have none, and weighs 0.
#[derive(Clone)]
pub(super) struct Rows {
    pub(super) points: PointSet,
    pub(super) places: Places,
    /// Canonical.
    pub(super) triangles: Vec<Triangle>,
    pub(super) fans: Fans,
}

impl Rows {
    pub(super) fn new(points: &PointSet, places: Places) -> Self {
        let fans = Fans::new(points.len());
        Self { points: points.clone(), places, triangles: vec![[0; 3]], fans }
    }

    pub(super) fn bytes(&self) -> usize {
        bytes(&self.triangles) + self.fans.bytes()
    }

    /// The flip of a column.
    pub(super) fn flip(&self, column: [u32; 4]) -> Flip {
        let [a, b, c, d] = column.map(|row| self.triangles[row as usize]);
        Flip::new(shared_edge([a, b]), shared_edge([c, d]))
    }

    /// The row of a triangle, or 0.
    pub(super) fn find(&self, triangle: Triangle) -> u32 {
        self.fans.row(triangle).unwrap_or(0)
    }

    /// The rows of these canonical triangles, which are added where they are missing.
    pub(super) fn find_or_add(
        &mut self,
        triangles: &[Triangle],
        program: &mut Program,
    ) -> Vec<u32> {
        let mut rows: Vec<u32> = triangles.iter().map(|&triangle| self.find(triangle)).collect();
        let missing = rows.iter_mut().zip(triangles).filter(|(row, _)| **row == 0);
        self.add(missing.map(|(row, &triangle)| (row, triangle)), program);
        rows
    }

    /// Writes a new row beside each canonical triangle. None has a row yet, but they may repeat.
    pub(super) fn add<'a>(
        &mut self,
        triangles: impl Iterator<Item = (&'a mut u32, Triangle)>,
        program: &mut Program,
    ) {
        let first = self.triangles.len();
        let expected = triangles.size_hint().1.unwrap_or(0) / 2;
        let mut new: FxHashMap<Triangle, u32> =
            FxHashMap::with_capacity_and_hasher(expected, Default::default());
        for (row, triangle) in triangles {
            *row = *new.entry(triangle).or_insert_with(|| {
                self.triangles.push(triangle);
                program.add_row(self.places.of(&self.points, triangle), 0.0, 0.0)
            });
        }
        if !new.is_empty() {
            self.fans.add(&self.triangles[first..], first as u32);
        }
    }

    /// Follows a program whose rows were `old_rows` before. Returns the new number of each old row.
    pub(super) fn keep(&mut self, old_rows: &[u32]) -> Vec<u32> {
        let mut new_row = vec![0; self.triangles.len()];
        old_rows.iter().zip(0..).for_each(|(&old, new)| new_row[old as usize] = new);
        self.triangles = old_rows.iter().map(|&old| self.triangles[old as usize]).collect();
        self.fans.renumber(&new_row);
        new_row
    }
}
