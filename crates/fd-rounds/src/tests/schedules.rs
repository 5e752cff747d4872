//! Whole solves, the local search and the removal of needless flips.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use fd_testkit::{Family, two_fans};
use fd_tri::{Instance, Triangulation};

use super::{oracle, pairs, with_ends};
use crate::schedule::Schedule;
use crate::shorten::Shortener;
use crate::tidy::tidy;
use crate::{Cancel, Options, Stop, check, solve};

#[test]
fn a_solve_agrees_with_breadth_first_search() {
    let mut with_fixed_edges = 0;
    for pair in pairs(1400, 5..=11) {
        let (solution, fewest) =
            (solve(&pair.instance, &Options::new()), oracle::fewest_rounds(&pair.instance));
        assert_eq!(solution.distance(), Some(fewest), "{}", pair.name);
        oracle::assert_valid(&pair.instance, solution.rounds());
        with_fixed_edges += usize::from(pair.instance.start().fixed_edges().next().is_some());
    }
    assert!(with_fixed_edges > 300);
}

#[test]
fn two_chains_and_two_fans_are_solved() {
    // The flips between two chains of p points fill a square of side p − 1, a diagonal a round.
    for points in [4, 10, 40] {
        let solution = solve(&fd_gen::double_chain(2 * points).unwrap(), &Options::new());
        assert_eq!(solution.distance(), Some(2 * points - 3));
    }
    let fans = solve(&two_fans(64), &Options::new());
    assert!(fans.distance().is_some_and(|rounds| rounds < 12), "{fans:?}");
}

/// The instance whose target is where random flips lead, and those flips.
fn wander(start: &Triangulation, seed: u64) -> (Instance, Vec<fd_tri::Flip>) {
    let (mut mesh, mut rng) = (start.clone(), fastrand::Rng::with_seed(seed));
    let ids: Vec<_> = mesh.edge_ids().collect();
    let flips =
        (0..6 * ids.len()).filter_map(|_| mesh.flip(ids[rng.usize(..ids.len())]).ok()).collect();
    (Instance::from_triangulations(start.clone(), mesh).unwrap(), flips)
}

#[test]
fn tidying_keeps_the_rounds_and_leaves_no_flip_that_is_undone() {
    let (mut before, mut after) = (0, 0);
    for (pair, seed) in pairs(100, 5..=40).zip(0..) {
        let (instance, flips) = wander(pair.instance.start(), seed);
        with_ends(&instance, |ends, watch| {
            let schedule = Schedule::of_flips(&ends[0], &flips);
            let tidied = tidy(&ends[0], schedule.clone(), schedule.rounds, watch);
            oracle::assert_valid(&instance, &tidied.to_rounds());
            assert!(tidied.rounds <= schedule.rounds, "{}", pair.name);
            let is_undoing =
                |makers: [Option<u32>; 2]| makers[0].is_some() && makers[0] == makers[1];
            assert!(!tidied.steps.iter().any(|step| is_undoing(step.makers)), "{}", pair.name);
            (before, after) = (before + flips.len(), after + tidied.steps.len());
        });
    }
    assert!(2 * after < before);
}

#[test]
fn the_long_way_around_a_pentagon_becomes_the_short_one() {
    let fans = two_fans(5);
    let mut replay = fd_dag::Replay::of(&fans);
    let long: Vec<_> =
        [[0, 3], [0, 2], [2, 4]].map(|ends| replay.flip(fd_tri::Edge::from(ends)).unwrap()).into();
    let instance =
        Instance::from_triangulations(fans.start().clone(), replay.mesh().clone()).unwrap();
    with_ends(&instance, |ends, watch| {
        let short = tidy(&ends[0], Schedule::of_flips(&ends[0], &long), 3, watch).to_rounds();
        oracle::assert_valid(&instance, &short);
        assert_eq!(short.concat().len(), 2);
    });
}

/// A random walk makes the same triangle many times, which is the hard case for a window's border.
#[test]
fn windows_alone_shorten_a_random_walk_to_the_fewest_rounds() {
    for (pair, seed) in pairs(12, 25..=60).zip(0..) {
        let (instance, flips) = wander(pair.instance.start(), seed);
        let fewest = solve(&instance, &Options::new()).distance().unwrap().max(1) as u32;
        with_ends(&instance, |ends, watch| {
            let mut shortener = Shortener::new(ends, Schedule::of_flips(&ends[0], &flips));
            while shortener.schedule().rounds > fewest {
                assert!(!shortener.is_stuck(), "{}", pair.name);
                shortener.step(watch).unwrap();
                oracle::assert_valid(&instance, &shortener.schedule().to_rounds());
            }
        });
    }
}

#[test]
fn the_result_is_the_same_at_any_thread_count() {
    let pools = [1, 2, 5]
        .map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for pair in pairs(10, 60..=100).chain(Family::General.pairs(3, 300..=300)) {
        let [one, others @ ..] =
            pools.each_ref().map(|pool| pool.install(|| solve(&pair.instance, &Options::new())));
        assert!(
            one.distance().is_some() && others.iter().all(|other| *other == one),
            "{}",
            pair.name
        );
    }
}

#[test]
fn each_limit_leaves_a_valid_schedule_and_a_confirmed_bound() {
    let (instance, cancelled) = (fd_gen::convex(400, 1).unwrap(), Cancel::new());
    cancelled.cancel();
    for (options, stop) in [
        (Options::new().time_limit(Duration::ZERO), Stop::TimeLimit),
        (Options::new().time_limit(Duration::from_millis(30)), Stop::TimeLimit),
        (Options::new().cancel(cancelled), Stop::Cancelled),
        (Options::new().memory_limit(1), Stop::MemoryLimit),
        (Options::new().memory_limit(1 << 20), Stop::MemoryLimit),
    ] {
        let solution = solve(&instance, &options);
        assert_eq!((solution.stop(), solution.distance()), (Some(stop), None));
        oracle::assert_valid(&instance, solution.rounds());
        let confirmed = check(&instance, solution.lower_bound(), solution.proof(), &Options::new());
        assert!(solution.lower_bound() > 0 && confirmed.unwrap() >= solution.lower_bound());
    }
}

#[test]
fn progress_tightens_to_the_result() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let options = Options::new()
        .progress(move |now| log.lock().unwrap().push((now.lower_bound, now.upper_bound)));
    let fewest = solve(&fd_gen::random(200, 1).unwrap(), &options).distance().unwrap();
    let seen = seen.lock().unwrap();
    assert!(seen.len() > 2 && seen.last() == Some(&(fewest, fewest)), "{seen:?}");
    assert!(seen.is_sorted_by(|a, b| a != b && a.0 <= b.0 && a.1 >= b.1), "{seen:?}");
}
