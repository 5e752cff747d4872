//! One module for each command, with its arguments and its report.

mod batch;
mod convert;
mod dag;
mod decide;
mod draw;
mod flipdt;
mod generate;
mod manual;
mod merge;
mod rounds;
mod solve;
mod trace;
mod verify;

use anyhow::Result;
use clap::Subcommand;

use crate::Exit;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the flip distance, a shortest sequence and a proof
    Solve(solve::Args),
    /// Answer whether the distance is exactly, or at most, K
    Decide(decide::Args),
    /// Find the fewest rounds of simultaneous flips, a schedule and a proof
    Rounds(rounds::Args),
    /// Check a claimed sequence or schedule, and its certificate if it has one
    Verify(verify::Args),
    /// Show which flips depend on which: the graph D_F
    Dag(dag::Args),
    /// Run NDTRV on a sequence: its walks, actions and track trees
    Trace(trace::Args),
    /// Run the bare FLIPDT search for one K, and count its work
    Flipdt(flipdt::Args),
    /// Draw the pair and its flips as SVG, or as an HTML page that plays them
    Draw(draw::Args),
    /// Solve every pair of a set of triangulations
    Batch(batch::Args),
    /// Merge the results files of a batch into one distance matrix
    Merge(merge::Args),
    /// Write an instance or a result in another format
    Convert(convert::Args),
    /// Make an instance from a seed
    Gen(generate::Args),
    /// Print a completion script for a shell
    Completions(manual::CompletionsArgs),
    /// Print the man page
    Man(manual::ManArgs),
}

impl Command {
    pub(crate) fn run(&self, is_json: bool) -> Result<Exit> {
        match self {
            Self::Solve(args) => solve::run(args, is_json),
            Self::Decide(args) => decide::run(args, is_json),
            Self::Rounds(args) => rounds::run(args, is_json),
            Self::Verify(args) => verify::run(args, is_json),
            Self::Dag(args) => dag::run(args, is_json),
            Self::Trace(args) => trace::run(args, is_json),
            Self::Flipdt(args) => flipdt::run(args, is_json),
            Self::Draw(args) => draw::run(args),
            Self::Batch(args) => batch::run(args, is_json),
            Self::Merge(args) => merge::run(args, is_json),
            Self::Convert(args) => convert::run(args),
            Self::Gen(args) => generate::run(args),
            Self::Completions(args) => manual::completions(args),
            Self::Man(args) => manual::man(args),
        }
    }
}
