//! The part of the current triangulation that a search has looked at.
//!
//! Triangles are copied from the shared start when a walk first enters them, so no step costs more
//! in a larger mesh. Each thread has one patch, and flips in it are undone on the way back.

use fd_geom::{Orientation, Point, orientation};
use fd_tri::{Edge, EdgeId, Flip, HalfEdge, Instance};
use rustc_hash::FxHashMap;

use super::regions::necessary_by_region;

/// A half-edge of a patch, with its triangle on the left. Its twin is `half ^ 1` and its edge is
/// `half / 2`. The numbers depend on what the patch has looked at, so no choice may rest on them.
pub(super) type Half = usize;

/// The `next` of a half-edge whose triangle has not been copied.
const UNSEEN: u32 = u32::MAX;
/// Edge 0 is no edge, but the head of the circular list of necessary edges.
const HEAD: usize = 0;
/// After this many changes around an inserted edge, a shortest sequence may remove it again.
const SETTLED: u32 = 2;
/// At a vertex that lacks more edges than this, looking through them costs more than it saves.
const HUB_DEGREE: usize = 64;

#[derive(Clone, Copy)]
struct Link {
    origin: u32,
    next: u32,
}

#[derive(Clone, Copy, Default)]
struct EdgeState {
    /// The edge of the start that this one is, or descends from.
    source: Option<EdgeId>,
    is_rigid: bool,
    is_necessary: bool,
    /// How many flips have changed one of its triangles since it was inserted. The edges of the
    /// start begin at `SETTLED`.
    changes: u32,
    /// The neighbours in the list of necessary edges.
    before: u32,
    after: u32,
}

#[derive(Clone)]
struct Vertex {
    number: u32,
    point: Point,
    /// The other ends of edges of the target, among them all that are missing here.
    wanted: Vec<u32>,
    /// Whether the start lacks more than `HUB_DEGREE` edges here.
    is_hub: bool,
}

/// A flip that can be made, or has been.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    edge: usize,
    /// Counter-clockwise. The old edge joins the first and third.
    corners: [u32; 4],
    old: EdgeState,
    pub(super) inserts_necessary: bool,
}

#[derive(Clone)]
pub(super) struct Patch<'a> {
    instance: &'a Instance,
    links: Vec<Link>,
    edges: Vec<EdgeState>,
    vertices: Vec<Vertex>,
    edge_numbers: FxHashMap<EdgeId, usize>,
    vertex_numbers: FxHashMap<u32, u32>,
    necessary_count: usize,
    fingerprint: u64,
    trail: Vec<Turn>,
}

impl<'a> Patch<'a> {
    /// The start, in time linear in the number of necessary edges.
    pub(super) fn new(instance: &'a Instance) -> Self {
        let mut patch = Self {
            instance,
            links: vec![Link { origin: 0, next: UNSEEN }; 2],
            edges: vec![EdgeState::default()],
            vertices: Vec::new(),
            edge_numbers: FxHashMap::default(),
            vertex_numbers: FxHashMap::default(),
            necessary_count: 0,
            fingerprint: 0,
            trail: Vec::new(),
        };
        for id in necessary_by_region(instance).into_iter().rev() {
            let edge = patch.copy_edge(id);
            patch.enlist(edge);
        }
        for &id in instance.missing_edges() {
            let [a, b] = instance.target().edge(id).ends().map(|number| patch.copy_vertex(number));
            patch.want(a, b);
        }
        for vertex in &mut patch.vertices {
            vertex.is_hub = vertex.wanted.len() > HUB_DEGREE;
        }
        patch
    }

    /// The number of half-edges so far.
    pub(super) fn half_count(&self) -> usize {
        self.links.len()
    }

    /// The edge of `half` by the instance's vertex numbers.
    pub(super) fn edge(&self, half: Half) -> Edge {
        [half, half ^ 1].map(|half| self.number(self.links[half].origin)).into()
    }

    /// Whether the edge can never be flipped: it is fixed or on the boundary.
    pub(super) fn is_rigid(&self, half: Half) -> bool {
        self.edges[half / 2].is_rigid
    }

    pub(super) fn is_necessary(&self, half: Half) -> bool {
        self.edges[half / 2].is_necessary
    }

    /// Whether flipping this edge now would be a detour. With no change around it since it was
    /// inserted, the flip undoes that insertion. After one change it is the third flip in a row in
    /// a convex pentagon, where two flips lead everywhere.
    pub(super) fn is_detour(&self, half: Half) -> bool {
        self.edges[half / 2].changes < SETTLED
    }

