//! The JSON of weights, of cuts and of the nodes of a tree of branches, field for field.

use fd_proof::{Certificate, Cut, CutCertificate, CutSet, Node};
use fd_tri::{Edge, Flip, Side};
use serde::{Deserialize, Serialize};

use super::values::{List, Vertex, Weight};
use crate::error::{Error, Result};
use crate::limits::Capped;

pub(super) type StoredWeights = List<(Vertex, Vertex, Vertex, Weight)>;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum End {
    Start,
    Target,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a cut with \"end\", \"price\" and \"edges\" or \"triangles\"")]
pub(super) struct StoredCut {
    end: End,
    #[serde(skip_serializing_if = "Option::is_none")]
    edges: Option<List<[Vertex; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    triangles: Option<List<[Vertex; 3]>>,
    price: Weight,
}

/// A branch has the first three fields, and a leaf the others.
#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "a branch or a leaf")]
pub(super) struct StoredNode {
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<End>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remove: Option<[Vertex; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    insert: Option<[Vertex; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Weight>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<StoredWeights>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cuts: Option<List<StoredCut>>,
}

impl From<Side> for End {
    fn from(side: Side) -> Self {
        if side == Side::Start { Self::Start } else { Self::Target }
    }
}

impl From<End> for Side {
    fn from(end: End) -> Self {
        match end {
            End::Start => Self::Start,
            End::Target => Self::Target,
        }
    }
}

pub(super) fn store_weights(certificate: &Certificate) -> (Option<Weight>, Option<StoredWeights>) {
    let row = |&([a, b, c], w): &([u32; 3], i64)| (Vertex(a), Vertex(b), Vertex(c), Weight(w));
    let rows = Capped(certificate.weights().iter().map(row).collect());
    (Some(Weight(certificate.scale())), Some(rows))
}

pub(super) fn load_weights(Weight(scale): Weight, Capped(rows): StoredWeights) -> Certificate {
    let row = |(a, b, c, Weight(weight))| (numbers([a, b, c]), weight);
    Certificate::new(scale, rows.into_iter().map(row).collect())
}

pub(super) fn store_cuts(certificate: &CutCertificate) -> List<StoredCut> {
    let cut = |cut: &Cut| {
        let (end, price) = (cut.end().into(), Weight(cut.price()));
        let mut stored = StoredCut { end, edges: None, triangles: None, price };
        match cut.set() {
            CutSet::Edges(edges) => {
                stored.edges = Some(Capped(edges.iter().map(|e| e.ends().map(Vertex)).collect()));
            }
            CutSet::Triangles(list) => {
                stored.triangles = Some(Capped(list.iter().map(|t| t.map(Vertex)).collect()));
            }
            _ => {}
        }
        stored
    };
    Capped(certificate.cuts().iter().map(cut).collect())
}

pub(super) fn load_cuts(
    weights: Certificate,
    cuts: Option<List<StoredCut>>,
) -> Result<CutCertificate> {
    let cut = |(position, StoredCut { end, edges, triangles, price })| match (edges, triangles) {
        (Some(Capped(edges)), None) => {
            Ok(Cut::edges(end.into(), edges.into_iter().map(edge).collect(), price.0))
        }
        (None, Some(Capped(list))) => {
            Ok(Cut::triangles(end.into(), list.into_iter().map(numbers).collect(), price.0))
        }
        _ => Err(refusal(format!("cuts[{position}] needs either \"edges\" or \"triangles\""))),
    };
    let cuts = cuts.into_iter().flat_map(|Capped(cuts)| cuts).enumerate().map(cut);
    Ok(CutCertificate::new(weights, cuts.collect::<Result<_>>()?))
}

pub(super) fn store_nodes(nodes: &[Node]) -> List<StoredNode> {
    let node = |node: &Node| {
        let mut stored = StoredNode::default();
        match node {
            Node::Branch { end, flip, .. } => {
                stored.end = Some((*end).into());
                stored.remove = Some(flip.remove().ends().map(Vertex));
                stored.insert = Some(flip.insert().ends().map(Vertex));
            }
            Node::Leaf(certificate) => {
                (stored.scale, stored.weights) = store_weights(certificate.weights());
                stored.cuts = Some(store_cuts(certificate));
            }
            _ => {}
        }
        stored
    };
    Capped(nodes.iter().map(node).collect())
}

pub(super) fn load_nodes(Capped(nodes): List<StoredNode>) -> Result<Vec<Node>> {
    let node = |(position, StoredNode { end, remove, insert, scale, weights, cuts })| match (
        (end, remove, insert),
        (scale, weights, cuts),
    ) {
        ((Some(end), Some(remove), Some(insert)), (None, None, None)) => {
            Ok(Node::branch(end.into(), Flip::new(edge(remove), edge(insert))))
        }
        ((None, None, None), (Some(scale), Some(weights), cuts)) => {
            load_cuts(load_weights(scale, weights), cuts).map(Node::Leaf)
        }
        _ => Err(refusal(format!(
            "nodes[{position}] needs either \"end\", \"remove\" and \"insert\", or \"scale\" and \
             \"weights\""
        ))),
    };
    nodes.into_iter().enumerate().map(node).collect()
}

pub(super) fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::new(cause).at("proof")
}

fn edge(ends: [Vertex; 2]) -> Edge {
    numbers(ends).into()
}

pub(super) fn numbers<const N: usize>(vertices: [Vertex; N]) -> [u32; N] {
    vertices.map(|Vertex(number)| number)
}
