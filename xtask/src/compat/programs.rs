//! The release's own Rust programs, compiled against today's crates.
//!
//! cargo-semver-checks does not compare the types of arguments and results. The compiler does.

use std::fs;

use anyhow::{Context, Result};

use super::findings::Findings;
use super::release::Release;
use crate::shell::{self, cargo};

/// Checks the release's command and examples as a project of their own, on today's crates.
pub(super) fn check(release: &Release, findings: &mut Findings) -> Result<()> {
    let command = release.read("crates/fd-cli/Cargo.toml")?;
    let is_used = |line: &&str| {
        let name = line.split_once(" = ").map_or("#", |(name, _)| name);
        name.starts_with("fd-") && line.contains("version")
            || command.contains(&format!("\n{name}.workspace"))
            || command.contains(&format!("\n{name} = {{ workspace"))
    };
    let workspace = release.read("Cargo.toml")?;
    let table = workspace.split("[workspace.dependencies]").nth(1).context("no dependencies")?;
    let lines = table.lines().take_while(|line| !line.starts_with('[')).filter(is_used);
    let crates = format!("path = \"{}/crates/", shell::root().display()).replace('\\', "/");
    let mut manifest =
        "[package]\nname = \"released\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n"
            .to_owned();
    manifest.extend(lines.map(|line| line.replace("path = \"crates/", &crates) + "\n"));

    let is_program = |file: &&str| {
        *file == "crates/fd-cli/src/main.rs" || file.contains("/examples/") && file.ends_with(".rs")
    };
    let programs = Vec::from_iter(release.files().filter(is_program));
    for (number, file) in programs.iter().enumerate() {
        manifest +=
            &format!("[[bin]]\nname = \"p{number}\"\npath = {:?}\n", release.tree().join(file));
    }
    let project = tempfile::tempdir()?;
    fs::write(project.path().join("Cargo.toml"), manifest)?;
    fs::copy(shell::root().join("Cargo.lock"), project.path().join("Cargo.lock"))?;
    for (number, file) in programs.iter().enumerate() {
        let mut check = cargo();
        check.args(["check", "--quiet", &format!("--bin=p{number}")]).current_dir(&project);
        findings.note(
            file,
            shell::run(check.env("CARGO_TARGET_DIR", release.target().join("programs"))),
        );
    }
    Ok(())
}
