//! Finds an edge's handle from its vertices, however high their degrees.

use std::sync::Arc;

use crate::{Edge, EdgeId, Groups, Triangle, Triangulation};

/// A table from vertex pairs to the edges that a triangulation had when the table was made.
/// Cloning is cheap.
#[derive(Clone, Debug)]
pub struct EdgeIndex(
    /// For each vertex, its larger neighbours in order, with the edges' handles.
    Arc<Groups<(u32, u32)>>,
);

impl EdgeIndex {
    /// Indexes the edges that `mesh` has now.
    pub fn new(mesh: &Triangulation) -> Self {
        let edges = mesh.edge_ids().map(|id| {
            let [low, high] = mesh.edge(id).ends();
            (low, (high, id.0))
        });
        Self(Arc::new(Groups::new(mesh.points().len(), edges).sorted()))
    }

    /// The handle of `edge`, if the triangulation has it. Any vertex numbers may be asked for.
    #[inline]
    pub fn find(&self, edge: Edge) -> Option<EdgeId> {
        let [low, high] = edge.ends();
        let group = self.0.of(low);
        let at = group.binary_search_by_key(&high, |entry| entry.0).ok()?;
        Some(EdgeId(group[at].1))
    }

    /// Whether the triangulation has all three sides of `triangle`. If no vertex lies inside the
    /// triangle, and no hole, it then has the triangle.
    #[inline]
    pub fn has_sides(&self, [a, b, c]: Triangle) -> bool {
        [[a, b], [b, c], [c, a]].into_iter().all(|side| self.find(side.into()).is_some())
    }
}
