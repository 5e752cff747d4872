//! Orders and tests on points that several steps of validation share.

use fd_geom::{Point, PointSet};
use fd_tri::Triangulation;

pub(super) type PlaceKey = (u64, u64);

/// A key that is equal for equal coordinates. Adding zero turns -0.0 into 0.0.
pub(super) fn place_key(point: Point) -> PlaceKey {
    ((point.x + 0.0).to_bits(), (point.y + 0.0).to_bits())
}

pub(super) fn leaves_most_unused(mesh: &Triangulation) -> bool {
    2 * mesh.used_points().iter().filter(|&&used| used).count() < mesh.points().len()
}

/// The vertices from left to right, one for each place. Of several at one place, a preferred one.
pub(super) fn distinct_vertices(points: &PointSet, is_preferred: impl Fn(u32) -> bool) -> Vec<u32> {
    let mut places: Vec<((f64, f64), bool, u32)> =
        points.exact().iter().zip(0..).map(|(p, v)| (p.x_y(), !is_preferred(v), v)).collect();
    places.sort_unstable_by(|a, b| a.partial_cmp(b).expect("coordinates are finite"));
    places.dedup_by_key(|place| place.0);
    places.into_iter().map(|place| place.2).collect()
}

/// Each vertex's neighbours. An edge that is listed twice counts once.
pub(super) struct Adjacency {
    starts: Vec<u32>,
    pub(super) neighbours: Vec<u32>,
}

impl Adjacency {
    pub(super) fn new(vertex_count: usize, edges: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut arcs: Vec<u64> = (edges.flat_map(|[a, b]| [[a, b], [b, a]]))
            .map(|[from, to]| u64::from(from) << 32 | u64::from(to))
            .collect();
        arcs.sort_unstable();
        arcs.dedup();
        let mut starts = vec![0; vertex_count + 1];
        arcs.iter().for_each(|arc| starts[(arc >> 32) as usize + 1] += 1);
        (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        Self { starts, neighbours: arcs.iter().map(|&arc| arc as u32).collect() }
    }

    /// The positions in `neighbours` of the arcs that leave `vertex`.
    pub(super) fn arcs(&self, vertex: u32) -> std::ops::Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// Orders each vertex's neighbours counter-clockwise.
    pub(super) fn sort_by_angle(&mut self, points: &PointSet) {
        for centre in 0..points.len() as u32 {
            let arcs = self.arcs(centre);
            self.neighbours[arcs]
                .sort_unstable_by(|&a, &b| by_angle(points, centre, a, b).then(a.cmp(&b)));
        }
    }
}

/// Compares the directions from `centre` to two points that lie elsewhere.
pub(super) fn by_angle(points: &PointSet, centre: u32, a: u32, b: u32) -> std::cmp::Ordering {
    use fd_geom::Orientation::{Clockwise, Collinear, CounterClockwise};
    let at = |vertex: u32| points.exact()[vertex as usize].x_y();
    (at(a) < at(centre)).cmp(&(at(b) < at(centre))).then_with(|| {
        match points.orientation(centre, a, b) {
            CounterClockwise => std::cmp::Ordering::Less,
            Clockwise => std::cmp::Ordering::Greater,
            Collinear => std::cmp::Ordering::Equal,
        }
    })
}

/// Whether `vertex` lies on the segment from `a` to `b`, and at neither end.
pub(super) fn lies_on(points: &PointSet, vertex: u32, [a, b]: [u32; 2]) -> bool {
    let [p, a_at, b_at] = [vertex, a, b].map(|v| points.exact()[v as usize].x_y());
    ((a_at < p && p < b_at) || (b_at < p && p < a_at))
        && points.orientation(a, b, vertex) == fd_geom::Orientation::Collinear
}

pub(super) fn repeated_point(first: u32, second: u32) -> String {
    format!("vertices {first} and {second} are the same point; merge them")
}
