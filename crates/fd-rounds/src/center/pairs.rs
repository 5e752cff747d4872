//! Lower bounds on the rounds between members, from the solver for pairs.

use fd_dag::PairBound;
use fd_tri::{Collection, Flip};
use rayon::prelude::*;

use crate::solver::Task;
use crate::watch::{Halt, Watch};

/// So many pairs are solved at once. It does not depend on the threads, so neither does the result.
const BATCH: usize = 4;
/// A member is paired with at most so many that follow it, and so many before it.
const MOST_PARTNERS: usize = 40;
/// Reading a pair and its greedy rounds take about so much work for each flip.
const WORK_PER_FLIP: usize = 100;

pub(super) struct Pairs<'a> {
    collection: &'a Collection,
    task: Task,
    /// Those for this pass, the next one last.
    waiting: Vec<[usize; 2]>,
    /// Those that are left open for the next pass, which has longer turns.
    open: Vec<[usize; 2]>,
    pub(super) passes: usize,
    pub(super) bounds: Vec<PairBound>,
    /// With only two members, the rounds between them, if there are new ones.
    pub(super) only_schedule: Option<Vec<Vec<Flip>>>,
    pub(super) work: usize,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(collection: &'a Collection, keeps_lemmas: bool) -> Self {
        let members = collection.members();
        let mut waiting = Vec::new();
        for step in 1..=MOST_PARTNERS {
            // Those that share no member come first, since they give a bound soonest.
            let (even, odd): (Vec<_>, Vec<_>) =
                (step..members.len()).partition(|at| (at / step) % 2 == 1);
            waiting.extend(even.into_iter().chain(odd).map(|at| [at - step, at]));
        }
        waiting.reverse();
        let task = Task { keeps_lemmas, longest_turn: 300 * members[0].edge_count().max(100) };
        let (open, bounds) = Default::default();
        Self { collection, task, waiting, open, passes: 0, bounds, only_schedule: None, work: 0 }
    }

    pub(super) fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Solves some pairs. What it has found is kept even if it is stopped.
    pub(super) fn step(&mut self, watch: Watch) -> Result<(), Halt> {
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(BATCH));
        let solve = |&[start, target]: &[usize; 2]| {
            self.task.run(&self.collection.pair(start, target), None, watch.share(1, BATCH))
        };
        let outcomes: Vec<_> = batch.par_iter().with_max_len(1).map(solve).collect();
        for (members, (best, halt)) in batch.into_iter().zip(outcomes).rev() {
            self.work += 1000 + WORK_PER_FLIP * best.schedule.steps.len();
            if best.lower < best.schedule.rounds && halt.is_none() {
                self.work += 3 * self.task.longest_turn;
                self.open.push(members);
            }
            if self.collection.members().len() == 2 {
                self.only_schedule = Some(best.schedule.to_rounds());
            }
            let bound = PairBound::new(members, best.lower as usize, best.proof);
            let known = self.bounds.iter_mut().filter(|_| self.passes > 0);
            match known.into_iter().find(|known| known.members() == members) {
                Some(known) if known.rounds() < bound.rounds() => *known = bound,
                Some(_) => {}
                None => self.bounds.push(bound),
            }
        }
        if self.waiting.is_empty() {
            self.waiting.extend(self.open.drain(..).rev());
            self.task.longest_turn = self.task.longest_turn.saturating_mul(4);
            self.passes += 1;
        }
        watch.check(0)
    }
}
