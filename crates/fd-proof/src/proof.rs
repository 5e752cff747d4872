//! What a lower bound rests on. These are claims: only the checker makes them facts.

use fd_tri::Triangle;

use crate::{Certificate, CutCertificate, Node};

/// Where a lower bound comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// Each edge of the start that the target lacks takes a flip.
    MissingEdges,
    /// Triangle weights, which are listed if a certificate was asked for.
    Weights(Option<Certificate>),
    /// An exhaustive search found nothing shorter. It leaves no certificate, so a checker can
    /// confirm only the smaller bound that the search started from.
    #[non_exhaustive]
    Search {
        /// The bound that the search started from.
        checkable_bound: usize,
        /// Its proof: any kind but a search or a sum.
        checkable: Box<Proof>,
    },
    /// A sum over independent parts. A part that is not listed counts for its missing edges.
    ///
    /// The parts are the pieces that the boundary and the fixed edges cut the region into. A piece
    /// that is a strictly convex polygon, with no vertex or fixed edge inside, is cut further at
    /// every diagonal that start and target share (Sleator, Tarjan and Thurston, 1988).
    Parts(Vec<Part>),
    /// Triangle weights and cuts, which are listed if a certificate was asked for.
    Cuts(Option<CutCertificate>),
    /// A tree of cases with weights and cuts at its leaves, which is listed if a certificate was
    /// asked for. It proves the least of its leaves' bounds.
    Branches(Option<Vec<Node>>),
}

impl Proof {
    /// A [`Search`](Self::Search) that started from `checkable_bound`, which `checkable` proves.
    pub fn search(checkable_bound: usize, checkable: Self) -> Self {
        Self::Search { checkable_bound, checkable: Box::new(checkable) }
    }

    /// The name of this kind of proof: `missing-edges`, `weights`, `cuts`, `branches`, `search`
    /// or `parts`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::MissingEdges => "missing-edges",
            Self::Weights(_) => "weights",
            Self::Cuts(_) => "cuts",
            Self::Branches(_) => "branches",
            Self::Search { .. } => "search",
            Self::Parts(_) => "parts",
        }
    }

    /// How much of `lower_bound`, the bound that this proves, it claims to show without a search.
    pub fn checkable_bound(&self, lower_bound: usize) -> usize {
        match self {
            Self::Search { checkable_bound, .. } => *checkable_bound,
            Self::Parts(parts) => (parts.iter())
                .map(|part| part.proof.checkable_bound(part.lower_bound))
                .fold(0, usize::saturating_add),
            _ => lower_bound,
        }
    }

    /// Whether the proof lists all its evidence and rests on no search. A bound above what the
    /// checker then confirms is a false claim.
    pub fn is_complete(&self) -> bool {
        match self {
            Self::Parts(parts) => parts.iter().all(|part| part.proof.is_complete()),
            Self::Search { .. } => false,
            _ => !self.lacks_certificate(),
        }
    }

    /// Whether weights, cuts or branches are named but not listed, since no one asked for them.
    pub fn lacks_certificate(&self) -> bool {
        match self {
            Self::Weights(None) | Self::Cuts(None) | Self::Branches(None) => true,
            Self::Search { checkable, .. } => checkable.lacks_certificate(),
            Self::Parts(parts) => parts.iter().any(|part| part.proof.lacks_certificate()),
            _ => false,
        }
    }

    /// This proof with its vertices renamed.
    pub fn map_vertices(mut self, rename: impl Fn(u32) -> u32) -> Self {
        self.rename(&rename);
        self
    }

    pub(crate) fn rename(&mut self, rename: &dyn Fn(u32) -> u32) {
        match self {
            Self::MissingEdges | Self::Weights(None) | Self::Cuts(None) | Self::Branches(None) => {}
            Self::Weights(Some(certificate)) => certificate.rename(rename),
            Self::Cuts(Some(certificate)) => certificate.rename(rename),
            Self::Branches(Some(nodes)) => nodes.iter_mut().for_each(|node| node.rename(rename)),
            Self::Search { checkable, .. } => checkable.rename(rename),
            Self::Parts(parts) => {
                for part in parts {
                    part.triangle = part.triangle.map(rename);
                    part.proof.rename(rename);
                }
            }
        }
    }
}

/// One summand of [`Proof::Parts`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    triangle: Triangle,
    lower_bound: usize,
    proof: Proof,
}

impl Part {
    /// A claim that the part which holds `triangle` of the start needs `lower_bound` flips.
    pub fn new(triangle: Triangle, lower_bound: usize, proof: Proof) -> Self {
        Self { triangle, lower_bound, proof }
    }

    /// A triangle of the start, which names the part that it lies in.
    pub fn triangle(&self) -> Triangle {
        self.triangle
    }

    /// The flips that the part needs at least.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The proof for the part as a region of its own, in the instance's vertex numbers.
    /// It is never another sum.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }
}
