//! The triangles that the centre may have, and how much of each it has now.

use fd_tri::{Edge, PointSet, Triangle, Triangulation};
use rustc_hash::FxHashMap;

use crate::solver::triangle::{canonical, cross, rotations};

/// A triangle of which the centre has less than this counts for nothing.
const NEGLIGIBLE: f32 = 0.005;

#[derive(Clone)]
pub(super) struct Candidates {
    pub(super) points: PointSet,
    /// Canonical.
    pub(super) triangles: Vec<Triangle>,
    /// The vector c.
    pub(super) amounts: Vec<f32>,
    /// Whether the case leaves it.
    pub(super) is_possible: Vec<bool>,
    pub(super) numbers: FxHashMap<Triangle, u32>,
    at_vertex: Vec<Vec<u32>>,
    /// Edges, and whether the centre has them.
    pub(super) case: Vec<(Edge, bool)>,
}

impl Candidates {
    pub(super) fn new(points: &PointSet) -> Self {
        let (triangles, amounts, is_possible, numbers, case) = Default::default();
        let at_vertex = vec![Vec::new(); points.len()];
        Self { points: points.clone(), triangles, amounts, is_possible, numbers, at_vertex, case }
    }

    pub(super) fn len(&self) -> usize {
        self.triangles.len()
    }

    /// With what an iteration needs for each.
    pub(super) fn bytes(&self) -> usize {
        100 * self.len()
    }

    pub(super) fn add(&mut self, triangles: &[Triangle]) {
        for (&triangle, number) in triangles.iter().zip(self.len() as u32..) {
            self.triangles.push(triangle);
            self.amounts.push(0.0);
            self.is_possible.push(self.allows(triangle));
            self.numbers.insert(triangle, number);
            triangle.iter().for_each(|&corner| self.at_vertex[corner as usize].push(number));
        }
    }

    /// The numbers of a mesh's triangles, which must be candidates.
    pub(super) fn of_mesh(&self, mesh: &Triangulation) -> Vec<u32> {
        mesh.triangles().map(|triangle| self.numbers[&canonical(triangle)]).collect()
    }

    /// The candidates at a vertex, each with its other two corners counter-clockwise.
    pub(super) fn around(&self, vertex: u32) -> impl Iterator<Item = (u32, [u32; 2])> {
        self.at_vertex[vertex as usize].iter().filter_map(move |&number| {
            let mut turns = rotations(self.triangles[number as usize]).into_iter();
            turns.find(|turn| turn[0] == vertex).map(|[_, right, left]| (number, [right, left]))
        })
    }

    /// How much the centre has of each edge that has a triangle on both sides.
    pub(super) fn edges(&self) -> FxHashMap<Edge, f32> {
        let mut edges: FxHashMap<Edge, f32> = FxHashMap::default();
        let all = self.triangles.iter().zip(&self.amounts);
        for (&triangle, amount) in all.filter(|(_, amount)| **amount > NEGLIGIBLE) {
            for [a, b, _] in rotations(triangle) {
                *edges.entry(Edge::new(a, b)).or_default() += amount / 2.0;
            }
        }
        edges
    }

    pub(super) fn decide(&mut self, edge: Edge, has: bool) {
        self.case.push((edge, has));
        for (number, &triangle) in self.triangles.iter().enumerate() {
            if !fits(&self.points, triangle, (edge, has)) {
                (self.is_possible[number], self.amounts[number]) = (false, 0.0);
            }
        }
    }

    /// Whether the case leaves a triangle, be it a candidate or not.
    pub(super) fn allows(&self, triangle: Triangle) -> bool {
        self.case.iter().all(|&decision| fits(&self.points, triangle, decision))
    }
}

fn fits(points: &PointSet, triangle: Triangle, (edge, has): (Edge, bool)) -> bool {
    let sides = rotations(triangle).map(|[a, b, _]| Edge::new(a, b));
    if has { !sides.iter().any(|&side| cross(points, side, edge)) } else { !sides.contains(&edge) }
}
