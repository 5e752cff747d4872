//! Vertices in strictly convex position, where their order answers what a search would.

use std::cmp::Ordering;

use fd_geom::{Orientation, PointSet};
use rustc_hash::FxHashMap;

pub(super) struct Ring {
    /// The vertices counter-clockwise, twice over, so that every arc is a slice.
    laps: Vec<u32>,
    positions: FxHashMap<u32, usize>,
}

impl Ring {
    /// The ring of three or more vertices, if each is a corner of their hull.
    pub(super) fn new(points: &PointSet, mut vertices: Vec<u32>) -> Option<Self> {
        let place = |v: u32| (points.exact()[v as usize].x, points.exact()[v as usize].y);
        let count = vertices.len();
        let lower =
            |i: usize, j: usize| if place(vertices[j]) < place(vertices[i]) { j } else { i };
        let lowest = (0..count).reduce(lower)?;
        vertices.swap(0, lowest);
        // Seen from the lowest vertex the others span less than a half turn, so this is an order.
        let origin = vertices[0];
        vertices[1..].sort_unstable_by(|&p, &q| match points.orientation(origin, p, q) {
            Orientation::CounterClockwise => Ordering::Less,
            Orientation::Clockwise => Ordering::Greater,
            Orientation::Collinear => Ordering::Equal,
        });
        let is_fanned = vertices[1..].windows(2).all(|v| points.turns_left(origin, v[0], v[1]));
        let laps = vertices.repeat(2);
        let is_convex = laps.windows(3).take(count).all(|v| points.turns_left(v[0], v[1], v[2]));
        (is_fanned && is_convex)
            .then(|| Self { laps, positions: vertices.into_iter().zip(0..).collect() })
    }

    /// The vertices on the right of the way from `a` to `b`, or none if that is no chord.
    pub(super) fn right_of(&self, [a, b]: [u32; 2]) -> &[u32] {
        match (self.positions.get(&a), self.positions.get(&b)) {
            (Some(&from), Some(&to)) if from < to => &self.laps[from + 1..to],
            (Some(&from), Some(&to)) if from > to => {
                &self.laps[from + 1..to + self.positions.len()]
            }
            _ => &[],
        }
    }
}
