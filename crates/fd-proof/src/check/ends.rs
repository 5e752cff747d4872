//! The two ends between which a bound is claimed. Branches move them, and postpone flips at them.

use fd_tri::{Edge, Flip, Side, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::CutFault;
use super::region::{Region, rotations};
use crate::CutSet;

/// One triangulation of a region.
pub(super) struct End {
    /// The tip of the triangle on the left of each side.
    tips: FxHashMap<[u32; 2], u32>,
    /// The edges whose flip is postponed. Their triangles have not changed since.
    pub(super) postponed: FxHashSet<Edge>,
}

impl End {
    pub(super) fn new(triangles: &[Triangle]) -> Self {
        let mut tips = FxHashMap::with_capacity_and_hasher(3 * triangles.len(), Default::default());
        tips.extend(triangles.iter().copied().flat_map(rotations).map(|[a, b, c]| ([a, b], c)));
        Self { tips, postponed: FxHashSet::default() }
    }

    pub(super) fn has_edge(&self, edge: Edge) -> bool {
        let [a, b] = edge.ends();
        self.tips.contains_key(&[a, b]) || self.tips.contains_key(&[b, a])
    }

    /// The vertices may come in any order.
    pub(super) fn has_triangle(&self, [a, b, c]: Triangle) -> bool {
        self.tips.get(&[a, b]) == Some(&c) || self.tips.get(&[b, a]) == Some(&c)
    }

    /// Why the set makes no cut at this end.
    pub(super) fn fault_as_own(&self, set: &CutSet) -> Option<CutFault> {
        match set {
            CutSet::Edges(edges) => {
                edges.iter().copied().find(|&edge| !self.has_edge(edge)).map(CutFault::ForeignEdge)
            }
            CutSet::Triangles(list) => {
                list.iter().copied().find(|&t| self.has_triangle(t)).map(CutFault::OwnTriangle)
            }
        }
    }

    /// Why the set makes no cut at the other end.
    pub(super) fn fault_as_other(&self, set: &CutSet) -> Option<CutFault> {
        match set {
            CutSet::Edges(edges) => {
                edges.iter().all(|&edge| self.has_edge(edge)).then_some(CutFault::NoEdgeMustGo)
            }
            CutSet::Triangles(list) => {
                list.iter().all(|&t| !self.has_triangle(t)).then_some(CutFault::NoTriangleMustCome)
            }
        }
    }

    /// The corners around an inner edge, counter-clockwise. The edge joins the first and third.
    pub(super) fn quadrilateral(&self, edge: Edge) -> Option<[u32; 4]> {
        let [a, c] = edge.ends();
        Some([a, *self.tips.get(&[c, a])?, c, *self.tips.get(&[a, c])?])
    }
}

pub(super) struct Ends {
    ends: [End; 2],
    /// The number of edges of one that the other lacks.
    pub(super) missing: usize,
}

impl Ends {
    pub(super) fn new(region: &Region, missing: usize) -> Self {
        Self { ends: [End::new(&region.start), End::new(&region.target)], missing }
    }

    pub(super) fn at(&self, end: Side) -> &End {
        &self.ends[index(end)]
    }

    pub(super) fn opposite(&self, end: Side) -> &End {
        &self.ends[1 - index(end)]
    }

    pub(super) fn postponed(&mut self, end: Side) -> &mut FxHashSet<Edge> {
        &mut self.ends[index(end)].postponed
    }

    /// Flips the diagonal from the first to the third corner of a quadrilateral of `end`.
    pub(super) fn flip(&mut self, end: Side, quad @ [a, b, c, d]: [u32; 4]) {
        let is_shared = |edge| usize::from(self.opposite(end).has_edge(edge));
        let flip = flip_in(quad);
        self.missing = self.missing + is_shared(flip.remove()) - is_shared(flip.insert());
        let tips = &mut self.ends[index(end)].tips;
        tips.remove(&[a, c]);
        tips.remove(&[c, a]);
        let made = [[b, c, d], [d, a, b]].into_iter().flat_map(rotations);
        tips.extend(made.map(|[p, q, r]| ([p, q], r)));
    }
}

pub(super) fn index(end: Side) -> usize {
    usize::from(end == Side::Target)
}

/// The flip that removes the diagonal from the first to the third corner.
pub(super) fn flip_in([a, b, c, d]: [u32; 4]) -> Flip {
    Flip::new(Edge::new(a, c), Edge::new(b, d))
}

/// The same quadrilateral, standing for the opposite flip.
pub(super) fn turned([a, b, c, d]: [u32; 4]) -> [u32; 4] {
    [b, c, d, a]
}

pub(super) fn outline([a, b, c, d]: [u32; 4]) -> [Edge; 4] {
    [[a, b], [b, c], [c, d], [d, a]].map(Edge::from)
}
