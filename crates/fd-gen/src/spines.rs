//! Pairs of binary trees whose inner nodes form a path, as triangulations of a convex polygon.
//!
//! A spine word reads such a tree from the root down: 1 hangs a leaf on the left, and 0 on the
//! right. A run of equal letters is a comb in the tree, and a fan in the polygon.

use std::iter::{repeat_n, repeat_with};

use fd_tri::{Instance, Triangle};

use crate::Error;
use crate::convex::regular_polygon;
use crate::error::{check_count, check_points};
use crate::mesh::{build, pair};
use crate::rng::Rng;

/// The trees 1^p 0^q and 0^q 1^p, where p is `teeth` and p + q + 2 is `points`.
///
/// Their distance is p + q + min(p, q) − 2 (Dehornoy, arXiv:0901.2557).
pub fn two_combs(points: usize, teeth: usize) -> Result<Instance, Error> {
    check_points(points, 4)?;
    check_count("teeth", teeth, 1, points - 3)?;
    let (ones, zeros) = (repeat_n(true, teeth), repeat_n(false, points - 2 - teeth));
    let start = spine(points, 0, ones.clone().chain(zeros.clone()));
    Ok(polygon(start, spine(points, 0, zeros.chain(ones))))
}

/// The trees 1^p 0^p 1^p and 0^p (10)^p, where 3p + 2 is `points`.
///
/// Their distance is 5p − 4 (Dehornoy, arXiv:0901.2557).
pub fn three_combs(points: usize) -> Result<Instance, Error> {
    let p = repeats(points, 3, 2)?;
    let start = [true, false, true].into_iter().flat_map(|letter| repeat_n(letter, p));
    let target = repeat_n(false, p).chain(alternating(true, 2 * p));
    Ok(polygon(spine(points, 0, start), spine(points, 0, target)))
}

/// The trees 1 (10)^m 0 and 0 (01)^m 1, where 2m + 4 is `points`.
///
/// Their distance is 3m + 1 from m = 2 on (Dehornoy, arXiv:0901.2557).
pub fn zigzags(points: usize) -> Result<Instance, Error> {
    let m = repeats(points, 2, 4)?;
    let zigzag = |first| spine(points, 0, [first].into_iter().chain(alternating(first, 2 * m)));
    Ok(polygon(zigzag(true), zigzag(false)))
}

/// Two zigzags with a small fan at each end, on at least 13 points.
///
/// Their distance is 2 `points` − 10, the greatest there is (Pournin, arXiv:1207.6296).
pub fn pournin(points: usize) -> Result<Instance, Error> {
    check_points(points, 13)?;
    let start = [true, false].into_iter().chain(alternating(false, points - 7)).chain([true; 2]);
    let target = [true; 3].into_iter().chain(alternating(true, points - 8)).chain([false; 2]);
    Ok(polygon(spine(points, 0, start), spine(points, 1, target)))
}

/// Two random spines of a few long fans each, turned against each other at random.
///
/// Triangle weights alone fall short on these far more often than on uniformly random pairs.
pub fn long_fans(points: usize, seed: u64) -> Result<Instance, Error> {
    check_points(points, 4)?;
    let mut rng = Rng::new(seed);
    let mut tree = || {
        let (root, longest) = (rng.index(points), points / (2 + rng.index(3)));
        let lengths = repeat_with(|| 1 + rng.index(longest));
        let runs = alternating(true, points).zip(lengths);
        spine(points, root, runs.flat_map(|(letter, length)| repeat_n(letter, length)))
    };
    Ok(polygon(tree(), tree()))
}

/// The k ≥ 1 for which `points` is `step` k + `rest`.
fn repeats(points: usize, step: usize, rest: usize) -> Result<usize, Error> {
    check_points(points, step + rest)?;
    match (points - rest) % step {
        0 => Ok((points - rest) / step),
        over => {
            Err(Error::NoSuchSize { points, below: points - over, above: points - over + step })
        }
    }
}

fn alternating(first: bool, length: usize) -> impl Iterator<Item = bool> {
    [first, !first].into_iter().cycle().take(length)
}

/// The triangles of a spine whose root stands on the side that ends at vertex `root`. The last
/// inner node has two leaves, so its letter may be left out.
fn spine(points: usize, root: usize, word: impl Iterator<Item = bool>) -> Vec<Triangle> {
    let (mut low, mut high) = (0, points - 1);
    let triangle = |is_left: bool| {
        let corners = [low, if is_left { low + 1 } else { high - 1 }, high];
        (low, high) = if is_left { (low + 1, high) } else { (low, high - 1) };
        corners.map(|corner| ((corner + root) % points) as u32)
    };
    word.chain([true]).take(points - 2).map(triangle).collect()
}

fn polygon(start: Vec<Triangle>, target: Vec<Triangle>) -> Instance {
    let corners = regular_polygon(start.len() + 2);
    pair(build(corners.clone(), &start, &[]), build(corners, &target, &[]))
}
