//! Runs the branches of the normal mode on rayon.
//!
//! Partitions with a common prefix share a branch until their iterations differ. While a thread is
//! idle, a busy one gives away its topmost untried branch. The winner is the first solution in the
//! order of a single thread, and it cancels every branch that comes after it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use fd_tri::{Flip, Instance};
use rayon::Scope;

use super::memo::{Memo, lock};
use super::outcome::Counts;
use super::patch::Patch;
use super::walker::{Branch, State, Walker};
use crate::Stop;
use crate::control::Control;

/// The actions between two looks at the limits and the other threads.
const STRETCH: u64 = 1024;

/// Why a search ended with no answer.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    Limit(Stop),
    AllowanceSpent,
}

impl Halt {
    pub(super) fn limit(self) -> Option<Stop> {
        match self {
            Self::Limit(stop) => Some(stop),
            Self::AllowanceSpent => None,
        }
    }
}

/// Iterative deepening. The pruning keeps only shortest sequences, so it is sound because k never
/// passes the distance.
pub(super) struct Search<'a> {
    control: &'a Control<'a>,
    start: Patch<'a>,
    memo: Memo<'a>,
    lower_bound: usize,
    counts: Counts,
}

impl<'a> Search<'a> {
    pub(super) fn new(instance: &'a Instance, control: &'a Control<'a>) -> Self {
        let start = Patch::new(instance);
        let lower_bound = start.necessary_count();
        Self { control, start, memo: Memo::new(control), lower_bound, counts: Counts::default() }
    }

    /// The first k that has not been refuted.
    pub(super) fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Goes on from a lower bound that was proved elsewhere.
    pub(super) fn skip_to(&mut self, lower_bound: usize) {
        self.lower_bound = self.lower_bound.max(lower_bound);
    }

    pub(super) fn counts(&self) -> Counts {
        self.counts
    }

    /// Tries each k from the lower bound up to `most`. With an `allowance`, it stays on this thread
    /// and gives up once about that many actions have been made in all.
    pub(super) fn up_to(
        &mut self,
        most: usize,
        allowance: Option<u64>,
    ) -> Result<Option<Vec<Flip>>, Halt> {
        if self.lower_bound == 0 {
            return Ok(Some(Vec::new()));
        }
        while self.lower_bound <= most {
            let level = Level {
                search: self,
                allowance: allowance.map(|actions| actions.saturating_sub(self.counts.actions)),
                threads: if allowance.is_some() { 1 } else { rayon::current_num_threads() },
                running: AtomicUsize::new(1),
                findings: Mutex::default(),
            };
            let Findings { winner, halt, counts } = level.run();
            self.counts += counts;
            match (winner, halt) {
                (Some((_, flips)), _) => return Ok(Some(flips)),
                (None, Some(halt)) => return Err(halt),
                (None, None) => self.lower_bound += 1,
            }
        }
        Ok(None)
    }
}

/// The search for one k, shared by its threads.
struct Level<'s, 'a> {
    search: &'s Search<'a>,
    allowance: Option<u64>,
    threads: usize,
    /// The branches that have been given out and have not ended.
    running: AtomicUsize,
    findings: Mutex<Findings>,
}

#[derive(Default)]
struct Findings {
    winner: Option<(Branch, Vec<Flip>)>,
    halt: Option<Halt>,
    counts: Counts,
}

impl Findings {
    fn beats(&self, branch: &Branch) -> bool {
        self.winner.as_ref().is_some_and(|(winner, _)| winner < branch)
    }
}

impl Level<'_, '_> {
    fn run(self) -> Findings {
        if self.threads == 1 {
            self.explore(Branch::whole(), None);
        } else {
            rayon::in_place_scope(|scope| self.explore(Branch::whole(), Some(scope)));
        }
        std::mem::take(&mut lock(&self.findings))
    }

    fn explore<'s>(&'s self, branch: Branch, scope: Option<&Scope<'s>>) {
        let Search { start, memo, lower_bound, .. } = self.search;
        let mut walker = Walker::new(start.clone(), memo, *lower_bound, &branch);
        let result = self.follow(&mut walker, &branch, scope);
        self.running.fetch_sub(1, Ordering::Relaxed);

        let mut findings = lock(&self.findings);
        findings.counts += walker.counts();
        match result {
            Ok(Some(flips)) if !findings.beats(&branch) => findings.winner = Some((branch, flips)),
            Ok(_) => {}
            Err(halt) => findings.halt = Some(halt),
        }
    }

    fn follow<'s>(
        &'s self,
        walker: &mut Walker,
        branch: &Branch,
        scope: Option<&Scope<'s>>,
    ) -> Result<Option<Vec<Flip>>, Halt> {
        while !lock(&self.findings).beats(branch) {
            self.search.control.check().map_err(Halt::Limit)?;
            if self.allowance.is_some_and(|actions| walker.counts().actions >= actions) {
                return Err(Halt::AllowanceSpent);
            }
            match walker.advance(STRETCH) {
                State::Solved(flips) => return Ok(Some(flips)),
                State::Exhausted => break,
                State::Paused => {}
            }
            if let Some(scope) = scope
                && self.running.load(Ordering::Relaxed) < self.threads
                && let Some(rest) = walker.split()
            {
                self.running.fetch_add(1, Ordering::Relaxed);
                scope.spawn(move |scope| self.explore(rest, Some(scope)));
            }
        }
        Ok(None)
    }
}
