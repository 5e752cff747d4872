//! The released command beside today's: their flags, their JSON, and each other's files.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::examples;
use super::findings::Findings;
use super::release::Release;
use super::sandbox::Sandbox;

/// The released command, and today's.
type Commands<'a> = [&'a Path; 2];
type Names = BTreeSet<String>;

pub(super) fn check(release: &Release, commands: Commands, findings: &mut Findings) -> Result<()> {
    let sandbox = Sandbox::new(release)?;
    check_flags(&sandbox, commands, findings)?;
    check_fields(release, commands, findings)?;
    check_results(release, &sandbox, commands, findings)?;
    for (direction, [writer, reader]) in directions(commands) {
        findings
            .note(format_args!("instances, {direction}"), pass_instances(release, writer, reader));
        findings.note(format_args!("a study, {direction}"), pass_study(release, writer, reader));
    }
    Ok(())
}

fn directions([released, today]: Commands<'_>) -> [(&'static str, Commands<'_>); 2] {
    [
        ("from the release to today", [released, today]),
        ("from today to the release", [today, released]),
    ]
}

fn none_lost([released, today]: [Names; 2]) -> Result<()> {
    let lost = Vec::from_iter(released.difference(&today));
    ensure!(lost.is_empty(), "these are gone: {lost:?}");
    Ok(())
}

fn check_flags(sandbox: &Sandbox, commands: Commands, findings: &mut Findings) -> Result<()> {
    let help = sandbox.ok(commands[0], "--help")?.stdout;
    let listed = help.lines().filter_map(|line| Some(line.strip_prefix("  ")?.split_once("  ")?.0));
    let is_command = |name: &&str| name.starts_with(char::is_lowercase) && *name != "help";
    for name in listed.filter(is_command).chain([""]) {
        let [released, today] = commands.map(|command| -> Result<Names> {
            let help = sandbox.ok(command, &format!("{name} --help"))?.stdout;
            let lines = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
            let words =
                lines.flat_map(|line| line.split([' ', ',']).filter(|w| !w.is_empty()).take(2));
            Ok(words
                .filter(|word| word.starts_with('-') && word.len() > 1)
                .map(Into::into)
                .collect())
        });
        let outcome = released.and_then(|released| none_lost([released, today?]));
        findings.note(format_args!("the flags of `flipdist {name}`"), outcome);
    }
    Ok(())
}

/// Runs the release's examples again with `--json`.
fn check_fields(release: &Release, commands: Commands, findings: &mut Findings) -> Result<()> {
    for (page, examples) in examples::by_page(release)? {
        let sandboxes = [Sandbox::new(release)?, Sandbox::new(release)?];
        for arguments in examples.iter().filter_map(|example| example.arguments()) {
            let mut fields = <[Names; 2]>::default();
            for (at, fields) in fields.iter_mut().enumerate() {
                let run = sandboxes[at].run(commands[at], &format!("{arguments} --json"))?;
                let values = serde_json::Deserializer::from_str(&run.stdout).into_iter::<Value>();
                values.map_while(Result::ok).for_each(|value| add_fields(&value, "", fields));
            }
            if !fields[0].is_empty() {
                findings.note(format_args!("{page}: the JSON of `{arguments}`"), none_lost(fields));
            }
        }
    }
    Ok(())
}

/// The path of each field. Which proof a solve returns may change, so proofs are not entered.
fn add_fields(value: &Value, path: &str, fields: &mut Names) {
    value.as_array().into_iter().flatten().for_each(|item| add_fields(item, path, fields));
    for (name, value) in value.as_object().into_iter().flatten() {
        let path = format!("{path}.{name}");
        if name != "proof" {
            add_fields(value, &path, fields);
        }
        fields.insert(path);
    }
}

/// Today's command verifies every result of the release. The release verifies those of today's
/// whose kinds of proof it knows, and refuses the others as input that it cannot read.
fn check_results(
    release: &Release,
    sandbox: &Sandbox,
    commands: Commands,
    findings: &mut Findings,
) -> Result<()> {
    let (mut known, mut old_style) = (Names::new(), 0);
    for (direction, [writer, reader]) in directions(commands) {
        for (file, distance) in release.cases()? {
            for (flag, output) in
                [("--certificate", "r.json"), ("--certificate", "r.fdb"), ("", "r.json")]
            {
                let mut kinds = Names::new();
                add_kinds(
                    &sandbox.json(writer, &format!("solve {file} {flag}"))?["proof"],
                    &mut kinds,
                );
                sandbox.ok(writer, &format!("solve {file} {flag} -o {output}"))?;
                if writer == commands[0] {
                    known.extend(kinds.clone());
                }
                let verify = format!("verify {file} --solution {output}");
                let outcome = if kinds.is_subset(&known) {
                    old_style += usize::from(writer == commands[1]);
                    sandbox.json(reader, &verify).and_then(|verdict| {
                        ensure!(verdict["length"] == distance, "verify says {verdict}");
                        Ok(())
                    })
                } else {
                    sandbox.run(reader, &verify)?.exits_with(2).map(drop)
                };
                findings.note(format_args!("{file} {flag} -o {output}, {direction}"), outcome);
            }
        }
    }
    ensure!(old_style > 0, "every result of today uses something new, so the release read none");
    Ok(())
}

fn add_kinds(proof: &Value, kinds: &mut Names) {
    kinds.extend(proof["kind"].as_str().map(Into::into));
    let parts = proof["parts"].as_array().into_iter().flatten().map(|part| &part["proof"]);
    parts.chain(proof.get("checkable")).for_each(|inner| add_kinds(inner, kinds));
}

fn pass_instances(release: &Release, writer: &Path, reader: &Path) -> Result<()> {
    let sandbox = Sandbox::new(release)?;
    for (file, _) in release.cases()? {
        sandbox.ok(reader, &format!("convert {file} -o direct.json"))?;
        for stored in ["stored.json", "stored.fdb"] {
            sandbox.ok(writer, &format!("convert {file} -o {stored}"))?;
            sandbox.ok(reader, &format!("convert {stored} -o passed.json"))?;
            let [direct, passed] =
                ["direct.json", "passed.json"].map(|f| std::fs::read(sandbox.path(f)));
            ensure!(direct? == passed?, "{file} is another instance after {stored}");
        }
    }
    Ok(())
}

/// One command begins a study, and the other resumes it.
fn pass_study(release: &Release, writer: &Path, reader: &Path) -> Result<()> {
    let (sandbox, batch) = (Sandbox::new(release)?, "batch data/examples/study");
    sandbox.ok(writer, &format!("{batch} -o own.jsonl"))?;
    sandbox.ok(writer, &format!("{batch} --shard 1/2 -o resumed.jsonl"))?;
    sandbox.ok(reader, &format!("{batch} -o resumed.jsonl"))?;
    let own = sandbox.ok(writer, "merge own.jsonl")?.stdout;
    let resumed = sandbox.ok(reader, "merge resumed.jsonl")?.stdout;
    ensure!(own == resumed, "the matrix was\n{own}and after resuming is\n{resumed}");
    Ok(())
}
