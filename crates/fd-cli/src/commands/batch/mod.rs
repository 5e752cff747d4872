//! `flipdist batch`

mod collector;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use fd_io::Input;
use fd_search::Solver;
use fd_study::{Matrix, Shard, Store};
use rayon::prelude::*;

use self::collector::{Collector, Listing};
use crate::args::{CollectionArgs, SolverArgs, sources};
use crate::exit::Exit;
use crate::output::{self, deliver, extension};
use crate::tally::Tally;
use crate::words::count;
use crate::{interrupt, progress, terminal};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist batch data/examples/study
  flipdist batch data/examples/study -o results.jsonl --matrix distances.csv
  flipdist batch data/examples/study --shard 1/2 -o shard-1.jsonl

The time limit holds for each pair. The memory limit is shared by the pairs that run at once.")]
pub(crate) struct Args {
    /// Append each result to FILE as it finishes, one JSON a line. If FILE exists, resume it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the distance matrix to FILE as CSV
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// Solve only every Nth pair, from the Ith on. I may count from 0 or from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// On resuming, try again the pairs that a limit has left unproved
    #[arg(long, requires = "output")]
    retry: bool,
    /// List the evidence in each result, so that `verify` can check its lower bound
    #[arg(long)]
    certificate: bool,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    input: CollectionArgs,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let input = Input::read(sources(&args.input.inputs)?, &args.input.read.options())?;
    ensure!(input.len() >= 2, "a batch needs two triangulations or more, not {}", input.len());
    let taken: Vec<PathBuf> = input.paths().iter().chain(&args.output).cloned().collect();
    let csv = args.matrix.as_ref().map(|path| output::reserve(path, &taken)).transpose()?;
    let is_good = check_each(&input);
    let store = args.output.as_ref().map(|path| open_store(path, &input)).transpose()?;

    let pairs = args.shard.unwrap_or(Shard::WHOLE).pairs(input.len());
    let matrix = store.as_ref().map_or_else(|| Matrix::new(&input), |store| store.matrix().clone());
    let is_done = |pair| matrix.bounds(pair).is_some_and(|b| !args.retry || b.distance().is_some());
    let to_do = pairs.clone().filter(|&pair| pair.iter().all(|&at| is_good[at]) && !is_done(pair));
    let (done_count, to_do_count) =
        (pairs.clone().filter(|&pair| is_done(pair)).count(), to_do.clone().count());
    if done_count > 0 {
        terminal::note(format_args!(
            "resuming: {} done, {to_do_count} to do",
            count(done_count, "pair")
        ));
    }

    let has_files = store.is_some() || csv.is_some();
    let listing = match is_json {
        true => Listing::Json,
        false if has_files => Listing::Nothing,
        false => Listing::Table,
    };
    let bar = progress::pairs_bar(to_do_count);
    let mut collector = Collector::new(matrix.clone(), store, listing, has_files, &bar);
    let at_once = to_do_count.min(rayon::current_num_threads());
    let options = args.solver.options_for_one_of(at_once).certificate(args.certificate);
    let cancel = interrupt::catch();
    progress::showing(&bar, || {
        let to_do = to_do.take_while(|_| !cancel.is_cancelled());
        fd_study::solve_pairs(&input, to_do, &Solver::new(), &options, |place, entry| {
            let goes_on = collector.add(place, entry);
            if !matches!(goes_on, Ok(true)) {
                cancel.cancel();
            }
            goes_on.map(drop)
        })
    })?;

    let Some(outcome) = collector.finish()? else { return Ok(Exit::Done) };
    if csv.is_some() {
        deliver(csv.as_ref(), |out| outcome.matrix.write_csv(out))?;
    }
    let tally = Tally::of(&outcome.matrix, pairs);
    if !is_json {
        terminal::print(|out| writeln!(out, "{tally}"))?;
    }
    let has_errors = outcome.has_errors || is_good.contains(&false);
    Ok(conclude(args, &tally, has_errors, cancel.is_cancelled()))
}

/// Whether each triangulation is valid. A bad one is reported here once, and not for every pair.
fn check_each(input: &Input) -> Vec<bool> {
    let errors: Vec<_> =
        (0..input.len()).into_par_iter().map(|at| input.triangulation(at).err()).collect();
    input.notes().iter().for_each(terminal::note);
    let mut messages: Vec<String> = errors.iter().flatten().map(ToString::to_string).collect();
    messages.dedup();
    messages.iter().for_each(terminal::error);
    let files_with_pairs = (0..input.len()).filter(|&at| input.label(at).ends_with("#1")).count();
    if files_with_pairs > 1 && !messages.is_empty() {
        terminal::note(
            "batch compares all triangulations with each other, so they must share their points; \
             for files that each hold an instance of their own, run solve on each",
        );
    }
    errors.iter().map(Option::is_none).collect()
}

fn open_store(path: &Path, input: &Input) -> Result<Store> {
    output::refuse_dash(path)?;
    ensure!(
        extension(path) != "csv",
        "{}: -o takes the results file, with one JSON a line; for CSV use --matrix",
        path.display()
    );
    Ok(Store::open(path, input)?)
}

fn conclude(args: &Args, tally: &Tally, has_errors: bool, is_interrupted: bool) -> Exit {
    if is_interrupted && !tally.is_proved() {
        let advice = if args.output.is_some() { "; the same command resumes" } else { "" };
        terminal::note(format_args!("stopped by Ctrl-C{advice}"));
        Exit::Stopped
    } else if has_errors {
        Exit::Error
    } else if tally.is_proved() {
        Exit::Done
    } else {
        let advice = if args.output.is_some() { "; --retry takes them up again" } else { "" };
        terminal::note(format_args!(
            "a limit left {} unproved{advice}",
            count(tally.bounded, "pair")
        ));
        Exit::Stopped
    }
}
