//! False proofs about the centre are refused, or come to no more than is true.

use fd_tri::Side::{Start, Target};
use fd_tri::{Collection, Edge, PointSet, Triangle, Triangulation};

use crate::CenterNode::{Branch, Single, Weights};
use crate::{
    CenterNode, CenterProof, Certificate, CheckError, Cut, CutCertificate, CutFault, Proof,
    check_center,
};

const RISING: [Triangle; 2] = [[0, 1, 2], [0, 2, 3]];
const FALLING: [Triangle; 2] = [[0, 1, 3], [1, 2, 3]];

/// The rising diagonal costs 3 and the falling one 2.
fn squares() -> Collection {
    let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]).unwrap();
    let mesh =
        |triangles: [Triangle; 2]| Triangulation::new(square.clone(), &triangles, &[]).unwrap();
    Collection::new([RISING, RISING, FALLING, FALLING, FALLING].map(mesh).into()).unwrap()
}

/// The same claim for both rising members, and another for the three falling ones.
fn members(rising: (i64, &[Cut]), falling: (i64, &[Cut])) -> Vec<CutCertificate> {
    let one = |(weight, cuts): (i64, &[Cut])| {
        CutCertificate::new(Certificate::new(6, vec![(FALLING[0], weight)]), cuts.to_vec())
    };
    [rising, rising, falling, falling, falling].map(one).into()
}

fn check_tree(nodes: Vec<CenterNode>) -> Result<usize, CheckError> {
    check_center(&squares(), &CenterProof::Branches(Some(nodes)))
}

fn check(members: Vec<CutCertificate>) -> Result<usize, CheckError> {
    check_center(&squares(), &CenterProof::Weights(Some(members)))
}

#[test]
fn no_weights_and_no_cuts_that_pass_prove_more_than_the_least_cost() {
    let cuts = |price| {
        let sets = [[0, 2], [1, 3], [0, 1], [1, 1]].map(|edge| vec![Edge::from(edge)]);
        let edges = sets.into_iter().chain([vec![Edge::new(0, 2), Edge::new(1, 3)], Vec::new()]);
        let edges = edges
            .flat_map(move |set| [Start, Target].map(|end| Cut::edges(end, set.clone(), price)));
        let lists =
            [&RISING[..], &RISING[..1], &FALLING, &FALLING[1..], &[RISING[0], FALLING[0]], &[]];
        let triangles =
            lists.map(|set| [Start, Target].map(|end| Cut::triangles(end, set.into(), price)));
        Vec::from_iter(edges.chain(triangles.concat()))
    };
    let claims = Vec::from_iter(
        [(6, 0), (3, 3), (0, 6), (-3, 3), (-6, 0), (-6, 12), (6, 12)]
            .into_iter()
            .flat_map(|(weight, price)| cuts(price).into_iter().map(move |cut| (weight, [cut]))),
    );
    let mut passed = 0;
    for (rising, falling) in claims.iter().flat_map(|a| claims.iter().map(move |b| (a, b))) {
        if let Ok(bound) = check(members((rising.0, &rising.1), (falling.0, &falling.1))) {
            assert_eq!(bound, 2, "{rising:?} {falling:?}");
            passed += 1;
        }
    }
    assert!(passed > 100);
}

#[test]
fn a_fault_names_its_member() {
    let fault = |members| match check(members) {
        Err(CheckError::InMember { position, error }) => (position, *error),
        other => panic!("{other:?}"),
    };
    assert!(matches!(fault(members((6, &[]), (7, &[]))), (2, CheckError::SteepFlip { .. })));
    let diagonal = |end, ends: [u32; 2], price| [Cut::edges(end, vec![ends.into()], price)];
    let overpriced = fault(members((1, &diagonal(Start, [0, 2], 6)), (0, &[])));
    assert!(matches!(overpriced, (0, CheckError::Overpriced { .. })));
    let faults = [
        (diagonal(Start, [1, 3], 1), CutFault::ForeignEdge(Edge::new(1, 3))),
        (diagonal(Target, [0, 2], 1), CutFault::NoEdgeMustGo),
        (diagonal(Target, [1, 9], 1), CutFault::NoSuchVertex(9)),
        (diagonal(Start, [0, 2], -1), CutFault::NegativePrice),
    ];
    for (cuts, cause) in faults {
        let refusal = CheckError::BadCut { position: 0, fault: cause };
        assert_eq!(fault(members((0, &cuts), (0, &[]))), (0, refusal));
    }
    let count = |listed| Err(CheckError::MemberCount { listed, members: 5 });
    assert_eq!(check(members((0, &[]), (0, &[]))[1..].to_vec()), count(4));
    assert_eq!(check_center(&squares(), &CenterProof::Pair(Proof::MissingEdges)), count(2));
}

#[test]
fn a_tree_leaves_no_case_open() {
    let in_node = |position, error| Err(CheckError::InNode { position, error: Box::new(error) });
    let single = |triangles: &[Triangle]| Single(triangles.into(), vec![Proof::MissingEdges; 5]);
    let (edge, none) = (Edge::new(0, 2), Weights(members((0, &[]), (0, &[]))));
    assert_eq!(check_tree(vec![Branch(edge), none.clone(), single(&RISING)]), Ok(2));
    assert_eq!(check_tree(vec![Branch(edge), none.clone()]), Err(CheckError::MissingBranch));
    assert_eq!(check_tree(vec![none.clone(); 2]), Err(CheckError::NodeLeftOver { position: 1 }));
    assert_eq!(check_tree(vec![single(&RISING)]), in_node(0, CheckError::OpenEdge { edge }));
    let both = vec![Branch(edge), single(&RISING), single(&RISING)];
    assert_eq!(check_tree(both), in_node(1, CheckError::OpenEdge { edge }));
    let half = vec![Branch(edge), none, single(&RISING[..1])];
    assert_eq!(check_tree(half), in_node(2, CheckError::NoTriangulation));
    let stray = vec![Branch(Edge::new(0, 4))];
    assert_eq!(check_tree(stray), in_node(0, CheckError::BadBranch { vertex: 4 }));
}

#[test]
fn a_case_lifts_the_tolls_only_of_the_triangles_that_it_rules_out() {
    // These weights show that the rising centre costs 3, and say nothing of the falling one.
    let against_rising = || Weights(members((0, &[]), (-6, &[])));
    let falling = Single(FALLING.into(), vec![Proof::MissingEdges; 5]);
    assert_eq!(check_tree(vec![Branch(Edge::new(1, 3)), against_rising(), falling]), Ok(2));
    for edge in [[0, 2], [1, 3], [0, 1], [2, 2]].map(Edge::from) {
        assert_eq!(check_tree(vec![Branch(edge), against_rising(), against_rising()]), Ok(2));
    }
}
