//! Finds the quadrilaterals of an empty triangle by walking through a mesh of the region.
//!
//! From one corner we look through the opposite side. The walk stops at the boundary, at fixed
//! edges and wherever nearer vertices already spoil all that lies behind, so its cost depends on
//! the triangle's surroundings and not on the size of the region. Long, thin triangles have large
//! surroundings, and a vertex with many of those gets a table instead.

use fd_geom::CirclePosition;
use fd_tri::{EdgeId, Groups, HalfEdge, Triangle, Triangulation};

use super::stars::Stars;
use super::view::View;

/// The flips for each edge that the mesh may spend on becoming Delaunay. Any mesh gives the same
/// answers, but lines cross fewer edges in a well-shaped one.
const FLIPS_PER_EDGE: usize = 8;
/// A cone that is still open after this many steps is worth finding a horizon for.
const LONG_WALK: usize = 3;
/// A walk that finds an apex every so many steps is as good as a star.
const STEPS_PER_APEX: usize = 8;

#[derive(Debug)]
pub(super) struct Walker {
    mesh: Triangulation,
    /// For each corner of each triangle, the opposite side, grouped by the corner's vertex.
    opposite: Groups<HalfEdge>,
    stars: Stars,
}

/// A part of the view, and the mesh edge at which the walk through it goes on.
#[derive(Clone, Copy)]
pub(super) struct Cone {
    portal: HalfEdge,
    /// The vertices on its two rays.
    right: u32,
    left: u32,
    /// The vertex to its left that spoils the most.
    left_spoiler: Option<u32>,
    /// Whether `right` is a vertex that has been seen but not yet judged.
    right_is_new: bool,
}

impl Walker {
    pub(super) fn new(mesh: &Triangulation) -> Self {
        let mesh = nearer_to_delaunay(mesh.clone());
        let corners = (mesh.edge_ids().flat_map(EdgeId::halves))
            .filter_map(|half| Some((mesh.origin(half), mesh.next(half)?)));
        let opposite = Groups::new(mesh.points().len(), corners);
        Self { mesh, opposite, stars: Stars::default() }
    }

    pub(super) fn mesh(&self) -> &Triangulation {
        &self.mesh
    }

    /// The memory that it has taken since it was made.
    pub(super) fn added_bytes(&self) -> usize {
        self.stars.bytes()
    }

    /// Sets `apexes` to every `d` that makes `a d b c` an empty, strictly convex quadrilateral of
    /// the region. The triangle must be an empty one, counter-clockwise.
    pub(super) fn apexes(&self, triangle: Triangle, cones: &mut Vec<Cone>, apexes: &mut Vec<u32>) {
        apexes.clear();
        let star = self.stars.get(triangle[0]);
        match star.and_then(|star| star.apexes(self.mesh.points(), triangle)) {
            Some(found) => apexes.extend(found),
            None => {
                let steps = self.walk_from(triangle, cones, apexes);
                self.stars.charge(&self.mesh, triangle[0], steps);
            }
        }
    }

    /// The same by a walk, for an empty list. Returns the steps that a star would have spared.
    #[inline]
    pub(super) fn walk_from(
        &self,
        triangle: Triangle,
        cones: &mut Vec<Cone>,
        apexes: &mut Vec<u32>,
    ) -> usize {
        let ([a, b, c], view) = (triangle, View::new(self.mesh.points(), triangle));
        if self.is_wall(a, b) {
            return self.opposite.of(a).len() / 4;
        }
        let mut steps = (self.opposite.of(a).len() + self.opposite.of(c).len()) / 4;
        self.first_cones(triangle, cones);
        // Vertices are judged from right to left, so the last apex is the worst spoiler there.
        while let Some(cone) = cones.pop() {
            let d = cone.right;
            if cone.right_is_new
                && apexes.last().is_none_or(|&last| view.is_clear_of_right(last, d))
                && cone.left_spoiler.is_none_or(|spoiler| view.is_clear_of_left(spoiler, d))
            {
                while apexes.pop_if(|earlier| !view.is_clear_of_left(d, *earlier)).is_some() {}
                apexes.push(d);
            }
            steps += self.walk(&view, cone, apexes.last().copied(), cones);
        }
        steps.saturating_sub(STEPS_PER_APEX * apexes.len())
    }

