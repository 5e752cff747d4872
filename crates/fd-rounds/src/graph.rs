//! The triangles and flips that a schedule of so many rounds could use, each with its span of time.
//!
//! Sides 0 and 1 are the start and the target. Each counts time from its own end, so that all that
//! is done for one side is done for the other by the same code.

use std::ops::Range;

use fd_tri::{Edge, Groups, Triangle};

use crate::quad::{Quad, Round};
use crate::watch::{Halt, Watch};

/// Later than any round, and safe to add to itself.
pub(crate) const NEVER: Round = Round::MAX / 4;

/// A triangle.
#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) corners: Triangle,
    /// The edge from each corner to the next, as twice its position and then its direction.
    pub(crate) halves: [u32; 3],
    /// For each side, the fewest rounds that lie between it and this triangle.
    pub(crate) distance: [Round; 2],
    /// For each side, whether the triangle is given at exactly that distance, and never nearer.
    pub(crate) is_given: [bool; 2],
}

/// A flip.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The old triangles and the new ones.
    pub(crate) nodes: [[u32; 2]; 2],
    /// The edge removed and the edge inserted.
    pub(crate) diagonals: [u32; 2],
}

/// Every schedule of the problem that it was built for stays within it.
pub(crate) struct Graph {
    pub(crate) rounds: Round,
    pub(crate) edges: Vec<Edge>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
}

impl Graph {
    pub(crate) fn node(&self, at: u32) -> &Node {
        &self.nodes[at as usize]
    }

    pub(crate) fn quad(&self, link: &Link) -> Quad {
        let [first, second] = link.nodes[0].map(|node| self.node(node).corners);
        Quad::between(first, second).expect("a flip's triangles share its edge")
    }

    /// The moments at which the triangle may be there.
    pub(crate) fn life(&self, node: &Node) -> Range<Round> {
        node.distance[0]..(self.rounds + 1).saturating_sub(node.distance[1])
    }

    /// The rounds in which the flip may be made.
    pub(crate) fn span(&self, link: &Link) -> Range<Round> {
        self.gap(link, 0) + 1..(self.rounds + 1).saturating_sub(self.gap(link, 1))
    }

    /// The fewest rounds between a side and the flip.
    fn gap(&self, link: &Link, side: usize) -> Round {
        let needed = link.nodes[side].map(|node| self.node(node).distance[side]);
        let given = link.nodes[1 - side].map(|node| self.node(node));
        let given = given.map(|node| if node.is_given[side] { node.distance[side] } else { 0 });
        needed.into_iter().chain(given).fold(0, Round::max)
    }

    /// For each triangle, the flips that have it on this side: that use it up, or that make it.
    pub(crate) fn links_by_node(&self, side: usize) -> Groups<u32> {
        let pairs = (0..).zip(&self.links).flat_map(|(at, link)| link.nodes[side].map(|n| (n, at)));
        Groups::new(self.nodes.len(), pairs)
    }

    /// The same graph from the target to the start.
    pub(crate) fn reverse(&mut self) {
        for node in &mut self.nodes {
            node.distance.reverse();
            node.is_given.reverse();
        }
        for link in &mut self.links {
            link.nodes.reverse();
            link.diagonals.reverse();
        }
    }

    /// With the room that [`prune`](Self::prune) needs.
    pub(crate) fn bytes(&self) -> usize {
        self.edges.capacity() * size_of::<Edge>()
            + self.nodes.capacity() * (size_of::<Node>() + 20)
            + self.links.capacity() * (size_of::<Link>() + 8)
    }

    /// A given triangle that has no moment at which it may be there.
    pub(crate) fn stranded(&self) -> Option<Triangle> {
        let is_stranded = |node: &&Node| node.is_given != [false; 2] && self.life(node).is_empty();
        self.nodes.iter().find(is_stranded).map(|node| node.corners)
    }

    pub(crate) fn is_feasible(&self) -> bool {
        self.stranded().is_none()
    }

    /// Drops what cannot be reached from both sides in time, until nothing changes or the graph is
    /// not feasible. Returns the work done.
    pub(crate) fn prune(&mut self, watch: Watch) -> Result<usize, Halt> {
        let mut work = 0;
        for (turn, side) in [1, 0].into_iter().cycle().enumerate() {
            if !self.is_feasible() {
                break;
            }
            work += self.links.len();
            let has_changed = self.measure(side, watch)?;
            let mut links = std::mem::take(&mut self.links);
            links.retain(|link| !self.span(link).is_empty());
            self.links = links;
            if !has_changed && turn > 0 {
                break;
            }
        }
        Ok(work / 2)
    }

    /// Finds the distances from one side anew, by the flips that leave time to reach the other.
    fn measure(&mut self, side: usize, watch: Watch) -> Result<bool, Halt> {
        let users = self.links_by_node(side);
        let before: Vec<Round> = self.nodes.iter().map(|node| node.distance[side]).collect();
        let mut layers = vec![Vec::new(); self.rounds as usize + 1];
        for (at, node) in (0..).zip(&mut self.nodes) {
            match node.is_given[side] {
                true => layers[node.distance[side] as usize].push(at),
                false => node.distance[side] = NEVER,
            }
        }
        for moment in 0..self.rounds {
            for (step, node) in std::mem::take(&mut layers[moment as usize]).into_iter().enumerate()
            {
                watch.tick(step, 0)?;
                for &link in users.of(node) {
                    let link = self.links[link as usize];
                    if link.nodes[side].iter().any(|&node| self.node(node).distance[side] > moment)
                    {
                        continue;
                    }
                    let round = self.gap(&link, side) + 1;
                    if round + self.gap(&link, 1 - side) > self.rounds {
                        continue;
                    }
                    for made in link.nodes[1 - side] {
                        let distance = &mut self.nodes[made as usize].distance[side];
                        if round < *distance {
                            *distance = round;
                            layers[round as usize].push(made);
                        }
                    }
                }
            }
        }
        Ok(self.nodes.iter().zip(before).any(|(node, before)| node.distance[side] != before))
    }
}
