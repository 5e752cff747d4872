//! `cargo xtask bench`: named suites, each of which measures one kind of work and checks its answers.

mod args;
mod center;
mod center_rounds;
mod certified;
mod cgshop;
mod check;
mod climb;
mod corpus;
mod flipdt;
mod generated;
mod growth;
mod kernel;
mod pair_sets;
mod proofs;
mod report;
mod rounds;
mod scale;
mod threads;
mod verify;

use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;

use self::args::Args;
use self::corpus::Folder;
use crate::shell;

/// Which suites to run, and how.
#[derive(clap::Args)]
pub(crate) struct Request {
    /// The suites to run [default: those that read the corpus if one is given, or else the others]
    #[arg(value_parser = PossibleValuesParser::new(SUITES.iter().map(|suite| suite.name)))]
    #[arg(hide_possible_values = true)]
    suites: Vec<String>,
    /// Run every suite whose input is there, the long ones too
    #[arg(long, conflicts_with = "suites")]
    all: bool,
    /// Skip the release build: good for checking answers, not for figures
    #[arg(long)]
    no_release: bool,
    /// Run this suite, in this process
    #[arg(long, hide = true)]
    worker: Option<String>,
    #[command(flatten)]
    args: Args,
}

struct Suite {
    name: &'static str,
    about: &'static str,
    /// The part of the corpus that it reads.
    reads: Option<Folder>,
    /// Whether it runs only when asked for.
    is_long: bool,
    run: fn(&Args) -> Result<()>,
}

impl Suite {
    const fn new(name: &'static str, about: &'static str, run: fn(&Args) -> Result<()>) -> Self {
        Self { name, about, reads: None, is_long: false, run }
    }

    const fn reads(self, folder: Folder) -> Self {
        Self { reads: Some(folder), ..self }
    }

    const fn long(self) -> Self {
        Self { is_long: true, ..self }
    }
}

const SUITES: &[Suite] = &[
    Suite::new("micro", "the criterion benchmarks", micro),
    Suite::new("sea2024", "11,844 pairs of 15 to 41 points", pair_sets::sea2024)
        .reads(Folder::Sea2024),
    Suite::new("near-delaunay", "30 pairs of 100 to 500 points", pair_sets::near_delaunay)
        .reads(Folder::NearDelaunay),
    Suite::new("cgshop", "CG:SHOP 2026, up to 320 points", cgshop::small).reads(Folder::Cgshop),
    Suite::new("rirs", "CG:SHOP 2026, 500 and 1,000 points", cgshop::medium).reads(Folder::Cgshop),
    Suite::new("rirs-large", "CG:SHOP 2026, 2,000 and 5,000 points", cgshop::large)
        .reads(Folder::Cgshop)
        .long(),
    Suite::new("convex-100", "ten random convex pairs of 100 points", generated::convex_100),
    Suite::new("convex-300", "ten random convex pairs of 300 points", generated::convex_300).long(),
    Suite::new("random", "random pairs of 500 and 1,000 points", generated::random),
    Suite::new("scattered", "5,000 flips among 1,000,000 points", generated::scattered),
    Suite::new("planted", "hard cases planted among 1,000 points", generated::planted),
    Suite::new("certify-sets", "certificates for sea2024 and near-delaunay", proofs::sets)
        .reads(Folder::Sea2024)
        .long(),
    Suite::new("certify-cgshop", "certificates for all pairs up to 320 points", proofs::cgshop)
        .reads(Folder::Cgshop)
        .long(),
    Suite::new("certify-rirs", "certificates for 500 to 5,000 points", proofs::rirs)
        .reads(Folder::Cgshop)
        .long(),
    Suite::new("certify-cases", "certificates for data/cases", proofs::cases),
    Suite::new("long-fans", "10,000 convex pairs with long fans", proofs::long_fans).long(),
    Suite::new("combs", "combs and zigzags of up to 302 vertices", proofs::combs),
    Suite::new("hard", "the small, hard pairs in data/hard", proofs::hard),
    Suite::new("climb", "hill climbing for a small pair that stays open", climb::run).long(),
    Suite::new("verify-time", "verifying against solving, on ten shapes", proofs::verify_time),
    Suite::new("center", "centres by flips, up to 320 points", center::small)
        .reads(Folder::Cgshop)
        .long(),
    Suite::new("center-rirs", "centres by flips, 500 and 1,000 points", center::medium)
        .reads(Folder::Cgshop)
        .long(),
    Suite::new("center-trees", "centres by flips of random trees", center::trees).long(),
    Suite::new("center-rounds", "centres by rounds, up to 320 points", center_rounds::small)
        .reads(Folder::Cgshop)
        .long(),
    Suite::new(
        "center-rounds-rirs",
        "centres by rounds, 500 to 5,000 points",
        center_rounds::large,
    )
    .reads(Folder::Cgshop)
    .long(),
    Suite::new("early-bounds", "the bounds of large pairs after seconds", scale::early_bounds),
    Suite::new("convex-1000", "ten random convex pairs of 1,000 points", scale::convex_1000).long(),
    Suite::new("convex-2000", "ten random convex pairs of 2,000 points", scale::convex_2000).long(),
    Suite::new("convex-10000", "bounds on a convex pair of 10,000 points", scale::convex_10000)
        .long(),
    Suite::new("random-100000", "a random pair of 100,000 points", scale::random_100000).long(),
    Suite::new(
        "long-distances",
        "Pournin's pairs, two rows and a double chain",
        scale::long_distances,
    )
    .long(),
    Suite::new("growth", "time and memory against the number of points", growth::run).long(),
    Suite::new("busy-core", "two threads against one, with one core free", threads::busy_core),
    Suite::new("kernel", "the weight iteration, vector against scalar", kernel::run),
    Suite::new("threads", "one pair on two threads against one", threads::idle_cores),
    Suite::new("flipdt-sea2024", "FLIPDT on the pairs of 15 points", flipdt::sea2024)
        .reads(Folder::Sea2024),
    Suite::new("flipdt-threads", "FLIPDT on two threads against one", flipdt::threads),
    Suite::new("flipdt-scale", "FLIPDT on 12 flips in a small and a large mesh", flipdt::scale),
    Suite::new("flipdt-branches", "FLIPDT's branches against k", flipdt::branches),
    Suite::new("rounds", "fewest rounds, CG:SHOP 2026 files of two triangulations", rounds::pairs)
        .reads(Folder::Cgshop),
    Suite::new(
        "rounds-rirs",
        "fewest rounds from Delaunay, 500 to 5,000 points",
        rounds::from_delaunay,
    )
    .reads(Folder::Cgshop),
    Suite::new(
        "rounds-all",
        "fewest rounds, one pair of every CG:SHOP 2026 file",
        rounds::all_files,
    )
    .reads(Folder::Cgshop)
    .long(),
    Suite::new("verify", "verifying up to 4,000,000 flips", verify::long_sequences),
];

