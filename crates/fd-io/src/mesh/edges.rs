//! Finds the triangles of a list of edges, in O(n log n) time however high the degrees.

use fd_geom::{Orientation, PointSet};
use fd_tri::{Edge, Triangle, Triangulation};

use super::geometry::{Adjacency, by_angle, distinct_vertices, lies_on, repeated_point};

/// How many edges of a bad face are searched for a crossing, each in linear time.
const SUSPECTS: usize = 16;

pub(super) enum Fault {
    Loop(u32),
    Crossing(Edge, Edge),
    Repeated(u32, u32),
    OnEdge(u32, Edge),
    /// A face beside this edge is no triangle.
    Face(Edge, usize),
    Collinear,
}

impl Fault {
    pub(super) fn edge(&self) -> Option<Edge> {
        match *self {
            Self::Loop(vertex) => Some(Edge::new(vertex, vertex)),
            Self::Crossing(edge, _) | Self::Face(edge, _) | Self::OnEdge(_, edge) => Some(edge),
            Self::Repeated(..) | Self::Collinear => None,
        }
    }

    pub(super) fn describe(&self, name: impl Fn(u32) -> u32) -> String {
        match self {
            Self::Loop(vertex) => {
                format!("an edge joins vertex {} to itself; remove it", name(*vertex))
            }
            Self::Crossing(a, b) => {
                format!("edges {} and {} cross; remove one", a.map(&name), b.map(&name))
            }
            Self::Repeated(first, second) => repeated_point(name(*first), name(*second)),
            Self::OnEdge(vertex, edge) => {
                let (vertex, edge) = (name(*vertex), edge.map(&name));
                format!("vertex {vertex} lies on edge {edge}; split the edge there")
            }
            Self::Face(edge, sides) => format!(
                "the face beside edge {} has {sides} sides; add the missing edges, or list \
                 triangles if the region has holes",
                edge.map(name)
            ),
            Self::Collinear => "all points lie on one line, so there are no triangles".into(),
        }
    }
}

/// The triangles, with a remark if the region was in doubt. The edges triangulate the convex hull,
/// whose own edges are optional, or else a polygon whose boundary is among them.
pub(super) fn triangles(
    points: &PointSet,
    edges: &[[u32; 2]],
    may_be_polygon: bool,
) -> Result<(Vec<Triangle>, Option<&'static str>), Fault> {
    let mut is_listed = vec![false; points.len()];
    edges.as_flattened().iter().for_each(|&vertex| is_listed[vertex as usize] = true);
    let vertices = distinct_vertices(points, |vertex| is_listed[vertex as usize]);
    check_ends(points, edges, &vertices)?;
    let hull = hull(points, &vertices).ok_or(Fault::Collinear)?;

    // Every corner of a polygon has two edges. An ear whose hull edges are left out has none.
    let as_polygon = || {
        let first = vertices.iter().find(|&&vertex| is_listed[vertex as usize])?;
        let triangles = faces(points, edges, &[], *first).ok()?;
        let mesh = Triangulation::new(points.clone(), &triangles, &[]).ok()?;
        let mut listed: Vec<Edge> = edges.iter().map(|&ends| ends.into()).collect();
        listed.sort_unstable();
        listed.dedup();
        (mesh.edge_count() == listed.len()).then_some(triangles)
    };
    let may_be_polygon = may_be_polygon && hull.iter().all(|&[from, _]| is_listed[from as usize]);
    match faces(points, edges, &hull, vertices[0]) {
        Ok(triangles) => {
            let hull_is_listed = || {
                let mut missing: std::collections::HashSet<Edge> =
                    hull.iter().map(|&e| e.into()).collect();
                edges.iter().for_each(|&ends| _ = missing.remove(&ends.into()));
                missing.is_empty()
            };
            let is_in_doubt = may_be_polygon && !hull_is_listed() && as_polygon().is_some();
            let remark = "the missing hull edges were added; if the region is not convex, list triangles instead of edges";
            Ok((triangles, is_in_doubt.then_some(remark)))
        }
        Err(fault) => {
            let remark = "its edges do not fill the convex hull, so the region is the polygon that they bound";
            let triangles = may_be_polygon.then(as_polygon).flatten().ok_or(fault)?;
            Ok((triangles, Some(remark)))
        }
    }
}

