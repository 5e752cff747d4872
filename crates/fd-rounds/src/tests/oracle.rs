//! A breadth-first search that tries every set of simultaneous flips, with no bound and no cut.

use fd_tri::{Collection, Edge, EdgeId, Flip, Instance, Triangulation};
use rustc_hash::{FxHashMap, FxHashSet};

/// The fewest rounds. The work is exponential, so keep to about 11 points.
pub(super) fn fewest_rounds(instance: &Instance) -> usize {
    let mut balls = [instance.start(), instance.target()]
        .map(|mesh| (FxHashSet::from_iter([edges(mesh)]), vec![mesh.clone()]));
    let mut rounds = 0;
    while balls[0].0.is_disjoint(&balls[1].0) {
        let (seen, rim) = balls.iter_mut().min_by_key(|(_, rim)| rim.len()).unwrap();
        assert!(!rim.is_empty(), "no flips lead from start to target");
        grow(seen, rim);
        rounds += 1;
    }
    rounds
}

/// The least sum of rounds from the members to one triangulation, by a search of the whole graph
/// from each. Keep to about 9 points.
pub(crate) fn least_sum(collection: &Collection) -> usize {
    let mut sums = FxHashMap::<Vec<Edge>, usize>::default();
    for member in collection.members() {
        let (mut seen, mut rim) = (FxHashSet::from_iter([edges(member)]), vec![member.clone()]);
        let mut rounds = 0;
        while !rim.is_empty() {
            rim.iter().for_each(|mesh| *sums.entry(edges(mesh)).or_default() += rounds);
            grow(&mut seen, &mut rim);
            rounds += 1;
        }
    }
    sums.into_values().min().unwrap()
}

fn grow(seen: &mut FxHashSet<Vec<Edge>>, rim: &mut Vec<Triangulation>) {
    for mut mesh in std::mem::take(rim) {
        let ids: Vec<EdgeId> = mesh.edge_ids().filter(|&id| mesh.peek_flip(id).is_ok()).collect();
        each_round(&mut mesh, &ids, &mut |mesh| {
            rim.extend(seen.insert(edges(mesh)).then(|| mesh.clone()))
        });
    }
}

fn each_round(mesh: &mut Triangulation, free: &[EdgeId], visit: &mut dyn FnMut(&Triangulation)) {
    let Some((&id, rest)) = free.split_first() else { return visit(mesh) };
    each_round(mesh, rest, visit);
    let apart: Vec<EdgeId> = rest
        .iter()
        .copied()
        .filter(|&other| mesh.neighbours(id).all(|side| side != other))
        .collect();
    mesh.flip(id).unwrap();
    each_round(mesh, &apart, visit);
    mesh.undo(id);
}

fn edges(mesh: &Triangulation) -> Vec<Edge> {
    let mut edges: Vec<Edge> = mesh.edge_ids().map(|id| mesh.edge(id)).collect();
    edges.sort_unstable();
    edges
}

/// Panics unless the rounds lead to the target, each with flips that share no triangle. Two flips
/// in a row share one exactly if their quadrilaterals have three corners in common.
pub(crate) fn assert_valid(instance: &Instance, rounds: &[Vec<Flip>]) {
    fd_testkit::replay(instance, &rounds.concat()).unwrap();
    for round in rounds {
        assert!(!round.is_empty());
        let mut triples = FxHashSet::default();
        for flip in round {
            let mut corners = [flip.remove().ends(), flip.insert().ends()].concat();
            corners.sort_unstable();
            for left_out in 0..4 {
                let triple = [&corners[..left_out], &corners[left_out + 1..]].concat();
                assert!(triples.insert(triple), "{flip} shares a triangle");
            }
        }
    }
}
