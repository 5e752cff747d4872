//! Checks that no flip gains more weight than the scale.

use fd_geom::{Orientation, PointSet};
use fd_tri::{Edge, Flip, Triangle};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::region::{Region, rotations};
use super::{CheckError, apexes};
use crate::Certificate;

/// A counter-clockwise triangle, read from one of its sides, with its weight.
type Entry = (Triangle, i64);

/// The bound that the certificate proves for the region.
///
/// Every sum is an `i128` of fewer than 2^33 weights, so none can overflow.
pub(super) fn check(region: &Region, certificate: &Certificate) -> Result<usize, CheckError> {
    let scale = certificate.scale();
    if scale <= 0 {
        return Err(CheckError::BadScale { scale });
    }
    let entries = entries(region.points, certificate)?;
    let fans: Vec<Fan> = entries.chunk_by(|p, q| p.0[..2] == q.0[..2]).map(Fan).collect();
    let weights = Weights(fans.iter().map(|&fan| (fan.side(), fan)).collect());

    // A flip that touches no weighted triangle gains nothing.
    let steep = fans.par_iter().find_map_first(|&fan| steep_flip(region, &weights, fan, scale));
    if let Some(error) = steep {
        return Err(error);
    }
    let total = |triangles: &[Triangle]| -> i128 {
        triangles.par_iter().map(|&[a, b, c]| weights.on([a, b]).weight(c)).sum()
    };
    let difference = total(&region.target).abs_diff(total(&region.start));
    let bound = difference.div_ceil(scale.unsigned_abs().into());
    Ok(bound.try_into().expect("a true bound is below the square of the vertex count"))
}

/// The triangles that can matter, each from its three sides, sorted.
fn entries(points: &PointSet, certificate: &Certificate) -> Result<Vec<Entry>, CheckError> {
    let mut entries = Vec::with_capacity(3 * certificate.weights().len());
    for &(triangle @ [a, b, c], weight) in certificate.weights() {
        if let Some(&vertex) = triangle.iter().find(|&&v| v as usize >= points.len()) {
            return Err(CheckError::BadIndex { triangle, vertex });
        }
        let counter_clockwise = match points.orientation(a, b, c) {
            Orientation::CounterClockwise => triangle,
            Orientation::Clockwise => [a, c, b],
            Orientation::Collinear => continue,
        };
        entries.extend(rotations(counter_clockwise).map(|rotation| (rotation, weight)));
    }
    entries.par_sort_unstable_by_key(|entry| entry.0);
    match entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(CheckError::WeightedTwice { triangle: pair[0].0 }),
        None => Ok(entries),
    }
}

/// The weighted triangles on the left of one side, sorted by their tips.
#[derive(Clone, Copy, Default)]
struct Fan<'a>(&'a [Entry]);

impl Fan<'_> {
    fn side(self) -> [u32; 2] {
        let [a, b, _] = self.0[0].0;
        [a, b]
    }

    fn tips(self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|entry| entry.0[2])
    }

    #[inline]
    fn weight(self, tip: u32) -> i128 {
        self.0.binary_search_by_key(&tip, |entry| entry.0[2]).map_or(0, |at| self.0[at].1.into())
    }
}

struct Weights<'a>(FxHashMap<[u32; 2], Fan<'a>>);

impl Weights<'_> {
    fn on(&self, side: [u32; 2]) -> Fan<'_> {
        self.0.get(&side).copied().unwrap_or_default()
    }
}

/// A flip of the fan's side, with one of the fan's triangles, that breaks the claim.
///
/// Such a flip has a heavy triangle, one that weighs more than the scale, or else two weighted
/// triangles. For a heavy one the region is searched. Two triangles name all four corners between
/// them, and share either a diagonal or a side of the quadrilateral, so the fans list them.
fn steep_flip(region: &Region, weights: &Weights, fan: Fan, scale: i64) -> Option<CheckError> {
    let [a, b] = fan.side();
    let is_heavy = |weight: i64| weight.unsigned_abs() > scale.unsigned_abs();
    let heavy_tips = fan.0.iter().filter(|entry| is_heavy(entry.1)).map(|entry| entry.0[2]);
    let apexes = apexes::across(region, [a, b], heavy_tips);
    let opposite = weights.on([b, a]);
    fan.0.iter().find_map(|&([_, _, c], weight)| {
        let (on_bc, on_ca) = (weights.on([b, c]), weights.on([c, a]));
        let try_apex = |d: u32| {
            let gain = on_bc.weight(d) + on_ca.weight(d) - opposite.weight(d) - i128::from(weight);
            // The geometry costs more than the sum, and matters only if the sum is too large.
            (gain.abs() > scale.into() && region.allows_flip([a, d, b, c])).then(|| {
                let flip = Flip::new(Edge::new(a, b), Edge::new(c, d));
                let flip = if gain > 0 { flip } else { flip.reversed() };
                CheckError::SteepFlip { flip, gain: gain.abs(), scale }
            })
        };
        if is_heavy(weight) {
            apexes.iter().copied().find_map(try_apex)
        } else {
            opposite.tips().chain(on_bc.tips()).find_map(try_apex)
        }
    })
}
