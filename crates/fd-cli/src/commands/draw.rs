//! `flipdist draw`

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use fd_draw::CenterDrawing;
use fd_io::{ClaimedCenter, Measure};

use crate::args::InputArgs;
use crate::exit::Exit;
use crate::job::{Job, Subject};
use crate::loaded::Loaded;
use crate::output::{deliver, extension};
use crate::sequence::{Known, SequenceArgs, conclude_check};
use crate::verdict;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist draw data/cases/worked-example.json --solution data/examples/flips.txt -o strip.svg
  flipdist draw data/cases/holes.json -o holes.html
  flipdist center data/examples/study -o center.json
  flipdist draw data/examples/study --solution center.json -o center.svg")]
pub(crate) struct Args {
    /// FILE.svg for a picture, or FILE.html for a page that plays the flips and works offline
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Draw only start and target, as SVG, and solve nothing
    #[arg(long, conflicts_with = "solution")]
    no_flips: bool,
    #[command(flatten)]
    sequence: SequenceArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let is_page = match extension(&args.output).as_str() {
        "svg" => false,
        "html" | "htm" if !args.no_flips => true,
        "html" | "htm" => bail!("--no-flips leaves a page nothing to play; write a .svg file"),
        _ => bail!("{}: the name must end in .svg or .html", args.output.display()),
    };
    let loaded = Loaded::read(&args.input.inputs, &args.input.read)?;
    let output = loaded.output(&Some(args.output.clone()), &[&args.sequence.solution])?;
    let draw_flips = |job: &Job, known: Known| {
        let (drawing, dag) = (known.drawing(job), &known.dag);
        (if is_page { drawing.html(dag) } else { drawing.sequence_svg(dag) }, known.exit)
    };
    let (picture, exit) = match &args.sequence.solution {
        Some(path) => match Subject::read(loaded, args.input.pair(), path)? {
            Subject::Pair(job, claimed) => {
                draw_flips(&job, args.sequence.judge(&job, claimed, path)?)
            }
            Subject::Center(loaded, claimed) => draw_center(args, &loaded, &claimed, is_page)
                .with_context(|| path.display().to_string())?,
        },
        None => match Job::new(loaded, args.input.pair())? {
            job if args.no_flips => (job.drawing().pair_svg(), Exit::Done),
            job => draw_flips(&job, args.sequence.obtain(&job)?),
        },
    };
    deliver(output.as_ref(), |out| out.write_all(picture.as_bytes()))?;
    Ok(exit)
}

fn draw_center(
    args: &Args,
    loaded: &Loaded,
    claimed: &ClaimedCenter,
    is_page: bool,
) -> Result<(String, Exit)> {
    let input = &loaded.input;
    let verified = verdict::judge_center(input, claimed, &args.sequence.solver.options())?;
    let drawing = CenterDrawing::new(verified.collection(), verified.paths())
        .title(&loaded.title)
        .names(fd_study::short_names(input))
        .vertex_numbers(|vertex| input.numbering().outer(vertex))
        .trees(input.trees().map(|trees| trees.leaf_labels().to_vec()))
        .by_rounds(claimed.by() == Measure::Rounds)
        .lower_bound(verified.lower_bound());
    Ok((if is_page { drawing.html() } else { drawing.svg() }, conclude_check(verified.stop())))
}