    pub(super) fn necessary_count(&self) -> usize {
        self.necessary_count
    }

    /// The necessary edges, each from its smaller vertex. Those that flips have inserted come
    /// first, the latest in front, and then those of the start, region by region.
    pub(super) fn necessary(&self) -> impl Iterator<Item = Half> {
        let after = |&edge: &usize| Some(self.edges[edge].after as usize).filter(|&e| e != HEAD);
        std::iter::successors(after(&HEAD), after).map(|edge| self.upwards(2 * edge))
    }

    /// The half of this edge that leaves its smaller vertex.
    fn upwards(&self, half: Half) -> Half {
        let [from, to] = [half, half ^ 1].map(|half| self.number(self.links[half].origin));
        half ^ usize::from(from > to)
    }

    /// A hash of the triangulation, the same in every patch.
    pub(super) fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    /// The number of flips made and not undone.
    pub(super) fn depth(&self) -> usize {
        self.trail.len()
    }

    /// The flips made and not undone.
    pub(super) fn flips(&self) -> Vec<Flip> {
        let flip = |turn: &Turn| {
            let [a, b, c, d] = turn.corners.map(|vertex| self.number(vertex));
            Flip::new(Edge::new(a, c), Edge::new(b, d))
        };
        self.trail.iter().map(flip).collect()
    }

    /// Where `edge` is now, if a flip has inserted it and it is still there.
    pub(super) fn find_inserted(&self, edge: Edge) -> Option<Half> {
        self.trail.iter().map(|turn| 2 * turn.edge).find(|&half| self.edge(half) == edge)
    }

    /// The two half-edges after `half` around its triangle, or `None` outside the region.
    #[inline]
    pub(super) fn other_sides(&mut self, half: Half) -> Option<[Half; 2]> {
        if self.links[half].next == UNSEEN {
            self.copy_triangle(half)?;
        }
        Some(self.copied_sides(half))
    }

    /// False only if no edge of the target leaves the apex of `half`'s triangle and crosses `half`.
    pub(super) fn apex_may_have_target(&self, half: Half) -> bool {
        let [second, third] = self.copied_sides(half);
        let [a, b, apex] = [half, second, third].map(|half| self.links[half].origin);
        let crosses = |&end: &u32| self.turns_left(apex, a, end) && self.turns_left(apex, end, b);
        let Vertex { wanted, is_hub, .. } = &self.vertices[apex as usize];
        *is_hub || wanted.iter().any(crosses)
    }

    /// The flip of this edge, if it can be made.
    #[inline]
    pub(super) fn peek(&mut self, half: Half) -> Option<Turn> {
        let edge = half / 2;
        let old = self.edges[edge];
        if old.is_rigid {
            return None;
        }
        let ([cd, da], [ab, bc]) = (self.other_sides(2 * edge)?, self.other_sides(2 * edge + 1)?);
        let corners @ [a, b, c, d] = [ab, bc, cd, da].map(|side| self.links[side].origin);
        (self.turns_left(d, a, b) && self.turns_left(b, c, d)).then(|| {
            let inserts_necessary = !self.is_wanted(b, d);
            Turn { edge, corners, old, inserts_necessary }
        })
    }

    /// Makes the flip that [`peek`](Self::peek) has just returned.
    pub(super) fn flip(&mut self, turn: Turn) {
        let (edge, [a, _, c, _]) = (turn.edge, turn.corners);
        if turn.old.is_necessary {
            self.delist(edge);
        } else {
            self.want(a, c);
        }
        for side in self.rotate(2 * edge, 2 * edge + 1) {
            self.edges[side / 2].changes += 1;
        }
        self.edges[edge].changes = 0;
        if turn.inserts_necessary {
            self.enlist(edge);
        }
        self.trail.push(turn);
    }

    /// Takes back the latest flip. Every half-edge is as it was before.
    pub(super) fn undo(&mut self) {
        let Turn { edge, old, inserts_necessary, .. } = self.trail.pop().expect("a flip was made");
        if inserts_necessary {
            self.delist(edge);
        }
        for side in self.rotate(2 * edge + 1, 2 * edge) {
            self.edges[side / 2].changes -= 1;
        }
        self.edges[edge].changes = old.changes;
        if old.is_necessary {
            self.enlist_between(edge, old.before, old.after);
        }
    }

