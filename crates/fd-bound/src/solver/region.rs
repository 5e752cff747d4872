//! All that the bound needs to know about the points: which flips are possible in the region.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use fd_tri::{Flip, Triangle, Triangulation};
use rustc_hash::FxHashSet;

use super::tips::Hull;
use super::walk::{Cone, Walker};

/// Up to this many points, a set of apexes fits a word beside the [`KNOWN`] bit.
const SMALL: usize = 63;
const KNOWN: u64 = 1 << SMALL;
const LARGE_RING: usize = 96;
/// The walks for k tips of an edge cost as much as a look at this many times k² vertices.
const TIP_COST: usize = 16;

/// The empty quadrilaterals of a region, found on demand. Pairs and threads can share one.
#[derive(Debug)]
pub struct Region {
    point_count: usize,
    shape: Shape,
    forbidden: FxHashSet<Flip>,
    hull: OnceLock<Option<Hull>>,
}

#[derive(Debug)]
enum Shape {
    /// Strictly convex position, where any four points will do.
    Convex {
        ring: Vec<u32>,
        place: Vec<u32>,
    },
    /// Few points: each answer is kept, as a bit set, for the next pair that asks.
    Small {
        walker: Walker,
        answers: Vec<AtomicU64>,
    },
    Large(Walker),
}

/// Buffers for [`Region::apexes`].
#[derive(Default)]
pub struct Scratch {
    cones: Vec<Cone>,
    apexes: Vec<u32>,
}

impl Region {
    /// The region that `mesh` triangulates. Answers are the same for any mesh of it.
    pub fn new(mesh: &Triangulation) -> Self {
        Self::build(mesh, false)
    }

    /// The same, but a region of few points keeps its answers in a table of up to 2 MB.
    pub fn for_many_pairs(mesh: &Triangulation) -> Self {
        Self::build(mesh, true)
    }

    fn build(mesh: &Triangulation, has_table: bool) -> Self {
        let point_count = mesh.points().len();
        let shape = if let Some(ring) = convex_ring(mesh) {
            let mut place = vec![0; point_count];
            ring.iter().zip(0..).for_each(|(&vertex, at)| place[vertex as usize] = at);
            Shape::Convex { ring, place }
        } else if has_table && point_count <= SMALL {
            let answers = (0..point_count.pow(3)).map(|_| AtomicU64::new(0)).collect();
            Shape::Small { walker: Walker::new(mesh), answers }
        } else {
            Shape::Large(Walker::new(mesh))
        };
        Self { point_count, shape, forbidden: FxHashSet::default(), hull: OnceLock::new() }
    }

    /// This region with some flips ruled out. Tests use it to make small pairs as hard as large ones.
    pub fn without(self, flips: impl IntoIterator<Item = Flip>) -> Self {
        Self { forbidden: flips.into_iter().collect(), ..self }
    }

    /// Whether a flip that the geometry allows is not ruled out.
    #[inline]
    pub fn permits(&self, flip: Flip) -> bool {
        self.forbidden.is_empty() || !self.forbidden.contains(&flip)
    }

    /// The region's [`convex_ring`].
    pub fn ring(&self) -> Option<&[u32]> {
        match &self.shape {
            Shape::Convex { ring, .. } => Some(ring),
            _ => None,
        }
    }

    pub(super) fn is_convex(&self) -> bool {
        self.ring().is_some()
    }

    /// The memory that long walks have added to it.
    pub(super) fn added_bytes(&self) -> usize {
        match &self.shape {
            Shape::Convex { .. } => 0,
            Shape::Small { walker, .. } | Shape::Large(walker) => walker.added_bytes(),
        }
    }

    /// Whether it is convex, with so many vertices that the flips of one triangle are a crowd.
    pub(super) fn is_large_ring(&self) -> bool {
        self.ring().is_some_and(|ring| ring.len() >= LARGE_RING)
    }

    /// Whether [`apexes`](Self::apexes) takes so long that its answers are worth keeping.
    pub(super) fn is_large(&self) -> bool {
        matches!(self.shape, Shape::Large(_))
    }

