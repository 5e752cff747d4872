//! Derives a clause from a conflict.

use super::literal::Lit;
use super::log::Log;
use super::state::{Conflict, NONE, Reason, State};

/// A literal is redundant only if that shows within so many steps back.
const DEPTH: usize = 8;

pub(super) struct Analysis<'a> {
    state: &'a mut State,
    log: Option<&'a mut Log>,
    seen: Vec<Lit>,
    /// False literals that are yet to be looked at.
    stack: Vec<Lit>,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(state: &'a mut State, log: Option<&'a mut Log>) -> Self {
        Self { state, log, seen: Vec::new(), stack: Vec::new() }
    }

    /// The clause of the first unique implication point, which comes first, and its number in the
    /// log. The conflict must have a literal of the current level.
    pub(super) fn learn(mut self, (literal, reason): Conflict) -> (Vec<Lit>, u32) {
        let (mut clause, mut open, mut at) = (vec![literal], 0, self.state.trail.len());
        self.stack.push(literal);
        self.resolve(literal, reason);
        loop {
            while let Some(cause) = self.stack.pop() {
                if !self.see(cause) {
                    continue;
                }
                let (level, reason) = (self.state.level_of(cause), self.state.of(cause).reason);
                if level == 1 && matches!(reason, Reason::Binary(_)) {
                    // Very many literals follow from a few assumptions in this way.
                    self.resolve(!cause, reason);
                    continue;
                }
                if level > 1 {
                    self.state.order.bump(cause.variable());
                }
                match level == self.state.level() {
                    true => open += 1,
                    false => clause.push(cause),
                }
            }
            let is_seen = |l: &Lit| self.state.variables[l.variable() as usize].is_seen;
            at = self.state.trail[..at].iter().rposition(is_seen).expect("one is open");
            let literal = self.state.trail[at];
            open -= 1;
            if open == 0 {
                clause[0] = !literal;
                break;
            }
            let reason = self.state.of(literal).reason;
            self.resolve(literal, reason);
        }
        let first = clause[0];
        clause.retain(|&literal| literal == first || !self.is_redundant(literal, DEPTH));
        self.finish(clause)
    }

    /// The negations of the assumptions that a conflict of level 1 rests on.
    pub(super) fn core(mut self, (literal, reason): Conflict) -> (Vec<Lit>, u32) {
        let mut clause = Vec::new();
        self.stack.push(literal);
        self.resolve(literal, reason);
        while let Some(cause) = self.stack.pop() {
            if self.see(cause) {
                match self.state.of(cause).reason {
                    Reason::Decided => clause.push(cause),
                    reason => self.resolve(!cause, reason),
                }
            }
        }
        self.finish(clause)
    }

    fn resolve(&mut self, literal: Lit, reason: Reason) {
        self.state.work += 1;
        let lemma = self.state.causes(literal, reason, &mut self.stack);
        if let Some((log, lemma)) = self.log.as_mut().zip(lemma) {
            log.cite(lemma);
        }
    }

    /// Marks a literal, unless it is marked or of level 0.
    fn see(&mut self, literal: Lit) -> bool {
        let variable = self.state.of(literal);
        let is_new = !variable.is_seen && variable.level > 0;
        if is_new {
            (variable.is_seen, variable.is_cited) = (true, true);
            self.seen.push(literal);
        }
        is_new
    }

    /// Whether the marked literals imply that this one is false.
    fn is_redundant(&mut self, literal: Lit, depth: usize) -> bool {
        let (reason, base) = (self.state.of(literal).reason, self.stack.len());
        if reason == Reason::Decided || depth == 0 {
            return false;
        }
        self.state.work += 1;
        let lemma = self.state.causes(!literal, reason, &mut self.stack);
        while self.stack.len() > base {
            let cause = self.stack.pop().expect("it is not empty");
            if !self.state.of(cause).is_seen && self.state.level_of(cause) > 0 {
                if !self.is_redundant(cause, depth - 1) {
                    self.stack.truncate(base);
                    return false;
                }
                self.see(cause);
            }
        }
        if let Some((log, lemma)) = self.log.as_mut().zip(lemma) {
            log.cite(lemma);
        }
        true
    }

    fn finish(self, clause: Vec<Lit>) -> (Vec<Lit>, u32) {
        self.seen.into_iter().for_each(|literal| self.state.of(literal).is_seen = false);
        let lemma = self.log.map_or(NONE, |log| log.add(&clause));
        (clause, lemma)
    }
}
