//! Hill climbing for small pairs on which the engine is slow.
//!
//! The seed fixes the moves that are offered. Which are taken depends on the clock, so the slowest
//! pair of each climb is saved.

use std::fs;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use fastrand::Rng;
use fd_io::Input;
use fd_tri::Instance;

use super::args::Args;
use super::certified::Run;
use super::report::Row;
use super::scale::Family;
use super::{check, proofs};
use crate::shell;

const OPEN_SECONDS: u64 = 10;
const SIZES: [usize; 8] = [20, 24, 28, 32, 40, 50, 60, 72];
/// Fresh pairs that a climb of each shape tries first. Others begin at the pairs in `data/hard`.
const STARTS: usize = 20;
/// What the leader's score still counts for after each try, so that no slow moment of the machine
/// keeps an easy pair ahead for long.
const FADING: f64 = 0.99;

const SHAPES: [(&str, Family); 5] = [
    ("convex", fd_gen::long_fans),
    ("channel", |points, seed| Ok(shuffled(&fd_gen::double_chain(points)?, seed))),
    ("capped-channel", capped_channel),
    ("polygon", |points, seed| fd_gen::polygon(points, 0, 0, seed)),
    ("random", fd_gen::random),
];

pub(super) fn run(args: &Args) -> Result<()> {
    let folder = shell::root().join("target/climb");
    fs::create_dir_all(&folder)?;
    let (mut rng, hard) = (Rng::with_seed(args.seed), proofs::hard_pairs()?);
    for points in SIZES {
        let mut open = Vec::new();
        let fresh = SHAPES.map(|(name, shape)| {
            let starts = (0..STARTS).map(|_| shape(points, rng.u64(..)));
            Ok((name.to_owned(), starts.collect::<Result<_, _>>()?))
        });
        let known = hard.iter().filter(|(_, instance, _)| instance.points().len() == points);
        let known = known.map(|(name, instance, _)| Ok((name.clone(), vec![instance.clone()])));
        for (name, starts) in fresh.into_iter().chain(known).collect::<Result<Vec<_>>>()? {
            let (instance, run) = climb(args, &name, starts, &mut rng.fork())?;
            let path = folder.join(format!("{name}-{points}-seed-{}.json", args.seed));
            Input::from(&instance).write(&path, None)?;
            run.row().print();
            if !check::is_proved(&run.solution) {
                open.push(path.display().to_string());
            }
        }
        if !open.is_empty() {
            Row::new(
                "the smallest open pair",
                format_args!("{points} points: {}", open.join(", ")),
            )
            .target("more than 60 points", points > 60)
            .print();
            return Ok(());
        }
    }
    let figure = format!("none up to {} points", SIZES[SIZES.len() - 1]);
    Row::new("the smallest open pair", figure).print();
    Ok(())
}

/// The slowest pair that turns up in twice the time limit, or the first that stays open.
fn climb(
    args: &Args,
    name: &str,
    mut starts: Vec<Instance>,
    rng: &mut Rng,
) -> Result<(Instance, Run)> {
    let began = Instant::now();
    let budget = args.time_limit.unwrap_or(Duration::from_secs(OPEN_SECONDS)).saturating_mul(2);
    let attempt = |instance: &Instance, tries: usize| {
        let name = format!("{name}, {} points, try {tries}", instance.points().len());
        Run::new(args, name, instance, check::UNKNOWN, OPEN_SECONDS)
    };
    let mut leader = starts.pop().context("a climb needs a start")?;
    let mut slowest = (leader.clone(), attempt(&leader, 1)?);
    let mut to_beat = score(&leader, &slowest.1);
    for tries in 2.. {
        if began.elapsed() > budget || !check::is_proved(&slowest.1.solution) {
            break;
        }
        let instance = starts.pop().map_or_else(|| moved(&leader, rng), Ok)?;
        let run = attempt(&instance, tries)?;
        let score = score(&instance, &run);
        to_beat *= FADING;
        if score >= to_beat {
            (leader, to_beat) = (instance.clone(), score);
        }
        if run.cost.time > slowest.1.cost.time || !check::is_proved(&run.solution) {
            slowest = (instance, run);
        }
    }
    Ok(slowest)
}

/// The time, and more for each flip that weights alone miss. That gap leads the way while all
/// times are still too short to tell apart.
fn score(instance: &Instance, run: &Run) -> f64 {
    let gap = run.solution.upper_bound().saturating_sub(fd_bound::lower_bound(instance).0);
    run.cost.time.as_secs_f64() * (1 + gap) as f64
}

/// The pair after a few random flips at one end.
fn moved(instance: &Instance, rng: &mut Rng) -> Result<Instance> {
    let mut ends = [instance.start().clone(), instance.target().clone()];
    let end = &mut ends[rng.usize(..2)];
    *end = fd_gen::walk(end, rng.usize(1..=3), rng.u64(..))?;
    let [start, target] = ends;
    Ok(Instance::from_triangulations(start, target)?)
}

/// The pair after a random walk from each end, which keeps most of its shape.
fn shuffled(instance: &Instance, seed: u64) -> Instance {
    let flips = seed as usize % instance.points().len();
    let walk = |mesh, seed| fd_gen::walk(mesh, flips, seed).expect("a channel has a flip");
    Instance::from_triangulations(walk(instance.start(), seed), walk(instance.target(), !seed))
        .expect("flips keep the region")
}

/// A double chain with a point beyond each end of its channel, which offers short cuts.
fn capped_channel(points: usize, seed: u64) -> Result<Instance, fd_gen::Error> {
    let chain = fd_gen::double_chain(points - 2)?;
    let (count, split) = (points as u32 - 2, (points as u32 - 2).div_ceil(2));
    let reach = 2.0 * chain.points().typed()[0].x;
    let all =
        chain.points().typed().iter().map(|p| [p.x, p.y]).chain([[reach, 0.0], [-reach, 0.0]]);
    let all = fd_tri::PointSet::new(all).expect("the caps are near the chains");
    let caps = [[0, split, count], [split - 1, count - 1, count + 1]];
    let [start, target] =
        [chain.start(), chain.target()].map(|mesh| Vec::from_iter(mesh.triangles().chain(caps)));
    let capped = Instance::new(all, &start, &target, &[]).expect("the caps lie outside the hull");
    Ok(shuffled(&capped, seed))
}
