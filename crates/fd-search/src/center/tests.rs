//! The centre against a search of the whole flip graph, and its proofs against the checker.

use std::sync::{Arc, Mutex};

use fd_bound::solver::Form;
use fd_dag::Paths;
use fd_proof::{CenterNode, CenterProof, CutSet, check_center};
use fd_testkit::{Family, bfs_center};
use fd_tri::{Collection, Instance, Side, Triangulation};

use super::{Center, CenterOptions, center, run};
use crate::{Cancel, Options, Stop};

fn certifying() -> CenterOptions {
    CenterOptions::new(Options::new().certificate(true))
}

fn shuffled(mesh: &Triangulation, count: u64, seed: u64) -> Collection {
    Collection::new((0..count).map(|at| fd_gen::shuffle(mesh, 100 * seed + at)).collect()).unwrap()
}

/// The two ends, each some times, and then a triangulation some flips from the start.
fn repeated(pair: &Instance, [starts, targets]: [usize; 2], stray: Option<u64>) -> Collection {
    let mut members = vec![pair.start().clone(); starts];
    members.extend(vec![pair.target().clone(); targets]);
    members
        .extend(stray.map(|seed| fd_gen::walk(pair.start(), 1 + seed as usize % 2, seed).unwrap()));
    Collection::new(members).unwrap()
}

/// Small collections on which weights alone fall short.
fn hard_ones() -> impl Iterator<Item = Collection> {
    let combs = fd_gen::two_combs(10, 4).unwrap();
    let shapes = [([2, 1], None), ([1, 2], None), ([2, 2], None)].into_iter();
    let strays = (0..8).map(|seed| ([1, 1 + seed as usize % 3], Some(seed)));
    shapes.chain(strays).map(move |(counts, stray)| repeated(&combs, counts, stray))
}

#[track_caller]
fn assert_proves(collection: &Collection, found: &Center<CenterProof>, cost: usize) {
    assert_eq!((found.cost(), found.paths().flip_count(), found.stop()), (Some(cost), cost, None));
    assert!(found.proof().is_complete());
    assert_eq!(check_center(collection, found.proof()), Ok(cost));
    for (member, path) in collection.members().iter().zip(found.paths().paths()) {
        let pair = Instance::from_triangulations(member.clone(), found.paths().center().clone());
        fd_testkit::replay(&pair.unwrap(), &path.concat()).unwrap();
    }
}

#[test]
fn the_cost_is_the_least_in_the_whole_flip_graph() {
    for family in Family::ALL {
        for (pair, seed) in family.pairs(42, 6..=9).zip(0..) {
            let collection = shuffled(pair.instance.start(), 1 + seed % 7, seed);
            assert_proves(
                &collection,
                &center(&collection, &certifying()),
                bfs_center(&collection),
            );
        }
    }
}

const FORMS: [&[Form]; 3] = [&[Form::Edges], &[Form::Triangles], &[]];

#[test]
fn either_form_of_cut_or_else_branches_close_what_weights_leave() {
    let (mut seen, mut singles) = ([[false; 2]; 2], 0);
    for collection in hard_ones() {
        let cost = bfs_center(&collection);
        for forms in FORMS {
            let found = run(&collection, &certifying(), forms);
            assert_proves(&collection, &found, cost);
            match found.proof() {
                CenterProof::Weights(Some(members)) => {
                    for cut in members.iter().flat_map(|member| member.cuts()) {
                        let is_edges = matches!(cut.set(), CutSet::Edges(_));
                        seen[usize::from(cut.end() == Side::Start)][usize::from(is_edges)] = true;
                    }
                }
                CenterProof::Branches(Some(nodes)) => {
                    singles += nodes.iter().filter(|n| matches!(n, CenterNode::Single(..))).count();
                }
                _ => {}
            }
        }
    }
    assert_eq!(seen, [[true; 2]; 2], "each form of cut has a price at each end");
    assert!(singles > 0);
}

#[test]
fn a_proof_for_one_collection_shows_no_more_than_is_true_of_another() {
    let collections = Vec::from_iter(hard_ones());
    let costs = Vec::from_iter(collections.iter().map(bfs_center));
    for (collection, forms) in collections.iter().flat_map(|all| FORMS.map(|forms| (all, forms))) {
        let found = run(collection, &certifying(), forms);
        for (other, &cost) in collections.iter().zip(&costs) {
            assert!(check_center(other, found.proof()).unwrap_or(0) <= cost);
        }
    }
}

#[test]
fn a_bound_that_the_caller_knows_is_not_proved_again() {
    let collection = repeated(&fd_gen::two_combs(10, 4).unwrap(), [2, 2], None);
    let cost = bfs_center(&collection);
    let knowing = |bound| {
        let options = crate::internal::with_known_bound(Options::new(), Some(bound));
        // With no cuts, the proof takes a tree that begins only after the centre is found.
        let found = run(&collection, &CenterOptions::new(options), &[]);
        (found.upper_bound(), found.stop())
    };
    assert_eq!(knowing(cost), (cost, Some(Stop::Cancelled)));
    assert_eq!(knowing(cost - 1), (cost, None));
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let collection = shuffled(fd_gen::random(70, 1).unwrap().start(), 7, 1);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| center(&collection, &certifying()))
    });
    assert_proves(&collection, &one, one.upper_bound());
    assert_eq!(one, three);
}

#[test]
fn each_improvement_is_announced_and_a_stopped_run_keeps_its_start() {
    let collection = shuffled(fd_gen::random(40, 2).unwrap().start(), 5, 2);
    let costs = Arc::new(Mutex::new(Vec::new()));
    let seen = costs.clone();
    let note = move |paths: &Paths| seen.lock().unwrap().push(paths.flip_count());
    let best = center(&collection, &CenterOptions::default().on_improvement(note));
    let costs = costs.lock().unwrap();
    assert!(costs.len() > 1 && costs.is_sorted_by(|a, b| a > b));
    assert_eq!(costs.last().copied(), best.cost());
    assert_eq!(best.proof(), &CenterProof::Weights(None));

    let cancel = Cancel::new();
    cancel.cancel();
    let limits = [
        (Options::new().cancel(cancel), Stop::Cancelled),
        (Options::new().memory_limit(1), Stop::MemoryLimit),
    ];
    for (options, stop) in limits {
        let cold = center(&collection, &CenterOptions::new(options.clone()));
        assert_eq!((cold.cost(), cold.stop()), (None, Some(stop)));
        assert_eq!(check_center(&collection, cold.proof()), Ok(cold.lower_bound()));
        let warm = center(&collection, &CenterOptions::new(options).start(best.paths().clone()));
        assert!(
            warm.upper_bound() == best.upper_bound() && best.upper_bound() < cold.upper_bound()
        );
    }
}
