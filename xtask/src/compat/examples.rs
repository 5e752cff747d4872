//! The `console` examples of the release's manual, run with today's command.
//!
//! Wording may change. So an example must keep its exit code, the numbers in the first line that it
//! shows, which is the answer, and every line of a file that it shows.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::findings::Findings;
use super::release::Release;
use super::sandbox::Sandbox;

/// A line that begins with `$`, and the lines below it.
pub(super) struct Example {
    pub(super) line: String,
    shown: Vec<String>,
}

/// The examples of each page, in order. A later one may use the files of an earlier one.
pub(super) fn by_page(release: &Release) -> Result<Vec<(&str, Vec<Example>)>> {
    let parse = |blocks: Vec<String>| {
        let mut examples: Vec<Example> = Vec::new();
        for line in blocks.iter().flat_map(|block| block.lines()).map(str::trim_end) {
            if let Some(line) = line.strip_prefix("$ ") {
                examples.push(Example { line: line.into(), shown: Vec::new() });
            } else if let Some(example) = examples.last_mut() {
                example.shown.push(line.into());
            }
        }
        examples
    };
    Ok(release.blocks("console")?.into_iter().map(|(page, blocks)| (page, parse(blocks))).collect())
}

pub(super) fn check(release: &Release, flipdist: &Path, findings: &mut Findings) -> Result<()> {
    for (page, examples) in by_page(release)? {
        let sandbox = Sandbox::new(release)?;
        for example in examples {
            let outcome = if let Some(file) = example.line.strip_prefix("cat ") {
                example.check_file(&sandbox.path(file))
            } else if let Some(arguments) = example.arguments() {
                example.check_run(&sandbox, flipdist, arguments)
            } else {
                continue;
            };
            findings.note(format_args!("{page}: `{}`", example.line), outcome);
        }
    }
    Ok(())
}

impl Example {
    /// What follows the program, if that is flipdist.
    pub(super) fn arguments(&self) -> Option<&str> {
        let command = self.line.split(" # ").next()?;
        ["flipdist ", "cargo run -p fd-cli -- "].iter().find_map(|name| command.strip_prefix(name))
    }

    fn check_run(&self, sandbox: &Sandbox, flipdist: &Path, arguments: &str) -> Result<()> {
        let exit = self.line.split_once("# exit ").map_or(Ok(0), |(_, exit)| exit.parse())?;
        let run = sandbox.run(flipdist, arguments)?.exits_with(exit)?;
        let (output, answer) = (run.stdout + &run.stderr, self.shown.first().map_or("", |s| s));
        let mut printed = numbers(output.lines().next().unwrap_or_default());
        let is_kept = numbers(answer).all(|number| printed.any(|other| other == number));
        ensure!(is_kept, "it printed `{answer}`, and now prints\n{output}");
        Ok(())
    }

    fn check_file(&self, file: &Path) -> Result<()> {
        let text = fs::read_to_string(file)?;
        let mut lines = text.lines().map(str::trim_end);
        let mut shown = self.shown.iter().filter(|line| line.trim() != "...");
        ensure!(shown.all(|shown| lines.any(|line| line == shown)), "it now holds\n{text}");
        Ok(())
    }
}

fn numbers(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty())
}
