//! The two benchmarks of Mayer and Mutzel (SEA 2024). A pair that stays open fails its suite.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fd_search::{Solution, Solver};
use rayon::prelude::*;

use super::args::Args;
use super::check;
use super::corpus::{Pair, Set};
use super::report::{Cost, Row, duration, measure};

const SEA2024_PAIRS: usize = 11_844;
/// The published solver's own limit for a pair.
const LIMIT_SECONDS: u64 = 300;

/// Runs the pairs of a set in parallel on one solver, as `flipdist batch` does. Reading counts.
pub(super) fn sea2024(args: &Args) -> Result<()> {
    let options = args.options(LIMIT_SECONDS);
    let mut total = Tally::default();
    for set in args.corpus()?.sea2024 {
        let (solved, cost) = measure(|| -> Result<_> {
            let (instances, solver) = (set.instances()?, Solver::new());
            let solutions: Vec<Solution> =
                instances.par_iter().with_max_len(1).map(|i| solver.solve(i, &options)).collect();
            Ok((instances, solutions))
        });
        let (instances, solutions) = solved?;
        let mut tally = Tally { cost, ..Tally::default() };
        for ((pair, instance), solution) in set.pairs.iter().zip(&instances).zip(&solutions) {
            check::answer(instance, solution, pair.distance..=pair.distance)
                .and_then(|()| check::certificate(args, instance, &options))
                .with_context(|| format!("wrong answer on {}", label(&set, pair)))?;
            tally.count(pair, solution);
            total.count(pair, solution);
        }
        total.cost = total.cost.and(cost);
        tally.row(set.name()).print();
    }
    let published = total.published_time.as_secs_f64();
    let mut row = total.row("all").reference(format_args!(
        "the published A* left {} open, and took {:.0} times as long",
        total.published_open,
        published / total.cost.time.as_secs_f64()
    ));
    if total.pairs == SEA2024_PAIRS {
        let is_met = total.cost.is_within(published / 50_000.0) && total.cost.fits_in(500);
        let target = "all proved in 1/50,000 of the published time (8.4 s) and 500 MB";
        row = row.target(target, is_met && total.open == 0);
    }
    row.print();
    total.require_proofs()
}

/// Solves one pair at a time, with nothing shared, because the published times are for that.
pub(super) fn near_delaunay(args: &Args) -> Result<()> {
    let mut total = Tally::default();
    for set in args.corpus()?.near_delaunay {
        let mut tally = Tally::default();
        for (pair, instance) in set.pairs.iter().zip(set.instances()?) {
            let (name, known) = (label(&set, pair), pair.distance..=pair.distance);
            let (solution, cost) =
                check::timed_solve(args, &name, &instance, known, LIMIT_SECONDS)?;
            tally.cost = tally.cost.and(cost);
            tally.count(pair, &solution);
            total.count(pair, &solution);
        }
        let is_met = tally.open == 0 && tally.cost.time <= tally.published_time;
        (tally.row(set.name()))
            .target(
                "all proved in the time of the published heuristic, which proves nothing",
                is_met,
            )
            .print();
    }
    total.require_proofs()
}

fn label(set: &Set, pair: &Pair) -> String {
    format!("{}, {} to {}", set.name(), pair.start, pair.target)
}

#[derive(Default)]
struct Tally {
    cost: Cost,
    pairs: usize,
    open: usize,
    published_open: usize,
    published_time: Duration,
}

impl Tally {
    fn count(&mut self, pair: &Pair, solution: &Solution) {
        self.pairs += 1;
        self.open += usize::from(!check::is_proved(solution));
        self.published_open += usize::from(pair.published.is_none());
        self.published_time += pair.published_time;
    }

    fn row(&self, work: impl std::fmt::Display) -> Row {
        let (proved, published) = (self.pairs - self.open, duration(self.published_time));
        Row::timed(
            work,
            self.cost,
            format!("{proved} of {} proved; published: {published}", self.pairs),
        )
    }

    fn require_proofs(&self) -> Result<()> {
        ensure!(self.open == 0, "{} of {} pairs were not proved", self.open, self.pairs);
        Ok(())
    }
}
