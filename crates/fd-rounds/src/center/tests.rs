//! Each bound alone, and both together, against a search of the whole graph of rounds.

use std::sync::{Arc, Mutex};

use fd_dag::{CenterRoundsProof, Lemmas, Paths};
use fd_search::internal::Limits;
use fd_search::{Cancel, Center, CenterOptions, Options, Stop};
use fd_testkit::Family;
use fd_tri::{Collection, Instance, Triangulation};

use super::anneal::{Advice, Annealer};
use super::lower::Lower;
use super::{center, check_center, greedy_paths, to_rounds};
use crate::CheckError;
use crate::tests::oracle::{assert_valid, least_sum};
use crate::watch::Watch;

fn certifying() -> CenterOptions {
    CenterOptions::new(Options::new().certificate(true))
}

fn shuffled(mesh: &Triangulation, count: u64, seed: u64) -> Collection {
    Collection::new((0..count).map(|at| fd_gen::shuffle(mesh, 100 * seed + at)).collect()).unwrap()
}

/// So many of each family, with one to seven members, and their least costs.
fn small_ones(count: u64) -> impl Iterator<Item = (Collection, usize)> {
    let pairs = Family::ALL.into_iter().flat_map(move |family| family.pairs(count, 6..=9));
    pairs.zip(0..).map(|(pair, seed)| {
        let collection = shuffled(pair.instance.start(), 1 + seed % 7, seed);
        let cost = least_sum(&collection);
        (collection, cost)
    })
}

#[track_caller]
fn assert_leads_to_its_centre(collection: &Collection, paths: &Paths) {
    for (member, path) in collection.members().iter().zip(paths.paths()) {
        let pair = Instance::from_triangulations(member.clone(), paths.center().clone());
        assert_valid(&pair.unwrap(), path);
    }
}

#[track_caller]
fn assert_proves(collection: &Collection, found: &Center<CenterRoundsProof>, cost: usize) {
    assert_eq!((found.cost(), found.paths().round_count(), found.stop()), (Some(cost), cost, None));
    assert!(found.proof().is_complete());
    assert_eq!(check_center(collection, cost, found.proof(), &Options::new()), Ok(cost));
    assert_leads_to_its_centre(collection, found.paths());
}

/// The best paths of so many steps of annealing alone, unless it reaches `goal` sooner.
fn annealed(collection: &Collection, steps: usize, goal: usize) -> Paths {
    let options = Options::new();
    let limits = Limits::new(&options);
    let (watch, first) = (Watch::new(&limits), greedy_paths(collection, &limits));
    let mut best = Paths::replay(collection, &first).unwrap();
    let (mut annealer, advice) = (Annealer::new(&best), Advice::default());
    for _ in 0..steps {
        if best.round_count() > goal && annealer.step(goal, &advice, watch).unwrap() {
            let rounds = to_rounds(collection, annealer.flips(), watch);
            best = Paths::replay(collection, &rounds).unwrap();
        }
    }
    assert_leads_to_its_centre(collection, &best);
    best
}

#[test]
fn the_cost_is_the_least_in_the_whole_graph() {
    for (collection, cost) in small_ones(35) {
        assert_proves(&collection, &center(&collection, &certifying()), cost);
    }
}

#[test]
fn the_complete_method_alone_finds_and_proves_it() {
    let (options, mut with_nogoods) = (Options::new(), 0);
    let limits = Limits::new(&options);
    let watch = Watch::new(&limits);
    for (collection, cost) in small_ones(35).filter(|(all, _)| all.members().len() > 2) {
        let mut lower = Lower::new(&collection, true);
        let flips = lower.advance(usize::MAX, 1 << 30, watch).unwrap().unwrap();
        let paths = Paths::replay(&collection, to_rounds(&collection, flips, watch)).unwrap();
        assert_eq!([lower.bound(), paths.round_count()], [cost; 2]);
        let proof = lower.into_proof();
        assert_eq!(check_center(&collection, cost, &proof, &options), Ok(cost));
        with_nogoods += usize::from(!proof.nogoods().is_empty());
    }
    assert!(with_nogoods >= 10, "only {with_nogoods} needed more than their pairs");
}

#[test]
fn annealing_alone_reaches_it() {
    for (collection, cost) in small_ones(14) {
        assert_eq!(annealed(&collection, 5000, cost).round_count(), cost);
    }
}

