//! Cuts and branches straight from their definitions, and a small solver for their prices.

use std::collections::BTreeMap;

use fd_geom::PointSet;
use fd_tri::{Edge, Flip, Instance, Side, Triangle, Triangulation};

use super::brute_force::{column, flips, sorted};
use crate::{Certificate, Cut, CutCertificate, CutSet};

/// A node of a tree of branches.
#[derive(Clone)]
pub(super) struct State {
    meshes: [Triangulation; 2],
    pub(super) postponed: Vec<(Side, Flip)>,
    /// Every possible flip in each direction. It removes the diagonal from its first corner.
    quads: Vec<[u32; 4]>,
}

impl State {
    pub(super) fn new(instance: &Instance) -> Self {
        let both_ways = |[a, b, c, d]: [u32; 4]| [[a, b, c, d], [b, c, d, a]];
        let quads = flips(instance).into_iter().flat_map(both_ways).collect();
        let meshes = [instance.start().clone(), instance.target().clone()];
        Self { meshes, postponed: Vec::new(), quads }
    }

    fn mesh(&self, end: Side) -> &Triangulation {
        &self.meshes[usize::from(end == Side::Target)]
    }

    pub(super) fn edges(&self, end: Side) -> Vec<Edge> {
        self.mesh(end).edge_ids().map(|id| self.mesh(end).edge(id)).collect()
    }

    pub(super) fn triangles(&self, end: Side) -> Vec<Triangle> {
        self.mesh(end).triangles().map(sorted).collect()
    }

    pub(super) fn all_triangles(&self) -> Vec<Triangle> {
        let all = self.quads.iter().flat_map(|&quad| column(quad));
        BTreeMap::from_iter(all).into_keys().collect()
    }

    /// The edges of `end` that the other end lacks.
    pub(super) fn missing(&self, end: Side) -> Vec<Edge> {
        let kept = self.edges(other(end));
        self.edges(end).into_iter().filter(|edge| !kept.contains(edge)).collect()
    }

    /// The flips that are possible and not postponed.
    pub(super) fn choices(&self, end: Side) -> Vec<Flip> {
        let possible = self.mesh(end).edge_ids().filter_map(|id| self.mesh(end).peek_flip(id).ok());
        possible.filter(|&flip| !self.postponed.contains(&(end, flip))).collect()
    }

    pub(super) fn children(&self, end: Side, flip: Flip) -> [Self; 2] {
        let [mut first, mut second] = [self.clone(), self.clone()];
        let mesh = &mut first.meshes[usize::from(end == Side::Target)];
        let id = mesh.edge_ids().find(|&id| mesh.edge(id) == flip.remove()).unwrap();
        mesh.flip(id).unwrap();
        let is_apart = |other| removed(other).iter().all(|t| !removed(flip).contains(t));
        first.postponed.retain(|&(at, other)| at != end || is_apart(other));
        second.postponed.push((end, flip));
        [first, second]
    }

    fn holds(&self, cut: &Cut, [a, b, c, d]: [u32; 4]) -> bool {
        let flip = Flip::new(Edge::new(a, c), Edge::new(b, d));
        let flip = if cut.end() == Side::Start { flip } else { flip.reversed() };
        match cut.set() {
            CutSet::Edges(edges) => {
                let five = five_edges(flip);
                let is_crossed = |&side: &Edge| {
                    edges.iter().any(|&edge| cross(self.meshes[0].points(), side, edge))
                };
                let is_exempt = self.postponed.contains(&(cut.end(), flip))
                    && five.iter().all(|edge| edges.contains(edge));
                edges.contains(&flip.remove()) && !five[1..].iter().any(is_crossed) && !is_exempt
            }
            CutSet::Triangles(list) => {
                let has = |triangle: &Triangle| list.iter().any(|&t| sorted(t) == *triangle);
                removed(flip.reversed()).iter().any(has) && !removed(flip).iter().any(has)
            }
        }
    }

