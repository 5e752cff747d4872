//! Checking and exporting proofs, true ones and forged ones.

use fd_dag::{Atom, Lemmas, RoundsProof, SatProof};
use fd_testkit::{Boundary, Surroundings, plant};
use fd_tri::{Edge, Instance};
use rustc_hash::FxHashSet;

use super::{oracle, pairs, with_ends};
use crate::cnf::Cnf;
use crate::{CheckError, Options, Refutation, check, rup, solve};

/// A convex polygon in which reachability allows 7 rounds, but flips contest their triangles.
fn contested() -> Instance {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/examples/contested.json");
    fd_io::read([fd_io::Source::file(path)]).unwrap().instance().clone()
}

fn clauses(text: &str) -> Vec<Vec<i32>> {
    let numbers = |line: &str| {
        line.split(' ').map(|word| word.parse().unwrap()).filter(|&n| n != 0).collect()
    };
    text.lines().filter(|line| !line.starts_with(['c', 'p'])).map(numbers).collect()
}

/// Reads the files as an outside checker would, and propagates in the plainest way.
fn assert_exported(instance: &Instance, bound: usize, proof: &RoundsProof) -> usize {
    let refutation = Refutation::new(instance, bound, proof, &Options::new()).unwrap();
    let (mut dimacs, mut drat) = (Vec::new(), Vec::new());
    refutation.write_dimacs(&mut dimacs, |vertex| vertex).unwrap();
    refutation.write_drat(&mut drat).unwrap();
    let [dimacs, drat] = [dimacs, drat].map(|bytes| String::from_utf8(bytes).unwrap());
    let (mut known, lemmas) = (clauses(&dimacs), clauses(&drat));
    let variables = dimacs.lines().filter(|line| line.starts_with("c ")).count() - 2;
    assert!(dimacs.contains(&format!("\np cnf {variables} {}\n", known.len())));
    assert!(known.iter().flatten().all(|literal| literal.unsigned_abs() as usize <= variables));
    assert_eq!(lemmas.last(), Some(&Vec::new()));
    for lemma in lemmas {
        let mut holds: FxHashSet<i32> = lemma.iter().map(|literal| -literal).collect();
        'propagate: loop {
            let before = holds.len();
            for clause in &known {
                match Vec::from_iter(clause.iter().filter(|&&literal| !holds.contains(&-literal)))[..]
                {
                    [] => break 'propagate,
                    [&only] => _ = holds.insert(only),
                    _ => {}
                }
            }
            assert!(holds.len() > before, "{lemma:?} does not follow");
        }
        known.push(lemma);
    }
    known.len()
}

#[test]
fn every_proof_is_confirmed_and_exported() {
    let mut kinds = FxHashSet::default();
    for pair in pairs(120, 5..=34) {
        let solution = solve(&pair.instance, &Options::new());
        let bound = solution.lower_bound();
        for proof in [solution.proof(), &RoundsProof::Reachability(None)] {
            assert_eq!(
                check(&pair.instance, bound, proof, &Options::new()),
                Ok(bound),
                "{}",
                pair.name
            );
            if bound > 0 {
                kinds.insert((proof.kind(), assert_exported(&pair.instance, bound, proof) > 50));
            }
        }
    }
    assert!(kinds.contains(&("crossings", false)) && kinds.contains(&("reachability", true)));
}

#[test]
fn no_proof_confirms_one_round_too_many() {
    for pair in pairs(100, 5..=10) {
        let (instance, bound) = (&pair.instance, oracle::fewest_rounds(&pair.instance) + 1);
        let sat = |lemmas| RoundsProof::Sat(SatProof::new(bound, None, lemmas));
        let triangles = instance.start().triangles().chain(instance.target().triangles());
        let mut proofs =
            Vec::from_iter(triangles.map(Some).chain([None]).map(RoundsProof::Reachability));
        let empty_clause = Lemmas::new(Vec::new(), vec![Vec::new()]);
        proofs.extend([RoundsProof::Crossings, sat(None), sat(Some(empty_clause))]);
        for proof in proofs {
            let refusal = Some(CheckError::TooWeak(bound));
            assert_eq!(
                check(instance, bound, &proof, &Options::new()).err(),
                refusal,
                "{}",
                pair.name
            );
            assert_eq!(
                Refutation::new(instance, bound, &proof, &Options::new()).err(),
                refusal,
                "{}",
                pair.name
            );
        }
    }
}

