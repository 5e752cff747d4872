//! A region with its two triangulations, and which flips are possible in it.

use std::sync::OnceLock;

use fd_geom::{Orientation, PointSet};
use fd_tri::{Edge, Instance, Triangle};

use super::boxes::{Bounds, BoxTree};
use super::ring::Ring;

/// The whole of an instance, or one part. Its triangles are counter-clockwise.
pub(super) struct Region<'a> {
    pub(super) points: &'a PointSet,
    pub(super) start: Vec<Triangle>,
    pub(super) target: Vec<Triangle>,
    /// The boundary and the edges that stay.
    walls: Vec<[u32; 2]>,
    // Most parts have no weights, and so need none of these.
    vertex_list: OnceLock<Vec<u32>>,
    vertex_tree: OnceLock<BoxTree<1>>,
    ring: OnceLock<Option<Ring>>,
    wall_tree: OnceLock<BoxTree<2>>,
    /// Each triangle of the start from each of its vertices, sorted.
    corners: OnceLock<Vec<Triangle>>,
}

impl<'a> Region<'a> {
    pub(super) fn new(
        points: &'a PointSet,
        start: Vec<Triangle>,
        target: Vec<Triangle>,
        walls: Vec<[u32; 2]>,
    ) -> Self {
        let (vertex_list, vertex_tree, ring, wall_tree, corners) = Default::default();
        Self { points, start, target, walls, vertex_list, vertex_tree, ring, wall_tree, corners }
    }

    /// The number of edges here that the target lacks. None is a wall, so each has two directions.
    pub(super) fn missing_edges(&self, instance: &Instance) -> usize {
        let is_missing = |&[a, b]: &[u32; 2]| a < b && !instance.target_has(Edge::new(a, b));
        self.start.iter().copied().flat_map(sides).filter(is_missing).count()
    }

    pub(super) fn vertex_list(&self) -> &[u32] {
        self.vertex_list.get_or_init(|| {
            let mut vertices = self.start.concat();
            vertices.sort_unstable();
            vertices.dedup();
            vertices
        })
    }

    pub(super) fn vertices(&self) -> &BoxTree<1> {
        let build = || BoxTree::new(self.points, self.vertex_list().to_vec().as_chunks_mut().0);
        self.vertex_tree.get_or_init(build)
    }

    /// The vertices in order, if they are in strictly convex position.
    pub(super) fn ring(&self) -> Option<&Ring> {
        let build = || {
            let vertices = self.vertex_list();
            // A vertex inside adds two triangles. This only saves time.
            (vertices.len() == self.start.len() + 2)
                .then(|| Ring::new(self.points, vertices.to_vec()))?
        };
        self.ring.get_or_init(build).as_ref()
    }

    /// Whether the corners, in this order, make a counter-clockwise, strictly convex, empty
    /// quadrilateral of the region: one in which a flip is possible.
    pub(super) fn allows_flip(&self, quad: [u32; 4]) -> bool {
        let [a, b, c, d] = quad;
        let turns = [[a, b, c], [b, c, d], [c, d, a], [d, a, b]];
        // A wall that enters an empty quadrilateral crosses a diagonal, or is one and crosses the
        // other. If none does, the quadrilateral is wholly inside or wholly outside.
        turns.iter().all(|&[p, q, r]| self.points.turns_left(p, q, r))
            && self.is_empty(quad)
            && !self.crosses_wall([a, c])
            && !self.crosses_wall([b, d])
            && [[a, c], [c, a], [b, d], [d, b]].into_iter().all(|way| self.leads_inside(way))
    }

    fn crosses_wall(&self, segment: [u32; 2]) -> bool {
        let walls =
            self.wall_tree.get_or_init(|| BoxTree::new(self.points, &mut self.walls.clone()));
        walls.crosses(self.points, segment)
    }

    /// Whether no other vertex lies inside the convex quadrilateral or on its boundary.
    fn is_empty(&self, quad: [u32; 4]) -> bool {
        let span = Bounds::around(self.points, quad);
        let [a, b, c, d] = quad.map(|v| self.points.exact()[v as usize]);
        let may_meet = |bounds: &Bounds| {
            bounds.meets(&span)
                && [[a, b], [b, c], [c, d], [d, a]].iter().all(|&[p, q]| !bounds.lies_left(q, p))
        };
        let intrudes =
            |[v]: [u32; 1]| !quad.contains(&v) && may_meet(&Bounds::around(self.points, [v]));
        !self.vertices().any(&may_meet, &intrudes)
    }

    /// Whether `from` is a vertex of the region, and the way to `to` starts inside the region.
    fn leads_inside(&self, [from, to]: [u32; 2]) -> bool {
        let corners = self.corners.get_or_init(|| {
            let mut corners: Vec<Triangle> =
                self.start.iter().copied().flat_map(rotations).collect();
            corners.sort_unstable();
            corners
        });
        corners[corners.partition_point(|corner| corner[0] < from)..]
            .iter()
            .take_while(|corner| corner[0] == from)
            .any(|&[_, right, left]| {
                !self.points.turns_left(from, to, right) && !self.points.turns_left(from, left, to)
            })
    }
}

/// The triangle counter-clockwise from its smallest vertex, unless it is flat.
pub(super) fn counter_clockwise(points: &PointSet, mut triangle: Triangle) -> Option<Triangle> {
    triangle.sort_unstable();
    let [a, b, c] = triangle;
    match points.orientation(a, b, c) {
        Orientation::CounterClockwise => Some([a, b, c]),
        Orientation::Clockwise => Some([a, c, b]),
        Orientation::Collinear => None,
    }
}

pub(super) fn rotations([a, b, c]: Triangle) -> [Triangle; 3] {
    [[a, b, c], [b, c, a], [c, a, b]]
}

pub(super) fn sides([a, b, c]: Triangle) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
