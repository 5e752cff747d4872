//! What a command on one pair has read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use fd_draw::Drawing;
use fd_io::{Claimed, Input, Output, Pair, ReadOptions, Source};
use fd_tri::Instance;

use crate::args::{InputArgs, source};
use crate::{output, terminal};

/// The input of a command on one pair.
pub(crate) struct Job {
    pub(crate) input: Input,
    pub(crate) pair: Arc<Pair>,
    options: ReadOptions,
    title: String,
}

impl Job {
    pub(crate) fn read(args: &InputArgs) -> Result<Self> {
        let options = args.read.options();
        let input = Input::read(args.sources()?, &options)?;
        let pair = input.pair(args.pair())?;
        pair.notes().iter().for_each(terminal::note);
        Ok(Self { input, pair: Arc::new(pair), options, title: title(args) })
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
        let source = source(path.as_os_str(), Source::file)?;
        Ok(Claimed::read_for(source, &self.options, self.instance(), self.pair.numbering())?)
    }

    /// The file to write, if one was asked for. It is none of the inputs and none of `others`.
    pub(crate) fn output(
        &self,
        path: &Option<PathBuf>,
        others: &[&Option<PathBuf>],
    ) -> Result<Option<Output>> {
        let mut taken = self.input.paths().to_vec();
        taken.extend(others.iter().copied().flatten().cloned());
        path.as_deref().map(|path| output::reserve(path, &taken)).transpose()
    }

    pub(crate) fn drawing(&self) -> Drawing<'_> {
        let trees = self.pair.trees();
        Drawing::new(self.instance())
            .title(&self.title)
            .vertex_numbers(self.outer())
            .as_trees(trees.is_some())
            .leaf_names(trees.map_or(Vec::new(), |trees| trees.leaf_labels().to_vec()))
    }
}

/// The names of the inputs without their folders, which a picture should not give away.
fn title(args: &InputArgs) -> String {
    let files = args.inputs.iter().map(Path::new).filter(|path| path.is_file());
    let names: Vec<_> =
        files.filter_map(|path| Some(path.file_name()?.to_string_lossy())).collect();
    if names.is_empty() { "flipdist".into() } else { names.join(", ") }
}
