//! A SAT solver by clause learning, for a formula that is written down while it is solved.
//!
//! All variables are false unless a clause says otherwise, and only a true variable needs its
//! clauses. So the solver asks for them when it first makes one true, and it is done as soon as each
//! true variable has what it demands. A library solver would need the whole formula, and would give
//! a value to every variable of it.

mod learn;
mod literal;
mod log;
mod order;
mod state;

use std::collections::VecDeque;

use self::learn::Analysis;
pub(super) use self::literal::Lit;
use self::log::Log;
use self::state::{Conflict, NONE, Reason, State};
use crate::watch::{Halt, Watch};

const RESTART: usize = 100;
const FIRST_REDUCTION: usize = 4000;

/// Knows the clauses that the solver does not have yet. They must have a model with any one
/// assumption, and one with none.
pub(super) trait Source {
    /// Adds what the assumptions need. It is called once for each solve, when they are made.
    fn prepare(&mut self, solver: &mut Solver, watch: Watch) -> Result<(), Halt>;
    /// Adds the clauses that have this variable negated, if it has not done so.
    fn expand(&mut self, variable: u32, solver: &mut Solver);
    fn bytes(&self) -> usize;
}

pub(super) enum Answer {
    /// The true variables are a model.
    Model,
    /// These assumptions cannot all hold, by the lemma of this number.
    Core(Vec<Lit>, u32),
    OutOfWork,
}

pub(super) struct Solver {
    state: State,
    log: Option<Log>,
    /// Clauses that are yet to be added.
    pending: VecDeque<Vec<Lit>>,
    /// For each variable, up to two lists in `options`. If it is true, so is one of each list.
    demands: Vec<[u32; 2]>,
    /// Lists of variables, each ended by `NONE`.
    options: Vec<u32>,
    /// The level 1 of every assignment.
    assumptions: Vec<Lit>,
    is_prepared: bool,
    /// So much of the trail is expanded.
    expanded: usize,
    /// So much of the trail has its demands met, now and when each level began.
    served: usize,
    served_before: Vec<usize>,
    /// So much of level 0 has had its reasons kept in the log.
    settled: usize,
    conflicts: usize,
    restarts: usize,
    next_restart: usize,
    next_reduction: usize,
}

impl Solver {
    pub(super) fn new(keeps_lemmas: bool) -> Self {
        let (pending, demands, options, assumptions, served_before) = Default::default();
        Self {
            state: State::new(),
            log: keeps_lemmas.then(Log::default),
            pending,
            demands,
            options,
            assumptions,
            is_prepared: false,
            expanded: 0,
            served: 0,
            served_before,
            settled: 0,
            conflicts: 0,
            restarts: 0,
            next_restart: RESTART,
            next_reduction: FIRST_REDUCTION,
        }
    }

    /// A new set, of which at most one variable is true.
    pub(super) fn add_group(&mut self) -> u32 {
        self.state.add_group()
    }

    pub(super) fn add_variable(&mut self, groups: Option<[u32; 3]>) -> u32 {
        self.state.work += 8;
        self.demands.push([NONE; 2]);
        self.state.add_variable(groups)
    }

    /// Adds that one of `then` is true if all of `given` are. They are tried in this order. Only
    /// one variable may be given for a choice, and no variable for more than two.
    pub(super) fn add(&mut self, given: &[u32], then: &[u32]) {
        self.state.work += 2;
        if then.len() > 1 {
            let free = self.demands[given[0] as usize].iter_mut().find(|list| **list == NONE);
            *free.expect("it has at most two demands") = self.options.len() as u32;
            self.options.extend(then.iter().chain(&[NONE]));
        }
        let given = given.iter().map(|&variable| Lit::new(variable, false));
        self.pending.push_back(given.chain(then.iter().map(|&v| Lit::new(v, true))).collect());
    }

    pub(super) fn holds(&self, literal: Lit) -> bool {
        self.state.holds(literal)
    }

    pub(super) fn work(&self) -> usize {
        self.state.work
    }

    /// Sets the assumptions of the solves that follow. Earlier ones are preferred for a core.
    pub(super) fn assume(&mut self, variables: impl IntoIterator<Item = u32>) {
        self.retreat(0);
        self.assumptions = variables.into_iter().map(|v| Lit::new(v, true)).collect();
        (self.is_prepared, self.expanded, self.served) = (false, 0, 0);
    }

    /// Searches until its [`work`](Self::work) reaches `budget`. A later call goes on.
    pub(super) fn solve(
        &mut self,
        source: &mut impl Source,
        budget: usize,
        watch: Watch,
    ) -> Result<Answer, Halt> {
        let mut looked = 0;
        while self.state.work < budget {
            if self.state.work > looked + 4096 {
                looked = self.state.work;
                watch.check(self.bytes() + source.bytes())?;
            }
            if let Err(conflict) = self.propagate() {
                if let Some(core) = self.resolve(conflict) {
                    return Ok(core);
                }
            } else if self.state.level() == 0 {
                self.begin();
            } else if !std::mem::replace(&mut self.is_prepared, true) {
                source.prepare(self, watch)?;
            } else if let Some(literal) = self.next_to_expand() {
                source.expand(literal.variable(), self);
            } else if self.conflicts >= self.next_restart {
                self.restarts += 1;
                self.next_restart = self.conflicts + RESTART * luby(self.restarts);
                self.retreat(u32::from(self.conflicts < self.next_reduction));
            } else if let Some(literal) = self.choose() {
                self.open_level();
                self.state.assign(literal, Reason::Decided);
            } else {
                return Ok(Answer::Model);
            }
        }
        Ok(Answer::OutOfWork)
    }

