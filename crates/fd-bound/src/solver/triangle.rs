//! Small facts about triangles and the flips between them.

use fd_geom::Orientation;
use fd_tri::{Edge, Flip, PointSet, Triangle};

/// The same triangle, from its smallest vertex.
#[inline]
pub fn canonical([a, b, c]: Triangle) -> Triangle {
    if a < b && a < c {
        [a, b, c]
    } else if b < c {
        [b, c, a]
    } else {
        [c, a, b]
    }
}

/// The edge between two adjacent triangles.
#[inline]
pub fn shared_edge([[a, b, c], other]: [Triangle; 2]) -> Edge {
    match [a, b].map(|vertex| other.contains(&vertex)) {
        [true, true] => Edge::new(a, b),
        [true, false] => Edge::new(a, c),
        [false, _] => Edge::new(b, c),
    }
}

/// The triangle from each of its sides.
#[inline]
pub fn rotations([a, b, c]: Triangle) -> [Triangle; 3] {
    [[a, b, c], [b, c, a], [c, a, b]]
}

/// The canonical triangles on either side of `a b` in the quadrilateral `a d b c`, and then those
/// on either side of `c d`.
#[inline]
pub(super) fn halves([a, b, c]: Triangle, d: u32) -> [Triangle; 4] {
    [[a, b, c], [a, d, b], [a, d, c], [d, b, c]].map(canonical)
}

/// The canonical triangles that a possible flip removes, and then those that it makes.
pub(super) fn triangles_of(flip: Flip, points: &PointSet) -> [Triangle; 4] {
    let ([a, b], [c, d]) = (flip.remove().ends(), flip.insert().ends());
    if points.turns_left(a, b, c) { halves([a, b, c], d) } else { halves([a, b, d], c) }
}

/// The four sides of a flip's quadrilateral.
pub(super) fn sides_of(flip: Flip) -> [Edge; 4] {
    let ([a, b], [c, d]) = (flip.remove().ends(), flip.insert().ends());
    [[a, c], [c, b], [b, d], [d, a]].map(Edge::from)
}

/// Whether the two edges meet in a point inside both.
pub(super) fn cross(points: &PointSet, one: Edge, other: Edge) -> bool {
    let separates = |[p, q]: [u32; 2], ends: [u32; 2]| {
        let [first, second] = ends.map(|vertex| points.orientation(p, q, vertex));
        first != second && first != Orientation::Collinear && second != Orientation::Collinear
    };
    let (one, other) = (one.ends(), other.ends());
    !one.iter().any(|end| other.contains(end)) && separates(one, other) && separates(other, one)
}
