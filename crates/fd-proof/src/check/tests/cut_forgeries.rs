//! True cuts and trees pass, and each way of breaking their theorem is refused.

use fd_testkit::{Boundary, Surroundings, bfs_distance, case, plant, two_fans};
use fd_tri::{Edge, Flip, Instance, Side, Triangle};

use super::definitions::{State, at_scale, five_edges, priced};
use crate::{Certificate, CheckError, Cut, CutCertificate, CutFault, Node, Part, Proof, check};

use Side::{Start, Target};

fn leaf(scale: i64, weights: &[(Triangle, i64)], cuts: &[Cut]) -> CutCertificate {
    CutCertificate::new(Certificate::new(scale, weights.to_vec()), cuts.to_vec())
}

fn cuts(scale: i64, weights: &[(Triangle, i64)], cuts: &[Cut]) -> Proof {
    Proof::Cuts(Some(leaf(scale, weights, cuts)))
}

fn edges(end: Side, list: &[[u32; 2]], price: i64) -> Cut {
    Cut::edges(end, list.iter().map(|&ends| ends.into()).collect(), price)
}

fn flip(remove: [u32; 2], insert: [u32; 2]) -> Flip {
    Flip::new(remove.into(), insert.into())
}

fn empty_leaf() -> Node {
    Node::Leaf(leaf(1, &[], &[]))
}

/// The fault of a tree, and the node that has it.
fn fault(instance: &Instance, nodes: &[Node]) -> (usize, CheckError) {
    match check(instance, &Proof::Branches(Some(nodes.to_vec()))) {
        Err(CheckError::InNode { position, error }) => (position, *error),
        other => panic!("{other:?}"),
    }
}

/// Two combs whose distance is 13, where weights alone give 11. The cuts are all pairs of edges.
fn combs() -> (Instance, CutCertificate) {
    let instance = fd_gen::two_combs(12, 5).unwrap();
    let state = State::new(&instance);
    let missing = state.missing(Start);
    let pairs = (0..missing.len()).flat_map(|i| (0..i).map(move |j| [i, j]));
    let all = Vec::from_iter(pairs.map(|at| Cut::edges(Start, at.map(|i| missing[i]).into(), 0)));
    let (certificate, _) = state.solve(&all, 13, 3000);
    (instance, certificate)
}

#[test]
fn cuts_prove_the_combs_and_no_price_can_be_raised() {
    let (instance, certificate) = combs();
    assert_eq!(bfs_distance(&instance), 13);
    assert_eq!(check(&instance, &Proof::Cuts(Some(certificate.clone()))), Ok(13));
    let (scale, weights) = (certificate.weights().scale(), certificate.weights().weights());
    assert!(check(&instance, &Proof::Cuts(Some(at_scale(&certificate, scale - 1)))).is_err());
    for at in 0..certificate.cuts().len() {
        let mut list = certificate.cuts().to_vec();
        list[at] = priced(&list[at], list[at].price() + 2 * scale);
        let refusal = check(&instance, &cuts(scale, weights, &list));
        assert!(matches!(refusal, Err(CheckError::Overpriced { .. })));
    }
    let refusal = check(&instance.reversed(), &Proof::Cuts(Some(certificate)));
    assert!(matches!(refusal, Err(CheckError::BadCut { .. })));
}

#[test]
fn cuts_stay_true_in_a_large_mesh_as_a_whole_or_as_a_part() {
    let (gadget, certificate) = combs();
    let planted = plant(&[&gadget], 3000, Boundary::Fixed, Surroundings::Identical, 1);
    let name = gadget.start().triangles().next().unwrap();
    let tree = Proof::Branches(Some(vec![Node::Leaf(certificate.clone())]));
    for proof in [Proof::Cuts(Some(certificate)), tree] {
        let part = |bound| Proof::Parts(vec![Part::new(name, bound, proof.clone())]);
        assert_eq!(check(&planted, &proof), Ok(13));
        assert_eq!(check(&planted, &part(13)), Ok(13));
        assert_eq!(check(&planted, &Proof::search(13, proof.clone())), Ok(13));
        assert!(matches!(check(&planted, &part(14)), Err(CheckError::Overclaim { .. })));
    }
    for unlisted in [Proof::Cuts(None), Proof::Branches(None)] {
        assert_eq!(check(&planted, &Proof::Parts(vec![Part::new(name, 13, unlisted)])), Ok(9));
    }
}

