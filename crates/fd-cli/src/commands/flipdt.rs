//! `flipdist flipdt`

use std::io::{self, Write};

use anyhow::Result;
use fd_search::Stop;
use fd_search::flipdt::{Mode, Outcome, search};
use serde::Serialize;

use crate::args::{InputArgs, Limits};
use crate::exit::Exit;
use crate::job::Job;
use crate::progress;
use crate::report::{self, FlipJson};
use crate::terminal::{self, headline};
use crate::words::{count, stopped_by};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist flipdt data/cases/worked-example.json -k 9
  flipdist flipdt \"(((aa)a)a)a\" \"a(a(a(aa)))\" -k 3 --literal --threads 1

The literal mode says no below the distance and yes at the distance. Above it, it may say either; to
ask about the distance, use `decide`. The counts repeat exactly only with --threads 1.")]
pub(crate) struct Args {
    /// The number of flips
    #[arg(short, allow_negative_numbers = true)]
    k: usize,
    /// Follow the paper's pseudocode with no pruning, which looks for exactly K flips [default: with
    /// pruning, for at most K flips]
    #[arg(long)]
    literal: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Json {
    mode: &'static str,
    k: usize,
    answer: &'static str,
    flips: Option<Vec<FlipJson>>,
    counts: CountsJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
}

#[derive(Serialize)]
struct CountsJson {
    partitions: u64,
    action_sequences: u64,
    actions: u64,
    flips: u64,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let job = Job::read(&args.input)?;
    let (mode, name) =
        if args.literal { (Mode::Literal, "literal") } else { (Mode::Normal, "normal") };
    let options = args.limits.options_for_one_of(1);
    let outcome = progress::showing(&progress::spinner("searching"), || {
        search(job.instance(), args.k, mode, &options)
    });

    let (answer, exit) = match (outcome.flips(), outcome.stop()) {
        (Some(_), _) => ("yes", Exit::Done),
        (None, None) => ("no", Exit::No),
        (None, Some(_)) => ("unknown", Exit::Stopped),
    };
    let counts = outcome.counts();
    let json = Json {
        mode: name,
        k: args.k,
        answer,
        flips: outcome.flips().map(|flips| FlipJson::list(&job, flips)),
        counts: CountsJson {
            partitions: counts.partitions,
            action_sequences: counts.action_sequences,
            actions: counts.actions,
            flips: counts.flips,
        },
        stopped: outcome.stop().map(Stop::name),
    };
    terminal::print(|out| match is_json {
        true => terminal::write_json(out, &json),
        false => write_text(out, &job, args, &outcome),
    })?;
    Ok(exit)
}

fn write_text(out: &mut dyn Write, job: &Job, args: &Args, outcome: &Outcome) -> io::Result<()> {
    let (k, counts) = (args.k, outcome.counts());
    let (title, reason) = match (outcome.flips(), outcome.stop()) {
        (Some(flips), _) => ("Yes", format!("found a sequence of {}", count(flips.len(), "flip"))),
        (None, None) if args.literal => {
            ("No", format!("found no sequence of {}", count(k, "flip")))
        }
        (None, None) => ("No", format!("found that the distance is more than {k}")),
        (None, stop) => ("Unknown", format!("was {}", stopped_by(stop))),
    };
    writeln!(out, "{}: FLIPDT {reason}", headline(title))?;
    report::write_flips(out, job, outcome.flips().unwrap_or_default(), true)?;
    if args.literal {
        writeln!(out, "Partitions:       {}", counts.partitions)?;
    }
    writeln!(out, "Action sequences: {}", counts.action_sequences)?;
    writeln!(out, "Actions:          {}", counts.actions)?;
    writeln!(out, "Flips made:       {}", counts.flips)
}
