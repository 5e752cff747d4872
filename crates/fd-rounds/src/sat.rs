//! The SAT solver. No other module knows which one it is.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, Var, lbool};

use crate::cnf::Cnf;
use crate::watch::{Halt, Watch};

pub(crate) struct Sat<'a> {
    solver: batsat::Solver<Observer<'a>>,
    loaded: usize,
}

struct Observer<'a> {
    watch: Watch<'a>,
    polls: Cell<usize>,
    halt: Cell<Option<Halt>>,
    conflicts_left: usize,
    /// The literals of the learnt clauses that the solver holds.
    learnt: usize,
    lemmas: Option<Cnf>,
}

impl<'a> Sat<'a> {
    pub(crate) fn new(cnf: &Cnf, keeps_lemmas: bool, watch: Watch<'a>) -> Result<Self, Halt> {
        watch.check(cnf.bytes())?;
        let observer = Observer {
            watch: watch.beside(cnf.bytes()),
            polls: Cell::new(0),
            halt: Cell::new(None),
            conflicts_left: 0,
            learnt: 0,
            lemmas: keeps_lemmas.then(Cnf::default),
        };
        let mut solver = batsat::Solver::new(SolverOpts::default(), observer);
        for variable in 0..cnf.variables {
            watch.tick(variable, 0)?;
            solver.new_var_default();
        }
        let mut buffer = Vec::new();
        for (step, clause) in cnf.clauses().enumerate() {
            watch.tick(step, 0)?;
            buffer.clear();
            buffer.extend(clause.iter().map(|&number| literal(number)));
            solver.add_clause_reuse(&mut buffer);
        }
        Ok(Self { solver, loaded: cnf.literals.len() })
    }

    /// Whether the formula is satisfiable, unless that takes more conflicts. A later call goes on.
    pub(crate) fn solve(&mut self, conflicts: usize) -> Result<Option<bool>, Halt> {
        self.solver.cb_mut().conflicts_left = conflicts;
        match self.solver.solve_limited(&[]) {
            answer if answer == lbool::UNDEF => self.solver.cb().halt.get().map_or(Ok(None), Err),
            answer => Ok(Some(answer == lbool::TRUE)),
        }
    }

    /// Whether a variable is true in the model.
    pub(crate) fn holds(&self, variable: i32) -> bool {
        self.solver.value_lit(literal(variable)) == lbool::TRUE
    }

    /// The clauses that it has learnt, in order, if it was asked to keep them.
    pub(crate) fn take_lemmas(&mut self) -> Option<Cnf> {
        self.solver.cb_mut().lemmas.take()
    }

    pub(crate) fn conflicts(&self) -> usize {
        self.solver.num_conflicts() as usize
    }

    /// The work so far, in about the time that it takes to add a flip to a graph.
    pub(crate) fn work(&self) -> usize {
        self.loaded / 3 + self.solver.num_propagations() as usize
    }
}

fn literal(number: i32) -> Lit {
    Lit::new(Var::unsafe_from_idx(number.unsigned_abs() - 1), number > 0)
}

fn number(literal: Lit) -> i32 {
    let variable = literal.var().idx() as i32 + 1;
    if literal.sign() { variable } else { -variable }
}

impl Callbacks for Observer<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
            self.learnt += clause.len();
            if let Some(lemmas) = &mut self.lemmas {
                lemmas.add(clause.iter().copied().map(number));
            }
        }
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.learnt = self.learnt.saturating_sub(clause.len());
    }

    fn stop(&self) -> bool {
        let kept = self.lemmas.as_ref().map_or(0, |lemmas| lemmas.literals.capacity());
        let polls = self.polls.replace(self.polls.get() + 16);
        if let Err(halt) = self.watch.tick(polls, 12 * self.learnt + 4 * kept) {
            self.halt.set(Some(halt));
        }
        self.conflicts_left == 0 || self.halt.get().is_some()
    }
}
