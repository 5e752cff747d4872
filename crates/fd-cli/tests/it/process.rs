//! Signals, closed pipes and full disks.

use std::io::{BufRead, BufReader};
use std::process::Child;
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::sandbox::{BINARY, Run, STUDY, Sandbox, WORKED, json_lines};

/// Each of its 21 pairs runs into the limit, so it lasts a second on any machine.
const SLOW_BATCH: &str = "batch hard -o r.jsonl --engine flipdt --time-limit 0.05 --threads 1";

fn interrupt(sandbox: &Sandbox, child: Child) -> Run {
    let kill = format!("kill -INT {}", child.id());
    assert!(sandbox.program("sh").args(["-c", &kill]).status().unwrap().success());
    child.wait_with_output().unwrap().into()
}

/// The note on an unused point tells that reading is over.
fn interrupt_after_note(sandbox: &Sandbox, mut child: Child) -> Run {
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    sleep(Duration::from_millis(500));
    interrupt(sandbox, child)
}

fn start_slow_batch(sandbox: &Sandbox) -> Child {
    sandbox.write_hard_study("hard", 7);
    let child = sandbox.command(SLOW_BATCH).spawn().unwrap();
    let began = Instant::now();
    while !sandbox.path("r.jsonl").exists() || sandbox.read("r.jsonl").lines().count() < 4 {
        assert!(began.elapsed() < Duration::from_secs(120), "no results are appended");
        sleep(Duration::from_millis(5));
    }
    child
}

/// Resumes, and checks that the results so far are kept and that each pair is there once.
fn resume_slow_batch(sandbox: &Sandbox) -> Vec<Value> {
    let before = sandbox.read("r.jsonl");
    assert!(before.lines().count() < 22, "the batch was over too soon");
    assert!(sandbox.run(3, SLOW_BATCH).stderr.contains("resuming"));
    let after = sandbox.read("r.jsonl");
    assert!(after.starts_with(&before[..before.rfind('\n').unwrap()]));
    let results = json_lines(&after).split_off(1);
    let pairs = fd_study::Shard::WHOLE.pairs(7).map(|pair| Value::from(pair.to_vec()));
    assert!(results.iter().map(|result| result["pair"].clone()).eq(pairs));
    results
}

#[test]
fn a_killed_batch_resumes_with_nothing_lost_or_repeated() {
    let sandbox = Sandbox::new();
    let mut child = start_slow_batch(&sandbox);
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    resume_slow_batch(&sandbox);
}

#[test]
fn an_interrupted_batch_takes_up_the_pair_that_was_running() {
    let sandbox = Sandbox::new();
    let run = interrupt(&sandbox, start_slow_batch(&sandbox));
    assert!(run.exit == Some(3) && run.stderr.contains("the same command resumes"), "{run:?}");
    assert!(resume_slow_batch(&sandbox).iter().all(|result| result["stopped"] == "time-limit"));
}

#[test]
fn ctrl_c_ends_a_solve_with_its_bounds_and_a_valid_sequence() {
    let sandbox = Sandbox::new();
    sandbox.write_hard_study("hard", 2);
    sandbox.write("hard/points", sandbox.read("hard/points") + "1 1\n");
    let input = "hard/points hard/t0 hard/t1";
    let solve = format!("solve {input} --engine flipdt --json --time-limit 100");
    let run = interrupt_after_note(&sandbox, sandbox.command(&solve).spawn().unwrap());
    assert_eq!((run.exit, run.json()["stopped"].as_str()), (Some(3), Some("cancelled")));
    sandbox.write("r.json", run.stdout);
    sandbox.run(0, &format!("verify {input} --solution r.json"));
}

