//! Non-convex regions with holes, inner points and fixed edges.

use fd_tri::{Edge, Instance, Triangle, Triangulation};
use rustc_hash::FxHashSet;

use crate::Error;
use crate::error::{check_count, check_points};
use crate::flips::shuffled_pair;
use crate::mesh::{build, delaunay, free_edges, uniform_points};
use crate::rng::Rng;

/// Few points often have too few inner vertices for a hole, so they are drawn again, until this
/// many have been drawn in all.
const POINTS_TO_DRAW: usize = 20_000;

/// Two independent random triangulations of a polygon with `holes` holes and `fixed` fixed edges.
/// Of its `points` vertices, some lie inside it.
pub fn polygon(points: usize, holes: usize, fixed: usize, seed: u64) -> Result<Instance, Error> {
    check_points(points, 3)?;
    let mut rng = Rng::new(seed);
    let region = (0..POINTS_TO_DRAW.div_ceil(points))
        .find_map(|_| carve(&delaunay(uniform_points(points, &mut rng)).ok()?, holes, &mut rng))
        .ok_or(Error::NoRoom { holes, points })?;
    let mut inner: Vec<Edge> = free_edges(&region).iter().map(|&id| region.edge(id)).collect();
    check_count("fixed edges", fixed, 0, inner.len())?;
    rng.shuffle(&mut inner);
    let region =
        build(region.points().clone(), &Vec::from_iter(region.triangles()), &inner[..fixed]);
    Ok(shuffled_pair(&region, &mut rng))
}

/// Opens the holes, and then gnaws at all boundaries until a third of the inner vertices are on one.
fn carve(mesh: &Triangulation, holes: usize, rng: &mut Rng) -> Option<Triangulation> {
    let mut triangles: Vec<Triangle> = mesh.triangles().collect();
    triangles.sort_unstable();
    rng.shuffle(&mut triangles);
    let mut outline = Outline::new(mesh);
    if remove_some(&mut triangles, holes, |triangle| outline.open_hole(triangle)) < holes {
        return None;
    }
    let mut bites = outline.is_inner.iter().filter(|&&inner| inner).count() / 3;
    loop {
        match remove_some(&mut triangles, bites, |triangle| outline.bite(triangle)) {
            0 => return Some(build(mesh.points().clone(), &triangles, &[])),
            taken => bites -= taken,
        }
    }
}

/// Removes up to `most` triangles that `take` accepts, and counts them.
fn remove_some(
    triangles: &mut Vec<Triangle>,
    most: usize,
    mut take: impl FnMut(Triangle) -> bool,
) -> usize {
    let mut taken = 0;
    triangles.retain(|&triangle| {
        let is_taken = taken < most && take(triangle);
        taken += usize::from(is_taken);
        !is_taken
    });
    taken
}

/// The boundary of what is left. It never touches itself, so the holes stay apart.
struct Outline {
    edges: FxHashSet<Edge>,
    is_inner: Vec<bool>,
}

impl Outline {
    fn new(mesh: &Triangulation) -> Self {
        let mut is_inner = mesh.used_points();
        mesh.boundary().for_each(|[from, _]| is_inner[from as usize] = false);
        Self { edges: mesh.boundary().map(Edge::from).collect(), is_inner }
    }

    fn open_hole(&mut self, triangle: Triangle) -> bool {
        let is_clear = triangle.iter().all(|&v| self.is_inner[v as usize]);
        is_clear.then(|| self.expose(triangle)).is_some()
    }

    fn bite(&mut self, [a, b, c]: Triangle) -> bool {
        let reaches_in = |[a, b, apex]: Triangle| {
            self.is_inner[apex as usize] && self.edges.contains(&Edge::new(a, b))
        };
        let is_on_rim = [[a, b, c], [b, c, a], [c, a, b]].into_iter().any(reaches_in);
        is_on_rim.then(|| self.expose([a, b, c])).is_some()
    }

    fn expose(&mut self, [a, b, c]: Triangle) {
        for [from, to] in [[a, b], [b, c], [c, a]] {
            self.edges.insert(Edge::new(from, to));
            self.is_inner[from as usize] = false;
        }
    }
}
