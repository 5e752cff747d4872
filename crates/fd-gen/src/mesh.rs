//! Points and meshes that are valid by construction.

use fd_tri::{Edge, EdgeId, Instance, PointSet, Triangle, Triangulation};
use rustc_hash::FxHashSet;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation as _};

use crate::Error;
use crate::rng::Rng;

pub(crate) fn point_set(points: impl IntoIterator<Item = [f64; 2]>) -> PointSet {
    PointSet::new(points).expect("generated coordinates are in range")
}

/// Distinct points, uniform in a square so wide that three are seldom on a line.
pub(crate) fn uniform_points(count: usize, rng: &mut Rng) -> PointSet {
    let side = 1000 * count as u64;
    let mut seen = FxHashSet::default();
    let points = std::iter::repeat_with(|| [rng.below(side), rng.below(side)]);
    point_set(points.filter(|&p| seen.insert(p)).take(count).map(|p| p.map(|x| x as f64)))
}

struct Site(Point2<f64>, u32);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

pub(crate) fn delaunay(points: PointSet) -> Result<Triangulation, Error> {
    let sites = points.exact().iter().zip(0..).map(|(p, v)| Site(Point2::new(p.x, p.y), v));
    let triangles: Vec<Triangle> = DelaunayTriangulation::<Site>::bulk_load(sites.collect())
        .expect("a point set has the coordinates that spade allows")
        .inner_faces()
        .map(|face| face.vertices().map(|vertex| vertex.data().1))
        .collect();
    if triangles.is_empty() {
        return Err(Error::Collinear);
    }
    Ok(build(points, &triangles, &[]))
}

pub(crate) fn build(points: PointSet, triangles: &[Triangle], fixed: &[Edge]) -> Triangulation {
    Triangulation::new(points, triangles, fixed).expect("generated triangles are valid")
}

pub(crate) fn pair(start: Triangulation, target: Triangulation) -> Instance {
    Instance::from_triangulations(start, target).expect("both cover the same region")
}

/// The edges that are neither fixed nor on the boundary. They are sorted by their vertices, so
/// that what a seed picks does not depend on how handles are dealt out.
pub(crate) fn free_edges(mesh: &Triangulation) -> Vec<EdgeId> {
    let mut edges: Vec<(Edge, EdgeId)> = (mesh.edge_ids())
        .filter(|&id| !mesh.is_boundary(id) && !mesh.is_fixed(id))
        .map(|id| (mesh.edge(id), id))
        .collect();
    edges.sort_unstable();
    edges.into_iter().map(|(_, id)| id).collect()
}
