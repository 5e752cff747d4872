//! The suite on the weight iteration, the engine's hot loop.

use std::hint::black_box;

use anyhow::{Result, ensure};
use fd_bound::solver::{Kernel, Program, Region, Relaxation, Steps};

use super::args::Args;
use super::report::{Row, measure};

/// About the length of the engine's own runs.
const ITERATIONS: usize = 20;
const STEPS: Steps = Steps { omega: 0.15, idle_load: 0.3, reach: 0.2, heaviest: f32::INFINITY };
const RUNS: usize = 25;
/// An iteration reads a column's four row numbers, its step, its anchor and its x, and writes x.
const BYTES_PER_COLUMN: usize = 32;
/// It reads a row's anchor, b and step, and reads and writes its weight and its sum.
const BYTES_PER_ROW: usize = 28;

pub(super) fn run(args: &Args) -> Result<()> {
    for points in [3000, 20_000] {
        let program = halfway(points, args.seed)?;
        let (columns, rows) = (program.x().len(), program.y().len());
        println!("  {points} points: {columns} columns, {rows} rows");
        let per_column = |name: String, seconds: f64| {
            let nanoseconds = seconds * 1e9 / (ITERATIONS * columns) as f64;
            Row::new(name, format_args!("{nanoseconds:.2} ns a column")).print();
            seconds
        };
        let kernels: Vec<Kernel> = Kernel::available().collect();
        let runs =
            kernels.iter().map(|&kernel| (kernel, 1)).chain([(kernels[kernels.len() - 1], 2)]);
        let (mut times, mut results) = (Vec::new(), Vec::new());
        for (kernel, threads) in runs {
            let (seconds, y) = time(&program, kernel, threads)?;
            times.push(per_column(format!("{}, threads: {threads}", kernel.name()), seconds));
            results.push(y);
        }
        ensure!(results.iter().all(|y| *y == results[0]), "the kernels disagree");
        let bytes = BYTES_PER_COLUMN * columns + BYTES_PER_ROW * rows;
        per_column("bandwidth limit of one thread".to_owned(), stream(bytes));
        let (scalar, vector, both) = (times[0], times[times.len() - 2], times[times.len() - 1]);
        for (name, ratio, target) in [
            ("vector against scalar", scalar / vector, 2.0),
            ("two threads against one", vector / both, 1.6),
        ] {
            Row::new(name, format_args!("{ratio:.2} times as fast"))
                .target(format_args!("{target} times"), ratio >= target)
                .print();
        }
    }
    Ok(())
}

/// The program of a random pair after half of the rounds that it needs.
fn halfway(points: usize, seed: u64) -> Result<Program> {
    let instance = fd_gen::random(points, seed)?;
    let region = Region::new(instance.start());
    let after = |limit: usize| {
        let (mut relaxation, mut rounds) = (Relaxation::new(&region, &instance), 0);
        while rounds < limit
            && matches!(relaxation.refine(0.5, usize::MAX, &mut |_| Ok(())), Ok(None))
        {
            rounds += 1;
        }
        (rounds, relaxation.program().clone())
    };
    Ok(after(after(usize::MAX).0 / 2).1)
}

/// The best time of the runs, and the weights that they end with.
fn time(program: &Program, kernel: Kernel, threads: usize) -> Result<(f64, Vec<f32>)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let (mut best, mut y) = (f64::INFINITY, Vec::new());
    for _ in 0..RUNS {
        let mut program = program.clone();
        program.set_kernel(kernel);
        let (outcome, cost) =
            pool.install(|| measure(|| program.run(ITERATIONS, STEPS, &mut || Ok(()))));
        ensure!(outcome.is_ok(), "stopped");
        (best, y) = (best.min(cost.time.as_secs_f64()), program.y().to_vec());
    }
    Ok((best, y))
}

/// The best time to move `bytes` once for each iteration, by copying half as many.
fn stream(bytes: usize) -> f64 {
    let (from, mut to) = (vec![1_u8; bytes / 2], vec![2_u8; bytes / 2]);
    let mut copy =
        || (0..ITERATIONS).for_each(|_| black_box(&mut to).copy_from_slice(black_box(&from)));
    (0..RUNS).map(|_| measure(&mut copy).1.time.as_secs_f64()).fold(f64::INFINITY, f64::min)
}