/// The end of the help text.
pub(crate) fn suite_list() -> String {
    let line = |suite: &Suite| {
        let note = if suite.is_long { " (long)" } else { "" };
        format!("\n  {:<20}{}{note}", suite.name, suite.about)
    };
    SUITES.iter().map(line).fold("Suites:".to_owned(), |list, line| list + &line)
}

pub(crate) fn run(request: &Request) -> Result<()> {
    if let Some(name) = &request.worker {
        return work(name, &request.args);
    }
    let suites = choose(request)?;
    if cfg!(debug_assertions) && !request.no_release {
        let mut cargo = shell::cargo();
        cargo.args(["run", "--release", "--package", "xtask", "--"]);
        return shell::run(cargo.args(std::env::args_os().skip(1)));
    }
    // Each suite gets a process of its own, so that its peak memory is its own.
    let mut failed = Vec::new();
    for suite in suites {
        let mut worker = Command::new(std::env::current_exe()?);
        worker.args(std::env::args_os().skip(1)).args(["--worker", suite.name]);
        if !worker.status()?.success() {
            failed.push(suite.name);
        }
    }
    ensure!(failed.is_empty(), "these suites failed: {}", failed.join(", "));
    Ok(())
}

fn choose(Request { suites, all, args, .. }: &Request) -> Result<Vec<&'static Suite>> {
    let corpus = args.corpus()?;
    let has_input = |suite: &Suite| suite.reads.is_none_or(|folder| corpus.has(folder));
    let mut chosen = Vec::new();
    for suite in SUITES {
        let is_named = suites.iter().any(|name| name == suite.name);
        ensure!(!is_named || has_input(suite), "{} needs --corpus with its files", suite.name);
        let is_default = suite.reads.is_some() == args.corpus.is_some() && !suite.is_long;
        if is_named || suites.is_empty() && has_input(suite) && (*all || is_default) {
            chosen.push(suite);
        }
    }
    Ok(chosen)
}

fn work(name: &str, args: &Args) -> Result<()> {
    let suite = SUITES.iter().find(|suite| suite.name == name).context("no such suite")?;
    rayon::ThreadPoolBuilder::new().num_threads(args.threads.unwrap_or(0)).build_global()?;
    let build = if cfg!(debug_assertions) { "dev" } else { "release" };
    if args.sample.is_none() {
        println!(
            "\n{name}: {} ({build} build, {} threads)",
            suite.about,
            rayon::current_num_threads()
        );
    }
    (suite.run)(args)
}

fn micro(_: &Args) -> Result<()> {
    shell::run(shell::cargo().args(["bench", "--package", "fd-benches"]))
}
