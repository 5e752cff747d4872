//! The input that a command has read, and the files that go with it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use fd_io::{Claimed, Input, Output, Pair, ReadOptions, Source};
use rayon::prelude::*;

use crate::args::{ReadArgs, source, sources};
use crate::{output, terminal};

pub(crate) struct Loaded {
    pub(crate) input: Input,
    options: ReadOptions,
    /// The names of the inputs without their folders, which a picture should not give away.
    pub(crate) title: String,
}

impl Loaded {
    pub(crate) fn read(arguments: &[OsString], read: &ReadArgs) -> Result<Self> {
        let options = read.options();
        let input = Input::read(sources(arguments)?, &options)?;
        Ok(Self { input, options, title: title(arguments) })
    }

    /// Validates every triangulation, and gives the notes on them.
    pub(crate) fn check_all(&self) -> Result<()> {
        let positions = (0..self.input.len()).into_par_iter();
        let error = positions.find_map_first(|at| self.input.triangulation(at).err());
        error.map_or(Ok(()), Err)?;
        self.input.notes().iter().for_each(terminal::note);
        Ok(())
    }

    /// Reads a claimed solution. The `pair` settles what a list of flips leaves open.
    pub(crate) fn claimed(&self, path: &Path, pair: Option<&Pair>) -> Result<Claimed> {
        let (source, numbering) = (source(path.as_os_str(), Source::file)?, self.input.numbering());
        Ok(match pair {
            Some(pair) => Claimed::read_for(source, &self.options, pair.instance(), numbering)?,
            None => Claimed::read(source, &self.options, numbering)?,
        })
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
}

fn title(arguments: &[OsString]) -> String {
    const MOST_NAMED: usize = 4;
    let files = arguments.iter().map(Path::new).filter(|path| path.is_file() || path.is_dir());
    let mut names: Vec<_> =
        files.filter_map(|path| Some(path.file_name()?.to_string_lossy())).collect();
    if names.len() > MOST_NAMED {
        names.splice(MOST_NAMED - 1..names.len() - 1, ["…".into()]);
    }
    if names.is_empty() { "flipdist".into() } else { names.join(", ") }
}
