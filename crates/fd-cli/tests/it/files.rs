//! `gen` and `convert`, and the care for files that all commands share.

use crate::sandbox::{FLIPS, Run, STUDY, Sandbox, WORKED};

#[test]
fn each_kind_of_instance_repeats_for_its_seed_and_is_solved() {
    let sandbox = Sandbox::new();
    for kind in
        ["", "convex", "lattice --rows 2", "polygon --fixed-edges 1", "flips-apart --spots 2"]
    {
        let generate = |rest| sandbox.run(0, &format!("gen {kind} -n 20 {rest}")).stdout;
        generate("--seed 5 -o pair.json");
        assert_eq!(generate("--seed 5"), sandbox.read("pair.json"));
        assert_ne!(generate("--seed 6"), sandbox.read("pair.json"));
        sandbox.run(0, "solve pair.json");
    }
    sandbox.run(0, "gen double-chain -n 10 -o chain.fdb");
    assert_eq!(sandbox.run(0, "solve chain.fdb --json").json()["distance"], 16);
}

#[test]
fn converted_instances_and_results_still_belong_together() {
    let sandbox = Sandbox::new();
    sandbox.run(0, &format!("solve {WORKED} -o result.json"));
    sandbox.run(0, "convert result.json -o result.fdb");
    let notes = sandbox.run(0, &format!("convert {WORKED} -o mesh.off")).stderr;
    assert!(notes.contains("wrote mesh.start.off"), "{notes}");
    let verify = "verify mesh.start.off mesh.target.off --solution result.fdb --json";
    assert_eq!(sandbox.run(0, verify).json()["optimal"], true);
}

#[test]
fn what_other_programs_wrote_gives_the_right_result() {
    let sandbox = Sandbox::new();
    let table = sandbox.read("data/files/expected.tsv");
    for row in table.lines().skip(1) {
        let [case, expected, arguments] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let folder = Some(sandbox.path("data/files").join(case)).filter(|folder| folder.is_dir());
        let mut command = sandbox.command(&format!("{arguments} --json"));
        let run =
            Run::from(command.current_dir(folder.unwrap_or(sandbox.path(""))).output().unwrap());
        let found = match run.exit {
            Some(0) if arguments.starts_with("verify") => "valid".into(),
            Some(0) => run.json()["distance"].to_string(),
            Some(2) => "refused".into(),
            other => format!("exit {other:?}"),
        };
        assert_eq!(found, expected, "{case}: {}", run.stderr);
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let sandbox = Sandbox::new();
    for (file, arguments) in
        [(WORKED, format!("- --solution {FLIPS}")), (FLIPS, format!("{WORKED} --solution -"))]
    {
        let stdin = std::fs::File::open(sandbox.path(file)).unwrap();
        let output = sandbox.command(&format!("verify {arguments}")).stdin(stdin).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
}

#[test]
fn no_output_overwrites_an_input_or_another_output() {
    let sandbox = Sandbox::new();
    sandbox.write("flips.svg", sandbox.read(FLIPS));
    sandbox.run(0, &format!("batch {STUDY} -o results.jsonl"));
    let t1 = format!("{STUDY}/t1.txt");
    for (command, file) in [
        (format!("solve {WORKED} -o"), WORKED),
        (format!("solve {WORKED} --cgshop"), WORKED),
        (format!("decide {WORKED} -k 9 -o"), WORKED),
        (format!("convert {WORKED} -o"), WORKED),
        (format!("dag {WORKED} --solution {FLIPS} -o"), FLIPS),
        (format!("trace {WORKED} --solution {FLIPS} -o"), FLIPS),
        (format!("draw {WORKED} --solution flips.svg -o"), "flips.svg"),
        (format!("verify {WORKED} --solution flips.svg --draw"), "flips.svg"),
        (format!("batch {STUDY} -o"), &t1),
        (format!("batch {STUDY} --matrix"), &t1),
        (format!("batch {STUDY} -o results.jsonl --matrix"), "results.jsonl"),
        ("merge results.jsonl -o".into(), "results.jsonl"),
    ] {
        let before = sandbox.read(file);
        let run = sandbox.run(2, &format!("{command} ./data/../{file}"));
        assert!(run.stderr.contains("is an input"), "{command}: {run:?}");
        assert_eq!(sandbox.read(file), before, "{command}");
    }
    let run = sandbox.run(2, &format!("batch {STUDY} -o new --matrix ./data/../new"));
    assert!(run.stderr.contains("named twice") && !sandbox.path("new").exists(), "{run:?}");
}