#[test]
fn annealing_keeps_holes_fixed_edges_and_collinear_points_valid() {
    let cases = ["holes", "lattice", "collinear-hull", "capped-channel", "double-chain"];
    let mut meshes = Vec::from(cases.map(|name| fd_testkit::case(name).instance.start().clone()));
    let random = fd_gen::random(150, 1).unwrap().start().clone();
    let fixed = Vec::from_iter(random.edge_ids().step_by(9).map(|id| random.edge(id)));
    let triangles = Vec::from_iter(random.triangles());
    meshes.push(Triangulation::new(random.points().clone(), &triangles, &fixed).unwrap());
    let (mut before, mut after) = (0, 0);
    for mesh in meshes {
        let collection = shuffled(&mesh, 6, 1);
        before += annealed(&collection, 0, 0).round_count();
        after += annealed(&collection, 40, 0).round_count();
    }
    assert!(after < before);
}

#[test]
fn two_members_cost_the_rounds_between_them() {
    for pair in [fd_gen::random(300, 3).unwrap(), fd_testkit::case("channel").instance] {
        let collection =
            Collection::new(vec![pair.start().clone(), pair.target().clone()]).unwrap();
        let rounds = crate::solve(&pair, &Options::new()).distance().unwrap();
        assert_proves(&collection, &center(&collection, &certifying()), rounds);
    }
}

#[test]
fn a_proof_shows_no_more_than_is_true() {
    let mesh = fd_gen::convex(9, 0).unwrap().start().clone();
    let collections = Vec::from_iter((0..12).map(|seed| shuffled(&mesh, 6, seed)));
    let (costs, options) = (Vec::from_iter(collections.iter().map(least_sum)), Options::new());
    let mut refused = 0;
    for (collection, &cost) in collections.iter().zip(&costs) {
        let proof = center(collection, &certifying()).proof().clone();
        let more = check_center(collection, cost + 1, &proof, &options);
        assert_eq!(more, Err(CheckError::TooWeak(cost + 1)));
        for (other, &least) in collections.iter().zip(&costs) {
            assert!(check_center(other, cost, &proof, &options).unwrap_or(0) <= least);
        }
        if let Some(lemmas) = proof.lemmas() {
            let bare = Some(Lemmas::new(lemmas.atoms().to_vec(), Vec::new()));
            let bare = CenterRoundsProof::new(proof.pairs().into(), proof.nogoods().into(), bare);
            refused += usize::from(check_center(collection, cost, &bare, &options).is_err());
        }
    }
    assert!(refused > 0, "no proof needed its lemmas");
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let collection = shuffled(fd_gen::random(30, 1).unwrap().start(), 6, 1);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| center(&collection, &certifying()))
    });
    assert_proves(&collection, &one, one.upper_bound());
    assert_eq!(one, three);
}

#[test]
fn a_start_with_one_flip_to_a_round_is_packed_at_once() {
    let collection = shuffled(fd_gen::random(30, 2).unwrap().start(), 6, 2);
    let best = center(&collection, &CenterOptions::default());
    let singly = |path: &Vec<Vec<_>>| Vec::from_iter(path.concat().into_iter().map(|f| vec![f]));
    let loose = Paths::replay(&collection, Vec::from_iter(best.paths().paths().iter().map(singly)));
    let costs = Arc::new(Mutex::new(Vec::new()));
    let seen = costs.clone();
    let note = move |paths: &Paths| seen.lock().unwrap().push(paths.round_count());
    center(&collection, &CenterOptions::default().start(loose.unwrap()).on_improvement(note));
    assert_eq!(*costs.lock().unwrap(), [best.paths().flip_count(), best.upper_bound()]);
}

#[test]
fn each_improvement_is_announced_and_a_stopped_run_keeps_its_start() {
    let collection = shuffled(fd_gen::random(30, 2).unwrap().start(), 6, 2);
    let costs = Arc::new(Mutex::new(Vec::new()));
    let seen = costs.clone();
    let note = move |paths: &Paths| seen.lock().unwrap().push(paths.round_count());
    let best = center(&collection, &CenterOptions::default().on_improvement(note));
    let costs = costs.lock().unwrap();
    assert!(costs.len() > 1 && costs.is_sorted_by(|a, b| a > b));
    assert_eq!(costs.last().copied(), best.cost());

    let cancel = Cancel::new();
    cancel.cancel();
    let limits = [
        (Options::new().cancel(cancel), Stop::Cancelled),
        (Options::new().memory_limit(1), Stop::MemoryLimit),
    ];
    for (options, stop) in limits {
        let cold = center(&collection, &CenterOptions::new(options.clone()));
        assert_eq!((cold.cost(), cold.stop()), (None, Some(stop)));
        assert_leads_to_its_centre(&collection, cold.paths());
        let warm = center(&collection, &CenterOptions::new(options).start(best.paths().clone()));
        assert!(
            warm.upper_bound() == best.upper_bound() && best.upper_bound() < cold.upper_bound()
        );
    }
}
