//! Where a piece of input comes from.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, quote};
use crate::limits::{MAX_FILE_BYTES, check_size};
use crate::{number, packed};

/// One piece of input: a file, text or an array in memory, or the Delaunay triangulation.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) content: Content,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    File(PathBuf),
    Bytes(Vec<u8>),
    Tree(String),
    Array(Array),
    Delaunay,
}

/// Numbers row by row.
#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub(crate) columns: usize,
    pub(crate) values: Vec<f64>,
}

impl Source {
    /// A command-line argument: the word `delaunay`, a file, or else a tree that is written out.
    /// A file that is called `delaunay` is `./delaunay`.
    pub fn argument(argument: impl AsRef<OsStr>) -> Self {
        let path = Path::new(argument.as_ref());
        match path.to_str() {
            Some("delaunay") => Self::delaunay(),
            Some(text) if is_written_out(text.trim()) && !path.exists() => Self::tree(text),
            _ => Self::file(path),
        }
    }

    /// A file, or a pipe.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), content: Content::File(path) }
    }

    /// The content of a file. Messages call it `name`, whose extension helps to tell the format.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), content: Content::Bytes(bytes.into()) }
    }

    /// Like [`bytes`](Self::bytes), with all that `reader` holds, up to the limit on a file's size.
    pub fn reader(name: &str, reader: impl Read) -> Result<Self> {
        Ok(Self::bytes(name, read_all(reader, Path::new(name)).map_err(|e| e.in_file(name))?))
    }

    /// A binary tree in any notation, or the diagonals of a [polygon](crate::ReadOptions::polygon).
    pub fn tree(text: impl Into<String>) -> Self {
        let text = text.into();
        let is_short = text.len() <= 200 && !text.is_empty() && !text.contains(char::is_control);
        let name = if is_short { text.clone() } else { quote(&text) };
        Self { name, content: Content::Tree(text) }
    }

    /// The Delaunay triangulation, constrained to the region and the fixed edges of the others.
    pub fn delaunay() -> Self {
        Self { name: "delaunay".into(), content: Content::Delaunay }
    }

    /// An array, row by row. As the first source it holds points, in two or three columns. Later
    /// it holds triangles in three columns, or edges in two.
    pub fn array(name: impl Into<String>, columns: usize, values: Vec<f64>) -> Self {
        Self { name: name.into(), content: Content::Array(Array { columns, values }) }
    }

    /// An [`array`](Self::array) of integers. One that a double cannot hold is an error.
    pub fn integers(
        name: impl Into<String>,
        columns: usize,
        values: impl IntoIterator<Item = i128>,
    ) -> Result<Self> {
        let name = name.into();
        let convert = |(at, value): (usize, i128)| {
            number::from_integer(value).map_err(|error| {
                error.at(format_args!("row {}", at / columns.max(1))).in_file(&name)
            })
        };
        let values = values.into_iter().enumerate().map(convert).collect::<Result<_>>()?;
        Ok(Self::array(name, columns, values))
    }

    /// Reads a pipe into memory, so that it can be read again.
    pub(crate) fn keep_stream(&mut self) -> Result<()> {
        if let Some(path) = self.path().filter(|path| !path.is_file()) {
            self.content = Content::Bytes(read_file(path).map_err(|e| e.in_file(&self.name))?);
        }
        Ok(())
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path, if this is a file.
    pub fn path(&self) -> Option<&Path> {
        match &self.content {
            Content::File(path) => Some(path),
            _ => None,
        }
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        Self::file(path.as_ref())
    }
}

/// Tells a tree, or a polygon's diagonals, from the name of a missing file, such as `mesh (1).off`.
fn is_written_out(text: &str) -> bool {
    let has_extension = text.rsplit_once('.').is_some_and(|(_, end)| {
        end.starts_with(char::is_alphabetic) && end.chars().all(char::is_alphanumeric)
    });
    let is_all = |marks: &str| text.chars().all(|c| marks.contains(c));
    let is_dyck = (is_all("10") && text.starts_with('1') && text.ends_with('0'))
        || (is_all("UD") && text.starts_with('U') && text.ends_with('D'));
    let is_bracketed = text.contains(['(', ')', '[', '{'])
        && !has_extension
        && (text.starts_with('(') || !text.contains('/'));
    is_bracketed || is_diagonals(text) || (is_dyck && text.len() >= 4)
}

/// Whether the text is such as `0-2 0-3`. Papers put an en dash there.
pub(crate) fn is_diagonals(text: &str) -> bool {
    let is_joined =
        text.contains(['-', '\u{2013}']) && (text.contains(' ') || text.chars().count() == 3);
    text.chars().all(|c| "0123456789-\u{2013}, ".contains(c)) && (text.contains(',') || is_joined)
}

impl Content {
    pub(crate) fn into_bytes(self) -> Result<Vec<u8>> {
        match self {
            Self::File(path) => read_file(&path).and_then(packed::gunzip),
            Self::Bytes(bytes) => {
                check_size(bytes.len() as u64).and_then(|()| packed::gunzip(bytes))
            }
            Self::Tree(text) => Self::Bytes(text.into_bytes()).into_bytes(),
            Self::Array(_) | Self::Delaunay => Err(Error::new("a file is needed here")),
        }
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| Error::reading(path, &error);
    let file = File::open(path).map_err(failed)?;
    check_size(file.metadata().map_err(failed)?.len())?;
    read_all(file, path)
}

fn read_all(file: impl Read, path: &Path) -> Result<Vec<u8>> {
    let failed = |error| Error::reading(path, &error);
    let mut bytes = Vec::new();
    let mut file = file.take(MAX_FILE_BYTES + 1);
    // A device or a sparse file of zeros is refused before gigabytes of it are read.
    (&mut file).take(4096).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() == 4096 && bytes.iter().all(|&byte| byte == 0) {
        return Err(Error::new("it holds zero bytes where text should be; write the file again"));
    }
    file.read_to_end(&mut bytes).map_err(failed)?;
    check_size(bytes.len() as u64).map(|()| bytes)
}
