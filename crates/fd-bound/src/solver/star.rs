//! The vertices that one vertex sees, in the order of their angles.
//!
//! A walk pays for every mesh edge that it crosses, and between long rows those are most edges.
//! Here an apex takes a few binary searches wherever it lies, but the table is as large as the region.

use std::ops::Range;

use fd_geom::{Orientation, PointSet};
use fd_tri::Triangle;

/// The vertices in a leaf of the tree.
const LEAF: usize = 4;
/// If a ray meets more walls than this on average, finding what they hide takes too long.
const WALLS_PER_RAY: usize = 64;

#[derive(Debug)]
pub(super) struct Star {
    /// The nearest vertex on each ray, unless a wall hides it, clockwise.
    seen: Vec<u32>,
    /// The places in `seen` to which a wall leads from the centre, in order.
    walls: Vec<usize>,
    /// A binary tree over `seen`, with the children of node i at 2i and 2i + 1. Each node has its
    /// range in `hulls`: the side of its vertices' convex hull that faces the centre. That means
    /// nothing for a node of half a turn or more, which is never asked.
    nodes: Vec<[u32; 2]>,
    hulls: Vec<u32>,
}

impl Star {
    /// `walls` are the boundary and the fixed edges.
    pub(super) fn new(
        points: &PointSet,
        centre: u32,
        vertices: &[u32],
        walls: &[[u32; 2]],
    ) -> Option<Self> {
        let around = Around { points, centre };
        let (nearest, ray_of) = around.rays(vertices);
        let count = nearest.len();
        let (mut is_hidden, mut allowance) = (vec![false; count], WALLS_PER_RAY * count);
        for &[p, q] in walls {
            let [p, q] = match points.orientation(centre, p, q) {
                Orientation::Clockwise => [p, q],
                Orientation::CounterClockwise => [q, p],
                Orientation::Collinear => continue,
            };
            let [from, to] = [p, q].map(|end| ray_of[end as usize] as usize);
            let width = (to + count - from) % count;
            allowance = allowance.checked_sub(width)?;
            for ray in (1..width).map(|step| (from + step) % count) {
                is_hidden[ray] |= points.turns_left(p, q, nearest[ray]);
            }
        }
        let seen: Vec<u32> =
            (0..count).filter(|&ray| !is_hidden[ray]).map(|ray| nearest[ray]).collect();
        let own = walls.iter().filter(|wall| wall.contains(&centre));
        let mut walls: Vec<usize> =
            own.map(|&[p, q]| around.place(&seen, if p == centre { q } else { p })).collect();
        walls.sort_unstable();
        let (nodes, hulls) = hull_tree(points, &seen);
        Some(Self { seen, walls, nodes, hulls })
    }

    pub(super) fn bytes(&self) -> usize {
        super::bytes(&self.seen) + super::bytes(&self.nodes) + super::bytes(&self.hulls)
    }

    /// What [`Walker::apexes`](super::walk::Walker::apexes) adds, if `a` is the centre.
    ///
    /// Going on clockwise from `b`, an apex is a vertex whose angle at `b` is the smallest so far.
    pub(super) fn apexes(&self, points: &PointSet, [a, b, c]: Triangle, apexes: &mut Vec<u32>) {
        let (count, from) = (self.seen.len(), Around { points, centre: a }.place(&self.seen, b));
        let next_wall = self.walls.get(self.walls.partition_point(|&wall| wall < from));
        let to_wall = (next_wall.map(|wall| wall - from))
            .or_else(|| Some(self.walls.first()? + count - from))
            .unwrap_or(count - 1);
        let is_convex_at_a = |at: usize| {
            let d = self.seen[if at < count { at } else { at - count }];
            d != c && points.turns_left(b, a, d) && points.turns_left(c, a, d)
        };
        let end = first_failing(from + 1..from + 1 + to_wall, is_convex_at_a);
        let mut sweep = Sweep { star: self, points, b, limit: [c, b], apexes };
        sweep.over(from + 1..end.min(count));
        sweep.over(0..end.saturating_sub(count));
        apexes.reverse();
    }
}

/// The clockwise order of the rays from a centre.
struct Around<'a> {
    points: &'a PointSet,
    centre: u32,
}

