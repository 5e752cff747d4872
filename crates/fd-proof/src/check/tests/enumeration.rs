//! The checker sees exactly the flips that are possible.

use std::collections::{BTreeMap, BTreeSet};

use fd_testkit::{Family, Pair, case, rows};
use fd_tri::{Instance, PointSet};

use super::brute_force::{column, convex_quads, flips, tightest};
use super::weights;
use crate::check::apexes::Corner;
use crate::check::split;
use crate::{CheckError, check};

fn pairs(count: u64, sizes: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Pair> {
    Family::ALL.into_iter().flat_map(move |family| family.pairs(count, sizes.clone()))
}

/// Weights that only the flip in one quadrilateral breaks are refused just if it is possible.
fn assert_sees_the_possible_flips(name: &str, instance: &Instance) {
    let possible = flips(instance);
    for quad in convex_quads(instance) {
        let is_refused = check(instance, &weights(3, column(quad))).is_err();
        assert_eq!(is_refused, possible.contains(&quad), "{quad:?} in {name}");
    }
}

#[test]
fn a_quadrilateral_counts_just_if_its_flip_is_possible() {
    for Pair { name, instance } in pairs(24, 5..=12) {
        assert_sees_the_possible_flips(&name, &instance);
    }
    for name in ["worked-example", "channel", "capped-channel-fixed", "collinear-hull"] {
        assert_sees_the_possible_flips(name, &case(name).instance);
    }
}

#[test]
fn a_square_hole_allows_no_flip_and_an_unused_point_blocks_none() {
    let outer = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
    let inner = [[3.0, 3.0], [6.0, 3.0], [6.0, 6.0], [3.0, 6.0]];
    let points = PointSet::new(outer.into_iter().chain(inner).chain([[4.0, 1.0]])).unwrap();
    let ring: Vec<_> = (0..4)
        .map(|i| (i, (i + 1) % 4))
        .flat_map(|(i, j)| [[i, j, j + 4], [i, j + 4, i + 4]])
        .collect();
    let instance = Instance::new(points, &ring, &ring, &[]).unwrap();
    assert_eq!(check(&instance, &weights(3, column([4, 5, 6, 7]))), Ok(0));
    assert!(check(&instance, &weights(3, column([0, 1, 5, 4]))).is_err());
    assert_sees_the_possible_flips("the ring", &instance);
}

#[test]
fn the_local_search_finds_every_flip_of_every_triangle() {
    for Pair { name, instance } in pairs(3, 30..=45).chain(rows(36)) {
        let region = split::whole(&instance);
        let turns =
            |[a, b, c, d]: [u32; 4]| [[a, b, c, d], [b, c, d, a], [c, d, a, b], [d, a, b, c]];
        let expected: BTreeSet<_> = flips(&instance).into_iter().flat_map(turns).collect();
        let triangles: BTreeSet<_> = expected.iter().map(|&[a, _, b, c]| [a, b, c]).collect();
        for is_sorted in [false, true] {
            let mut found = BTreeSet::new();
            for &[a, b, c] in &triangles {
                let mut corner = Corner::new(&region, a);
                if is_sorted {
                    corner.sort();
                }
                found.extend(corner.across(b, [c].into_iter()).iter().map(|&d| [a, d, b, c]));
            }
            found.retain(|&quad| region.allows_flip(quad));
            assert!(!expected.is_empty() && found == expected, "{name}, sorted: {is_sorted}");
        }
    }
}

#[test]
fn any_one_or_two_triangles_of_a_flip_are_enough_to_break_it() {
    for Pair { name, instance } in pairs(8, 6..=13) {
        for column in flips(&instance).into_iter().map(column) {
            let heavy = column.map(|(triangle, sign)| vec![(triangle, 2 * sign)]);
            let two = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
            for list in heavy.into_iter().chain(two.map(|at| at.map(|i| column[i]).to_vec())) {
                assert!(check(&instance, &weights(1, list.clone())).is_err(), "{list:?} in {name}");
            }
        }
    }
}

/// A weight that all triangles share changes no gain, but makes each of them heavy.
#[test]
fn heavy_weights_break_just_the_same_flips() {
    for Pair { name, instance } in pairs(6, 7..=12) {
        let possible = flips(&instance);
        let triangles = possible.iter().copied().flat_map(column);
        let base: BTreeMap<_, _> = triangles.map(|(triangle, _)| (triangle, 100)).collect();
        for quad in convex_quads(&instance) {
            let mut list = base.clone();
            for (triangle, sign) in column(quad) {
                *list.entry(triangle).or_default() += sign;
            }
            let is_refused = check(&instance, &weights(3, list)).is_err();
            assert_eq!(is_refused, possible.contains(&quad), "{quad:?} in {name}");
        }
    }
}

#[test]
fn random_weights_pass_at_their_steepest_gain_and_fail_just_below() {
    let mut rng = fastrand::Rng::with_seed(1);
    for Pair { name, instance } in pairs(16, 7..=22) {
        let (all, possible) = (convex_quads(&instance), flips(&instance));
        for count in [1, 2, 5, 30, 1000].into_iter().filter(|_| !all.is_empty()) {
            let mut entry =
                |_| (column(all[rng.usize(..all.len())])[rng.usize(..4)].0, rng.i64(-999..999));
            let certificate = tightest(&possible, (0..count).map(&mut entry).collect());
            let at_scale =
                |scale| check(&instance, &weights(scale, certificate.weights().to_vec()));
            let steepest = certificate.scale();
            assert!(at_scale(steepest.max(1)).is_ok(), "{name}");
            if steepest > 1 {
                let Err(CheckError::SteepFlip { gain, .. }) = at_scale(steepest - 1) else {
                    panic!("a flip is overlooked in {name}")
                };
                assert_eq!(gain, steepest.into(), "{name}");
            }
        }
    }
}
