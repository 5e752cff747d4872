//! The clauses, the assignment, and unit propagation.

use super::literal::Lit;
use super::order::Order;

pub(super) const NONE: u32 = u32::MAX;
/// A clause in the arena is its length, its glue (0 unless it was learnt), its number in the log,
/// and its literals. The first two of those are watched.
const HEADER: usize = 3;

/// A clause that has made a literal true, or that is false.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Decided,
    /// The clause of the literal itself and this false one.
    Binary(Lit),
    Clause(u32),
}

/// A reason for a literal that is false.
pub(super) type Conflict = (Lit, Reason);

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) level: u32,
    pub(super) reason: Reason,
    /// The sets of which at most one variable is true that it belongs to.
    groups: Option<[u32; 3]>,
    /// Its last value.
    pub(super) phase: bool,
    pub(super) is_seen: bool,
    /// Whether a lemma may rest on a clause that has it.
    pub(super) is_cited: bool,
}

#[derive(Clone, Copy)]
struct Watcher {
    clause: u32,
    /// If this is true, so is the clause.
    blocker: Lit,
}

pub(super) struct State {
    pub(super) variables: Vec<Variable>,
    is_true: Vec<bool>,
    pub(super) trail: Vec<Lit>,
    /// Where each level after the first begins in the trail.
    pub(super) levels: Vec<usize>,
    propagated: usize,
    /// Implications that were added above the level that makes them, with that level. They are
    /// made again after a step back.
    late: Vec<(u32, Lit, Reason)>,
    arena: Vec<u32>,
    watchers: Vec<Vec<Watcher>>,
    /// For each literal, the first of a linked list in `implied`.
    first_implied: Vec<u32>,
    implied: Vec<(Lit, u32)>,
    groups: Vec<Vec<u32>>,
    pub(super) order: Order,
    pub(super) work: usize,
}

