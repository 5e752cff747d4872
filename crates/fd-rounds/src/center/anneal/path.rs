//! The flips from one member to the centre, and the sweeps that change them.

use fastrand::Rng;
use fd_tri::{Flip, PointSet};
use rustc_hash::FxHashMap;

use super::history::{Chains, History};
use super::mesh::{Mesh, Pair, Pentagon, Side};
use super::rule::{Load, Rule};
use crate::quad::Round;

/// What a move's weight counts for if it replaces 1, 2 or 3 flips of a pentagon by the other 4, 3
/// or 2. Without a price on flips, they would fill all the time that there is.
const PRICES: [f64; 3] = [1.35, 1.1, 0.9];

pub(super) struct Path {
    /// Its given nodes are the member's triangles, and then the centre's.
    pub(super) history: History,
    /// For each face of the centre, its node as seen from the member.
    pub(super) nodes: Vec<u32>,
    deadline: Round,
    /// The inverse of the weight of a chain that is just in time.
    scale: f64,
    rng: Rng,
}

/// Some faces of the centre, or all, as a mesh.
pub(super) struct Patch<'a> {
    pub(super) mesh: &'a Mesh,
    /// Their numbers in the centre.
    pub(super) faces: &'a [usize],
    pub(super) points: &'a PointSet,
}

impl Path {
    /// The path of valid `flips` that end in the `center`, which is whole.
    pub(super) fn new(center: &Patch, flips: &[Flip], growth: f64, seed: u64) -> Self {
        let count = center.faces.len();
        let (history, rng) = (History::new(2 * count, growth), Rng::with_seed(seed));
        let mut path = Self { history, nodes: vec![0; count], deadline: 0, scale: 1.0, rng };
        let mut front = Front::new(center, &mut path);
        let mut sides: FxHashMap<_, _> = front.mesh.sides(0..count).collect();
        for flip in flips.iter().rev() {
            let pair = front.mesh.pair(sides[&flip.insert().ends()]).expect("it was flipped");
            front.record(&pair, CENTER);
            front.mesh.flip(&pair);
            sides.extend(front.mesh.sides(pair.faces()));
        }
        front.nodes.iter_mut().zip(0..).for_each(|(nodes, own)| nodes[MEMBER] = own);
        front.finish(None);
        path.set_deadline(path.rounds());
        path
    }

    pub(super) fn set_deadline(&mut self, deadline: Round) {
        (self.deadline, self.scale) = (deadline, self.history.weight_of(deadline).recip());
    }

    pub(super) fn load(&self, Chains { weight, rounds }: Chains) -> Load {
        Load { weight: weight * self.scale, delay: rounds.saturating_sub(self.deadline) }
    }

    /// For each face of the centre, the round that makes it.
    pub(super) fn arrivals(&self) -> impl Iterator<Item = Round> {
        self.nodes.iter().map(|&node| self.history.chains(node).rounds)
    }

    pub(super) fn rounds(&self) -> Round {
        self.arrivals().max().unwrap_or(0)
    }

    pub(super) fn is_late_at(&self, face: usize) -> bool {
        self.history.chains(self.nodes[face]).rounds > self.deadline
    }

    /// Its flips, in an order in which they can be made.
    pub(super) fn flips(&mut self, center: &Patch) -> Vec<Flip> {
        let (mut front, mut flips) = (Front::new(center, self), Vec::new());
        front.sweep(MEMBER, None, |pair| flips.push(pair.flip().reversed()));
        front.finish(None);
        flips.reverse();
        flips
    }

    /// Sweeps back over the flips that stay within the patch, and forth again. Returns the work.
    pub(super) fn anneal(&mut self, patch: &Patch, rule: &Rule) -> usize {
        let mut front = Front::new(patch, self);
        front.sweep(MEMBER, Some(rule), |_| {}) + front.finish(Some(rule)) + patch.faces.len()
    }
}

const MEMBER: usize = 0;
const CENTER: usize = 1;

/// A triangulation somewhere along a path. Each face has a history from either end, so the chains
/// that run through it are known exactly.
struct Front<'a> {
    path: &'a mut Path,
    points: &'a PointSet,
    mesh: Mesh,
    nodes: Vec<[u32; 2]>,
}

