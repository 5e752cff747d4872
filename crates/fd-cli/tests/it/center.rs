//! `center`, and the commands that take its result.

use serde_json::{Value, json};

use crate::sandbox::{STUDY, Sandbox, WORKED};

const MEASURES: [(&str, &str); 2] = [("flips", "solve"), ("rounds", "rounds")];
const TREES: &str = "'((ab)c)d' '(a(bc))d' 'a((bc)d)'";
/// Their centre takes weights by flips, and a SAT solver by rounds.
const FIVE: &str = "data/examples/five.trees";

fn verdict(sandbox: &Sandbox, exit: i32, input: &str, result: &Value) -> Value {
    sandbox.write("claim.json", result);
    sandbox.run(exit, &format!("verify {input} --solution claim.json --json")).json()
}

fn solved(sandbox: &Sandbox, by: &str) -> Value {
    sandbox.run(0, &format!("center {FIVE} --by {by} --certificate --json")).json()
}

fn saved(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_str(&sandbox.read(name)).unwrap()
}

/// The fields that every program writes, with a path that makes a flip and takes it back.
fn with_detour(result: &Value) -> Value {
    let mut paths: Vec<Vec<Value>> = serde_json::from_value(result["paths"].clone()).unwrap();
    let path = paths.iter_mut().find(|path| !path.is_empty()).unwrap();
    let flip = path[0][0].clone();
    path.splice(
        ..0,
        [json!([flip]), json!([{ "remove": flip["insert"], "insert": flip["remove"] }])],
    );
    let cost = result["upper_bound"].as_u64().unwrap() + 2;
    json!({
        "by": result["by"], "status": "optimal", "cost": cost, "lower_bound": cost,
        "upper_bound": cost, "center": result["center"], "paths": paths,
    })
}

#[test]
fn each_distance_is_that_of_the_input_and_the_written_centre() {
    let sandbox = Sandbox::new();
    for (by, solve) in MEASURES {
        let run = format!("centre {STUDY} --by {by} --certificate --json --center c.txt -o r.json");
        let result = sandbox.run(0, &run).json();
        let distance = |at: usize| {
            let pair = format!("{solve} c.points.txt {STUDY}/t{at}.txt c.0.txt --json");
            sandbox.run(0, &pair).json()["distance"].as_u64().unwrap()
        };
        let distances = [1, 2, 3, 4].map(distance);
        assert_eq!(result["distances"], json!(distances));
        assert_eq!(result["cost"], distances.iter().sum::<u64>());
        assert_eq!(saved(&sandbox, "r.json"), result);
        let verdict = verdict(&sandbox, 0, STUDY, &result);
        assert!(verdict["optimal"] == true && verdict["cost"] == result["cost"], "{verdict}");
    }
}

#[test]
fn the_text_gives_the_centre_and_bad_usage_is_refused_before_the_search() {
    let sandbox = Sandbox::new();
    sandbox.run(0, &format!("solve {WORKED} -o pair.json"));
    let transcript = sandbox.transcript(&[
        &format!("center {TREES} --all --certificate -o r.json --center c.nwk"),
        &format!("verify {TREES} --solution r.json"),
        "center '(ab)c' 'a(bc)' 'a(bc)' --json",
        "center '(ab)c'",
        &format!("center {TREES} --by rounds --start r.json -o r.json"),
        &format!("center {WORKED} --start r.json"),
        &format!("center {WORKED} --start pair.json"),
        &format!("center {WORKED} --start missing.json"),
        &format!("center {STUDY} -o c.off"),
        &format!("center {STUDY} -o no/r.json"),
        &format!("center {STUDY} --center c.nwk"),
        &format!("center {STUDY} --center r.json --start r.json"),
        &format!("center {STUDY} --cgshop r.json -o r.json"),
        &format!("center {STUDY} {WORKED}"),
        &format!("verify {STUDY} --solution r.json --pair 0 1"),
        &format!("dag {STUDY} --solution r.json --pair 0 1"),
    ]);
    insta::assert_snapshot!(transcript);
    assert_eq!(sandbox.read("c.nwk"), "((a,(b,c)),d);\n");
}

#[test]
fn a_limit_leaves_a_valid_centre_whose_distances_are_hedged() {
    let sandbox = Sandbox::new();
    sandbox.write_hard_study("hard", 5);
    for (by, _) in MEASURES {
        let run = sandbox.run(3, &format!("center hard --by {by} --time-limit 0 -o r.json"));
        assert!(run.stdout.contains("Best centre so far") && run.stdout.contains("  at most "));
        assert!(run.stderr.contains("--start r.json goes on"), "{run:?}");
        let result = saved(&sandbox, "r.json");
        assert!(result["status"] == "bounded" && result["cost"].is_null());
        assert_eq!(result["stopped"], "time-limit");
        let verdict = verdict(&sandbox, 0, "hard", &result);
        assert!(verdict["optimal"] == false && verdict["cost"] == result["upper_bound"]);
    }
}

