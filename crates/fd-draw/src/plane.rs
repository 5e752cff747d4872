//! Where the points are drawn, and how much of a large mesh is.

use fd_tri::{Edge, EdgeId, Flip, Instance, Triangulation};
use rustc_hash::FxHashMap;

use crate::numbers;
use crate::svg::Xy;

/// A longer region is stretched across. That changes no convexity, and so no flip.
const MAX_ASPECT: f64 = 5.0;
/// A mesh with more edges would be a grey area in a file of many megabytes.
const MAX_EDGES: usize = 100_000;

/// A rectangle of the plane.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) centre: Xy,
    pub(crate) size: Xy,
}

impl Window {
    pub(crate) fn around(points: impl Iterator<Item = Xy> + Clone) -> Self {
        let [x, y] = [0, 1].map(|axis| {
            let values = points.clone().map(|point| point[axis]);
            (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max))
        });
        Self { centre: [x, y].map(|(low, high)| low.midpoint(high)), size: [x.1 - x.0, y.1 - y.0] }
    }
}

/// The points in a box from the origin whose longer side is 1, with y downwards.
pub(crate) struct Plane {
    positions: Vec<Xy>,
    pub(crate) vertices: Vec<u32>,
    pub(crate) whole: Window,
    stretch: Xy,
    /// In a large mesh, the vertices at which something happens.
    is_busy: Option<Vec<bool>>,
}

impl Plane {
    pub(crate) fn new<'a>(instance: &Instance, flips: impl IntoIterator<Item = &'a Flip>) -> Self {
        let (start, points) = (instance.start(), instance.points().exact());
        let vertices: Vec<u32> =
            (0..).zip(start.used_points()).filter(|v| v.1).map(|v| v.0).collect();
        // Differences come first, so that points far from the origin keep their precision.
        let first = points[vertices[0] as usize];
        let mut positions: Vec<Xy> =
            points.iter().map(|p| [p.x - first.x, first.y - p.y]).collect();
        let extent = Window::around(vertices.iter().map(|&v| positions[v as usize]));
        let longer = extent.size[0].max(extent.size[1]);
        let stretch = extent.size.map(|side| (longer / side / MAX_ASPECT).max(1.0));
        let size = [0, 1].map(|axis| extent.size[axis] * stretch[axis] / longer);
        for position in &mut positions {
            *position = [0, 1].map(|axis| {
                ((position[axis] - extent.centre[axis]) / extent.size[axis] + 0.5) * size[axis]
            });
        }
        let whole = Window { centre: size.map(|side| side / 2.0), size };
        let is_busy = (start.edge_count() > MAX_EDGES).then(|| busy_vertices(instance, flips));
        Self { positions, vertices, whole, stretch, is_busy }
    }

    /// The width of a picture that shows whole meshes.
    pub(crate) fn sheet_width(&self) -> f64 {
        if self.vertices.len() > 400 { 1400.0 } else { 900.0 }
    }

    pub(crate) fn at(&self, vertex: u32) -> Xy {
        self.positions[vertex as usize]
    }

    /// Whether the edge is part of a picture of the whole mesh.
    pub(crate) fn shows(&self, mesh: &Triangulation, id: EdgeId) -> bool {
        self.is_busy.as_ref().is_none_or(|is_busy| {
            mesh.is_boundary(id)
                || mesh.is_fixed(id)
                || mesh.edge(id).ends().iter().any(|&v| is_busy[v as usize])
        })
    }

    /// What the reader has to know about the way of drawing, as sentences that follow another.
    pub(crate) fn notes(&self) -> String {
        let mut notes = String::new();
        for (axis, factor) in ["x", "y"].into_iter().zip(self.stretch).filter(|s| s.1 > 1.0) {
            let factor = match factor {
                ..10.0 => format!("{factor:.2}"),
                ..1e9 => numbers::number(factor.round() as usize),
                _ => format!("{factor:.1e}"),
            };
            notes += &format!(" The {axis} axis is stretched {factor} times.");
        }
        if self.is_busy.is_some() {
            notes += " Edges far from any change are left out.";
        }
        notes
    }
}

fn busy_vertices<'a>(instance: &Instance, flips: impl IntoIterator<Item = &'a Flip>) -> Vec<bool> {
    let (start, target) = (instance.start(), instance.target());
    let lost = instance.necessary_edges().iter().map(|&id| start.edge(id));
    let gained = instance.missing_edges().iter().map(|&id| target.edge(id));
    let flipped = flips.into_iter().flat_map(|flip| [flip.remove(), flip.insert()]);
    let mut is_busy = vec![false; instance.points().len()];
    for vertex in lost.chain(gained).chain(flipped).flat_map(Edge::ends) {
        is_busy[vertex as usize] = true;
    }
    is_busy
}

/// The boundary as closed walks. Filled by the even-odd rule, they give the region.
pub(crate) fn outline(mesh: &Triangulation) -> Vec<Vec<u32>> {
    let mut onward: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    for [from, to] in mesh.boundary() {
        onward.entry(from).or_default().push(to);
    }
    let walk = |[from, _]: [u32; 2]| -> Vec<u32> {
        std::iter::successors(Some(from), |vertex| onward.get_mut(vertex)?.pop()).collect()
    };
    mesh.boundary().map(walk).filter(|walk| walk.len() > 1).collect()
}
