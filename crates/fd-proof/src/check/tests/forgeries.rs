//! True certificates pass, and each way of tampering with one is refused.

use fd_testkit::{Family, bfs_distance, case};
use fd_tri::{Instance, Triangle};

use super::brute_force::{certificate, column, flips};
use super::weights;
use crate::{CheckError, Proof, check};

/// The channel, whose distance is 36, with the scale and the weights that prove it.
fn channel() -> (Instance, i64, Vec<(Triangle, i64)>) {
    let instance = case("channel").instance;
    let certificate = certificate(&instance, 36);
    (instance, certificate.scale(), certificate.weights().to_vec())
}

#[test]
fn true_weights_prove_the_distance() {
    let mut above_missing_edges = 0;
    for pair in Family::ALL.into_iter().flat_map(|family| family.pairs(20, 7..=9)) {
        let distance = bfs_distance(&pair.instance);
        let found = certificate(&pair.instance, distance);
        let proof = weights(found.scale().max(1), found.weights().to_vec());
        assert_eq!(check(&pair.instance, &proof), Ok(distance), "{}", pair.name);
        above_missing_edges += usize::from(distance > pair.instance.necessary_edges().len());
    }
    assert!(above_missing_edges > 0);
}

#[test]
fn the_sign_and_the_order_of_vertices_are_free() {
    let (instance, scale, list) = channel();
    let mirrored = list.iter().map(|&([a, b, c], weight)| ([b, a, c], -weight));
    assert_eq!(check(&instance, &weights(scale, mirrored)), Ok(36));
}

#[test]
fn an_inflated_weight_or_a_smaller_scale_is_refused() {
    let (instance, scale, list) = channel();
    let is_steep = |proof| matches!(check(&instance, &proof), Err(CheckError::SteepFlip { .. }));
    assert!(is_steep(weights(scale - 1, list.clone())));
    for at in 0..list.len() {
        let mut list = list.clone();
        list[at].1 += 3 * scale;
        assert!(is_steep(weights(scale, list)));
    }
    for scale in [0, -scale, i64::MIN] {
        let refusal = Err(CheckError::BadScale { scale });
        assert_eq!(check(&instance, &weights(scale, list.clone())), refusal);
    }
}

#[test]
fn a_triangle_listed_twice_or_off_the_points_is_refused() {
    let (instance, scale, list) = channel();
    let with = |extra| check(&instance, &weights(scale, list.iter().copied().chain([(extra, 1)])));
    let [a, b, c] = list[0].0;
    assert!(matches!(with([c, b, a]), Err(CheckError::WeightedTwice { .. })));
    assert_eq!(
        with([0, 1, 14]).unwrap_err().map_vertices(|v| v + 1).to_string(),
        "the weighted triangle 1 2 15 names vertex 15, which does not exist"
    );
    assert_eq!(with([a, a, b]), Ok(36));
}

#[test]
fn sums_do_not_wrap_around() {
    let instance = case("channel").instance;
    let extreme = |sign| if sign > 0 { i64::MAX } else { i64::MIN };
    // Modulo 2^64 this flip gains −2.
    let list = column(flips(&instance)[0]).map(|(triangle, sign)| (triangle, extreme(sign)));
    let refusal = check(&instance, &weights(i64::MAX, list));
    assert!(matches!(refusal, Err(CheckError::SteepFlip { gain, .. }) if gain > i64::MAX.into()));

    // The totals here are far beyond 64 bits, and the certificate is still true.
    let (_, scale, list) = channel();
    let shifted = list.into_iter().map(|(triangle, weight)| (triangle, weight + (1 << 62)));
    assert_eq!(check(&instance, &weights(scale, shifted)), Ok(36));
}

#[test]
fn weights_for_a_frozen_edge_fail_once_it_is_free() {
    let frozen = case("capped-channel-fixed").instance;
    let proof = Proof::Weights(Some(certificate(&frozen, 36)));
    assert_eq!(check(&frozen, &proof), Ok(36));
    let refusal = check(&case("capped-channel").instance, &proof);
    assert!(matches!(refusal, Err(CheckError::SteepFlip { .. })));
}

#[test]
fn claims_without_evidence_add_nothing() {
    let (instance, scale, list) = channel();
    let search = Proof::search;
    let proof = weights(scale, list);
    assert_eq!(check(&instance, &Proof::Weights(None)), Ok(11));
    assert_eq!(check(&instance, &search(36, Proof::Weights(None))), Ok(11));
    assert_eq!(check(&instance, &search(36, proof.clone())), Ok(36));
    assert_eq!(
        check(&instance, &search(37, proof.clone())),
        Err(CheckError::Overclaim { part: None, claimed: 37, confirmed: 36 })
    );
    let nested = search(36, search(36, proof));
    assert_eq!(check(&instance, &nested), Err(CheckError::Nested { kind: "search" }));
}