#[test]
fn ctrl_c_ends_the_search_for_rounds_with_a_valid_schedule() {
    let sandbox = Sandbox::new();
    sandbox.run(0, "gen convex --points 2000 -o pair.json");
    let mut pair: Value = serde_json::from_str(&sandbox.read("pair.json")).unwrap();
    pair["points"].as_array_mut().unwrap().push(vec![-1, -1].into());
    sandbox.write("pair.json", pair);
    let child = sandbox.command("rounds pair.json --json --time-limit 100").spawn().unwrap();
    let run = interrupt_after_note(&sandbox, child);
    assert_eq!((run.exit, run.json()["stopped"].as_str()), (Some(3), Some("cancelled")));
    sandbox.write("r.json", run.stdout);
    sandbox.run(0, "verify pair.json --solution r.json");
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_answer() {
    let sandbox = Sandbox::new();
    sandbox.write_hard_study("hard", 7);
    for (arguments, exit) in [
        ("", 0),
        ("gen", 0),
        ("completions zsh", 0),
        (&format!("solve {WORKED}"), 0),
        (&format!("decide {WORKED} -k 1"), 1),
        ("batch hard --json --engine flipdt --time-limit 0.05", 0),
        (&format!("batch {STUDY} --json -o r.jsonl"), 0),
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let run = Run::from(sandbox.command(arguments).stdout(writer).output().unwrap());
        assert_eq!((run.exit, run.stderr.as_str()), (Some(exit), ""), "{arguments}");
    }
    assert_eq!(sandbox.read("r.jsonl").lines().count(), 1 + 6);
}

#[test]
fn a_full_disk_is_an_error_that_loses_nothing() {
    let sandbox = Sandbox::new();
    // A limit on file size, in blocks of 512 bytes, fails a write as a full disk does.
    let with_room = |blocks: u32, arguments: &str| {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {arguments}");
        let run = Run::from(sandbox.program("sh").args(["-c", &script, BINARY]).output().unwrap());
        assert!(run.exit == Some(2) && run.stderr.starts_with("error: "), "{arguments}: {run:?}");
        run
    };
    with_room(0, &format!("solve {WORKED} > out.txt"));

    sandbox.write("old.json", "old");
    assert_eq!(with_room(0, &format!("solve {WORKED} -o old.json")).json()["distance"], 9);
    assert_eq!(sandbox.read("old.json"), "old");

    assert_eq!(with_room(0, &format!("center {WORKED} -o old.json -q")).json()["cost"], 9);
    assert_eq!(sandbox.read("old.json"), "old");

    let batch = format!("batch {STUDY} -o r.jsonl");
    with_room(3, &batch);
    assert!(sandbox.run(0, &batch).stderr.contains("resuming"));
    assert_eq!(json_lines(&sandbox.read("r.jsonl")).len(), 1 + 6);
}

#[test]
fn ctrl_c_while_converting_leaves_no_temporary_file() {
    let sandbox = Sandbox::new();
    // The first file is staged, and then the second waits for a reader.
    assert!(sandbox.program("mkfifo").arg("x.target.off").status().unwrap().success());
    let child = sandbox.command(&format!("convert {WORKED} -o x.off")).spawn().unwrap();
    let is_staged = || {
        let mut files = std::fs::read_dir(sandbox.path(".")).unwrap().flatten();
        files.any(|file| {
            file.file_name().to_string_lossy().starts_with(".flipdist-")
                && file.metadata().is_ok_and(|metadata| metadata.len() > 0)
        })
    };
    let began = Instant::now();
    while !is_staged() {
        assert!(began.elapsed() < Duration::from_secs(120), "nothing is written");
        sleep(Duration::from_millis(5));
    }
    let pipe = sandbox.path("x.target.off");
    std::thread::spawn(move || {
        sleep(Duration::from_millis(300));
        std::fs::read(pipe)
    });
    assert_eq!(interrupt(&sandbox, child).exit, Some(0));
    assert!(!is_staged() && sandbox.read("x.start.off").starts_with("OFF"));
}

#[test]
fn a_killed_search_for_a_centre_has_saved_its_work_and_goes_on_from_there() {
    let sandbox = Sandbox::new();
    sandbox.write_hard_study("hard", 12);
    let center = "center hard --by rounds --start r.json -o r.json --cgshop s.json --json";
    let saved = || serde_json::from_str::<Value>(&sandbox.read("r.json")).unwrap();
    let start = |is_saved: &dyn Fn() -> bool| {
        let child = sandbox.command(&format!("{center} --time-limit 100")).spawn().unwrap();
        let began = Instant::now();
        while !is_saved() {
            assert!(began.elapsed() < Duration::from_secs(120), "nothing is saved");
            sleep(Duration::from_millis(5));
        }
        child
    };
    let mut child = start(&|| sandbox.path("s.json").exists());
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    sandbox.run(0, "verify hard --solution s.json");
    let cost = saved()["upper_bound"].as_u64();

    std::fs::remove_file(sandbox.path("s.json")).unwrap();
    let run = interrupt(&sandbox, start(&|| sandbox.path("s.json").exists()));
    assert_eq!((run.exit, run.json()["stopped"].as_str()), (Some(3), Some("cancelled")));
    assert!(run.json()["upper_bound"].as_u64() <= cost);
    assert_eq!(saved()["upper_bound"], run.json()["upper_bound"]);
    sandbox.run(0, "verify hard --solution r.json");
}
