//! `flipdist rounds`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use fd_io::{Output, Rotation, RoundsRecord};
use fd_rounds::{CheckError, Refutation, Solution};
use fd_search::{Cancel, Options, Stop};
use fd_tri::Flip;
use serde::Serialize;

use crate::args::{InputArgs, Limits};
use crate::exit::Exit;
use crate::job::Job;
use crate::output::{deliver, extension};
use crate::report;
use crate::terminal::{self, headline};
use crate::words::{count, stopped_by};
use crate::{progress, rounds_proof};

/// The text shows so many flips of a round, and so many rounds.
const MOST_SHOWN: [usize; 2] = [4, 30];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist rounds data/cases/holes.json -o rounds.json
  flipdist verify data/cases/holes.json --solution rounds.json
  flipdist draw data/cases/holes.json --solution rounds.json -o rounds.html
  flipdist rounds data/cases/channel.json --dimacs fewer.cnf --drat fewer.drat

In a round, any flippable edges that share no triangle are flipped at once. The fewest rounds are
the parallel flip distance of the CG:SHOP 2026 challenge.")]
pub(crate) struct Args {
    /// Write the result to FILE as JSON, or as one flip a line if it ends in .txt
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// If the lower bound takes a SAT solver, list its lemmas, so that `verify` can check them
    #[arg(long)]
    certificate: bool,
    /// Print every flip of a long schedule
    #[arg(long)]
    all: bool,
    /// Write a formula, in DIMACS, that any schedule below the lower bound would satisfy
    #[arg(long, value_name = "FILE")]
    dimacs: Option<PathBuf>,
    /// Write a proof, in DRAT, that this formula is unsatisfiable
    #[arg(long, value_name = "FILE", requires = "dimacs")]
    drat: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Json {
    #[serde(flatten)]
    record: RoundsRecord,
    #[serde(skip_serializing_if = "Option::is_none")]
    rotations: Option<Vec<Vec<Rotation>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let job = Job::read(&args.input)?;
    let output = job.output(&args.output, &[])?;
    output.iter().try_for_each(RoundsRecord::check_output)?;
    let dimacs = job.output(&args.dimacs, &[&args.output])?;
    let drat = job.output(&args.drat, &[&args.output, &args.dimacs])?;

    let options = args.limits.options_for_one_of(1).certificate(args.certificate);
    let solution = progress::closing_bounds_on("rounds", options.clone(), |options| {
        fd_rounds::solve(job.instance(), options)
    });
    publish(args, &job, &solution, output, is_json)?;
    let mut exit = Exit::Done;
    if solution.distance().is_none() {
        let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
        let stopped = stopped_by(solution.stop());
        terminal::note(format_args!(
            "{stopped}; the fewest rounds are between {lower} and {upper}"
        ));
        exit = Exit::Stopped;
    }
    match dimacs {
        Some(dimacs) => Ok(exit.max(export(&job, &solution, options, &dimacs, drat)?)),
        None => Ok(exit),
    }
}

fn publish(
    args: &Args,
    job: &Job,
    solution: &Solution,
    output: Option<Output>,
    is_json: bool,
) -> Result<()> {
    let rounds = solution.rounds();
    let json = Json {
        record: RoundsRecord::new(
            rounds,
            solution.lower_bound(),
            solution.proof(),
            job.pair.numbering(),
        ),
        rotations: job.pair.trees().map(|trees| {
            let rotations =
                |round: &Vec<Flip>| round.iter().map(|&flip| trees.rotation(flip)).collect();
            rounds.iter().map(rotations).collect()
        }),
        stopped: solution.stop().map(Stop::name),
    };
    let saved = output.map(|output| match extension(output.path()).as_str() {
        "txt" => json.record.write(&output),
        _ => output.write(|out| terminal::write_json(out, &json)),
    });
    // A schedule that a limit has left is kept nowhere else.
    let shows_all = args.all || (solution.stop().is_some() && args.output.is_none());
    report::print_saved(saved, &json, is_json, |out| {
        write_summary(out, job, solution)?;
        write_rounds(out, job, rounds, shows_all)
    })
}

fn write_summary(out: &mut dyn Write, job: &Job, solution: &Solution) -> io::Result<()> {
    let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
    let noun = if job.pair.trees().is_some() { "rotation" } else { "flip" };
    let flips = count(solution.rounds().iter().map(Vec::len).sum(), noun);
    let reason = rounds_proof::reason(job, solution.proof(), lower);
    if lower == upper {
        let fewest = headline(format!("Fewest rounds: {lower}"));
        writeln!(out, "{fewest} (optimal), with {flips}\nProof: {reason}")
    } else {
        let bounds = headline(format!("Fewest rounds: between {lower} and {upper}"));
        writeln!(out, "{bounds} ({})", stopped_by(solution.stop()))?;
        writeln!(out, "Proof of the lower bound: {reason}\nBest schedule so far, with {flips}:")
    }
}

fn write_rounds(
    out: &mut dyn Write,
    job: &Job,
    rounds: &[Vec<Flip>],
    shows_all: bool,
) -> io::Result<()> {
    let [most_flips, most_rounds] = if shows_all { [usize::MAX; 2] } else { MOST_SHOWN };
    let width = rounds.len().min(most_rounds).to_string().len() + 2;
    for (number, round) in (1..).zip(rounds).take(most_rounds) {
        let mut names =
            report::round_names(&job.loaded.input, &round[..round.len().min(most_flips)]);
        names.extend((round.len() > most_flips).then(|| format!("... ({} in all)", round.len())));
        writeln!(out, "{number:width$}  {}", names.join(", "))?;
    }
    if rounds.len() > most_rounds {
        writeln!(
            out,
            "  ... and {} (--all prints them)",
            count(rounds.len() - most_rounds, "more round")
        )?;
    } else if rounds.iter().any(|round| round.len() > most_flips) {
        writeln!(out, "  (--all prints every flip)")?;
    }
    Ok(())
}

fn export(
    job: &Job,
    solution: &Solution,
    mut options: Options,
    dimacs: &Output,
    drat: Option<Output>,
) -> Result<Exit> {
    let (bound, proof) = (solution.lower_bound(), solution.proof());
    if bound == 0 {
        terminal::note("start and target are the same, so there is nothing to refute");
        return Ok(Exit::Done);
    }
    if solution.stop() == Some(Stop::Cancelled) {
        // That Ctrl-C was for the search. Another ends the process.
        options = options.cancel(Cancel::new());
    }
    let spell_out = || Refutation::new(job.instance(), bound, proof, &options);
    let refutation =
        match progress::showing(&progress::spinner("writing the refutation"), spell_out) {
            Err(CheckError::Stopped { stop, .. }) => {
                terminal::note(format_args!(
                    "{} before the refutation was written",
                    stopped_by(Some(stop))
                ));
                return Ok(Exit::Stopped);
            }
            refutation => refutation?,
        };
    deliver(Some(dimacs), |out| refutation.write_dimacs(out, job.outer()))?;
    drat.map(|drat| deliver(Some(&drat), |out| refutation.write_drat(out))).transpose()?;
    Ok(Exit::Done)
}
