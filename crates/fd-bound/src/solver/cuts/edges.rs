//! Finds sets of edges of which x flips none first.

use fd_tri::Edge;
use rustc_hash::{FxHashMap, FxHashSet};

use super::subset::Subset;
use super::waits::{CLEARLY, Graph, Use, VIOLATED};
use super::{Separation, Set};

/// A set grows from one edge to at most this many.
const LARGEST_GROWN: usize = 5;

impl Separation<'_> {
    /// Edge cuts that x violates, and the work.
    pub(super) fn edge_cuts(&self) -> (Vec<Set>, usize) {
        let graph = Graph::new(self.end, self.ends, self.rows, self.program);
        let links: usize = graph.uses.iter().flatten().map(|flip| 5 + flip.waits_for.len()).sum();
        (violated(&graph), self.program.x().len() + 30 * links)
    }
}

fn violated(graph: &Graph) -> Vec<Set> {
    let mut core = Subset::new(graph, (0..graph.edges.len() as u32).collect());
    core.peel(VIOLATED);
    // That much grows with the mesh, and leaves the places that need a search.
    graph.looks.set(0);
    let mut covered = vec![0_u32; graph.edges.len()];
    let mut found: FxHashSet<Vec<u32>> = FxHashSet::default();
    let mut add = |mut set: Vec<u32>, covered: &mut [u32]| {
        set.sort_unstable();
        set.iter().for_each(|&edge| covered[edge as usize] += 1);
        found.insert(set);
    };
    let seeds = core.list.clone();
    for &seed in seeds.iter().filter(|&&seed| graph.must_go[seed as usize]) {
        if let Some(set) = graph.grow(seed, &core.has, &covered) {
            add(set, &mut covered);
        }
    }
    // Longer cycles, and those through postponed flips, are found by shrinking.
    let rest = seeds.into_iter().filter(|&edge| covered[edge as usize] == 0).collect();
    let mut rest = Subset::new(graph, rest);
    rest.peel(VIOLATED);
    for group in rest.groups() {
        if let Some(set) = Subset::new(graph, group).shrink() {
            add(set, &mut covered);
        }
    }
    let name = |set: Vec<u32>| {
        let mut edges: Vec<Edge> = set.into_iter().map(|edge| graph.edges[edge as usize]).collect();
        edges.sort_unstable();
        edges
    };
    let mut sets: Vec<Vec<Edge>> = found.into_iter().map(name).collect();
    sets.sort_unstable();
    sets.into_iter().map(Set::Edges).collect()
}

impl Graph {
    /// What an edge adds to the sum of a small set.
    fn share(&self, edge: u32, set: &[u32]) -> f32 {
        let is_free =
            |flip: &&Use| !set.iter().any(|other| flip.waits_for.binary_search(other).is_ok());
        self.look_at(edge).iter().filter(is_free).map(|flip| flip.x).sum()
    }

    /// Adds the edge that lowers the sum most, again and again, and returns the best set on the
    /// way. Among equals it prefers edges that are in few cuts so far.
    fn grow(&self, seed: u32, allowed: &[bool], covered: &[u32]) -> Option<Vec<u32>> {
        let (mut set, mut sum) = (vec![seed], self.share(seed, &[]));
        let (mut best, mut best_sum) = (None, VIOLATED);
        let mut held_up: FxHashMap<u32, f32> = FxHashMap::default();
        while set.len() < LARGEST_GROWN && best_sum > CLEARLY && !self.is_spent() {
            held_up.clear();
            for flip in set.iter().flat_map(|&edge| &self.uses[edge as usize]) {
                if !set.iter().any(|other| flip.waits_for.binary_search(other).is_ok()) {
                    let others = flip.waits_for.iter().filter(|&&other| allowed[other as usize]);
                    others.for_each(|&other| *held_up.entry(other).or_default() += flip.x);
                }
            }
            let changes =
                held_up.iter().map(|(&edge, &held)| (self.share(edge, &set) - held, edge));
            let rank =
                |&(change, edge): &(f32, u32)| change + CLEARLY * covered[edge as usize] as f32;
            let Some((change, edge)) =
                changes.min_by(|a, b| rank(a).total_cmp(&rank(b)).then(a.1.cmp(&b.1)))
            else {
                break;
            };
            set.push(edge);
            sum += change;
            if sum < best_sum {
                // A larger set has to be clearly better.
                (best, best_sum) = (Some(set.clone()), sum - CLEARLY);
            }
        }
        best
    }
}
