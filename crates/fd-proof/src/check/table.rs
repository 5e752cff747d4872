//! The weights of a certificate, arranged by side, and the gains of flips under them.

use std::cell::RefCell;

use fd_geom::PointSet;
use fd_tri::Triangle;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::CheckError;
use super::region::{counter_clockwise, rotations};
use crate::Certificate;

/// Fewer triangles or fans than this are not worth waking another thread for.
pub(super) const SHARE: usize = 1024;

/// A counter-clockwise triangle, read from one of its sides, with its weight.
pub(super) type Entry = (Triangle, i64);

/// The weighted triangles, each from its three sides, sorted.
///
/// Every sum of weights and prices is an `i128` of fewer than 2^64 terms, so none can overflow.
pub(super) struct Table {
    pub(super) scale: i64,
    entries: Vec<Entry>,
    /// The second vertex of each side that has a fan, and where that begins and ends in `entries`.
    heads: Vec<u32>,
    starts: Vec<usize>,
    /// The sides that begin at each vertex.
    ranges: FxHashMap<u32, [usize; 2]>,
    /// Where `heads` is cut into runs, each with all the sides of its vertices.
    runs: Vec<usize>,
    point_count: usize,
}

thread_local! {
    /// A sum for each vertex. It is kept, so that a small part of a large mesh need not clear one.
    static SUMS: RefCell<Vec<i128>> = const { RefCell::new(Vec::new()) };
}

impl Table {
    pub(super) fn new(points: &PointSet, certificate: &Certificate) -> Result<Self, CheckError> {
        let scale = certificate.scale();
        if scale <= 0 {
            return Err(CheckError::BadScale { scale });
        }
        let mut entries = Vec::with_capacity(3 * certificate.weights().len());
        for &(triangle, weight) in certificate.weights() {
            if let Some(&vertex) = triangle.iter().find(|&&v| v as usize >= points.len()) {
                return Err(CheckError::BadIndex { triangle, vertex });
            }
            if let Some(triangle) = counter_clockwise(points, triangle) {
                entries.extend(rotations(triangle).map(|rotation| (rotation, weight)));
            }
        }
        entries.par_sort_unstable_by_key(|&([a, b, c], _)| {
            u128::from(a) << 64 | u128::from(b) << 32 | u128::from(c)
        });
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(CheckError::WeightedTwice { triangle: pair[0].0 });
        }
        let (mut heads, mut starts, mut runs) = (Vec::new(), vec![0], vec![0]);
        let mut ranges = FxHashMap::default();
        for group in entries.chunk_by(|p, q| p.0[0] == q.0[0]) {
            let first = heads.len();
            if first >= runs[runs.len() - 1] + SHARE {
                runs.push(first);
            }
            for fan in group.chunk_by(|p, q| p.0[1] == q.0[1]) {
                starts.push(starts[heads.len()] + fan.len());
                heads.push(fan[0].0[1]);
            }
            ranges.insert(group[0].0[0], [first, heads.len()]);
        }
        runs.push(heads.len());
        Ok(Self { scale, entries, heads, starts, ranges, runs, point_count: points.len() })
    }

    /// For each side, the weighted triangles on its left. They come in runs that one thread takes.
    pub(super) fn fans(&self) -> impl ParallelIterator<Item = impl Iterator<Item = &[Entry]>> {
        self.runs.par_windows(2).map(|run| {
            self.starts[run[0]..=run[1]].windows(2).map(|range| &self.entries[range[0]..range[1]])
        })
    }

    /// The weighted triangles on the left of a side, sorted by their tips.
    pub(super) fn fan(&self, [a, b]: [u32; 2]) -> &[Entry] {
        let Some(&[from, to]) = self.ranges.get(&a) else { return &[] };
        let Some(at) = position(&self.heads[from..to], b, |&head| head) else { return &[] };
        &self.entries[self.starts[from + at]..self.starts[from + at + 1]]
    }

    /// The weight of a counter-clockwise triangle.
    pub(super) fn weight(&self, [a, b, c]: Triangle) -> i128 {
        weight_in(self.fan([a, b]), c)
    }

    /// The fans that hold the other three triangles of a flip in `a`, `d`, `b`, `c`, for any `d`:
    /// the one on the diagonal from `a` to `b`, and the two on the other diagonal.
    pub(super) fn around(&self, [a, b, c]: Triangle) -> [&[Entry]; 3] {
        [[b, a], [b, c], [c, a]].map(|side| self.fan(side))
    }

    /// The first answer of `judge`. For each of the `apexes` it gets the position in that list, and
    /// the gain of the flip that removes a triangle of this `weight` together with the one from its
    /// first side to the apex. `fans` are those [`around`](Self::around) the triangle.
    #[inline]
    pub(super) fn find_gain<T>(
        &self,
        weight: i128,
        fans: [&[Entry]; 3],
        apexes: &[u32],
        mut judge: impl FnMut(usize, i128) -> Option<T>,
    ) -> Option<T> {
        let mut sums = SUMS.take();
        sums.resize(sums.len().max(self.point_count), 0);
        apexes.iter().for_each(|&d| sums[d as usize] = -weight);
        add(&mut sums, apexes, fans[0], |sum, weight| sum.wrapping_sub(weight));
        add(&mut sums, apexes, fans[1], i128::wrapping_add);
        add(&mut sums, apexes, fans[2], i128::wrapping_add);
        let found = apexes.iter().enumerate().find_map(|(at, &d)| judge(at, sums[d as usize]));
        SUMS.set(sums);
        found
    }
}

