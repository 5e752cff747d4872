//! The suites on FLIPDT alone.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fd_search::flipdt::{Mode, search};
use fd_search::{Engine, Options};
use fd_testkit::{Boundary, Surroundings, plant};
use fd_tri::Instance;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::args::Args;
use super::check;
use super::report::{Cost, Row, duration, measure};

fn pool(threads: usize) -> Result<ThreadPool> {
    Ok(ThreadPoolBuilder::new().num_threads(threads).build()?)
}

fn seeds(args: &Args) -> impl Iterator<Item = u64> + use<> {
    let first = args.seed;
    (0..).map(move |offset| first.wrapping_add(offset))
}

fn distance(instance: &Instance) -> Result<usize> {
    let outcome = search(instance, usize::MAX, Mode::Normal, &Options::new());
    outcome.flips().map(<[_]>::len).context("the search reached its memory limit")
}

/// One pair at a time, each with its own limit.
pub(super) fn sea2024(args: &Args) -> Result<()> {
    const POINTS: usize = 15;
    let options = args.options(1).engine(Engine::Flipdt);
    let (mut total, mut slowest, mut pairs, mut in_time) = (Cost::default(), Duration::ZERO, 0, 0);
    for set in args.corpus()?.sea2024 {
        for (pair, instance) in set.pairs.iter().zip(set.instances()?) {
            if instance.points().len() != POINTS {
                break;
            }
            let (solution, cost) = measure(|| fd_search::solve(&instance, &options));
            check::answer(&instance, &solution, pair.distance..=pair.distance).with_context(
                || format!("wrong answer on {}, {} to {}", set.name(), pair.start, pair.target),
            )?;
            (total, slowest) = (total.and(cost), slowest.max(cost.time));
            pairs += 1;
            in_time += usize::from(check::is_proved(&solution) && cost.is_within(1.0));
        }
    }
    if pairs == 0 {
        Row::new("nothing to do", format_args!("no pair here has {POINTS} points")).print();
        return Ok(());
    }
    let outcome = format!("{in_time} of {pairs} proved in 1 s each; slowest {}", duration(slowest));
    Row::timed(format_args!("{POINTS} points"), total, outcome)
        .target("90%", 10 * in_time >= 9 * pairs)
        .print();
    Ok(())
}

/// The best of three runs at each thread count, taken in turns.
pub(super) fn threads(args: &Args) -> Result<()> {
    const POINTS: usize = 70;
    let (instance, k) = long_refusal(args, POINTS)?;
    let mut best = [f64::INFINITY; 2];
    for threads in [1, 2, 1, 2, 1, 2] {
        let refuse = || measure(|| search(&instance, k, Mode::Normal, &Options::new()));
        let (outcome, cost) = pool(threads)?.install(refuse);
        ensure!(outcome.flips().is_none() && outcome.stop().is_none(), "the answer must be no");
        let work = format!("{POINTS} convex points, k = {k}, threads: {threads}");
        Row::timed(work, cost, format_args!("no, after {} actions", outcome.counts().actions))
            .print();
        best[threads - 1] = best[threads - 1].min(cost.time.as_secs_f64());
    }
    let speedup = best[0] / best[1];
    Row::new("two threads against one", format_args!("{speedup:.2} times as fast"))
        .target("1.7 times", speedup >= 1.7)
        .print();
    Ok(())
}

/// A convex pair and the first k that takes a few seconds to refuse. The choice goes by actions, so
/// it is the same on every machine.
fn long_refusal(args: &Args, points: usize) -> Result<(Instance, usize)> {
    const ACTIONS: u64 = 30_000_000;
    let one_thread = pool(1)?;
    for seed in seeds(args) {
        let instance = fd_gen::convex(points, seed)?;
        let outcomes = (instance.necessary_edges().len()..).map(|k| {
            (k, one_thread.install(|| search(&instance, k, Mode::Normal, &Options::new())))
        });
        let mut refusals = outcomes.take_while(|(_, outcome)| outcome.flips().is_none());
        if let Some((k, _)) = refusals.find(|(_, outcome)| outcome.counts().actions >= ACTIONS) {
            return Ok((instance, k));
        }
    }
    unreachable!("the seeds never end")
}

