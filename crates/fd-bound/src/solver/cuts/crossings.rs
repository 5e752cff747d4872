//! The edges of a mesh that a segment crosses.

use fd_tri::{Edge, EdgeId, HalfEdge, Triangulation};

/// Walks along segments through a mesh.
pub struct Crossings<'a> {
    mesh: &'a Triangulation,
    /// For each corner of each triangle, its vertex and the opposite side, sorted.
    corners: Vec<(u32, HalfEdge)>,
}

impl<'a> Crossings<'a> {
    /// For segments that end at the `wanted` vertices.
    pub fn new(mesh: &'a Triangulation, wanted: &[bool]) -> Self {
        let mut corners: Vec<(u32, HalfEdge)> = (mesh.edge_ids().flat_map(EdgeId::halves))
            .filter(|&half| wanted[mesh.origin(half) as usize])
            .filter_map(|half| Some((mesh.origin(half), mesh.next(half)?)))
            .collect();
        corners.sort_unstable();
        Self { mesh, corners }
    }

    fn around(&self, vertex: u32) -> &[(u32, HalfEdge)] {
        let from = &self.corners[self.corners.partition_point(|corner| corner.0 < vertex)..];
        &from[..from.partition_point(|corner| corner.0 == vertex)]
    }

    /// Appends those that cross an edge which some triangulation of the region has.
    pub fn list(&self, edge: Edge, crossed: &mut Vec<EdgeId>) {
        let (mesh, points, [a, b]) = (self.mesh, self.mesh.points(), edge.ends());
        let (from, to) = if self.around(a).len() <= self.around(b).len() { (a, b) } else { (b, a) };
        let is_in_the_way = |&side: &HalfEdge| {
            let [right, left] = [side, side.twin()].map(|half| mesh.origin(half));
            ![right, left].contains(&to)
                && points.turns_left(from, right, to)
                && points.turns_left(from, to, left)
        };
        let mut next = self.around(from).iter().map(|corner| corner.1).find(is_in_the_way);
        while let Some(side) = next {
            crossed.push(side.edge());
            let [right, left] = mesh.other_sides(side.twin()).expect("it crosses no boundary");
            let apex = mesh.origin(left);
            next =
                (apex != to).then(|| if points.turns_left(from, to, apex) { right } else { left });
        }
    }
}
