//! How time and memory grow with the number of points.

use std::process::Command;

use anyhow::{Context, Result};

use super::args::Args;
use super::check;
use super::report::Row;
use super::scale::{Family, solve};
use crate::plot::{self, Sample};
use crate::shell;

const FAMILIES: [(&str, Family, [usize; 5]); 2] = [
    ("random", fd_gen::random, [1000, 3000, 10_000, 30_000, 100_000]),
    ("convex", fd_gen::convex, [125, 250, 500, 1000, 2000]),
];

pub(super) fn run(args: &Args) -> Result<()> {
    let table = args.samples.clone().unwrap_or_else(|| shell::root().join("target/growth.tsv"));
    let mut runs =
        FAMILIES.iter().flat_map(|&(name, family, sizes)| sizes.map(|n| (name, family, n)));
    if let Some(number) = args.sample {
        let (name, family, points) = runs.nth(number).context("no such sample")?;
        let points = points / usize::from(args.shrink);
        let run = solve(args, name, family, points, 180)?;
        run.row().print();
        let mut samples = if number == 0 { Vec::new() } else { plot::read(&table)? };
        samples.push(Sample {
            family: name.into(),
            points,
            seconds: run.cost.time.as_secs_f64(),
            megabytes: run.cost.peak.context("only Linux tells the memory")? as f64 / 1e6,
            is_proved: check::is_proved(&run.solution),
        });
        return plot::write(&table, &samples);
    }
    // Each run has a process of its own, or it would be charged with what the one before left behind.
    for number in 0..runs.count() {
        let mut run = Command::new(std::env::current_exe()?);
        shell::run(run.args(std::env::args_os().skip(1)).arg(format!("--sample={number}")))?;
    }
    for samples in plot::read(&table)?.chunk_by(|a, b| a.family == b.family) {
        let [.., first, middle, last] = samples else { continue };
        let power = |ratio: f64| ratio.log(last.points as f64 / first.points as f64);
        let (time, memory) = (last.seconds / first.seconds, last.megabytes / first.megabytes);
        let is_whole = [first, middle, last].iter().all(|sample| sample.is_proved);
        let caveat = if is_whole { "" } else { ", BUT A RUN WAS STOPPED" };
        Row::new(
            format_args!("{}, from {} points", last.family, first.points),
            format_args!(
                "time grows as n^{:.2} and memory as n^{:.2}{caveat}",
                power(time),
                power(memory)
            ),
        )
        .print();
    }
    plot::draw(&table)
}
