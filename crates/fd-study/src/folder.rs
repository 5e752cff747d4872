//! The files of a study that is given as a folder.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::header::MAGIC;
use crate::matrix::CORNER;
use crate::read::first_bytes;

/// How the files begin that flipdist writes about a whole study.
const OUTPUTS: [&str; 4] =
    [MAGIC, CORNER, r#"{"format":"flipdist-center""#, r#"{"content_type":"CGSHOP2026_Solution""#];

/// The input files in `folder`, by name, with `t2` before `t10`.
///
/// A file called `points`, with any extension, comes first. If there is a subfolder `triangulation`
/// or `triangulations`, its files are the triangulations and no others. Hidden files, READMEs,
/// results files, centres and matrices are left out, so a study can keep its output beside its input.
pub fn files_in(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
    let folder = folder.as_ref();
    let (mut files, mut triangulations): (Vec<_>, Vec<_>) =
        list(folder)?.into_iter().partition(|path| has_stem(path, "points"));
    if let [first, second, ..] = files.as_slice() {
        let (first, second) = (first.display(), second.display());
        let cause = format!("the points could be {first} or {second}; name the files one by one");
        return Err(Error::in_file(folder, cause));
    }
    let subfolders = ["triangulation", "triangulations"].map(|name| folder.join(name));
    if let Some(subfolder) = subfolders.iter().find(|path| path.is_dir()) {
        triangulations = list(subfolder)?;
    }
    files.append(&mut triangulations);
    if files.is_empty() {
        return Err(Error::in_file(folder, "the folder holds no input files"));
    }
    Ok(files)
}

fn list(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::file(folder, "read"))? {
        let entry = entry.map_err(Error::file(folder, "read"))?;
        let (path, name) = (entry.path(), entry.file_name());
        let is_hidden = name.as_encoded_bytes().starts_with(b".");
        // A broken link stays in the list, to be reported as a bad file.
        let is_file = path.is_file() || !path.exists();
        if is_file && !is_hidden && !has_stem(&path, "readme") && !is_output(&path) {
            files.push((natural_key(&name), path));
        }
    }
    files.sort();
    Ok(files.into_iter().map(|(_, path)| path).collect())
}

fn has_stem(path: &Path, stem: &str) -> bool {
    path.file_stem().is_some_and(|own| own.eq_ignore_ascii_case(stem))
}

/// The extension counts too, since the file of a shard that has just begun is still empty.
fn is_output(path: &Path) -> bool {
    let longest = OUTPUTS.map(str::len).into_iter().fold(0, usize::max);
    path.extension().is_some_and(|extension| extension == "jsonl")
        || File::open(path)
            .and_then(|file| first_bytes(&file, longest))
            .is_ok_and(|start| OUTPUTS.iter().any(|magic| start.starts_with(magic.as_bytes())))
}

/// The name with each run of digits padded to one width.
fn natural_key(name: &OsStr) -> Vec<u8> {
    const WIDTH: usize = 20;
    let mut key = Vec::new();
    for run in name.as_encoded_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.resize(key.len() + WIDTH.saturating_sub(run.len()), b'0');
        }
        key.extend(run);
    }
    key
}