/// The same changes in a small mesh and a large one, so that only the size differs.
pub(super) fn scale(args: &Args) -> Result<()> {
    const K: usize = 12;
    const RUNS: usize = 1001;
    let mut gadgets = seeds(args).flat_map(|seed| fd_gen::random(12, seed));
    let gadget = gadgets
        .find(|gadget| gadget.necessary_edges().len() < K && distance(gadget).is_ok_and(|d| d == K))
        .context("the seeds never end")?;
    let mut medians = Vec::new();
    for points in [1000, 1_000_000] {
        let instance =
            plant(&[&gadget], points, Boundary::Common, Surroundings::Identical, args.seed);
        let (options, mut times, mut actions) = (Options::new(), Vec::new(), 0);
        for _ in 0..RUNS {
            let began = Instant::now();
            let outcome = search(&instance, K, Mode::Normal, &options);
            times.push(began.elapsed());
            ensure!(outcome.flips().is_some(), "{K} flips must be enough");
            actions = outcome.counts().actions;
        }
        let first = duration(times[0]);
        times.sort_unstable();
        let median = duration(times[RUNS / 2]);
        let figure = format!("{median} (median of {RUNS}; the first {first}), {actions} actions");
        Row::new(format_args!("k = {K} among {points} points"), figure).print();
        medians.push(times[RUNS / 2].as_secs_f64());
    }
    let ratio = medians[1] / medians[0];
    Row::new("the large mesh against the small", format_args!("{ratio:.2} times as long"))
        .target("at most 2 times", ratio <= 2.0)
        .print();
    Ok(())
}

/// Full searches, on pairs at distance k + 1. A branch is an action sequence given to Transform in
/// the literal mode, and an action in the normal mode.
pub(super) fn branches(args: &Args) -> Result<()> {
    const MOST_LITERAL: usize = 9;
    let (mut literal, mut normal) = (Vec::new(), Vec::new());
    let one_thread = pool(1)?;
    println!("  {:>3} {:>7} {:>12} {:>12} {:>10}", "k", "pairs", "literal", "normal", "32^k");
    for (k, pairs) in refused_pairs(args)? {
        let count = |instance, mode| {
            one_thread.install(|| search(instance, k, mode, &Options::new())).counts()
        };
        let costs = pairs.iter().map(|instance| (instance, count(instance, Mode::Normal).actions));
        let (hardest, actions) = costs.max_by_key(|cost| cost.1).context("no pair")?;
        let sequences = (k <= MOST_LITERAL).then(|| count(hardest, Mode::Literal).action_sequences);
        let shown = sequences.map_or("-".to_owned(), |sequences| sequences.to_string());
        let bound = 32_f64.powi(k as i32);
        println!("  {k:>3} {:>7} {shown:>12} {actions:>12} {bound:>10.1e}", pairs.len());
        literal.extend(sequences.map(|sequences| (k, sequences)));
        normal.push((k, actions));
    }
    for (mode, counts) in [("literal", literal), ("normal", normal)] {
        // The rate settles only once k is past the smallest values.
        let upper = &counts[counts.len() / 2..];
        let work =
            format!("growth, {mode} mode, k = {} to {}", upper[0].0, upper[upper.len() - 1].0);
        Row::new(work, format_args!("{:.2} for each flip", growth(upper)))
            .reference("the paper's bound grows by 32")
            .print();
    }
    Ok(())
}

/// For each k, random convex pairs at distance k + 1. Smaller polygons come first, because at the
/// same distance they have fewer necessary edges and so leave the most to search.
fn refused_pairs(args: &Args) -> Result<BTreeMap<usize, Vec<Instance>>> {
    const MOST_K: usize = 30;
    const PAIRS: usize = 50;
    let mut pairs: BTreeMap<usize, Vec<Instance>> = BTreeMap::new();
    for points in 5..=26 {
        for seed in seeds(args).take(200) {
            let instance = fd_gen::convex(points, seed)?;
            if let k @ 1..=MOST_K = distance(&instance)?.saturating_sub(1) {
                let same_k = pairs.entry(k).or_default();
                same_k.extend((same_k.len() < PAIRS).then_some(instance));
            }
        }
    }
    Ok(pairs)
}

/// The base of the exponential that fits best, by least squares on the logarithms.
fn growth(counts: &[(usize, u64)]) -> f64 {
    let mean = counts.iter().map(|&(k, _)| k as f64).sum::<f64>() / counts.len() as f64;
    let centred = counts.iter().map(|&(k, count)| (k as f64 - mean, (count.max(1) as f64).ln()));
    let (covariance, variance) =
        centred.fold((0.0, 0.0), |(xy, xx), (x, y)| (xy + x * y, xx + x * x));
    (covariance / variance).exp()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_growth_of_a_geometric_series_is_its_ratio() {
        assert!((super::growth(&[(4, 5), (5, 15), (7, 135)]) - 3.0).abs() < 1e-9);
    }
}
