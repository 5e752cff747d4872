//! Whether a cut is one, and which flips it holds.

use std::collections::BTreeMap;

use fd_geom::PointSet;
use fd_tri::{Edge, Side, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::boxes::BoxTree;
use super::ends::{End, Ends, flip_in, index, outline, turned};
use super::region::counter_clockwise;
use super::{CheckError, CutFault};
use crate::{Cut, CutCertificate, CutSet};

/// The cuts of one end that have a price. A quadrilateral stands for the flip that, read from that
/// end, removes the diagonal from its first to its third corner.
#[derive(Default)]
pub(super) struct CutsAtEnd {
    pub(super) edge_cuts: Vec<EdgeCut>,
    /// The edge cuts that list each edge.
    pub(super) by_edge: FxHashMap<Edge, Vec<usize>>,
    triangle_prices: Vec<i64>,
    /// Their sum.
    pub(super) triangle_total: i128,
    /// The triangle cuts, in order, that list each triangle. See [`counter_clockwise`].
    pub(super) by_triangle: FxHashMap<Triangle, Vec<usize>>,
}

pub(super) struct EdgeCut {
    pub(super) price: i64,
    pub(super) edges: BoxTree<2>,
    /// The postponed flips of which the cut lists all five edges, by the edge that they remove.
    exempt: BTreeMap<Edge, Edge>,
}

/// Cuts of which every sequence between the ends makes a flip.
pub(super) struct Cuts([CutsAtEnd; 2]);

impl Cuts {
    /// The cuts of a certificate between two ends.
    pub(super) fn between(
        points: &PointSet,
        certificate: &CutCertificate,
        ends: &Ends,
    ) -> Result<Self, CheckError> {
        Self::new(points, certificate, Some(ends), |cut| {
            (ends.at(cut.end()).fault_as_own(cut.set()))
                .or_else(|| ends.opposite(cut.end()).fault_as_other(cut.set()))
        })
    }

    /// `fault` tells why a set makes no cut, and `ends` which flips are postponed.
    pub(super) fn new(
        points: &PointSet,
        certificate: &CutCertificate,
        ends: Option<&Ends>,
        fault: impl Fn(&Cut) -> Option<CutFault>,
    ) -> Result<Self, CheckError> {
        let mut both = <[CutsAtEnd; 2]>::default();
        for (position, cut) in certificate.cuts().iter().enumerate() {
            if let Some(fault) = malformed(cut, points.len()).or_else(|| fault(cut)) {
                return Err(CheckError::BadCut { position, fault });
            }
            let own = &mut both[index(cut.end())];
            match cut.set() {
                _ if cut.price() == 0 => {}
                CutSet::Edges(edges) => {
                    own.add_edges(points, ends.map(|ends| ends.at(cut.end())), cut.price(), edges);
                }
                CutSet::Triangles(triangles) => own.add_triangles(points, cut.price(), triangles),
            }
        }
        Ok(Self(both))
    }

    pub(super) fn at(&self, end: Side) -> &CutsAtEnd {
        &self.0[index(end)]
    }

    /// The prices of all cuts that hold the flip in `quad`, on the way from start to target.
    pub(super) fn prices(&self, points: &PointSet, quad: [u32; 4]) -> i128 {
        self.0[0].prices(points, quad) + self.0[1].prices(points, turned(quad))
    }
}

fn malformed(cut: &Cut, point_count: usize) -> Option<CutFault> {
    let is_stray = |&vertex: &u32| vertex as usize >= point_count;
    let stray = match cut.set() {
        _ if cut.price() < 0 => return Some(CutFault::NegativePrice),
        CutSet::Edges(edges) => edges.iter().flat_map(|edge| edge.ends()).find(is_stray),
        CutSet::Triangles(triangles) => triangles.iter().flatten().copied().find(is_stray),
    };
    stray.map(CutFault::NoSuchVertex)
}

impl CutsAtEnd {
    fn add_edges(&mut self, points: &PointSet, end: Option<&End>, price: i64, edges: &[Edge]) {
        let listed: FxHashSet<Edge> = edges.iter().copied().collect();
        let exempt = (listed.iter())
            .filter_map(|&edge| {
                end.filter(|end| end.postponed.contains(&edge))?.quadrilateral(edge)
            })
            .filter(|&quad| outline(quad).iter().all(|side| listed.contains(side)))
            .map(|quad| (flip_in(quad).remove(), flip_in(quad).insert()))
            .collect();
        for &edge in &listed {
            self.by_edge.entry(edge).or_default().push(self.edge_cuts.len());
        }
        let edges = BoxTree::new(points, &mut Vec::from_iter(listed.iter().map(|e| e.ends())));
        self.edge_cuts.push(EdgeCut { price, edges, exempt });
    }

    fn add_triangles(&mut self, points: &PointSet, price: i64, triangles: &[Triangle]) {
        let number = self.triangle_prices.len();
        for triangle in triangles.iter().filter_map(|&t| counter_clockwise(points, t)) {
            let listing = self.by_triangle.entry(triangle).or_default();
            if listing.last() != Some(&number) {
                listing.push(number);
            }
        }
        self.triangle_prices.push(price);
        self.triangle_total += i128::from(price);
    }

    fn prices(&self, points: &PointSet, quad: [u32; 4]) -> i128 {
        self.edge_prices(points, quad) + self.triangle_prices(points, quad)
    }

    fn edge_prices(&self, points: &PointSet, quad: [u32; 4]) -> i128 {
        let flip = flip_in(quad);
        let listing = self.by_edge.get(&flip.remove()).into_iter().flatten();
        (listing.map(|&number| &self.edge_cuts[number]))
            .filter(|cut| cut.exempt.get(&flip.remove()) != Some(&flip.insert()))
            .filter(|cut| outline(quad).iter().all(|side| !cut.edges.crosses(points, side.ends())))
            .map(|cut| i128::from(cut.price))
            .sum()
    }

    fn triangle_prices(&self, points: &PointSet, [a, b, c, d]: [u32; 4]) -> i128 {
        if self.by_triangle.is_empty() {
            return 0;
        }
        let listing = |triangle| {
            let found = counter_clockwise(points, triangle).and_then(|t| self.by_triangle.get(&t));
            found.map_or(&[][..], Vec::as_slice)
        };
        let [first, second, removed @ ..] =
            [[b, c, d], [d, a, b], [a, b, c], [c, d, a]].map(listing);
        let lacks = |listing: &[usize], number: &usize| listing.binary_search(number).is_err();
        (first.iter().chain(second.iter().filter(|number| lacks(first, number))))
            .filter(|number| removed.iter().all(|listing| lacks(listing, number)))
            .map(|&number| i128::from(self.triangle_prices[number]))
            .sum()
    }
}
