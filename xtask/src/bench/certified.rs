//! A solve with its certificate, and what `verify` makes of it. Only that counts as proved here.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use fd_dag::Dag;
use fd_io::{Claimed, Numbering, ReadOptions, Record, Source};
use fd_search::Solution;
use fd_tri::Instance;

use super::args::Args;
use super::check;
use super::report::{Cost, Row, duration, measure};

pub(super) struct Run {
    name: String,
    pub(super) solution: Solution,
    pub(super) cost: Cost,
    /// The lower bound that the checker confirms.
    confirmed: usize,
    pub(super) verifying: Duration,
}

impl Run {
    /// Solves for at most `seconds`, and verifies the result. A wrong answer is an error.
    pub(super) fn new(
        args: &Args,
        name: impl Display,
        instance: &Instance,
        known: RangeInclusive<usize>,
        seconds: u64,
    ) -> Result<Self> {
        let options = args.options(seconds).certificate(true);
        let (solution, cost) = measure(|| fd_search::solve(instance, &options));
        let (confirmed, verifying) = check::answer(instance, &solution, known)
            .and_then(|()| verify(instance, &solution))
            .with_context(|| format!("wrong answer on {name}"))?;
        Ok(Self { name: name.to_string(), solution, cost, confirmed, verifying })
    }

    pub(super) fn is_certified(&self) -> bool {
        self.confirmed == self.solution.upper_bound()
    }

    pub(super) fn is_certified_in(&self, seconds: u64) -> bool {
        self.is_certified() && self.cost.is_within(seconds as f64)
    }

    pub(super) fn row(&self) -> Row {
        let (outcome, verifying) = (check::outcome(&self.solution), duration(self.verifying));
        let doubt = match self.confirmed < self.solution.lower_bound() {
            true => format!("ONLY {} CONFIRMED; ", self.confirmed),
            false => String::new(),
        };
        Row::timed(&self.name, self.cost, format!("{outcome}; {doubt}verified in {verifying}"))
    }

    /// The row, with the usual target.
    pub(super) fn row_within(&self, seconds: u64) -> Row {
        self.row().target(format_args!("certified in {seconds} s"), self.is_certified_in(seconds))
    }
}

/// Times what `flipdist verify` does once it has the instance: read the JSON, replay and check.
fn verify(instance: &Instance, solution: &Solution) -> Result<(usize, Duration)> {
    let (numbering, proof) = (Numbering::default(), solution.proof());
    let record = Record::new(solution.flips(), solution.lower_bound(), proof, &numbering);
    let source = Source::bytes("result", serde_json::to_vec(&record)?);
    drop(record);
    let began = Instant::now();
    let Claimed::Sequence(sequence) = Claimed::read(source, &ReadOptions::new(), &numbering)?
    else {
        bail!("the result holds no sequence")
    };
    Dag::new(instance, sequence.claims())?;
    let confirmed = fd_bound::check(instance, sequence.proof().context("the proof is lost")?)?;
    let claimed = proof.checkable_bound(solution.lower_bound());
    ensure!(confirmed >= claimed, "the certificate shows {confirmed}, not {claimed}");
    Ok((confirmed, began.elapsed()))
}

/// Many runs together.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) cost: Cost,
    pub(super) slowest: Duration,
    verifying: Duration,
    runs: usize,
    pub(super) proved: usize,
    pub(super) certified: usize,
}

impl Tally {
    pub(super) fn count(&mut self, run: &Run) {
        self.cost = self.cost.and(run.cost);
        self.slowest = self.slowest.max(run.cost.time);
        self.verifying += run.verifying;
        self.runs += 1;
        self.proved += usize::from(check::is_proved(&run.solution));
        self.certified += usize::from(run.is_certified());
    }

    pub(super) fn is_all_certified(&self) -> bool {
        self.certified == self.runs
    }

    pub(super) fn row(&self, work: impl Display) -> Row {
        Row::timed(work, self.cost, self)
    }

    /// The row of a whole suite, in which every pair should be certified.
    pub(super) fn summary(&self) -> Row {
        (self.row("all").target("all certified", self.is_all_certified()))
            .target("verifying takes no longer than solving", self.verifying <= self.cost.time)
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { runs, proved, certified, .. } = self;
        let [slowest, verifying] = [self.slowest, self.verifying].map(duration);
        write!(f, "{proved} of {runs} proved, {certified} certified, ")?;
        write!(f, "the slowest in {slowest}; verified in {verifying}")
    }
}
