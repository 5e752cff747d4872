//! `flipdist gen`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use fd_io::{Format, Input};
use fd_tri::Instance;

use crate::args::ReadArgs;
use crate::exit::Exit;
use crate::{interrupt, output, terminal};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist gen random --points 30 --seed 7 -o pair.json
  flipdist gen polygon --points 80 --holes 3 --fixed-edges 5 -o polygon.json
  flipdist gen flips-apart --points 10000 --flips 12 -o near.fdb")]
pub(crate) struct Args {
    /// What to make
    #[arg(value_enum, default_value_t = Kind::Random)]
    kind: Kind,
    /// The number of points
    #[arg(short = 'n', long, value_name = "N", default_value_t = 30)]
    points: usize,
    /// The same seed gives the same instance
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write to FILE [default: JSON on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format to write [default: by the extension of FILE]
    #[arg(long, value_name = "FORMAT", value_parser = ReadArgs::formats(), requires = "output")]
    to: Option<Format>,
    /// lattice: the number of rows, which must divide N [default: as square as N allows]
    #[arg(long, value_name = "R")]
    rows: Option<usize>,
    /// polygon: the number of holes [default: 1]
    #[arg(long, value_name = "H")]
    holes: Option<usize>,
    /// polygon: the number of edges that may not be flipped [default: 0]
    #[arg(long, value_name = "F")]
    fixed_edges: Option<usize>,
    /// flips-apart: the number of random flips [default: 10]
    #[arg(short = 'k', long, value_name = "K")]
    flips: Option<usize>,
    /// flips-apart: gather the flips in so many spots [default: anywhere]
    #[arg(long, value_name = "S")]
    spots: Option<usize>,
    /// two-combs: the teeth of one comb; the other has N − 2 − P [default: half]
    #[arg(long, value_name = "P")]
    teeth: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Two random triangulations of uniform points
    Random,
    /// Two random triangulations of a convex polygon, which are two random binary trees
    Convex,
    /// Two random triangulations of a grid
    Lattice,
    /// Two chains, at a distance that is quadratic in N
    DoubleChain,
    /// Two random triangulations of a polygon with holes and inner points
    Polygon,
    /// A Delaunay triangulation, and the same after K random flips
    FlipsApart,
    /// Two straight rows, at a distance that is quadratic in N
    TwoRows,
    /// Two trees of two combs each, in opposite order
    TwoCombs,
    /// A tree of three combs against a comb and a zigzag; N is 3p + 2
    ThreeCombs,
    /// Two zigzag trees; N is even
    Zigzag,
    /// Pournin's pair, at the greatest distance in a convex polygon, 2N − 10
    Pournin,
    /// Two random triangulations of a convex polygon, of a few long fans each
    LongFans,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    check_options(args)?;
    args.output.as_deref().map(|path| output::reserve(path, &[])).transpose()?;
    let input = Input::from(&generate(args)?);
    match &args.output {
        Some(path) => {
            interrupt::catch();
            output::tell(&input.write(path, args.to)?, path);
        }
        None => _ = terminal::print(|out| input.write_json(out))?,
    }
    Ok(Exit::Done)
}

fn check_options(args: &Args) -> Result<()> {
    for (value, flag, kind, name) in [
        (args.rows, "--rows", Kind::Lattice, "lattice"),
        (args.holes, "--holes", Kind::Polygon, "polygon"),
        (args.fixed_edges, "--fixed-edges", Kind::Polygon, "polygon"),
        (args.flips, "--flips", Kind::FlipsApart, "flips-apart"),
        (args.spots, "--spots", Kind::FlipsApart, "flips-apart"),
        (args.teeth, "--teeth", Kind::TwoCombs, "two-combs"),
    ] {
        ensure!(value.is_none() || args.kind == kind, "{flag} belongs to `gen {name}`");
    }
    Ok(())
}

fn generate(args: &Args) -> Result<Instance> {
    let (points, seed, flips) = (args.points, args.seed, args.flips.unwrap_or(10));
    Ok(match (args.kind, args.spots) {
        (Kind::Random, _) => fd_gen::random(points, seed)?,
        (Kind::Convex, _) => fd_gen::convex(points, seed)?,
        (Kind::DoubleChain, _) => fd_gen::double_chain(points)?,
        (Kind::TwoRows, _) => fd_gen::two_rows(points)?,
        (Kind::TwoCombs, _) => {
            fd_gen::two_combs(points, args.teeth.unwrap_or(points.saturating_sub(2) / 2))?
        }
        (Kind::ThreeCombs, _) => fd_gen::three_combs(points)?,
        (Kind::Zigzag, _) => fd_gen::zigzags(points)?,
        (Kind::Pournin, _) => fd_gen::pournin(points)?,
        (Kind::LongFans, _) => fd_gen::long_fans(points, seed)?,
        (Kind::FlipsApart, None) => fd_gen::flips_apart(points, flips, seed)?,
        (Kind::FlipsApart, Some(spots)) => fd_gen::scattered(points, flips, spots, seed)?,
        (Kind::Polygon, _) => {
            fd_gen::polygon(points, args.holes.unwrap_or(1), args.fixed_edges.unwrap_or(0), seed)?
        }
        (Kind::Lattice, _) => {
            let divides = |rows: &usize| *rows > 1 && points.is_multiple_of(*rows);
            // The cap only spares a long loop over a count that the generator refuses anyway.
            let squarest = || (2..=points.isqrt().min(1 << 16)).rfind(divides);
            let rows = args.rows.or_else(squarest).unwrap_or(0);
            ensure!(divides(&rows), "{points} points fill no such grid; change --points or --rows");
            fd_gen::lattice(points / rows, rows, seed)?
        }
    })
}
