//! Decides whether some triangulation is within given numbers of rounds of some members.

use fd_dag::{CenterAtom, Lemmas};
use fd_tri::Flip;
use rustc_hash::{FxHashMap, FxHashSet};

use super::atlas::Atlas;
use super::axioms::{Fact, Moment, Place};
use super::cdcl::{Answer, Lit, Solver, Source};
use super::lengths::Nogood;
use crate::quad::Round;
use crate::watch::{Halt, Watch};

/// What it has learnt about one question serves all later ones.
pub(super) struct Oracle {
    solver: Solver,
    formula: Formula,
}

pub(super) enum Verdict {
    Possible,
    /// This part of the question, perhaps with more rounds, is impossible by the lemma of this number.
    Impossible(Nogood, u32),
    Open,
}

/// The part of the axioms that the solver has been given.
struct Formula {
    atlas: Atlas,
    facts: Vec<Fact>,
    is_expanded: Vec<bool>,
    variables: FxHashMap<Fact, u32>,
    groups: FxHashMap<Place, u32>,
    /// The ends of the paths that are asked about.
    ends: Vec<Moment>,
    /// The triangles of each moment that may not be joined to the centre yet.
    loose: FxHashMap<Moment, Vec<u32>>,
    joined: FxHashSet<(Moment, u32)>,
}

impl Oracle {
    pub(super) fn new(atlas: Atlas, keeps_lemmas: bool) -> Self {
        let (facts, is_expanded, variables, groups, ends, loose, joined) = Default::default();
        let mut formula =
            Formula { atlas, facts, is_expanded, variables, groups, ends, loose, joined };
        let mut solver = Solver::new(keeps_lemmas);
        for half in 0..2 * formula.atlas.graph.edges.len() as u32 {
            if formula.atlas.wings.of(half).is_empty() {
                formula.ground(Fact::CenterEdge(half / 2), &mut solver);
            }
        }
        Self { solver, formula }
    }

    pub(super) fn work(&self) -> usize {
        self.solver.work()
    }

    pub(super) fn bytes(&self) -> usize {
        self.solver.bytes() + self.formula.bytes()
    }

    /// Sets the question.
    pub(super) fn ask(&mut self, lengths: &[(usize, Round)]) {
        let Self { solver, formula } = self;
        solver.assume([]);
        formula.ends = lengths.iter().map(|&(member, round)| Moment::new(member, round)).collect();
        // The loosest come first, so that a refutation rests on as little as it can.
        let mut facts = Vec::new();
        for &(member, rounds) in lengths {
            let longer = rounds..=formula.atlas.horizon[member].max(rounds);
            facts.extend(longer.map(|r| (r - rounds, Fact::Within(Moment::new(member, r)))));
        }
        facts.sort_by_key(|&(spare, _)| std::cmp::Reverse(spare));
        let ends = Vec::from_iter(formula.ends.iter().map(|&end| Fact::Ends(end)));
        let facts = facts.into_iter().map(|(_, fact)| fact).chain(ends);
        let assumed = Vec::from_iter(facts.map(|fact| formula.variable(fact, solver)));
        solver.assume(assumed);
    }

    /// Goes on until its [`work`](Self::work) reaches `budget`.
    pub(super) fn decide(&mut self, budget: usize, watch: Watch) -> Result<Verdict, Halt> {
        Ok(match self.solver.solve(&mut self.formula, budget, watch)? {
            Answer::Model => Verdict::Possible,
            Answer::OutOfWork => Verdict::Open,
            Answer::Core(core, lemma) => {
                let end = |literal: &Lit| match self.formula.facts[literal.variable() as usize] {
                    Fact::Ends(at) | Fact::Within(at) => (at.member as usize, at.round),
                    _ => unreachable!("nothing else is assumed"),
                };
                let mut nogood = Vec::from_iter(core.iter().map(end));
                nogood.sort_unstable();
                nogood.dedup_by_key(|&mut (member, _)| member);
                Verdict::Impossible(nogood, lemma)
            }
        })
    }

    /// The flips of each path that was asked about, in order, once that has proved possible.
    pub(super) fn paths(&self) -> Vec<Vec<Flip>> {
        let Formula { atlas, facts, ends, .. } = &self.formula;
        let holds = |fact| {
            let variable = self.formula.variables.get(&fact);
            variable.is_some_and(|&variable| self.solver.holds(Lit::new(variable, true)))
        };
        let center = facts.iter().filter_map(|&fact| match fact {
            Fact::CenterTriangle(triangle) if holds(fact) => Some(triangle),
            _ => None,
        });
        let center = Vec::from_iter(center);
        let path = |end: &Moment| {
            let (mut triangles, mut links) = (center.clone(), Vec::new());
            for moment in (1..=end.round).rev().map(|round| Moment { round, ..*end }) {
                for triangle in &mut triangles {
                    let mut makers = atlas.makers.of(*triangle).iter();
                    if let Some(&at) = makers.find(|&&at| holds(Fact::Flip(moment, at))) {
                        let link = &atlas.graph.links[at as usize];
                        let side = usize::from(link.nodes[1][1] == *triangle);
                        *triangle = link.nodes[0][side];
                        links.extend((side == 0).then_some(link));
                    }
                }
            }
            links.into_iter().rev().map(|link| atlas.graph.quad(link).flip()).collect()
        };
        ends.iter().map(path).collect()
    }