#[test]
fn a_proof_of_nonsense_is_refused() {
    let instance = contested();
    let sat = |atoms, clause| {
        RoundsProof::Sat(SatProof::new(7, None, Some(Lemmas::new(atoms, vec![clause]))))
    };
    let side = Atom::Edge(1, Edge::new(0, 1));
    for (bound, proof, error) in [
        (8, RoundsProof::Reachability(Some([0, 0, u32::MAX])), CheckError::UnknownTriangle),
        (8, sat(vec![Atom::Edge(99, Edge::new(0, 1))], vec![1]), CheckError::UnknownVariable),
        (8, sat(vec![side], vec![0]), CheckError::UnknownVariable),
        (8, sat(vec![side], vec![i32::MIN]), CheckError::UnknownVariable),
        (usize::MAX, RoundsProof::Reachability(None), CheckError::TooWeak(usize::MAX)),
    ] {
        assert_eq!(check(&instance, bound, &proof, &Options::new()), Err(error), "{proof:?}");
    }
}

#[test]
fn the_sat_solver_proves_what_reachability_cannot() {
    let (instance, options) = (contested(), Options::new());
    assert!(check(&instance, 8, &RoundsProof::Reachability(None), &options).is_err());
    for (certificate, confirmed) in [(false, 7), (true, 8)] {
        let solution = solve(&instance, &options.clone().certificate(certificate));
        assert_eq!((solution.distance(), solution.proof().kind()), (Some(8), "sat"));
        oracle::assert_valid(&instance, solution.rounds());
        assert_eq!(check(&instance, 8, solution.proof(), &options), Ok(confirmed));
        assert_exported(&instance, 8, solution.proof());
    }
}

#[test]
fn in_a_large_mesh_a_spot_of_the_formula_is_refuted() {
    let instance = plant(&[&contested()], 3000, Boundary::Fixed, Surroundings::FlipsApart(300), 1);
    let solution = solve(&instance, &Options::new().certificate(true));
    let RoundsProof::Sat(proof) = solution.proof() else { panic!("{:?}", solution.proof()) };
    assert!(proof.vertices().is_some_and(|spot| spot.len() < 200), "{proof:?}");
    assert_eq!(solution.distance(), Some(8));
    assert_eq!(check(&instance, 8, solution.proof(), &Options::new()), Ok(8));
    let elsewhere = RoundsProof::Sat(SatProof::new(
        7,
        Some(Vec::new()),
        Some(Lemmas::new(Vec::new(), Vec::new())),
    ));
    assert_eq!(check(&instance, 8, &elsewhere, &Options::new()), Err(CheckError::TooWeak(8)));
}

#[test]
fn lemmas_are_accepted_exactly_for_unsatisfiable_formulas() {
    let (mut rng, mut refuted) = (fastrand::Rng::with_seed(1), 0);
    with_ends(&fd_testkit::two_fans(4), |_, watch| {
        for _ in 0..200 {
            let mut cnf = Cnf { variables: 30, literals: Vec::new() };
            (0..135).for_each(|_| {
                cnf.add([0; 3].map(|_| rng.i32(1..=30) * if rng.bool() { 1 } else { -1 }))
            });
            let mut sat = crate::sat::Sat::new(&cnf, true, watch).unwrap();
            let is_refuted = sat.solve(usize::MAX) == Ok(Some(false));
            let mut lemmas = sat.take_lemmas().unwrap();
            assert_eq!(rup::refutes(&cnf, &lemmas, watch), Ok(is_refuted));
            refuted +=
                usize::from(is_refuted && rup::refutes(&cnf, &Cnf::default(), watch) == Ok(false));
            [[1], [-1]].into_iter().for_each(|unit| lemmas.add(unit));
            assert_eq!(rup::refutes(&cnf, &lemmas, watch), Ok(is_refuted));
        }
    });
    assert!((50..190).contains(&refuted), "{refuted}");
}