    /// Every `c` that makes `a b c` an empty, counter-clockwise triangle of the region, given one.
    pub(super) fn tips(&self, [a, b, c]: Triangle, scratch: &mut Scratch) -> Vec<u32> {
        if self.is_convex() {
            // Any third corner will do here, and these are the vertices left of `a b`.
            return self.apexes([b, a, c], scratch).to_vec();
        }
        if let Shape::Large(walker) = &self.shape
            && let mesh = walker.mesh()
            && let Some(hull) = self.hull.get_or_init(|| Hull::new(mesh, &simple_ring(mesh)?))
        {
            let most = (self.point_count / TIP_COST).isqrt();
            let tips = self.tips_by_flips([a, b, c], scratch, most);
            return if tips.len() <= most { tips } else { hull.tips(mesh.points(), [a, b], &tips) };
        }
        self.tips_by_flips([a, b, c], scratch, usize::MAX)
    }

    /// The same, but it stops once it has more than `most`. Flips connect the triangulations that
    /// have the edge `a b`, so they lead from one tip to all the others.
    pub(super) fn tips_by_flips(
        &self,
        [a, b, c]: Triangle,
        scratch: &mut Scratch,
        most: usize,
    ) -> Vec<u32> {
        let (mut tips, mut seen, mut done) = (vec![c], FxHashSet::from_iter([c]), 0);
        while let Some(&c) = tips.get(done).filter(|_| tips.len() <= most) {
            for side in [[b, c, a], [c, a, b]] {
                tips.extend(self.apexes(side, scratch).iter().filter(|&&d| seen.insert(d)));
            }
            done += 1;
        }
        tips
    }

    /// Every `d` that makes `a d b c` an empty, strictly convex quadrilateral in which `a b` may
    /// be flipped. The triangle must be an empty triangle of the region, counter-clockwise.
    pub fn apexes<'a>(&self, [a, b, c]: Triangle, scratch: &'a mut Scratch) -> &'a [u32] {
        let Scratch { cones, apexes } = scratch;
        apexes.clear();
        match &self.shape {
            Shape::Convex { ring, place } => {
                let [from, to] = [a, b].map(|vertex| place[vertex as usize] as usize);
                if from < to {
                    apexes.extend(&ring[from + 1..to]);
                } else {
                    apexes.extend(ring[from + 1..].iter().chain(&ring[..to]));
                }
            }
            Shape::Small { walker, answers } => {
                let n = self.point_count;
                let answer = &answers[(a as usize * n + b as usize) * n + c as usize];
                let mut bits = answer.load(Ordering::Relaxed);
                if bits == 0 {
                    walker.apexes([a, b, c], cones, apexes);
                    bits = apexes.drain(..).fold(KNOWN, |bits, d| bits | 1 << d);
                    answer.store(bits, Ordering::Relaxed);
                }
                while bits != KNOWN {
                    apexes.push(bits.trailing_zeros());
                    bits &= bits - 1;
                }
            }
            Shape::Large(walker) => walker.apexes([a, b, c], cones, apexes),
        }
        apexes
    }
}

/// The boundary's vertices counter-clockwise from the smallest, if the region is one simple polygon
/// with no fixed edge inside.
pub fn simple_ring(mesh: &Triangulation) -> Option<Vec<u32>> {
    let mut boundary: Vec<[u32; 2]> = mesh.boundary().collect();
    boundary.sort_unstable();
    let is_inner_wall = |id| mesh.is_fixed(id) && !mesh.is_boundary(id);
    if boundary.windows(2).any(|pair| pair[0][0] == pair[1][0])
        || mesh.edge_ids().any(is_inner_wall)
    {
        return None;
    }
    let after = |vertex: u32| boundary[boundary.partition_point(|edge| edge[0] < vertex)][1];
    let first = boundary[0][0];
    let ring = std::iter::successors(Some(first), |&vertex| {
        Some(after(vertex)).filter(|&next| next != first)
    });
    Some(ring.collect::<Vec<u32>>()).filter(|ring| ring.len() == boundary.len())
}

/// The same, if that polygon is strictly convex and has no vertex inside.
pub fn convex_ring(mesh: &Triangulation) -> Option<Vec<u32>> {
    let ring = simple_ring(mesh).filter(|ring| mesh.edge_count() + 3 == 2 * ring.len())?;
    let n = ring.len();
    let is_convex =
        |at: usize| mesh.points().turns_left(ring[at], ring[(at + 1) % n], ring[(at + 2) % n]);
    (0..n).all(is_convex).then_some(ring)
}
