//! Holding an answer against what is known, apart from the engine that gave it.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, anyhow, ensure};
use fd_search::{Options, Solution};
use fd_tri::Instance;

use super::args::Args;
use super::report::{Cost, measure};

/// What is known about a distance when nothing is.
pub(super) const UNKNOWN: RangeInclusive<usize> = 0..=usize::MAX;

/// The flips must replay, and the bounds must leave room for a distance in `known`.
pub(super) fn answer(
    instance: &Instance,
    solution: &Solution,
    known: RangeInclusive<usize>,
) -> Result<()> {
    fd_testkit::replay(instance, solution.flips()).map_err(|fault| anyhow!(fault))?;
    let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
    ensure!(
        lower <= upper && lower <= *known.end() && upper >= *known.start(),
        "the bounds {lower} to {upper} contradict the known {known:?}"
    );
    Ok(())
}

/// With `--certificates`, solves again and has the checker confirm the bound that is claimed.
pub(super) fn certificate(args: &Args, instance: &Instance, options: &Options) -> Result<()> {
    if args.certificates {
        let solution = fd_search::solve(instance, &options.clone().certificate(true));
        let confirmed = fd_bound::check(instance, solution.proof())?;
        let claimed = solution.proof().checkable_bound(solution.lower_bound());
        ensure!(confirmed >= claimed, "the certificate shows {confirmed}, not {claimed}");
    }
    Ok(())
}

/// Times one solve, which is stopped after `seconds`, and then checks it.
pub(super) fn timed_solve(
    args: &Args,
    name: &str,
    instance: &Instance,
    known: RangeInclusive<usize>,
    seconds: u64,
) -> Result<(Solution, Cost)> {
    let options = args.options(seconds);
    let (solution, cost) = measure(|| fd_search::solve(instance, &options));
    (answer(instance, &solution, known).and_then(|()| certificate(args, instance, &options)))
        .with_context(|| format!("wrong answer on {name}"))?;
    Ok((solution, cost))
}

pub(super) fn is_proved(solution: &Solution) -> bool {
    solution.distance().is_some()
}

/// By how much the upper bound exceeds the lower, in per cent.
pub(super) fn gap(solution: &Solution) -> f64 {
    100.0 * (solution.upper_bound() - solution.lower_bound()) as f64
        / solution.lower_bound().max(1) as f64
}

/// The distance and its proof, or else the bounds.
pub(super) fn outcome(solution: &Solution) -> String {
    let (lower, upper) = (solution.lower_bound(), solution.upper_bound());
    match solution.distance() {
        Some(distance) => format!("distance {distance}, by {}", solution.proof().kind()),
        None => format!("OPEN: {lower} to {upper}, {:.2}% apart", gap(solution)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_that_contradicts_the_facts_is_refused() {
        let square = fd_gen::double_chain(4).unwrap();
        let solution = fd_search::solve(&square, &Options::new());
        assert!(answer(&square, &solution, 1..=1).is_ok());
        assert!(answer(&square, &solution, 0..=0).is_err());
        assert!(answer(&square, &solution, 2..=usize::MAX).is_err());
        assert!(answer(&fd_gen::double_chain(6).unwrap(), &solution, UNKNOWN).is_err());
    }
}
