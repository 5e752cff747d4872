//! The fewest rounds on the files of the CG:SHOP 2026 challenge. Reading counts.

use std::ffi::OsStr;
use std::fs;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fd_io::{Input, ReadOptions, Source};
use fd_rounds::{Options, Solution};
use fd_tri::Instance;

use super::args::Args;
use super::corpus::Challenge;
use super::report::{Cost, Row, measure};

/// From the Delaunay triangulation to triangulation 0: the points, the rounds and the seconds in
/// Table 1 of da Fonseca, Feschet and Gerard, whether they proved it, and the seconds allowed here.
const PUBLISHED: [(usize, usize, u32, bool, u64); 4] = [
    (500, 12, 10, true, 1),
    (1000, 11, 78, true, 4),
    (2000, 13, 485, true, 15),
    (5000, 16, 1038, false, 120),
];

/// The files with two triangulations, whose record in the challenge is the fewest rounds.
pub(super) fn pairs(args: &Args) -> Result<()> {
    for challenge in &args.corpus()?.cgshop {
        let Some(Record { triangulations: 2, best: record, is_proved: true }) = record(challenge)?
        else {
            continue;
        };
        let (solution, cost) = solve(args, challenge, false, &args.options(60), record..=record)?;
        Row::timed(&challenge.name, cost, outcome(&solution))
            .target("proved in 0.5 s", solution.distance().is_some() && cost.is_within(0.5))
            .print();
        stop_early(args, challenge, false, &solution)?;
    }
    Ok(())
}

pub(super) fn from_delaunay(args: &Args) -> Result<()> {
    for challenge in args.corpus()?.cgshop.iter().filter(|file| file.name.starts_with("rirs-")) {
        let is_published =
            |row: &&(usize, _, _, _, _)| challenge.name.starts_with(&format!("rirs-{}-20-", row.0));
        let Some(&(_, rounds, published, is_proved, seconds)) = PUBLISHED.iter().find(is_published)
        else {
            continue;
        };
        let known = if is_proved { rounds..=rounds } else { 0..=rounds };
        let (solution, cost) = solve(args, challenge, true, &args.options(3 * seconds), known)?;
        let is_met =
            solution.distance().is_some() && cost.is_within(seconds as f64) && cost.fits_in(4000);
        let proved = if is_proved { "proved" } else { "not proved" };
        Row::timed(&challenge.name, cost, outcome(&solution))
            .target(format_args!("proved in {seconds} s and 4 GB"), is_met)
            .reference(format_args!("{rounds} rounds, {proved}, in {published} s (published)"))
            .print();
        stop_early(args, challenge, true, &solution)?;
    }
    Ok(())
}

/// One pair of every file, most of which have no published value.
pub(super) fn all_files(args: &Args) -> Result<()> {
    let (mut total, mut solved, mut proved) = (Cost::default(), 0, 0);
    for challenge in &args.corpus()?.cgshop {
        if Input::read([&challenge.path], &ReadOptions::new())?.len()
            > args.pair[0].max(args.pair[1])
        {
            let (solution, cost) =
                solve(args, challenge, false, &args.options(60), 0..=usize::MAX)?;
            Row::timed(&challenge.name, cost, outcome(&solution)).print();
            (total, solved) = (total.and(cost), solved + 1);
            proved += usize::from(solution.distance().is_some());
        }
    }
    Row::timed("all", total, format!("{proved} of {solved} proved")).print();
    Ok(())
}

fn stop_early(
    args: &Args,
    challenge: &Challenge,
    from_delaunay: bool,
    best: &Solution,
) -> Result<()> {
    let options = Options::new().time_limit(Duration::from_secs(1));
    let known = best.lower_bound()..=best.upper_bound();
    let (solution, cost) = solve(args, challenge, from_delaunay, &options, known)?;
    Row::timed("  with a limit of 1 s", cost, outcome(&solution))
        .target("at most 2 rounds above the best", solution.upper_bound() <= best.upper_bound() + 2)
        .print();
    Ok(())
}

/// A file's row in the `rounds.tsv` beside it.
pub(super) struct Record {
    triangulations: usize,
    /// The least known sum of rounds.
    pub(super) best: usize,
    pub(super) is_proved: bool,
}

pub(super) fn record(challenge: &Challenge) -> Result<Option<Record>> {
    let path = challenge.path.with_file_name("rounds.tsv");
    if !path.exists() {
        return Ok(None);
    }
    let place = || format!("in {}", path.display());
    for line in fs::read_to_string(&path)?.lines() {
        if let [name, _, count, best, proved] = line.split('\t').collect::<Vec<_>>()[..]
            && name == challenge.name
        {
            let (triangulations, best) =
                (count.parse().with_context(place)?, best.parse().with_context(place)?);
            return Ok(Some(Record { triangulations, best, is_proved: proved == "yes" }));
        }
    }
    Ok(None)
}

/// Reads and solves, and then checks the schedule, the proof, and both against what is `known`.
fn solve(
    args: &Args,
    challenge: &Challenge,
    from_delaunay: bool,
    options: &Options,
    known: std::ops::RangeInclusive<usize>,
) -> Result<(Solution, Cost)> {
    let (solved, cost) = measure(|| -> Result<(Instance, Solution)> {
        let delaunay = from_delaunay.then(|| Source::argument(OsStr::new("delaunay")));
        let sources = [Source::file(&challenge.path)].into_iter().chain(delaunay);
        let input = Input::read(sources, &ReadOptions::new())?;
        let [start, target] =
            if from_delaunay { [input.len() - 1, 0] } else { [args.pair[0], args.pair[1]] };
        let instance = input.instance(start, target)?;
        let solution = fd_rounds::solve(&instance, &options.clone().certificate(true));
        Ok((instance, solution))
    });
    let ((instance, solution), name) = (solved?, &challenge.name);
    let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
    fd_testkit::replay(&instance, &solution.rounds().concat()).map_err(anyhow::Error::msg)?;
    fd_dag::replay_rounds(&instance, solution.rounds())?;
    ensure!(
        lower <= *known.end() && upper >= *known.start(),
        "wrong answer on {name}: {lower}..{upper}, not {known:?}"
    );
    let confirmed = fd_rounds::check(&instance, lower, solution.proof(), &Options::new());
    ensure!(confirmed.is_ok_and(|bound| bound >= lower), "wrong proof on {name}: {confirmed:?}");
    Ok((solution, cost))
}

fn outcome(solution: &Solution) -> String {
    let (lower, upper, kind) =
        (solution.lower_bound(), solution.upper_bound(), solution.proof().kind());
    match solution.distance() {
        Some(rounds) => format!("{rounds} rounds, proved by {kind}"),
        None => format!("between {lower} and {upper} rounds"),
    }
}
