//! What can be said for a bound on the rounds of all paths to a centre.

use fd_tri::{Edge, Flip, Triangle};

use crate::{Lemmas, RoundsProof};

/// Conditions on the lengths of the paths, which no lengths below a bound on their sum meet.
/// `fd-rounds` finds and checks these. Members are named by their positions, from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CenterRoundsProof {
    pairs: Vec<PairBound>,
    nogoods: Vec<Vec<(usize, u32)>>,
    lemmas: Option<Lemmas<CenterAtom>>,
}

/// A lower bound on the rounds between two members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairBound {
    members: [usize; 2],
    rounds: usize,
    proof: RoundsProof,
}

/// A statement about a centre and its paths. Those about a path begin with its member and a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CenterAtom {
    /// The centre has the edge.
    CenterEdge(Edge),
    /// The centre has the triangle.
    CenterTriangle(Triangle),
    /// The path is taken to end with this round, at the centre.
    Ends(usize, u32),
    /// The path is taken to end with this round or an earlier one.
    Within(usize, u32),
    /// The path has the triangle after this round.
    Triangle(usize, u32, Triangle),
    /// The path makes the flip in this round.
    Flip(usize, u32, Flip),
}

impl CenterRoundsProof {
    /// A proof with these parts.
    pub fn new(
        pairs: Vec<PairBound>,
        nogoods: Vec<Vec<(usize, u32)>>,
        lemmas: Option<Lemmas<CenterAtom>>,
    ) -> Self {
        Self { pairs, nogoods, lemmas }
    }

    /// Two paths together are no shorter than the distance between their members.
    pub fn pairs(&self) -> &[PairBound] {
        &self.pairs
    }

    /// Each lists members with numbers of rounds. No triangulation is that near to all of them.
    pub fn nogoods(&self) -> &[Vec<(usize, u32)>] {
        &self.nogoods
    }

    /// The certificate for the nogoods, if one was asked for.
    pub fn lemmas(&self) -> Option<&Lemmas<CenterAtom>> {
        self.lemmas.as_ref()
    }

    /// Its name in JSON: `pairs`, or `sat` if it has nogoods.
    pub fn kind(&self) -> &'static str {
        if self.nogoods.is_empty() { "pairs" } else { "sat" }
    }

    /// Whether a check can confirm all of it. It cannot if a SAT solver's lemmas are left out.
    pub fn is_complete(&self) -> bool {
        (self.nogoods.is_empty() || self.lemmas.is_some())
            && self.pairs.iter().all(|pair| pair.proof.checkable_bound(pair.rounds) == pair.rounds)
    }

    /// This proof with its vertices renamed.
    pub fn map_vertices(mut self, rename: impl Fn(u32) -> u32) -> Self {
        let pair = |pair: PairBound| PairBound { proof: pair.proof.map_vertices(&rename), ..pair };
        self.pairs = self.pairs.into_iter().map(pair).collect();
        for atom in self.lemmas.iter_mut().flat_map(|lemmas| &mut lemmas.atoms) {
            match atom {
                CenterAtom::CenterEdge(edge) => *edge = edge.map(&rename),
                CenterAtom::CenterTriangle(t) | CenterAtom::Triangle(.., t) => *t = t.map(&rename),
                CenterAtom::Flip(.., flip) => *flip = flip.map(&rename),
                CenterAtom::Ends(..) | CenterAtom::Within(..) => {}
            }
        }
        self
    }
}

impl PairBound {
    /// A bound with these parts.
    pub fn new(members: [usize; 2], rounds: usize, proof: RoundsProof) -> Self {
        Self { members, rounds, proof }
    }

    /// The start and the target.
    pub fn members(&self) -> [usize; 2] {
        self.members
    }

    /// No schedule has fewer rounds.
    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// Why not.
    pub fn proof(&self) -> &RoundsProof {
        &self.proof
    }
}