#[test]
fn a_bound_is_confirmed_only_by_a_whole_and_true_certificate() {
    let sandbox = Sandbox::new();
    for (by, _) in MEASURES {
        sandbox.run(0, &format!("center {FIVE} --by {by} -o r.json"));
        let text = sandbox.run(0, &format!("verify {FIVE} --solution r.json")).stdout;
        assert!(text.contains("not confirmed") && text.contains("--certificate"), "{text}");

        let mut result = solved(&sandbox, by);
        assert_eq!(verdict(&sandbox, 0, FIVE, &result)["optimal"], true);
        match by {
            "flips" => result["proof"]["inputs"][0]["weights"][0][3] = json!(1_i64 << 50),
            _ => result["proof"]["nogoods"] = json!([[[0, 9]]]),
        }
        assert_eq!(verdict(&sandbox, 1, FIVE, &result)["fault"], "certificate");
    }
}

#[test]
fn stored_results_of_version_1_are_confirmed() {
    let sandbox = Sandbox::new();
    for text in [
        include_str!("fixtures/center-flips-v1.json"),
        include_str!("fixtures/center-rounds-v1.json"),
    ] {
        let stored: Value = serde_json::from_str(text).unwrap();
        assert_eq!(verdict(&sandbox, 0, FIVE, &stored)["optimal"], true);
        for (pointer, value, cause) in [
            ("/version", json!(2), "version 2"),
            ("/by", json!("steps"), "`flips` or `rounds`"),
            ("/format", json!("other"), "\"other\""),
            ("/proof/kind", json!("faith"), "\"faith\""),
            ("/paths/0", json!(3), "claim.json, line 1"),
        ] {
            let mut result = stored.clone();
            *result.pointer_mut(pointer).unwrap() = value;
            sandbox.write("claim.json", result);
            let run = sandbox.run(2, &format!("verify {FIVE} --solution claim.json"));
            assert!(run.stderr.contains(cause), "{run:?}");
        }
    }
}

#[test]
fn a_bare_result_is_confirmed_as_far_as_needs_no_evidence() {
    let sandbox = Sandbox::new();
    let (start, target) = ([[0, 1, 2], [0, 2, 3]], [[0, 1, 3], [1, 2, 3]]);
    let points = [[0, 0], [1, 0], [1, 1], [0, 1]];
    sandbox.write("square.json", json!({ "points": points, "start": start, "target": target }));
    for (by, _) in MEASURES {
        let result = json!({
            "by": by, "status": "optimal", "cost": 1, "lower_bound": 1, "upper_bound": 1,
            "center": [[3, 1, 0], [1, 2, 3]], "paths": [[[{ "remove": [0, 2], "insert": [1, 3] }]], []],
        });
        assert_eq!(verdict(&sandbox, 0, "square.json", &result)["optimal"], true);
    }
}

#[test]
fn tampered_results_are_refused_and_a_boast_is_not_optimal() {
    let sandbox = Sandbox::new();
    for (by, _) in MEASURES {
        let result = solved(&sandbox, by);
        let cost = result["cost"].as_u64().unwrap();
        let at = (0..5).rfind(|&at| result["paths"][at].as_array().unwrap().len() > 1).unwrap();
        let path: Vec<Vec<Value>> = serde_json::from_value(result["paths"][at].clone()).unwrap();
        let center = result["center"].as_array().unwrap();
        let tampered = |pointer: &str, value: Value, fault: &str| {
            let mut result = result.clone();
            *result.pointer_mut(pointer).unwrap() = value;
            let verdict = verdict(&sandbox, 1, FIVE, &result);
            assert!(
                verdict["fault"] == fault && verdict["optimal"] == false,
                "{pointer}: {verdict}"
            );
            verdict
        };
        for field in ["/cost", "/lower_bound", "/upper_bound"] {
            tampered(field, json!(cost - 1), "summary");
            tampered(field, json!(cost + 1), "summary");
        }
        tampered("/center", json!(center[1..]), "center");
        tampered("/center", json!([center, &center[..1]].concat()), "center");
        tampered("/center/0/0", json!(999), "center");
        tampered("/paths", json!(result["paths"].as_array().unwrap()[1..]), "sequence");
        tampered(&format!("/paths/{at}"), json!(path[..1]), "sequence");
        let at_once = tampered(&format!("/paths/{at}"), json!([path.concat()]), "sequence");
        assert!(at_once["path"] == at && at_once["round"] == 0, "{at_once}");
        let absent = tampered(&format!("/paths/{at}/1/0/remove"), json!([0, 999]), "sequence");
        assert!(absent["round"] == 1 && absent["flip"] == path[0].len(), "{absent}");
        sandbox.run(1, &format!("draw {FIVE} --solution claim.json -o c.svg"));
        sandbox.run(1, &format!("center {FIVE} --start claim.json"));

        let mut boast = with_detour(&result);
        let unproved = verdict(&sandbox, 0, FIVE, &boast);
        assert!(unproved["optimal"] == false && unproved["lower_bound"].as_u64() <= Some(cost));
        sandbox.run(0, &format!("draw {FIVE} --solution claim.json -o c.svg"));
        assert!(sandbox.read("c.svg").contains("not proved optimal"));
        let resumed = sandbox.run(0, &format!("center {FIVE} --start claim.json --json")).json();
        assert_eq!(resumed["cost"], cost);
        boast["proof"] = result["proof"].clone();
        assert_eq!(verdict(&sandbox, 1, FIVE, &boast)["fault"], "certificate");
        sandbox.run(1, &format!("center {FIVE} --start claim.json"));
    }
}

