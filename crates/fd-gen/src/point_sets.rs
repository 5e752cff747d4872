//! Pairs that cover the convex hull of a point set.

use fd_tri::{Instance, PointSet};

use crate::error::{check_count, check_flips, check_points};
use crate::flips::{shuffled_pair, walk_in_spots};
use crate::mesh::{build, delaunay, pair, point_set, uniform_points};
use crate::rng::Rng;
use crate::{Error, walk};

/// Two independent random triangulations of `points` uniform points in a square.
pub fn random(points: usize, seed: u64) -> Result<Instance, Error> {
    check_points(points, 3)?;
    let mut rng = Rng::new(seed);
    on_points(uniform_points(points, &mut rng), rng.next())
}

/// Two independent random triangulations of the given points: [`shuffle`](crate::shuffle)s of
/// their Delaunay triangulation. Of points that coincide, one is used.
pub fn on_points(points: PointSet, seed: u64) -> Result<Instance, Error> {
    check_points(points.len(), 3)?;
    Ok(shuffled_pair(&delaunay(points)?, &mut Rng::new(seed)))
}

/// Two independent random triangulations of a grid of `columns` × `rows` points.
pub fn lattice(columns: usize, rows: usize, seed: u64) -> Result<Instance, Error> {
    check_points(columns.saturating_mul(rows), 4)?;
    if columns == 1 || rows == 1 {
        return Err(Error::Collinear);
    }
    let (width, count) = (columns as u32, (columns * rows) as u32);
    let points = point_set((0..count).map(|v| [v % width, v / width].map(f64::from)));
    let triangles = (0..count - width)
        .filter(|v| v % width != width - 1)
        .flat_map(|v| [[v, v + 1, v + width], [v + 1, v + width, v + width + 1]]);
    Ok(shuffled_pair(&build(points, &Vec::from_iter(triangles), &[]), &mut Rng::new(seed)))
}

/// The Delaunay triangulation of `points` uniform points, and the same after a [`walk`] of `flips`
/// flips. The distance is at most `flips`.
pub fn flips_apart(points: usize, flips: usize, seed: u64) -> Result<Instance, Error> {
    check_points(points, 3)?;
    let mut rng = Rng::new(seed);
    let start = delaunay(uniform_points(points, &mut rng))?;
    let target = walk(&start, flips, rng.next())?;
    Ok(pair(start, target))
}

/// Like [`flips_apart`], with the flips shared evenly among `spots` random places. The flips of a
/// spot are next to each other, so they interact.
pub fn scattered(points: usize, flips: usize, spots: usize, seed: u64) -> Result<Instance, Error> {
    check_points(points, 3)?;
    check_flips(flips)?;
    check_count("spots", spots, 1, flips.max(1))?;
    let mut rng = Rng::new(seed);
    let start = delaunay(uniform_points(points, &mut rng))?;
    let target = walk_in_spots(&start, flips, spots, rng.next())?;
    Ok(pair(start, target))
}