    /// The certificate at the smallest scale that is true, which may be 0, and its total.
    pub(super) fn tightest(
        &self,
        weights: BTreeMap<Triangle, i64>,
        cuts: Vec<Cut>,
    ) -> (CutCertificate, i64) {
        let weight = |triangle: &Triangle| weights.get(triangle).copied().unwrap_or(0);
        let load = |&quad: &[u32; 4]| {
            let gain: i64 = column(quad).iter().map(|(t, sign)| sign * weight(t)).sum();
            gain + cuts.iter().filter(|cut| self.holds(cut, quad)).map(Cut::price).sum::<i64>()
        };
        let scale = self.quads.iter().map(load).max().unwrap_or(0);
        let [start, target] = [Side::Start, Side::Target]
            .map(|end| self.triangles(end).iter().map(weight).sum::<i64>());
        let total = target - start + cuts.iter().map(Cut::price).sum::<i64>();
        (CutCertificate::new(Certificate::new(scale, weights.into_iter().collect()), cuts), total)
    }

    /// Weights and prices that try for `bound`, by projecting on each broken inequality in turn.
    pub(super) fn solve(&self, cuts: &[Cut], bound: usize, sweeps: usize) -> (CutCertificate, i64) {
        let triangles = self.all_triangles();
        let term = |(triangle, sign): (Triangle, i64)| {
            Some((cuts.len() + triangles.binary_search(&triangle).ok()?, sign as f64))
        };
        let row = |&quad: &[u32; 4]| {
            let prices = (0..cuts.len()).filter(|&at| self.holds(&cuts[at], quad));
            Vec::from_iter(
                prices.map(|at| (at, 1.0)).chain(column(quad).into_iter().flat_map(term)),
            )
        };
        let rows = Vec::from_iter(self.quads.iter().map(row));
        let signed = |end, sign| self.triangles(end).into_iter().map(move |t| (t, sign));
        let ends = signed(Side::Start, 1).chain(signed(Side::Target, -1)).flat_map(term);
        let goal = Vec::from_iter((0..cuts.len()).map(|at| (at, -1.0)).chain(ends));
        let mut y = vec![0.0_f64; cuts.len() + triangles.len()];
        for _ in 0..sweeps {
            let limits = rows.iter().map(|row| (row, 1.0));
            for (terms, limit) in [(&goal, 0.5 - bound as f64)].into_iter().chain(limits) {
                let excess = terms.iter().map(|&(at, sign)| sign * y[at]).sum::<f64>() - limit;
                let step = 1.5 * excess.max(0.0) / terms.len() as f64;
                terms.iter().for_each(|&(at, sign)| y[at] -= sign * step);
            }
            y[..cuts.len()].iter_mut().for_each(|price| *price = price.max(0.0));
        }
        let mut y = y.into_iter().map(|value| (value * 1e6) as i64);
        let cuts = cuts.iter().zip(&mut y).map(|(cut, price)| priced(cut, price)).collect();
        self.tightest(triangles.into_iter().zip(y).collect(), cuts)
    }
}

pub(super) fn priced(cut: &Cut, price: i64) -> Cut {
    match cut.set().clone() {
        CutSet::Edges(edges) => Cut::edges(cut.end(), edges, price),
        CutSet::Triangles(triangles) => Cut::triangles(cut.end(), triangles, price),
    }
}

pub(super) fn at_scale(certificate: &CutCertificate, scale: i64) -> CutCertificate {
    let weights = Certificate::new(scale, certificate.weights().weights().to_vec());
    CutCertificate::new(weights, certificate.cuts().to_vec())
}

pub(super) fn other(end: Side) -> Side {
    if end == Side::Start { Side::Target } else { Side::Start }
}

/// The edge that the flip removes, and then its sides.
pub(super) fn five_edges(flip: Flip) -> [Edge; 5] {
    let ([a, c], [b, d]) = (flip.remove().ends(), flip.insert().ends());
    [[a, c], [a, b], [b, c], [c, d], [d, a]].map(Edge::from)
}

fn removed(flip: Flip) -> [Triangle; 2] {
    let [a, c] = flip.remove().ends();
    flip.insert().ends().map(|tip| sorted([a, c, tip]))
}

fn cross(points: &PointSet, first: Edge, second: Edge) -> bool {
    let ([a, c], [b, d]) = (first.ends(), second.ends());
    let is_convex =
        |q: [u32; 4]| (0..4).all(|i| points.turns_left(q[i], q[(i + 1) % 4], q[(i + 2) % 4]));
    is_convex([a, b, c, d]) || is_convex([a, d, c, b])
}
