//! What the weights prove of every centre, in integers.
//!
//! They need not keep every toll from falling below 0. A centre has a known number of triangles, so
//! it gains at most that many of the lowest tolls.

use fd_proof::CutCertificate;
use fd_tri::Triangle;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{CenterRelaxation, Member};
use crate::solver::pricing::Rounded;
use crate::solver::weights::{Weights, flips_for};
use crate::solver::{SharedWatch, Stopped};

/// A proved lower bound on the sum of flips to any centre of the case.
#[derive(Clone, Debug)]
pub struct CenterWeights {
    bound: usize,
    members: Vec<Weights>,
}

impl CenterWeights {
    /// The bound.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.members.iter().map(Weights::bytes).sum()
    }

    /// Each member's weights and cuts, as a claim that the checker can confirm.
    pub fn certificates(&self) -> Vec<CutCertificate> {
        self.members.iter().map(Weights::cut_certificate).collect()
    }
}

/// The outcome of pricing all flips and all triangles.
pub(super) struct Priced {
    rounded: Vec<Rounded>,
    scale: i64,
    total: i64,
    /// The triangles with a toll below 0 that are no candidates yet.
    pub(super) newcomers: Vec<Triangle>,
}

impl Priced {
    pub(super) fn value(&self) -> f64 {
        self.total as f64 / self.scale as f64
    }

    pub(super) fn bound(&self) -> usize {
        flips_for(self.total, self.scale)
    }
}

impl CenterRelaxation<'_> {
    /// Brings the flips that gain too much into their members' programs.
    pub(super) fn price(&mut self, watch: &SharedWatch) -> Result<Priced, Stopped> {
        let round = |Member { relaxation: way, .. }: &Member| way.rounded(way.program.y());
        let mut rounded: Vec<Rounded> = self.members.par_iter().map(round).collect();
        let unit = rounded.iter().map(|rounded| rounded.unit).fold(i32::MAX, i32::min);
        rounded.iter_mut().for_each(|rounded| rounded.coarsen(unit));
        let bytes = self.bytes();
        let price = |(Member { relaxation, .. }, rounded): (&mut Member, &Rounded)| {
            let others = bytes - relaxation.bytes();
            relaxation.price(rounded, None, &mut |own| watch(others + own))
        };
        let scales = self.members.par_iter_mut().zip(&rounded).map(price);
        let scale = scales.try_reduce(|| 1, |a, b| Ok(a.max(b)))?;

        let (mut total, mut tolls) = (0, vec![0; self.candidates.len()]);
        for (member, Rounded { weights, prices, .. }) in self.members.iter().zip(&rounded) {
            total += member.constant(weights, prices, i64::from);
            member.add_to(&mut tolls, weights, prices, i64::from);
        }
        let possible = tolls.into_iter().zip(&self.candidates.is_possible).filter(|(_, is)| **is);
        let (newcomers, mut lowest) = self.newcomers(&rounded);
        lowest.extend(possible.map(|(toll, _)| toll).filter(|&toll| toll < 0));
        lowest.sort_unstable();
        total += lowest.iter().take(self.members[0].own.len()).sum::<i64>();
        Ok(Priced { rounded, scale, total, newcomers })
    }

    /// The other possible triangles whose weights add up to less than 0, and those sums. No price
    /// lowers their tolls, since the triangles of a cut are candidates.
    fn newcomers(&self, rounded: &[Rounded]) -> (Vec<Triangle>, Vec<i64>) {
        let others = |(member, rounded): (&Member, &Rounded)| {
            let mut weights = rounded.weights.clone();
            member.rows.iter().for_each(|&row| weights[row as usize] = 0);
            let all = member.relaxation.triangles().iter().copied().zip(weights);
            Vec::from_iter(all.filter(|&(_, weight)| weight != 0))
        };
        let lists: Vec<_> = self.members.par_iter().zip(rounded).map(others).collect();
        let mut sums: FxHashMap<Triangle, i64> = FxHashMap::default();
        for (triangle, weight) in lists.into_iter().flatten() {
            *sums.entry(triangle).or_default() += i64::from(weight);
        }
        let is_new =
            |&(triangle, sum): &(Triangle, i64)| sum < 0 && self.candidates.allows(triangle);
        let mut newcomers = Vec::from_iter(sums.into_iter().filter(is_new));
        newcomers.sort_unstable();
        newcomers.into_iter().unzip()
    }

    pub(super) fn weights(&self, priced: &Priced) -> CenterWeights {
        let member = |(Member { relaxation: way, .. }, rounded): (&Member, &Rounded)| {
            Weights::new(rounded, priced.scale, &[], &way.rows, &way.cuts)
        };
        let members = self.members.par_iter().zip(&priced.rounded).map(member).collect();
        CenterWeights { bound: priced.bound(), members }
    }
}