    pub(super) fn bytes(&self) -> usize {
        self.state.bytes() + self.log.as_ref().map_or(0, Log::bytes)
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        self.state.propagate()?;
        while let Some(mut clause) = self.pending.pop_front() {
            if let [unit] = clause[..] {
                if !self.state.holds(unit) || self.state.level_of(unit) > 0 {
                    self.retreat(0);
                    self.settle(unit);
                }
            } else {
                self.state.add_clause(&mut clause)?;
            }
            self.state.propagate()?;
        }
        Ok(())
    }

    /// Makes a literal true for good.
    fn settle(&mut self, unit: Lit) {
        assert!(!self.state.holds(!unit), "a defect in flipdist: there is no centre at all");
        if !self.state.holds(unit) {
            self.state.assign(unit, Reason::Decided);
        }
    }

    /// Tidies up at level 0, and makes the assumptions.
    fn begin(&mut self) {
        for at in std::mem::replace(&mut self.settled, self.state.trail.len())..self.settled {
            let literal = self.state.trail[at];
            self.state.of(literal).is_cited = true;
            let reason = self.state.of(literal).reason;
            let lemma = self.state.causes(literal, reason, &mut Vec::new());
            self.log.iter_mut().zip(lemma).for_each(|(log, lemma)| log.keep(lemma));
        }
        if self.conflicts >= self.next_reduction {
            self.next_reduction = self.conflicts + FIRST_REDUCTION + 40 * self.conflicts.isqrt();
            self.state.reduce();
        }
        self.open_level();
        for &literal in &self.assumptions {
            assert!(self.state.is_open(literal), "a defect in flipdist: an assumption is settled");
            self.state.assign(literal, Reason::Decided);
        }
    }

    /// Learns from a conflict and steps back, unless it refutes the assumptions.
    fn resolve(&mut self, conflict: Conflict) -> Option<Answer> {
        let mut literals = vec![conflict.0];
        self.state.causes(conflict.0, conflict.1, &mut literals);
        let level = literals.iter().map(|&l| self.state.level_of(l)).fold(0, u32::max);
        assert!(level > 0, "a defect in flipdist: there is no centre at all");
        self.retreat(level);
        let analysis = Analysis::new(&mut self.state, self.log.as_mut());
        if level == 1 {
            let (clause, lemma) = analysis.core(conflict);
            self.retreat(0);
            return Some(Answer::Core(clause, lemma));
        }
        let (mut clause, lemma) = analysis.learn(conflict);
        self.conflicts += 1;
        self.state.order.decay();
        clause[1..].sort_unstable_by_key(|&l| std::cmp::Reverse(self.state.level_of(l)));
        if let Some(&second) = clause.get(1) {
            let glue = clause.chunk_by(|&a, &b| self.state.level_of(a) == self.state.level_of(b));
            let glue = glue.count() as u32;
            self.retreat(self.state.level_of(second));
            let reason = self.state.store(&clause, glue, lemma);
            // An implication that was made again may have given it a value. If that is the wrong
            // one, the conflict comes again, at this level.
            if self.state.is_open(clause[0]) {
                self.state.assign(clause[0], reason);
            }
        } else {
            self.log.iter_mut().for_each(|log| log.keep(lemma));
            self.retreat(0);
            self.settle(clause[0]);
        }
        None
    }

    fn open_level(&mut self) {
        self.state.levels.push(self.state.trail.len());
        self.served_before.push(self.served);
    }

    fn retreat(&mut self, level: u32) {
        if let Some(&kept) = self.state.levels.get(level as usize) {
            self.expanded = self.expanded.min(kept);
            self.served = self.served_before[level as usize];
            self.served_before.truncate(level as usize);
            self.state.retreat(level);
        }
    }

    fn next_to_expand(&mut self) -> Option<Lit> {
        let rest = &self.state.trail[self.expanded..];
        let found = rest.iter().position(|literal| literal.is_positive());
        self.expanded += found.map_or(rest.len(), |at| at + 1);
        found.map(|at| rest[at])
    }

    /// A variable of a recent conflict, or else a way to meet the oldest demand.
    fn choose(&mut self) -> Option<Lit> {
        while let Some(variable) = self.state.order.pop() {
            let literal = Lit::new(variable, self.state.variables[variable as usize].phase);
            if self.state.is_open(literal) {
                return Some(literal);
            }
        }
        while let Some(&literal) = self.state.trail.get(self.served) {
            let lists = self.demands[literal.variable() as usize].into_iter();
            for list in lists.filter(|&list| list != NONE && literal.is_positive()) {
                let options = self.options[list as usize..].iter().take_while(|&&v| v != NONE);
                let options = options.map(|&variable| Lit::new(variable, true));
                if !options.clone().any(|option| self.state.holds(option)) {
                    let open = options.filter(|&option| self.state.is_open(option));
                    let choice =
                        open.min_by_key(|l| !self.state.variables[l.variable() as usize].phase);
                    return Some(choice.expect("a clause that is false is a conflict"));
                }
            }
            self.served += 1;
        }
        None
    }

    /// The lemmas that the `wanted` ones need, if they were kept, and whether each variable is in
    /// a clause that they may rest on.
    pub(super) fn lemmas(&self, wanted: &[u32]) -> Option<(Vec<&[Lit]>, Vec<bool>)> {
        let is_cited = self.state.variables.iter().map(|variable| variable.is_cited);
        Some((self.log.as_ref()?.needed(wanted), is_cited.collect()))
    }
}

/// 1, 1, 2, 1, 1, 2, 4, and so on, for steps from 1.
fn luby(mut step: usize) -> usize {
    while !(step + 1).is_power_of_two() {
        step -= (1 << step.ilog2()) - 1;
    }
    step.div_ceil(2)
}
