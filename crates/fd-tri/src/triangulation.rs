//! The doubly connected edge list and its flip.

use std::sync::Arc;

use fd_geom::{Orientation, PointSet};

use crate::{Edge, EdgeId, Flip, FlipError, HalfEdge, Triangle};

/// The `next` of a half-edge that has no triangle.
pub(crate) const OUTSIDE: HalfEdge = HalfEdge(u32::MAX);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) origin: u32,
    pub(crate) next: HalfEdge,
}

/// A valid triangulation of a polygonal region. Points that no triangle uses play no part.
///
/// Methods panic on a handle that is out of range. Two triangulations are equal when they have
/// the same points, triangles and fixed edges.
#[derive(Clone, Debug)]
pub struct Triangulation {
    pub(crate) points: PointSet,
    pub(crate) links: Vec<Link>,
    pub(crate) fixed: Arc<[bool]>,
}

impl Triangulation {
    /// The points, used or not.
    #[inline]
    pub fn points(&self) -> &PointSet {
        &self.points
    }

    /// The number of edges, the boundary included.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.links.len() / 2
    }

    /// Every edge's handle.
    pub fn edge_ids(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        (0..self.edge_count() as u32).map(EdgeId)
    }

    /// The vertices of an edge.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Edge {
        id.halves().map(|half| self.origin(half)).into()
    }

    /// Every triangle, counter-clockwise from its smallest vertex.
    pub fn triangles(&self) -> impl Iterator<Item = Triangle> + '_ {
        (self.edge_ids().flat_map(EdgeId::halves))
            .filter_map(|half| self.triangle(half))
            .filter(|[a, b, c]| a < b && a < c)
    }

    /// The edges that were listed as fixed.
    pub fn fixed_edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.edge_ids().filter(|&id| self.is_fixed(id)).map(|id| self.edge(id))
    }

    /// The boundary edges as `[from, to]`, with the region on their left.
    pub fn boundary(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        (self.edge_ids().flat_map(EdgeId::halves))
            .filter(|&half| self.next(half).is_none())
            .map(|half| [self.origin(half.twin()), self.origin(half)])
    }

    /// For each point, whether it is a vertex.
    pub fn used_points(&self) -> Vec<bool> {
        let mut used = vec![false; self.points.len()];
        for link in &self.links {
            used[link.origin as usize] = true;
        }
        used
    }

    /// The vertex that `half` leaves.
    #[inline]
    pub fn origin(&self, half: HalfEdge) -> u32 {
        self.links[half.index()].origin
    }

    /// The half-edge after `half` around its triangle, or `None` outside the region.
    #[inline]
    pub fn next(&self, half: HalfEdge) -> Option<HalfEdge> {
        Some(self.links[half.index()].next).filter(|&next| next != OUTSIDE)
    }

    /// The two half-edges after `half` around its triangle, or `None` outside the region.
    #[inline]
    pub fn other_sides(&self, half: HalfEdge) -> Option<[HalfEdge; 2]> {
        self.next(half).map(|next| [next, self.links[next.index()].next])
    }

    /// The triangle on the left of `half`: its origin, its end and the apex.
    #[inline]
    pub fn triangle(&self, half: HalfEdge) -> Option<Triangle> {
        let [second, third] = self.other_sides(half)?;
        Some([self.origin(half), self.origin(second), self.origin(third)])
    }

    /// The up to four edges that share a triangle with `id`.
    #[inline]
    pub fn neighbours(&self, id: EdgeId) -> impl Iterator<Item = EdgeId> + use<> {
        id.halves()
            .map(|half| self.other_sides(half))
            .into_iter()
            .flatten()
            .flatten()
            .map(HalfEdge::edge)
    }

    /// The corners around an inner edge, counter-clockwise. The edge joins the first and third.
    #[inline]
    pub fn quadrilateral(&self, id: EdgeId) -> Option<[u32; 4]> {
        let [half, twin] = id.halves();
        let ([a, c, d], [_, _, b]) = (self.triangle(half)?, self.triangle(twin)?);
        Some([a, b, c, d])
    }

    /// Whether the edge has a triangle on one side only.
    #[inline]
    pub fn is_boundary(&self, id: EdgeId) -> bool {
        id.halves().iter().any(|&half| self.next(half).is_none())
    }

    /// Whether the edge was listed as fixed.
    #[inline]
    pub fn is_fixed(&self, id: EdgeId) -> bool {
        self.fixed[id.index()]
    }

    /// What flipping the edge would do, or why it cannot be flipped.
    #[inline]
    pub fn peek_flip(&self, id: EdgeId) -> Result<Flip, FlipError> {
        let [a, b, c, d] = self.quadrilateral(id).ok_or(FlipError::Boundary)?;
        if self.is_fixed(id) {
            return Err(FlipError::Fixed);
        }
        for [from, corner, to] in [[d, a, b], [b, c, d]] {
            match self.points.orientation(from, corner, to) {
                Orientation::CounterClockwise => {}
                Orientation::Clockwise => return Err(FlipError::NotConvex),
                Orientation::Collinear => return Err(FlipError::Collinear),
            }
        }
        Ok(Flip::new(Edge::new(a, c), Edge::new(b, d)))
    }

    /// Flips the edge in O(1) time. The new edge takes over `id`.
    #[inline]
    pub fn flip(&mut self, id: EdgeId) -> Result<Flip, FlipError> {
        let flip = self.peek_flip(id)?;
        let [half, twin] = id.halves();
        self.turn(half, twin);
        Ok(flip)
    }

    /// Takes back the latest [`flip`](Self::flip) that is not yet undone, which was of `id`.
    /// Every handle is as it was before. No predicate is evaluated, so a call that matches no
    /// such flip may panic or leave the triangulation invalid.
    #[inline]
    pub fn undo(&mut self, id: EdgeId) {
        // A second quarter turn restores the edge with its halves exchanged, so exchange them back.
        let [half, twin] = id.halves();
        self.turn(twin, half);
    }

    /// Turns an edge a quarter turn counter-clockwise in its quadrilateral. The turned first half
    /// is stored as `first`, and the turned second half as `second`.
    #[inline]
    fn turn(&mut self, first: HalfEdge, second: HalfEdge) {
        let [[cd, da], [ab, bc]] = first.edge().halves().map(|half| {
            let next = self.links[half.index()].next;
            [next, self.links[next.index()].next]
        });
        self.links[first.index()] = Link { origin: self.origin(bc), next: da };
        self.links[second.index()] = Link { origin: self.origin(da), next: bc };
        for (half, next) in [(da, ab), (ab, first), (bc, cd), (cd, second)] {
            self.links[half.index()].next = next;
        }
    }

    /// Rebuilds the triangulation from its triangles and compares the two.
    #[cfg(test)]
    pub(crate) fn sanity_check(&self) {
        let fixed: Vec<Edge> = self.fixed_edges().collect();
        let triangles: Vec<Triangle> = self.triangles().collect();
        let rebuilt = Self::new(self.points.clone(), &triangles, &fixed).unwrap();
        assert_eq!(&rebuilt, self);
        assert_eq!(rebuilt.edge_count(), self.edge_count());
        for half in self.edge_ids().flat_map(EdgeId::halves) {
            if let Some([second, third]) = self.other_sides(half) {
                assert_eq!(self.next(third), Some(half));
                assert_eq!(self.origin(second), self.origin(half.twin()));
            }
        }
    }
}

