//! The release's fixtures and cases, read by today's command.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::findings::Findings;
use super::release::Release;
use super::sandbox::Sandbox;
use crate::shell;

pub(super) fn check(release: &Release, flipdist: &Path, findings: &mut Findings) -> Result<()> {
    let sandbox = Sandbox::new(release)?;
    for file in release.files().filter(|file| is_fixture(file)) {
        let path = release.tree().join(file);
        findings.note(file, is_unchanged(&path, &shell::root().join(file)));
        if let Some(command) = opener(file) {
            let copy = file.rsplit('/').next().unwrap_or(file);
            fs::copy(&path, sandbox.path(copy))?;
            findings.note(file, open(&sandbox, flipdist, &format!("{command} {copy}")));
        }
    }
    for (file, distance) in release.cases()? {
        let outcome = sandbox.json(flipdist, &format!("solve {file}")).and_then(|result| {
            let found = &result["distance"];
            ensure!(found == distance, "the distance was {distance}, and now is {found}");
            Ok(())
        });
        findings.note(file, outcome);
    }
    Ok(())
}

/// A fixture has its format's version in its name, as in `result-v1.json`.
fn is_fixture(file: &str) -> bool {
    file.split("-v").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// Today's tests open the fixtures, which says something only while they are the released ones.
fn is_unchanged(released: &Path, today: &Path) -> Result<()> {
    let today = fs::read(today).context("the fixture is gone")?;
    ensure!(fs::read(released)? == today, "the fixture was changed");
    Ok(())
}

/// The command for a fixture that opens without its instance.
fn opener(file: &str) -> Option<&'static str> {
    [("/pentagon-v", "solve"), ("/result-v", "convert -o copy.json"), ("/study-v", "merge")]
        .into_iter()
        .find_map(|(name, command)| file.contains(name).then_some(command))
}

fn open(sandbox: &Sandbox, flipdist: &Path, arguments: &str) -> Result<()> {
    let run = sandbox.run(flipdist, arguments)?;
    // A study may be unfinished.
    let expected = if arguments.starts_with("merge") && run.exit == Some(3) { 3 } else { 0 };
    run.exits_with(expected).map(drop)
}
