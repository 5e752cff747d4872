//! The bounds on one part, which only ever tighten, and what the lower one rests on.

use fd_bound::solver::Weights;
use fd_proof::{Node, Proof};
use fd_tri::Flip;

use crate::{Solution, Stop};

enum Evidence {
    MissingEdges,
    Weights(Weights),
    Branches(Option<Vec<Node>>),
}

pub(super) struct Bounds {
    flips: Vec<Flip>,
    certified: usize,
    evidence: Evidence,
    /// A bound that a search with no certificate has shown.
    searched: usize,
}

impl Bounds {
    /// `flips` is any valid sequence.
    pub(super) fn new(missing_edges: usize, flips: Vec<Flip>) -> Self {
        Self { flips, certified: missing_edges, evidence: Evidence::MissingEdges, searched: 0 }
    }

    pub(super) fn lower(&self) -> usize {
        self.certified.max(self.searched)
    }

    /// The lower bound that has a certificate.
    pub(super) fn certified(&self) -> usize {
        self.certified
    }

    pub(super) fn upper(&self) -> usize {
        self.flips.len()
    }

    /// The best sequence so far.
    pub(super) fn flips(&self) -> &[Flip] {
        &self.flips
    }

    pub(super) fn are_closed(&self) -> bool {
        self.lower() >= self.upper()
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.evidence {
            Evidence::Weights(weights) => weights.bytes(),
            _ => 0,
        }
    }

    /// Keeps a valid sequence if it is shorter.
    pub(super) fn offer(&mut self, flips: Vec<Flip>) {
        if flips.len() < self.upper() {
            self.flips = flips;
        }
    }

    pub(super) fn raise_by_weights(&mut self, weights: Weights) {
        if weights.bound() > self.certified {
            (self.certified, self.evidence) = (weights.bound(), Evidence::Weights(weights));
        }
    }

    pub(super) fn raise_by_branches(&mut self, bound: usize, nodes: Option<Vec<Node>>) {
        if bound > self.certified {
            (self.certified, self.evidence) = (bound, Evidence::Branches(nodes));
        }
    }

    pub(super) fn raise_by_search(&mut self, bound: usize) {
        self.searched = self.searched.max(bound);
    }

    pub(super) fn into_solution(self, with_certificate: bool, stop: Option<Stop>) -> Solution {
        let lower_bound = self.lower();
        let mut proof = match self.evidence {
            Evidence::MissingEdges => Proof::MissingEdges,
            Evidence::Weights(weights) if weights.has_cuts() => {
                Proof::Cuts(with_certificate.then(|| weights.cut_certificate()))
            }
            Evidence::Weights(weights) => {
                Proof::Weights(with_certificate.then(|| weights.certificate()))
            }
            Evidence::Branches(nodes) => Proof::Branches(nodes),
        };
        if lower_bound > self.certified {
            proof = Proof::search(self.certified, proof);
        }
        Solution { flips: self.flips, lower_bound, proof, stop }
    }
}
