use fd_dag::{Claim, Dag};
use fd_io::{CgshopSolution, Claimed, Error, Input, Numbering, Output, Record, Sequence, Source};
use fd_proof::{Certificate, Cut, CutCertificate, Node, Part, Proof};
use fd_tri::{Edge, Flip, Side};

use crate::*;

fn flips() -> [Flip; 2] {
    [Flip::new(Edge::new(0, 2), Edge::new(1, 3)), Flip::new(Edge::new(0, 3), Edge::new(1, 4))]
}

fn proof() -> Proof {
    let checkable = Proof::Weights(Some(Certificate::new(1, vec![([0, 1, 2], -1)])));
    Proof::Parts(vec![Part::new([0, 1, 2], 2, Proof::search(1, checkable))])
}

fn claimed(source: Source, first: u32) -> Result<Claimed, Error> {
    Claimed::read(source, &ReadOptions::new(), &Numbering::counting_from(first))
}

fn sequence(bytes: impl Into<Vec<u8>>, first: u32) -> Result<Sequence, Error> {
    claimed(Source::bytes("s", bytes), first).map(|claimed| match claimed {
        Claimed::Sequence(sequence) => sequence,
        other => panic!("{other:?}"),
    })
}

#[test]
fn version_1_is_read_and_written_unchanged() {
    let record = Record::new(&flips(), 2, &proof(), &Numbering::default());
    assert_eq!(Record::read(sample("result-v1.json")).unwrap(), record);
    assert_eq!(Record::read(sample("result-v1.fdb")).unwrap(), record);
    let stored = |name| std::fs::read(sample(name)).unwrap();
    assert_eq!(record.to_bytes(), stored("result-v1.fdb"));
    let json: serde_json::Value = serde_json::from_slice(&stored("result-v1.json")).unwrap();
    assert_eq!(serde_json::to_value(&record).unwrap(), json);
}

/// A true proof for the pentagon, with every field of version 2.
fn branches() -> Proof {
    let leaf = |weights, cuts| Node::Leaf(CutCertificate::new(Certificate::new(2, weights), cuts));
    let cuts = vec![
        Cut::edges(Side::Start, vec![Edge::new(0, 2), Edge::new(0, 3)], 1),
        Cut::triangles(Side::Target, vec![[0, 1, 2]], 1),
    ];
    let first = leaf(vec![([0, 1, 4], 2)], Vec::new());
    Proof::Branches(Some(vec![Node::branch(Side::Start, flips()[0]), first, leaf(vec![], cuts)]))
}

#[test]
fn version_2_is_read_and_written_unchanged() {
    let record = Record::new(&flips(), 2, &branches(), &Numbering::default());
    assert_eq!(Record::read(sample("result-v2.json")).unwrap(), record);
    assert_eq!(Record::read(sample("result-v2.fdb")).unwrap(), record);
    let stored = |name| std::fs::read(sample(name)).unwrap();
    assert_eq!(record.to_bytes(), stored("result-v2.fdb"));
    let json: serde_json::Value = serde_json::from_slice(&stored("result-v2.json")).unwrap();
    assert_eq!(serde_json::to_value(&record).unwrap(), json);
}

