//! `solve` and `decide`.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, WORKED};

const SQUARE: &str = r#"{"points": [[0, 0], [1, 0], [1, 1], [0, 1]],
    "start": [[0, 1, 2], [0, 2, 3]], "target": [[0, 1, 3], [1, 2, 3]]}"#;

#[test]
fn the_result_has_the_promised_form_on_screen_and_in_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write("square.json", SQUARE);
    let run = sandbox.run(0, "solve square.json --json -o result.json");
    let expected = json!({
        "format": "flipdist-result", "version": 1, "status": "optimal",
        "distance": 1, "lower_bound": 1, "upper_bound": 1,
        "flips": [{"remove": [0, 2], "insert": [1, 3]}], "proof": {"kind": "missing-edges"},
    });
    assert_eq!(run.json(), expected);
    assert_eq!((sandbox.read("result.json"), run.stderr), (run.stdout, String::new()));
}

#[test]
fn every_case_is_solved_and_its_certificate_is_confirmed() {
    let sandbox = Sandbox::new();
    for case in fd_testkit::cases("") {
        let file = format!("data/cases/{}.json", case.name);
        let result = sandbox.run(0, &format!("solve {file} --json --certificate -o r.json")).json();
        assert_eq!(result["distance"], case.distance, "{file}");
        let verdict = sandbox.run(0, &format!("verify {file} --solution r.json --json")).json();
        assert_eq!(verdict["optimal"], true, "{file}");
    }
}

#[test]
fn the_text_is_short_and_in_the_input_s_numbers() {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", "x,y\n0,0\n1,0\n1,1\n0,1\n9,9\n");
    sandbox.write("start.txt", "1 2 3\n1 3 4\n");
    sandbox.write("target.txt", "1 2 4\n2 3 4\n");
    insta::assert_snapshot!(sandbox.transcript(&[
        "solve points.csv start.txt target.txt --index-base 1",
        "solve points.csv start.txt target.txt --index-base 1 --quiet --pair 1 0",
        "solve data/cases/identical.json",
        "solve ((aa)a)a a(a(aa))",
        "solve ((aa)a)a a(a(aa)) --json",
        "decide ((aa)a)a a(a(aa)) -k 1",
        "decide ((aa)a)a a(a(aa)) -k 2",
        "decide ((aa)a)a a(a(aa)) -k 3",
        "decide ((aa)a)a a(a(aa)) -k 3 --at-most --json",
    ]));
    let lines = |flag| {
        sandbox.run(0, &format!("solve data/cases/channel.json {flag}")).stdout.lines().count()
    };
    assert_eq!((lines(""), lines("--all")), (2 + 10 + 1, 2 + 36));
}

#[test]
fn decide_answers_by_its_exit_code_with_both_engines() {
    let sandbox = Sandbox::new();
    for engine in ["auto", "flipdt"] {
        for (k, exactly, at_most) in [(0, 1, 1), (9, 1, 1), (10, 0, 0), (11, 1, 0)] {
            let question = format!("decide data/cases/unorderable-0.json -k {k} --engine {engine}");
            sandbox.run(exactly, &question);
            let reply = sandbox.run(at_most, &format!("{question} --at-most --json")).json();
            assert_eq!(reply["answer"], ["yes", "no"][at_most as usize]);
        }
    }
}

#[test]
fn a_limit_gives_exit_3_with_bounds_and_a_valid_sequence() {
    let sandbox = Sandbox::new();
    sandbox.run(0, "gen convex -n 200 -o hard.json");
    for (limit, stopped) in [
        ("--time-limit 0", "time-limit"),
        ("--time-limit 0.1 --engine flipdt", "time-limit"),
        ("--memory-limit 1K", "memory-limit"),
    ] {
        let result = sandbox.run(3, &format!("solve hard.json --json -o r.json {limit}")).json();
        assert_eq!((&result["status"], &result["distance"]), (&json!("bounded"), &Value::Null));
        assert_eq!(result["stopped"], stopped);
        let verdict = sandbox.run(0, "verify hard.json --solution r.json --json").json();
        assert_eq!(
            (&verdict["length"], &verdict["optimal"]),
            (&result["upper_bound"], &json!(false))
        );
    }
    let text = sandbox.run(3, "solve hard.json --time-limit 0").stdout;
    assert!(text.starts_with("Flip distance: between ") && text.lines().count() > 200, "{text}");
    let reply = sandbox.run(3, "decide data/cases/channel.json -k 30 --time-limit 0 --json").json();
    assert_eq!(reply["answer"], "unknown");
}

#[test]
fn the_result_is_the_same_at_any_thread_count() {
    let sandbox = Sandbox::new();
    for input in ["data/cases/holes.json --certificate", &format!("{WORKED} --engine flipdt")] {
        let solve = |threads| sandbox.run(0, &format!("solve {input} --json --threads {threads}"));
        assert_eq!(solve(1).stdout, solve(3).stdout);
    }
}

#[test]
fn bad_usage_gives_exit_2_and_names_the_cause() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("solve missing.json".into(), "missing.json"),
        ("solve 'a\u{1b}[2Jb.json/'".into(), r"\u{1b}"),
        ("solve - -".into(), "only one argument"),
        (format!("solve {WORKED} --pair 0 2"), "no triangulation 2"),
        (format!("solve {WORKED} --time-limit -1"), "number of seconds"),
        (format!("solve {WORKED} --memory-limit lots"), "such as 500M"),
        (format!("solve {WORKED} --threads 0"), "--threads"),
        (format!("decide {WORKED} -k -1"), "-k"),
        (format!("dag {WORKED} --json --format dot"), "different formats"),
        (format!("dag {WORKED} -o picture.png"), "--format"),
        (format!("draw {WORKED} -o picture.png"), ".svg or .html"),
        (format!("trace {WORKED} --from 0-1"), "necessary edge"),
        ("gen random --holes 2".into(), "gen polygon"),
        ("gen lattice -n 31".into(), "no such grid"),
        ("gen convex -n 2".into(), "number of points"),
    ] {
        let arguments: String = arguments;
        let run = sandbox.run(2, &arguments);
        assert!(run.stdout.is_empty() && run.stderr.contains(cause), "{arguments}: {run:?}");
    }
}
