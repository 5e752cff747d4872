//! `flipdist convert`

use std::path::PathBuf;

use anyhow::Result;
use fd_io::{Conversion, Format};

use crate::args::{InputArgs, ReadArgs};
use crate::exit::Exit;
use crate::{interrupt, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist convert data/cases/holes.json -o holes.fdb
  flipdist convert holes.fdb -o holes.geojson

INPUT may also be a result, which converts between .json, .fdb and .txt.")]
pub(crate) struct Args {
    /// The file to write. A format with one mesh a file gets several, named after this
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The format to write [default: by the extension of FILE]
    #[arg(long, value_name = "FORMAT", value_parser = ReadArgs::formats())]
    to: Option<Format>,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    output::refuse_dash(&args.output)?;
    let (sources, options) = (args.input.sources()?, args.input.read.options());
    let conversion = Conversion::read(sources, &options, args.input.pair())?;
    // Ending the process from here on would leave temporary files behind.
    interrupt::catch();
    output::tell(&conversion.write(&args.output, args.to)?, &args.output);
    Ok(Exit::Done)
}