/// In `two_fans(6)` the start has 0-2, 0-3 and 0-4, and the target has 1-5, 2-5 and 3-5.
#[test]
fn a_set_that_no_sequence_need_touch_is_no_cut() {
    let triangles = |end, list: &[Triangle]| Cut::triangles(end, list.to_vec(), 0);
    let foreign = |a, b| CutFault::ForeignEdge(Edge::new(a, b));
    for (cut, fault) in [
        (edges(Start, &[], 0), CutFault::NoEdgeMustGo),
        (edges(Start, &[[0, 1], [4, 5]], 1), CutFault::NoEdgeMustGo),
        (edges(Start, &[[0, 2], [1, 5]], 1), foreign(1, 5)),
        (edges(Target, &[[0, 2], [1, 5]], 0), foreign(0, 2)),
        (edges(Start, &[[0, 2], [2, 2]], 1), foreign(2, 2)),
        (edges(Start, &[[0, 2], [2, u32::MAX]], 1), CutFault::NoSuchVertex(u32::MAX)),
        (edges(Start, &[[0, 2]], -1), CutFault::NegativePrice),
        (Cut::triangles(Start, vec![[0, 1, 5]], i64::MIN), CutFault::NegativePrice),
        (triangles(Start, &[]), CutFault::NoTriangleMustCome),
        (triangles(Start, &[[1, 2, 3], [1, 1, 5]]), CutFault::NoTriangleMustCome),
        (triangles(Start, &[[0, 1, 5], [2, 1, 0]]), CutFault::OwnTriangle([2, 1, 0])),
        (triangles(Target, &[[0, 1, 5], [2, 1, 0]]), CutFault::OwnTriangle([0, 1, 5])),
        (triangles(Start, &[[0, 1, 5], [0, 1, 6]]), CutFault::NoSuchVertex(6)),
    ] {
        let proof = cuts(9, &[], &[edges(Start, &[[0, 2]], 1), cut]);
        assert_eq!(check(&two_fans(6), &proof), Err(CheckError::BadCut { position: 1, fault }));
    }
    let refusal = check(&two_fans(6), &cuts(1, &[], &[edges(Start, &[[1, 5]], 1)])).unwrap_err();
    let message = refusal.map_vertices(|v| v + 1).to_string();
    assert_eq!(message, "cuts[0] lists the edge 2-6, which its end does not have");
}

/// The square has one flip, from 0-2 to 1-3, which makes the triangle 0 1 3.
#[test]
fn a_price_is_paid_in_one_direction_and_a_weight_in_both() {
    let square = two_fans(4);
    for cut in [
        edges(Start, &[[0, 2]], 4),
        edges(Target, &[[1, 3], [3, 1]], 4),
        Cut::triangles(Start, vec![[0, 1, 3], [1, 2, 3], [3, 1, 0]], 4),
        Cut::triangles(Target, vec![[0, 1, 2]], 4),
    ] {
        let with = |weight| check(&square, &cuts(10, &[([0, 1, 3], weight)], &[priced(&cut, 4)]));
        assert_eq!([with(6), with(-10)], [Ok(1), Ok(1)]);
        let (flip, scale) = (flip([0, 2], [1, 3]), 10);
        assert_eq!(with(7), Err(CheckError::Overpriced { flip, gain: 7, prices: 4, scale }));
        assert_eq!(
            with(-11),
            Err(CheckError::SteepFlip { flip: flip.reversed(), gain: 11, scale })
        );
    }
}

