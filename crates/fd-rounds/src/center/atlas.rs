//! All triangles and flips of the region, and how soon each member can reach each triangle.

use fd_tri::{Collection, Flip, Groups, Triangle};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::closure::Problem;
use crate::end::End;
use crate::graph::{Graph, NEVER};
use crate::quad::Round;
use crate::watch::{Halt, Watch};

pub(super) struct Atlas {
    pub(super) graph: Graph,
    /// For each triangle, the flips that make it.
    pub(super) makers: Groups<u32>,
    /// For each direction of each edge, the triangles on its left.
    pub(super) wings: Groups<u32>,
    numbers: FxHashMap<Triangle, u32>,
    /// For each member and triangle, the first round that could make it, even if flips used up no
    /// triangle. A round too late for this type is given as an earlier one.
    earliest: Vec<Vec<u16>>,
    /// For each member, the last of those rounds.
    pub(super) horizon: Vec<Round>,
}

impl Atlas {
    pub(super) fn new(collection: &Collection, watch: Watch) -> Result<Self, Halt> {
        let members = collection.members();
        let supplies = members[0].triangles().map(|triangle| (triangle, 0)).collect();
        let goal = &End::of(&members[0]);
        let problem = Problem { rounds: NEVER - 1, supplies, demands: Vec::new(), goal };
        let graph = problem.graph(|_| true, watch)?;
        watch.check(Self::size(&graph, members.len()))?;
        let numbers: FxHashMap<Triangle, u32> =
            graph.nodes.iter().map(|node| sorted(node.corners)).zip(0..).collect();
        let users = graph.links_by_node(0);
        let earliest = members.par_iter().map(|member| {
            let own = member.triangles().map(|triangle| numbers[&sorted(triangle)]);
            reach(&graph, &users, own.collect(), watch)
        });
        let earliest = earliest.collect::<Result<Vec<_>, Halt>>()?;
        let horizon = earliest.iter().map(|all| all.iter().fold(0, |a, &b| a.max(b.into())));
        let sides = (0..).zip(&graph.nodes).flat_map(|(at, node)| node.halves.map(|h| (h, at)));
        let (wings, makers) = (Groups::new(2 * graph.edges.len(), sides), graph.links_by_node(1));
        Ok(Self { horizon: horizon.collect(), graph, makers, wings, numbers, earliest })
    }

    fn size(graph: &Graph, members: usize) -> usize {
        graph.bytes() + graph.links.len() * 8 + graph.nodes.len() * (60 + 2 * members)
    }

    pub(super) fn bytes(&self) -> usize {
        Self::size(&self.graph, self.earliest.len())
    }

    /// The number of the triangle on these corners, in any order.
    pub(super) fn find(&self, corners: Triangle) -> Option<u32> {
        self.numbers.get(&sorted(corners)).copied()
    }

    pub(super) fn find_flip(&self, flip: Flip) -> Option<u32> {
        let ([a, _], [b, d]) = (flip.remove().ends(), flip.insert().ends());
        let is_it = |&link: &u32| self.graph.quad(&self.graph.links[link as usize]).flip() == flip;
        self.makers.of(self.find([a, b, d])?).iter().copied().find(is_it)
    }

    pub(super) fn earliest(&self, member: usize, triangle: u32) -> Round {
        self.earliest[member][triangle as usize].into()
    }
}

fn sorted(mut corners: Triangle) -> Triangle {
    corners.sort_unstable();
    corners
}

/// A breadth-first search from a member's triangles, which are the first in the `queue`.
fn reach(
    graph: &Graph,
    users: &Groups<u32>,
    mut queue: Vec<u32>,
    watch: Watch,
) -> Result<Vec<u16>, Halt> {
    let mut earliest = vec![u16::MAX; graph.nodes.len()];
    queue.iter().for_each(|&triangle| earliest[triangle as usize] = 0);
    let mut next = 0;
    while let Some(&triangle) = queue.get(next) {
        watch.tick(next, 0)?;
        next += 1;
        let moment = earliest[triangle as usize];
        for &link in users.of(triangle).iter().filter(|_| moment < u16::MAX - 1) {
            let [old, made] = graph.links[link as usize].nodes;
            if old.iter().all(|&old| earliest[old as usize] <= moment) {
                for made in made {
                    if earliest[made as usize] == u16::MAX {
                        earliest[made as usize] = moment + 1;
                        queue.push(made);
                    }
                }
            }
        }
    }
    Ok(earliest)
}
