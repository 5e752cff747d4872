//! Telling a solution, to a person and as JSON.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use fd_io::{Input, Output, Record, Rotation};
use fd_search::{Solution, Stop};
use fd_tri::Flip;
use serde::Serialize;

use crate::exit::Exit;
use crate::job::Job;
use crate::output::extension;
use crate::terminal;
use crate::words::stopped_by;

/// A longer sequence is cut to half of this, to keep the answer on the screen.
const MOST_FLIPS_SHOWN: usize = 20;

/// The options of the commands that find a sequence.
#[derive(Args)]
pub(crate) struct ResultArgs {
    /// Write the result to FILE as JSON; as one flip a line if it ends in .txt, binary if in .fdb
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// List the evidence in the result, so that `verify` can check the lower bound
    #[arg(long)]
    pub(crate) certificate: bool,
    /// Print every flip of a long sequence
    #[arg(long)]
    all: bool,
}

/// The result as JSON. `more` is what one command adds to it.
#[derive(Serialize)]
pub(crate) struct Report<T> {
    #[serde(flatten)]
    record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    rotations: Option<Vec<Rotation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
    #[serde(flatten)]
    more: T,
}

impl<T: Serialize> Report<T> {
    pub(crate) fn new(job: &Job, solution: &Solution, stop: Option<Stop>, more: T) -> Self {
        let flips = solution.flips();
        let record =
            Record::new(flips, solution.lower_bound(), solution.proof(), job.pair.numbering());
        let rotations =
            job.pair.trees().map(|trees| flips.iter().map(|&flip| trees.rotation(flip)).collect());
        Self { record, rotations, stopped: stop.map(Stop::name), more }
    }
}

impl ResultArgs {
    /// Saves the report, and prints it or its `text`.
    pub(crate) fn publish(
        &self,
        report: &Report<impl Serialize>,
        output: Option<Output>,
        is_json: bool,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let json = |out: &mut dyn Write| terminal::write_json(out, report);
        let saved = output.map(|output| match self.output.as_deref().map(extension).as_deref() {
            Some("txt" | "fdb") => report.record.write(&output),
            _ => output.write(json),
        });
        print_saved(saved, report, is_json, text)
    }

    /// Whether to print a long sequence in full. One that a limit has left is kept nowhere else.
    pub(crate) fn shows_all(&self, stop: Option<Stop>) -> bool {
        self.all || (stop.is_some() && self.output.is_none())
    }
}

/// Prints a report that may have been `saved`, or its `text`. Neither is lost if the other fails.
pub(crate) fn print_saved(
    saved: Option<Result<(), fd_io::Error>>,
    report: &impl Serialize,
    is_json: bool,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let printed = match is_json || matches!(saved, Some(Err(_))) {
        true => terminal::print(|out| terminal::write_json(out, report)),
        false => terminal::print(text),
    };
    saved.transpose()?;
    printed.map(drop)
}

/// The limit that kept the bounds from meeting.
pub(crate) fn stop(solution: &Solution) -> Option<Stop> {
    solution.stop().filter(|_| solution.distance().is_none())
}

/// The exit code of a solve, with a note if it is unfinished.
pub(crate) fn conclude(solution: &Solution) -> Exit {
    if solution.distance().is_some() {
        return Exit::Done;
    }
    terminal::note(format_args!("{}; {}", stopped_by(solution.stop()), bounds(solution)));
    Exit::Stopped
}

pub(crate) fn bounds(solution: &Solution) -> String {
    let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
    match solution.distance() {
        Some(distance) => format!("the distance is {distance}"),
        None => format!("the distance is between {lower} and {upper}"),
    }
}

/// The flips, one a line and counted from 1, with their rotations if the input is trees.
pub(crate) fn write_flips(
    out: &mut dyn Write,
    job: &Job,
    flips: &[Flip],
    shows_all: bool,
) -> io::Result<()> {
    let is_cut = !shows_all && flips.len() > MOST_FLIPS_SHOWN;
    let shown = if is_cut { &flips[..MOST_FLIPS_SHOWN / 2] } else { flips };
    let width = shown.len().to_string().len() + 2;
    for (number, &flip) in (1..).zip(shown) {
        let edges = flip.map(job.outer()).to_string();
        match job.pair.trees() {
            Some(trees) => writeln!(out, "{number:width$}  {edges:14}  {}", trees.rotation(flip))?,
            None => writeln!(out, "{number:width$}  {edges}")?,
        }
    }
    if is_cut {
        writeln!(out, "  ... and {} more (--all prints them)", flips.len() - shown.len())?;
    }
    Ok(())
}

/// The flips of a round in few words, as rotations if the input is trees.
pub(crate) fn round_names(input: &Input, round: &[Flip]) -> Vec<String> {
    let name = |&flip: &Flip| match input.trees().map(|trees| trees.rotation(flip)) {
        Some(rotation) => {
            format!("{:?} at node {}", rotation.direction(), rotation.node()).to_lowercase()
        }
        None => flip.map(|vertex| input.numbering().outer(vertex)).to_string(),
    };
    round.iter().map(name).collect()
}

/// A flip as results spell it.
#[derive(Serialize)]
pub(crate) struct FlipJson {
    remove: [u32; 2],
    insert: [u32; 2],
}

impl FlipJson {
    pub(crate) fn list(job: &Job, flips: &[Flip]) -> Vec<Self> {
        let json = |flip: Flip| Self { remove: flip.remove().ends(), insert: flip.insert().ends() };
        flips.iter().map(|flip| json(flip.map(job.outer()))).collect()
    }
}
