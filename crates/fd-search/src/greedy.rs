//! A valid sequence at once, with no promise about its length.
//!
//! The target's missing edges are inserted one by one, by flipping the edges that cross them. An
//! edge of the target crosses none of the others, so it stays once it is there.

use fd_geom::Orientation;
use fd_tri::{Edge, EdgeId, Flip, HalfEdge, Instance, Triangulation};
use rustc_hash::{FxHashMap, FxHashSet};

/// If some sequence only ever inserts edges of the target, the result is such a sequence.
pub(crate) fn sequence(instance: &Instance) -> Vec<Flip> {
    let target = instance.target();
    let missing = instance.missing_edges().iter().map(|&id| target.edge(id)).collect();
    let mut greedy = Greedy::new(instance.start().clone(), missing);
    greedy.flip_into_target(instance.necessary_edges().to_vec());
    let mut missing: Vec<Edge> = greedy.missing.iter().copied().collect();
    missing.sort_unstable();
    // In random order each insertion splits the work that remains, as a pivot does in quicksort.
    fastrand::Rng::with_seed(0).shuffle(&mut missing);
    for edge in missing {
        if greedy.missing.contains(&edge) {
            let first_new = greedy.flipped.len();
            greedy.insert(greedy.channel(edge));
            let touched = greedy.flipped[first_new..].iter();
            let nearby = touched.flat_map(|&id| greedy.mesh.neighbours(id).chain([id])).collect();
            greedy.flip_into_target(nearby);
        }
    }
    greedy.flips
}

/// `mesh` with each of the `edges` in turn, unless it crosses one that was taken before. Each must
/// be an edge of some triangulation of the region.
pub(crate) fn with_edges(mesh: Triangulation, edges: &[Edge]) -> Triangulation {
    let mut ids: FxHashMap<Edge, EdgeId> = mesh.edge_ids().map(|id| (mesh.edge(id), id)).collect();
    let mut is_taken = vec![false; mesh.edge_count()];
    let mut greedy = Greedy::new(mesh, FxHashSet::default());
    for edge in edges {
        if !ids.contains_key(edge) {
            let (line, channel) = greedy.channel(*edge);
            if channel.iter().any(|id| is_taken[id.index()]) {
                continue;
            }
            greedy.insert((line, channel));
            for (flip, id) in greedy.flips.drain(..).zip(greedy.flipped.drain(..)) {
                ids.remove(&flip.remove());
                ids.insert(flip.insert(), id);
            }
        }
        is_taken[ids[edge].index()] = true;
    }
    greedy.mesh
}

struct Greedy {
    mesh: Triangulation,
    flips: Vec<Flip>,
    flipped: Vec<EdgeId>,
    missing: FxHashSet<Edge>,
    /// For each vertex, a half-edge that leaves it.
    leaving: Vec<Option<HalfEdge>>,
    /// The boundary's half-edges by origin. Each begins one fan of triangles around its vertex.
    fans: Vec<(u32, HalfEdge)>,
}

impl Greedy {
    fn new(mesh: Triangulation, missing: FxHashSet<Edge>) -> Self {
        let mut leaving = vec![None; mesh.points().len()];
        let mut fans = Vec::new();
        for half in mesh.edge_ids().flat_map(EdgeId::halves) {
            leaving[mesh.origin(half) as usize] = Some(half);
            if mesh.next(half.twin()).is_none() {
                fans.push((mesh.origin(half), half));
            }
        }
        fans.sort_unstable();
        Self { mesh, flips: Vec::new(), flipped: Vec::new(), missing, leaving, fans }
    }

    /// Flips the edge if it can be flipped into an edge that is `wanted`.
    fn flip_if(&mut self, id: EdgeId, wanted: impl Fn(&Self, Edge) -> bool) -> bool {
        let Some([_, b, _, d]) = self.mesh.quadrilateral(id) else { return false };
        if !wanted(self, Edge::new(b, d)) {
            return false;
        }
        let Ok(flip) = self.mesh.flip(id) else { return false };
        for side in id.halves().into_iter().filter_map(|half| self.mesh.other_sides(half)).flatten()
        {
            self.leaving[self.mesh.origin(side) as usize] = Some(side);
        }
        self.missing.remove(&flip.insert());
        self.flips.push(flip);
        self.flipped.push(id);
        true
    }

