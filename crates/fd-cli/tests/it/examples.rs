//! The examples in the help and in the manual are run as they stand.
//!
//! In a `console` block, a line that begins with `$ flipdist`, `$ cargo run -p fd-cli` or `$ cat`
//! is run, and must exit with 0 unless it ends in `# exit N`. The lines after it, if there are any,
//! are its standard output and then its standard error; `...` stands for any lines. Other `cargo`
//! commands are passed over.

use std::fs;

use crate::sandbox::{Sandbox, workspace};

#[test]
fn the_examples_in_the_help_run() {
    let help = Sandbox::new().run(0, "").stdout;
    insta::assert_snapshot!(help);
    let groups = help.lines().take_while(|&line| line != "Options:");
    let names = groups.filter_map(|line| line.strip_prefix("  ")?.split_whitespace().next());
    for name in names.chain([""]) {
        let sandbox = Sandbox::new();
        let help = sandbox.run(0, &format!("{name} --help")).stdout;
        let examples: Vec<_> = help.lines().filter_map(|l| l.strip_prefix("  flipdist ")).collect();
        assert!(!examples.is_empty() || ["completions", "man"].contains(&name), "{name}");
        for example in examples {
            sandbox.run(0, example);
        }
    }
}

#[test]
fn the_examples_in_the_readme_and_the_manual_run() {
    let top = fs::read_dir(workspace()).unwrap().map(|entry| entry.unwrap().file_name());
    let readme = top.flat_map(|name| name.into_string()).find(|name| name.starts_with("README"));
    readme
        .as_deref()
        .into_iter()
        .chain(["docs/cli.md", "docs/formats.md", "docs/install.md", "docs/rounds.md"])
        .for_each(run_page);
}

fn run_page(page: &str) {
    let text = fs::read_to_string(workspace().join(page)).unwrap();
    let sandbox = Sandbox::new();
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut count = 0;
    for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let mut lines = example.lines().map(str::trim_end);
        let command = lines.next().unwrap();
        let Some(output) = run_command(&sandbox, command) else { continue };
        let expected: Vec<&str> = lines.collect();
        let actual: Vec<&str> = output.lines().map(str::trim_end).collect();
        let is_as_shown = expected.is_empty() || matches(&expected, &actual);
        assert!(is_as_shown, "{page}: `{command}` prints\n{output}");
        count += 1;
    }
    assert!(count > 0, "{page} has no example");
}

fn run_command(sandbox: &Sandbox, command: &str) -> Option<String> {
    if let Some(file) = command.strip_prefix("cat ") {
        return Some(sandbox.read(file));
    }
    let programs = ["flipdist", "cargo run -p fd-cli --", "cargo run -p fd-cli"];
    let Some(arguments) = programs.iter().find_map(|program| command.strip_prefix(program)) else {
        assert!(command.starts_with("cargo "), "`{command}` belongs in an `sh` block");
        return None;
    };
    let exit = command.split_once("# exit ").map_or(0, |(_, exit)| exit.parse().unwrap());
    let run = sandbox.run(exit, arguments);
    Some(run.stdout + &run.stderr)
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn shown_output_must_match_except_at_dots() {
    assert!(matches(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "b"], &["a"]));
}

#[test]
fn completions_and_man_pages_know_the_options() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(sandbox.run(0, &format!("completions {shell}")).stdout.contains("time-limit"));
    }
    let top = sandbox.run(0, "man").stdout;
    assert!(top.contains(".TH flipdist 1") && top.contains(r"flipdist\-batch(1)"));
    sandbox.run(0, "man -o man1");
    assert!(sandbox.read("man1/flipdist-batch.1").contains(r"\-\-shard"));
}