/// Adds a fan to the sums of the `apexes`, which must all differ. Other sums may get anything.
#[inline]
fn add(sums: &mut [i128], apexes: &[u32], fan: &[Entry], with: impl Fn(i128, i128) -> i128) {
    let mut add = |d: u32, weight| sums[d as usize] = with(sums[d as usize], weight);
    if fan.len() > 16 * apexes.len() {
        apexes.iter().for_each(|&d| add(d, weight_in(fan, d)));
    } else {
        fan.iter().for_each(|&([_, _, d], weight)| add(d, weight.into()));
    }
}

#[inline]
fn weight_in(fan: &[Entry], tip: u32) -> i128 {
    position(fan, tip, |entry| entry.0[2]).map_or(0, |at| fan[at].1.into())
}

/// Where a vertex stands in a list that is sorted by its `key`. Each step of a binary search in a
/// long list would wait for memory, so it begins where even spacing would put the vertex.
#[inline]
fn position<T>(list: &[T], vertex: u32, key: impl Fn(&T) -> u32) -> Option<usize> {
    let (mut from, mut to) = (0, list.len());
    if list.len() > 32 {
        let [first, last] = [&list[0], &list[to - 1]].map(&key);
        let share = f64::from(vertex.clamp(first, last) - first) / f64::from(last - first);
        let (guess, mut step) = ((share * (to - 1) as f64) as usize, 1);
        (from, to) = (guess, guess + 1);
        while from > 0 && key(&list[from]) > vertex {
            (from, to, step) = (from.saturating_sub(step), from, 2 * step);
        }
        while to < list.len() && key(&list[to - 1]) < vertex {
            (from, to, step) = (to, list.len().min(to + step), 2 * step);
        }
    }
    list[from..to].binary_search_by_key(&vertex, key).ok().map(|at| from + at)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_position_is_found_however_the_vertices_are_spaced() {
        let mut rng = fastrand::Rng::with_seed(1);
        for power in [0.1, 0.5, 1.0, 2.0, 9.0].repeat(20) {
            let mut list: Vec<u32> =
                (0..rng.usize(..300)).map(|_| 5 + (500.0 * rng.f64().powf(power)) as u32).collect();
            list.sort_unstable();
            list.dedup();
            for vertex in (0..520).chain([u32::MAX]) {
                let expected = list.iter().position(|&other| other == vertex);
                assert_eq!(super::position(&list, vertex, |&v| v), expected);
            }
        }
    }
}
