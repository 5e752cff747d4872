//! `cargo xtask compat`: holds the working tree against a released commit.

mod api;
mod examples;
mod exchange;
mod findings;
mod programs;
mod python;
mod release;
mod sandbox;
mod stored;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use self::findings::Findings;
use self::release::Release;
use crate::shell;

/// The last release.
const RELEASE: &str = "1d0d91f96ac9";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// The released commit
    #[arg(long, value_name = "COMMIT", default_value = RELEASE)]
    against: String,
    /// Today's command [default: build it]
    #[arg(long, value_name = "FILE")]
    flipdist: Option<PathBuf>,
    /// The released command [default: build it]
    #[arg(long, value_name = "FILE")]
    released_flipdist: Option<PathBuf>,
    /// A Python that has today's package, SciPy and Dask [default: install them in target/compat]
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,
    /// If the clone lacks the commit, say so and succeed
    #[arg(long)]
    skip_without_history: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    /// The release's console examples end as they did
    Examples,
    /// Its fixtures are unchanged and open, and its cases have the same distances
    Stored,
    /// Its Python examples run, and its names are still exported
    Python,
    /// Its flags and JSON fields remain, and each command reads what the other writes
    Exchange,
    /// Its Rust examples and its command compile against today's crates
    Programs,
    /// cargo-semver-checks finds no break in the Rust API
    Api,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let Some(release) = Release::find(&args.against)? else {
        let lack = format!("this clone lacks the commit {}", args.against);
        ensure!(args.skip_without_history, "{lack}; get it with `git fetch --unshallow`");
        println!("SKIPPED: {lack}, so compatibility was not checked");
        return Ok(());
    };
    let mut failed = Vec::new();
    for &part in if args.parts.is_empty() { Part::value_variants() } else { &args.parts } {
        let name = format!("{part:?}").to_lowercase();
        let mut findings = Findings::default();
        let outcome = check(part, args, &release, &mut findings);
        let Findings { checks, mut breaks } = findings;
        breaks.extend(outcome.err().map(|error| format!("{error:#}")));
        if checks == 0 && breaks.is_empty() {
            breaks.push("the release has nothing to check".into());
        }
        breaks.iter().for_each(|fault| println!("{name}: FAILED: {fault}"));
        match breaks.is_empty() {
            true => println!("{name}: {checks} checks against {} passed", args.against),
            false => failed.push(name),
        }
    }
    ensure!(failed.is_empty(), "these parts failed: {}", failed.join(", "));
    Ok(())
}

fn check(part: Part, args: &Args, release: &Release, findings: &mut Findings) -> Result<()> {
    let today = || given_or(&args.flipdist, || build(shell::root(), None));
    let released =
        || given_or(&args.released_flipdist, || build(release.tree(), Some(&release.target())));
    match part {
        Part::Examples => examples::check(release, &today()?, findings),
        Part::Stored => stored::check(release, &today()?, findings),
        Part::Python => python::check(release, &given_or(&args.python, python::install)?, findings),
        Part::Exchange => exchange::check(release, [&released()?, &today()?], findings),
        Part::Programs => programs::check(release, findings),
        Part::Api => api::check(release, findings),
    }
}

/// Programs run in other folders, so a path is made absolute. A bare name is left to the `PATH`.
fn given_or(given: &Option<PathBuf>, make: impl FnOnce() -> Result<PathBuf>) -> Result<PathBuf> {
    match given {
        Some(path) if path.components().count() > 1 => Ok(std::path::absolute(path)?),
        Some(name) => Ok(name.clone()),
        None => make(),
    }
}

/// Builds the command of a workspace.
fn build(workspace: &Path, target: Option<&Path>) -> Result<PathBuf> {
    let mut cargo = shell::cargo();
    cargo.args([
        "build",
        "--locked",
        "--package=fd-cli",
        "--message-format=json-render-diagnostics",
    ]);
    cargo.envs(target.map(|target| ("CARGO_TARGET_DIR", target)));
    let messages = shell::stdout(cargo.current_dir(workspace))?;
    let executable = |line| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages.lines().find_map(executable).context("cargo built no command")
}
