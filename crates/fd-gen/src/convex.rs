//! Uniformly random triangulations of a convex polygon.

use std::f64::consts::TAU;

use fd_tri::{Instance, PointSet, Triangle};

use crate::Error;
use crate::error::check_points;
use crate::mesh::{build, pair, point_set};
use crate::rng::Rng;

/// Two independent, uniformly random triangulations of a strictly convex polygon, whose `points`
/// corners are numbered counter-clockwise.
///
/// Their flip distance is the rotation distance of two random binary trees with `points` − 1 leaves.
pub fn convex(points: usize, seed: u64) -> Result<Instance, Error> {
    check_points(points, 3)?;
    let (corners, mut rng) = (regular_polygon(points), Rng::new(seed));
    let mut mesh = || build(corners.clone(), &uniform_triangles(points, &mut rng), &[]);
    Ok(pair(mesh(), mesh()))
}

/// With a radius of n² each corner stands at least 13 units off the chord between its neighbours,
/// so rounding leaves it convex.
pub(crate) fn regular_polygon(corners: usize) -> PointSet {
    let n = corners as f64;
    let radius = (n * n).max(1000.0);
    point_set((0..corners).map(|corner| {
        let (sin, cos) = libm::sincos(TAU * corner as f64 / n);
        [cos, sin].map(|x| (radius * (1.0 + x)).round())
    }))
}

/// Reads a random binary tree in postfix order: a leaf is the polygon's next side, and an inner
/// node closes a triangle over the last two sides or diagonals.
fn uniform_triangles(corners: usize, rng: &mut Rng) -> Vec<Triangle> {
    let mut triangles = Vec::with_capacity(corners - 2);
    let mut open = vec![0];
    for is_leaf in uniform_postfix_word(corners - 1, rng) {
        let last = open[open.len() - 1];
        if is_leaf {
            open.push(last + 1);
        } else {
            let middle = open.remove(open.len() - 2);
            triangles.push([open[open.len() - 2], middle, last]);
        }
    }
    triangles
}

/// By the cycle lemma, exactly one rotation of any arrangement of the leaves and inner nodes is a
/// tree: the one that begins at the last point where the leaves' lead is smallest.
fn uniform_postfix_word(leaves: usize, rng: &mut Rng) -> Vec<bool> {
    let mut word: Vec<bool> = (0..2 * leaves - 1).map(|position| position < leaves).collect();
    rng.shuffle(&mut word);
    let (mut lead, mut smallest, mut begin) = (0_i64, 0, 0);
    for (position, &is_leaf) in word.iter().enumerate() {
        if lead <= smallest {
            (smallest, begin) = (lead, position);
        }
        lead += if is_leaf { 1 } else { -1 };
    }
    word.rotate_left(begin);
    word
}
