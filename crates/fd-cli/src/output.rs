//! The files that commands write.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use fd_io::{Output, Written};

use crate::{interrupt, terminal};

/// A file to write that is none of `taken`, whether those exist yet or not.
pub(crate) fn reserve(path: &Path, taken: &[PathBuf]) -> Result<Output> {
    refuse_dash(path)?;
    let output = Output::new(path, taken)?;
    let resolved = |path: &Path| std::path::absolute(path).ok()?.parent()?.canonicalize().ok();
    let mut namesakes = taken.iter().filter(|other| other.file_name() == path.file_name());
    let is_taken = namesakes.any(|other| resolved(other) == resolved(path));
    ensure!(!is_taken, "{}: it is named twice; give each output its own file", path.display());
    Ok(output)
}

pub(crate) fn refuse_dash(path: &Path) -> Result<()> {
    ensure!(path != "-", "`-` is no output file; give a name, or leave the option out");
    Ok(())
}

/// Writes to the file, or without one to standard output.
pub(crate) fn deliver(
    output: Option<&Output>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let Some(output) = output else { return terminal::print(write).map(drop) };
    // Ending the process now would leave the temporary file behind.
    interrupt::catch();
    Ok(output.write(write)?)
}

/// The file name's extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Gives the writer's notes, and the files' names if they are not the one that was asked for.
pub(crate) fn tell(written: &Written, asked: &Path) {
    written.notes().iter().for_each(terminal::note);
    if written.paths() != [asked] {
        written.paths().iter().for_each(|path| terminal::note(format!("wrote {}", path.display())));
    }
}