#[test]
fn cuts_and_branches_raise_the_version_wherever_they_stand() {
    let cut = Cut::edges(Side::Target, vec![Edge::new(1, 3)], i64::MAX);
    let cuts = CutCertificate::new(Certificate::new(7, vec![([1, 3, 4], i64::MIN)]), vec![cut]);
    for new in [Proof::Cuts(None), Proof::Branches(None), Proof::Cuts(Some(cuts)), branches()] {
        let search = Proof::search(1, new.clone());
        let parts = [Proof::MissingEdges, search.clone()].map(|p| Part::new([0, 1, 2], 1, p));
        for proof in [new, search, Proof::Parts(parts.into())] {
            let record = Record::new(&flips(), 2, &proof, &Numbering::counting_from(1));
            let (json, binary) = (serde_json::to_string(&record).unwrap(), record.to_bytes());
            assert!(json.contains(r#""version":2"#) && binary[8] == 2, "{json}");
            for bytes in [json.into_bytes(), binary] {
                assert_eq!(sequence(bytes, 1).unwrap().proof(), Some(&proof));
            }
        }
    }
}

#[test]
fn a_malformed_cut_or_node_is_refused_with_its_place() {
    let text = std::fs::read_to_string(sample("result-v2.json")).unwrap();
    for (from, to, cause) in [
        (r#""edges""#, r#""sides""#, r#"cuts[0] needs either "edges" or "triangles""#),
        (r#""triangles""#, r#""edges": [], "triangles""#, "cuts[1] needs either"),
        (r#""end": "target""#, r#""end": "goal""#, "expected `start` or `target`"),
        (r#""price": 1"#, r#""price": 9223372036854775808"#, "an integer below 2^63"),
        (r#""price": 1"#, r#""cost": 1"#, "missing field `price`"),
        (r#""end": "start", "remove""#, r#""remove""#, "nodes[0] needs either"),
        (r#""scale": 2"#, r#""end": "start", "scale": 2"#, "nodes[1] needs either"),
    ] {
        let message = sequence(text.replacen(from, to, 1), 0).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn only_two_extensions_turn_a_result_from_json() {
    let folder = tempfile::tempdir().unwrap();
    let record = Record::read(sample("result-v1.json")).unwrap();
    for (name, first) in [("r.fdb", 0x89), ("r.txt", b'0'), ("r.dat", b'{'), ("r", b'{')] {
        let path = folder.path().join(name);
        record.write(&Output::new(&path, &[]).unwrap()).unwrap();
        assert_eq!(std::fs::read(path).unwrap()[0], first, "{name}");
    }
}

#[test]
fn a_bounded_result_has_no_distance() {
    let record = Record::new(&flips(), 1, &Proof::MissingEdges, &Numbering::counting_from(1));
    let expected = r#"{"format":"flipdist-result","version":1,"status":"bounded","distance":null,"lower_bound":1,"upper_bound":2,"flips":[{"remove":[1,3],"insert":[2,4]},{"remove":[1,4],"insert":[2,5]}],"proof":{"kind":"missing-edges"}}"#;
    assert_eq!(serde_json::to_string(&record).unwrap(), expected);
}

#[test]
fn a_result_comes_back_as_a_claim_that_counts_from_zero() {
    let record = Record::new(&flips(), 2, &proof(), &Numbering::counting_from(1));
    for bytes in [serde_json::to_vec(&record).unwrap(), record.to_bytes()] {
        let sequence = sequence(bytes, 1).unwrap();
        assert_eq!(sequence.claims(), flips().map(Claim::from));
        assert_eq!((sequence.lower_bound(), sequence.proof()), (Some(2), Some(&proof())));
        assert_eq!(sequence.contradiction(), None);
    }
}

#[test]
fn figures_that_disagree_with_the_flips_are_pointed_out() {
    let text = std::fs::read_to_string(sample("result-v1.json")).unwrap();
    for field in ["distance", "lower_bound", "upper_bound"] {
        let forged = text.replacen(&format!("\"{field}\": 2"), &format!("\"{field}\": 1"), 1);
        assert!(sequence(&*forged, 0).unwrap().contradiction().unwrap().contains(field));
        assert!(serde_json::from_str::<Record>(&forged).is_err());
    }
    let newer = text.replace("\"version\": 1", "\"version\": 3").replace("remove", "out");
    assert!(sequence(newer, 0).unwrap_err().to_string().contains("format version 3"));
}

#[test]
fn proofs_as_other_programs_write_them() {
    let read = |proof: &str| sequence(format!(r#"{{"flips": [], "proof": {proof}}}"#), 0);
    let weights = |w: &str| {
        read(&format!(r#"{{"kind": "weights", "scale": 2.0, "weights": [[0.0, 1, 2, {w}]]}}"#))
    };
    for (text, weight) in [("-3.0", -3), ("9007199254740993", (1 << 53) + 1)] {
        let expected = Proof::Weights(Some(Certificate::new(2, vec![([0, 1, 2], weight)])));
        assert_eq!(weights(text).unwrap().proof(), Some(&expected));
    }
    for inexact in ["0.5", "9007199254740993.0", "9223372036854775808", "1e30"] {
        assert!(weights(inexact).unwrap_err().to_string().contains("an integer below 2^63"));
    }
    assert_eq!(read(r#"{"kind": "parts"}"#).unwrap().proof(), None);
}

#[test]
fn flips_as_people_write_them() {
    for text in [
        "0 2\n0 3\n",
        "0 2 1 3\n\n# then\n0 3",
        "0-2 -> 1-3\n0-3 \u{2192} 1-4\n",
        "My flips\r\n1. (0, 2)\r\n2. (0, 3)\r\n",
        "a,b,c,d\n0,2,1,3\n0,3,1,4\n",
        ",0,1\n0,0,2\n1,0,3\n",
        "0,2 1,3\n0,3 1,4\n",
        "0,0;2,0\n0,0;3,0\n",
        "0.000000000000000000e+00 2.000000000000000000e+00\n0 3.0\n",
        "flip 0 2\nflip 0 3\n",
        "Rotation distance: 2 (optimal)\n  1  0-2 -> 1-3   at node 3\n  2  0-3 -> 1-4   at node 2\n",
        "insert_a,insert_b,remove_a,remove_b\n1,3,0,2\n1,4,0,3\n",
        r#"{"version": 1.0, "distance": 2.0, "flips": [[0.0, 2.0], [0, 3]]}"#,
        "d,a,c,b\n3,0,1,2\n4,0,1,3\n",
        "[[0, 2], [0, 3]]",
        "[(0, 2), (0, 3)]",
        r#"{"flips": [{"remove": [2, 0]}, [0, 3, 1, 4]]}"#,
    ] {
        let sequence = sequence(text, 0).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(fd_dag::replay(&pentagon(), sequence.claims()), Ok(flips().into()), "{text}");
    }
    assert_eq!(sequence("# none\n", 0).unwrap().claims(), []);
    assert_eq!(sequence("# one\n\n0 2\n", 0).unwrap().line(0), Some(3));
}

#[test]
fn a_bad_list_of_flips_is_refused() {
    for (text, expected) in [
        ("0 2\n0 3 1\n", "s, line 2: this flip has 3 numbers"),
        ("0 2 1\n", "s, line 1: this flip has 3 numbers"),
        ("0 2\n0 x\n", "s, line 2: \"x\" is not a number"),
        ("0 x\n0 3 1 4\n", "s, line 1: \"x\" is not a number"),
        ("0 2\n0 -3\n", "s, line 2: -3 is not a vertex number"),
        ("0 2\n0 3 x 4\n", "s, line 2: \"x\" is not a number"),
        (r#"{"instance_uid": "x", "flips": [[[[0, 2]]],]}"#, "line 1, column 44"),
        ("0 2.5\n", "2.5 is not a vertex number"),
        ("no flips here\n", "not a row of numbers"),
        (r#"{"points": []}"#, "it has no \"flips\""),
    ] {
        let error = sequence(text, 0).unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn a_cgshop_solution_is_checked_for_every_triangulation() {
    let input = Input::read([sample("cgshop.json")], &ReadOptions::new()).unwrap();
    let text = std::fs::read_to_string(sample("cgshop.solution.json")).unwrap();
    let check = |text: &str| match claimed(Source::bytes("s", text), 0).unwrap() {
        Claimed::Cgshop(solution) => solution.check(&input).unwrap().map(|r| r.to_string()),
        other => panic!("{other:?}"),
    };
    assert_eq!(check(&text), None);
    for (old, new, expected) in [
        (
            "[[[0, 2]]]",
            "[[[0, 2], [0, 3]]]",
            "in triangulation 0, round 1, flip 2 cannot remove edge 0-3",
        ),
        ("[[[1, 4]]]", "[[[0, 1]]]", "in triangulation 1, round 1"),
        (", []]", ", [[[0, 3]]]]", "triangulations 0 and 2 do not end at the same"),
        (", []]", "]", "flips for 2 triangulations, but the instance has 3"),
        ("pentagon", "hexagon", "it is for the instance \"hexagon\""),
    ] {
        let refusal = check(&text.replace(old, new)).unwrap();
        assert!(refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn a_written_cgshop_solution_has_the_rounds_of_the_dag() {
    let case = fd_testkit::case("worked-example");
    let input = Input::read([&case.path], &ReadOptions::new()).unwrap();
    let edges = [[0, 5], [0, 6], [0, 8], [0, 10], [0, 9], [0, 7], [1, 4], [2, 4], [0, 4]];
    let forward = || Dag::new(&case.instance, edges.map(Edge::from)).unwrap();
    let rest = Dag::new(&input.instance(1, 1).unwrap(), Vec::<Edge>::new()).unwrap();
    let solution = CgshopSolution::new(&input, &[forward(), rest]).unwrap();
    assert_eq!((solution.round_count(), solution.flip_count()), (4, 9));
    assert!(CgshopSolution::new(&input, &[forward(), forward()]).is_err());

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("solution.json");
    solution.write(&Output::new(&path, &[]).unwrap()).unwrap();
    assert!(matches!(claimed(path.into(), 0), Ok(Claimed::Cgshop(back)) if back == solution));
}
