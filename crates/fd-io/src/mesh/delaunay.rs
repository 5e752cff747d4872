//! The constrained Delaunay triangulation, from spade.

use fd_geom::{CirclePosition, Orientation, PointSet};
use fd_tri::{Edge, Triangle, Triangulation};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HierarchyHintGenerator, Point2, Triangulation as _};

use super::geometry::distinct_vertices;
use super::segments;
use crate::error::{Error, Result};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

/// On the vertices, region and fixed edges of `other`. Its other edges have no influence.
pub(super) fn of_region(other: &Triangulation) -> Result<Triangulation> {
    let used = other.used_points();
    let mut vertices = distinct_vertices(other.points(), |vertex| used[vertex as usize]);
    vertices.retain(|&vertex| used[vertex as usize]);
    let vertices = insertion_order(other.points(), &vertices);
    let mut boundary: Vec<[u32; 2]> = other.boundary().collect();
    boundary.sort_unstable();
    let fixed: Vec<Edge> = other.fixed_edges().collect();
    let walls = boundary.iter().map(|&ends| ends.into()).chain(fixed.iter().copied());
    let cdt = triangulate(other.points(), &vertices, walls)?;

    // The region is whatever its boundary reaches on its left, without crossing the boundary.
    let ends = |[a, b]: [FixedVertexHandle; 2]| [vertices[a.index()], vertices[b.index()]];
    let is_boundary = |ends: [u32; 2]| boundary.binary_search(&ends).is_ok();
    let mut pending: Vec<_> = (cdt.directed_edges().filter(|edge| edge.is_constraint_edge()))
        .filter(|edge| is_boundary(ends(edge.vertices().map(|v| v.fix()))))
        .collect();
    let mut is_inside = vec![false; cdt.num_all_faces()];
    let mut triangles: Vec<Triangle> = Vec::new();
    while let Some(edge) = pending.pop() {
        let Some(face) = edge.face().as_inner() else { continue };
        if !std::mem::replace(&mut is_inside[face.fix().index()], true) {
            triangles.push(face.vertices().map(|vertex| vertices[vertex.fix().index()]));
            let open = face.adjacent_edges().into_iter().filter(|side| {
                !side.is_constraint_edge() || !is_boundary(ends(side.vertices().map(|v| v.fix())))
            });
            pending.extend(open.map(|side| side.rev()));
        }
    }
    Triangulation::new(other.points().clone(), &triangles, &fixed).map_err(failed)
}

/// On the convex hull. Of several points at one place, one is used.
pub(super) fn of_hull(points: &PointSet, fixed: &[Edge]) -> Result<Triangulation> {
    let mut ends: Vec<u32> = fixed.iter().flat_map(|edge| edge.ends()).collect();
    ends.sort_unstable();
    let vertices = insertion_order(
        points,
        &distinct_vertices(points, |vertex| ends.binary_search(&vertex).is_ok()),
    );
    let fixed = &segments::onto(points, &vertices, fixed);
    let cdt = triangulate(points, &vertices, fixed.iter().copied())?;
    let triangles: Vec<Triangle> =
        cdt.inner_faces().map(|face| face.vertices().map(|v| vertices[v.fix().index()])).collect();
    let fixed = segments::split(points, &triangles, fixed);
    Triangulation::new(points.clone(), &triangles, &fixed).map_err(failed)
}

/// Random rounds of doubling size, each from left to right. spade's
/// bulk loading is quicker on even points, but quadratic on a parabola. The order, and with it the
/// choice among cocircular points, depends on the coordinates alone.
fn insertion_order(points: &PointSet, sorted: &[u32]) -> Vec<u32> {
    let round = |rank: u64| {
        let mixed = (rank + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9).leading_zeros()
    };
    let mut order: Vec<(u32, u32)> = (0..).map(round).zip(sorted.iter().copied()).collect();
    order.sort_by_key(|&(round, _)| std::cmp::Reverse(round));
    let mut order: Vec<u32> = order.into_iter().map(|(_, vertex)| vertex).collect();
    // While all its points lie on one line, spade takes linear time for each. Begin with one off it.
    if let [a, b, ..] = order[..]
        && let Some(off) =
            order.iter().position(|&v| points.orientation(a, b, v) != Orientation::Collinear)
    {
        order[..=off].rotate_right(1);
    }
    order
}

/// No two `vertices` lie at one place, so spade numbers them by their position in the list.
fn triangulate(
    points: &PointSet,
    vertices: &[u32],
    walls: impl Iterator<Item = Edge>,
) -> Result<Cdt> {
    let mut cdt = Cdt::new();
    let mut handles = vec![None; points.len()];
    for &vertex in vertices {
        let point = points.exact()[vertex as usize];
        handles[vertex as usize] = Some(cdt.insert(Point2::new(point.x, point.y)).map_err(failed)?);
    }
    let mut constraints = Vec::new();
    for wall in walls {
        match wall.ends().map(|end| handles.get(end as usize).copied().flatten()) {
            [Some(a), Some(b)] if a != b => constraints.push([a.min(b), a.max(b)]),
            _ => return Err(failed("a fixed edge does not join two of the points")),
        }
    }
    constraints.sort_unstable();
    constraints.dedup();
    // spade searches around a constraint's first end, so that should not be the hub of a fan.
    let mut degrees = vec![0_u32; vertices.len()];
    constraints.as_flattened().iter().for_each(|end| degrees[end.index()] += 1);
    for mut ends in constraints {
        ends.sort_by_key(|end| degrees[end.index()]);
        if cdt.try_add_constraint(ends[0], ends[1]).is_empty() {
            return Err(failed("fixed edges cross"));
        }
    }
    Ok(cdt)
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("there is no Delaunay triangulation: {cause}"))
}

/// Four points on a circle around an edge that could be flipped.
pub(super) fn cocircular(mesh: &Triangulation) -> Option<[u32; 4]> {
    (mesh.edge_ids().filter(|&id| !mesh.is_fixed(id)).filter_map(|id| mesh.quadrilateral(id)))
        .find(|&[a, b, c, d]| mesh.points().circle_position(a, b, c, d) == CirclePosition::On)
}
