//! The limits of one running call, shared by its threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use fd_bound::solver::Stopped;

use crate::{Answer, Options, Progress, Question, Stop};

pub(crate) struct Control<'a> {
    options: &'a Options,
    question: Option<Question>,
    deadline: Option<Instant>,
    bytes: AtomicU64,
    stop: OnceLock<Stop>,
}

impl<'a> Control<'a> {
    /// Starts the clock. Without a question, the call goes on until the bounds meet.
    pub(crate) fn new(options: &'a Options, question: Option<Question>) -> Self {
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { options, question, deadline, bytes: AtomicU64::new(0), stop: OnceLock::new() }
    }

    pub(crate) fn options(&self) -> &Options {
        self.options
    }

    pub(crate) fn question(&self) -> Option<Question> {
        self.question
    }

    /// Fails once a limit is reached, and from then on. It reads the clock, so hot loops call it
    /// every so often.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        if self.options.cancel.is_cancelled() {
            self.stop.get_or_init(|| Stop::Cancelled);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop.get_or_init(|| Stop::TimeLimit);
        }
        self.stop.get().map_or(Ok(()), |&stop| Err(stop))
    }

    /// An empty share of the memory limit, for one table or group of tables.
    pub(crate) fn memory(&self) -> Memory<'_> {
        Memory { control: self, bytes: 0 }
    }

    /// Whether these bounds on the whole instance leave nothing to do.
    pub(crate) fn is_settled(&self, lower_bound: usize, upper_bound: usize) -> bool {
        match self.question {
            Some(question) => question.answer(lower_bound, upper_bound) != Answer::Unknown,
            None => lower_bound >= upper_bound,
        }
    }

    /// Tells the caller the bounds on the whole instance.
    pub(crate) fn report(&self, lower_bound: usize, upper_bound: usize) {
        if self.options.known_bound.is_some_and(|known| upper_bound <= known) {
            self.stop.get_or_init(|| Stop::Cancelled);
        }
        if let Some(callback) = &self.options.progress {
            callback(Progress { lower_bound, upper_bound });
        }
    }
}

/// Bytes that count against the memory limit until this is dropped.
pub(crate) struct Memory<'a> {
    control: &'a Control<'a>,
    bytes: u64,
}

impl Memory<'_> {
    /// Sets the size of this share, and then checks all limits.
    pub(crate) fn resize(&mut self, bytes: usize) -> Result<(), Stop> {
        let change = (bytes as u64).wrapping_sub(self.bytes);
        self.bytes = bytes as u64;
        let total = self.control.bytes.fetch_add(change, Ordering::Relaxed).wrapping_add(change);
        if total > self.control.options.memory_limit {
            self.control.stop.get_or_init(|| Stop::MemoryLimit);
        }
        self.control.check()
    }

    /// The same as a [`Watch`](fd_bound::solver::Watch). The control remembers which limit it was.
    pub(crate) fn watch(&mut self, bytes: usize) -> Result<(), Stopped> {
        self.resize(bytes).or(Err(Stopped))
    }
}

impl Drop for Memory<'_> {
    fn drop(&mut self) {
        self.control.bytes.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}