impl<'a> Front<'a> {
    fn new(patch: &Patch<'a>, path: &'a mut Path) -> Self {
        let both = |&face: &usize| [path.nodes[face], (path.nodes.len() + face) as u32];
        let nodes = patch.faces.iter().map(both).collect();
        Self { path, points: patch.points, mesh: patch.mesh.clone(), nodes }
    }

    /// Goes back to the centre, where its faces may have other numbers.
    fn finish(mut self, rule: Option<&Rule>) -> usize {
        let (work, first) = (self.sweep(CENTER, rule, |_| {}), self.path.nodes.len());
        self.nodes.iter().for_each(|&[own, given]| self.path.nodes[given as usize - first] = own);
        work
    }

    fn record(&mut self, pair: &Pair, end: usize) {
        let [one, other] = pair.faces();
        let nodes = [self.nodes[one][end], self.nodes[other][end]];
        [self.nodes[one][end], self.nodes[other][end]] = self.path.history.flip(nodes, pair);
    }

    /// The flip of this face that leads towards an end, if it can be made now.
    fn next_flip(&self, face: usize, end: usize) -> Option<Pair> {
        let is_sibling = |twin: Side| self.nodes[twin.face()][end] == self.nodes[face][end];
        let mut sides = Side::all_of(face).into_iter();
        self.mesh.pair(sides.find(|&side| self.mesh.twin(side).is_some_and(is_sibling))?)
    }

    /// Makes all flips towards an end, and returns their number. The order is random, since it
    /// decides which pentagons come up.
    fn sweep(&mut self, end: usize, rule: Option<&Rule>, mut visit: impl FnMut(&Pair)) -> usize {
        let mut waiting = Vec::from_iter(0..self.nodes.len());
        // Moves add flips, and those come up for moves again.
        let (mut made, most) = (0, self.path.history.len());
        while !waiting.is_empty() {
            let face = waiting.swap_remove(self.path.rng.usize(..waiting.len()));
            let Some(pair) = self.next_flip(face, end) else { continue };
            let rule = rule.filter(|_| made < 4 * most);
            made += 1;
            if let Some(pentagon) = rule.and_then(|rule| self.reroute(&pair, end, rule)) {
                waiting.extend(pentagon.faces);
                continue;
            }
            visit(&pair);
            self.record(&pair, MEMBER);
            self.record(&pair, CENTER);
            self.mesh.flip(&pair);
            waiting.extend(pair.faces());
        }
        made
    }

    /// Tries to lead the path the other way round a pentagon that holds its next flip.
    fn reroute(&mut self, pair: &Pair, end: usize, rule: &Rule) -> Option<Pentagon> {
        let [one, other] = pair.faces();
        // A flip that only undoes the last one is about to vanish.
        if self.nodes[one][1 - end] == self.nodes[other][1 - end] {
            return None;
        }
        let first = self.path.rng.usize(..4);
        for outer in first..first + 4 {
            let Some(ahead) = self.mesh.pentagon(pair, outer, self.points) else { continue };
            let (behind, path) = (ahead.mirrored(), &mut *self.path);
            let coming = ahead.faces.map(|face| self.nodes[face][end]);
            let past = behind.faces.map(|face| self.nodes[face][1 - end]);
            let (after, to) = path.history.unwind(coming, &ahead);
            let (before, from) = path.history.unwind(past, &behind);
            let is_taken = PRICES.get(before + after - 1).is_none_or(|&price| {
                let now = [coming, past].map(|nodes| nodes.map(|node| path.history.chains(node)));
                let old = path.load(through(now));
                let new = path.load(through([to, path.history.wind(from, 5 - before - after)]));
                rule.accepts(old, new, price, &mut path.rng)
            });
            if is_taken {
                for (face, node) in behind.faces.into_iter().zip(path.history.circle(past, &behind))
                {
                    self.nodes[face][1 - end] = node;
                }
                return Some(ahead);
            }
        }
        None
    }
}

/// The chains through a pentagon's three triangles, from one end and, in mirrored order, the other.
fn through([[a, b, c], [z, y, x]]: [[Chains; 3]; 2]) -> Chains {
    a.then(x).and(b.then(y)).and(c.then(z))
}
