//! The `flipdist` command: arguments in, reports out. The libraries do the work.

mod args;
mod cgshop;
mod commands;
mod interrupt;
mod job;
mod memory;
mod output;
mod progress;
mod proof;
mod report;
mod rounds_proof;
mod sequence;
mod tally;
mod terminal;
mod verdict;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use crate::args::Cli;
use crate::sequence::InvalidSolution;

/// The exit codes, on which scripts rely.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// Solved to optimality, yes, or valid.
    Done = 0,
    /// No, or the claimed solution is invalid.
    No = 1,
    /// Bad input or usage, or output that cannot be written.
    Error = 2,
    /// A limit or Ctrl-C stopped the work.
    Stopped = 3,
}

fn main() -> ExitCode {
    let exit = run(Cli::parse()).unwrap_or_else(|error| report_failure(&error));
    ExitCode::from(exit as u8)
}

fn run(cli: Cli) -> Result<Exit> {
    let Some(command) = cli.command else {
        terminal::ignore_closed_pipe(Cli::command().print_help())?;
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
    if error.is::<InvalidSolution>() { Exit::No } else { Exit::Error }
}
