//! A region with its two triangulations, and which flips are possible in it.

use std::sync::OnceLock;

use fd_geom::{Orientation, PointSet};
use fd_tri::{Edge, Instance, Triangle};

use super::boxes::{Bounds, BoxTree};

/// The whole of an instance, or one part. Its triangles are counter-clockwise.
pub(super) struct Region<'a> {
    pub(super) points: &'a PointSet,
    pub(super) start: Vec<Triangle>,
    pub(super) target: Vec<Triangle>,
    /// The boundary and the edges that stay.
    walls: Vec<[u32; 2]>,
    // Most parts have no weights, and so need none of these.
    vertex_tree: OnceLock<BoxTree<1>>,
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
        let (vertex_tree, wall_tree, corners) = Default::default();
        Self { points, start, target, walls, vertex_tree, wall_tree, corners }
    }

    /// The number of edges here that the target lacks. None is a wall, so each has two directions.
    pub(super) fn missing_edges(&self, instance: &Instance) -> usize {
        let is_missing = |&[a, b]: &[u32; 2]| a < b && !instance.target_has(Edge::new(a, b));
        self.start.iter().copied().flat_map(sides).filter(is_missing).count()
    }

    pub(super) fn vertices(&self) -> &BoxTree<1> {
        self.vertex_tree.get_or_init(|| {
            let mut vertices: Vec<[u32; 1]> = self.start.iter().flatten().map(|&v| [v]).collect();
            vertices.sort_unstable();
            vertices.dedup();
            BoxTree::new(self.points, &mut vertices)
        })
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

    fn crosses_wall(&self, [a, b]: [u32; 2]) -> bool {
        let span = Bounds::around(self.points, [a, b]);
        let [from, to] = [a, b].map(|v| self.points.exact()[v as usize]);
        let separates = |[p, q]: [u32; 2], [r, s]: [u32; 2]| {
            let [first, second] = [r, s].map(|v| self.points.orientation(p, q, v));
            first != second && first != Orientation::Collinear && second != Orientation::Collinear
        };
        self.wall_tree.get_or_init(|| BoxTree::new(self.points, &mut self.walls.clone())).any(
            &|bounds| {
                bounds.meets(&span)
                    && bounds.reaches_left(from, to)
                    && bounds.reaches_left(to, from)
            },
            &|wall| separates([a, b], wall) && separates(wall, [a, b]),
        )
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

pub(super) fn rotations([a, b, c]: Triangle) -> [Triangle; 3] {
    [[a, b, c], [b, c, a], [c, a, b]]
}

pub(super) fn sides([a, b, c]: Triangle) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
