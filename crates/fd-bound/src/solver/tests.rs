//! The solver against brute force, known values, the checker and itself.

use std::collections::BTreeSet;

use fd_testkit::{Family, bfs_distance, cases};
use fd_tri::{EdgeId, Triangulation};

use super::{Kernel, Region, Relaxation, Scratch, Steps};
use crate::{Proof, check, lower_bound};

/// Every `[a, b, c, d]` such that some triangulation can flip `a b` into `c d`, with `a b c`
/// counter-clockwise. It visits all triangulations.
fn possible_flips(start: &Triangulation) -> BTreeSet<[u32; 4]> {
    let key = |mesh: &Triangulation| mesh.triangles().collect::<BTreeSet<_>>();
    let (mut seen, mut pending) = (BTreeSet::from([key(start)]), vec![start.clone()]);
    let mut flips = BTreeSet::new();
    while let Some(mesh) = pending.pop() {
        for id in mesh.edge_ids().filter(|&id| mesh.peek_flip(id).is_ok()) {
            let [a, b, c, d] = mesh.quadrilateral(id).unwrap();
            flips.extend([[a, c, d, b], [c, a, b, d]]);
            let mut next = mesh.clone();
            next.flip(id).unwrap();
            if seen.insert(key(&next)) {
                pending.push(next);
            }
        }
    }
    flips
}

#[test]
fn the_region_finds_exactly_the_flips_of_all_triangulations() {
    let mut scratch = Scratch::default();
    for pair in Family::ALL.into_iter().flat_map(|family| family.pairs(60, 6..=10)) {
        let mesh = pair.instance.start();
        let (flips, region) = (possible_flips(mesh), Region::for_many_pairs(mesh));
        let own = mesh.edge_ids().flat_map(EdgeId::halves).filter_map(|half| mesh.triangle(half));
        let others = flips.iter().flat_map(|&[a, b, c, _]| [[a, b, c], [b, c, a], [c, a, b]]);
        let mut found = BTreeSet::new();
        for [a, b, c] in own.chain(others).collect::<BTreeSet<_>>() {
            for &d in region.apexes([a, b, c], &mut scratch) {
                assert!(found.insert([a, b, c, d]), "{}: twice", pair.name);
            }
        }
        assert_eq!(found, flips, "{}", pair.name);
    }
}

/// Long walks, which only larger sets have, against trying every point.
#[test]
fn the_region_finds_every_empty_quadrilateral_of_a_point_set() {
    let mut scratch = Scratch::default();
    let families = [Family::General, Family::Collinear].into_iter();
    for pair in families.flat_map(|family| family.pairs(8, 100..=250)) {
        let (points, region) = (pair.instance.points(), Region::new(pair.instance.start()));
        let used = pair.instance.start().used_points();
        let vertices = || (0..points.len() as u32).filter(|&v| used[v as usize]);
        let mut rng = fastrand::Rng::with_seed(1);
        for mut triangle in pair.instance.target().triangles().step_by(4) {
            // Moving on to a random neighbour soon leads to long, thin triangles.
            for _ in 0..12 {
                triangle.rotate_left(rng.usize(..3));
                let [a, b, c] = triangle;
                let is_convex = |&d: &u32| {
                    [[c, a, d], [a, d, b], [d, b, c]]
                        .iter()
                        .all(|&[p, q, r]| points.turns_left(p, q, r))
                };
                let is_outside = |v, d| {
                    [[a, b], [d, a], [b, d]].iter().any(|&[p, q]| points.turns_left(p, q, v))
                };
                let is_empty =
                    |&d: &u32| vertices().all(|v| [a, b, d].contains(&v) || is_outside(v, d));
                let expected: Vec<u32> = vertices().filter(is_convex).filter(is_empty).collect();
                let mut found = region.apexes(triangle, &mut scratch).to_vec();
                found.sort_unstable();
                assert_eq!(found, expected, "{}: {triangle:?}", pair.name);
                triangle = rng.choice(found).map_or(triangle, |d| [a, d, b]);
            }
        }
    }
}

#[test]
fn the_bound_is_the_known_value_of_the_linear_program() {
    for case in cases("") {
        let (bound, certificate) = lower_bound(&case.instance);
        assert_eq!(bound, case.weight_bound, "{}", case.name);
        assert_eq!(check(&case.instance, &Proof::Weights(Some(certificate))), Ok(bound));
    }
}

