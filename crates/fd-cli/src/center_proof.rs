//! A proof about a centre in words.

use fd_dag::CenterRoundsProof;
use fd_io::{CenterEvidence, CenterRecord};
use fd_proof::{CenterNode, CenterProof};

use crate::words::count;

/// Why no centre costs less than the lower bound.
pub(crate) fn reason(record: &CenterRecord) -> String {
    match record.proof() {
        _ if record.upper_bound() == 0 => "the inputs are all the same".into(),
        Some(CenterEvidence::Flips(proof)) => by_flips(proof, record.lower_bound()),
        Some(CenterEvidence::Rounds(proof)) => by_rounds(proof),
        None => "none".into(),
    }
}

fn by_flips(proof: &CenterProof, bound: usize) -> String {
    match proof {
        CenterProof::MissingEdges => "each edge that the centre lacks takes a flip".into(),
        CenterProof::Pair(proof) => {
            format!(
                "the distance from one input to the other: {}",
                crate::proof::reason(proof, bound)
            )
        }
        CenterProof::Weights(_) => "triangle weights for each input".into(),
        CenterProof::Branches(Some(nodes)) => {
            let leaves = nodes.iter().filter(|node| !matches!(node, CenterNode::Branch(_)));
            format!("triangle weights in each of {}", count(leaves.count(), "case"))
        }
        CenterProof::Branches(None) => "triangle weights in a tree of cases".into(),
        other => other.kind().into(),
    }
}

fn by_rounds(proof: &CenterRoundsProof) -> String {
    const PAIRS: &str = "two paths together take as many rounds as lie between their inputs";
    match proof.nogoods().len() {
        0 => PAIRS.into(),
        sets => format!("{PAIRS}, and a SAT solver refutes {} of lengths", count(sets, "set")),
    }
}
