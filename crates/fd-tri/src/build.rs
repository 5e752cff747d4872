//! Turns a list of triangles into a validated triangulation.
//!
//! Once all triangles are counter-clockwise and no directed edge occurs twice, the number of
//! triangles over any place equals the winding number of the boundary around it. So the sweep
//! that rules out overlaps needs the boundary alone.

use std::sync::Arc;

use fd_geom::{Orientation, PointSet};

use crate::sweep::{self, Fault};
use crate::triangulation::{Link, OUTSIDE};
use crate::{Edge, EdgeIndex, Groups, HalfEdge, MeshError, Triangle, Triangulation};

impl Triangulation {
    /// Validates `triangles`, in any order and orientation, in O(n log n) time.
    /// The edges in `fixed` may not be flipped.
    pub fn new(
        points: PointSet,
        triangles: &[Triangle],
        fixed: &[Edge],
    ) -> Result<Self, MeshError> {
        check_vertices(&points, triangles)?;
        let links = link(points.len(), &counter_clockwise(&points, triangles)?)?;
        let mut mesh = Self { points, links, fixed: Arc::from([]) };
        sweep::check_boundary(&mesh.points, mesh.boundary())
            .map_err(|fault| blame(fault, triangles))?;
        mesh.fixed = mark_fixed(&mesh, fixed)?;
        Ok(mesh)
    }
}

fn check_vertices(points: &PointSet, triangles: &[Triangle]) -> Result<(), MeshError> {
    if triangles.is_empty() {
        return Err(MeshError::Empty);
    }
    let mut used = vec![false; points.len()];
    for (triangle, corners) in triangles.iter().enumerate() {
        for &vertex in corners {
            let bad_index = MeshError::BadIndex { triangle, vertex, points: points.len() };
            *used.get_mut(vertex as usize).ok_or(bad_index)? = true;
        }
    }
    if triangles.len() > 2 * points.len() {
        return Err(MeshError::TooManyTriangles {
            triangles: triangles.len(),
            points: points.len(),
        });
    }
    // Adding zero turns -0.0 into 0.0, so equal coordinates have equal bits.
    let mut places: Vec<(u64, u64, u32)> = (points.exact().iter().zip(0..))
        .filter(|&(_, vertex)| used[vertex as usize])
        .map(|(p, vertex)| ((p.x + 0.0).to_bits(), (p.y + 0.0).to_bits(), vertex))
        .collect();
    places.sort_unstable();
    match places.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
        Some(pair) => Err(MeshError::RepeatedPoint { first: pair[0].2, second: pair[1].2 }),
        None => Ok(()),
    }
}

fn counter_clockwise(
    points: &PointSet,
    triangles: &[Triangle],
) -> Result<Vec<Triangle>, MeshError> {
    let orient = |(triangle, &[a, b, c]): (usize, &Triangle)| match points.orientation(a, b, c) {
        Orientation::CounterClockwise => Ok([a, b, c]),
        Orientation::Clockwise => Ok([a, c, b]),
        Orientation::Collinear => Err(MeshError::FlatTriangle { triangle, corners: [a, b, c] }),
    };
    triangles.iter().enumerate().map(orient).collect()
}

/// Pairs up the sides of the triangles. Edges are numbered in lexicographic order, so the result
/// does not depend on the order of the list.
fn link(point_count: usize, triangles: &[Triangle]) -> Result<Vec<Link>, MeshError> {
    let ends = |side: u32| {
        let (corners, at) = (triangles[side as usize / 3], side as usize % 3);
        [corners[at], corners[(at + 1) % 3]]
    };
    // A side's key holds its larger vertex and, in the low bit, whether it starts there.
    let sides = (0..3 * triangles.len() as u32).map(|side| {
        let [from, to] = ends(side);
        (from.min(to), (2 * from.max(to) + u32::from(from > to), side))
    });
    let (count, sides) = (sides.len(), Groups::new(point_count, sides).sorted());

    let mut links: Vec<Link> = Vec::with_capacity(count + count / 16);
    let mut half_of_side = vec![OUTSIDE; count];
    for low in 0..point_count as u32 {
        for edge in sides.of(low).chunk_by(|a, b| a.0 / 2 == b.0 / 2) {
            let high = edge[0].0 / 2;
            if let Some(pair) = edge.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                let triangle = pair[1].1 as usize / 3;
                return Err(MeshError::Overlap { triangle, edge: Edge::new(low, high) });
            }
            for &(key, side) in edge {
                half_of_side[side as usize] = HalfEdge(links.len() as u32 + key % 2);
            }
            links.extend([low, high].map(|origin| Link { origin, next: OUTSIDE }));
        }
    }
    for halves in half_of_side.chunks_exact(3) {
        for at in 0..3 {
            links[halves[at].index()].next = halves[(at + 1) % 3];
        }
    }
    Ok(links)
}

fn blame(fault: Fault, triangles: &[Triangle]) -> MeshError {
    let owner = |edge: Edge| {
        let has_edge = |corners: &Triangle| edge.ends().iter().all(|end| corners.contains(end));
        triangles.iter().position(has_edge).expect("boundary edges come from the triangles")
    };
    match fault {
        Fault::Overlap(edge) => MeshError::Overlap { triangle: owner(edge), edge },
        Fault::VertexOnEdge(vertex, edge) => {
            MeshError::VertexOnEdge { triangle: owner(edge), vertex, edge }
        }
    }
}

fn mark_fixed(mesh: &Triangulation, fixed: &[Edge]) -> Result<Arc<[bool]>, MeshError> {
    let mut marks = vec![false; mesh.edge_count()];
    if !fixed.is_empty() {
        let index = EdgeIndex::new(mesh);
        for &edge in fixed {
            marks[index.find(edge).ok_or(MeshError::FixedEdgeMissing { edge })?.index()] = true;
        }
    }
    Ok(marks.into())
}
