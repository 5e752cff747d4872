//! What a lower bound on the cost of a centre, in flips, rests on. These too are only claims.

use fd_tri::{Edge, Triangle};

use crate::{CutCertificate, Proof};

/// Why no triangulation has a smaller sum of flip distances from the members of a collection.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CenterProof {
    /// Each edge of a member that the centre lacks takes a flip, even if the centre could have all
    /// the edges that most members have.
    #[default]
    MissingEdges,
    /// There are two members, and this bounds the distance from the first to the second.
    Pair(Proof),
    /// Weights and cuts for each member's way to the centre, which are listed if a certificate was
    /// asked for. The member is the start, and the centre the target.
    ///
    /// A cut counts only for the centres for which it holds. Of a cut at the start, the first edge
    /// is the one that such a centre lacks, and the first triangle the one that it has.
    Weights(Option<Vec<CutCertificate>>),
    /// A tree of cases, which is listed if a certificate was asked for. It proves the least of its
    /// leaves' bounds.
    Branches(Option<Vec<CenterNode>>),
}

/// A node of a tree of cases for the centre. The tree is listed in preorder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CenterNode {
    /// Two cases: in the first child the centre lacks this edge, and in the second it has it.
    Branch(Edge),
    /// [`CenterProof::Weights`] for the centres of this case.
    Weights(Vec<CutCertificate>),
    /// The case leaves only the centre with these triangles, since it has each edge of it that is
    /// neither fixed nor on the boundary. With it comes a proof for each member's distance to it.
    Single(Vec<Triangle>, Vec<Proof>),
}

impl CenterProof {
    /// The name of this kind of proof: `missing-edges`, `pair`, `weights` or `branches`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::MissingEdges => "missing-edges",
            Self::Pair(_) => "pair",
            Self::Weights(_) => "weights",
            Self::Branches(_) => "branches",
        }
    }

    /// Whether the proof lists all its evidence and rests on no search. A bound above what the
    /// checker then confirms is a false claim.
    pub fn is_complete(&self) -> bool {
        match self {
            Self::MissingEdges | Self::Weights(Some(_)) => true,
            Self::Pair(proof) => proof.is_complete(),
            Self::Weights(None) | Self::Branches(None) => false,
            Self::Branches(Some(nodes)) => nodes.iter().all(|node| match node {
                CenterNode::Single(_, proofs) => proofs.iter().all(Proof::is_complete),
                _ => true,
            }),
        }
    }

    /// This proof with its vertices renamed.
    pub fn map_vertices(mut self, rename: impl Fn(u32) -> u32) -> Self {
        match &mut self {
            Self::MissingEdges | Self::Weights(None) | Self::Branches(None) => {}
            Self::Pair(proof) => proof.rename(&rename),
            Self::Weights(Some(members)) => members.iter_mut().for_each(|m| m.rename(&rename)),
            Self::Branches(Some(nodes)) => nodes.iter_mut().for_each(|node| node.rename(&rename)),
        }
        self
    }
}

impl CenterNode {
    fn rename(&mut self, rename: &dyn Fn(u32) -> u32) {
        match self {
            Self::Branch(edge) => *edge = edge.map(rename),
            Self::Weights(members) => members.iter_mut().for_each(|member| member.rename(rename)),
            Self::Single(triangles, proofs) => {
                triangles.iter_mut().for_each(|triangle| *triangle = triangle.map(rename));
                proofs.iter_mut().for_each(|proof| proof.rename(rename));
            }
        }
    }
}