#[test]
fn weights_beside_cuts_count_with_their_sign() {
    let instance = case("channel").instance;
    let weights = super::brute_force::certificate(&instance, 36);
    let negated = Vec::from_iter(weights.weights().iter().map(|&(t, weight)| (t, -weight)));
    assert_eq!(check(&instance, &cuts(weights.scale(), weights.weights(), &[])), Ok(36));
    assert_eq!(check(&instance, &cuts(weights.scale(), &negated, &[])), Ok(11));
}

#[test]
fn prices_do_not_wrap_around() {
    let dearest = |count| cuts(i64::MAX, &[], &vec![edges(Start, &[[0, 2]], i64::MAX); count]);
    assert_eq!(check(&two_fans(4), &dearest(1)), Ok(1));
    for count in 2..=4 {
        let refusal = check(&two_fans(4), &dearest(count));
        assert!(matches!(refusal, Err(CheckError::Overpriced { .. })));
    }
}

#[test]
fn a_tree_must_be_whole_and_alone() {
    let branch = Node::branch(Start, flip([0, 2], [1, 3]));
    let tree = |nodes: &[&Node]| {
        check(&two_fans(6), &Proof::Branches(Some(nodes.iter().copied().cloned().collect())))
    };
    let leaf = empty_leaf();
    assert_eq!(tree(&[&branch, &leaf, &leaf]), Ok(3));
    for nodes in [&[][..], &[&branch], &[&branch, &leaf]] {
        assert_eq!(tree(nodes), Err(CheckError::MissingBranch));
    }
    assert_eq!(tree(&[&leaf, &branch]), Err(CheckError::NodeLeftOver { position: 1 }));
    assert_eq!(
        tree(&[&branch, &leaf, &leaf, &leaf]),
        Err(CheckError::NodeLeftOver { position: 3 })
    );
}

#[test]
fn a_branch_needs_a_flip_that_is_possible_and_not_postponed() {
    let (instance, real) = (two_fans(6), flip([0, 2], [1, 3]));
    let impossible = |instance: &Instance, end, flip| {
        let refusal = (0, CheckError::ImpossibleBranch { end, flip });
        assert_eq!(
            fault(instance, &[Node::branch(end, flip), empty_leaf(), empty_leaf()]),
            refusal
        );
    };
    impossible(&instance, Target, real);
    for flip in [real.reversed(), flip([0, 2], [1, 4]), flip([0, 1], [2, 2]), flip([9, 9], [0, 0])]
    {
        impossible(&instance, Start, flip);
    }
    // Edges that are fixed, or whose quadrilateral is not strictly convex.
    for instance in ["capped-channel-fixed", "collinear-hull"].map(|name| case(name).instance) {
        let mesh = instance.start();
        let stuck = mesh.edge_ids().filter(|&id| mesh.peek_flip(id).is_err());
        for [a, b, c, d] in stuck.filter_map(|id| mesh.quadrilateral(id)) {
            impossible(&instance, Start, flip([a, c], [b, d]));
        }
    }
    let branch = Node::branch(Start, real);
    let refusal = (1, CheckError::ImpossibleBranch { end: Start, flip: real });
    assert_eq!(fault(&instance, &[branch.clone(), branch.clone()]), refusal);
    let refusal = (2, CheckError::PostponedBranch { end: Start, flip: real });
    assert_eq!(fault(&instance, &[branch.clone(), empty_leaf(), branch]), refusal);
}

#[test]
fn a_postponed_flip_leaves_only_the_cuts_of_its_end_that_list_all_five_edges() {
    let (square, only) = (two_fans(4), flip([0, 2], [1, 3]));
    let with = |cuts: &[Cut]| {
        let leaves = [empty_leaf(), Node::Leaf(leaf(1, &[], cuts))];
        check(&square, &Proof::Branches(Some([&[Node::branch(Start, only)], &leaves[..]].concat())))
    };
    let five = Cut::edges(Start, five_edges(only).into(), i64::MAX);
    // No sequence postpones the only flip, so this leaf's bound is beyond every integer.
    assert_eq!(with(&[five.clone(), five.clone(), five.clone()]), Ok(1));
    assert!(check(&square, &cuts(1, &[], &[five])).is_err());
    for left_out in 1..5 {
        let mut four = five_edges(only).to_vec();
        four.remove(left_out);
        assert!(with(&[Cut::edges(Start, four, 2)]).is_err());
    }
    assert!(with(&[Cut::edges(Target, five_edges(only.reversed()).into(), 2)]).is_err());
    assert!(with(&[Cut::triangles(Start, vec![[0, 1, 3]], 2)]).is_err());
}

