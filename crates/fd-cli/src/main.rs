//! The `flipdist` command: arguments in, reports out. The libraries do the work.

mod args;
mod center_proof;
mod cgshop;
mod cli;
mod commands;
mod exit;
mod interrupt;
mod job;
mod loaded;
mod output;
mod progress;
mod proof;
mod report;
mod rounds_proof;
mod sequence;
mod tally;
mod terminal;
mod verdict;
mod words;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::FromArgMatches;

use crate::cli::Cli;
use crate::exit::Exit;
use crate::sequence::InvalidSolution;

fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&Cli::grouped().get_matches()).unwrap_or_else(|e| e.exit());
    let exit = run(cli).unwrap_or_else(|error| report_failure(&error));
    ExitCode::from(exit as u8)
}

fn run(cli: Cli) -> Result<Exit> {
    let Some(command) = cli.command else {
        terminal::ignore_closed_pipe(Cli::grouped().print_help())?;
        return Ok(Exit::Done);
    };
    terminal::set_quiet(cli.quiet);
    interrupt::install()?;
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().with_context(|| format!("cannot start {threads} threads"))?;
    }
    command.run(cli.json)
}

fn report_failure(error: &anyhow::Error) -> Exit {
    let kind = error.downcast_ref().map(fd_io::Error::kind);
    if kind == Some(fd_io::ErrorKind::ClosedPipe) {
        return Exit::Done;
    }
    terminal::error(format_args!("{error:#}"));
    let is_false = error.downcast_ref().is_some_and(fd_center::Error::is_false_claim);
    if is_false || error.is::<InvalidSolution>() { Exit::No } else { Exit::Error }
}
