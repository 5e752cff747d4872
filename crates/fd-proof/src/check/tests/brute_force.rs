//! Flips and weights straight from their definitions.

use std::collections::BTreeMap;

use fd_geom::{Orientation, orientation};
use fd_tri::{Edge, Instance, Triangle};

use crate::Certificate;

/// Every strictly convex quadrilateral on the points, counter-clockwise from its smallest corner.
pub(super) fn convex_quads(instance: &Instance) -> Vec<[u32; 4]> {
    let points = instance.points();
    let n = points.len() as u32;
    let mut quads = Vec::new();
    for a in 0..n {
        for (b, c) in (a + 1..n).flat_map(|b| (a + 1..n).map(move |c| (b, c))) {
            quads.extend((a + 1..n).map(|d| [a, b, c, d]).filter(|q| {
                (0..4).all(|i| points.turns_left(q[i], q[(i + 1) % 4], q[(i + 2) % 4]))
            }));
        }
    }
    quads
}

/// The quadrilaterals in which a flip is possible.
pub(super) fn flips(instance: &Instance) -> Vec<[u32; 4]> {
    let (points, mesh) = (instance.points(), instance.start());
    let used = mesh.used_points();
    let walls: Vec<_> = mesh.boundary().chain(mesh.fixed_edges().map(Edge::ends)).collect();
    let at = |v: u32| points.exact()[v as usize];
    let is_possible = |quad: &[u32; 4]| {
        let sides = [0, 1, 2, 3].map(|i| [quad[i], quad[(i + 1) % 4]]);
        let holds = |v| sides.iter().all(|&[p, q]| !points.turns_left(q, p, v));
        // Two convex shapes have disjoint interiors if a side of one of them separates them.
        let avoids = |&[r, s]: &[u32; 2]| {
            sides.iter().any(|&[p, q]| !points.turns_left(p, q, r) && !points.turns_left(p, q, s))
                || quad.iter().all(|&v| !points.turns_left(r, s, v))
                || quad.iter().all(|&v| !points.turns_left(s, r, v))
        };
        let offset = quad.map(|v| at(v) - at(quad[0])).into_iter().reduce(|p, q| p + q).unwrap();
        let centre = at(quad[0]) + offset / 4.0;
        let covers = |t: Triangle| {
            (0..3).all(|i| {
                orientation(at(t[i]), at(t[(i + 1) % 3]), centre) != Orientation::Clockwise
            })
        };
        (0..points.len() as u32).all(|v| quad.contains(&v) == (used[v as usize] && holds(v)))
            && walls.iter().all(avoids)
            && mesh.triangles().any(covers)
    };
    convex_quads(instance).into_iter().filter(is_possible).collect()
}

/// The two triangles that a flip creates and the two that it removes, with their signs.
pub(super) fn column([a, b, c, d]: [u32; 4]) -> [(Triangle, i64); 4] {
    [([b, c, d], 1), ([a, b, d], 1), ([a, b, c], -1), ([a, c, d], -1)].map(|(t, s)| (sorted(t), s))
}

pub(super) fn sorted(mut triangle: Triangle) -> Triangle {
    triangle.sort_unstable();
    triangle
}

/// The certificate with these weights and the smallest scale that is true of `flips`.
pub(super) fn tightest(flips: &[[u32; 4]], weights: BTreeMap<Triangle, i64>) -> Certificate {
    let gain = |&quad| column(quad).iter().map(|(t, s)| s * weights.get(t).unwrap_or(&0)).sum();
    let scale = flips.iter().map(gain).map(i64::abs).max().unwrap_or(0);
    Certificate::new(scale, weights.into_iter().collect())
}

/// Weights that prove `bound`, found by projecting on each broken inequality in turn.
pub(super) fn certificate(instance: &Instance, bound: usize) -> Certificate {
    let flips = flips(instance);
    let mut numbers = BTreeMap::new();
    let mut number = |(triangle, sign): (Triangle, i64)| {
        let next = numbers.len();
        (*numbers.entry(sorted(triangle)).or_insert(next), sign as f64)
    };
    let columns: Vec<_> = flips.iter().map(|&quad| column(quad).map(&mut number)).collect();
    let start = instance.start().triangles().map(|t| (t, -1));
    let goal: Vec<_> =
        start.chain(instance.target().triangles().map(|t| (t, 1))).map(number).collect();
    let mut y = vec![0.0; numbers.len()];
    let mut project = |terms: &[(usize, f64)], low: f64, high: f64| {
        let value: f64 = terms.iter().map(|&(t, sign)| sign * y[t]).sum();
        let step = (value.clamp(low, high) - value) / terms.len() as f64;
        terms.iter().for_each(|&(t, sign)| y[t] += 1.9 * sign * step);
    };
    for _ in 0..5000 {
        project(&goal, bound as f64 - 0.5, f64::INFINITY);
        columns.iter().for_each(|column| project(column, -1.0, 1.0));
    }
    tightest(&flips, numbers.into_iter().map(|(t, at)| (t, (y[at] * 1e6) as i64)).collect())
}
