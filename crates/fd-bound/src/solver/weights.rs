//! Integer weights and prices under which no flip gains more than their scale.

use fd_proof::{Certificate, Cut, CutCertificate};
use fd_tri::{Side, Triangle};

use super::cuts::{Cuts, Set};
use super::pricing::Rounded;
use super::rows::Rows;

/// A proved lower bound.
#[derive(Clone, Debug)]
pub struct Weights {
    scale: i64,
    /// The weight of the target minus that of the start, plus the prices.
    total: i64,
    list: Vec<(Triangle, i32)>,
    cuts: Vec<(Side, Set, i32)>,
}

/// The flips that it takes to gain `total`, at `scale` for each.
pub(super) fn flips_for(total: i64, scale: i64) -> usize {
    (total.max(0) as u64).div_ceil(scale as u64) as usize
}

impl Weights {
    /// `scale` is at least what any flip gains with its prices, and `b` is the program's.
    pub(super) fn new(rounded: &Rounded, scale: i64, b: &[f32], rows: &Rows, cuts: &Cuts) -> Self {
        let Rounded { weights, prices, .. } = rounded;
        let changes = weights.iter().zip(b).map(|(&weight, &b)| i64::from(weight) * b as i64);
        let list = rows.triangles.iter().copied().zip(weights.iter().copied());
        let cuts = cuts.list().iter().zip(prices).filter(|(_, price)| **price > 0);
        Self {
            scale,
            total: changes.chain(prices.iter().map(|&price| price.into())).sum(),
            list: list.filter(|entry| entry.1 != 0).collect(),
            cuts: cuts.map(|(cut, &price)| (cut.end, cut.set.clone(), price)).collect(),
        }
    }

    /// The lower bound on the distance.
    pub fn bound(&self) -> usize {
        flips_for(self.total, self.scale)
    }

    /// Whether the bound needs more than the weights.
    pub fn has_cuts(&self) -> bool {
        !self.cuts.is_empty()
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        super::bytes(&self.list)
    }

    /// The weights as a claim that the checker can confirm. It is all of the proof if there are
    /// no cuts.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(self.scale, self.list.iter().map(|&(t, w)| (t, w.into())).collect())
    }

    /// The weights and the cuts as such a claim.
    pub fn cut_certificate(&self) -> CutCertificate {
        let cut = |(end, set, price): &(Side, Set, i32)| match set {
            Set::Edges(edges) => Cut::edges(*end, edges.clone(), (*price).into()),
            Set::Triangles(triangles) => Cut::triangles(*end, triangles.clone(), (*price).into()),
        };
        CutCertificate::new(self.certificate(), self.cuts.iter().map(cut).collect())
    }
}
