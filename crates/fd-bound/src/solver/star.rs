//! The empty triangles at one vertex, found all at once from the order of the angles there.
//!
//! A walk pays for every mesh edge that it crosses, and between long rows those are most edges.
//! Here each triangle follows from one that is known.

use std::ops::Range;

use fd_geom::{Orientation, PointSet};
use fd_tri::{Groups, Triangle};

/// An edge with more tips is left to the walks. In a convex pocket they would be quadratic.
const MOST_TIPS: usize = 16;
const TOO_MANY: u32 = u32::MAX;
/// Building is given up once this many points have been tested for each ray.
const TESTS_PER_RAY: usize = 64;

/// For each edge from the centre, by its other end: the tips of the empty triangles on its right,
/// clockwise.
#[derive(Debug)]
pub(super) struct Star {
    tips: Groups<u32>,
    bytes: usize,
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
        let mut allowance = TESTS_PER_RAY * vertices.len();
        let seen = around.seen(vertices, walls, &mut allowance)?;
        let reach = around.reach(&seen, walls);
        let lists = vec![(0..0, false); seen.len()];
        let mut sweep = Sweep { points, seen: &seen, reach, lists, steps: Vec::new(), allowance };
        (0..seen.len()).rev().try_for_each(|ray| sweep.follow(ray))?;
        let mut tips = Vec::new();
        for (ray, (range, is_whole)) in sweep.lists.iter().enumerate() {
            let tip = |&step: &usize| (seen[ray], sweep.at(ray + step));
            match *is_whole && range.len() <= MOST_TIPS {
                true => tips.extend(sweep.steps[range.clone()].iter().map(tip)),
                false => tips.push((seen[ray], TOO_MANY)),
            }
        }
        let bytes = 4 * (points.len() + tips.len());
        Some(Self { tips: Groups::new(points.len(), tips.iter().copied()), bytes })
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// What [`Walker::apexes`](super::walk::Walker::apexes) finds, if `a` is the centre and the
    /// side's tips are known.
    #[inline]
    pub(super) fn apexes(
        &self,
        points: &PointSet,
        [a, b, c]: Triangle,
    ) -> Option<impl Iterator<Item = u32>> {
        let tips = self.tips.of(b);
        let is_convex = move |&d: &u32| points.turns_left(c, a, d) && points.turns_left(d, b, c);
        (tips != [TOO_MANY]).then(|| tips.iter().rev().copied().filter(is_convex))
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

    /// The vertices that no other vertex and no wall hides, clockwise.
    fn seen(
        &self,
        vertices: &[u32],
        walls: &[[u32; 2]],
        allowance: &mut usize,
    ) -> Option<Vec<u32>> {
        let (nearest, ray_of) = self.rays(vertices);
        let count = nearest.len();
        let mut is_hidden = vec![false; count];
        for &[p, q] in walls {
            let [p, q] = match self.points.orientation(self.centre, p, q) {
                Orientation::Clockwise => [p, q],
                Orientation::CounterClockwise => [q, p],
                Orientation::Collinear => continue,
            };
            let [from, to] = [p, q].map(|end| ray_of[end as usize] as usize);
            let width = wrap(to + count - from, count);
            *allowance = allowance.checked_sub(width)?;
            for ray in (1..width).map(|step| wrap(from + step, count)) {
                is_hidden[ray] |= self.points.turns_left(p, q, nearest[ray]);
            }
        }
        Some((0..count).filter(|&ray| !is_hidden[ray]).map(|ray| nearest[ray]).collect())
    }

    /// For each ray, how many follow it within less than half a turn, up to the next wall.
    fn reach(&self, seen: &[u32], walls: &[[u32; 2]]) -> Vec<usize> {
        let own = walls.iter().filter(|wall| wall.contains(&self.centre));
        let mut ends: Vec<u32> = own.flatten().copied().collect();
        ends.sort_unstable();
        let (at, mut last) = (|ray| seen[wrap(ray, seen.len())], 0);
        let reach = |ray: usize| {
            last = last.max(ray);
            while ends.binary_search(&at(last)).is_err()
                && self.points.turns_left(seen[ray], self.centre, at(last + 1))
            {
                last += 1;
            }
            last - ray
        };
        (0..seen.len()).map(reach).collect()
    }
}

/// A place in the second lap, as one in the first.
#[inline]
fn wrap(ray: usize, count: usize) -> usize {
    if ray < count { ray } else { ray - count }
}

/// Going on clockwise from a ray's vertex, a tip is a vertex whose angle there is the smallest so far.
struct Sweep<'a> {
    points: &'a PointSet,
    seen: &'a [u32],
    reach: Vec<usize>,
    /// For each ray, where its first tips stand in `steps`, and whether those are all.
    lists: Vec<(Range<usize>, bool)>,
    /// A tip is given by the number of rays that lead on to it.
    steps: Vec<usize>,
    allowance: usize,
}

impl Sweep<'_> {
    #[inline]
    fn at(&self, ray: usize) -> u32 {
        self.seen[wrap(ray, self.seen.len())]
    }

    /// Whether the vertex `later` steps from the ray has a smaller angle there than the `earlier` one.
    #[inline]
    fn is_nearer(&self, ray: usize, later: usize, earlier: usize) -> bool {
        self.points.turns_left(self.seen[ray], self.at(ray + later), self.at(ray + earlier))
    }

    /// Lists the ray's first tips. The very first is the next vertex, and each further one is also a
    /// tip of the ray to the one before.
    fn follow(&mut self, ray: usize) -> Option<()> {
        let (mut found, mut count, mut next) = ([0; MOST_TIPS], 0, 1);
        while next <= self.reach[ray] && count < MOST_TIPS {
            (found[count], count) = (next, count + 1);
            next = self.tip_after(ray, next)?;
        }
        if !self.lists[ray].1 {
            self.lists[ray] = (self.steps.len()..self.steps.len() + count, next > self.reach[ray]);
            self.steps.extend(&found[..count]);
        }
        Some(())
    }

    /// It is out of the ray's reach if there is none.
    fn tip_after(&mut self, ray: usize, tip: usize) -> Option<usize> {
        let other = wrap(ray + tip, self.seen.len());
        let (range, is_whole) = self.lists[other].clone();
        let steps = &self.steps[range];
        let is_spoiled =
            |&step: &usize| tip + step <= self.reach[ray] && !self.is_nearer(ray, tip + step, tip);
        match steps.get(steps.partition_point(is_spoiled)) {
            Some(step) => Some(tip + step),
            None if is_whole => Some(usize::MAX),
            None => self.scan(other).and_then(|()| self.tip_after(ray, tip)),
        }
    }

    /// Lists all tips of a ray by trying every vertex.
    fn scan(&mut self, ray: usize) -> Option<()> {
        self.allowance = self.allowance.checked_sub(self.reach[ray])?;
        let first = self.steps.len();
        for step in 1..=self.reach[ray] {
            if self.steps[first..].last().is_none_or(|&tip| self.is_nearer(ray, step, tip)) {
                self.steps.push(step);
            }
        }
        self.lists[ray] = (first..self.steps.len(), true);
        Some(())
    }
}
