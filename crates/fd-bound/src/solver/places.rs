//! An order of the plane in which neighbours are mostly near, for the sake of the cache.

use fd_tri::{PointSet, Triangle};

/// With fewer triangles than this, all is in the cache anyway.
const WORTHWHILE: usize = 256;

/// Morton's order on a grid over some triangles.
#[derive(Clone, Copy)]
pub(super) struct Places {
    origin: [f64; 2],
    /// Cells for each unit of length, or 0 if all is one place.
    density: [f64; 2],
}

impl Places {
    pub(super) fn new(points: &PointSet, triangles: &[Triangle]) -> Self {
        let mut places = Self { origin: [0.0; 2], density: [0.0; 2] };
        if triangles.len() >= WORTHWHILE {
            for axis in 0..2 {
                let all = triangles.iter().map(|&triangle| centre(points, triangle)[axis]);
                let low = all.clone().fold(f64::INFINITY, f64::min);
                places.origin[axis] = low;
                places.density[axis] = f64::from(u16::MAX) / (all.fold(low, f64::max) - low);
            }
        }
        places
    }

    pub(super) fn are_all_one(&self) -> bool {
        self.density == [0.0; 2]
    }

    #[inline]
    pub(super) fn of(&self, points: &PointSet, triangle: Triangle) -> u32 {
        if self.are_all_one() {
            return 0;
        }
        let centre = centre(points, triangle);
        let [x, y] = [0, 1]
            .map(|axis| spread(((centre[axis] - self.origin[axis]) * self.density[axis]) as u16));
        x << 1 | y
    }
}

/// Three times the centroid.
#[inline]
fn centre(points: &PointSet, triangle: Triangle) -> [f64; 2] {
    let [a, b, c] = triangle.map(|corner| points.exact()[corner as usize]);
    [a.x + b.x + c.x, a.y + b.y + c.y]
}

/// Puts a zero before each bit.
#[inline]
fn spread(bits: u16) -> u32 {
    [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)]
        .into_iter()
        .fold(bits.into(), |bits: u32, (shift, mask)| (bits | bits << shift) & mask)
}