    /// Turns an edge a quarter turn, and stores its turned halves as `first` and `second`. Returns
    /// the sides of its quadrilateral.
    fn rotate(&mut self, first: Half, second: Half) -> [Half; 4] {
        let [[cd, da], [ab, bc]] = [first & !1, first | 1].map(|half| self.copied_sides(half));
        self.links[first] = Link { origin: self.links[bc].origin, next: da as u32 };
        self.links[second] = Link { origin: self.links[da].origin, next: bc as u32 };
        for (half, next) in [(da, ab), (ab, first), (bc, cd), (cd, second)] {
            self.links[half].next = next as u32;
        }
        [ab, bc, cd, da]
    }

    fn enlist(&mut self, edge: usize) {
        self.enlist_between(edge, HEAD as u32, self.edges[HEAD].after);
    }

    fn enlist_between(&mut self, edge: usize, before: u32, after: u32) {
        self.edges[edge] = EdgeState { is_necessary: true, before, after, ..self.edges[edge] };
        self.edges[before as usize].after = edge as u32;
        self.edges[after as usize].before = edge as u32;
        self.necessary_count += 1;
        self.fingerprint ^= scramble(self.edge(2 * edge));
    }

    fn delist(&mut self, edge: usize) {
        let EdgeState { before, after, .. } = self.edges[edge];
        self.edges[edge].is_necessary = false;
        self.edges[before as usize].after = after;
        self.edges[after as usize].before = before;
        self.necessary_count -= 1;
        self.fingerprint ^= scramble(self.edge(2 * edge));
    }

    fn is_wanted(&self, a: u32, b: u32) -> bool {
        let [at_a, at_b] = [a, b].map(|vertex| &self.vertices[vertex as usize].wanted);
        if at_a.len() <= at_b.len() { at_a.contains(&b) } else { at_b.contains(&a) }
    }

    fn want(&mut self, a: u32, b: u32) {
        if !self.is_wanted(a, b) {
            self.vertices[a as usize].wanted.push(b);
            self.vertices[b as usize].wanted.push(a);
        }
    }

    #[inline]
    fn copied_sides(&self, half: Half) -> [Half; 2] {
        let next = self.links[half].next as usize;
        [next, self.links[next].next as usize]
    }

    #[inline]
    fn number(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].number
    }

    #[inline]
    fn turns_left(&self, a: u32, b: u32, c: u32) -> bool {
        let [a, b, c] = [a, b, c].map(|vertex| self.vertices[vertex as usize].point);
        orientation(a, b, c) == Orientation::CounterClockwise
    }

    /// A flip needs both its triangles, so the sides of an unseen one are still those of the start.
    #[cold]
    fn copy_triangle(&mut self, half: Half) -> Option<()> {
        let source = self.edges[half / 2].source?.halves()[half % 2];
        let [second, third] = self.instance.start().other_sides(source)?.map(|s| self.copy_half(s));
        for (side, next) in [(half, second), (second, third), (third, half)] {
            self.links[side].next = next as u32;
        }
        Some(())
    }

    fn copy_half(&mut self, half: HalfEdge) -> Half {
        2 * self.copy_edge(half.edge()) + usize::from(half != half.edge().halves()[0])
    }

    fn copy_edge(&mut self, id: EdgeId) -> usize {
        let edge = *self.edge_numbers.entry(id).or_insert(self.edges.len());
        if edge == self.edges.len() {
            let start = self.instance.start();
            let is_rigid = start.is_fixed(id) || start.is_boundary(id);
            let (source, changes) = (Some(id), SETTLED);
            self.edges.push(EdgeState { source, is_rigid, changes, ..EdgeState::default() });
            for half in id.halves() {
                let origin = self.copy_vertex(start.origin(half));
                self.links.push(Link { origin, next: UNSEEN });
            }
        }
        edge
    }

    fn copy_vertex(&mut self, number: u32) -> u32 {
        *self.vertex_numbers.entry(number).or_insert_with(|| {
            let point = self.instance.points().exact()[number as usize];
            self.vertices.push(Vertex { number, point, wanted: Vec::new(), is_hub: false });
            self.vertices.len() as u32 - 1
        })
    }
}

/// Spreads an edge over 64 bits.
fn scramble(edge: Edge) -> u64 {
    let [a, b] = edge.ends().map(u64::from);
    let product = u128::from((a << 32 | b) ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
