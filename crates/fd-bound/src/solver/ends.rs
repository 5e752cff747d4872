//! The two ends of the sequences in question, as a branch of the search has left them.

use std::borrow::Cow;

use fd_tri::{Edge, EdgeIndex, Flip, Instance, Side, Triangulation};

use super::triangle::sides_of;

/// A start, a target, and for each the flips that are possible there but do not come first.
/// Flips are written as they are made from their end.
#[derive(Clone)]
pub struct Ends<'a> {
    instance: Cow<'a, Instance>,
    postponed: Vec<(Side, Flip)>,
}

impl<'a> Ends<'a> {
    pub(super) fn new(instance: Cow<'a, Instance>) -> Self {
        Self { instance, postponed: Vec::new() }
    }

    /// The two ends as they are now.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The triangulation at one end.
    pub fn mesh(&self, end: Side) -> &Triangulation {
        match end {
            Side::Start => self.instance.start(),
            Side::Target => self.instance.target(),
        }
    }

    /// Its edges.
    pub(super) fn edges(&self, end: Side) -> &EdgeIndex {
        match end {
            Side::Start => self.instance.start_index(),
            Side::Target => self.instance.target_index(),
        }
    }

    /// Whether the other end lacks an edge of this one.
    pub(super) fn must_go(&self, end: Side, edge: Edge) -> bool {
        self.edges(opposite(end)).find(edge).is_none()
    }

    /// Whether the flip is possible at that end, and may come first.
    pub fn allows(&self, end: Side, flip: Flip) -> bool {
        let id = self.edges(end).find(flip.remove());
        id.is_some_and(|id| self.mesh(end).peek_flip(id) == Ok(flip))
            && !self.postponed.contains(&(end, flip))
    }

    pub(super) fn postponed(&self, end: Side) -> impl Iterator<Item = Flip> {
        self.postponed.iter().filter(move |entry| entry.0 == end).map(|entry| entry.1)
    }

    pub(super) fn postpone(&mut self, end: Side, flip: Flip) {
        self.postponed.push((end, flip));
    }

    /// Makes a flip that the end allows.
    pub(super) fn advance(&mut self, end: Side, flip: Flip) {
        let mut mesh = self.mesh(end).clone();
        let id = self.edges(end).find(flip.remove()).expect("the end has the edge");
        assert_eq!(mesh.flip(id), Ok(flip));
        let other = self.mesh(opposite(end)).clone();
        let (start, target) = if end == Side::Start { (mesh, other) } else { (other, mesh) };
        let instance = Instance::from_triangulations(start, target);
        self.instance = Cow::Owned(instance.expect("a flip keeps the region"));
        // Once one of its triangles is gone, a postponed flip has waited for long enough.
        self.postponed
            .retain(|&(at, other)| at != end || !sides_of(other).contains(&flip.remove()));
    }
}

pub(super) fn opposite(end: Side) -> Side {
    match end {
        Side::Start => Side::Target,
        Side::Target => Side::Start,
    }
}

/// A column as it is seen from an end: the rows that it removes, and then those that it makes.
#[inline]
pub(super) fn seen_from<T>(end: Side, [a, b, c, d]: [T; 4]) -> [T; 4] {
    match end {
        Side::Start => [a, b, c, d],
        Side::Target => [c, d, a, b],
    }
}
