//! Checks weights together with cuts: no flip's gain and prices add up to more than the scale.
//!
//! Prices are not negative, so the weights must be true alone. What is left are the flips that some
//! cut holds, and each of those removes a listed edge or makes a listed triangle.

use fd_tri::{Edge, Side, Triangle};
use rayon::prelude::*;

use super::cuts::{Cuts, CutsAtEnd};
use super::ends::{Ends, flip_in, turned};
use super::region::{Region, rotations};
use super::table::{SHARE, Table};
use super::{CheckError, apexes, weights};
use crate::CutCertificate;

/// Weights and cuts, with all that depends on the ends already checked.
pub(super) struct Leaf<'a> {
    certificate: &'a CutCertificate,
    cuts: Cuts,
    /// The weight of the target less that of the start, and all prices.
    total: i128,
    missing: usize,
}

impl<'a> Leaf<'a> {
    pub(super) fn new(
        region: &Region,
        ends: &Ends,
        certificate: &'a CutCertificate,
    ) -> Result<Self, CheckError> {
        let cuts = Cuts::between(region.points, certificate, ends)?;
        let has = |end, triangle| i128::from(ends.at(end).has_triangle(triangle));
        let gain: i128 = (certificate.weights().weights().par_iter().with_min_len(SHARE))
            .map(|&(t, weight)| (has(Side::Target, t) - has(Side::Start, t)) * i128::from(weight))
            .sum();
        let prices: i128 = certificate.cuts().iter().map(|cut| i128::from(cut.price())).sum();
        Ok(Self { certificate, cuts, total: gain + prices, missing: ends.missing })
    }

    /// The bound between the ends.
    pub(super) fn check(&self, region: &Region) -> Result<usize, CheckError> {
        check_flips(region, self.certificate, &self.cuts)?;
        Ok(weights::flips_for(self.total, self.certificate.weights().scale()).max(self.missing))
    }
}

/// Checks that no flip's gain and prices come to more than the scale. `cuts` are the certificate's.
pub(super) fn check_flips(
    region: &Region,
    certificate: &CutCertificate,
    cuts: &Cuts,
) -> Result<(), CheckError> {
    let table = Table::new(region.points, certificate.weights())?;
    weights::check_gains(region, &table)?;
    for end in [Side::Start, Side::Target] {
        let (pass, cuts) = (Pass { region, table: &table, cuts, end }, cuts.at(end));
        let (edges, triangles) = (sorted(cuts.by_edge.keys()), sorted(cuts.by_triangle.keys()));
        (edges.par_iter().find_map_first(|&edge| pass.removing(edge)))
            .or_else(|| triangles.par_iter().find_map_first(|&triangle| pass.making(triangle)))
            .map_or(Ok(()), Err)?;
    }
    Ok(())
}

fn sorted<'a, T: Copy + Ord + 'a>(items: impl Iterator<Item = &'a T>) -> Vec<T> {
    let mut items: Vec<T> = items.copied().collect();
    items.sort_unstable();
    items
}

/// The search for a flip that pays too much, among those in the cuts of one end.
struct Pass<'a> {
    region: &'a Region<'a>,
    table: &'a Table,
    cuts: &'a Cuts,
    end: Side,
}

impl Pass<'_> {
    /// Looks at the flips of `edge` that are in an edge cut. It may overlook one that is in a
    /// triangle cut as well, since [`making`](Self::making) has that.
    fn removing(&self, edge: Edge) -> Option<CheckError> {
        let (points, own, [a, b]) = (self.region.points, self.cuts.at(self.end), edge.ends());
        let [tips, apexes] = [[b, a], [a, b]].map(|side| apexes::right_of(self.region, side));
        // Two sides of a flip depend on its tip alone, and the other two on its apex.
        let cuts = own.by_edge[&edge].iter().map(|&number| {
            let cut = &own.edge_cuts[number];
            let is_clear = move |v: u32| [a, b].iter().all(|&w| !cut.edges.crosses(points, [v, w]));
            let clear_apexes = Vec::from_iter((0..apexes.len()).filter(|&at| is_clear(apexes[at])));
            (i128::from(cut.price), is_clear, clear_apexes)
        });
        let cuts = Vec::from_iter(cuts);
        let mut prices = vec![0; apexes.len()];
        tips.iter().find_map(|&c| {
            let mut holding = cuts.iter().filter(|(_, is_clear, _)| is_clear(c)).peekable();
            holding.peek()?;
            prices.fill(0);
            for (price, _, clear_apexes) in holding {
                clear_apexes.iter().for_each(|&at| prices[at] += price);
            }
            let (weight, fans) = (self.table.weight([a, b, c]), self.table.around([a, b, c]));
            self.table.find_gain(weight, fans, &apexes, |at, gain| {
                let (d, price) = (apexes[at], prices[at]);
                let may_exceed = price > 0
                    && (self.forwards(gain) + price > self.table.scale.into()
                        || self.other().by_edge.contains_key(&Edge::new(c, d)));
                may_exceed.then(|| self.judge([a, d, b, c], gain))?
            })
        })
    }

    /// Looks at all flips that make `triangle`.
    fn making(&self, triangle: Triangle) -> Option<CheckError> {
        let (weight, own) = (self.table.weight(triangle), self.cuts.at(self.end));
        // A flip that is in no edge cut has at most the prices of all triangle cuts.
        let safe = i128::from(self.table.scale) - own.triangle_total - self.other().triangle_total;
        rotations(triangle).into_iter().find_map(|rotation @ [a, b, c]| {
            let apexes = apexes::across(self.region, [a, b], [c].into_iter());
            let is_listed = self.other().by_edge.contains_key(&Edge::new(a, b));
            self.table.find_gain(weight, self.table.around(rotation), &apexes, |at, gain| {
                let may_exceed = is_listed
                    || self.forwards(-gain) > safe
                    || own.by_edge.contains_key(&Edge::new(c, apexes[at]));
                may_exceed.then(|| self.judge(turned([a, apexes[at], b, c]), -gain))?
            })
        })
    }

    fn other(&self) -> &CutsAtEnd {
        self.cuts.at(if self.end == Side::Start { Side::Target } else { Side::Start })
    }

    /// A gain as read from the end, on the way from start to target.
    fn forwards(&self, gain: i128) -> i128 {
        if self.end == Side::Start { gain } else { -gain }
    }

    /// The fault, if the flip in `quad` pays too much. It and its `gain` are read from the end.
    fn judge(&self, quad: [u32; 4], gain: i128) -> Option<CheckError> {
        let quad = if self.end == Side::Start { quad } else { turned(quad) };
        let (gain, scale) = (self.forwards(gain), self.table.scale);
        let prices = self.cuts.prices(self.region.points, quad);
        (gain + prices > scale.into() && self.region.allows_flip(quad))
            .then(|| CheckError::Overpriced { flip: flip_in(quad), gain, prices, scale })
    }
}