#[test]
fn results_keep_the_numbers_of_the_input_and_cgshop_counts_from_0() {
    let sandbox = Sandbox::new();
    let shifted = |at: usize| {
        let text = sandbox.read(&format!("{STUDY}/t{at}.txt"));
        let row = |line: &str| line.split(' ').map(|v| v.parse::<u32>().unwrap() + 1).collect();
        text.lines().map(row).collect::<Vec<Vec<_>>>()
    };
    sandbox.run(0, &format!("convert {STUDY} -o from-0.json"));
    let points = saved(&sandbox, "from-0.json")["points"].clone();
    sandbox.write(
        "from-1.json",
        json!({ "points": points, "triangulations": ([1, 2, 3, 4].map(shifted)) }),
    );
    for (by, _) in MEASURES {
        let run = format!("center from-1.json --by {by} --certificate --json --cgshop s.json");
        let result = sandbox.run(0, &run).json();
        assert_eq!(verdict(&sandbox, 0, "from-1.json", &result)["optimal"], true);
        assert_eq!(verdict(&sandbox, 1, "from-0.json", &result)["fault"], "sequence");
        for input in ["from-0.json", "from-1.json"] {
            let verdict = verdict(&sandbox, 0, input, &saved(&sandbox, "s.json"));
            assert_eq!(
                verdict[if by == "flips" { "length" } else { "round_count" }],
                result["cost"]
            );
        }
    }
}

#[test]
fn resuming_replaces_no_file_by_a_worse_one() {
    let sandbox = Sandbox::new();
    for (by, _) in MEASURES {
        let best = solved(&sandbox, by);
        sandbox.write("poor.json", with_detour(&best));
        let mut unproved = best.clone();
        unproved.as_object_mut().unwrap().remove("proof");
        for (held, start) in [(&best, "r.json"), (&best, "poor.json"), (&unproved, "./r.json")] {
            sandbox.write("r.json", held);
            let resume = format!("center {FIVE} --start {start} -o r.json --time-limit 0 --json");
            let run = crate::sandbox::Run::from(sandbox.command(&resume).output().unwrap());
            assert_eq!(run.json()["upper_bound"], best["cost"]);
            let after = saved(&sandbox, "r.json");
            assert!(after["cost"] == best["cost"] && after["proof"] == held["proof"], "{run:?}");
        }
        // Without --certificate, the saved one is confirmed and kept.
        sandbox.write("r.json", &best);
        let run = sandbox.run(0, &format!("center {FIVE} --start r.json -o r.json --json"));
        assert_eq!(run.json(), best);
    }
}

#[test]
fn a_folder_may_hold_its_own_result() {
    let sandbox = Sandbox::new();
    let files = format!("--start ./{STUDY}/r.json -o {STUDY}/r.json --cgshop {STUDY}/s.json");
    let center = format!("center {STUDY} {files} --json");
    assert_eq!(sandbox.run(0, &center).json()["cost"], sandbox.run(0, &center).json()["cost"]);
}

#[test]
fn an_edge_that_one_input_fixes_is_fixed_for_all() {
    let sandbox = Sandbox::new();
    let points = [[0, 0], [2, 0], [3, 2], [1, 3], [-1, 2]];
    let mesh = |triangles: [[u32; 3]; 3], fixed: &[[u32; 2]]| json!({ "points": points, "triangles": triangles, "fixed": fixed });
    sandbox.write("a.json", mesh([[0, 1, 2], [0, 2, 3], [0, 3, 4]], &[]));
    sandbox.write("b.json", mesh([[0, 1, 2], [0, 2, 4], [2, 3, 4]], &[[0, 2]]));
    sandbox.write("c.json", mesh([[1, 2, 3], [0, 1, 3], [0, 3, 4]], &[]));
    assert_eq!(sandbox.run(0, "center a.json a.json b.json --json").json()["cost"], 1);
    let run = sandbox.run(2, "center a.json b.json c.json");
    assert!(run.stderr.contains("c.json: ") && run.stderr.contains("0-2"), "{run:?}");
}

#[test]
fn draw_takes_a_result_or_a_cgshop_solution() {
    let sandbox = Sandbox::new();
    let run = format!("center {STUDY} --by rounds --certificate --json -o r.json --cgshop s.json");
    let cost = sandbox.run(0, &run).json()["cost"].clone();
    for (solution, picture) in [("s.json", "c.html"), ("r.json", "c.svg")] {
        sandbox.run(0, &format!("draw {STUDY} --solution {solution} -o {picture}"));
        let picture = sandbox.read(picture);
        assert!(picture.contains(&format!("Centre of 4 triangulations: {cost} rounds in all")));
        assert!(picture.contains("t4.txt") && !picture.contains("examples"));
    }
    assert!(sandbox.read("c.svg").contains("No triangulation has a smaller sum"));
}
