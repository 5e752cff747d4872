//! Schedules, which are rounds of simultaneous flips, and what can be said for a bound on them.

use fd_tri::{Edge, Flip, Instance, Triangle};

use crate::{Claim, Replay, ReplayError};

/// Checks that `rounds` lead from the start to the target, and that no two flips of one round share
/// a triangle. An error counts the flips through all rounds.
pub fn replay_rounds(
    instance: &Instance,
    rounds: impl IntoIterator<Item: IntoIterator<Item: Into<Claim>>>,
) -> Result<Vec<Flip>, ReplayError> {
    let mut replay = Replay::of(instance);
    rounds.into_iter().try_for_each(|round| replay.round(round))?;
    replay.finish(instance)
}

/// Why no schedule has fewer rounds than a bound. `fd-rounds` finds and checks these. They are
/// defined here so that a result can be read and written without a SAT solver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoundsProof {
    /// An edge of one end crosses too many of the other, and a round removes at most every second.
    Crossings,
    /// The triangles cannot be made in time, even if a flip did not use up the two that it needs.
    /// It may name one triangle of either end whose surroundings show this.
    Reachability(Option<Triangle>),
    /// A SAT solver refuted the formula for one round less.
    Sat(SatProof),
}

/// A refutation by a SAT solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SatProof {
    checkable_bound: usize,
    vertices: Option<Vec<u32>>,
    lemmas: Option<Lemmas>,
}

/// Clauses that follow one after another by unit propagation, until what is to be shown does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemmas<A = Atom> {
    pub(crate) atoms: Vec<A>,
    clauses: Vec<Vec<i32>>,
}

/// A statement about a schedule. Rounds count from 1, and the start comes after round 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// The edge is there after this round.
    Edge(u32, Edge),
    /// The triangle is there after this round.
    Triangle(u32, Triangle),
    /// The flip is made in this round.
    Flip(u32, Flip),
}

impl RoundsProof {
    /// Its name in JSON: `crossings`, `reachability` or `sat`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Crossings => "crossings",
            Self::Reachability(_) => "reachability",
            Self::Sat(_) => "sat",
        }
    }

    /// How much of `bound` a check can confirm: all, unless a SAT solver's lemmas are left out.
    pub fn checkable_bound(&self, bound: usize) -> usize {
        match self {
            Self::Sat(proof) if proof.lemmas.is_none() => proof.checkable_bound.min(bound),
            _ => bound,
        }
    }

    /// This proof with its vertices renamed.
    pub fn map_vertices(mut self, rename: impl Fn(u32) -> u32) -> Self {
        match &mut self {
            Self::Crossings => {}
            Self::Reachability(triangle) => *triangle = triangle.map(|t| t.map(&rename)),
            Self::Sat(proof) => {
                proof.vertices.iter_mut().flatten().for_each(|vertex| *vertex = rename(*vertex));
                for atom in proof.lemmas.iter_mut().flat_map(|lemmas| &mut lemmas.atoms) {
                    *atom = match *atom {
                        Atom::Edge(round, edge) => Atom::Edge(round, edge.map(&rename)),
                        Atom::Triangle(round, t) => Atom::Triangle(round, t.map(&rename)),
                        Atom::Flip(round, flip) => Atom::Flip(round, flip.map(&rename)),
                    };
                }
            }
        }
        self
    }
}

impl SatProof {
    /// A refutation with these parts.
    pub fn new(checkable_bound: usize, vertices: Option<Vec<u32>>, lemmas: Option<Lemmas>) -> Self {
        Self { checkable_bound, vertices, lemmas }
    }

    /// The bound that reachability alone has shown.
    pub fn checkable_bound(&self) -> usize {
        self.checkable_bound
    }

    /// The formula says what becomes of the triangles on these vertices, and leaves the others
    /// free. `None` stands for all vertices.
    pub fn vertices(&self) -> Option<&[u32]> {
        self.vertices.as_deref()
    }

    /// The certificate, if one was asked for.
    pub fn lemmas(&self) -> Option<&Lemmas> {
        self.lemmas.as_ref()
    }
}

impl<A> Lemmas<A> {
    /// A certificate with these parts.
    pub fn new(atoms: Vec<A>, clauses: Vec<Vec<i32>>) -> Self {
        Self { atoms, clauses }
    }

    /// What the variables mean. The first is variable 1.
    pub fn atoms(&self) -> &[A] {
        &self.atoms
    }

    /// The clauses, with negative numbers for negated variables.
    pub fn clauses(&self) -> &[Vec<i32>] {
        &self.clauses
    }
}
