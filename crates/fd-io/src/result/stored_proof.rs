//! The JSON of a proof, field for field.

use std::borrow::Cow;

use fd_proof::{Part, Proof};
use fd_tri::Triangle;
use serde::{Deserialize, Serialize};

use super::cuts::{self, StoredCut, StoredNode, StoredWeights, refusal};
use super::values::{List, Weight};
use crate::error::{Result, quote};
use crate::limits::Capped;

#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "a proof with a \"kind\"")]
pub(super) struct StoredProof {
    kind: Cow<'static, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Weight>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<StoredWeights>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cuts: Option<List<StoredCut>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<List<StoredNode>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checkable_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checkable: Option<Box<StoredProof>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parts: Option<List<StoredPart>>,
}

#[derive(Serialize, Deserialize)]
struct StoredPart {
    triangle: Triangle,
    lower_bound: usize,
    proof: StoredProof,
}

impl From<&Proof> for StoredProof {
    fn from(proof: &Proof) -> Self {
        let mut stored = Self { kind: proof.kind().into(), ..Self::default() };
        match proof {
            Proof::Weights(Some(certificate)) => {
                (stored.scale, stored.weights) = cuts::store_weights(certificate);
            }
            Proof::Cuts(Some(certificate)) => {
                (stored.scale, stored.weights) = cuts::store_weights(certificate.weights());
                stored.cuts = Some(cuts::store_cuts(certificate));
            }
            Proof::Branches(Some(nodes)) => stored.nodes = Some(cuts::store_nodes(nodes)),
            Proof::Search { checkable_bound, checkable, .. } => {
                stored.checkable_bound = Some(*checkable_bound);
                stored.checkable = Some(Box::new(Self::from(&**checkable)));
            }
            Proof::Parts(parts) => {
                let part = |part: &Part| StoredPart {
                    triangle: part.triangle(),
                    lower_bound: part.lower_bound(),
                    proof: part.proof().into(),
                };
                stored.parts = Some(Capped(parts.iter().map(part).collect()));
            }
            _ => {}
        }
        stored
    }
}

impl StoredProof {
    /// Whether it calls itself a sum and lists no summands, which leaves nothing to check.
    pub(super) fn is_bare_sum(&self) -> bool {
        self.kind == "parts" && self.parts.is_none()
    }

    /// serde_json has limited the depth of the proof, and so of this recursion.
    pub(super) fn into_proof(self) -> Result<Proof> {
        let refuse = |cause: &str| Err(refusal(cause));
        match &*self.kind {
            "missing-edges" => Ok(Proof::MissingEdges),
            "weights" | "cuts" => match (self.scale, self.weights, self.cuts) {
                (None, None, _) if self.kind == "weights" => Ok(Proof::Weights(None)),
                (None, None, None) => Ok(Proof::Cuts(None)),
                (Some(scale), Some(weights), cuts) => {
                    let weights = cuts::load_weights(scale, weights);
                    Ok(match &*self.kind {
                        "weights" => Proof::Weights(Some(weights)),
                        _ => Proof::Cuts(Some(cuts::load_cuts(weights, cuts)?)),
                    })
                }
                _ => refuse("a certificate needs both \"scale\" and \"weights\""),
            },
            "branches" => self.nodes.map(cuts::load_nodes).transpose().map(Proof::Branches),
            "search" => {
                let checkable =
                    self.checkable.map_or(Ok(Proof::MissingEdges), |p| p.into_proof())?;
                Ok(Proof::search(self.checkable_bound.unwrap_or(0), checkable))
            }
            "parts" => {
                let Some(Capped(parts)) = self.parts else {
                    return refuse("the list \"parts\" is missing");
                };
                let part =
                    |p: StoredPart| Ok(Part::new(p.triangle, p.lower_bound, p.proof.into_proof()?));
                parts.into_iter().map(part).collect::<Result<_>>().map(Proof::Parts)
            }
            other => refuse(&format!(
                "{} is no kind of proof; those are missing-edges, weights, cuts, branches, search \
                 and parts",
                quote(other)
            )),
        }
    }
}
