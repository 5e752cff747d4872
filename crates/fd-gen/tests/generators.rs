//! Each generator gives what it says, and refuses what cannot be made.

use std::collections::BTreeMap;

use fd_gen::Error;
use fd_testkit::bfs_distance;
use fd_tri::{PointSet, Triangle, Triangulation};

fn sorted_triangles(mesh: &Triangulation) -> Vec<Triangle> {
    let mut triangles: Vec<Triangle> = mesh.triangles().collect();
    triangles.sort_unstable();
    triangles
}

#[test]
fn convex_triangulations_are_uniform() {
    let mut counts = BTreeMap::new();
    for seed in 0..4200 {
        let instance = fd_gen::convex(7, seed).unwrap();
        for mesh in [instance.start(), instance.target()] {
            *counts.entry(sorted_triangles(mesh)).or_insert(0.0) += 1.0;
        }
    }
    assert_eq!(counts.len(), 42, "the fifth Catalan number");
    let chi_squared: f64 = counts.values().map(|n: &f64| (n - 200.0).powi(2) / 200.0).sum();
    assert!(chi_squared < 74.7, "{chi_squared} is in the top 0.1% for 41 degrees of freedom");
}

#[test]
fn convex_polygons_are_strictly_convex() {
    for n in (3..100).chain([1000, 20_000]) {
        let instance = fd_gen::convex(n as usize, 0).unwrap();
        assert!((0..n).all(|v| instance.points().turns_left(v, (v + 1) % n, (v + 2) % n)), "{n}");
    }
}

#[test]
fn polygons_have_their_holes_and_fixed_edges() {
    for (points, holes, fixed) in [(3, 0, 0), (8, 1, 1), (40, 3, 5), (300, 20, 40)] {
        for seed in 0..10 {
            let instance = fd_gen::polygon(points, holes, fixed, seed).unwrap();
            let mesh = instance.start();
            assert!(mesh.used_points().iter().all(|&used| used));
            assert_eq!(mesh.fixed_edges().count(), fixed);
            // Euler's formula for a connected region.
            assert_eq!(points + mesh.triangles().count() + holes, mesh.edge_count() + 1);
        }
    }
}

#[test]
fn a_lattice_is_cut_into_half_cells() {
    let instance = fd_gen::lattice(7, 4, 1).unwrap();
    assert_eq!(instance.target().triangles().count(), 2 * 6 * 3);
    assert_ne!(instance.start(), instance.target());
}

#[test]
fn few_flips_of_a_walk_cancel() {
    for seed in 0..5 {
        let apart = fd_gen::flips_apart(2000, 100, seed).unwrap();
        assert!((95..=100).contains(&apart.necessary_edges().len()));
        let scattered = fd_gen::scattered(2000, 100, 7, seed).unwrap();
        // Within a spot, many flips remove an edge that an earlier one inserted.
        assert!((50..=100).contains(&scattered.necessary_edges().len()));
    }
}

#[test]
fn a_walk_makes_every_flip_even_with_nowhere_new_to_go() {
    let square = fd_gen::convex(4, 0).unwrap();
    for flips in 0..5 {
        let end = fd_gen::walk(square.start(), flips, 0).unwrap();
        assert_eq!(&end == square.start(), flips % 2 == 0);
    }
}

/// The triangles of a tree that is written as a word such as `a((aa)a)`.
fn triangles_of(word: &str) -> Vec<Triangle> {
    let (mut open, mut triangles) = (vec![0], Vec::new());
    for letter in word.chars().chain([')']) {
        let last = open[open.len() - 1];
        match letter {
            'a' => open.push(last + 1),
            ')' => {
                let middle = open.remove(open.len() - 2);
                triangles.push([open[open.len() - 2], middle, last]);
            }
            _ => {}
        }
    }
    triangles.sort_unstable();
    triangles
}

#[test]
fn the_named_trees_are_those_of_the_table() {
    for line in include_str!("../../../data/hard/trees.tsv").lines().skip(1) {
        let [name, points, _, start, target] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let points = points.parse().unwrap();
        let instance = match name.split('-').collect::<Vec<_>>()[..] {
            ["two", _, teeth, _] => fd_gen::two_combs(points, teeth.parse().unwrap()),
            ["three", ..] => fd_gen::three_combs(points),
            ["zigzag", _] => fd_gen::zigzags(points),
            _ => fd_gen::pournin(points),
        };
        let instance = instance.unwrap();
        assert_eq!(sorted_triangles(instance.start()), triangles_of(start), "{name}");
        assert_eq!(sorted_triangles(instance.target()), triangles_of(target), "{name}");
    }
}

#[test]
fn small_pairs_have_the_distances_of_their_formulas() {
    let distance = |instance: Result<_, Error>| bfs_distance(&instance.unwrap());
    for (p, q) in (1..=4).flat_map(|p| (1..=4).map(move |q| (p, q))) {
        assert_eq!(distance(fd_gen::two_combs(p + q + 2, p)), p + q + p.min(q) - 2);
    }
    for k in 1..=3 {
        assert_eq!(distance(fd_gen::three_combs(3 * k + 2)), 5 * k - 4);
        assert_eq!(distance(fd_gen::zigzags(2 * k + 6)), 3 * k + 4);
    }
    assert_eq!(distance(fd_gen::two_rows(9)), 4 * 3);
}

#[test]
fn long_fans_have_vertices_of_high_degree() {
    let top_degree = |mesh: &Triangulation| {
        (0..60).map(|v| mesh.triangles().filter(|t| t.contains(&v)).count()).max().unwrap()
    };
    let mean = |make: fn(usize, u64) -> Result<fd_tri::Instance, Error>| {
        (0..50).map(|seed| top_degree(make(60, seed).unwrap().start())).sum::<usize>() / 50
    };
    assert!(mean(fd_gen::long_fans) > 3 * mean(fd_gen::convex) / 2);
    assert!((4..20).all(|points| fd_gen::long_fans(points, 0).is_ok()));
}

#[test]
fn impossible_requests_are_errors() {
    let message = fd_gen::random(2, 0).unwrap_err().to_string();
    assert_eq!(message, "the number of points must be from 3 to 10000000, not 2");
    let message = fd_gen::three_combs(30).unwrap_err().to_string();
    assert_eq!(message, "this family has no pair of 30 points; use 29 or 32");
    assert!(matches!(fd_gen::two_combs(10, 8), Err(Error::OutOfRange { .. })));
    assert!(matches!(fd_gen::lattice(usize::MAX, 2, 0), Err(Error::OutOfRange { .. })));
    assert!(matches!(fd_gen::scattered(50, 5, 0, 0), Err(Error::OutOfRange { .. })));
    assert!(matches!(fd_gen::polygon(10, 0, 99, 0), Err(Error::OutOfRange { .. })));
    assert!(matches!(
        fd_gen::polygon(10, 3, 0, 0).unwrap_err(),
        Error::NoRoom { holes: 3, points: 10, .. }
    ));
    assert_eq!(fd_gen::flips_apart(3, 1, 0).unwrap_err(), Error::Rigid);
    assert_eq!(fd_gen::lattice(9, 1, 0).unwrap_err(), Error::Collinear);
    let line = PointSet::new([[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]).unwrap();
    assert_eq!(fd_gen::on_points(line, 0).unwrap_err(), Error::Collinear);
}
