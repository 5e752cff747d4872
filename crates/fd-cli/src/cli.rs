//! The command line's definition, from which help, man page and completions are made.

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand, value_parser};

use crate::commands::{
    batch, center, convert, dag, decide, draw, flipdt, generate, manual, merge, rounds, solve,
    trace, verify,
};
use crate::exit::Exit;

/// Each heading of the help, with the first of its commands.
const GROUPS: [(&str, &str); 4] =
    [("Distances", "solve"), ("Checking", "verify"), ("The paper", "dag"), ("Files", "convert")];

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
  flipdist center data/examples/study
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

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the flip distance, a shortest sequence and a proof
    Solve(solve::Args),
    /// Answer whether the distance is exactly, or at most, K
    Decide(decide::Args),
    /// Find the fewest rounds of simultaneous flips, a schedule and a proof
    Rounds(rounds::Args),
    /// Find the triangulation or tree with the least sum of distances from many
    #[command(alias = "centre")]
    Center(center::Args),
    /// Solve every pair of a set of triangulations
    Batch(batch::Args),
    /// Merge the results files of a batch into one distance matrix
    Merge(merge::Args),
    /// Check a claimed solution, and its certificate if it has one
    Verify(verify::Args),
    /// Draw a solution as SVG, or as an HTML page that plays its flips
    Draw(draw::Args),
    /// Show which flips depend on which: the graph D_F
    Dag(dag::Args),
    /// Run NDTRV on a sequence: its walks, actions and track trees
    Trace(trace::Args),
    /// Run the bare FLIPDT search for one K, and count its work
    Flipdt(flipdt::Args),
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
            Self::Center(args) => center::run(args, is_json),
            Self::Verify(args) => verify::run(args, is_json),
            Self::Dag(args) => dag::run(args, is_json),
            Self::Trace(args) => trace::run(args, is_json),
            Self::Flipdt(args) => flipdt::run(args, is_json),
            Self::Draw(args) => draw::run(args),
            Self::Batch(args) => batch::run(args, is_json),
            Self::Merge(args) => merge::run(args, is_json),
            Self::Convert(args) => convert::run(args),
            Self::Gen(args) => generate::run(args),
            Self::Completions(args) => manual::completions(args, Cli::command()),
            Self::Man(args) => manual::man(args, Cli::command()),
        }
    }
}

impl Cli {
    /// The definition whose help lists the commands under headings. clap has one heading for all,
    /// so its own list is hidden, which makes this one unfit for completions and the man page.
    pub(crate) fn grouped() -> clap::Command {
        let top = Self::command();
        let (heading, literal) = (top.get_styles().get_header(), top.get_styles().get_literal());
        let mut list = String::new();
        for command in top.get_subcommands() {
            let (name, about) = (command.get_name(), command.get_about().unwrap_or_default());
            if let Some((group, _)) = GROUPS.iter().find(|(_, first)| *first == name) {
                list += &format!("\n{heading}{group}:{heading:#}\n");
            }
            list += &format!("  {literal}{name:11}{literal:#}  {about}\n");
        }
        let usage = format!("{literal}flipdist{literal:#} [OPTIONS] [COMMAND]");
        top.mut_subcommands(|command| command.hide(true)).override_usage(usage).help_template(
            format!("{{about}}\n\n{{usage-heading}} {{usage}}\n{list}\n{{all-args}}{{after-help}}"),
        )
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_definition_is_consistent() {
        super::Cli::grouped().debug_assert();
    }
}
