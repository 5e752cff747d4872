//! Sums over parts: only the splits that a theorem allows, and each part once.

use fd_testkit::{Boundary, Surroundings, case, plant};
use fd_tri::{Edge, Instance, PointSet, Triangle};

use super::brute_force::certificate;
use crate::{CheckError, Part, Proof, check};

/// The two triangulations of a hexagon that differ in 3 edges and are 4 flips apart.
const HEXAGON: [[Triangle; 4]; 2] =
    [[[0, 1, 2], [2, 3, 4], [0, 4, 5], [0, 2, 4]], [[1, 2, 3], [3, 4, 5], [0, 1, 5], [1, 3, 5]]];

fn parabola(count: u32) -> Vec<[f64; 2]> {
    (0..count).map(f64::from).map(|x| [x, x * x]).collect()
}

fn instance(points: Vec<[f64; 2]>, lists: [Vec<Triangle>; 2], fixed: &[Edge]) -> Instance {
    Instance::new(PointSet::new(points).unwrap(), &lists[0], &lists[1], fixed).unwrap()
}

/// Hexagons on the vertices 0 to 5 and 5 to 10, joined by the triangle 0 5 10.
fn two_hexagons() -> [Vec<Triangle>; 2] {
    HEXAGON.map(|list| {
        list.into_iter().flat_map(|t| [t, t.map(|v| v + 5)]).chain([[0, 5, 10]]).collect()
    })
}

/// A claim of `bound` flips for the hexagon that starts at vertex `first`.
fn hexagon_part(first: u32, bound: usize) -> Part {
    let alone = instance(parabola(6), HEXAGON.map(Vec::from), &[]);
    let proof = Proof::Weights(Some(certificate(&alone, 4))).map_vertices(|v| v + first);
    Part::new([first + 2, first + 1, first], bound, proof)
}

fn both_hexagons() -> Proof {
    Proof::Parts(vec![hexagon_part(0, 4), hexagon_part(5, 4)])
}

#[test]
fn a_convex_polygon_splits_at_common_diagonals() {
    let instance = instance(parabola(11), two_hexagons(), &[]);
    assert_eq!(check(&instance, &both_hexagons()), Ok(8));
    assert_eq!(check(&instance, &Proof::Parts(vec![hexagon_part(5, 4)])), Ok(4 + 3));
    assert_eq!(check(&instance, &Proof::Parts(Vec::new())), Ok(6));
}

#[test]
fn false_summands_are_refused() {
    let instance = instance(parabola(11), two_hexagons(), &[]);
    let with = |part| check(&instance, &Proof::Parts(vec![hexagon_part(0, 4), part]));
    let edges = |triangle, bound| Part::new(triangle, bound, Proof::MissingEdges);
    assert_eq!(with(hexagon_part(0, 4)), Err(CheckError::PartTwice { triangle: [2, 1, 0] }));
    assert_eq!(with(edges([2, 3, 4], 3)), Err(CheckError::PartTwice { triangle: [2, 3, 4] }));
    for triangle in [[6, 7, 8], [5, 6, 6], [5, 6, u32::MAX], [u32::MAX; 3]] {
        assert_eq!(with(edges(triangle, 0)), Err(CheckError::NoSuchPart { triangle }));
    }
    let overclaim = |claimed, confirmed| {
        Err(CheckError::Overclaim { part: Some([7, 6, 5]), claimed, confirmed })
    };
    assert_eq!(with(hexagon_part(5, 5)), overclaim(5, 4));
    assert_eq!(with(edges([7, 6, 5], 4)), overclaim(4, 3));
    let sum = Part::new([5, 6, 7], 8, both_hexagons());
    assert_eq!(with(sum), Err(CheckError::Nested { kind: "parts" }));
    // A part proves nothing with another part's weights, or with none.
    assert_eq!(with(Part::new([7, 6, 5], 4, hexagon_part(0, 4).proof().clone())), overclaim(4, 3));
    assert_eq!(with(Part::new([5, 6, 7], usize::MAX, Proof::Weights(None))), Ok(4 + 3));
}

#[test]
fn nothing_but_a_strictly_convex_polygon_splits_at_common_edges() {
    let with_point = |point, drop_last: bool, triangles: &[Triangle], fixed: &[Edge]| {
        let lists = two_hexagons().map(|mut list| {
            list.truncate(list.len() - usize::from(drop_last));
            [list, triangles.to_vec()].concat()
        });
        check(&instance([parabola(11), vec![point]].concat(), lists, fixed), &both_hexagons())
    };
    let refusal = Err(CheckError::PartTwice { triangle: [7, 6, 5] });
    let (cap, star) = ([[0, 10, 11]], [[0, 5, 11], [5, 10, 11], [0, 10, 11]]);
    assert_eq!(with_point([5.0, 60.0], false, &cap, &[]), Ok(8), "convex");
    assert_eq!(with_point([5.0, 40.0], false, &[], &[]), Ok(8), "an unused point");
    assert_eq!(with_point([-1.0, -1.0], false, &cap, &[]), refusal, "a straight corner");
    assert_eq!(with_point([-1.0, -2.0], false, &cap, &[]), refusal, "a reflex corner");
    assert_eq!(with_point([-1.0, -2.0], false, &cap, &[Edge::new(0, 10)]), Ok(8), "cut off");
    assert_eq!(with_point([5.0, 40.0], true, &star, &[]), refusal, "an inner point");
    assert_eq!(with_point([5.0, 40.0], true, &star, &[Edge::new(0, 11)]), refusal, "a slit");
}

#[test]
fn the_capped_channel_splits_only_if_its_common_edge_is_fixed() {
    let [frozen, free] = ["capped-channel-fixed", "capped-channel"].map(|name| case(name).instance);
    let channel = Part::new([0, 1, 13], 36, Proof::Weights(Some(certificate(&frozen, 36))));
    let cap = Part::new([0, 7, 14], 0, Proof::MissingEdges);
    let both = Proof::Parts(vec![channel.clone(), cap]);
    assert_eq!(check(&frozen, &both), Ok(36));
    assert_eq!(check(&free, &both), Err(CheckError::PartTwice { triangle: [0, 7, 14] }));
    assert!(matches!(
        check(&free, &Proof::Parts(vec![channel])),
        Err(CheckError::SteepFlip { .. })
    ));
}

#[test]
fn fixed_edges_split_a_large_mesh() {
    let gadget = case("channel").instance;
    let planted = plant(&[&gadget; 3], 2000, Boundary::Fixed, Surroundings::Identical, 1);
    let proof = Proof::Weights(Some(certificate(&gadget, 36)));
    let triangle = gadget.start().triangles().next().unwrap();
    let parts = (0..3).map(|copy| {
        let rename = |v| v + copy * gadget.points().len() as u32;
        Part::new(triangle.map(rename), 36, proof.clone().map_vertices(rename))
    });
    assert_eq!(check(&planted, &Proof::Parts(parts.collect())), Ok(3 * 36));
}
