//! Finds an edge cut by dropping edges from a larger set.

use super::waits::{CLEARLY, Graph, Use, VIOLATED};

/// A set is shrunk from at most about this many edges.
const LARGEST_GROUP: usize = 256;

/// A set of edges that only shrinks.
#[derive(Clone)]
pub(super) struct Subset<'a> {
    graph: &'a Graph,
    pub(super) list: Vec<u32>,
    pub(super) has: Vec<bool>,
}

impl<'a> Subset<'a> {
    pub(super) fn new(graph: &'a Graph, list: Vec<u32>) -> Self {
        let mut has = vec![false; graph.edges.len()];
        list.iter().for_each(|&edge| has[edge as usize] = true);
        Self { graph, list, has }
    }

    fn share(&self, edge: u32) -> f32 {
        let counts = |flip: &&Use| flip.counts(|other| self.has[other as usize]);
        self.graph.look_at(edge).iter().filter(counts).map(|flip| flip.x).sum()
    }

    fn sum(&self) -> f32 {
        self.list.iter().map(|&edge| self.share(edge)).sum()
    }

    fn is_cut(&self) -> bool {
        self.list.iter().any(|&edge| self.graph.must_go[edge as usize])
    }

    fn remove(&mut self, edge: u32) {
        self.has[edge as usize] = false;
        self.list.retain(|&other| other != edge);
    }

    /// Drops the edges whose share alone reaches `limit`. Shares only grow as the set shrinks.
    pub(super) fn peel(&mut self, limit: f32) {
        loop {
            let before = self.list.len();
            for at in 0..before {
                let edge = self.list[at];
                self.has[edge as usize] = self.share(edge) < limit;
            }
            self.list.retain(|&edge| self.has[edge as usize]);
            if self.list.len() == before {
                return;
            }
        }
    }

    /// The edges that an edge's flips wait for or are enclosed by.
    fn links(&self, edge: u32) -> impl Iterator<Item = u32> {
        (self.graph.uses[edge as usize].iter())
            .flat_map(|flip| flip.waits_for.iter().chain(flip.enclosure.iter().flatten()))
            .copied()
            .filter(|&other| self.has[other as usize])
    }

    /// For edges that must go, all that they wait for, directly or not. No edge of one group is
    /// the first of another.
    pub(super) fn groups(&self) -> Vec<Vec<u32>> {
        let (mut groups, mut last_group) = (Vec::new(), vec![0; self.has.len()]);
        for &first in self.list.iter().filter(|&&edge| self.graph.must_go[edge as usize]) {
            if last_group[first as usize] != 0 {
                continue;
            }
            let (mut group, mut done, number) = (vec![first], 0, groups.len() + 1);
            last_group[first as usize] = number;
            while let Some(&edge) = group.get(done).filter(|_| group.len() < LARGEST_GROUP) {
                let is_new = |&other: &u32| {
                    std::mem::replace(&mut last_group[other as usize], number) != number
                };
                group.extend(self.links(edge).filter(is_new));
                done += 1;
            }
            groups.push(group);
        }
        groups
    }

    /// Drops the edges with the largest shares until the set is violated, and then all that it can
    /// do without.
    pub(super) fn shrink(mut self) -> Option<Vec<u32>> {
        while self.is_cut() && self.sum() >= VIOLATED {
            if self.graph.is_spent() {
                return None;
            }
            let shares = self.list.iter().map(|&edge| (self.share(edge), edge));
            self.remove(shares.max_by(|a, b| a.0.total_cmp(&b.0))?.1);
            self.peel(VIOLATED);
        }
        if !self.is_cut() {
            return None;
        }
        let limit = (self.sum() + CLEARLY).min(VIOLATED);
        for edge in self.list.clone().into_iter().rev() {
            if self.has[edge as usize] && !self.graph.is_spent() {
                let mut smaller = self.clone();
                smaller.remove(edge);
                smaller.peel(limit);
                if smaller.is_cut() && smaller.sum() < limit {
                    self = smaller;
                }
            }
        }
        Some(self.list)
    }
}
