//! The JSON of a proof, field for field.

use std::borrow::Cow;

use fd_proof::{Certificate, Part, Proof};
use fd_tri::Triangle;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, quote};
use crate::formats::json_values::{Vertex, Weight};
use crate::limits::{Capped, MAX_ROWS};

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a proof with a \"kind\"")]
pub(super) struct StoredProof {
    kind: Cow<'static, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Weight>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<Capped<(Vertex, Vertex, Vertex, Weight), MAX_ROWS>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checkable_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checkable: Option<Box<StoredProof>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parts: Option<Capped<StoredPart, MAX_ROWS>>,
}

#[derive(Serialize, Deserialize)]
struct StoredPart {
    triangle: Triangle,
    lower_bound: usize,
    proof: StoredProof,
}

impl From<&Proof> for StoredProof {
    fn from(proof: &Proof) -> Self {
        let kind = proof.kind().into();
        let mut stored = Self {
            kind,
            scale: None,
            weights: None,
            checkable_bound: None,
            checkable: None,
            parts: None,
        };
        match proof {
            Proof::Weights(Some(certificate)) => {
                let weights = certificate
                    .weights()
                    .iter()
                    .map(|&([a, b, c], w)| (Vertex(a), Vertex(b), Vertex(c), Weight(w)));
                stored.scale = Some(Weight(certificate.scale()));
                stored.weights = Some(Capped(weights.collect()));
            }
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
        let refuse = |cause: &str| Err(Error::new(cause).at("proof"));
        match &*self.kind {
            "missing-edges" => Ok(Proof::MissingEdges),
            "weights" => match (self.scale, self.weights) {
                (None, None) => Ok(Proof::Weights(None)),
                (Some(Weight(scale)), Some(Capped(rows))) => {
                    let weights = rows
                        .into_iter()
                        .map(|(a, b, c, w): (_, _, _, Weight)| ([a, b, c].map(|Vertex(v)| v), w.0))
                        .collect();
                    Ok(Proof::Weights(Some(Certificate::new(scale, weights))))
                }
                _ => refuse("a certificate needs both \"scale\" and \"weights\""),
            },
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
                "{} is no kind of proof; those are missing-edges, weights, search and parts",
                quote(other)
            )),
        }
    }
}
