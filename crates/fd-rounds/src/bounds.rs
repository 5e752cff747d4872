//! The best schedule and the best proof so far, shared by the threads of a call.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard};

use fd_dag::RoundsProof;
use fd_search::internal::Limits;

use crate::quad::Round;
use crate::schedule::Schedule;

pub(crate) struct Bounds<'a> {
    /// Who is told of progress.
    limits: Option<&'a Limits<'a>>,
    best: Mutex<Best>,
    pub(crate) have_met: AtomicBool,
}

pub(crate) struct Best {
    pub(crate) lower: Round,
    pub(crate) proof: RoundsProof,
    /// The first that was offered with so few rounds.
    pub(crate) schedule: Schedule,
}

impl<'a> Bounds<'a> {
    pub(crate) fn new(limits: Option<&'a Limits<'a>>, best: Best) -> Self {
        let bounds = Self { limits, best: Mutex::new(best), have_met: AtomicBool::new(false) };
        bounds.announce(&bounds.lock());
        bounds
    }

    pub(crate) fn lower(&self) -> Round {
        self.lock().lower
    }

    pub(crate) fn schedule(&self) -> Schedule {
        self.lock().schedule.clone()
    }

    /// Notes that `proof` rules out every schedule of so many rounds.
    pub(crate) fn refute(&self, rounds: Round, proof: RoundsProof) {
        let mut best = self.lock();
        if rounds >= best.lower {
            (best.lower, best.proof) = (rounds + 1, proof);
            self.announce(&best);
        }
    }

    pub(crate) fn offer(&self, schedule: &Schedule) {
        let mut best = self.lock();
        if schedule.rounds < best.schedule.rounds {
            best.schedule = schedule.clone();
            self.announce(&best);
        }
    }

    pub(crate) fn into_best(self) -> Best {
        self.best.into_inner().expect("no thread has panicked")
    }

    fn lock(&self) -> MutexGuard<'_, Best> {
        self.best.lock().expect("no thread has panicked")
    }

    fn announce(&self, best: &Best) {
        assert!(best.lower <= best.schedule.rounds, "a defect in flipdist: the bounds cross");
        self.have_met.store(best.lower == best.schedule.rounds, Ordering::Relaxed);
        if let Some(limits) = self.limits {
            limits.report(best.lower as usize, best.schedule.rounds as usize);
        }
    }
}
