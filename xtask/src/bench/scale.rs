//! The suites on large pairs: early bounds, proofs in little memory, and long distances.

use anyhow::Result;
use fd_tri::Instance;

use super::args::Args;
use super::certified::{Run, Tally};
use super::check;

/// The generators that take a size and a seed.
pub(super) type Family = fn(usize, u64) -> Result<Instance, fd_gen::Error>;

pub(super) fn solve(
    args: &Args,
    name: &str,
    family: Family,
    points: usize,
    seconds: u64,
) -> Result<Run> {
    let name = format!("{name}, {points} points");
    Run::new(args, name, &family(points, args.seed)?, check::UNKNOWN, seconds)
}

pub(super) fn early_bounds(args: &Args) -> Result<()> {
    for (name, family, points, seconds) in
        [("convex", fd_gen::convex as Family, 1000, 2), ("random", fd_gen::random, 30_000, 5)]
    {
        let run = solve(args, name, family, points, seconds)?;
        // A run that overstays its limit has had more time than the target gives.
        let is_met = check::gap(&run.solution) <= 5.0 && run.cost.is_within(1.1 * seconds as f64);
        run.row().target(format_args!("bounds within 5% after {seconds} s"), is_met).print();
    }
    Ok(())
}

pub(super) fn convex_1000(args: &Args) -> Result<()> {
    ten_convex(args, 1000, 5, 300)
}

pub(super) fn convex_2000(args: &Args) -> Result<()> {
    ten_convex(args, 2000, 120, 2000)
}

fn ten_convex(args: &Args, points: usize, seconds: u64, megabytes: u64) -> Result<()> {
    let (mut total, mut within) = (Tally::default(), 0);
    for seed in (0..10).map(|offset| args.seed.wrapping_add(offset)) {
        let (name, instance) = (format!("seed {seed}"), fd_gen::convex(points, seed)?);
        let run = Run::new(args, name, &instance, 0..=2 * points - 10, seconds.max(15))?;
        run.row().print();
        total.count(&run);
        within += usize::from(run.is_certified_in(seconds) && run.cost.fits_in(megabytes));
    }
    let target = format!("8 of 10 certified in {seconds} s and {megabytes} MB (here {within})");
    total.row("all").target(target, within >= 8).print();
    Ok(())
}

pub(super) fn convex_10000(args: &Args) -> Result<()> {
    let run = solve(args, "convex", fd_gen::convex, 10_000, 60)?;
    let is_met =
        check::gap(&run.solution) <= 15.0 && run.cost.is_within(66.0) && run.cost.fits_in(4000);
    run.row().target("bounds within 15% after 60 s, in 4 GB", is_met).print();
    Ok(())
}

pub(super) fn random_100000(args: &Args) -> Result<()> {
    let run = solve(args, "random", fd_gen::random, 100_000, 180)?;
    run.row_within(60).target("2 GB", run.cost.fits_in(2000)).print();
    Ok(())
}

pub(super) fn long_distances(args: &Args) -> Result<()> {
    for (name, instance, distance, seconds) in [
        ("Pournin's pair of 200", fd_gen::pournin(200)?, 2 * 200 - 10, 5),
        ("Pournin's pair of 500", fd_gen::pournin(500)?, 2 * 500 - 10, 60),
        ("two rows of 1,000 each", fd_gen::two_rows(2000)?, 999 * 999, 10),
        ("the same, slanted", fd_testkit::slanted(&fd_gen::two_rows(2000)?), 999 * 999, 10),
        ("a double chain of 600", fd_gen::double_chain(600)?, 299 * 299, 10),
    ] {
        let run = Run::new(args, name, &instance, distance..=distance, 2 * seconds)?;
        run.row_within(seconds).print();
    }
    Ok(())
}
