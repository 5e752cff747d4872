//! The bounds on the cost of the centre, which only ever tighten, and what they rest on.

use fd_bound::solver::CenterWeights;
use fd_dag::Paths;
use fd_proof::CenterProof;
use fd_tri::{Collection, Flip, Instance, Triangulation};
use rayon::prelude::*;

use super::first::few_crossings;
use super::options::CenterOptions;
use super::solution::Center;
use crate::control::Control;
use crate::engine::in_rounds;
use crate::{greedy, internal};

enum Evidence {
    Proof(CenterProof),
    Weights(CenterWeights),
}

pub(super) struct Best<'a> {
    pub(super) collection: &'a Collection,
    options: &'a CenterOptions,
    control: &'a Control<'a>,
    paths: Paths,
    lower: usize,
    evidence: Evidence,
}

/// The instance from a member to a centre.
pub(super) fn towards(member: &Triangulation, center: &Triangulation) -> Instance {
    Instance::from_triangulations(member.clone(), center.clone()).expect("flips keep the region")
}

fn replay(collection: &Collection, sequences: &[Vec<Flip>]) -> Paths {
    Paths::replay(collection, sequences.iter().map(|flips| in_rounds(flips))).unwrap_or_else(
        |error| panic!("a defect in flipdist: its own paths do not replay: {error}"),
    )
}

impl<'a> Best<'a> {
    /// Begins with the better of a quick solution and the caller's, and with the missing edges.
    pub(super) fn new(
        collection: &'a Collection,
        options: &'a CenterOptions,
        control: &'a Control<'a>,
        lower: usize,
    ) -> Self {
        let center = few_crossings(collection, 1, control);
        let members = collection.members().par_iter();
        let quick: Vec<_> = members.map(|own| greedy::sequence(&towards(own, &center))).collect();
        let start = internal::start_of(options, collection).map(|start| sequences_of(&start));
        let sequences = start.filter(|start| cost(start) <= cost(&quick)).unwrap_or(quick);
        let (paths, evidence) =
            (replay(collection, &sequences), Evidence::Proof(CenterProof::MissingEdges));
        internal::announce(options, &paths);
        control.report(lower, paths.flip_count());
        Self { collection, options, control, paths, lower, evidence }
    }

    pub(super) fn lower(&self) -> usize {
        self.lower
    }

    pub(super) fn upper(&self) -> usize {
        self.paths.flip_count()
    }

    pub(super) fn is_open(&self) -> bool {
        self.lower < self.upper()
    }

    pub(super) fn paths(&self) -> &Paths {
        &self.paths
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.evidence {
            Evidence::Weights(weights) => weights.bytes(),
            Evidence::Proof(_) => 0,
        }
    }

    /// Keeps sequences that meet, if they have fewer flips.
    pub(super) fn offer(&mut self, sequences: &[Vec<Flip>]) {
        if cost(sequences) < self.upper() {
            self.paths = replay(self.collection, sequences);
            internal::announce(self.options, &self.paths);
            self.control.report(self.lower, self.upper());
        }
    }

    pub(super) fn raise_by_weights(&mut self, weights: CenterWeights) {
        self.raise_to(weights.bound(), Evidence::Weights(weights));
    }

    pub(super) fn raise(&mut self, bound: usize, proof: CenterProof) {
        self.raise_to(bound, Evidence::Proof(proof));
    }

    fn raise_to(&mut self, bound: usize, evidence: Evidence) {
        if bound > self.lower {
            (self.lower, self.evidence) = (bound, evidence);
            self.control.report(self.lower, self.upper());
        }
    }

    pub(super) fn into_center(self) -> Center<CenterProof> {
        let bounds = [self.lower, self.upper()];
        let proof = match self.evidence {
            Evidence::Proof(proof) => proof,
            Evidence::Weights(weights) => CenterProof::Weights(
                self.control.options().certificate.then(|| weights.certificates()),
            ),
        };
        internal::center(self.paths, bounds, proof, self.control.check().err())
    }
}

/// Each member's sequence, flip by flip.
pub(super) fn sequences_of(paths: &Paths) -> Vec<Vec<Flip>> {
    paths.paths().iter().map(|rounds| rounds.concat()).collect()
}

fn cost(sequences: &[Vec<Flip>]) -> usize {
    sequences.iter().map(Vec::len).sum()
}
