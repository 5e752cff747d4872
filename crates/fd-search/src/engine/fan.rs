//! The way through a fan, which in a convex polygon is the shorter one if the ends are far apart.

use fd_bound::solver::Region;
use fd_tri::{Flip, Instance, Triangle, Triangulation};

use super::sequence::{backwards, without_detours};
use crate::greedy;

/// The shorter of `flips` and the way through the triangulation in which the busiest vertex is
/// joined to all others. That takes one flip for each of its diagonals that an end lacks. Only
/// a convex region has such a way.
pub(super) fn or_through_fan(instance: &Instance, region: &Region, flips: Vec<Flip>) -> Vec<Flip> {
    let Some(ring) = region.ring() else { return flips };
    let ends = [instance.start(), instance.target()];
    let mut degrees = vec![0; instance.points().len()];
    for edge in ends.iter().flat_map(|mesh| mesh.edge_ids().map(|id| mesh.edge(id))) {
        edge.ends().into_iter().for_each(|vertex| degrees[vertex as usize] += 1);
    }
    let hub = (0..ring.len()).max_by_key(|&at| degrees[ring[at] as usize]).unwrap_or(0);
    if 2 * (ring.len() - 1) - degrees[ring[hub] as usize] >= flips.len() {
        return flips;
    }
    let ring = [&ring[hub..], &ring[..hub]].concat();
    let fan: Vec<Triangle> = ring[1..].windows(2).map(|side| [ring[0], side[0], side[1]]).collect();
    let fixed: Vec<_> = instance.start().fixed_edges().collect();
    let fan = Triangulation::new(instance.points().clone(), &fan, &fixed).expect("it is convex");
    let [mut through, back] = ends.map(|end| {
        let pair = Instance::from_triangulations(end.clone(), fan.clone());
        greedy::sequence(&pair.expect("both cover the polygon"))
    });
    through.extend(backwards(&back));
    std::cmp::min_by_key(flips, without_detours(through), Vec::len)
}