    /// Whether `a b` is a fixed edge or on the boundary, which spares a walk up to it.
    fn is_wall(&self, a: u32, b: u32) -> bool {
        let from_b = self.opposite.of(a).iter().find(|&&side| self.mesh.origin(side) == b);
        let sides = from_b.and_then(|&side| self.mesh.other_sides(side));
        sides.is_some_and(|[_, a_to_b]| self.beyond(a_to_b).is_none())
    }

    /// Goes down a cone. At each vertex it keeps to the right, and leaves the rest for later.
    /// Returns the number of steps.
    #[inline]
    fn walk(
        &self,
        view: &View,
        mut cone: Cone,
        right_spoiler: Option<u32>,
        later: &mut Vec<Cone>,
    ) -> usize {
        let (mesh, mut steps, mut total, mut horizon) = (&self.mesh, 0, 0, None);
        while let Some([to_right, to_left]) = self.beyond(cone.portal) {
            let portal = [mesh.origin(to_right), mesh.origin(cone.portal.twin())];
            let spoilers = [right_spoiler, cone.left_spoiler];
            if steps == LONG_WALK {
                horizon = view.horizon(spoilers);
            }
            let is_spoiled = match &horizon {
                Some(horizon) => view.is_past(horizon, portal),
                None => view.is_spoiled(spoilers, portal),
            };
            if is_spoiled {
                break;
            }
            (steps, total) = (steps + 1, total + 1);
            let seen = mesh.origin(to_left);
            if !view.is_left_of(cone.right, seen) {
                cone.portal = to_left;
            } else if !view.is_left_of(seen, cone.left) {
                cone.portal = to_right;
            } else {
                later.push(Cone { portal: to_left, right: seen, right_is_new: true, ..cone });
                if cone.left_spoiler.is_none_or(|spoiler| view.is_clear_of_left(spoiler, seen)) {
                    (cone.left_spoiler, steps, horizon) = (Some(seen), 0, None);
                }
                (cone.portal, cone.left) = (to_right, seen);
            }
        }
        total
    }

    /// The parts of the view from `c` in the mesh triangles around it, the rightmost last.
    fn first_cones(&self, [a, b, c]: Triangle, cones: &mut Vec<Cone>) {
        let turns_left = |p: u32, q: u32| p != q && self.mesh.points().turns_left(c, p, q);
        cones.clear();
        for &portal in self.opposite.of(c) {
            let (p, q) = (self.mesh.origin(portal), self.mesh.origin(portal.twin()));
            let right_is_new = turns_left(a, p);
            if if right_is_new { turns_left(p, b) } else { turns_left(a, q) } {
                let right = if right_is_new { p } else { a };
                let left_spoiler = turns_left(q, b).then_some(q);
                cones.push(Cone {
                    portal,
                    right,
                    left: left_spoiler.unwrap_or(b),
                    left_spoiler,
                    right_is_new,
                });
            }
        }
        cones.sort_unstable_by(|s, t| {
            turns_left(s.right, t.right).cmp(&turns_left(t.right, s.right))
        });
    }

    /// The far sides of the triangle behind `portal`, right then left, unless it is a wall.
    #[inline]
    fn beyond(&self, portal: HalfEdge) -> Option<[HalfEdge; 2]> {
        self.mesh.other_sides(portal.twin()).filter(|_| !self.mesh.is_fixed(portal.edge()))
    }
}

/// Lawson's flips, for as long as the allowance lasts.
fn nearer_to_delaunay(mut mesh: Triangulation) -> Triangulation {
    let mut pending: Vec<EdgeId> = mesh.edge_ids().collect();
    let mut allowance = FLIPS_PER_EDGE * mesh.edge_count();
    while let Some(id) = pending.pop().filter(|_| allowance > 0) {
        let Some([a, b, c, d]) = mesh.quadrilateral(id) else { continue };
        if mesh.points().circle_position(a, b, c, d) == CirclePosition::Inside
            && mesh.flip(id).is_ok()
        {
            allowance -= 1;
            pending.extend(mesh.neighbours(id));
        }
    }
    mesh
}
