//! Each kind of lower bound on its own. A solve stops at the first that meets its schedule, so it
//! would hide one that is too high.

use fd_bound::solver::Region;
use fd_search::internal::{Limits, quick_sequence};
use fd_tri::Instance;

use super::{oracle, pairs, with_ends};
use crate::bounds::{Best, Bounds};
use crate::check::pruned;
use crate::cone::Cone;
use crate::end::{End, crossing_bound};
use crate::formula::Formula;
use crate::global_bound::GlobalBound;
use crate::graph::Graph;
use crate::quad::Round;
use crate::sat::Sat;
use crate::schedule::Schedule;
use crate::watch::Watch;
use crate::{Options, RoundsProof, closure, rup, solve};

/// The answer, after a check of the solver's lemmas if it is no.
fn is_satisfiable(graph: &Graph, vertices: Option<&[u32]>, watch: Watch) -> bool {
    let formula = Formula::new(graph, vertices, watch).unwrap();
    let mut sat = Sat::new(&formula.cnf, true, watch).unwrap();
    let answer = sat.solve(usize::MAX).unwrap().unwrap();
    assert_eq!(rup::refutes(&formula.cnf, &sat.take_lemmas().unwrap(), watch), Ok(!answer));
    answer
}

/// No bound may rule out a number of rounds that is known to suffice.
fn assert_allowed(instance: &Instance, rounds: Round, name: &str) {
    with_ends(instance, |ends, watch| {
        assert!(crossing_bound(instance, ends, watch) <= rounds, "{name}");
        let region = Region::new(instance.start());
        for [near, far] in [[&ends[0], &ends[1]], [&ends[1], &ends[0]]] {
            let mut cone = Cone::new([near, far], &region, rounds);
            for triangle in far.mesh.triangles() {
                assert_eq!(
                    cone.may_exist(triangle, rounds, usize::MAX, watch),
                    Ok(Some(true)),
                    "{name}"
                );
            }
        }
        let graph = pruned(ends, rounds, watch).unwrap();
        assert!(is_satisfiable(&graph, None, watch), "{name}");
        let mut rng = fastrand::Rng::with_seed(rounds.into());
        for share in [2, 4, 8] {
            let spot: Vec<u32> =
                (0..instance.points().len() as u32).filter(|_| rng.u32(..share) > 0).collect();
            assert!(is_satisfiable(&graph, Some(&spot), watch), "{name} on {spot:?}");
        }
    });
}

#[test]
fn no_bound_rules_out_the_true_number_of_rounds() {
    for pair in pairs(500, 5..=10) {
        let fewest = oracle::fewest_rounds(&pair.instance) as Round;
        (fewest..fewest + 2).for_each(|rounds| assert_allowed(&pair.instance, rounds, &pair.name));
    }
}

#[test]
fn no_bound_rules_out_a_replayed_schedule_of_a_larger_pair() {
    let cases = fd_testkit::cases("").into_iter().map(|case| (case.name, case.instance));
    for (name, instance) in pairs(70, 11..=45)
        .chain(pairs(3, 70..=80))
        .map(|pair| (pair.name, pair.instance))
        .chain(cases)
    {
        let solution = solve(&instance, &Options::new());
        oracle::assert_valid(&instance, solution.rounds());
        assert_allowed(&instance, solution.upper_bound() as Round, &name);
    }
}

#[test]
fn the_models_of_the_whole_formula_are_the_schedules() {
    for pair in pairs(250, 6..=10) {
        let fewest = oracle::fewest_rounds(&pair.instance) as Round;
        with_ends(&pair.instance, |ends, watch| {
            for rounds in 0..fewest {
                assert!(
                    !is_satisfiable(&closure::whole(ends, rounds, watch).unwrap(), None, watch),
                    "{}",
                    pair.name
                );
            }
            let graph = closure::whole(ends, fewest, watch).unwrap();
            let formula = Formula::new(&graph, None, watch).unwrap();
            let mut sat = Sat::new(&formula.cnf, false, watch).unwrap();
            assert_eq!(sat.solve(usize::MAX), Ok(Some(true)), "{}", pair.name);
            let flips = formula.flips(&graph, |variable| sat.holds(variable));
            let schedule =
                Schedule::new(&ends[0], flips.into_iter().map(|(_, quad)| quad)).unwrap();
            assert_eq!(schedule.rounds, fewest, "{}", pair.name);
            oracle::assert_valid(&pair.instance, &schedule.to_rounds());
        });
    }
}

/// The two list the flips by unrelated means: one walks a mesh, and the other pairs triangles.
#[test]
fn reachability_is_the_same_backwards_and_forwards() {
    let mut out_of_reach = 0;
    for pair in pairs(40, 8..=70) {
        with_ends(&pair.instance, |ends, watch| {
            let region = Region::new(pair.instance.start());
            for rounds in 1..7 {
                let at = |side: usize, moment| {
                    ends[side].mesh.triangles().map(|t| (t, moment)).collect()
                };
                let problem = closure::Problem {
                    rounds,
                    supplies: at(0, 0),
                    demands: at(1, rounds),
                    goal: &ends[1],
                };
                let mut cone = Cone::new([&ends[0], &ends[1]], &region, rounds);
                for node in problem
                    .graph(|_| true, watch)
                    .unwrap()
                    .nodes
                    .iter()
                    .filter(|node| node.is_given[1])
                {
                    let is_reached = node.distance[0] <= rounds;
                    let answer = cone.may_exist(node.corners, rounds, usize::MAX, watch);
                    assert_eq!(answer, Ok(Some(is_reached)), "{}", pair.name);
                    out_of_reach += usize::from(!is_reached);
                }
            }
        });
    }
    assert!(out_of_reach > 1000);
}

#[test]
fn the_complete_method_alone_finds_the_fewest_rounds() {
    let (options, mut found) = (Options::new(), 0);
    for pair in pairs(150, 8..=11).filter(|pair| pair.instance.start() != pair.instance.target()) {
        let (ends, limits) = (End::both(&pair.instance), Limits::new(&options));
        let schedule = Schedule::of_flips(&ends[0], &quick_sequence(&pair.instance));
        let upper = schedule.rounds;
        let bounds =
            Bounds::new(Some(&limits), Best { lower: 1, proof: RoundsProof::Crossings, schedule });
        let mut global = GlobalBound::new(&ends, false);
        let optimum =
            global.advance(upper, |_| Vec::new(), &bounds, 1 << 40, Watch::new(&limits)).unwrap();
        assert_eq!(bounds.lower() as usize, oracle::fewest_rounds(&pair.instance), "{}", pair.name);
        assert_eq!(optimum.as_ref().map_or(upper, |optimum| optimum.rounds), bounds.lower());
        if let Some(optimum) = optimum {
            oracle::assert_valid(&pair.instance, &optimum.to_rounds());
            found += 1;
        }
    }
    assert!(found > 10, "{found}");
}
