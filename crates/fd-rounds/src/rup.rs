//! Checks a SAT solver's lemmas by reverse unit propagation. It shares nothing with that solver.

use crate::cnf::Cnf;
use crate::watch::{Halt, Watch};

/// Whether each of the `lemmas` follows from the formula and those before it by unit propagation,
/// and the empty clause then does too. They must be over the formula's variables.
pub(crate) fn refutes(formula: &Cnf, lemmas: &Cnf, watch: Watch) -> Result<bool, Halt> {
    Ok(follow(formula, lemmas, watch)? == Verdict::Refuted)
}

/// Whether each of the `lemmas` follows in that way.
pub(crate) fn implies(formula: &Cnf, lemmas: &Cnf, watch: Watch) -> Result<bool, Halt> {
    Ok(follow(formula, lemmas, watch)? != Verdict::Gap)
}

#[derive(PartialEq, Eq)]
enum Verdict {
    Gap,
    Implied,
    Refuted,
}

fn follow(formula: &Cnf, lemmas: &Cnf, watch: Watch) -> Result<Verdict, Halt> {
    let slots = 2 * formula.variables + 2;
    let mut state = Propagation {
        clauses: Vec::new(),
        watchers: vec![Vec::new(); slots],
        is_true: vec![false; slots],
        trail: Vec::new(),
    };
    for (step, clause) in formula.clauses().enumerate() {
        watch.tick(step, 0)?;
        if !state.add(clause) {
            return Ok(Verdict::Refuted);
        }
    }
    for lemma in lemmas.clauses() {
        watch.check(0)?;
        let settled = state.trail.len();
        let follows = !lemma.iter().all(|&literal| state.assume(-literal));
        state.trail.drain(settled..).for_each(|literal| state.is_true[slot(literal)] = false);
        if !follows {
            return Ok(Verdict::Gap);
        } else if !state.add(lemma) {
            return Ok(Verdict::Refuted);
        }
    }
    Ok(Verdict::Implied)
}

fn slot(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

struct Propagation {
    /// Each ends with a 0, and its first two literals are watched.
    clauses: Vec<i32>,
    /// For each literal, where the clauses begin that watch it.
    watchers: Vec<Vec<usize>>,
    is_true: Vec<bool>,
    trail: Vec<i32>,
}

impl Propagation {
    /// Adds a clause while nothing is assumed. False means a conflict.
    fn add(&mut self, clause: &[i32]) -> bool {
        let mut open: Vec<i32> =
            clause.iter().copied().filter(|&l| !self.is_true[slot(-l)]).collect();
        open.sort_unstable();
        open.dedup();
        match open[..] {
            [] => false,
            [only] => self.assume(only),
            [first, second, ..] => {
                [first, second]
                    .iter()
                    .for_each(|&l| self.watchers[slot(l)].push(self.clauses.len()));
                self.clauses.extend(open.into_iter().chain([0]));
                true
            }
        }
    }

    /// Makes a literal true, and all that follows. False means a conflict.
    fn assume(&mut self, literal: i32) -> bool {
        let mut next = self.trail.len();
        let mut holds = self.set(literal);
        while holds && let Some(&literal) = self.trail.get(next) {
            next += 1;
            let mut watchers = std::mem::take(&mut self.watchers[slot(-literal)]);
            watchers.retain(|&clause| {
                let other = self.rewatch(clause, -literal);
                holds = holds && other.is_none_or(|other| self.set(other));
                other.is_some()
            });
            self.watchers[slot(-literal)] = watchers;
        }
        holds
    }

    fn set(&mut self, literal: i32) -> bool {
        if !self.is_true[slot(literal)] && !self.is_true[slot(-literal)] {
            self.is_true[slot(literal)] = true;
            self.trail.push(literal);
        }
        self.is_true[slot(literal)]
    }

    /// Moves a clause's watch off a false literal, or else returns the other watched one, which
    /// has to be true.
    fn rewatch(&mut self, at: usize, falsified: i32) -> Option<i32> {
        let clause = &mut self.clauses[at..];
        if clause[0] == falsified {
            clause.swap(0, 1);
        }
        let mut rest = (2..).take_while(|&place| clause[place] != 0);
        let spare = rest.find(|&place| !self.is_true[slot(-clause[place])]);
        let Some(spare) = spare.filter(|_| !self.is_true[slot(clause[0])]) else {
            return Some(clause[0]);
        };
        clause.swap(1, spare);
        self.watchers[slot(clause[1])].push(at);
        None
    }
}
