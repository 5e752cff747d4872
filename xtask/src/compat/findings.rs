//! What a part has held against the release.

use std::fmt::Display;

use anyhow::Result;

/// A part goes on after a break, so that all are seen at once.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) checks: usize,
    pub(super) breaks: Vec<String>,
}

impl Findings {
    pub(super) fn note(&mut self, what: impl Display, outcome: Result<()>) {
        self.checks += 1;
        self.breaks.extend(outcome.err().map(|error| format!("{what}: {error:#}")));
    }
}
