//! Output files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, ErrorKind, Result};

/// A place to write to, checked not to be an input.
///
/// A file is written beside its destination and then renamed, so a failure leaves the old one. A
/// symbolic link is followed. A pipe or device is written directly.
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
    /// The file to replace, or `None` for a pipe or device.
    file: Option<PathBuf>,
}

/// Written content that has yet to take the destination's place.
pub(crate) struct Staged<'a> {
    output: &'a Output,
    temporary: Option<NamedTempFile>,
}

impl Output {
    /// Checks that `path` can be written and is none of `inputs`, under any name. Call it before
    /// long work, so that a mistyped path costs nothing.
    pub fn new(path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<Self> {
        let path = path.as_ref();
        let refuse =
            |cause: &str| Error::new(cause).of_kind(ErrorKind::Write).in_file(path.display());
        let is_input = |input: &PathBuf| {
            input.is_file() && same_file::is_same_file(path, input).unwrap_or(false)
        };
        let file = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(refuse("it is a folder; name a file")),
            Ok(found) if !found.is_file() => None,
            Ok(_) if inputs.iter().any(is_input) => {
                return Err(refuse(
                    "it is an input, and would be overwritten; choose another name",
                ));
            }
            // These stand for a stream that is open already, even when that leads to a file.
            Ok(_)
                if ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
                    .iter()
                    .any(|p| path.starts_with(p)) =>
            {
                None
            }
            Ok(found) if found.permissions().readonly() => return Err(refuse("it is read-only")),
            Ok(_) => Some(fs::canonicalize(path).map_err(|error| Error::writing(path, &error))?),
            Err(_) => Some(fs::read_link(path).map_or(path.into(), |to| folder_of(path).join(to))),
        };
        if let Some(file) = &file {
            if !folder_of(file).is_dir() {
                return Err(refuse("its folder does not exist; create it first"));
            }
            temporary_beside(file).map_err(|error| Error::writing(path, &error))?;
        }
        Ok(Self { path: path.into(), file })
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this is a pipe or device, to which each write adds.
    #[doc(hidden)]
    pub fn is_stream(&self) -> bool {
        self.file.is_none()
    }

    /// Replaces the file with what `content` writes.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.stage(content)?.commit()
    }

    pub(crate) fn stage(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged<'_>> {
        let fill = |file: &File| {
            let mut writer = BufWriter::with_capacity(1 << 16, file);
            content(&mut writer).and_then(|()| writer.flush())
        };
        let write = || match &self.file {
            None => fill(&File::options().append(true).open(&self.path)?).map(|()| None),
            Some(file) => {
                let temporary = temporary_beside(file)?;
                if let Ok(old) = fs::metadata(file) {
                    temporary.as_file().set_permissions(old.permissions())?;
                }
                fill(temporary.as_file())?;
                // Some file systems report a full disk only now.
                temporary.as_file().sync_all().map(|()| Some(temporary))
            }
        };
        let temporary = write().map_err(|error| Error::writing(&self.path, &error))?;
        Ok(Staged { output: self, temporary })
    }
}

impl Staged<'_> {
    pub(crate) fn commit(self) -> Result<()> {
        if let (Some(temporary), Some(file)) = (self.temporary, &self.output.file) {
            temporary
                .persist(file)
                .map_err(|failed| Error::writing(&self.output.path, &failed.error))?;
        }
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Created like any file, so that it gets the usual permissions and not a temporary file's.
fn temporary_beside(file: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".flipdist-")
        .make_in(folder_of(file), |path| File::create_new(path))
}
