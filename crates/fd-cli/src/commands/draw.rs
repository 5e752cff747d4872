//! `flipdist draw`

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::args::InputArgs;
use crate::exit::Exit;
use crate::job::Job;
use crate::output::{deliver, extension};
use crate::sequence::SequenceArgs;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist draw data/cases/worked-example.json --solution data/examples/flips.txt -o strip.svg
  flipdist draw data/cases/holes.json -o holes.html")]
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
    let job = Job::read(&args.input)?;
    let output = job.output(&Some(args.output.clone()), &[&args.sequence.solution])?;

    let known = if args.no_flips { None } else { Some(args.sequence.obtain(&job)?) };
    let picture = match &known {
        None => job.drawing().pair_svg(),
        Some(known) if is_page => known.drawing(&job).html(&known.dag),
        Some(known) => known.drawing(&job).sequence_svg(&known.dag),
    };
    deliver(output.as_ref(), |out| out.write_all(picture.as_bytes()))?;
    Ok(known.map_or(Exit::Done, |known| known.exit))
}
