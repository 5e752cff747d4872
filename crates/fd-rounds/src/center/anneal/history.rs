//! For each triangle, the flips that have made it.
//!
//! A *node* is a flip, linked to the nodes of its two old triangles, or else a triangle that was
//! there from the beginning. A mesh needs only the node of each face: two faces with the same node
//! are the two triangles of that flip, so no corners are stored.

use super::mesh::{Pair, Pentagon};

/// What the chains of dependent flips that end in a triangle come to.
#[derive(Clone, Copy)]
pub(super) struct Chains {
    /// Their sum, where a chain of k flips counts as the k-th power of the growth.
    pub(super) weight: f64,
    /// The length of the longest.
    pub(super) rounds: u32,
}

impl Chains {
    pub(super) fn and(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, rounds: self.rounds.max(other.rounds) }
    }

    /// The chains that run through a triangle, from those on its two sides in time.
    pub(super) fn then(self, other: Self) -> Self {
        Self { weight: self.weight * other.weight, rounds: self.rounds + other.rounds }
    }
}

#[derive(Clone, Copy)]
struct Node {
    chains: Chains,
    /// The one whose apex is the smaller vertex comes first.
    old: [u32; 2],
}

pub(super) struct History {
    nodes: Vec<Node>,
    free: Vec<u32>,
    growth: f64,
}

impl History {
    /// Its first nodes are so many triangles that no flip has made.
    pub(super) fn new(given: usize, growth: f64) -> Self {
        let node = Node { chains: Chains { weight: 1.0, rounds: 0 }, old: [0; 2] };
        Self { nodes: vec![node; given], free: Vec::new(), growth }
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>() + self.free.capacity() * size_of::<u32>()
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// The weight of one chain of this length.
    pub(super) fn weight_of(&self, rounds: u32) -> f64 {
        self.growth.powi(rounds.try_into().unwrap_or(i32::MAX))
    }

    pub(super) fn chains(&self, node: u32) -> Chains {
        self.nodes[node as usize].chains
    }

    fn flipped(&self, [one, other]: [Chains; 2]) -> Chains {
        let Chains { weight, rounds } = one.and(other);
        Chains { weight: self.growth * weight, rounds: rounds + 1 }
    }

    /// The chains of two faces if they were flipped.
    pub(super) fn peek(&self, nodes: [u32; 2]) -> [Chains; 2] {
        match nodes[0] == nodes[1] {
            true => self.nodes[nodes[0] as usize].old.map(|old| self.chains(old)),
            false => [self.flipped(nodes.map(|node| self.chains(node))); 2],
        }
    }

    /// The nodes of a pair's faces after its flip. A flip that undoes the last one removes it.
    pub(super) fn flip(&mut self, nodes: [u32; 2], pair: &Pair) -> [u32; 2] {
        self.record(nodes, pair.apexes, pair.ends)
    }

    fn record(&mut self, nodes: [u32; 2], apexes: [u32; 2], new_apexes: [u32; 2]) -> [u32; 2] {
        if nodes[0] == nodes[1] {
            self.free.push(nodes[0]);
            return self.undone(nodes[0], new_apexes);
        }
        let chains = self.flipped(nodes.map(|node| self.chains(node)));
        let node = Node { chains, old: by_apex(nodes, apexes) };
        let at = self.free.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(at as usize) {
            Some(unused) => *unused = node,
            None => self.nodes.push(node),
        }
        [at; 2]
    }

    fn undone(&self, node: u32, apexes: [u32; 2]) -> [u32; 2] {
        by_apex(self.nodes[node as usize].old, apexes)
    }

    /// The nodes of a pentagon's faces after five flips, which lead round to the same triangles. The
    /// first is on its last two faces. Flips that came that way are thus replaced by the other way.
    pub(super) fn circle(&mut self, mut nodes: [u32; 3], pentagon: &Pentagon) -> [u32; 3] {
        let [mut a, mut b, mut c, mut d, mut e] = pentagon.corners;
        for _ in 0..5 {
            let [ear, middle] = self.record([nodes[1], nodes[2]], [c, e], [d, a]);
            (nodes, [a, b, c, d, e]) = ([ear, middle, nodes[0]], [c, d, e, a, b]);
        }
        nodes
    }

    /// How many of those flips would undo one, and the chains of the three triangles after them.
    pub(super) fn unwind(&self, mut nodes: [u32; 3], pentagon: &Pentagon) -> (usize, [Chains; 3]) {
        let ([mut a, mut b, mut c, mut d, mut e], mut count) = (pentagon.corners, 0);
        while nodes[1] == nodes[2] {
            let [ear, middle] = self.undone(nodes[1], [d, a]);
            (nodes, [a, b, c, d, e]) = ([ear, middle, nodes[0]], [c, d, e, a, b]);
            count += 1;
        }
        (count, nodes.map(|node| self.chains(node)))
    }

    /// The chains of a pentagon's triangles after so many new flips in the same direction.
    pub(super) fn wind(&self, chains: [Chains; 3], count: usize) -> [Chains; 3] {
        (0..count).fold(chains, |[kept, one, other], _| {
            let made = self.flipped([one, other]);
            [made, made, kept]
        })
    }
}

/// Swaps two nodes unless their apexes are in order. Doing so twice gives them back.
fn by_apex([one, other]: [u32; 2], [a, b]: [u32; 2]) -> [u32; 2] {
    if a < b { [one, other] } else { [other, one] }
}
