//! Pairs on which the weights alone fall short. Each gets a certificate for all of its distance.

use fd_search::Engine;
use fd_tri::{Instance, PointSet};

use crate::proof::prove;

fn certified_distance(name: &str, instance: &Instance) -> usize {
    let solution = prove(name, instance, Engine::Auto);
    assert_eq!(fd_bound::check(instance, solution.proof()), Ok(solution.upper_bound()), "{name}");
    solution.upper_bound()
}

#[test]
fn combs_zigzags_and_pournin_s_pairs_have_their_known_distances() {
    for (p, q) in [(4, 4), (10, 10), (10, 20), (25, 20)] {
        let instance = fd_gen::two_combs(p + q + 2, p).unwrap();
        assert_eq!(certified_distance("two combs", &instance), p + q + p.min(q) - 2);
    }
    for p in [4, 10, 16] {
        assert_eq!(
            certified_distance("three combs", &fd_gen::three_combs(3 * p + 2).unwrap()),
            5 * p - 4
        );
        assert_eq!(certified_distance("zigzags", &fd_gen::zigzags(2 * p + 4).unwrap()), 3 * p + 1);
    }
    for n in [13, 16, 21, 30, 120] {
        assert_eq!(certified_distance("Pournin", &fd_gen::pournin(n).unwrap()), 2 * n - 10);
    }
}

#[test]
fn the_hard_pairs_are_proved_within_their_known_bounds() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/hard");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert!(rows.len() >= 8);
    for row in rows {
        let instance =
            fd_io::read([folder.join(format!("{}.json", row[0]))]).unwrap().into_instance();
        let known = row[3].parse().unwrap()..=row[4].parse().unwrap();
        assert!(known.contains(&certified_distance(row[0], &instance)), "{}", row[0]);
    }
}

#[test]
fn pairs_with_long_fans_agree_with_flipdt() {
    let mut beyond_weights = 0;
    for (seed, points) in (0..300).zip((14..=19).cycle()) {
        let (name, instance) = (format!("seed {seed}"), fd_gen::long_fans(points, seed).unwrap());
        let distance = certified_distance(&name, &instance);
        assert_eq!(distance, prove(&name, &instance, Engine::Flipdt).upper_bound(), "{name}");
        beyond_weights += usize::from(distance > fd_bound::lower_bound(&instance).0);
    }
    assert!(beyond_weights >= 5, "{beyond_weights}");
}

#[test]
fn quadratic_distances_are_proved() {
    assert_eq!(certified_distance("two rows", &fd_gen::two_rows(300).unwrap()), 149 * 149);
    assert_eq!(certified_distance("chains", &fd_gen::double_chain(200).unwrap()), 99 * 99);
}

/// A triangulation of two rows is a word that tells which row each triangle stands on, and a flip
/// swaps two neighbouring letters.
#[test]
fn any_pair_on_two_rows_is_as_far_apart_as_its_words() {
    const LENGTH: u32 = 90;
    let points = (0..2 * LENGTH).map(|v| [f64::from(v % LENGTH), f64::from(v / LENGTH)]);
    let points = PointSet::new(points).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    for run in [1, 5, 30] {
        let [start, target] = [(); 2].map(|()| {
            let (mut ends, mut triangles, mut lower_places) = ([0, LENGTH], Vec::new(), Vec::new());
            let mut row = 0;
            for place in 0..2 * (LENGTH as usize - 1) {
                row = if rng.u32(..run) == 0 { rng.usize(..2) } else { row };
                row ^= usize::from(ends[row] % LENGTH == LENGTH - 1);
                triangles.push([ends[0], ends[1], ends[row] + 1]);
                lower_places.extend((row == 0).then_some(place));
                ends[row] += 1;
            }
            (triangles, lower_places)
        });
        let swaps: usize = start.1.iter().zip(&target.1).map(|(a, b)| a.abs_diff(*b)).sum();
        let instance = Instance::new(points.clone(), &start.0, &target.0, &[]).unwrap();
        assert_eq!(certified_distance("two rows", &instance), swaps, "runs of {run}");
    }
}
