//! One pair from each file of the CG:SHOP 2026 challenge, one after another. Reading counts.

use std::ops::RangeInclusive;

use anyhow::Result;
use fd_io::{Input, ReadOptions};
use fd_search::Solution;

use super::args::Args;
use super::check;
use super::corpus::Challenge;
use super::report::{Cost, Row, measure};

const SMALL_FILES: usize = 35;

pub(super) fn small(args: &Args) -> Result<()> {
    let (mut total, mut solved, mut proved) = (Cost::default(), 0, 0);
    for challenge in with_points(args, 0..=320)? {
        let Some((solution, cost)) = solve(args, &challenge, 60)? else { continue };
        Row::timed(&challenge.name, cost, check::outcome(&solution)).print();
        total = total.and(cost);
        solved += 1;
        proved += usize::from(check::is_proved(&solution));
    }
    if solved > 0 {
        // Not every file has every pair, so the time allowed follows the number of files.
        let seconds = 4.0 * solved as f64 / SMALL_FILES as f64;
        let target = format!("all proved in {seconds:.1} s (4 s for all {SMALL_FILES} files)");
        Row::timed("all", total, format!("{proved} of {solved} proved"))
            .target(target, proved == solved && total.is_within(seconds))
            .print();
    }
    Ok(())
}

pub(super) fn medium(args: &Args) -> Result<()> {
    for challenge in with_points(args, 321..=1000)? {
        let seconds = if challenge.points <= 500 { 10 } else { 60 };
        let Some((solution, cost)) = solve(args, &challenge, 3 * seconds)? else { continue };
        let is_met = check::is_proved(&solution) && cost.is_within(seconds as f64);
        Row::timed(&challenge.name, cost, check::outcome(&solution))
            .target(format_args!("proved in {seconds} s"), is_met)
            .print();
    }
    Ok(())
}

pub(super) fn large(args: &Args) -> Result<()> {
    for challenge in with_points(args, 1001..=usize::MAX)? {
        // The limit leaves time for reading and stopping.
        let Some((solution, cost)) = solve(args, &challenge, 598)? else { continue };
        let is_met = check::gap(&solution) <= 0.5 && cost.is_within(600.0) && cost.fits_in(8000);
        Row::timed(&challenge.name, cost, check::outcome(&solution))
            .target("proved, or bounds within 0.5%, in 10 min and 8 GB", is_met)
            .print();
    }
    Ok(())
}

pub(super) fn with_points(args: &Args, points: RangeInclusive<usize>) -> Result<Vec<Challenge>> {
    let mut challenges = args.corpus()?.cgshop;
    challenges.retain(|challenge| points.contains(&challenge.points));
    if challenges.is_empty() {
        println!("  the corpus has no file of this size");
    }
    Ok(challenges)
}

/// `None` if the file lacks the pair that was asked for.
fn solve(args: &Args, challenge: &Challenge, seconds: u64) -> Result<Option<(Solution, Cost)>> {
    let (start, target) = (args.pair[0], args.pair[1]);
    let (instance, reading) = measure(|| -> Result<_> {
        let input = Input::read([&challenge.path], &ReadOptions::new())?;
        Ok((start.max(target) < input.len()).then(|| input.instance(start, target)).transpose()?)
    });
    let Some(instance) = instance? else {
        Row::new(&challenge.name, "skipped: too few triangulations").print();
        return Ok(None);
    };
    let is_listed = matches!((start, target), (0, 1) | (1, 0));
    let known = if is_listed { challenge.known.clone() } else { check::UNKNOWN };
    let (solution, cost) = check::timed_solve(args, &challenge.name, &instance, known, seconds)?;
    Ok(Some((solution, reading.and(cost))))
}
