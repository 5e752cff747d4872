//! `cargo xtask bench` on a tiny corpus: it must pass right answers and fail wrong ones.

use std::fs;
use std::path::Path;
use std::process::Command;

/// A convex hexagon whose two triangulations have three missing edges and are four flips apart.
fn write_corpus(folder: &Path, distance: usize) {
    let table = "start\ttarget\tdistance\tpublished\tpublished_ms";
    let challenge = r#"{"content_type": "CGSHOP2026_Instance", "instance_uid": "hexagon",
        "points_x": [0, 1, 2, 3, 4, 5], "points_y": [0, 1, 4, 9, 16, 25],
        "triangulations": [[[0, 2], [2, 4], [0, 4]], [[1, 3], [3, 5], [1, 5]]]}"#;
    for (name, text) in [
        ("sea2024/hexagon/points", "0 0\n1 1\n2 4\n3 9\n4 16\n5 25\n"),
        ("sea2024/hexagon/triangulation/even", "0 1 2\n2 3 4\n4 5 0\n0 2 4\n"),
        ("sea2024/hexagon/triangulation/odd", "1 2 3\n3 4 5\n5 0 1\n1 3 5\n"),
        ("sea2024/hexagon/expected.tsv", &format!("{table}\nodd\teven\t{distance}\topen\t1500\n")),
        ("cgshop2026/hexagon.json", challenge),
        (
            "cgshop2026/expected.tsv",
            &format!("instance\tpoints\tlower\tupper\nhexagon\t6\t{distance}\t\n"),
        ),
    ] {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
}

/// Whether it succeeded, and all that it printed.
fn bench(corpus: &Path, arguments: &[&str]) -> (bool, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .args(["bench", "--no-release", "--certificates", "--corpus"])
        .arg(corpus)
        .args(arguments)
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn any_part_of_a_corpus_is_solved_beside_its_baseline() {
    let corpus = tempfile::tempdir().unwrap();
    write_corpus(corpus.path(), 4);
    let (set, challenge) = ("1 of 1 proved; published: 1.50 s", "distance 4");
    for (part, expected) in [
        ("", [true, true]),
        ("sea2024", [true, false]),
        ("sea2024/hexagon", [true, false]),
        ("cgshop2026", [false, true]),
        ("cgshop2026/hexagon.json", [false, true]),
    ] {
        let (is_success, text) = bench(&corpus.path().join(part), &[]);
        assert!(is_success, "{text}");
        assert_eq!([set, challenge].map(|line| text.contains(line)), expected, "{text}");
    }
}

#[test]
fn a_wrong_answer_fails_each_suite() {
    let corpus = tempfile::tempdir().unwrap();
    write_corpus(corpus.path(), 5);
    let (is_success, text) = bench(corpus.path(), &["sea2024", "cgshop"]);
    assert!(!is_success && text.contains("these suites failed: sea2024, cgshop"), "{text}");
    assert!(text.contains("wrong answer on hexagon, odd to even"), "{text}");
}

#[test]
fn what_was_not_proved_or_not_run_is_said() {
    let corpus = tempfile::tempdir().unwrap();
    write_corpus(corpus.path(), 4);
    for (arguments, succeeds, message) in [
        (&["sea2024", "--time-limit", "0"][..], false, "1 of 1 pairs were not proved"),
        (&["near-delaunay"], false, "near-delaunay needs --corpus with its files"),
        (&["cgshop", "--pair", "0", "2"], true, "skipped: too few triangulations"),
    ] {
        let (is_success, text) = bench(corpus.path(), arguments);
        assert!(is_success == succeeds && text.contains(message), "{text}");
    }
}

#[test]
fn a_pair_counts_as_certified_only_if_the_checker_confirms_its_distance() {
    let corpus = tempfile::tempdir().unwrap();
    write_corpus(corpus.path(), 4);
    for suite in ["certify-sets", "certify-cgshop"] {
        for (seconds, figures, verdict) in [
            ("60", "1 of 1 proved, 1 certified", "met"),
            ("0", "0 of 1 proved, 0 certified", "MISSED"),
        ] {
            let (is_success, text) = bench(corpus.path(), &[suite, "--time-limit", seconds]);
            assert!(is_success && text.contains(figures), "{text}");
            assert!(text.contains(&format!("all certified: {verdict}")), "{text}");
        }
    }
    write_corpus(corpus.path(), 5);
    assert!(!bench(corpus.path(), &["certify-cgshop"]).0);
}
