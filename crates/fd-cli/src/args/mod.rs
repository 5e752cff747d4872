//! The command line's definition, from which help, man page and completions are made.

mod format;
mod input;
mod limits;

use clap::{Parser, value_parser};

pub(crate) use self::format::FormatArgs;
pub(crate) use self::input::{InputArgs, ReadArgs, source};
pub(crate) use self::limits::{Limits, SolverArgs, TimeLimit};
use crate::commands::Command;

const COMMON: &str = "Options of every command";

/// A test runs every line here that begins with `flipdist`, in this order.
const EXAMPLES: &str = "\
Examples (in a checkout, `cargo run -p fd-cli --` stands for `flipdist`):
  flipdist solve data/cases/worked-example.json
  flipdist solve \"((aa)a)a\" \"a(a(aa))\"
  flipdist decide data/cases/worked-example.json -k 9
  flipdist solve data/cases/holes.json --certificate -o result.json
  flipdist verify data/cases/holes.json --solution result.json
  flipdist draw data/cases/holes.json -o holes.html
  flipdist rounds data/cases/holes.json
  flipdist batch data/examples/study --matrix distances.csv

With no files at hand:
  flipdist gen random --points 30 -o pair.json
  flipdist solve pair.json

Exit status:
  0  solved to optimality, yes, or valid
  1  no, or the claimed solution is invalid
  2  bad input or usage, or the output cannot be written
  3  a limit or Ctrl-C stopped the work; the bounds so far are still printed";

/// The exact flip distance between two triangulations, with a shortest sequence and a proof
#[derive(Parser)]
#[command(name = "flipdist", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = COMMON)]
    pub(crate) json: bool,
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, help_heading = COMMON, value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=4096))]
    pub(crate) threads: Option<u16>,
    /// Show no progress and no notes
    #[arg(short, long, global = true, help_heading = COMMON)]
    pub(crate) quiet: bool,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_definition_is_consistent() {
        super::Cli::command().debug_assert();
    }
}