#[test]
fn weights_and_cuts_are_sound_however_early_they_are_taken() {
    let small = Family::ALL.into_iter().flat_map(|family| family.pairs(25, 6..=9));
    let large = Family::ALL.into_iter().flat_map(|family| family.pairs(4, 30..=120));
    let mut with_cuts = 0;
    for pair in small.chain(large) {
        let instance = &pair.instance;
        let distance = (instance.points().len() < 12).then(|| bfs_distance(instance));
        let region = Region::new(instance.start());
        let mut relaxation = Relaxation::new(&region, instance);
        for round in 0..14 {
            let weights = relaxation.rough_weights(&mut |_| Ok(())).unwrap();
            let confirmed = check(instance, &Proof::Cuts(Some(weights.cut_certificate())));
            assert!(confirmed.unwrap() >= weights.bound(), "{}", pair.name);
            assert!(distance.is_none_or(|distance| weights.bound() <= distance), "{}", pair.name);
            with_cuts += usize::from(weights.has_cuts());
            relaxation.refine(0.5, usize::MAX, &mut |_| Ok(())).unwrap();
            if round % 4 == 1 {
                relaxation.separate(true, &mut |_| Ok(())).unwrap();
            }
        }
    }
    assert!(with_cuts > 100, "{with_cuts}");
}

#[test]
fn all_kernels_agree_bit_for_bit_at_any_thread_count() {
    let instance = fd_gen::three_combs(92).unwrap();
    let region = Region::new(instance.start());
    let mut relaxation = Relaxation::new(&region, &instance);
    // Cuts with prices, and enough columns for three threads.
    while relaxation.program().x().len() < 3 * 8192 {
        if relaxation.refine(0.5, usize::MAX, &mut |_| Ok(())).unwrap().is_some() {
            assert!(relaxation.separate(false, &mut |_| Ok(())).unwrap());
        }
    }
    assert!(relaxation.program().cuts.prices().iter().any(|&price| price > 0.0));
    kernels_agree(&relaxation);

    let instance = Family::General.instance(2500, 1);
    let region = Region::new(instance.start());
    let mut relaxation = Relaxation::new(&region, &instance);
    while relaxation.program().x().len() < 3 * 8192 {
        assert!(relaxation.refine(0.5, usize::MAX, &mut |_| Ok(())).unwrap().is_none());
    }
    kernels_agree(&relaxation);
}

fn kernels_agree(relaxation: &Relaxation) {
    let steps = Steps { omega: 0.15, idle_load: 0.3, reach: 0.2, heaviest: 0.9 };
    let run = |kernel, threads| {
        let mut program = relaxation.program().clone();
        program.set_kernel(kernel);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| program.run(30, steps, &mut || Ok(()))).unwrap();
        (program.x().to_vec(), program.y().to_vec(), program.cuts.prices().to_vec())
    };
    let expected = run(Kernel::Scalar, 1);
    assert_ne!(expected.0, relaxation.program().x());
    for kernel in Kernel::available() {
        for threads in [1, 2, 3] {
            assert!(run(kernel, threads) == expected, "{} on {threads}", kernel.name());
        }
    }
}

/// Rough weights break the limit on many flips, so their scale is right only if none is overlooked.
#[test]
fn the_pricing_finds_the_steepest_flip_of_a_large_convex_polygon() {
    for instance in [fd_gen::convex(200, 1), fd_gen::pournin(120), fd_gen::two_combs(102, 50)] {
        let instance = instance.unwrap();
        let region = Region::new(instance.start());
        let (mut relaxation, watch) = (Relaxation::new(&region, &instance), &mut |_| Ok(()));
        for round in 1..=24 {
            relaxation.refine(0.1, usize::MAX, watch).unwrap();
            let weights = relaxation.clone().unmended_weights();
            let confirmed = check(&instance, &Proof::Cuts(Some(weights.cut_certificate())));
            assert_eq!(confirmed, Ok(weights.bound().max(instance.necessary_edges().len())));
            if round % 8 == 0 {
                relaxation.separate(false, watch).unwrap();
            }
        }
    }
}
