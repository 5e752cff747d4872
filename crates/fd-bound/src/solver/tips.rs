//! Lists the empty triangles on an edge by one look at every vertex.
//!
//! A vertex lies in the triangle `a b c` if its angles with the edge, at `a` and at `b`, are both
//! no wider than those of `c`. So the tips of the empty triangles form a staircase in the two angles.

use fd_geom::{Orientation, Point, PointSet};
use fd_tri::Triangulation;

/// A determinant in doubles is off by far less than this share of the square of the region's width.
const ROUNDING: f64 = 1e-13;

/// A convex region with no fixed edge inside. Every empty triangle lies within it.
#[derive(Debug)]
pub(super) struct Hull {
    vertices: Vec<u32>,
    /// A determinant of its vertices that is larger than this has the right sign.
    error: f64,
}

impl Hull {
    /// `ring` is the boundary of a simple polygon, and there is no fixed edge inside.
    pub(super) fn new(mesh: &Triangulation, ring: &[u32]) -> Option<Self> {
        let (points, n, used) = (mesh.points(), ring.len(), mesh.used_points());
        let turn = |at: usize| points.orientation(ring[at], ring[(at + 1) % n], ring[(at + 2) % n]);
        (0..n).all(|at| turn(at) != Orientation::Clockwise).then(|| {
            let offset = |&v: &u32| points.exact()[v as usize] - points.exact()[ring[0] as usize];
            let radius =
                ring.iter().map(offset).map(|to| to.x.abs().max(to.y.abs())).fold(0.0, f64::max);
            let vertices = (0..used.len() as u32).filter(|&vertex| used[vertex as usize]).collect();
            Self { vertices, error: ROUNDING * (2.0 * radius).powi(2) }
        })
    }

    /// Every `c` that makes `a b c` an empty, counter-clockwise triangle, given some of them.
    pub(super) fn tips(&self, points: &PointSet, [a, b]: [u32; 2], known: &[u32]) -> Vec<u32> {
        let mut tips = self.candidates(points.exact(), [a, b], known);
        tips.retain(|&c| points.turns_left(a, b, c));
        let around =
            |centre, c, d| points.turns_left(centre, d, c).cmp(&points.turns_left(centre, c, d));
        tips.sort_unstable_by(|&c, &d| around(a, c, d).then_with(|| around(b, d, c)));
        tips.dedup_by(|c, last| !points.turns_left(b, *last, *c));
        tips
    }

    /// Leaves out the vertices that are surely right of the edge, or whose triangle surely holds a
    /// known tip. That is nearly all, and it is quick to tell without the exact predicate's branches.
    fn candidates(&self, points: &[Point], edge: [u32; 2], known: &[u32]) -> Vec<u32> {
        let at = |vertex: u32| points[vertex as usize];
        let is_left = |u: Point, v: Point| u.x * v.y - u.y * v.x > self.error;
        let ([a, b], mut rest) = (edge.map(at), self.vertices.clone());
        keep(&mut rest, |c| !is_left(at(c) - a, b - a));
        // The nearest tips rule out the most.
        let mut known: Vec<Point> = known.iter().copied().map(at).collect();
        let distance = |&tip: &Point| (tip - a).x.hypot((tip - a).y);
        known.sort_by(|p, q| distance(p).total_cmp(&distance(q)));
        for tip in known {
            keep(&mut rest, |c| !(is_left(tip - a, at(c) - a) & is_left(at(c) - b, tip - b)));
        }
        rest
    }
}

/// `Vec::retain` without a branch.
fn keep(list: &mut Vec<u32>, is_kept: impl Fn(u32) -> bool) {
    let mut length = 0;
    for at in 0..list.len() {
        let item = list[at];
        list[length] = item;
        length += usize::from(is_kept(item));
    }
    list.truncate(length);
}

#[cfg(test)]
mod tests {
    use fd_testkit::{Family, rows};

    use super::*;
    use crate::solver::region::{Region, Scratch, simple_ring};

    #[test]
    fn a_scan_finds_the_tips_that_flips_lead_to() {
        let small = Family::ALL.into_iter().flat_map(|family| family.pairs(40, 5..=14));
        let large = Family::ALL.into_iter().flat_map(|family| family.pairs(3, 60..=120));
        let mut total = 0;
        for pair in small.chain(large).chain(rows(20)) {
            let (mesh, region) = (pair.instance.start(), Region::new(pair.instance.start()));
            let Some(hull) = simple_ring(mesh).and_then(|ring| Hull::new(mesh, &ring)) else {
                continue;
            };
            for [a, b, c] in pair.instance.target().triangles() {
                let mut flipped =
                    region.tips_by_flips([a, b, c], &mut Scratch::default(), usize::MAX);
                flipped.sort_unstable();
                let mut scanned = hull.tips(mesh.points(), [a, b], &flipped[..flipped.len() / 2]);
                scanned.sort_unstable();
                assert_eq!(scanned, flipped, "{}: {a} {b}", pair.name);
                total += flipped.len();
            }
        }
        assert!(total > 10_000, "{total}");
    }
}
