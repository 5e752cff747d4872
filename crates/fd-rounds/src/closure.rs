//! Builds a [`Graph`]: the flips of any two triangles that could be there at once, round by round.

use fd_tri::{Edge, Triangle};
use rustc_hash::FxHashMap;

use crate::end::End;
use crate::graph::{Graph, Link, NEVER, Node};
use crate::quad::{Quad, Round, canonical, rotations};
use crate::watch::{Halt, Watch};

/// Triangles that come at given moments and are to be flipped into others by given moments.
pub(crate) struct Problem<'a> {
    pub(crate) rounds: Round,
    /// No triangle is twice in one list.
    pub(crate) supplies: Vec<(Triangle, Round)>,
    pub(crate) demands: Vec<(Triangle, Round)>,
    /// The triangulation that follows after `rounds` rounds, for the crossing rule.
    pub(crate) goal: &'a End<'a>,
}

impl Problem<'_> {
    /// The graph of the flips that are `allowed`. It is not yet pruned.
    pub(crate) fn graph(
        &self,
        allowed: impl Fn(Quad) -> bool,
        watch: Watch,
    ) -> Result<Graph, Halt> {
        watch.check(0)?;
        let graph =
            Graph { rounds: self.rounds, edges: Vec::new(), nodes: Vec::new(), links: Vec::new() };
        let mut closure = Closure {
            graph,
            goal: self.goal,
            edge_ids: FxHashMap::default(),
            edges: Vec::new(),
            layers: Vec::new(),
        };
        for (side, given) in [&self.supplies, &self.demands].into_iter().enumerate() {
            for (step, &(triangle, moment)) in given.iter().enumerate() {
                watch.tick(step, closure.bytes())?;
                let halves = rotations(triangle).map(|[a, b, _]| closure.half(a, b, 0));
                let at = closure.node(triangle, halves);
                let node = &mut closure.graph.nodes[at as usize];
                node.is_given[side] = true;
                node.distance[side] = [moment, self.rounds - moment][side];
                if side == 0 {
                    closure.enlist(at, moment);
                }
            }
        }
        for moment in 0..self.rounds {
            let Some(layer) = closure.layers.get_mut(moment as usize).map(std::mem::take) else {
                break;
            };
            for (step, at) in layer.into_iter().enumerate() {
                watch.tick(step * 8, closure.bytes())?;
                closure.add(at, moment, &allowed);
            }
        }
        Ok(closure.graph)
    }
}

/// The whole instance in so many rounds, from the start to the target.
pub(crate) fn whole(ends: &[End; 2], rounds: Round, watch: Watch) -> Result<Graph, Halt> {
    // Both directions prune to the same graph, and the one that opens more slowly builds less.
    let flippable =
        |end: &End| end.mesh.edge_ids().filter(|&e| end.mesh.peek_flip(e).is_ok()).count();
    let is_reversed = flippable(&ends[1]) < flippable(&ends[0]);
    let [from, goal] = if is_reversed { [&ends[1], &ends[0]] } else { [&ends[0], &ends[1]] };
    // Pruning keeps a list for each round.
    watch.check(rounds as usize * size_of::<Vec<u32>>())?;
    let at = |end: &End, moment| end.mesh.triangles().map(|triangle| (triangle, moment)).collect();
    let problem = Problem { rounds, supplies: at(from, 0), demands: at(goal, rounds), goal };
    let mut graph = problem.graph(|_| true, watch)?;
    if is_reversed {
        graph.reverse();
    }
    Ok(graph)
}

struct Closure<'a> {
    graph: Graph,
    goal: &'a End<'a>,
    edge_ids: FxHashMap<Edge, u32>,
    edges: Vec<EdgeState>,
    /// The triangles that are first there at each moment.
    layers: Vec<Vec<u32>>,
}

struct EdgeState {
    /// The rounds that the crossing rule puts between it and the goal.
    to_goal: Round,
    is_fixed: bool,
    /// The triangles on the left of each direction.
    wings: [Vec<Wing>; 2],
}

#[derive(Clone, Copy)]
struct Wing {
    apex: u32,
    node: u32,
    /// Whether its turn has come, so that those after it are to be paired with it.
    is_added: bool,
}

