//! Confirms a lower bound on the rounds to a centre, whoever claims it.

use fd_dag::{CenterAtom, CenterRoundsProof, Lemmas, PairBound};
use fd_search::Options;
use fd_search::internal::Limits;
use fd_tri::Collection;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::atlas::Atlas;
use super::axioms::{Fact, Moment, Place};
use super::lengths::{Conditions, Nogood};
use crate::check::{CheckError, confirm};
use crate::cnf::Cnf;
use crate::quad::Round;
use crate::rup;
use crate::watch::{Halt, Watch};

/// As much of the bound `claimed` as `proof` shows. A [complete](CenterRoundsProof::is_complete)
/// proof that shows less is false, and so is any proof with a part that fails.
///
/// Each pair is checked as by [`check`](crate::check), and the nogoods by unit propagation. Without
/// lemmas they are left out. Then a search finds the least sum of lengths that meet these conditions.
pub fn check_center(
    collection: &Collection,
    claimed: usize,
    proof: &CenterRoundsProof,
    options: &Options,
) -> Result<usize, CheckError> {
    let limits = Limits::new(options);
    let (watch, members) = (Watch::new(&limits), collection.members().len());
    let are_members = |named: Vec<usize>| {
        named.iter().all(|&at| at < members) && FxHashSet::from_iter(&named).len() == named.len()
    };
    if !proof.pairs().iter().all(|pair| are_members(pair.members().into()))
        || !proof.nogoods().iter().all(|nogood| are_members(nogood.iter().map(|n| n.0).collect()))
    {
        return Err(CheckError::UnknownMember);
    }
    let mut conditions = Conditions { members, ..Conditions::default() };
    let outcome = confirm_all(collection, claimed, proof, &mut conditions, watch)
        .and_then(|()| Ok(least_sum(&conditions, claimed, watch)?));
    match outcome {
        Ok(shown) if shown < claimed && proof.is_complete() => Err(CheckError::TooWeak(claimed)),
        Err(CheckError::Stopped { stop, .. }) => {
            Err(CheckError::Stopped { stop, confirmed: conditions.quick_bound().min(claimed) })
        }
        other => other,
    }
}

/// Adds each condition of the proof to `conditions` once it is confirmed.
fn confirm_all(
    collection: &Collection,
    claimed: usize,
    proof: &CenterRoundsProof,
    conditions: &mut Conditions,
    watch: Watch,
) -> Result<(), CheckError> {
    for batch in proof.pairs().chunks(rayon::current_num_threads()) {
        watch.check(0)?;
        let confirm = |pair: &PairBound, watch| {
            let ([a, b], rounds) = (pair.members(), pair.rounds());
            let confirmed =
                confirm(&collection.pair(a, b), rounds, pair.proof(), watch)?.min(rounds);
            Ok(([a, b], Round::try_from(confirmed).unwrap_or(Round::MAX)))
        };
        let shared = batch.par_iter().map(|pair| confirm(pair, watch.share(1, batch.len())));
        for (pair, outcome) in batch.iter().zip(shared.collect::<Vec<Result<_, CheckError>>>()) {
            // It may have failed for want of the other pairs' memory.
            conditions.pairs.push(outcome.or_else(|_| confirm(pair, watch))?);
        }
    }
    if let Some(lemmas) = proof.lemmas().filter(|_| !proof.nogoods().is_empty()) {
        if !follow(&Atlas::new(collection, watch)?, proof.nogoods(), lemmas, watch)? {
            return Err(CheckError::TooWeak(claimed));
        }
        conditions.nogoods = proof.nogoods().to_vec();
    }
    Ok(())
}

/// The least sum of lengths, or `most` if that is less.
fn least_sum(conditions: &Conditions, most: usize, watch: Watch) -> Result<usize, Halt> {
    let mut least = conditions.quick_bound().min(most);
    if least < most && conditions.exceed(most - 1, watch)? {
        return Ok(most);
    }
    while least + 1 < most && conditions.exceed(least, watch)? {
        least += 1;
    }
    Ok(least)
}

/// Whether the lemmas, and then the nogoods, follow from the axioms about the lemmas' atoms.
fn follow(
    atlas: &Atlas,
    nogoods: &[Nogood],
    lemmas: &Lemmas<CenterAtom>,
    watch: Watch,
) -> Result<bool, CheckError> {
    let unknown = CheckError::UnknownVariable;
    let facts = Fact::of_atoms(lemmas.atoms(), atlas).ok_or(unknown)?;
    let variables: FxHashMap<Fact, i32> = facts.iter().copied().zip(1..).collect();
    let is_known = |literal: &i32| (1..=facts.len()).contains(&(literal.unsigned_abs() as usize));
    // A fact that is listed twice would be its own rival for a place.
    if variables.len() < facts.len() || !lemmas.clauses().iter().flatten().all(is_known) {
        return Err(unknown);
    }
    let mut claims = Cnf::default();
    lemmas.clauses().iter().for_each(|clause| claims.add(clause.iter().copied()));
    for nogood in nogoods {
        let ends = nogood.iter().map(|&(member, round)| Fact::Ends(Moment::new(member, round)));
        let clause = ends.map(|end| variables.get(&end).map(|variable| -variable));
        claims.add(clause.collect::<Option<Vec<i32>>>().ok_or(unknown)?);
    }
    let formula = formula(atlas, &facts, &variables, watch.beside(atlas.bytes()))?;
    Ok(rup::implies(&formula, &claims, watch)?)
}

/// The axioms that speak only of these facts.
fn formula(
    atlas: &Atlas,
    facts: &[Fact],
    variables: &FxHashMap<Fact, i32>,
    watch: Watch,
) -> Result<Cnf, Halt> {
    let mut cnf = Cnf { variables: facts.len(), literals: Vec::new() };
    // For each place, a variable that says that one of the facts so far fills it.
    let mut filled: FxHashMap<Place, i32> = FxHashMap::default();
    for (&fact, own) in facts.iter().zip(1..) {
        watch.tick(own as usize, cnf.bytes() / 2)?;
        let mut sink = |given: &[Fact], then: &[Fact]| {
            let given = given.iter().map(|fact| variables.get(fact).map(|variable| -variable));
            let clause = given.chain(then.iter().map(|fact| variables.get(fact).copied()));
            clause.collect::<Option<Vec<i32>>>().into_iter().for_each(|clause| cnf.add(clause));
        };
        fact.clauses(atlas, &mut sink);
        if let Fact::Triangle(moment, triangle) = fact {
            Fact::joints(moment, triangle, &mut sink);
        }
        for place in fact.places(atlas).into_iter().flatten() {
            let now = cnf.fresh(1);
            cnf.add([-own, now]);
            if let Some(before) = filled.insert(place, now) {
                cnf.add([-before, now]);
                cnf.add([-before, -own]);
            }
        }
    }
    Ok(cnf)
}