impl Around<'_> {
    #[inline]
    fn is_less(&self, p: u32, q: u32) -> bool {
        let [p, q] = [p, q].map(|vertex| self.points.exact()[vertex as usize]);
        (p.x, p.y) < (q.x, q.y)
    }

    #[inline]
    fn precedes(&self, p: u32, q: u32) -> bool {
        match [p, q].map(|vertex| self.is_less(vertex, self.centre)) {
            [first, second] if first != second => first,
            _ => p != q && self.points.turns_left(self.centre, q, p),
        }
    }

    #[inline]
    fn place(&self, sorted: &[u32], vertex: u32) -> usize {
        sorted.partition_point(|&other| self.precedes(other, vertex))
    }

    /// The nearest vertex on each ray, and for each point the number of its ray.
    fn rays(&self, vertices: &[u32]) -> (Vec<u32>, Vec<u32>) {
        let mut sorted: Vec<u32> =
            vertices.iter().copied().filter(|&vertex| vertex != self.centre).collect();
        sorted.sort_by(|&p, &q| match self.precedes(p, q) {
            true => std::cmp::Ordering::Less,
            false => self.precedes(q, p).cmp(&false),
        });
        let (mut nearest, mut ray_of) = (Vec::new(), vec![0; self.points.len()]);
        for ray in sorted.chunk_by(|&p, &q| !self.precedes(p, q)) {
            ray.iter().for_each(|&vertex| ray_of[vertex as usize] = nearest.len() as u32);
            let nearer =
                |p, q| if self.is_less(self.centre, p) == self.is_less(p, q) { p } else { q };
            nearest.extend(ray.iter().copied().reduce(nearer));
        }
        (nearest, ray_of)
    }
}

fn hull_tree(points: &PointSet, seen: &[u32]) -> (Vec<[u32; 2]>, Vec<u32>) {
    let leaves = seen.len().div_ceil(LEAF).next_power_of_two();
    let (mut nodes, mut hulls) = (vec![[0; 2]; 2 * leaves], Vec::new());
    let mut members: Vec<u32> = Vec::new();
    for node in (1..2 * leaves).rev() {
        members.clear();
        if node >= leaves {
            members.extend(seen.iter().skip((node - leaves) * LEAF).take(LEAF));
        } else {
            for [from, to] in [nodes[2 * node], nodes[2 * node + 1]] {
                members.extend(&hulls[from as usize..to as usize]);
            }
        }
        let first = hulls.len();
        for &vertex in &members {
            while matches!(hulls[first..], [.., p, q] if !points.turns_left(p, q, vertex)) {
                hulls.pop();
            }
            hulls.push(vertex);
        }
        nodes[node] = [first as u32, hulls.len() as u32];
    }
    hulls.shrink_to_fit();
    (nodes, hulls)
}

struct Sweep<'a> {
    star: &'a Star,
    points: &'a PointSet,
    b: u32,
    /// The next apex lies strictly right of this line, which passes through `b`.
    limit: [u32; 2],
    apexes: &'a mut Vec<u32>,
}

impl Sweep<'_> {
    /// Takes the largest node that starts here and fits, and skips it or tries a smaller one.
    fn over(&mut self, Range { start: mut at, end }: Range<usize>) {
        let span = self.star.nodes.len() / 2 * LEAF;
        while at < end {
            let mut size = 1 << (at | span).trailing_zeros().min((end - at).ilog2());
            while size >= LEAF && self.may_pass((span + at) / size) {
                size /= 2;
            }
            if size < LEAF {
                for &d in &self.star.seen[at..at + size] {
                    if self.passes(d) {
                        self.limit = [self.b, d];
                        self.apexes.push(d);
                    }
                }
            }
            at += size;
        }
    }

    #[inline]
    fn passes(&self, d: u32) -> bool {
        self.points.turns_left(self.limit[1], self.limit[0], d)
    }

    /// The tangent from `b` touches the node's vertex with the smallest angle there.
    #[inline]
    fn may_pass(&self, node: usize) -> bool {
        let [from, to] = self.star.nodes[node].map(|at| at as usize);
        let hulls = &self.star.hulls;
        let falls = |at: usize| self.points.turns_left(self.b, hulls[at + 1], hulls[at]);
        self.passes(hulls[first_failing(from..to - 1, falls)])
    }
}

/// The end of the range's first part, in which `holds` is true.
#[inline]
fn first_failing(
    Range { mut start, mut end }: Range<usize>,
    holds: impl Fn(usize) -> bool,
) -> usize {
    while start < end {
        let middle = start.midpoint(end);
        if holds(middle) { start = middle + 1 } else { end = middle }
    }
    start
}
