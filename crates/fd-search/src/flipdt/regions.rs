//! Where start and target differ, found from the necessary edges with no pass over the mesh.

use fd_tri::{EdgeId, Instance};
use rustc_hash::FxHashSet;

/// The necessary edges of the start, with those together that are joined by shared triangles.
pub(super) fn necessary_by_region(instance: &Instance) -> Vec<EdgeId> {
    let mut left: FxHashSet<EdgeId> = instance.necessary_edges().iter().copied().collect();
    let mut order = Vec::new();
    for &first in instance.necessary_edges() {
        let mut done = order.len();
        order.extend(left.take(&first));
        while let Some(&id) = order.get(done) {
            order.extend(instance.start().neighbours(id).filter(|id| left.remove(id)));
            done += 1;
        }
    }
    order
}
