//! Checks weights and cuts for all members, and finds what they prove of every centre.
//!
//! Member i needs (wᵢ(centre) − wᵢ(member) + the prices of its cuts that hold) / scale flips. Summed
//! over the members, that is a constant and a *toll* for each triangle of the centre. No centre pays
//! less than the lowest tolls, and only a triangle that the certificate names can have one below 0.

use fd_geom::PointSet;
use fd_tri::{Collection, Edge, Side, Triangle, Triangulation};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Case, in_member, one_for_each};
use crate::check::boxes::BoxTree;
use crate::check::cuts::Cuts;
use crate::check::ends::End;
use crate::check::region::{Region, counter_clockwise, rotations, sides};
use crate::check::weights::flips_for;
use crate::check::{CheckError, CutFault, leaf, split};
use crate::{Cut, CutCertificate, CutSet};

/// The bound for the centres of one case.
pub(super) fn check(
    collection: &Collection,
    case: &Case,
    certificates: &[CutCertificate],
) -> Result<usize, CheckError> {
    one_for_each(collection, certificates.len())?;
    let first = collection.pair(0, 0);
    let region = split::whole(&first);
    // Collected first, so that the error is the first one and not the quickest.
    let own_weights: Vec<_> = (collection.members().par_iter().zip(certificates))
        .map(|(member, certificate)| check_member(&region, member, certificate))
        .collect();
    let mut tolls = Tolls::default();
    for (position, (own_weight, member)) in own_weights.into_iter().zip(certificates).enumerate() {
        tolls.constant -= own_weight.map_err(|error| in_member(position, error))?;
        member.weights().weights().iter().for_each(|&(t, w)| tolls.add(region.points, t, w));
        member.cuts().iter().for_each(|cut| tolls.add_cut(region.points, cut));
    }
    // What holds of one scale holds of any larger one.
    let scale = certificates.iter().map(|member| member.weights().scale()).fold(1, i64::max);
    Ok(flips_for(tolls.least_total(&region, case), scale))
}

/// Checks that no flip gains too much, and returns the weight of the member.
fn check_member(
    region: &Region,
    member: &Triangulation,
    certificate: &CutCertificate,
) -> Result<i128, CheckError> {
    let own = End::new(&Vec::from_iter(member.triangles()));
    let fault = |cut: &Cut| fault_of(cut, &own);
    leaf::check_flips(region, certificate, &Cuts::new(region.points, certificate, None, fault)?)?;
    let weights = certificate.weights().weights().iter();
    Ok(weights.filter(|(t, _)| own.has_triangle(*t)).map(|&(_, weight)| i128::from(weight)).sum())
}

/// The half of a cut's conditions that concerns the member. The tolls see to the other half.
fn fault_of(cut: &Cut, member: &End) -> Option<CutFault> {
    let is_empty = match cut.set() {
        CutSet::Edges(edges) => edges.is_empty(),
        CutSet::Triangles(triangles) => triangles.is_empty(),
    };
    match cut.end() {
        Side::Start if !is_empty => member.fault_as_own(cut.set()),
        _ => member.fault_as_other(cut.set()),
    }
}

/// Every sum has fewer than 2^64 terms of 64 bits, so none can overflow.
#[derive(Default)]
struct Tolls {
    constant: i128,
    /// See [`counter_clockwise`].
    by_triangle: FxHashMap<Triangle, i128>,
    /// For the triangle on the left of a side.
    by_side: FxHashMap<[u32; 2], i128>,
    /// For the triangle at a vertex through which the way to a second vertex leaves.
    by_corner: FxHashMap<u32, Vec<(u32, i64)>>,
}

impl Tolls {
    fn add(&mut self, points: &PointSet, triangle: Triangle, toll: i64) {
        if let Some(triangle) = counter_clockwise(points, triangle) {
            *self.by_triangle.entry(triangle).or_default() += i128::from(toll);
        }
    }

    /// Adds what comes to the price for a centre for which the cut holds, and to at most 0 for any
    /// other.
    fn add_cut(&mut self, points: &PointSet, cut: &Cut) {
        let price = cut.price();
        match (cut.end(), cut.set()) {
            // The centre lacks the first edge.
            (Side::Start, CutSet::Edges(edges)) => {
                let [from, to] = rightwards(points, edges[0]);
                self.by_corner.entry(from).or_default().push((to, price));
            }
            // It has the first triangle.
            (Side::Start, CutSet::Triangles(triangles)) => self.add(points, triangles[0], price),
            // It has all the edges.
            (Side::Target, CutSet::Edges(edges)) => {
                self.constant += i128::from(price);
                for &edge in edges {
                    self.constant -= i128::from(price);
                    *self.by_side.entry(rightwards(points, edge)).or_default() += i128::from(price);
                }
            }
            // It has none of the triangles.
            (Side::Target, CutSet::Triangles(triangles)) => {
                self.constant += i128::from(price);
                triangles.iter().for_each(|&triangle| self.add(points, triangle, -price));
            }
        }
    }

    /// The tolls by side and by corner, which are never below 0.
    fn extra(&self, points: &PointSet, triangle: Triangle) -> i128 {
        let at_corner = |[a, b, c]: Triangle| -> i128 {
            let ways = self.by_corner.get(&a).into_iter().flatten();
            ways.filter(|&&(to, _)| points.turns_left(a, b, to) && points.turns_left(a, to, c))
                .map(|&(_, price)| i128::from(price))
                .sum()
        };
        let on_sides: i128 = sides(triangle).iter().filter_map(|side| self.by_side.get(side)).sum();
        on_sides + rotations(triangle).into_iter().map(at_corner).sum::<i128>()
    }

    /// The constant, and as many of the lowest tolls as a centre has triangles.
    fn least_total(&self, region: &Region, case: &Case) -> i128 {
        let points = region.points;
        let edges = |has| case.iter().filter(move |entry| entry.1 == has).map(|entry| entry.0);
        let lacking: FxHashSet<Edge> = edges(false).collect();
        let mut present = Vec::from_iter(edges(true).map(Edge::ends));
        let present = (!present.is_empty()).then(|| BoxTree::new(points, &mut present));
        let is_possible = |side: Edge| {
            !lacking.contains(&side)
                && !present.as_ref().is_some_and(|tree| tree.crosses(points, side.ends()))
        };
        let mut tolls: Vec<i128> = (self.by_triangle.iter())
            .filter(|&(&t, &toll)| {
                toll < 0 && sides(t).map(Edge::from).into_iter().all(is_possible)
            })
            .map(|(&triangle, toll)| (toll + self.extra(points, triangle)).min(0))
            .collect();
        tolls.sort_unstable();
        self.constant + tolls.iter().take(region.start.len()).sum::<i128>()
    }
}

/// The ends of an edge from left to right, or upwards, which no numbering of the vertices changes.
fn rightwards(points: &PointSet, edge: Edge) -> [u32; 2] {
    let [a, b] = edge.ends();
    let [at_a, at_b] = [a, b].map(|vertex| points.exact()[vertex as usize].x_y());
    if at_a < at_b { [a, b] } else { [b, a] }
}
