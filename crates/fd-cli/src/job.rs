//! What a command on one pair has read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use fd_draw::Drawing;
use fd_io::{Claimed, ClaimedCenter, Output, Pair};
use fd_tri::Instance;

use crate::args::InputArgs;
use crate::loaded::Loaded;
use crate::terminal;

/// The input of a command on one pair.
pub(crate) struct Job {
    pub(crate) loaded: Loaded,
    pub(crate) pair: Arc<Pair>,
}

/// A claimed solution, with as much of the input as it is about.
pub(crate) enum Subject {
    Pair(Job, Claimed),
    Center(Loaded, ClaimedCenter),
}

impl Subject {
    /// Only the solution tells whether the input has to hold a pair.
    pub(crate) fn read(loaded: Loaded, positions: Option<[usize; 2]>, path: &Path) -> Result<Self> {
        let pair = loaded.input.pair(positions);
        let claimed = loaded.claimed(path, pair.as_ref().ok());
        if let Some(center) = claimed.as_ref().ok().and_then(Claimed::to_center) {
            // `solve --pair I J --cgshop` writes a solution for all, which is checked with the same flags.
            ensure!(
                positions.is_none() || center.is_cgshop(),
                "a centre is that of all triangulations; leave out --pair"
            );
            loaded.check_all()?;
            return Ok(Self::Center(loaded, center));
        }
        // With many triangulations, a file that cannot be read may well have been meant as a centre.
        let (pair, claimed) = match (pair, claimed) {
            (Err(_), Err(error)) if positions.is_none() && loaded.input.len() > 2 => {
                return Err(error);
            }
            both => both,
        };
        Ok(Self::Pair(Job::of_pair(loaded, pair?), claimed?))
    }
}

impl Job {
    pub(crate) fn read(args: &InputArgs) -> Result<Self> {
        Self::new(Loaded::read(&args.inputs, &args.read)?, args.pair())
    }

    pub(crate) fn new(loaded: Loaded, positions: Option<[usize; 2]>) -> Result<Self> {
        let pair = loaded.input.pair(positions)?;
        Ok(Self::of_pair(loaded, pair))
    }

    fn of_pair(loaded: Loaded, pair: Pair) -> Self {
        pair.notes().iter().for_each(terminal::note);
        Self { loaded, pair: Arc::new(pair) }
    }

    pub(crate) fn instance(&self) -> &Instance {
        self.pair.instance()
    }

    /// Gives a vertex the number that it has in the input. All output goes through this.
    pub(crate) fn outer(&self) -> impl Fn(u32) -> u32 + Copy + Send + Sync {
        |vertex| self.pair.numbering().outer(vertex)
    }

    /// Reads a claimed solution for this input.
    pub(crate) fn claimed(&self, path: &Path) -> Result<Claimed> {
        self.loaded.claimed(path, Some(&self.pair))
    }

    /// As [`Loaded::output`].
    pub(crate) fn output(
        &self,
        path: &Option<PathBuf>,
        others: &[&Option<PathBuf>],
    ) -> Result<Option<Output>> {
        self.loaded.output(path, others)
    }

    pub(crate) fn drawing(&self) -> Drawing<'_> {
        let trees = self.pair.trees();
        Drawing::new(self.instance())
            .title(&self.loaded.title)
            .vertex_numbers(self.outer())
            .as_trees(trees.is_some())
            .leaf_names(trees.map_or(Vec::new(), |trees| trees.leaf_labels().to_vec()))
    }
}
