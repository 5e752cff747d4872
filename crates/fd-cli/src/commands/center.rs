//! `flipdist center`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::ValueEnum;
use fd_center::{Found, Search};
use fd_io::{CenterRecord, Format, Measure, Source};

use crate::args::{CollectionArgs, Limits, ReadArgs, source};
use crate::exit::Exit;
use crate::loaded::Loaded;
use crate::terminal::{self, headline, printable};
use crate::words::{count, stopped_by};
use crate::{center_proof, output, progress, report};

/// The text shows so many triangles and inputs. Of a longer list it shows half as many.
const MOST_SHOWN: usize = 48;
const TRIANGLES_A_LINE: usize = 8;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist center data/examples/study --certificate -o center.json --center center.off
  flipdist verify data/examples/study --solution center.json
  flipdist center data/examples/study --by rounds --start best.json -o best.json --time-limit 60
  flipdist center \"((ab)c)d\" \"(a(bc))d\" \"a(b(cd))\"

-o and --cgshop are saved at each improvement, so a run that is killed can go on from there.")]
#[command(mut_arg("time_limit", |limit| {
    limit.help("Stop this long after the command began, and report what is known")
}))]
pub(crate) struct Args {
    /// What a distance counts [default: as in the file of --start, or else flips]
    #[arg(long, value_enum, value_name = "MEASURE")]
    by: Option<By>,
    /// Go on from a result or a CG:SHOP solution, and replace no file by a worse one. It may be the
    /// FILE of -o or --cgshop, which then need not exist yet
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write the result to FILE as JSON
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the paths to FILE as a CG:SHOP 2026 solution
    #[arg(long, value_name = "FILE")]
    cgshop: Option<PathBuf>,
    /// Write the centre to FILE as a mesh or tree, as `convert` does
    #[arg(long, alias = "centre", value_name = "FILE")]
    center: Option<PathBuf>,
    /// The format for --center [default: by the extension of FILE]
    #[arg(long, value_name = "FORMAT", value_parser = ReadArgs::formats(), requires = "center")]
    to: Option<Format>,
    /// List the evidence in the result, so that `verify` can check the lower bound
    #[arg(long)]
    certificate: bool,
    /// Print every triangle and input, and the flips of each path
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: CollectionArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum By {
    /// Single flips, or rotations of trees
    Flips,
    /// Rounds of simultaneous flips, the measure of the CG:SHOP 2026 challenge
    Rounds,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let began = Instant::now();
    let loaded = Loaded::read(&args.input.inputs, &args.input.read)?;
    loaded.check_all()?;
    let search = prepare(args, &loaded)?;
    let options = args.limits.options_since(began).certificate(args.certificate);
    let found = progress::closing_bounds_on("cost", options, |options| search.run(options))?;

    let record = found.record();
    let write = |path: &Path| {
        let written = loaded.input.write_mesh(record.paths().center(), path, args.to)?;
        output::tell(&written, path);
        Ok(())
    };
    let written = args.center.as_deref().map(write);
    let saved = found.save_error().cloned().map(Err).or(written);
    report::print_saved(saved, &found, is_json, |out| write_text(out, args, &loaded, &found))?;

    if args.cgshop.is_some() && record.by() == Measure::Flips {
        terminal::note("the challenge counts rounds; --by rounds seeks the fewest");
    }
    if record.cost().is_some() {
        return Ok(Exit::Done);
    }
    let (lower, upper) = (record.lower_bound(), record.upper_bound());
    let file = args.output.as_ref().or(args.cgshop.as_ref()).filter(|path| path.is_file());
    let advice = file.map(|path| format!("; --start {} goes on from here", path.display()));
    terminal::note(format_args!(
        "{}; the least sum is between {lower} and {upper}{}",
        stopped_by(found.stop()),
        advice.unwrap_or_default()
    ));
    Ok(Exit::Stopped)
}

/// The search that the arguments ask for. Every file to write is checked here, before the work.
fn prepare<'a>(args: &Args, loaded: &'a Loaded) -> Result<Search<'a>> {
    let mut search = Search::new(&loaded.input).on_warning(|warning| {
        terminal::clear_progress();
        terminal::note(warning);
    });
    if let Some(by) = args.by {
        search = search.by(match by {
            By::Flips => Measure::Flips,
            By::Rounds => Measure::Rounds,
        });
    }
    if let Some(path) = &args.start {
        search = search.start(source(path.as_os_str(), Source::file)?);
    }
    if let Some(output) = loaded.output(&args.output, &[])? {
        search = search.save(output)?;
    }
    if let Some(output) = loaded.output(&args.cgshop, &[&args.output])? {
        search = search.save_cgshop(output);
    }
    if let Some(path) = &args.center {
        output::refuse_dash(path)?;
        for file in loaded.input.mesh_files(path, args.to)? {
            loaded.output(&Some(file), &[&args.output, &args.cgshop, &args.start])?;
        }
    }
    Ok(search)
}