impl State {
    pub(super) fn new() -> Self {
        let (variables, is_true, trail, levels, late, arena) = Default::default();
        let (watchers, first_implied, implied, groups) = Default::default();
        Self {
            variables,
            is_true,
            trail,
            levels,
            propagated: 0,
            late,
            arena,
            watchers,
            first_implied,
            implied,
            groups,
            order: Order::new(),
            work: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        200 * self.variables.capacity()
            + 8 * (self.arena.capacity() + self.implied.capacity())
            + 64 * self.groups.capacity()
    }

    pub(super) fn holds(&self, literal: Lit) -> bool {
        self.is_true[literal.index()]
    }

    pub(super) fn is_open(&self, literal: Lit) -> bool {
        !self.holds(literal) && !self.holds(!literal)
    }

    pub(super) fn of(&mut self, literal: Lit) -> &mut Variable {
        &mut self.variables[literal.variable() as usize]
    }

    pub(super) fn level_of(&self, literal: Lit) -> u32 {
        self.variables[literal.variable() as usize].level
    }

    pub(super) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    pub(super) fn add_group(&mut self) -> u32 {
        self.groups.push(Vec::new());
        self.groups.len() as u32 - 1
    }

    pub(super) fn add_variable(&mut self, groups: Option<[u32; 3]>) -> u32 {
        let variable = self.variables.len() as u32;
        let (reason, phase, is_seen, is_cited) = (Reason::Decided, false, false, false);
        self.variables.push(Variable { level: 0, reason, groups, phase, is_seen, is_cited });
        self.is_true.extend([false; 2]);
        self.watchers.extend([Vec::new(), Vec::new()]);
        self.first_implied.extend([NONE; 2]);
        self.order.add_variable();
        for group in groups.into_iter().flatten() {
            let mut others = self.groups[group as usize].iter().map(|&other| Lit::new(other, true));
            let rival = others.find(|&other| self.holds(other));
            if let Some(rival) = rival.filter(|_| self.is_open(Lit::new(variable, false))) {
                self.assign_late(Lit::new(variable, false), Reason::Binary(!rival), rival);
            }
            self.groups[group as usize].push(variable);
        }
        variable
    }

    /// Adds a clause of two or more literals, at any level.
    pub(super) fn add_clause(&mut self, clause: &mut [Lit]) -> Result<(), Conflict> {
        let rank = |&l: &Lit| if self.holds(!l) { self.level_of(l) } else { u32::MAX };
        for place in 0..2 {
            let best = (place..clause.len()).rev().max_by_key(|&at| rank(&clause[at]));
            clause.swap(place, best.expect("it has two literals"));
        }
        let (first, second) = (clause[0], clause[1]);
        let reason = if clause.len() == 2 {
            for (from, to) in [(!first, second), (!second, first)] {
                let next = &mut self.first_implied[from.index()];
                self.implied.push((to, std::mem::replace(next, self.implied.len() as u32)));
            }
            Reason::Binary(second)
        } else {
            self.store(clause, 0, NONE)
        };
        if self.holds(!first) {
            return Err((first, reason));
        } else if self.holds(!second) && !self.holds(first) {
            self.assign_late(first, reason, second);
        }
        Ok(())
    }

    /// Puts a clause into the arena, and watches its first two literals.
    pub(super) fn store(&mut self, literals: &[Lit], glue: u32, lemma: u32) -> Reason {
        let clause = self.arena.len() as u32;
        self.arena.extend([literals.len() as u32, glue, lemma]);
        self.arena.extend(literals.iter().map(|literal| literal.0));
        for at in 0..2 {
            self.watchers[literals[at].index()].push(Watcher { clause, blocker: literals[1 - at] });
        }
        Reason::Clause(clause)
    }

    /// Adds to `out` the literals other than `own` of the clause that implies it. Returns the
    /// clause's number in the log, if it has one.
    pub(super) fn causes(&self, own: Lit, reason: Reason, out: &mut Vec<Lit>) -> Option<u32> {
        match reason {
            Reason::Decided => None,
            Reason::Binary(other) => {
                out.push(other);
                None
            }
            Reason::Clause(at) => {
                out.extend(literals(&self.arena, at as usize).filter(|&other| other != own));
                Some(self.arena[at as usize + 2]).filter(|&lemma| lemma != NONE)
            }
        }
    }

    pub(super) fn assign(&mut self, literal: Lit, reason: Reason) {
        let level = self.level();
        self.is_true[literal.index()] = true;
        let variable = self.of(literal);
        (variable.level, variable.reason) = (level, reason);
        self.trail.push(literal);
    }

    /// The same for a literal that has been implied since `last` got its value.
    fn assign_late(&mut self, literal: Lit, reason: Reason, last: Lit) {
        self.assign(literal, reason);
        if self.level_of(last) < self.level() {
            self.late.push((self.level_of(last), literal, reason));
        }
    }

    /// Takes back all levels above `level`.
    pub(super) fn retreat(&mut self, level: u32) {
        let Some(&kept) = self.levels.get(level as usize) else { return };
        self.levels.truncate(level as usize);
        for literal in self.trail.drain(kept..) {
            self.is_true[literal.index()] = false;
            self.variables[literal.variable() as usize].phase = literal.is_positive();
            self.order.release(literal.variable());
        }
        self.propagated = self.propagated.min(kept);
        let undone = self.late.iter().rev().take_while(|late| !self.holds(late.1)).count();
        for late @ (due, literal, reason) in self.late.split_off(self.late.len() - undone) {
            if due <= level {
                self.assign(literal, reason);
                self.late.extend((due < level).then_some(late));
            }
        }
    }

    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            let (reason, mut next) =
                (Reason::Binary(!literal), self.first_implied[literal.index()]);
            while let Some(&(implied, after)) = self.implied.get(next as usize) {
                self.imply(implied, reason)?;
                next = after;
            }
            let groups = self.of(literal).groups.filter(|_| literal.is_positive());
            for group in groups.into_iter().flatten() {
                for at in 0..self.groups[group as usize].len() {
                    let other = self.groups[group as usize][at];
                    if other != literal.variable() {
                        self.imply(Lit::new(other, false), reason)?;
                    }
                }
            }
            let mut watchers = std::mem::take(&mut self.watchers[(!literal).index()]);
            let mut outcome = Ok(());
            self.work += watchers.len() / 8;
            watchers.retain_mut(|watcher| {
                if outcome.is_err() || self.holds(watcher.blocker) {
                    return true;
                }
                let Some(other) = self.rewatch(watcher.clause, !literal) else { return false };
                watcher.blocker = other;
                outcome = self.imply(other, Reason::Clause(watcher.clause));
                true
            });
            self.watchers[(!literal).index()] = watchers;
            outcome?;
        }
        Ok(())
    }

    fn imply(&mut self, literal: Lit, reason: Reason) -> Result<(), Conflict> {
        if self.holds(!literal) {
            return Err((literal, reason));
        } else if !self.holds(literal) {
            self.assign(literal, reason);
        }
        Ok(())
    }

    /// Moves a clause's watch off a false literal, or else returns the other watched one, which
    /// has to be true.
    fn rewatch(&mut self, clause: u32, falsified: Lit) -> Option<Lit> {
        let length = self.arena[clause as usize] as usize;
        let literals = &mut self.arena[clause as usize + HEADER..][..length];
        let other = Lit(literals[0] ^ literals[1] ^ falsified.0);
        if self.is_true[other.index()] {
            return Some(other);
        }
        let Some(spare) = (2..length).find(|&at| !self.is_true[(!Lit(literals[at])).index()])
        else {
            return Some(other);
        };
        (literals[0], literals[1], literals[spare]) = (other.0, literals[spare], falsified.0);
        self.watchers[literals[1] as usize].push(Watcher { clause, blocker: other });
        None
    }

    /// Drops the worse half of the learnt clauses. Only level 0 may be left, and its reasons go.
    pub(super) fn reduce(&mut self) {
        let arena = std::mem::take(&mut self.arena);
        let next =
            |&at: &usize| Some(at + HEADER + arena[at] as usize).filter(|&n| n < arena.len());
        let mut clauses = Vec::from_iter(std::iter::successors(Some(0), next));
        let key = |&at: &usize| (arena[at + 1], std::cmp::Reverse(at));
        let mut ranks = Vec::from_iter(clauses.iter().map(key).filter(|&(glue, _)| glue > 3));
        ranks.sort_unstable();
        clauses.retain(|at| ranks.get(ranks.len() / 2).is_none_or(|&middle| key(at) < middle));
        self.watchers.iter_mut().for_each(Vec::clear);
        self.work += clauses.len();
        let mut clause = Vec::new();
        for at in clauses {
            clause.clear();
            clause.extend(literals(&arena, at));
            self.store(&clause, arena[at + 1], arena[at + 2]);
        }
    }
}

fn literals(arena: &[u32], at: usize) -> impl Iterator<Item = Lit> {
    arena[at + HEADER..][..arena[at] as usize].iter().map(|&literal| Lit(literal))
}
