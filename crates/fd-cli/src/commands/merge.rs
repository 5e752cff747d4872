//! `flipdist merge`

use std::path::PathBuf;

use anyhow::Result;
use fd_study::{Matrix, Shard};
use serde::Serialize;

use crate::exit::Exit;
use crate::output::{self, deliver};
use crate::tally::Tally;
use crate::terminal;

const MOST_MISSING_SHOWN: usize = 10;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist batch data/examples/study --shard 1/2 -o shard-1.jsonl
  flipdist batch data/examples/study --shard 2/2 -o shard-2.jsonl
  flipdist merge shard-1.jsonl shard-2.jsonl -o distances.csv

A cell holds the distance, bounds such as 12..15 if it is unproved, or nothing if the pair is missing.
The exit status is 3 unless every pair is proved.")]
pub(crate) struct Args {
    /// Files written by `batch -o`, for the same triangulations
    #[arg(required = true, value_name = "RESULTS")]
    files: Vec<PathBuf>,
    /// Write the matrix to FILE instead of standard output
    #[arg(short, long, visible_alias = "matrix", value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    tally: &'a Tally,
    names: &'a [String],
    /// `null` where the distance is unproved or missing.
    distances: Vec<Vec<Option<usize>>>,
    missing_pairs: Vec<[usize; 2]>,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let output = args.output.as_ref().map(|path| output::reserve(path, &args.files)).transpose()?;
    let matrix = Matrix::read(&args.files)?;
    let tally = Tally::of(&matrix, Shard::WHOLE.pairs(matrix.names().len()));

    if output.is_some() || !is_json {
        deliver(output.as_ref(), |out| matrix.write_csv(out))?;
    }
    if is_json {
        terminal::print(|out| terminal::write_json(out, &json(&matrix, &tally)))?;
    } else if output.is_some() {
        terminal::print(|out| writeln!(out, "{tally}"))?;
    } else if !tally.is_proved() {
        terminal::note(&tally);
    }
    for pair in matrix.missing().take(MOST_MISSING_SHOWN) {
        let [start, target] = pair.map(|position| &matrix.names()[position]);
        terminal::note(format_args!("no result for {start} and {target}"));
    }
    if tally.missing > MOST_MISSING_SHOWN {
        let more = tally.missing - MOST_MISSING_SHOWN;
        terminal::note(format_args!("{more} more are missing; --json lists them all"));
    }
    Ok(if tally.is_proved() { Exit::Done } else { Exit::Stopped })
}

fn json<'a>(matrix: &'a Matrix, tally: &'a Tally) -> Json<'a> {
    let names = matrix.names();
    let row =
        |row| (0..names.len()).map(|column| matrix.bounds([row, column])?.distance()).collect();
    let distances = (0..names.len()).map(row).collect();
    Json { tally, names, distances, missing_pairs: matrix.missing().collect() }
}