fn check_ends(points: &PointSet, edges: &[[u32; 2]], vertices: &[u32]) -> Result<(), Fault> {
    if let Some(&[vertex, _]) = edges.iter().find(|[a, b]| a == b) {
        return Err(Fault::Loop(vertex));
    }
    let mut is_distinct = vec![false; points.len()];
    vertices.iter().for_each(|&vertex| is_distinct[vertex as usize] = true);
    let Some(&second) = edges.as_flattened().iter().find(|&&v| !is_distinct[v as usize]) else {
        return Ok(());
    };
    let at = |vertex: u32| points.exact()[vertex as usize];
    let first = *vertices.iter().find(|&&v| at(v) == at(second)).expect("each place has a vertex");
    Err(Fault::Repeated(first, second))
}

/// The edges of the convex hull, split at collinear points, by Andrew's monotone chains.
fn hull(points: &PointSet, sorted: &[u32]) -> Option<Vec<[u32; 2]>> {
    let (&first, &last) = (sorted.first()?, sorted.last()?);
    sorted.iter().find(|&&v| points.orientation(first, last, v) != Orientation::Collinear)?;
    let mut edges = Vec::new();
    for inward in [Orientation::Clockwise, Orientation::CounterClockwise] {
        let mut chain: Vec<u32> = Vec::new();
        for &vertex in sorted {
            while matches!(chain[..], [.., a, b] if points.orientation(a, b, vertex) == inward) {
                chain.pop();
            }
            chain.push(vertex);
        }
        edges.extend(chain.windows(2).map(|pair| [pair[0], pair[1]]));
        // Both chains begin at the first point, so the last is named as a beginning too.
        edges.push([last, chain[chain.len() - 2]]);
    }
    Some(edges)
}

/// Walks around every face. All but the outer one, which touches `leftmost`, must be triangles.
fn faces(
    points: &PointSet,
    edges: &[[u32; 2]],
    hull: &[[u32; 2]],
    leftmost: u32,
) -> Result<Vec<Triangle>, Fault> {
    let mut graph = Adjacency::new(points.len(), edges.iter().chain(hull).copied());
    graph.sort_by_angle(points);
    let mut seen = vec![false; graph.neighbours.len()];
    let mut corners = Vec::new();
    let walk = |mut from: u32, mut arc: usize, seen: &mut [bool], corners: &mut Vec<u32>| {
        corners.clear();
        while !std::mem::replace(&mut seen[arc], true) {
            corners.push(from);
            let to = graph.neighbours[arc];
            let arcs = graph.arcs(to);
            let back = graph.neighbours[arcs.clone()].partition_point(|&v| {
                v != from && by_angle(points, to, v, from).then(v.cmp(&from)).is_lt()
            });
            (from, arc) = (to, if back == 0 { arcs.end - 1 } else { arcs.start + back - 1 });
        }
    };
    walk(leftmost, graph.arcs(leftmost).end - 1, &mut seen, &mut corners);
    let outer = corners.clone();

    let mut triangles = Vec::new();
    for vertex in 0..points.len() as u32 {
        for arc in graph.arcs(vertex) {
            walk(vertex, arc, &mut seen, &mut corners);
            match corners[..] {
                [] => {}
                [a, b, c] if points.turns_left(a, b, c) => triangles.push([a, b, c]),
                _ => return Err(diagnose(points, edges, &corners)),
            }
        }
    }
    // Edges that cross can lead the outer walk through the inside, where it hides their faces.
    let hull_edges = hull.len().saturating_sub(2);
    if !hull.is_empty() && outer.len() != hull_edges {
        return Err(diagnose(points, edges, &outer));
    }
    Ok(triangles)
}

/// The best explanation for a face that is no triangle.
fn diagnose(points: &PointSet, edges: &[[u32; 2]], corners: &[u32]) -> Fault {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]);
    let separates = |[a, b]: [u32; 2], [c, d]: [u32; 2]| {
        (points.turns_left(a, b, c) && points.turns_left(b, a, d))
            || (points.turns_left(a, b, d) && points.turns_left(b, a, c))
    };
    let on_edge = |ends: [u32; 2], edge: [u32; 2]| {
        let vertex = ends.into_iter().find(|&vertex| lies_on(points, vertex, edge))?;
        Some(Fault::OnEdge(vertex, edge.into()))
    };
    let clash = |side, other| {
        let cross = separates(side, other) && separates(other, side);
        (cross.then(|| Fault::Crossing(side.into(), other.into())))
            .or_else(|| on_edge(side, other))
            .or_else(|| on_edge(other, side))
    };
    (sides.take(SUSPECTS).find_map(|side| edges.iter().find_map(|&other| clash(side, other))))
        .unwrap_or(Fault::Face(Edge::new(corners[0], corners[1]), corners.len()))
}
