//! The suites on seeded instances.

use anyhow::Result;
use fd_io::{Input, Pair};
use fd_testkit::{Boundary, Case, Surroundings, cases, plant};
use fd_tri::Instance;

use super::args::Args;
use super::check;
use super::report::{Cost, Row, duration, measure};

pub(super) fn convex_100(args: &Args) -> Result<()> {
    convex(args, 100, 1)
}

pub(super) fn convex_300(args: &Args) -> Result<()> {
    convex(args, 300, 60)
}

fn convex(args: &Args, points: usize, seconds: u64) -> Result<()> {
    let (mut total, mut in_time) = (Cost::default(), 0);
    for seed in (0..10).map(|offset| args.seed.wrapping_add(offset)) {
        let (name, instance) = (format!("seed {seed}"), fd_gen::convex(points, seed)?);
        // The diameter of the associahedron is 2n − 10 (Pournin, 2014).
        let known = 0..=2 * points - 10;
        let (solution, cost) = check::timed_solve(args, &name, &instance, known, seconds.max(10))?;
        Row::timed(name, cost, check::outcome(&solution)).print();
        total = total.and(cost);
        in_time += usize::from(check::is_proved(&solution) && cost.is_within(seconds as f64));
    }
    Row::timed("all", total, format!("{in_time} of 10 proved in {seconds} s each"))
        .target("9 of 10", in_time >= 9)
        .reference("Li and Xia's FPT code took over 15 s on 4 of 6 pairs of 18 to 22 points")
        .print();
    Ok(())
}

/// Fresh pairs with the sizes and the targets of the `rirs` suite.
pub(super) fn random(args: &Args) -> Result<()> {
    for (points, seconds) in [(500, 10), (1000, 60)] {
        let (name, instance) = (format!("{points} points"), fd_gen::random(points, args.seed)?);
        let (solution, cost) =
            check::timed_solve(args, &name, &instance, check::UNKNOWN, 3 * seconds)?;
        let is_met = check::is_proved(&solution) && cost.is_within(seconds as f64);
        Row::timed(name, cost, check::outcome(&solution))
            .target(format_args!("proved in {seconds} s"), is_met)
            .print();
    }
    Ok(())
}

/// Times reading the native JSON, validating and solving.
pub(super) fn scattered(args: &Args) -> Result<()> {
    const FLIPS: usize = 5000;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("scattered.json");
    for spots in [FLIPS, 500, 50] {
        Input::from(&fd_gen::scattered(1_000_000, FLIPS, spots, args.seed)?).write(&path, None)?;
        let name = format!("{spots} spots");
        let (instance, reading) = measure(|| fd_io::read([&path]).map(Pair::into_instance));
        let (solution, solving) = check::timed_solve(args, &name, &instance?, 0..=FLIPS, 60)?;
        let cost = reading.and(solving);
        let is_met = check::is_proved(&solution) && cost.is_within(10.0) && cost.fits_in(1000);
        let (outcome, reading) = (check::outcome(&solution), duration(reading.time));
        Row::timed(name, cost, format!("{outcome}; reading took {reading}"))
            .target("proved in 10 s and 1 GB", is_met)
            .print();
    }
    Ok(())
}

/// Cases that the weight bound or the dive alone cannot settle, one and ten at a time.
pub(super) fn planted(args: &Args) -> Result<()> {
    for kind in ["bound-short", "unorderable"] {
        let cases = cases(kind);
        for count in [1, 10] {
            let first = (args.seed % cases.len() as u64) as usize;
            let chosen: Vec<&Case> = cases.iter().cycle().skip(first).take(count).collect();
            for boundary in [Boundary::Fixed, Boundary::Common] {
                for flips in [0, 1000] {
                    solve_planted(args, kind, &chosen, boundary, flips)?;
                }
            }
        }
    }
    Ok(())
}

fn solve_planted(
    args: &Args,
    kind: &str,
    cases: &[&Case],
    boundary: Boundary,
    flips: usize,
) -> Result<()> {
    let gadgets: Vec<&Instance> = cases.iter().map(|case| &case.instance).collect();
    let instance = plant(&gadgets, 1000, boundary, Surroundings::FlipsApart(flips), args.seed);
    let own: usize = cases.iter().map(|case| case.distance).sum();
    let known = if boundary == Boundary::Fixed { own } else { 0 }..=own + flips;
    let name = format!("{} {kind}, {boundary:?}, {flips} more flips", cases.len());
    let (solution, cost) = check::timed_solve(args, &name, &instance, known, 30)?;
    Row::timed(name, cost, check::outcome(&solution)).print();
    Ok(())
}
