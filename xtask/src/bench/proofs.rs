//! The suites in which every distance should come with a certificate, on hard pairs too.

use std::fs;
use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result};
use fd_io::{Input, ReadOptions};
use fd_tri::Instance;

use super::args::Args;
use super::certified::{Run, Tally};
use super::check;
use crate::shell;

/// Counts runs under one name and in `total`. It prints them together, and each that falls short.
fn tally(name: &str, total: &mut Tally, runs: impl Iterator<Item = Result<Run>>) -> Result<()> {
    let mut tally = Tally::default();
    for run in runs {
        let run = run?;
        if !run.is_certified() {
            run.row().print();
        }
        tally.count(&run);
        total.count(&run);
    }
    tally.row(name).print();
    Ok(())
}

pub(super) fn sets(args: &Args) -> Result<()> {
    let (corpus, mut total) = (args.corpus()?, Tally::default());
    for set in corpus.sea2024.iter().chain(&corpus.near_delaunay) {
        let runs = set.pairs.iter().zip(set.instances()?).map(|(pair, instance)| {
            let name = format!("{} to {}", pair.start, pair.target);
            Run::new(args, name, &instance, pair.distance..=pair.distance, 60)
        });
        tally(&set.name(), &mut total, runs)?;
    }
    total.summary().print();
    Ok(())
}

pub(super) fn cgshop(args: &Args) -> Result<()> {
    let mut total = Tally::default();
    for challenge in args.corpus()?.cgshop.iter().filter(|challenge| challenge.points <= 320) {
        let input = Input::read([&challenge.path], &ReadOptions::new())?;
        let pairs = (0..input.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let runs = pairs.map(|(i, j)| {
            let known = if j == 1 { challenge.known.clone() } else { check::UNKNOWN };
            Run::new(args, format!("pair {i} {j}"), &input.instance(i, j)?, known, 60)
        });
        tally(&challenge.name, &mut total, runs)?;
    }
    total.summary().print();
    Ok(())
}

pub(super) fn rirs(args: &Args) -> Result<()> {
    let mut total = Tally::default();
    for challenge in args.corpus()?.cgshop.into_iter().filter(|challenge| challenge.points > 320) {
        let instance = Input::read([&challenge.path], &ReadOptions::new())?.instance(0, 1)?;
        let run = Run::new(args, challenge.name, &instance, challenge.known, 600)?;
        run.row().print();
        total.count(&run);
    }
    total.summary().print();
    Ok(())
}

pub(super) fn cases(args: &Args) -> Result<()> {
    let mut total = Tally::default();
    for case in fd_testkit::cases("") {
        let run = Run::new(args, case.name, &case.instance, case.distance..=case.distance, 60)?;
        run.row().print();
        total.count(&run);
    }
    total.summary().print();
    Ok(())
}

pub(super) fn long_fans(args: &Args) -> Result<()> {
    const PAIRS: u64 = 10_000;
    const SIZES: u64 = 41;
    let mut total = Tally::default();
    for (first, points) in (0..SIZES).zip(20..) {
        let runs = (first..PAIRS).step_by(SIZES as usize).map(|offset| {
            let seed = args.seed.wrapping_mul(PAIRS).wrapping_add(offset);
            let name = format!("long-fans --points {points} --seed {seed}");
            let run =
                Run::new(args, name, &fd_gen::long_fans(points, seed)?, 0..=2 * points - 10, 3)?;
            if run.is_certified() && !run.is_certified_in(1) {
                run.row().print();
            }
            Ok(run)
        });
        tally(&format!("{points} vertices"), &mut total, runs)?;
    }
    total.summary().target("none over 1 s", total.slowest <= Duration::from_secs(1)).print();
    Ok(())
}

/// The distances are Dehornoy's (arXiv:0901.2557).
pub(super) fn combs(args: &Args) -> Result<()> {
    let mut total = Tally::default();
    for p in [4, 10, 30, 100] {
        for (name, instance, distance) in [
            (format!("two combs, {p} and {p}"), fd_gen::two_combs(2 * p + 2, p)?, 3 * p - 2),
            (format!("two combs, {p} and {}", 2 * p), fd_gen::two_combs(3 * p + 2, p)?, 4 * p - 2),
            (format!("three combs of {p}"), fd_gen::three_combs(3 * p + 2)?, 5 * p - 4),
            (format!("zigzags of {p}"), fd_gen::zigzags(2 * p + 4)?, 3 * p + 1),
        ] {
            let points = instance.points().len();
            let seconds = if points <= 100 { 1 } else { 30 };
            let name = format!("{name}: {points} vertices");
            let run = Run::new(args, name, &instance, distance..=distance, 2 * seconds)?;
            run.row_within(seconds).print();
            total.count(&run);
        }
    }
    total.summary().print();
    Ok(())
}

/// Each pair in `data/hard`, with its name and what is known of its distance.
pub(super) fn hard_pairs() -> Result<Vec<(String, Instance, RangeInclusive<usize>)>> {
    let folder = shell::root().join("data/hard");
    let pair = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let &[name, _, _, lower, upper] = cells.as_array().context("a row needs five cells")?;
        let instance = fd_io::read([folder.join(name).with_extension("json")])?.into_instance();
        Ok((name.to_owned(), instance, lower.parse()?..=upper.parse()?))
    };
    fs::read_to_string(folder.join("expected.tsv"))?.lines().skip(1).map(pair).collect()
}

pub(super) fn hard(args: &Args) -> Result<()> {
    let (mut total, mut in_time) = (Tally::default(), true);
    for (name, instance, known) in hard_pairs()? {
        let run = Run::new(args, name, &instance, known, 20)?;
        run.row().print();
        total.count(&run);
        in_time &= check::is_proved(&run.solution) && run.cost.is_within(10.0);
    }
    (total.row("all").target("all proved in 10 s each", in_time))
        .target("at least six certified", total.certified >= 6)
        .print();
    Ok(())
}

/// One pair of each shape, since each loads the checker in its own way.
pub(super) fn verify_time(args: &Args) -> Result<()> {
    for (name, instance) in [
        ("convex, 100", fd_gen::convex(100, args.seed)?),
        ("convex, 500", fd_gen::convex(500, args.seed)?),
        ("random, 1,000", fd_gen::random(1000, args.seed)?),
        ("random, 10,000", fd_gen::random(10_000, args.seed)?),
        ("lattice, 2,500", fd_gen::lattice(50, 50, args.seed)?),
        ("polygon with holes, 1,000", fd_gen::polygon(1000, 20, 50, args.seed)?),
        ("5,000 flips in 50 spots of 100,000", fd_gen::scattered(100_000, 5000, 50, args.seed)?),
        ("two combs, 62", fd_gen::two_combs(62, 30)?),
        ("Pournin's pair, 100", fd_gen::pournin(100)?),
        ("double chain, 100", fd_gen::double_chain(100)?),
    ] {
        let run = Run::new(args, name, &instance, check::UNKNOWN, 20)?;
        run.row().target("verified no slower than solved", run.verifying <= run.cost.time).print();
    }
    Ok(())
}
