//! What a caller chooses for one call: the engine, the limits and how to watch.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The method that proves the distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Triangle weights and cuts, a dive along them and a complete search.
    #[default]
    Auto,
    /// The algorithm of Feng, Li, Meng and Wang, for few flips in a mesh of any size.
    Flipdt,
}

/// A switch that stops running calls from another thread. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every call that was given this switch, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The bounds of a running call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// No sequence is shorter than this.
    pub lower_bound: usize,
    /// The length of the best sequence so far.
    pub upper_bound: usize,
}

/// The settings of one call.
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) engine: Engine,
    pub(crate) certificate: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: u64,
    pub(crate) cancel: Cancel,
    pub(crate) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// A lower bound that the caller has a proof of. The call ends when its upper bound meets that.
    pub(crate) known_bound: Option<usize>,
}

impl Options {
    /// The memory limit, in bytes, of a call that sets none: 8 GiB.
    pub const DEFAULT_MEMORY_LIMIT: u64 = 8 << 30;

    /// The default engine, with no certificate and no time limit.
    pub fn new() -> Self {
        Self {
            engine: Engine::default(),
            certificate: false,
            time_limit: None,
            memory_limit: Self::DEFAULT_MEMORY_LIMIT,
            cancel: Cancel::new(),
            progress: None,
            known_bound: None,
        }
    }

    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Whether the proof lists its weights, cuts and branches, so that it can be checked.
    pub fn certificate(self, certificate: bool) -> Self {
        Self { certificate, ..self }
    }

    /// Stops each call this long after it began.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops each call once its own tables need more than this many bytes.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Stops each call when `cancel` is switched.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `callback`, from any thread, with the first bounds and whenever one tightens.
    pub fn progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("engine", &self.engine)
            .field("certificate", &self.certificate)
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
