//! Centres by flips, each with its certificate checked.

use anyhow::{Error, Result, ensure};
use fd_io::{Input, ReadOptions};
use fd_search::CenterOptions;
use fd_tri::{Collection, Instance};

use super::args::Args;
use super::cgshop::with_points;
use super::corpus::Challenge;
use super::report::{Cost, Row, duration, measure};

pub(super) fn small(args: &Args) -> Result<()> {
    let (mut total, mut gaps) = (Cost::default(), Vec::new());
    for challenge in with_points(args, 0..=320)? {
        let (row, cost, gap) = solve(args, &challenge.name, || read(&challenge), 60)?;
        row.print();
        total = total.and(cost);
        gaps.push(gap);
    }
    let proved = gaps.iter().filter(|&&gap| gap == 0.0).count();
    let is_met = 35 * proved >= 30 * gaps.len() && gaps.iter().all(|&gap| gap <= 1.0);
    Row::timed("all", total, format!("{proved} of {} certified", gaps.len()))
        .target("30 of 35 certified, and the rest within 1%", is_met)
        .print();
    Ok(())
}

pub(super) fn medium(args: &Args) -> Result<()> {
    for challenge in with_points(args, 321..=1000)? {
        let (row, _, gap) = solve(args, &challenge.name, || read(&challenge), 600)?;
        if challenge.points <= 500 { row.target("within 1% in 10 min", gap <= 1.0) } else { row }
            .print();
    }
    Ok(())
}

pub(super) fn trees(args: &Args) -> Result<()> {
    for (count, leaves) in [(5, 100), (20, 50), (100, 30), (5, 200)] {
        let tree = |at| Ok(fd_gen::convex(leaves + 1, args.seed.wrapping_add(at))?.start().clone());
        let generate = || Ok(Collection::new((0..count).map(tree).collect::<Result<_>>()?)?);
        solve(args, &format!("{count} trees of {leaves} leaves"), generate, 60)?.0.print();
    }
    Ok(())
}

pub(super) fn read(challenge: &Challenge) -> Result<Collection> {
    let input = Input::read([&challenge.path], &ReadOptions::new())?;
    let members = (0..input.len()).map(|position| input.triangulation(position).cloned());
    Ok(Collection::new(members.collect::<Result<_, _>>()?)?)
}

/// Reads and solves, and then checks paths and proof. The last figure is the gap, in per cent.
fn solve(
    args: &Args,
    name: &str,
    read: impl FnOnce() -> Result<Collection>,
    seconds: u64,
) -> Result<(Row, Cost, f64)> {
    let options = CenterOptions::new(args.options(seconds).certificate(true));
    let (solved, cost) = measure(|| read().map(|all| (fd_search::center(&all, &options), all)));
    let (found, collection) = solved?;
    for (member, path) in collection.members().iter().zip(found.paths().paths()) {
        let pair = Instance::from_triangulations(member.clone(), found.paths().center().clone())?;
        fd_testkit::replay(&pair, &path.concat()).map_err(Error::msg)?;
    }
    let (lower, upper) = (found.lower_bound(), found.paths().flip_count());
    let (confirmed, checking) = measure(|| fd_proof::check_center(&collection, found.proof()));
    let is_sound = confirmed.as_ref().is_ok_and(|bound| (lower..=upper).contains(bound));
    ensure!(is_sound, "wrong proof on {name}: {confirmed:?} for {lower}..{upper}");
    let bounds = found.cost().map_or(format!("between {lower} and {upper}"), |c| c.to_string());
    let outcome =
        format!("{bounds}, by {}; checked in {}", found.proof().kind(), duration(checking.time));
    let gap = 100.0 * (upper - lower) as f64 / lower.max(1) as f64;
    Ok((Row::timed(name, cost, outcome), cost, gap))
}
