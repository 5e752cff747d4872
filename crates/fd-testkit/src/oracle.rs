//! Flips on plain lists of triangles, and a breadth-first search over them.

use std::collections::hash_map::Entry;

use fd_tri::{Collection, Edge, Flip, Instance, PointSet, Triangle, Triangulation};
use rustc_hash::{FxHashMap, FxHashSet};

/// Sorted triangles, each counter-clockwise from its smallest vertex.
type State = Vec<Triangle>;

/// The flip distance. The work is exponential, so keep to about 12 points.
pub fn bfs_distance(instance: &Instance) -> usize {
    bfs_sequence(instance).len()
}

/// A shortest sequence, by breadth-first search from both ends, with no bound and no cut.
pub fn bfs_sequence(instance: &Instance) -> Vec<Flip> {
    let rules = Rules::new(instance);
    let [mut from_start, mut from_target] = [instance.start(), instance.target()].map(Ball::new);
    loop {
        // The balls were apart before the last layer, so they can only meet on both rims.
        if let Some(middle) = from_start.rim.iter().find(|&s| from_target.seen.contains_key(s)) {
            let first_half = from_start.way_home(middle).into_iter().rev().map(Flip::reversed);
            return first_half.chain(from_target.way_home(middle)).collect();
        }
        if from_start.rim.len() <= from_target.rim.len() {
            from_start.grow(&rules);
        } else {
            from_target.grow(&rules);
        }
    }
}

/// The least sum of flip distances from the members to one triangulation, by a search of the whole
/// flip graph from each. Keep to about 10 points.
pub fn bfs_center(collection: &Collection) -> usize {
    let instance = collection.pair(0, 0);
    let (rules, mut sums) = (Rules::new(&instance), FxHashMap::<State, usize>::default());
    for member in collection.members() {
        let (mut ball, mut distance) = (Ball::new(member), 0);
        while !ball.rim.is_empty() {
            ball.rim.iter().for_each(|state| *sums.entry(state.clone()).or_default() += distance);
            ball.grow(&rules);
            distance += 1;
        }
    }
    sums.into_values().min().unwrap()
}

/// Checks that `flips` are legal and lead from start to target, in linear time.
pub fn replay(instance: &Instance, flips: &[Flip]) -> Result<(), String> {
    let rules = Rules::new(instance);
    let mut mesh = Apexes::new(instance.start().triangles());
    for (position, &flip) in flips.iter().enumerate() {
        if rules.flip_of(&mesh, flip.remove()) != Some(flip) {
            return Err(format!("flip {position}, {flip}, is not legal"));
        }
        mesh.flip(flip.remove());
    }
    let is_there = |[a, b, c]: Triangle| mesh.0.get(&[a, b]) == Some(&c);
    let arrived = instance.target().triangles().all(is_there);
    arrived.then_some(()).ok_or_else(|| "the flips do not end at the target".to_owned())
}

/// For each directed edge, the third vertex of the triangle on its left.
#[derive(Clone)]
struct Apexes(FxHashMap<[u32; 2], u32>);

impl Apexes {
    fn new(triangles: impl Iterator<Item = Triangle>) -> Self {
        Self(triangles.flat_map(sides).collect())
    }

    /// The corners around `edge`, counter-clockwise. The edge joins the first and third.
    fn corners(&self, edge: Edge) -> Option<[u32; 4]> {
        let [a, c] = edge.ends();
        Some([a, *self.0.get(&[c, a])?, c, *self.0.get(&[a, c])?])
    }

    fn flip(&mut self, edge: Edge) {
        let [a, b, c, d] = self.corners(edge).unwrap();
        self.0.remove(&[a, c]);
        self.0.remove(&[c, a]);
        self.0.extend([[a, b, d], [b, c, d]].into_iter().flat_map(sides));
    }

    fn after(&self, flip: Flip) -> State {
        let mut mesh = self.clone();
        mesh.flip(flip.remove());
        state(mesh.0.iter().map(|(&[a, b], &c)| [a, b, c]))
    }
}

fn sides([a, b, c]: Triangle) -> [([u32; 2], u32); 3] {
    [([a, b], c), ([b, c], a), ([c, a], b)]
}

fn state(triangles: impl Iterator<Item = Triangle>) -> State {
    let mut state: State = triangles.filter(|[a, b, c]| a < b && a < c).collect();
    state.sort_unstable();
    state
}

struct Rules<'a> {
    points: &'a PointSet,
    fixed: FxHashSet<Edge>,
}

impl<'a> Rules<'a> {
    fn new(instance: &'a Instance) -> Self {
        Self { points: instance.points(), fixed: instance.start().fixed_edges().collect() }
    }

    fn flip_of(&self, mesh: &Apexes, edge: Edge) -> Option<Flip> {
        let [a, b, c, d] = mesh.corners(edge)?;
        let is_convex = self.points.turns_left(a, b, d) && self.points.turns_left(b, c, d);
        (is_convex && !self.fixed.contains(&edge)).then(|| Flip::new(edge, Edge::new(b, d)))
    }
}

/// The triangulations within some distance of a centre, each with a flip towards the centre.
struct Ball {
    seen: FxHashMap<State, Option<Flip>>,
    rim: Vec<State>,
}

impl Ball {
    fn new(centre: &Triangulation) -> Self {
        let centre = state(centre.triangles());
        Self { seen: [(centre.clone(), None)].into_iter().collect(), rim: vec![centre] }
    }

    fn grow(&mut self, rules: &Rules) {
        assert!(!self.rim.is_empty(), "no flips lead from start to target");
        for state in std::mem::take(&mut self.rim) {
            let mesh = Apexes::new(state.iter().copied());
            let edges = state.into_iter().flat_map(sides).filter(|([a, b], _)| a < b);
            for flip in edges.filter_map(|(ends, _)| rules.flip_of(&mesh, ends.into())) {
                if let Entry::Vacant(entry) = self.seen.entry(mesh.after(flip)) {
                    self.rim.push(entry.key().clone());
                    entry.insert(Some(flip.reversed()));
                }
            }
        }
    }

    fn way_home(&self, from: &State) -> Vec<Flip> {
        let (mut state, mut flips) = (from.clone(), Vec::new());
        while let Some(flip) = self.seen[&state] {
            state = Apexes::new(state.into_iter()).after(flip);
            flips.push(flip);
        }
        flips
    }
}