fn write_text(out: &mut dyn Write, args: &Args, loaded: &Loaded, found: &Found) -> io::Result<()> {
    let record = found.record();
    let name = match record.by() {
        Measure::Rounds => "Least sum of rounds",
        Measure::Flips if loaded.input.trees().is_some() => "Least sum of rotation distances",
        Measure::Flips => "Least sum of flip distances",
    };
    let (lower, upper) = (record.lower_bound(), record.upper_bound());
    let reason = center_proof::reason(record);
    let center = if lower == upper {
        writeln!(out, "{} (optimal)\nProof: {reason}", headline(format!("{name}: {lower}")))?;
        "Centre"
    } else {
        let bounds = headline(format!("{name}: between {lower} and {upper}"));
        writeln!(out, "{bounds} ({})", stopped_by(found.stop()))?;
        writeln!(out, "Proof of the lower bound: {reason}")?;
        "Best centre so far"
    };
    match record.tree() {
        Some(tree) => writeln!(out, "{center}: {}", printable(&tree))?,
        None => {
            // A centre that a limit has left may be kept nowhere else.
            let is_saved = [&args.output, &args.cgshop, &args.center].iter().any(|f| f.is_some());
            write_triangles(out, center, record, args.all || (lower < upper && !is_saved))?;
        }
    }
    write_distances(out, loaded, record, args.all)
}

/// How many of a list's entries to print.
fn shown(length: usize, shows_all: bool) -> usize {
    if shows_all || length <= MOST_SHOWN { length } else { MOST_SHOWN / 2 }
}

fn write_rest(out: &mut dyn Write, left: usize) -> io::Result<()> {
    if left == 0 { Ok(()) } else { writeln!(out, "  ... and {left} more (--all prints them)") }
}

fn write_triangles(
    out: &mut dyn Write,
    heading: &str,
    record: &CenterRecord,
    shows_all: bool,
) -> io::Result<()> {
    let triangles = record.triangles();
    writeln!(out, "{heading}: {}", count(triangles.len(), "triangle"))?;
    let (listed, rest) = triangles.split_at(shown(triangles.len(), shows_all));
    for line in listed.chunks(TRIANGLES_A_LINE) {
        line.iter().try_for_each(|[a, b, c]| write!(out, "  {a}-{b}-{c}"))?;
        writeln!(out)?;
    }
    write_rest(out, rest.len())
}

fn write_distances(
    out: &mut dyn Write,
    loaded: &Loaded,
    record: &CenterRecord,
    shows_all: bool,
) -> io::Result<()> {
    let matrix = fd_study::Matrix::new(&loaded.input);
    let mut names: Vec<String> = matrix.names().iter().map(|name| printable(name)).collect();
    let rest = names.split_off(shown(names.len(), shows_all));
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let (lengths, distances) = (record.by().lengths(record.paths()), record.distances());
    writeln!(out, "Distance of each input:")?;
    for (at, name) in names.iter().enumerate() {
        let hedge = if distances[at].is_some() { "" } else { "at most " };
        writeln!(out, "  {name:width$}  {hedge}{}", lengths[at])?;
        for (number, round) in (1..).zip(&record.paths().paths()[at]).filter(|_| shows_all) {
            let flips = report::round_names(&loaded.input, round);
            writeln!(out, "    round {number}: {}", flips.join(", "))?;
        }
    }
    write_rest(out, rest.len())
}
