//! One short parallel phase, with the threads kept awake for the next.
//!
//! An idle rayon thread falls asleep within microseconds, and waking it takes about as long as a
//! phase of the iteration. So threads wait here for a moment instead, never for long and never for
//! each other's progress.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::Yield;

const PATIENCE: Duration = Duration::from_micros(300);

/// Does the first share on this thread, and the others on any that are free.
pub(in crate::solver) fn phase<T: Send>(
    shares: impl Iterator<Item = T> + Send,
    work: impl Fn(T) + Sync,
) {
    let (unfinished, work) = (&AtomicUsize::new(0), &work);
    rayon::scope(|scope| {
        let (mut shares, home) = (shares, rayon::current_thread_index());
        let own = shares.next();
        for share in shares {
            unfinished.fetch_add(1, Ordering::Relaxed);
            scope.spawn(move |_| {
                work(share);
                unfinished.fetch_sub(1, Ordering::Relaxed);
                if rayon::current_thread_index() != home {
                    rayon::spawn(|| wait_until(|| rayon::yield_now() == Some(Yield::Executed)));
                }
            });
        }
        own.into_iter().for_each(work);
        wait_until(|| {
            rayon::yield_local();
            unfinished.load(Ordering::Relaxed) == 0
        });
    });
}

fn wait_until(is_over: impl Fn() -> bool) {
    let began = Instant::now();
    while !is_over() && began.elapsed() < PATIENCE {
        std::hint::spin_loop();
    }
}
