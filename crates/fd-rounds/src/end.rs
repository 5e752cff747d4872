//! The start or the target, and the crossing rule that ties a schedule to it.
//!
//! The edges that a segment crosses form a row in which neighbours share a triangle. So a round
//! removes at most every second one, and a segment that crosses k edges cannot be an edge until
//! ⌈log₂(k + 1)⌉ rounds later.

use fd_tri::{Edge, EdgeId, EdgeIndex, Groups, HalfEdge, Instance, Triangle, Triangulation};
use rayon::prelude::*;

use crate::quad::{Round, canonical};
use crate::watch::Watch;

/// One of the given triangulations.
pub(crate) struct End<'a> {
    pub(crate) mesh: &'a Triangulation,
    index: EdgeIndex,
    /// For each vertex, the far side of each triangle around it.
    opposite: Groups<HalfEdge>,
}

impl<'a> End<'a> {
    /// The start and the target.
    pub(crate) fn both(instance: &'a Instance) -> [Self; 2] {
        [
            Self::new(instance.start(), instance.start_index().clone()),
            Self::new(instance.target(), instance.target_index().clone()),
        ]
    }

    pub(crate) fn of(mesh: &'a Triangulation) -> Self {
        Self::new(mesh, EdgeIndex::new(mesh))
    }

    fn new(mesh: &'a Triangulation, index: EdgeIndex) -> Self {
        let halves = mesh.edge_ids().flat_map(EdgeId::halves);
        let corners = halves.filter_map(|half| Some((mesh.origin(half), mesh.next(half)?)));
        Self { mesh, index, opposite: Groups::new(mesh.points().len(), corners) }
    }

    /// Whether it has this counter-clockwise triangle.
    pub(crate) fn has(&self, [a, b, c]: Triangle) -> bool {
        self.index.find(Edge::new(a, b)).is_some_and(|id| {
            id.halves().into_iter().any(|half| self.mesh.triangle(half) == Some([a, b, c]))
        })
    }

    pub(crate) fn is_fixed(&self, edge: Edge) -> bool {
        self.index.find(edge).is_some_and(|id| self.mesh.is_fixed(id))
    }

    pub(crate) fn triangles_at(&self, vertex: u32) -> impl Iterator<Item = Triangle> {
        self.opposite.of(vertex).iter().filter_map(|&far| self.mesh.triangle(far)).map(canonical)
    }

    /// The number of edges that cross `edge`, or `most` if there are more. Some triangulation of
    /// the region must have the edge.
    pub(crate) fn crossings(&self, edge: Edge, most: u32) -> u32 {
        if most == 0 || self.index.find(edge).is_some() {
            return 0;
        }
        let (mesh, points, mut ends) = (self.mesh, self.mesh.points(), edge.ends());
        if self.opposite.of(ends[1]).len() < self.opposite.of(ends[0]).len() {
            ends.reverse();
        }
        let [from, to] = ends;
        let faces = |far: &&HalfEdge| {
            points.turns_left(from, mesh.origin(**far), to)
                && points.turns_left(from, to, mesh.origin(far.twin()))
        };
        let mut crossed = *self.opposite.of(from).iter().find(faces).expect("it is in the region");
        for count in 1..most {
            let [right, left] = mesh.other_sides(crossed.twin()).expect("it crosses no boundary");
            let apex = mesh.origin(left);
            if apex == to {
                return count;
            }
            crossed = if points.turns_left(from, to, apex) { right } else { left };
        }
        most
    }

    /// The rounds that the crossing rule puts between this end and `edge`, or `most` if more.
    pub(crate) fn rounds_to(&self, edge: Edge, most: Round) -> Round {
        let enough = 1_u32.checked_shl(most).map_or(u32::MAX, |power| power / 2);
        Round::BITS - self.crossings(edge, enough).leading_zeros()
    }
}

/// The best bound of the crossing rule, over the edges that there was time to look at.
pub(crate) fn crossing_bound(instance: &Instance, ends: &[End; 2], watch: Watch) -> Round {
    let lacking = [instance.necessary_edges(), instance.missing_edges()];
    let from = |side: usize| {
        let rounds = |&id| ends[1 - side].rounds_to(ends[side].mesh.edge(id), Round::MAX);
        // One chunk is always looked at, so that the bound is 0 only if the ends are the same.
        let chunks = lacking[side].par_chunks(64).enumerate();
        let in_time = chunks.filter(|&(at, _)| at == 0 || watch.check(0).is_ok());
        in_time.filter_map(|(_, chunk)| chunk.iter().map(rounds).max()).max().unwrap_or(0)
    };
    from(0).max(from(1))
}