impl Closure<'_> {
    fn bytes(&self) -> usize {
        let edges = self.edges.capacity() * size_of::<EdgeState>() + self.edge_ids.capacity() * 16;
        self.graph.bytes() + edges + self.graph.nodes.len() * 6 * size_of::<Wing>()
    }

    /// The edge from `a` to `b`, which is first needed at `moment`.
    fn half(&mut self, a: u32, b: u32, moment: Round) -> u32 {
        let edge = Edge::new(a, b);
        let id = *self.edge_ids.entry(edge).or_insert_with(|| {
            // Beyond the rounds that are left, the exact number no longer matters.
            let to_goal = self.goal.rounds_to(edge, self.graph.rounds - moment + 1);
            let is_fixed = to_goal == 0 && self.goal.is_fixed(edge);
            self.edges.push(EdgeState { to_goal, is_fixed, wings: Default::default() });
            self.graph.edges.push(edge);
            self.edges.len() as u32 - 1
        });
        2 * id + u32::from(a > b)
    }

    fn edge(&self, half: u32) -> &EdgeState {
        &self.edges[half as usize / 2]
    }

    fn wings(&mut self, half: u32) -> &mut Vec<Wing> {
        &mut self.edges[half as usize / 2].wings[half as usize % 2]
    }

    /// The triangle, which is not yet reached if it is new.
    fn node(&mut self, corners: Triangle, mut halves: [u32; 3]) -> u32 {
        if let Some(wing) = self.wings(halves[0]).iter().find(|wing| wing.apex == corners[2]) {
            return wing.node;
        }
        let node = self.graph.nodes.len() as u32;
        for (half, [.., apex]) in halves.into_iter().zip(rotations(corners)) {
            self.wings(half).push(Wing { apex, node, is_added: false });
        }
        let first = canonical(corners)[0];
        halves.rotate_left(corners.iter().take_while(|&&corner| corner != first).count());
        let to_goal = halves.map(|half| self.edge(half).to_goal).into_iter().fold(0, Round::max);
        self.graph.nodes.push(Node {
            corners: canonical(corners),
            halves,
            distance: [NEVER, to_goal],
            is_given: [false; 2],
        });
        node
    }

    /// Pairs a triangle that is there at `moment` with all that came before it.
    fn add(&mut self, at: u32, moment: Round, allowed: &impl Fn(Quad) -> bool) {
        let Node { corners, halves, .. } = *self.graph.node(at);
        let (points, left) = (self.goal.mesh.points(), self.graph.rounds - moment - 1);
        for (turn, [a, c, d]) in rotations(corners).into_iter().enumerate() {
            let [ac, cd, da] = [0, 1, 2].map(|step| halves[(turn + step) % 3]);
            let is_late = |closure: &Self, half| closure.edge(half).to_goal > left;
            if self.edge(ac).is_fixed || is_late(self, cd) || is_late(self, da) {
                continue;
            }
            let own = self.wings(ac).iter_mut().find(|wing| wing.node == at);
            own.expect("a triangle is listed at its sides").is_added = true;
            for place in 0..self.wings(ac ^ 1).len() {
                let Wing { apex: b, node: other, is_added } = self.wings(ac ^ 1)[place];
                let is_convex = || points.turns_left(d, a, b) && points.turns_left(b, c, d);
                if !(is_added && is_convex() && allowed(Quad::new([a, b, c, d]))) {
                    continue;
                }
                let sides = self.graph.node(other).halves;
                let ca = sides.iter().take_while(|&&half| half != ac ^ 1).count();
                let [ab, bc] = [1, 2].map(|step| sides[(ca + step) % 3]);
                if is_late(self, ab) || is_late(self, bc) {
                    continue;
                }
                let bd = self.half(b, d, moment + 1);
                if is_late(self, bd) {
                    continue;
                }
                let made =
                    [self.node([b, d, a], [bd, da, ab]), self.node([d, b, c], [bd ^ 1, bc, cd])];
                made.into_iter().for_each(|node| self.reach(node, moment + 1));
                self.graph
                    .links
                    .push(Link { nodes: [[at, other], made], diagonals: [ac / 2, bd / 2] });
            }
        }
    }

    fn reach(&mut self, at: u32, moment: Round) {
        let distance = &mut self.graph.nodes[at as usize].distance[0];
        if *distance == NEVER {
            *distance = moment;
            self.enlist(at, moment);
        }
    }

    fn enlist(&mut self, at: u32, moment: Round) {
        self.layers.resize_with(self.layers.len().max(moment as usize + 1), Vec::new);
        self.layers[moment as usize].push(at);
    }
}
