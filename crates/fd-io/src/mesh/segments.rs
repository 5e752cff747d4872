//! Splits fixed segments at the vertices that lie on them, as Triangle does.

use std::collections::HashMap;

use fd_geom::PointSet;
use fd_tri::{Edge, Triangle};

use super::geometry::{Adjacency, by_angle, lies_on, place_key};

/// The segments between the `used` vertices at the places of their ends. Of a repeated point, a
/// segment may name the one that no triangle has.
pub(super) fn onto(points: &PointSet, used: &[u32], segments: &[Edge]) -> Vec<Edge> {
    let place = |vertex: u32| points.typed().get(vertex as usize).copied().map(place_key);
    let mut found: HashMap<_, _> =
        segments.iter().flat_map(|edge| edge.ends()).map(|end| (place(end), None)).collect();
    for &vertex in used {
        found.entry(place(vertex)).and_modify(|at| *at = Some(vertex));
    }
    segments.iter().map(|edge| edge.map(|end| found[&place(end)].unwrap_or(end))).collect()
}

/// The edges that make up the segments. The first segment that is no chain of edges is kept whole
/// and ends the list, so that validation names it.
pub(super) fn split(points: &PointSet, triangles: &[Triangle], segments: &[Edge]) -> Vec<Edge> {
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut graph = Adjacency::new(points.len(), sides);
    graph.sort_by_angle(points);
    let mut segments = segments.to_vec();
    segments.sort_unstable();
    segments.dedup();

    let mut edges = Vec::new();
    for segment in segments {
        let [mut from, end] = segment.ends();
        loop {
            let Some(to) = step(points, &graph, from, end) else {
                edges.push(segment);
                return edges;
            };
            edges.push(Edge::new(from, to));
            from = to;
            if from == end {
                break;
            }
        }
        // Overlapping segments must not make the list quadratic.
        if edges.len() > 2 * graph.neighbours.len() {
            edges.sort_unstable();
            edges.dedup();
        }
    }
    edges
}

/// The neighbour of `from` on the way to `end`.
fn step(points: &PointSet, graph: &Adjacency, from: u32, end: u32) -> Option<u32> {
    if from.max(end) as usize >= points.len() {
        return None;
    }
    let around = &graph.neighbours[graph.arcs(from)];
    let to = around[around.binary_search_by(|&v| by_angle(points, from, v, end)).ok()?];
    (to == end || lies_on(points, to, [from, end])).then_some(to)
}
