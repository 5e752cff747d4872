//! Flat triangles on the boundary, which qhull and SciPy put over points that lie on one line.

use std::collections::HashSet;

use fd_geom::PointSet;
use fd_tri::{Edge, Triangle, Triangulation};

use super::geometry::lies_on;

/// The ends of a flat triangle, and the corner between them.
fn ends_and_middle(points: &PointSet, [a, b, c]: Triangle) -> Option<([u32; 2], u32)> {
    let exists = a.max(b).max(c) < points.len() as u32;
    [([a, b], c), ([b, c], a), ([c, a], b)]
        .into_iter()
        .find(|&(ends, middle)| exists && lies_on(points, middle, ends))
}

pub(super) fn is_flat(points: &PointSet, triangle: Triangle) -> bool {
    ends_and_middle(points, triangle).is_some()
}

/// Whether the short sides of each lie on the boundary of `mesh`, or on another flat triangle.
pub(super) fn are_on_boundary(mesh: &Triangulation, flat: &[Triangle]) -> bool {
    let flat = || flat.iter().filter_map(|&triangle| ends_and_middle(mesh.points(), triangle));
    let outside: HashSet<Edge> =
        mesh.boundary().chain(flat().map(|(ends, _)| ends)).map(Edge::from).collect();
    flat().all(|(ends, middle)| ends.iter().all(|&end| outside.contains(&Edge::new(end, middle))))
}
