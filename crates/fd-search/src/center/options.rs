//! What a caller chooses for one search for a centre.

use std::fmt;
use std::sync::Arc;

use fd_dag::Paths;

use crate::Options;

type Callback = Arc<dyn Fn(&Paths) + Send + Sync>;

/// The settings of one search for a centre, by flips or by rounds.
#[derive(Clone, Default)]
#[must_use]
pub struct CenterOptions {
    pub(crate) options: Options,
    pub(crate) start: Option<Paths>,
    pub(crate) on_improvement: Option<Callback>,
}

impl CenterOptions {
    /// The limits, the certificate and the progress of `options`. Their engine plays no part.
    pub fn new(options: Options) -> Self {
        Self { options, start: None, on_improvement: None }
    }

    /// Goes on from a known solution, and returns none that is worse. Paths of another collection
    /// are ignored.
    pub fn start(self, paths: Paths) -> Self {
        Self { start: Some(paths), ..self }
    }

    /// Calls `callback`, from any thread, with the first solution and with each better one. No two
    /// calls overlap.
    pub fn on_improvement(self, callback: impl Fn(&Paths) + Send + Sync + 'static) -> Self {
        Self { on_improvement: Some(Arc::new(callback)), ..self }
    }
}

impl fmt::Debug for CenterOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("CenterOptions").field("options", &self.options))
            .field("has_start", &self.start.is_some())
            .finish_non_exhaustive()
    }
}
