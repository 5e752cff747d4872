//! The best solution and the best bound so far, and the caller who is told of them.

use std::sync::{Mutex, MutexGuard};

use fd_dag::Paths;
use fd_search::CenterOptions;
use fd_search::internal::{self, Limits};
use fd_tri::{Collection, Flip};

/// For each member, the rounds that lead to the centre.
pub(super) type Rounds = Vec<Vec<Vec<Flip>>>;

pub(super) struct Best<'a> {
    collection: &'a Collection,
    options: &'a CenterOptions,
    limits: &'a Limits<'a>,
    bounds: Mutex<(usize, Paths)>,
}

impl<'a> Best<'a> {
    pub(super) fn new(
        collection: &'a Collection,
        options: &'a CenterOptions,
        limits: &'a Limits<'a>,
        first: Rounds,
    ) -> Self {
        let paths = replay(collection, &first);
        internal::announce(options, &paths);
        limits.report(0, paths.round_count());
        Self { collection, options, limits, bounds: Mutex::new((0, paths)) }
    }

    fn lock(&self) -> MutexGuard<'_, (usize, Paths)> {
        self.bounds.lock().expect("no thread has panicked")
    }

    pub(super) fn lower(&self) -> usize {
        self.lock().0
    }

    pub(super) fn upper(&self) -> usize {
        self.lock().1.round_count()
    }

    pub(super) fn paths(&self) -> Paths {
        self.lock().1.clone()
    }

    pub(super) fn raise(&self, bound: usize) {
        let (lower, paths) = &mut *self.lock();
        if bound > *lower {
            *lower = bound;
            self.report(bound, paths);
        }
    }

    /// Takes a solution if it is better.
    pub(super) fn offer(&self, rounds: &Rounds) {
        if rounds.iter().map(Vec::len).sum::<usize>() < self.upper() {
            let offered = replay(self.collection, rounds);
            let (lower, paths) = &mut *self.lock();
            if offered.round_count() < paths.round_count() {
                *paths = offered;
                internal::announce(self.options, paths);
                self.report(*lower, paths);
            }
        }
    }

    fn report(&self, lower: usize, paths: &Paths) {
        assert!(lower <= paths.round_count(), "a defect in flipdist: the bounds cross");
        self.limits.report(lower, paths.round_count());
    }
}

fn replay(collection: &Collection, rounds: &Rounds) -> Paths {
    Paths::replay(collection, rounds).unwrap_or_else(|error| {
        panic!("a defect in flipdist: its own paths do not replay: {error}")
    })
}
