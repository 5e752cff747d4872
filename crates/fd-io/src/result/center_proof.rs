//! The JSON of a proof about the centre by flips, field for field.

use std::borrow::Cow;

use fd_proof::{CenterNode, CenterProof, CutCertificate};
use serde::{Deserialize, Serialize};

use super::cuts::{self, StoredCut, StoredWeights, refusal};
use super::stored_proof::StoredProof;
use super::values::{List, Vertex, Weight};
use crate::error::{Result, quote};
use crate::limits::Capped;

#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "a proof with a \"kind\"")]
pub(super) struct StoredCenterProof {
    kind: Cow<'static, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pair: Option<StoredProof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inputs: Option<List<StoredMember>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<List<StoredNode>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "the \"scale\" and \"weights\" of one input")]
struct StoredMember {
    scale: Option<Weight>,
    weights: Option<StoredWeights>,
    cuts: Option<List<StoredCut>>,
}

/// A branch has the first field, and a leaf the second or the last two.
#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "a branch or a leaf")]
struct StoredNode {
    #[serde(skip_serializing_if = "Option::is_none")]
    edge: Option<[Vertex; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inputs: Option<List<StoredMember>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    center: Option<List<[Vertex; 3]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proofs: Option<List<StoredProof>>,
}

impl From<&CenterProof> for StoredCenterProof {
    fn from(proof: &CenterProof) -> Self {
        let mut stored = Self { kind: proof.kind().into(), ..Self::default() };
        match proof {
            CenterProof::Pair(proof) => stored.pair = Some(proof.into()),
            CenterProof::Weights(members) => stored.inputs = members.as_deref().map(store_members),
            CenterProof::Branches(Some(nodes)) => {
                stored.nodes = Some(Capped(nodes.iter().map(store_node).collect()));
            }
            _ => {}
        }
        stored
    }
}

fn store_members(members: &[CutCertificate]) -> List<StoredMember> {
    let member = |member: &CutCertificate| {
        let (scale, weights) = cuts::store_weights(member.weights());
        StoredMember { scale, weights, cuts: Some(cuts::store_cuts(member)) }
    };
    Capped(members.iter().map(member).collect())
}

fn store_node(node: &CenterNode) -> StoredNode {
    let mut stored = StoredNode::default();
    match node {
        CenterNode::Branch(edge) => stored.edge = Some(edge.ends().map(Vertex)),
        CenterNode::Weights(members) => stored.inputs = Some(store_members(members)),
        CenterNode::Single(triangles, proofs) => {
            stored.center = Some(Capped(triangles.iter().map(|t| t.map(Vertex)).collect()));
            stored.proofs = Some(Capped(proofs.iter().map(Into::into).collect()));
        }
        _ => {}
    }
    stored
}

impl StoredCenterProof {
    pub(super) fn into_proof(self) -> Result<CenterProof> {
        match &*self.kind {
            "missing-edges" => Ok(CenterProof::MissingEdges),
            "pair" => {
                let proof = self.pair.ok_or_else(|| refusal("the proof \"pair\" is missing"))?;
                proof.into_proof().map(CenterProof::Pair)
            }
            "weights" => self.inputs.map(load_members).transpose().map(CenterProof::Weights),
            "branches" => {
                let load = |Capped(nodes): List<_>| (0..).zip(nodes).map(load_node).collect();
                self.nodes.map(load).transpose().map(CenterProof::Branches)
            }
            other => Err(refusal(format!(
                "{} is no kind of proof for a centre by flips; those are missing-edges, pair, \
                 weights and branches",
                quote(other)
            ))),
        }
    }
}

fn load_members(Capped(members): List<StoredMember>) -> Result<Vec<CutCertificate>> {
    let member = |(position, StoredMember { scale, weights, cuts })| {
        let (scale, weights) = scale.zip(weights).ok_or_else(|| {
            refusal(format!("inputs[{position}] needs both \"scale\" and \"weights\""))
        })?;
        cuts::load_cuts(cuts::load_weights(scale, weights), cuts)
    };
    members.into_iter().enumerate().map(member).collect()
}

fn load_node((position, node): (usize, StoredNode)) -> Result<CenterNode> {
    match (node.edge, node.inputs, node.center, node.proofs) {
        (Some(ends), None, None, None) => Ok(CenterNode::Branch(cuts::numbers(ends).into())),
        (None, Some(members), None, None) => load_members(members).map(CenterNode::Weights),
        (None, None, Some(Capped(triangles)), Some(Capped(proofs))) => Ok(CenterNode::Single(
            triangles.into_iter().map(cuts::numbers).collect(),
            proofs.into_iter().map(StoredProof::into_proof).collect::<Result<_>>()?,
        )),
        _ => Err(refusal(format!(
            "nodes[{position}] needs either \"edge\", or \"inputs\", or \"center\" and \"proofs\""
        ))),
    }
}
