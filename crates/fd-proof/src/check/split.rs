//! Cuts an instance into the parts whose distances add up.

use fd_geom::PointSet;
use fd_tri::{Edge, EdgeId, EdgeIndex, HalfEdge, Instance, Triangle, Triangulation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::CheckError;
use super::region::{Region, sides};

/// The instance as one region.
pub(super) fn whole(instance: &Instance) -> Region<'_> {
    let (start, target) = (instance.start(), instance.target());
    let walls = start.boundary().chain(start.fixed_edges().map(Edge::ends)).collect();
    Region::new(instance.points(), start.triangles().collect(), target.triangles().collect(), walls)
}

/// The parts that hold the given triangles of the start, if they are all different parts.
pub(super) fn parts(
    instance: &Instance,
    names: impl Iterator<Item = Triangle>,
) -> Result<Vec<Region<'_>>, CheckError> {
    let cuts = common_edges_of_convex_pieces(instance);
    let mut start = Flood::new(instance.start(), instance.start_index(), &cuts);
    let mut target = Flood::new(instance.target(), instance.target_index(), &cuts);
    let part = |triangle: Triangle| {
        let seed = start.side_of(triangle).ok_or(CheckError::NoSuchPart { triangle })?;
        let piece = start.fill(seed).ok_or(CheckError::PartTwice { triangle })?;
        let counterpart = (target.half_edge(piece.walls[0]).and_then(|seed| target.fill(seed)))
            .expect("the same walls cut start and target into the same parts");
        Ok(Region::new(instance.points(), piece.triangles, counterpart.triangles, piece.walls))
    };
    names.map(part).collect()
}

/// The edges that no shortest sequence flips, by Sleator, Tarjan and Thurston.
fn common_edges_of_convex_pieces(instance: &Instance) -> FxHashSet<Edge> {
    let no_cuts = FxHashSet::default();
    let mut start = Flood::new(instance.start(), instance.start_index(), &no_cuts);
    (instance.start().edge_ids().flat_map(EdgeId::halves))
        .filter_map(|seed| start.fill(seed))
        .filter(|piece| piece.is_strictly_convex_polygon(instance.points()))
        .flat_map(|piece| piece.triangles.into_iter().flat_map(sides).map(Edge::from))
        .filter(|&edge| instance.target_has(edge))
        .collect()
}

/// Triangles that are connected without crossing a wall.
#[derive(Default)]
struct Piece {
    triangles: Vec<Triangle>,
    /// Each has the piece on its left. A wall inside the piece is listed in both directions.
    walls: Vec<[u32; 2]>,
}

impl Piece {
    /// A hole has a right turn, a wall inside meets a vertex twice or turns back on itself, and a
    /// vertex inside adds two triangles.
    fn is_strictly_convex_polygon(&self, points: &PointSet) -> bool {
        let after: FxHashMap<u32, u32> = self.walls.iter().map(|&[from, to]| (from, to)).collect();
        after.len() == self.walls.len()
            && self.walls.len() == self.triangles.len() + 2
            && self.walls.iter().all(|&[from, to]| points.turns_left(from, to, after[&to]))
    }
}

/// Hands out each piece of a triangulation at most once.
struct Flood<'a> {
    mesh: &'a Triangulation,
    index: &'a EdgeIndex,
    cuts: &'a FxHashSet<Edge>,
    seen: Vec<bool>,
}

impl<'a> Flood<'a> {
    fn new(mesh: &'a Triangulation, index: &'a EdgeIndex, cuts: &'a FxHashSet<Edge>) -> Self {
        Self { mesh, index, cuts, seen: vec![false; 2 * mesh.edge_count()] }
    }

    fn half_edge(&self, [from, to]: [u32; 2]) -> Option<HalfEdge> {
        let id = self.index.find(Edge::new(from, to))?;
        id.halves().into_iter().find(|&half| self.mesh.origin(half) == from)
    }

    fn side_of(&self, [a, b, c]: Triangle) -> Option<HalfEdge> {
        let id = self.index.find(Edge::new(a, b))?;
        id.halves().into_iter().find(|&half| self.mesh.triangle(half).is_some_and(|t| t[2] == c))
    }

    fn is_wall(&self, id: EdgeId) -> bool {
        let mesh = self.mesh;
        mesh.is_boundary(id) || mesh.is_fixed(id) || self.cuts.contains(&mesh.edge(id))
    }

    /// The piece on the left of `seed`, unless there is none or it was handed out before.
    fn fill(&mut self, seed: HalfEdge) -> Option<Piece> {
        if self.seen[seed.index()] {
            return None;
        }
        let (mut piece, mut pending) = (Piece::default(), vec![seed]);
        while let Some(half) = pending.pop() {
            if self.seen[half.index()] {
                continue;
            }
            let (triangle, [second, third]) =
                (self.mesh.triangle(half)?, self.mesh.other_sides(half)?);
            piece.triangles.push(triangle);
            for (side, ends) in [half, second, third].into_iter().zip(sides(triangle)) {
                self.seen[side.index()] = true;
                if self.is_wall(side.edge()) {
                    piece.walls.push(ends);
                } else {
                    pending.push(side.twin());
                }
            }
        }
        Some(piece)
    }
}
