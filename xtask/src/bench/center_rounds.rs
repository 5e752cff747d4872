//! Centres by rounds, against the records of the CG:SHOP 2026 challenge. Reading counts.

use anyhow::{Error, Result, ensure};
use fd_rounds::{CenterOptions, Options};
use fd_tri::Instance;

use super::args::Args;
use super::center::read;
use super::cgshop::with_points;
use super::corpus::Challenge;
use super::report::{Cost, Row, duration, measure};
use super::rounds::{Record, record};

/// The points of a file with 20 triangulations, and the cost to reach.
const TARGETS: [(usize, usize); 4] = [(500, 190), (1000, 210), (2000, 240), (5000, 280)];

pub(super) fn small(args: &Args) -> Result<()> {
    let (mut total, mut outcomes) = (Cost::default(), Vec::new());
    for challenge in with_points(args, 0..=320)? {
        let (row, cost, bounds) = solve(args, &challenge, 60)?;
        row.print();
        total = total.and(cost);
        outcomes.extend(record(&challenge)?.map(|record| (bounds, record)));
    }
    let sum: usize = outcomes.iter().map(|([_, upper], _)| upper).sum();
    let records: usize = outcomes.iter().map(|(_, record)| record.best).sum();
    let known = || outcomes.iter().filter(|(_, record)| record.is_proved);
    let reached = known().filter(|([_, upper], record)| *upper == record.best).count();
    let proved = outcomes.iter().filter(|([lower, upper], _)| lower == upper).count();
    let (known, all) = (known().count(), outcomes.len());
    let outcome = format!("{sum}; {reached} of {known} known optima; {proved} of {all} certified");
    let is_met =
        100 * sum <= 102 * records && 32 * reached >= 28 * known && 35 * proved >= 22 * all;
    Row::timed("all", total, outcome)
        .target("within 2% of the records; 28 of 32 optima; 22 of 35 certified", is_met)
        .reference(format_args!("the records add up to {records} (published)"))
        .print();
    Ok(())
}

pub(super) fn large(args: &Args) -> Result<()> {
    for challenge in with_points(args, 321..=usize::MAX)? {
        let (mut row, cost, [_, upper]) = solve(args, &challenge, 600)?;
        let is_it = |(points, _): &_| challenge.name.starts_with(&format!("rirs-{points}-20-"));
        if let Some((_, most)) = TARGETS.into_iter().find(is_it) {
            let is_met = upper <= most && cost.fits_in(8000);
            row = row.target(format_args!("at most {most} in 10 min and 8 GB"), is_met);
        }
        row.print();
    }
    Ok(())
}

/// Reads and solves, and then checks the paths, the proof, and both against the record.
fn solve(args: &Args, challenge: &Challenge, seconds: u64) -> Result<(Row, Cost, [usize; 2])> {
    let options = CenterOptions::new(args.options(seconds).certificate(true));
    let solve = |collection| (fd_rounds::center(&collection, &options), collection);
    let (solved, cost) = measure(|| read(challenge).map(solve));
    let ((found, collection), name) = (solved?, &challenge.name);
    for (member, path) in collection.members().iter().zip(found.paths().paths()) {
        let pair = Instance::from_triangulations(member.clone(), found.paths().center().clone())?;
        fd_testkit::replay(&pair, &path.concat()).map_err(Error::msg)?;
        fd_dag::replay_rounds(&pair, path)?;
    }
    let (lower, upper) = (found.lower_bound(), found.paths().round_count());
    let check = || fd_rounds::check_center(&collection, lower, found.proof(), &Options::new());
    let (confirmed, checking) = measure(check);
    ensure!(confirmed == Ok(lower), "wrong proof on {name}: {confirmed:?} for {lower}");
    let mut outcome =
        found.cost().map_or(format!("between {lower} and {upper}"), |c| c.to_string());
    if let Some(Record { best, is_proved, .. }) = record(challenge)? {
        let agrees = lower <= best && (best <= upper || !is_proved);
        ensure!(agrees, "{name}: {lower}..{upper} contradicts the record of {best}");
        outcome += &format!("; the record is {best}");
    }
    outcome += &format!("; checked in {}", duration(checking.time));
    Ok((Row::timed(name, cost, outcome), cost, [lower, upper]))
}