#[test]
fn a_postponed_flip_is_forgotten_when_its_triangle_goes_and_when_its_branch_ends() {
    let (instance, late) = (two_fans(6), flip([0, 2], [1, 3]));
    let branch = |flip| Node::branch(Start, flip);
    // The weights pay for the cut's other flips, which remove 0-3.
    let cut = Cut::edges(Start, five_edges(late).into(), 2);
    let needs_it = Node::Leaf(leaf(1, &[([2, 3, 4], -1), ([2, 3, 5], -1)], &[cut]));
    let (neighbour, far) = (flip([0, 3], [2, 4]), flip([0, 4], [3, 5]));
    let tree = |leaves: [&Node; 3], between: Flip| {
        let [first, second, third] = leaves.map(Node::clone);
        let (there, back) = (branch(between), branch(between.reversed()));
        vec![branch(late), empty_leaf(), there, back, first, second, third]
    };
    let empty = &empty_leaf();
    let passes = |nodes| check(&instance, &Proof::Branches(Some(nodes))).is_ok();
    assert!(passes(tree([&needs_it; 3], far)));
    assert!(passes(tree([empty, empty, &needs_it], neighbour)));
    // The neighbour's flip is undone, so the triangles are back. But they have been removed.
    assert_eq!(fault(&instance, &tree([&needs_it, empty, empty], neighbour)).0, 4);
    let sibling = [branch(far), branch(late), empty_leaf(), needs_it.clone(), needs_it];
    assert_eq!(fault(&instance, &sibling).0, 4);
}

#[test]
fn a_leaf_speaks_of_its_own_ends() {
    let branch = Node::branch(Start, flip([0, 2], [1, 3]));
    let gone = Node::Leaf(leaf(1, &[], &[edges(Start, &[[0, 2]], 1)]));
    let refusal = CheckError::BadCut { position: 0, fault: CutFault::ForeignEdge(Edge::new(0, 2)) };
    assert_eq!(fault(&two_fans(6), &[branch, gone, empty_leaf()]), (1, refusal));
}

#[test]
fn a_part_has_no_cuts_and_no_branches_beyond_its_walls() {
    let gadget = two_fans(6);
    let planted = plant(&[&gadget; 2], 100, Boundary::Fixed, Surroundings::Identical, 1);
    let in_first = |proof| check(&planted, &Proof::Parts(vec![Part::new([0, 1, 2], 0, proof)]));
    for (shift, is_own) in [(0, true), (6, false)] {
        let tree = vec![Node::branch(Start, flip([0, 2], [1, 3])), empty_leaf(), empty_leaf()];
        for proof in [
            cuts(1, &[], &[edges(Start, &[[0, 2]], 1)]),
            cuts(1, &[], &[Cut::triangles(Start, vec![[0, 1, 5]], 1)]),
            Proof::Branches(Some(tree)),
        ] {
            let proof = proof.map_vertices(|v| v + shift);
            assert_eq!(check(&planted, &proof), Ok(6));
            assert_eq!(in_first(proof).is_ok(), is_own);
        }
    }
}

#[test]
fn a_very_deep_tree_needs_no_deep_stack() {
    const DEPTH: usize = 100_000;
    let there = flip([0, 2], [1, 3]);
    let flips = [there, there.reversed()].into_iter().cycle().take(DEPTH);
    let leaves = std::iter::repeat_n(empty_leaf(), DEPTH + 1);
    let nodes = flips.map(|flip| Node::branch(Start, flip)).chain(leaves).collect();
    assert_eq!(check(&two_fans(4), &Proof::Branches(Some(nodes))), Ok(1));
}
