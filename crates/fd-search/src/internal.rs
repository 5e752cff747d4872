//! What sibling crates share with the engines here. It is no part of the public API.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fd_dag::Paths;
use fd_tri::{Collection, Flip, Instance, Triangulation};

use crate::{Center, CenterOptions, Options, Stop, control};

/// A valid sequence at once, with no promise about its length.
pub fn quick_sequence(instance: &Instance) -> Vec<Flip> {
    crate::greedy::sequence(instance)
}

/// The limits of one running call, shared by its threads.
pub struct Limits<'a>(control::Control<'a>);

impl<'a> Limits<'a> {
    /// Starts the clock.
    pub fn new(options: &'a Options) -> Self {
        Self(control::Control::new(options, None))
    }

    /// Whether the caller asked for a certificate.
    pub fn wants_certificate(&self) -> bool {
        self.0.options().certificate
    }

    /// The bytes that all tables together may take.
    pub fn memory_limit(&self) -> u64 {
        self.0.options().memory_limit
    }

    /// Fails once a limit is reached, and from then on. It reads the clock.
    pub fn check(&self) -> Result<(), Stop> {
        self.0.check()
    }

    /// Tells the caller the bounds.
    pub fn report(&self, lower_bound: usize, upper_bound: usize) {
        self.0.report(lower_bound, upper_bound);
    }
}

/// The limits and the progress callback of a search for a centre.
pub fn options_of(options: &CenterOptions) -> &Options {
    &options.options
}

/// The solution to go on from, if there is one and it belongs to `collection`.
pub fn start_of(options: &CenterOptions, collection: &Collection) -> Option<Paths> {
    Paths::replay(collection, options.start.as_ref()?.paths()).ok()
}

/// A first centre, whose edges cross few edges of each member. A higher `power` spares the worst.
pub fn few_crossings(collection: &Collection, power: i32, limits: &Limits) -> Triangulation {
    crate::center::first::few_crossings(collection, power, &limits.0)
}

/// Tells the caller of a better solution. No two calls may overlap.
pub fn announce(options: &CenterOptions, paths: &Paths) {
    options.on_improvement.iter().for_each(|callback| callback(paths));
}

/// The result of a search for a centre, whose `paths` cost `upper_bound`.
pub fn center<P>(
    paths: Paths,
    [lower_bound, upper_bound]: [usize; 2],
    proof: P,
    stop: Option<Stop>,
) -> Center<P> {
    assert!(lower_bound <= upper_bound, "a defect in flipdist: the bounds cross");
    let stop = stop.filter(|_| lower_bound < upper_bound);
    Center { paths, lower_bound, upper_bound, proof, stop }
}

/// The options of a call that begins when `spent` of their time is gone.
pub fn after(options: &Options, spent: Duration) -> Options {
    let time_limit = options.time_limit.map(|limit| limit.saturating_sub(spent));
    Options { time_limit, ..options.clone() }
}

/// The options of a call that is cancelled once its upper bound meets a `bound` of which the caller
/// has a proof, so that it need not prove that again.
pub fn with_known_bound(options: Options, bound: Option<usize>) -> Options {
    Options { known_bound: bound, ..options }
}

/// Waits for `work` that knows no limits, as the checker of `fd-proof` does to stay short. At a
/// limit it is left behind.
pub fn within_limits<T: Send + 'static>(
    options: &Options,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Stop> {
    const POLL: Duration = Duration::from_millis(20);
    let (limits, (sender, receiver)) = (Limits::new(options), mpsc::channel());
    // The caller may be the only thread of its pool, and must stay free to look at the limits.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    let Ok(pool) = pool.panic_handler(drop).build() else { return Ok(work()) };
    pool.spawn(move || drop(sender.send(work())));
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Timeout) => limits.check()?,
            Err(RecvTimeoutError::Disconnected) => panic!("the work gave no answer"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Cancel;

    #[test]
    fn the_only_thread_of_a_pool_leaves_endless_work_behind() {
        let (cancel, (_release, released)) = (Cancel::new(), mpsc::channel::<()>());
        let options = Options::new().cancel(cancel.clone());
        let work = move || {
            std::thread::sleep(Duration::from_millis(50));
            cancel.cancel();
            released.recv().is_ok()
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        assert_eq!(pool.install(|| within_limits(&options, work)), Err(Stop::Cancelled));
    }
}
