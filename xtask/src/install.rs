//! Checks that the workspace installs, packages and embeds as docs/install.md says.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use serde_json::Value;

use crate::shell::{cargo, crate_name, published_crates, root, run, stdout};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Step {
    /// Every published crate has its metadata, a README, the licences and an example
    Metadata,
    /// `cargo package` builds each published crate from its archive
    Package,
    /// A project outside the workspace verifies a sequence with fd-tri and fd-dag alone
    Embed,
    /// `cargo install --path` gives a flipdist that works outside the checkout
    Path,
    /// So does `cargo install --git`, from the last commit
    Git,
}

/// Runs `steps`, or all if there are none.
pub(crate) fn check(steps: &[Step]) -> Result<()> {
    for &step in if steps.is_empty() { Step::value_variants() } else { steps } {
        let scratch = tempfile::tempdir()?;
        let scratch = scratch.path();
        let url = format!("file://{}", root().display());
        let outcome = match step {
            Step::Metadata => published_crates(root())?.iter().try_for_each(check_metadata),
            Step::Package => package(scratch),
            Step::Embed => embed(scratch),
            Step::Path => install(scratch, &["--path", "crates/fd-cli"]),
            Step::Git => install(scratch, &["--git", &url, "fd-cli"]),
        };
        outcome.with_context(|| format!("the step {step:?} failed"))?;
        println!("{step:?}: ok");
    }
    Ok(())
}

/// A cargo command in the workspace. They share a target folder, so dependencies build once.
fn cargo_with(arguments: &[&str]) -> Command {
    let mut command = cargo();
    command.args(arguments).current_dir(root());
    command.env("CARGO_TARGET_DIR", root().join("target/install-check"));
    command
}

fn on_published_crates(command: &mut Command) -> Result<&mut Command> {
    Ok(command
        .args(published_crates(root())?.iter().flat_map(|package| ["-p", crate_name(package)])))
}

fn check_metadata(package: &Value) -> Result<()> {
    let name = crate_name(package);
    for field in ["description", "license", "readme", "rust_version", "keywords", "categories"] {
        let value = &package[field];
        ensure!(value.is_string() || value.get(0).is_some(), "{name} has no {field}");
    }
    let files = stdout(&mut cargo_with(&["package", "--list", "--allow-dirty", "-p", name]))?;
    for start in ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "examples"] {
        ensure!(files.lines().any(|file| file.starts_with(start)), "{name} packs no {start}");
    }
    Ok(())
}

/// One call for all, since cargo then lets the archives stand in for the unpublished versions.
fn package(scratch: &Path) -> Result<()> {
    let mut command = cargo_with(&["package", "--allow-dirty", "--locked"]);
    // Cargo takes a version in a registry never to change, so in a folder that it has seen before
    // it could build against the archives of an earlier run.
    run(on_published_crates(command.env("CARGO_TARGET_DIR", scratch))?)
}

fn embed(scratch: &Path) -> Result<()> {
    let crates = root().join("crates");
    let dependency = |name: &str| format!("{name} = {{ path = {:?} }}\n", crates.join(name));
    let head = "[package]\nname = \"embedder\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n";
    let manifest = [head.into(), dependency("fd-dag"), dependency("fd-tri")].concat();
    fs::write(scratch.join("Cargo.toml"), manifest)?;
    fs::create_dir(scratch.join("src"))?;
    fs::copy(crates.join("fd-dag/examples/rounds.rs"), scratch.join("src/main.rs"))?;

    let rounds = stdout(cargo_with(&["run"]).current_dir(scratch))?;
    ensure!(rounds.contains("round 2: 0-3"), "the embedder printed {rounds:?}");
    let lock = fs::read_to_string(scratch.join("Cargo.lock"))?;
    let own: Vec<_> = lock.lines().filter_map(|line| line.strip_prefix("name = \"fd-")).collect();
    ensure!(own == ["dag\"", "geom\"", "tri\""], "fd-tri and fd-dag pull in more: {own:?}");
    Ok(())
}

fn install(scratch: &Path, source: &[&str]) -> Result<()> {
    // Otherwise cargo takes the crates that it has built from one source for those of the other.
    run(on_published_crates(&mut cargo_with(&["clean", "--release"]))?)?;
    run(cargo_with(&["install", "--locked"]).args(source).arg("--root").arg(scratch))?;
    let bin = scratch.join("bin");
    let flipdist = |arguments: &str| {
        stdout(Command::new(bin.join("flipdist")).args(arguments.split(' ')).current_dir(scratch))
    };
    flipdist("gen double-chain --points 12 -o pair.json")?;
    flipdist("solve pair.json --certificate -o result.json")?;
    let verdict = flipdist("verify pair.json --solution result.json --json")?;
    let verdict: Value = serde_json::from_str(&verdict)?;
    // Two chains of six points are (6 − 1)² flips apart.
    ensure!(verdict["optimal"] == true && verdict["length"] == 25, "verify says {verdict}");
    flipdist("draw pair.json --solution result.json -o pair.html")?;
    ensure!(fs::read_to_string(scratch.join("pair.html"))?.contains("<script"), "no player");
    if cfg!(unix) { run_example(scratch, bin) } else { Ok(()) }
}

fn run_example(scratch: &Path, bin: PathBuf) -> Result<()> {
    let mut script = Command::new(root().join("crates/fd-cli/examples/study.sh"));
    let matrix = stdout(script.env("PATH", bin).current_dir(scratch))?;
    ensure!(matrix.contains("\n\"((aa)a)a\",0,1,1,2,2\n"), "study.sh printed {matrix:?}");
    Ok(())
}
