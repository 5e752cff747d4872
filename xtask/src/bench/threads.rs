//! The suites that hold two threads against one.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};

use super::args::Args;
use super::check;
use super::report::Row;
use super::scale::Family;

pub(super) fn idle_cores(args: &Args) -> Result<()> {
    [3000, 10_000]
        .into_iter()
        .try_for_each(|points| one_against_two(args, "random", fd_gen::random, points, 1.7))
}

/// All cores but one are kept busy.
pub(super) fn busy_core(args: &Args) -> Result<()> {
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        for _ in 1..std::thread::available_parallelism()?.get() {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    std::hint::spin_loop()
                }
            });
        }
        let _stop = SetOnDrop(&is_done);
        [("random", fd_gen::random as Family, 3000), ("convex", fd_gen::convex, 300)]
            .into_iter()
            .try_for_each(|(name, family, points)| one_against_two(args, name, family, points, 1.0))
    })
}

/// Ends the busy threads even after a panic, so that the scope does not wait for ever.
struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// The best of three runs at each thread count, taken in turns.
fn one_against_two(
    args: &Args,
    name: &str,
    family: Family,
    points: usize,
    target: f64,
) -> Result<()> {
    let (name, instance) = (format!("{name}, {points} points"), family(points, args.seed)?);
    let mut runs = [Vec::new(), Vec::new()];
    for threads in [1, 2, 1, 2, 1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        let solve = || check::timed_solve(args, &name, &instance, check::UNKNOWN, 120);
        let (solution, cost) = pool.install(solve)?;
        ensure!(check::is_proved(&solution), "{}", check::outcome(&solution));
        Row::timed(format!("{name}, threads: {threads}"), cost, check::outcome(&solution)).print();
        runs[threads - 1].push((solution, cost.time.as_secs_f64()));
    }
    let is_same = runs.iter().flatten().all(|(solution, _)| *solution == runs[0][0].0);
    ensure!(is_same, "the result differs from run to run");
    let [one, two] = runs.map(|runs| runs.iter().map(|run| run.1).fold(f64::INFINITY, f64::min));
    Row::new("two threads against one", format_args!("{:.2} times as fast", one / two))
        .target(format_args!("{target:.1} times"), one / two >= target)
        .print();
    Ok(())
}
