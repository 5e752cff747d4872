//! The files that a search keeps up to date.

use std::cmp::Reverse;
use std::path::{Path, absolute};

use fd_io::{CenterEvidence, CenterRecord, CgshopSolution, Input, Measure, Output, Source};
use fd_tri::Collection;
use serde::Serialize;

use crate::Error;
use crate::saved::Saved;

/// The better result is the greater: by its cost, then by its lower bound, then by whether a checker
/// can confirm that.
type Rank = (Reverse<usize>, usize, bool);

fn rank(cost: usize, lower_bound: usize, proof: Option<&CenterEvidence>) -> Rank {
    (Reverse(cost), lower_bound, proof.is_some_and(CenterEvidence::is_complete))
}

/// One file to save to.
pub(crate) struct Store {
    output: Output,
    is_cgshop: bool,
    /// On resuming, what a result has to match to replace the file's.
    held: Option<Rank>,
}

impl Store {
    pub(crate) fn new(output: Output, is_cgshop: bool) -> Self {
        Self { output, is_cgshop, held: None }
    }

    pub(crate) fn output(&self) -> &Output {
        &self.output
    }

    pub(crate) fn is_at(&self, path: Option<&Path>) -> bool {
        let own = self.output.path();
        // Not `canonicalize`, since the file need not exist yet.
        path.is_some_and(|path| matches!([path, own].map(absolute), [Ok(a), Ok(b)] if a == b))
    }

    /// The solution in the file. Anything else there is replaced, as in any output.
    pub(crate) fn read(&self, input: &Input, collection: &Collection) -> Option<Saved> {
        let source = (!self.output.is_stream()).then(|| Source::file(self.output.path()))?;
        Saved::read(source, input, collection).ok()
    }

    /// From now on, only a result as good as `saved` replaces the file.
    pub(crate) fn protect(&mut self, saved: &Saved, by: Measure) -> Result<(), Error> {
        let (by, claimed) = (if self.is_cgshop { Measure::Rounds } else { by }, &saved.claimed);
        if claimed.by() != by {
            return Err(Error::OtherMeasure(claimed.by()).in_file(&saved.name));
        }
        let lower_bound = claimed.lower_bound().unwrap_or(0);
        self.held = Some(rank(by.cost(&saved.paths), lower_bound, claimed.proof()));
        Ok(())
    }

    /// Writes `record`, whose JSON is `json`, and tells whether it was good enough for that.
    pub(crate) fn save(
        &mut self,
        input: &Input,
        record: &CenterRecord,
        json: &impl Serialize,
    ) -> Result<bool, fd_io::Error> {
        let offered = match self.is_cgshop {
            true => rank(record.paths().round_count(), 0, None),
            false => rank(record.upper_bound(), record.lower_bound(), record.proof()),
        };
        if self.held > Some(offered) {
            return Ok(false);
        }
        match self.is_cgshop {
            true => CgshopSolution::of_paths(input, record.paths()).write(&self.output)?,
            false => self.output.write(|out| {
                serde_json::to_writer(&mut *out, json)?;
                writeln!(out)
            })?,
        }
        // The bound is this run's own now, and its last word on that counts.
        self.held = self.held.map(|_| (offered.0, 0, false));
        Ok(true)
    }
}
