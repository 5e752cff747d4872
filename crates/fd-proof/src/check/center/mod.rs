//! Checks a lower bound on the sum of flip distances from the members of a collection to a centre.

mod weights;

use fd_tri::{Collection, Edge, Instance, Triangle, Triangulation};
use rustc_hash::FxHashMap;

use super::{CheckError, check};
use crate::{CenterNode, CenterProof, Proof};

/// The centres that the branches above a node leave: for each edge, whether they have it.
type Case = [(Edge, bool)];

/// Checks a proof about the centre in exact arithmetic, and returns the lower bound on the sum of
/// flips that it has itself confirmed.
///
/// As with [`check`], that bound is never below what the missing edges give, what is not listed
/// counts for nothing, and false evidence is an error.
pub fn check_center(collection: &Collection, proof: &CenterProof) -> Result<usize, CheckError> {
    let bound = match proof {
        CenterProof::MissingEdges | CenterProof::Weights(None) | CenterProof::Branches(None) => 0,
        CenterProof::Pair(proof) => {
            one_for_each(collection, 2)?;
            check(&collection.pair(0, 1), proof)?
        }
        CenterProof::Weights(Some(members)) => weights::check(collection, &[], members)?,
        CenterProof::Branches(Some(nodes)) => check_tree(collection, nodes)?,
    };
    Ok(bound.max(missing_edges(collection)))
}

/// The edges of all members, less the most of them that the edges of one triangulation can be.
fn missing_edges(collection: &Collection) -> usize {
    let mut counts: FxHashMap<Edge, usize> = FxHashMap::default();
    for member in collection.members() {
        member.edge_ids().for_each(|id| *counts.entry(member.edge(id)).or_default() += 1);
    }
    let mut counts = Vec::from_iter(counts.into_values());
    counts.sort_unstable();
    counts.iter().rev().skip(collection.members()[0].edge_count()).sum()
}

fn one_for_each(collection: &Collection, listed: usize) -> Result<(), CheckError> {
    let members = collection.members().len();
    if listed == members { Ok(()) } else { Err(CheckError::MemberCount { listed, members }) }
}

fn in_member(position: usize, error: CheckError) -> CheckError {
    CheckError::InMember { position, error: Box::new(error) }
}

/// The least bound of the tree's leaves.
fn check_tree(collection: &Collection, nodes: &[CenterNode]) -> Result<usize, CheckError> {
    let (mut case, mut least, mut is_whole) = (Vec::new(), usize::MAX, false);
    for (position, node) in nodes.iter().enumerate() {
        let in_node = |error| CheckError::InNode { position, error: Box::new(error) };
        let bound = match node {
            _ if is_whole => return Err(CheckError::NodeLeftOver { position }),
            CenterNode::Branch(edge) => {
                let [_, vertex] = edge.ends();
                if vertex as usize >= collection.members()[0].points().len() {
                    return Err(in_node(CheckError::BadBranch { vertex }));
                }
                case.push((*edge, false));
                continue;
            }
            CenterNode::Weights(members) => weights::check(collection, &case, members),
            CenterNode::Single(center, proofs) => check_single(collection, &case, center, proofs),
        };
        least = least.min(bound.map_err(in_node)?);
        // On to the next second child, if one is left.
        while case.pop_if(|(_, has)| *has).is_some() {}
        match case.last_mut() {
            Some((_, has)) => *has = true,
            None => is_whole = true,
        }
    }
    if is_whole { Ok(least) } else { Err(CheckError::MissingBranch) }
}

fn check_single(
    collection: &Collection,
    case: &Case,
    triangles: &[Triangle],
    proofs: &[Proof],
) -> Result<usize, CheckError> {
    one_for_each(collection, proofs.len())?;
    let first = &collection.members()[0];
    let fixed = Vec::from_iter(first.fixed_edges());
    let center = Triangulation::new(first.points().clone(), triangles, &fixed)
        .or(Err(CheckError::NoTriangulation))?;
    let free = center.edge_ids().filter(|&id| !center.is_boundary(id) && !center.is_fixed(id));
    if let Some(edge) = free.map(|id| center.edge(id)).find(|&e| !case.contains(&(e, true))) {
        return Err(CheckError::OpenEdge { edge });
    }
    let distance = |(position, (member, proof)): (usize, (&Triangulation, &Proof))| {
        let pair = Instance::from_triangulations(member.clone(), center.clone());
        check(&pair.or(Err(CheckError::NoTriangulation))?, proof)
            .map_err(|error| in_member(position, error))
    };
    collection.members().iter().zip(proofs).enumerate().map(distance).sum()
}
