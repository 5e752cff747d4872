use fd_dag::Paths;
use fd_io::{CenterEvidence, CenterRecord, Claimed, Input, Measure, ReadOptions, Source};
use fd_proof::{CenterNode, CenterProof, Certificate, Cut, CutCertificate, Proof};
use fd_tri::{Edge, Side};

use crate::POINTS;

/// Two fans of the pentagon, with vertices that count from 1.
fn input() -> Input {
    let files = [POINTS, "1 2 3\n1 3 4\n1 4 5\n", "1 2 5\n2 3 4\n2 4 5\n"];
    Input::read(files.map(|text| Source::bytes("t.txt", text)), &ReadOptions::new()).unwrap()
}

fn paths(input: &Input, first: &[&[[u32; 2]]]) -> Paths {
    let first = first.iter().map(|round| round.iter().map(|&ends| Edge::from(ends)).collect());
    let paths: [Vec<Vec<Edge>>; 2] = [first.collect(), Vec::new()];
    Paths::replay(&input.collection().unwrap(), paths).unwrap()
}

#[test]
fn every_kind_of_proof_by_flips_is_read_back_as_it_was_written() {
    let input = input();
    let paths = paths(&input, &[&[[0, 2]], &[[0, 3]]]);
    let weights = Certificate::new(7, vec![([1, 3, 4], i64::MIN), ([0, 1, 2], 3)]);
    let cuts = vec![
        Cut::edges(Side::Start, vec![Edge::new(0, 3), Edge::new(0, 2)], 1),
        Cut::triangles(Side::Target, vec![[1, 2, 3], [0, 1, 2]], 2),
    ];
    let members = [cuts, Vec::new()].map(|cuts| CutCertificate::new(weights.clone(), cuts));
    let distances = vec![Proof::Weights(Some(weights)), Proof::MissingEdges];
    let nodes = vec![
        CenterNode::Branch(Edge::new(1, 3)),
        CenterNode::Weights(members.to_vec()),
        CenterNode::Single(vec![[0, 1, 4], [1, 2, 3], [1, 3, 4]], distances.clone()),
    ];
    for proof in [
        CenterProof::MissingEdges,
        CenterProof::Pair(distances[0].clone()),
        CenterProof::Weights(None),
        CenterProof::Weights(Some(members.to_vec())),
        CenterProof::Branches(None),
        CenterProof::Branches(Some(nodes)),
    ] {
        let evidence = Some(CenterEvidence::Flips(proof.clone()));
        let record = CenterRecord::new(&input, Measure::Flips, paths.clone(), 2, evidence);
        let json = serde_json::to_string(&record).unwrap();
        assert!(json.contains(r#""center":[[1,2,5],[2,3,4],[2,4,5]]"#), "{json}");
        let source = Source::bytes("c.json", json);
        let claimed = Claimed::read(source, &ReadOptions::new(), input.numbering()).unwrap();
        let claimed = claimed.to_center().unwrap();
        assert!(matches!(claimed.proof(), Some(CenterEvidence::Flips(read)) if *read == proof));
        assert_eq!(claimed.replay(&input, &input.collection().unwrap()).unwrap(), paths);
    }
}

#[test]
fn a_length_is_a_distance_only_where_the_path_is_known_to_be_shortest() {
    let input = input();
    let distances = |by, first: &[&[[u32; 2]]], lower_bound| {
        CenterRecord::new(&input, by, paths(&input, first), lower_bound, None).distances()
    };
    let direct: &[&[_]] = &[&[[0, 2]], &[[0, 3]]];
    let around: &[&[_]] = &[&[[0, 3]], &[[0, 2]], &[[2, 4]]];
    assert_eq!(distances(Measure::Flips, direct, 0), [Some(2), Some(0)]);
    assert_eq!(distances(Measure::Flips, around, 2), [None, Some(0)]);
    assert_eq!(distances(Measure::Rounds, direct, 1), [None, Some(0)]);
    assert_eq!(distances(Measure::Rounds, direct, 2), [Some(2), Some(0)]);
}
