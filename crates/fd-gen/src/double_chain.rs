//! The classic pairs at quadratic distance.

use fd_tri::{Instance, Triangle};

use crate::Error;
use crate::error::check_points;
use crate::mesh::{build, pair, point_set};

/// Two chains that bulge towards each other, of a = ⌈`points` / 2⌉ and b = ⌊`points` / 2⌋ points.
///
/// Each triangle between them rests on one chain. The start has those on the upper chain first and
/// the target has them last. A flip swaps two neighbours, so the distance is (a − 1)(b − 1).
pub fn double_chain(points: usize) -> Result<Instance, Error> {
    check_points(points, 4)?;
    let (count, split) = (points as u32, points.div_ceil(2) as u32);
    let reach = f64::from(split - 1);
    // The gap is so wide that no line through two points of one chain meets the other.
    let chain = |len: u32, sign: f64| {
        (0..len).map(move |i| {
            let x = f64::from(2 * i) - f64::from(len - 1);
            [4.0 * reach * x, sign * (x * x + 2.0 * reach * reach)]
        })
    };
    let points = point_set(chain(split, 1.0).chain(chain(count - split, -1.0)));
    let mesh = |below_upper: u32, above_lower: u32| {
        let pockets = fan(0, 1, split).chain(fan(split, split + 1, count));
        let channel = fan(below_upper, 0, split).chain(fan(above_lower, split, count));
        build(points.clone(), &Vec::from_iter(pockets.chain(channel)), &[])
    };
    Ok(pair(mesh(split, split - 1), mesh(count - 1, 0)))
}

/// Two straight rows of a = ⌈`points` / 2⌉ and b = ⌊`points` / 2⌋ points, triangulated like the
/// channel of [`double_chain`]. The distance is (a − 1)(b − 1).
pub fn two_rows(points: usize) -> Result<Instance, Error> {
    check_points(points, 4)?;
    let (count, split) = (points as u32, points.div_ceil(2) as u32);
    let row = |len: u32, y: f64| (0..len).map(move |x| [f64::from(x), y]);
    let points = point_set(row(split, 1.0).chain(row(count - split, 0.0)));
    let mesh = |below_upper: u32, above_lower: u32| {
        let triangles = fan(below_upper, 0, split).chain(fan(above_lower, split, count));
        build(points.clone(), &Vec::from_iter(triangles), &[])
    };
    Ok(pair(mesh(split, split - 1), mesh(count - 1, 0)))
}

/// The triangles from `apex` to the path over the vertices `first..end`.
fn fan(apex: u32, first: u32, end: u32) -> impl Iterator<Item = Triangle> {
    (first + 1..end).map(move |v| [apex, v - 1, v])
}