    /// The certificate for nogoods with these lemmas, if lemmas were kept.
    pub(super) fn lemmas(&self, nogoods: &[Nogood], wanted: &[u32]) -> Option<Lemmas<CenterAtom>> {
        let (lemmas, is_cited) = self.solver.lemmas(wanted)?;
        let Formula { atlas, facts, .. } = &self.formula;
        let (mut atoms, mut numbers) = (Vec::new(), Vec::new());
        for (fact, is_cited) in facts.iter().zip(is_cited) {
            if is_cited || matches!(fact, Fact::Ends(_) | Fact::Within(_)) {
                atoms.push(fact.atom(atlas));
            }
            numbers.push(atoms.len() as i32);
        }
        let ends = nogoods.iter().flatten().map(|&(member, round)| Moment::new(member, round));
        let mut ends = Vec::from_iter(ends);
        ends.sort_unstable();
        ends.dedup();
        let ends = ends.into_iter().map(Fact::Ends);
        let unasked = ends.filter(|end| !self.formula.variables.contains_key(end));
        atoms.extend(unasked.map(|end| end.atom(atlas)));
        let number =
            |l: &Lit| numbers[l.variable() as usize] * if l.is_positive() { 1 } else { -1 };
        Some(Lemmas::new(atoms, lemmas.iter().map(|l| l.iter().map(number).collect()).collect()))
    }
}

impl Formula {
    fn variable(&mut self, fact: Fact, solver: &mut Solver) -> u32 {
        if let Some(&variable) = self.variables.get(&fact) {
            return variable;
        }
        let mut group = |place| *self.groups.entry(place).or_insert_with(|| solver.add_group());
        let groups = fact.places(&self.atlas).map(|places| places.map(&mut group));
        let variable = solver.add_variable(groups);
        self.facts.push(fact);
        self.is_expanded.push(false);
        self.variables.insert(fact, variable);
        match fact {
            Fact::Triangle(moment, t) if self.ends.contains(&moment) => {
                self.join(moment, t, solver)
            }
            Fact::Triangle(moment, t) => self.loose.entry(moment).or_default().push(t),
            // These clauses are short, and rule most of them out before they are tried.
            Fact::CenterTriangle(_) => self.ground(fact, solver),
            _ => {}
        }
        variable
    }

    /// Gives the solver the clauses of a fact, unless it has them.
    fn ground(&mut self, fact: Fact, solver: &mut Solver) {
        let variable = self.variable(fact, solver);
        if std::mem::replace(&mut self.is_expanded[variable as usize], true) {
            return;
        }
        let mut clauses = Clauses::default();
        fact.clauses(&self.atlas, &mut |given, then| clauses.push(given, then));
        self.add(&clauses, solver);
        // A flip that cannot be made is then known not to be a way.
        for &flip in clauses.facts.iter().filter(|fact| matches!(fact, Fact::Flip(..))) {
            if flip != fact {
                self.ground(flip, solver);
            }
        }
    }

    fn join(&mut self, end: Moment, triangle: u32, solver: &mut Solver) {
        if self.joined.insert((end, triangle)) {
            let mut clauses = Clauses::default();
            Fact::joints(end, triangle, &mut |given, then| clauses.push(given, then));
            self.add(&clauses, solver);
        }
    }

    fn add(&mut self, clauses: &Clauses, solver: &mut Solver) {
        let variables = Vec::from_iter(clauses.facts.iter().map(|&f| self.variable(f, solver)));
        let mut start = 0;
        for &[middle, end] in &clauses.ends {
            solver.add(&variables[start..middle], &variables[middle..end]);
            start = end;
        }
    }
}

impl Source for Formula {
    /// Grounds the triangles that the centre could have, so that propagation finds out whether they
    /// tile the region.
    fn prepare(&mut self, solver: &mut Solver, watch: Watch) -> Result<(), Halt> {
        for triangle in 0..self.atlas.graph.nodes.len() as u32 {
            watch.tick(triangle as usize, self.bytes())?;
            if self.ends.iter().all(|end| end.reaches(&self.atlas, triangle)) {
                for half in self.atlas.graph.node(triangle).halves {
                    self.ground(Fact::CenterEdge(half / 2), solver);
                }
            }
        }
        for end in self.ends.clone() {
            for triangle in self.loose.remove(&end).into_iter().flatten() {
                self.join(end, triangle, solver);
            }
        }
        Ok(())
    }

    fn expand(&mut self, variable: u32, solver: &mut Solver) {
        match self.facts[variable as usize] {
            Fact::CenterTriangle(triangle) => {
                (0..self.ends.len()).for_each(|at| self.join(self.ends[at], triangle, solver));
            }
            fact if !self.is_expanded[variable as usize] => self.ground(fact, solver),
            _ => {}
        }
    }

    fn bytes(&self) -> usize {
        self.atlas.bytes()
            + 24 * (self.facts.capacity() + self.variables.capacity() + self.groups.capacity())
            + 16 * self.joined.capacity()
    }
}

/// Clauses on their way from the axioms to the solver.
#[derive(Default)]
struct Clauses {
    facts: Vec<Fact>,
    /// Where the two halves of each clause end.
    ends: Vec<[usize; 2]>,
}

impl Clauses {
    fn push(&mut self, given: &[Fact], then: &[Fact]) {
        self.facts.extend(given.iter().chain(then));
        self.ends.push([self.facts.len() - then.len(), self.facts.len()]);
    }
}
