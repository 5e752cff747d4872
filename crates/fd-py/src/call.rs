//! Work on other threads, while the calling thread waits without the GIL and stays awake for Ctrl-C.

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fd_search::{Cancel, Options};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const TICK: Duration = Duration::from_millis(50);

thread_local! {
    /// The pool of this thread's last call. With one pool for all, Python threads would queue up
    /// behind each other's long calls.
    static IDLE: Cell<Option<Pool>> = const { Cell::new(None) };
}

struct Pool {
    threads: Option<usize>,
    process: u32,
    pool: ThreadPool,
}

impl Pool {
    fn take(threads: Option<usize>) -> PyResult<Self> {
        let process = std::process::id();
        match IDLE.take() {
            // A fork leaves the threads behind, and perhaps one of their locks held.
            Some(idle) if idle.process != process => std::mem::forget(idle),
            Some(idle) if idle.threads == threads => return Ok(idle),
            _ => {}
        }
        // Without a handler a panic would abort the interpreter. `wait` reports it.
        let builder =
            ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).panic_handler(drop);
        let pool = builder.build().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        Ok(Self { threads, process, pool })
    }
}

/// Running work. If it is dropped early, the work ends unobserved.
pub(crate) struct Call<T> {
    pool: Option<Pool>,
    result: Receiver<T>,
}

impl<T: Send + 'static> Call<T> {
    pub(crate) fn start(
        threads: Option<usize>,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> PyResult<Self> {
        let (pool, (sender, result)) = (Pool::take(threads)?, mpsc::channel());
        pool.pool.spawn(move || drop(sender.send(work())));
        Ok(Self { pool: Some(pool), result })
    }

    /// The result, if it comes within a tick.
    pub(crate) fn wait(&mut self, py: Python<'_>) -> PyResult<Option<T>> {
        let result = &mut self.result;
        match py.detach(move || result.recv_timeout(TICK)) {
            Ok(value) => {
                IDLE.set(self.pool.take());
                Ok(Some(value))
            }
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(_) => Err(PyRuntimeError::new_err("flipdist panicked; this is a bug")),
        }
    }

    /// Waits for the result, and calls `tick` meanwhile and at the end. An exception from it or from
    /// a signal handler cancels the work, and is returned beside what the work still gave.
    pub(crate) fn finish(
        mut self,
        py: Python<'_>,
        cancel: &Cancel,
        mut tick: impl FnMut() -> PyResult<()>,
    ) -> PyResult<(T, Option<PyErr>)> {
        let mut raised = None;
        loop {
            let result = self.wait(py)?;
            if raised.is_none() {
                raised = py.check_signals().and_then(|()| tick()).err();
                raised.iter().for_each(|_| cancel.cancel());
            }
            if let Some(value) = result {
                return Ok((value, raised));
            }
        }
    }
}

/// Runs a search that `cancel` stops, and times it. Its threads never touch Python: they leave the
/// latest bounds, and the calling thread gives them to `progress`.
pub(crate) fn watch<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    options: Options,
    cancel: &Cancel,
    progress: Option<Bound<'_, PyAny>>,
    search: impl FnOnce(&Options) -> T + Send + 'static,
) -> PyResult<((T, f64), Option<PyErr>)> {
    const UNPOISONED: &str = "nothing panics under this lock";
    let latest = Arc::new(Mutex::new(None));
    let left = latest.clone();
    let options = options.progress(move |bounds| *left.lock().expect(UNPOISONED) = Some(bounds));
    let timed = move || {
        let began = Instant::now();
        (search(&options), began.elapsed().as_secs_f64())
    };
    Call::start(threads, timed)?.finish(py, cancel, || {
        let bounds = latest.lock().expect(UNPOISONED).take();
        let Some((callback, bounds)) = progress.as_ref().zip(bounds) else { return Ok(()) };
        callback.call1((bounds.lower_bound, bounds.upper_bound)).map(drop)
    })
}
