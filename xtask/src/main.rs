//! The workspace's chores, run as `cargo xtask`.

mod bench;
mod compat;
mod datasets;
mod install;
mod plot;
mod shell;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

/// The workspace's chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Make the seeded data sets in data/generated
    Gen,
    /// Run the tests against their insta snapshots
    Snapshots {
        /// Replace the snapshots that differ; review them with `git diff`
        #[arg(long)]
        update: bool,
    },
    /// Run benchmarks, check every answer, and print each figure beside its target
    #[command(after_help = bench::suite_list())]
    Bench(bench::Request),
    /// Draw the samples that the `growth` suite has kept, as an SVG file beside them
    Plot {
        /// The table of samples
        samples: PathBuf,
    },
    /// Hold the working tree against a released commit
    Compat(compat::Args),
    /// Check that the crates install, package and embed
    InstallCheck {
        /// The steps to run [default: all]
        steps: Vec<install::Step>,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Gen => datasets::write(&shell::root().join("data/generated")),
        Task::Snapshots { update } => shell::run(
            (shell::cargo().args(["test", "--workspace", "--tests", "--no-fail-fast"]))
                .env("INSTA_UPDATE", if update { "always" } else { "no" }),
        ),
        Task::Bench(request) => bench::run(&request),
        Task::Plot { samples } => plot::draw(&samples),
        Task::Compat(args) => compat::run(&args),
        Task::InstallCheck { steps } => install::check(&steps),
    }
}