    /// Makes every flip that inserts an edge of the target, spreading out from `candidates`.
    fn flip_into_target(&mut self, mut candidates: Vec<EdgeId>) {
        while let Some(id) = candidates.pop() {
            if self.flip_if(id, |greedy, edge| greedy.missing.contains(&edge)) {
                candidates.extend(self.mesh.neighbours(id));
            }
        }
    }

    fn insert(&mut self, (line, mut channel): ([u32; 2], Vec<EdgeId>)) {
        loop {
            // Take every flip that removes a crossing. Each may free the edge before it.
            let mut kept = Vec::new();
            for id in channel {
                kept.push(id);
                while kept
                    .last()
                    .is_some_and(|&id| self.flip_if(id, |g, new| !g.crosses(line, new)))
                {
                    kept.pop();
                }
            }
            channel = kept;
            if channel.is_empty() {
                return;
            }
            self.remove_corner(line, &mut channel);
        }
    }

    /// Flips away all crossing edges at one convex corner of the channel, the one with the fewest.
    /// While such a corner has any, one of them can be flipped, and the last removes a crossing.
    fn remove_corner(&mut self, line: [u32; 2], channel: &mut Vec<EdgeId>) {
        let points = self.mesh.points();
        let mut best: Option<&[EdgeId]> = None;
        for (side, convex) in
            [Orientation::CounterClockwise, Orientation::Clockwise].into_iter().enumerate()
        {
            let end = |id: EdgeId| {
                let ends = self.mesh.edge(id).ends();
                ends[side ^ usize::from(points.turns_left(line[0], line[1], ends[0]))]
            };
            let runs: Vec<&[EdgeId]> = channel.chunk_by(|&a, &b| end(a) == end(b)).collect();
            let chain: Vec<u32> = [line[0]]
                .into_iter()
                .chain(runs.iter().map(|run| end(run[0])))
                .chain([line[1]])
                .collect();
            for (run, corner) in runs.into_iter().zip(chain.windows(3)) {
                if best.is_none_or(|best| run.len() < best.len())
                    && points.orientation(corner[0], corner[1], corner[2]) == convex
                {
                    best = Some(run);
                }
            }
        }
        let mut run = best.expect("the farthest vertex from the line is a convex corner").to_vec();
        while !run.is_empty() {
            run.retain(|&id| !self.flip_if(id, |_, _| true));
            // If each frees only the one before it, a pass the same way would flip just one.
            run.reverse();
        }
        channel.retain(|&id| self.crosses(line, self.mesh.edge(id)));
    }

    /// Whether an edge inside the channel of `line` crosses it.
    fn crosses(&self, [a, b]: [u32; 2], edge: Edge) -> bool {
        let ([p, q], points) = (edge.ends(), self.mesh.points());
        ![a, b].contains(&p)
            && ![a, b].contains(&q)
            && points.turns_left(a, b, p) != points.turns_left(a, b, q)
    }

    /// The missing edge with a direction, and the edges that cross it in that order.
    fn channel(&self, edge: Edge) -> ([u32; 2], Vec<EdgeId>) {
        let ([a, b], points) = (edge.ends(), self.mesh.points());
        let facing = |half: HalfEdge, to: u32| {
            let [from, right, left] = self.mesh.triangle(half)?;
            let faces = points.turns_left(from, right, to) && points.turns_left(from, to, left);
            faces.then(|| Some(([from, to], self.mesh.next(half)?)))?
        };
        // Looking from both ends in step costs only the smaller degree.
        let (line, mut crossing) = (self.around(a).zip(self.around(b)))
            .find_map(|(at_a, at_b)| facing(at_a, b).or_else(|| facing(at_b, a)))
            .expect("an edge of the target lies in the region");
        let mut channel = Vec::new();
        loop {
            channel.push(crossing.edge());
            let [right, left] =
                self.mesh.other_sides(crossing.twin()).expect("it crosses no boundary");
            let apex = self.mesh.origin(left);
            if apex == line[1] {
                return (line, channel);
            }
            crossing = if points.turns_left(line[0], line[1], apex) { right } else { left };
        }
    }

    /// The half-edges that leave `vertex`, without end for an inner vertex.
    fn around(&self, vertex: u32) -> impl Iterator<Item = HalfEdge> {
        let fans = &self.fans[self.fans.partition_point(|fan| fan.0 < vertex)..];
        let firsts = fans.iter().take_while(move |fan| fan.0 == vertex).map(|fan| fan.1);
        firsts.chain(self.leaving[vertex as usize]).flat_map(|first| {
            std::iter::successors(Some(first), |&half| Some(self.mesh.other_sides(half)?[1].twin()))
        })
    }
}
