//! Reading results files.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::header::{Header, MAGIC};
use crate::{Error, Matrix};

impl Matrix {
    /// Merges results files of one study, such as its shards. They may overlap, and they may be
    /// unfinished or still growing.
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let mut contents = Contents::default();
        for path in paths {
            let path = path.as_ref();
            contents.add(path, &File::open(path).map_err(Error::file(path, "read"))?)?;
        }
        match contents.header {
            Some(_) => Ok(contents.matrix),
            None => Err(Error::Invalid("the results files are empty".into())),
        }
    }
}

/// What one or more results files hold together.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) header: Option<Header>,
    pub(crate) matrix: Matrix,
}

impl Contents {
    /// Adds a file, and returns the length of its whole lines. A line counts once its line end is
    /// written; a crash or a running writer can leave a last one without.
    pub(crate) fn add(&mut self, path: &Path, file: &File) -> Result<u64, Error> {
        let start = first_bytes(file, MAGIC.len()).map_err(Error::file(path, "read"))?;
        if !MAGIC.as_bytes().starts_with(&start) {
            return Err(Error::in_file(path, "it is not a results file of flipdist batch"));
        }
        let mut reader = BufReader::new(start.as_slice().chain(file));
        let (mut line, mut length) = (Vec::new(), 0);
        for number in 1_u64.. {
            line.clear();
            reader.read_until(b'\n', &mut line).map_err(Error::file(path, "read"))?;
            if !line.ends_with(b"\n") {
                break;
            }
            self.add_line(&line)
                .map_err(|cause| Error::in_file(path, format_args!("line {number}: {cause}")))?;
            length += line.len() as u64;
        }
        Ok(length)
    }

    fn add_line(&mut self, line: &[u8]) -> Result<(), String> {
        let line = str::from_utf8(line).map_err(|_| "it is not UTF-8")?.trim();
        if line.starts_with(MAGIC) {
            let added = self.add_header(&Header::parse(line)?);
            added.map_err(|difference| format!("it belongs to another study: {difference}"))
        } else if line.is_empty() {
            Ok(())
        } else {
            let added = line.parse().and_then(|entry| self.matrix.insert(&entry));
            added.map_err(|error| error.to_string())
        }
    }

    /// Fails with the first difference from the headers so far.
    pub(crate) fn add_header(&mut self, header: &Header) -> Result<(), String> {
        self.header.get_or_insert_with(|| header.clone()).update(header)?;
        self.matrix.names = header.names();
        Ok(())
    }
}

/// Up to `count` bytes.
pub(crate) fn first_bytes(file: &File, count: usize) -> std::io::Result<Vec<u8>> {
    let mut start = Vec::new();
    file.take(count as u64).read_to_end(&mut start)?;
    Ok(start)
}
