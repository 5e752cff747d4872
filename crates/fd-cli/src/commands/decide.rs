//! `flipdist decide`

use anyhow::Result;
use fd_search::{Answer, Question, Solution};
use serde::Serialize;

use crate::args::{InputArgs, SolverArgs};
use crate::exit::Exit;
use crate::job::Job;
use crate::report::{self, Report, ResultArgs};
use crate::terminal::headline;
use crate::words::{count, stopped_by};
use crate::{progress, proof};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist decide data/cases/worked-example.json -k 9 --engine flipdt
  flipdist decide data/cases/holes.json -k 100 --at-most")]
pub(crate) struct Args {
    /// The number of flips
    #[arg(short, allow_negative_numbers = true)]
    k: usize,
    /// Ask whether the distance is at most K, instead of exactly K
    #[arg(long)]
    at_most: bool,
    #[command(flatten)]
    result: ResultArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Reply<'a> {
    question: &'static str,
    k: usize,
    answer: &'static str,
    reason: &'a str,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let job = Job::read(&args.input)?;
    let output = job.output(&args.result.output, &[])?;
    let (question, name) = match args.at_most {
        true => (Question::AtMost(args.k), "at-most"),
        false => (Question::Exactly(args.k), "exactly"),
    };

    let options = args.solver.options().certificate(args.result.certificate);
    let decision = progress::closing_bounds(options, |options| {
        fd_search::decide(job.instance(), question, options)
    });

    let (answer, solution) = (decision.answer(), decision.solution());
    let (word, title, exit) = match answer {
        Answer::Yes => ("yes", "Yes", Exit::Done),
        Answer::Farther | Answer::Closer => ("no", "No", Exit::No),
        Answer::Unknown => ("unknown", "Unknown", Exit::Stopped),
    };
    let stop = solution.stop().filter(|_| answer == Answer::Unknown);
    let reason = reason(answer, solution, args);
    let reply = Reply { question: name, k: args.k, answer: word, reason: &reason };
    args.result.publish(&Report::new(&job, solution, stop, reply), output, is_json, |out| {
        writeln!(out, "{}: {reason}", headline(title))?;
        if answer == Answer::Farther || (answer == Answer::Yes && !args.at_most) {
            writeln!(out, "Proof: {}", proof::reason(solution.proof(), solution.lower_bound()))?;
        }
        match answer {
            Answer::Farther => Ok(()),
            _ => report::write_flips(out, &job, solution.flips(), args.result.shows_all(stop)),
        }
    })?;
    Ok(if answer == Answer::Unknown { report::conclude(solution) } else { exit })
}

fn reason(answer: Answer, solution: &Solution, args: &Args) -> String {
    let (k, lower) = (args.k, solution.lower_bound());
    let witness = format!("a sequence of {} exists", count(solution.upper_bound(), "flip"));
    match answer {
        Answer::Yes if args.at_most => format!("the distance is at most {k}, since {witness}"),
        Answer::Yes => format!("the distance is exactly {k}"),
        Answer::Closer => format!("the distance is less than {k}, since {witness}"),
        Answer::Farther => format!("the distance is at least {lower}, which is more than {k}"),
        Answer::Unknown => {
            format!("{}; {}", stopped_by(solution.stop()), report::bounds(solution))
        }
    }
}