impl PartialEq for Triangulation {
    fn eq(&self, other: &Self) -> bool {
        self.points == other.points
            && sorted(self.triangles()) == sorted(other.triangles())
            && sorted(self.fixed_edges()) == sorted(other.fixed_edges())
    }
}

pub(crate) fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lattice(side: u32) -> Triangulation {
        let points = (0..side * side).map(|v| [f64::from(v % side), f64::from(v / side)]);
        let triangles: Vec<Triangle> = (0..side * (side - 1))
            .filter(|v| v % side != side - 1)
            .flat_map(|v| [[v, v + 1, v + side], [v + 1, v + side, v + side + 1]])
            .collect();
        Triangulation::new(PointSet::new(points).unwrap(), &triangles, &[Edge::new(6, 7)]).unwrap()
    }

    #[test]
    fn flips_keep_the_mesh_valid_and_undo_restores_every_handle() {
        let original = lattice(5);
        let mut mesh = original.clone();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut flipped = Vec::new();
        for _ in 0..1000 {
            let id = EdgeId(rng.u32(..mesh.edge_count() as u32));
            let before = mesh.edge(id);
            if let Ok(flip) = mesh.flip(id) {
                assert_eq!(flip, Flip::new(before, mesh.edge(id)));
                mesh.sanity_check();
                flipped.push(id);
            }
        }
        assert!(flipped.len() > 100);
        assert_eq!(mesh.fixed_edges().collect::<Vec<_>>(), [Edge::new(6, 7)]);
        flipped.iter().rev().for_each(|&id| mesh.undo(id));
        for half in mesh.edge_ids().flat_map(EdgeId::halves) {
            assert_eq!(mesh.origin(half), original.origin(half));
            assert_eq!(mesh.next(half), original.next(half));
        }
    }

    #[test]
    fn a_refused_flip_says_why() {
        let refusal = |corner: [f64; 2], fixed: &[Edge], edge: Edge| {
            let points = PointSet::new([[0.0, 0.0], [1.0, -1.0], corner, [1.0, 1.0]]).unwrap();
            let mesh = Triangulation::new(points, &[[0, 1, 2], [0, 2, 3]], fixed).unwrap();
            mesh.peek_flip(mesh.edge_ids().find(|&id| mesh.edge(id) == edge).unwrap()).err()
        };
        let diagonal = Edge::new(0, 2);
        assert_eq!(refusal([2.0, 0.0], &[], diagonal), None);
        assert_eq!(refusal([2.0, 0.0], &[diagonal], diagonal), Some(FlipError::Fixed));
        assert_eq!(refusal([2.0, 0.0], &[], Edge::new(0, 1)), Some(FlipError::Boundary));
        assert_eq!(refusal([1.0, 0.0], &[], diagonal), Some(FlipError::Collinear));
        assert_eq!(refusal([0.5, 0.0], &[], diagonal), Some(FlipError::NotConvex));
    }
}
