//! `flipdist solve`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use fd_search::Solution;

use crate::args::{InputArgs, SolverArgs};
use crate::exit::Exit;
use crate::job::Job;
use crate::report::{self, Report, ResultArgs};
use crate::terminal::headline;
use crate::words::stopped_by;
use crate::{cgshop, progress, proof};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist solve data/cases/holes.json --certificate -o result.json
  flipdist solve data/examples/study/points.txt data/examples/study/t1.txt delaunay
  flipdist solve \"((aa)a)a\" \"a(a(aa))\"

For two trees the answer is their rotation distance. The order of the leaves is kept, so this is not
the NNI distance of phylogenetics.")]
pub(crate) struct Args {
    #[command(flatten)]
    result: ResultArgs,
    /// Also write a CG:SHOP 2026 solution that leads every triangulation to the target. For one
    /// with few rounds, use `center --by rounds --cgshop`
    #[arg(long, value_name = "FILE")]
    cgshop: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let job = Job::read(&args.input)?;
    let output = job.output(&args.result.output, &[])?;
    let cgshop = job.output(&args.cgshop, &[&args.result.output])?;

    let options = args.solver.options().certificate(args.result.certificate);
    let solution =
        progress::closing_bounds(options, |options| fd_search::solve(job.instance(), options));

    let stop = report::stop(&solution);
    args.result.publish(&Report::new(&job, &solution, stop, ()), output, is_json, |out| {
        write_summary(out, &job, &solution)?;
        report::write_flips(out, &job, solution.flips(), args.result.shows_all(stop))
    })?;
    let exit = report::conclude(&solution);
    match cgshop {
        Some(output) => Ok(exit.max(cgshop::write(&job, solution.flips(), &args.solver, &output)?)),
        None => Ok(exit),
    }
}

fn write_summary(out: &mut dyn Write, job: &Job, solution: &Solution) -> io::Result<()> {
    let name = if job.pair.trees().is_some() { "Rotation distance" } else { "Flip distance" };
    let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
    let reason = proof::reason(solution.proof(), lower);
    if lower == upper {
        writeln!(out, "{} (optimal)", headline(format_args!("{name}: {lower}")))?;
        writeln!(out, "Proof: {reason}")
    } else {
        let bounds = headline(format!("{name}: between {lower} and {upper}"));
        writeln!(out, "{bounds} ({})", stopped_by(solution.stop()))?;
        writeln!(out, "Proof of the lower bound: {reason}\nBest sequence so far:")
    }
}
