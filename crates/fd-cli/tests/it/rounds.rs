//! `rounds`, and the commands that take its result.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, WORKED};

const CONTESTED: &str = "data/examples/contested.json";

fn verdict(sandbox: &Sandbox, exit: i32, input: &str, result: &Value) -> Value {
    sandbox.write("claim.json", result);
    sandbox.run(exit, &format!("verify {input} --solution claim.json --json")).json()
}

#[test]
fn every_case_is_solved_and_confirmed() {
    let sandbox = Sandbox::new();
    for case in fd_testkit::cases("") {
        let input = format!("data/cases/{}.json", case.name);
        let result = sandbox.run(0, &format!("rounds {input} --json")).json();
        let rounds = result["rounds"].as_array().unwrap().len();
        assert!(
            ["distance", "lower_bound", "upper_bound"].iter().all(|&field| result[field] == rounds)
        );
        let verdict = verdict(&sandbox, 0, &input, &result);
        assert!(
            verdict["optimal"] == true && verdict["round_count"] == rounds,
            "{input}: {verdict}"
        );
    }
}

#[test]
fn the_text_says_what_proved_the_bound_and_what_verify_confirms() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.transcript(&[
        &format!("rounds {WORKED} -o r.json"),
        &format!("verify {WORKED} --solution r.json"),
        "rounds '(((aa)a)a)a' 'a(a(a(aa)))'",
        "rounds '(aa)a' 'a(aa)' --json",
        "rounds data/cases/identical.json --dimacs f.cnf",
        &format!("rounds {CONTESTED} -o r.json"),
        &format!("verify {CONTESTED} --solution r.json"),
        &format!("rounds {WORKED} --time-limit 0 -o r.json"),
        &format!("verify {WORKED} --solution r.json"),
        &format!("rounds {WORKED} -o r.fdb"),
        &format!("rounds {WORKED} -o r.json --dimacs r.json"),
    ]));
}

#[test]
fn results_keep_the_numbers_of_the_input() {
    let sandbox = Sandbox::new();
    let mut instance: Value = serde_json::from_str(&sandbox.read(CONTESTED)).unwrap();
    for side in ["start", "target"] {
        let vertices = instance[side]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .flat_map(|t| t.as_array_mut().unwrap());
        vertices.for_each(|vertex| *vertex = json!(vertex.as_u64().unwrap() + 1));
    }
    sandbox.write("from-1.json", instance);
    let result = sandbox.run(0, "rounds from-1.json --certificate --json -o flips.txt").json();
    assert_eq!(verdict(&sandbox, 0, "from-1.json", &result)["optimal"], true);
    assert_eq!(verdict(&sandbox, 1, CONTESTED, &result)["fault"], "sequence");
    assert_eq!(sandbox.read("flips.txt").split("\n\n").count(), 8);
    sandbox.run(0, "verify from-1.json --solution flips.txt");
    sandbox.run(0, "verify from-1.json --solution claim.json --reordering flips.txt");
}

#[test]
fn a_stored_result_of_version_1_is_confirmed() {
    let stored: Value = serde_json::from_str(include_str!("fixtures/rounds-v1.json")).unwrap();
    let sandbox = Sandbox::new();
    assert_eq!(verdict(&sandbox, 0, CONTESTED, &stored)["optimal"], true);
    let changed = |pointer: &str, value: Value| {
        let mut result = stored.clone();
        *result.pointer_mut(pointer).unwrap() = value;
        sandbox.write("claim.json", result);
        sandbox.run(2, &format!("verify {CONTESTED} --solution claim.json")).stderr
    };
    assert!(changed("/version", json!(2)).contains("version 2"));
    assert!(changed("/proof/kind", json!("weights")).contains("\"weights\""));
    assert!(changed("/rounds/0", json!(3)).contains("claim.json"));
}

#[test]
fn false_claims_are_refused_and_unproved_ones_are_not_optimal() {
    let sandbox = Sandbox::new();
    let result = sandbox.run(0, &format!("rounds {WORKED} --json")).json();
    let rounds: Vec<Vec<Value>> = serde_json::from_value(result["rounds"].clone()).unwrap();

    let at_once = verdict(&sandbox, 1, WORKED, &json!({ "rounds": [rounds.concat()] }));
    assert!(at_once["round"] == 0 && at_once["flip"] == rounds[0].len(), "{at_once}");
    let run = sandbox.run(1, &format!("verify {WORKED} --solution claim.json --draw bad.svg"));
    assert!(run.stdout.contains("round 1: ") && !sandbox.path("bad.svg").exists(), "{run:?}");
    sandbox.run(1, &format!("dag {WORKED} --solution claim.json"));
    assert_eq!(
        verdict(&sandbox, 1, WORKED, &json!({ "rounds": rounds[..1] }))["fault"],
        "sequence"
    );
    assert_eq!(
        verdict(&sandbox, 1, WORKED, &json!({ "rounds": rounds, "distance": 1 }))["fault"],
        "summary"
    );

    let one_by_one: Vec<[Value; 1]> = rounds.concat().into_iter().map(|flip| [flip]).collect();
    let mut boast =
        json!({ "status": "optimal", "lower_bound": one_by_one.len(), "rounds": one_by_one });
    let unproved = verdict(&sandbox, 0, WORKED, &boast);
    assert!(
        unproved["optimal"] == false
            && unproved["lower_bound"].as_u64() <= result["distance"].as_u64()
    );
    for proof in [
        result["proof"].clone(),
        json!({ "kind": "crossings" }),
        json!({ "kind": "sat", "lemmas": [[]] }),
    ] {
        boast["proof"] = proof;
        assert_eq!(verdict(&sandbox, 1, WORKED, &boast)["fault"], "certificate");
    }
}

#[test]
fn dag_and_draw_take_the_result() {
    let (sandbox, input) = (Sandbox::new(), "data/cases/holes.json");
    let result = sandbox.run(0, &format!("rounds {input} --json -o r.json")).json();
    let sizes = |json: &Value| {
        Vec::from_iter(
            json["rounds"].as_array().unwrap().iter().map(|r| r.as_array().unwrap().len()),
        )
    };
    assert_eq!(
        sizes(&sandbox.run(0, &format!("dag {input} --solution r.json --json")).json()),
        sizes(&result)
    );
    for name in ["r.svg", "r.html"] {
        sandbox.run(0, &format!("draw {input} --solution r.json -o {name}"));
        assert!(sandbox.read(name).contains(&format!("Fewest rounds: {}", result["distance"])));
    }
    assert!(sandbox.read("r.html").contains("\"byRounds\":true"));
}

#[test]
fn a_limit_leaves_a_schedule_and_a_refutation_of_its_bound() {
    let sandbox = Sandbox::new();
    sandbox.run(0, "gen convex --points 400 -o pair.json");
    let run =
        sandbox.run(3, "rounds pair.json --json --memory-limit 1M --dimacs f.cnf --drat f.drat");
    let result = run.json();
    assert!(
        result["status"] == "bounded"
            && result["distance"].is_null()
            && result["stopped"] == "memory-limit"
    );
    assert_eq!(verdict(&sandbox, 0, "pair.json", &result)["lower_bound"], result["lower_bound"]);
    let refuted = result["lower_bound"].as_u64().unwrap() - 1;
    assert!(sandbox.read("f.cnf").contains(&format!("at most {refuted} rounds")));
    assert!(sandbox.read("f.drat").ends_with("0\n"));
}
