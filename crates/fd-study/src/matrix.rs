//! The bounds of all pairs, and their CSV form.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fd_io::Input;

use crate::{Bounds, Entry, Error, Shard};

/// How every matrix file begins: its top left cell.
pub(crate) const CORNER: &str = "flip distance,";

/// What is known about the distance of each pair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matrix {
    pub(crate) names: Vec<String>,
    bounds: HashMap<[usize; 2], Bounds>,
}

impl Matrix {
    /// A matrix for the triangulations of `input`, with no pair known.
    pub fn new(input: &Input) -> Self {
        Self { names: names(input), bounds: HashMap::new() }
    }

    /// The triangulations' paths as given, or their positions if one file holds them all.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The bounds of two triangulations in either order, if they have a result. A triangulation
    /// is at distance 0 from itself.
    pub fn bounds(&self, [a, b]: [usize; 2]) -> Option<Bounds> {
        if a == b && a < self.names.len() {
            return Some(Bounds::ZERO);
        }
        self.bounds.get(&[a.min(b), a.max(b)]).copied()
    }

    /// The pairs that have no result, in lexicographic order.
    pub fn missing(&self) -> impl Iterator<Item = [usize; 2]> {
        Shard::WHOLE.pairs(self.names.len()).filter(|pair| !self.bounds.contains_key(pair))
    }

    /// Adds a result. Of several for one pair, the tightest bounds are kept, and results that
    /// contradict each other are an error.
    pub fn insert(&mut self, entry: &Entry) -> Result<(), Error> {
        let bounds = self.bounds_with(entry)?;
        self.bounds.insert(entry.pair(), bounds);
        Ok(())
    }

    /// The bounds that the entry's pair would have after [`insert`](Self::insert).
    pub(crate) fn bounds_with(&self, entry: &Entry) -> Result<Bounds, Error> {
        let (pair @ [start, target], new) = (entry.pair(), entry.bounds());
        check_pair(pair, self.names.len())?;
        let old = self.bounds(pair).unwrap_or(new);
        old.intersect(new).ok_or_else(|| {
            Error::Invalid(format!("pair {start} {target} has both the results {old} and {new}"))
        })
    }

    /// Writes the symmetric matrix, with the names as first row and column. A cell holds the
    /// distance, or bounds such as `12..15` if it is unproved, or nothing if it has no result.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let names: Vec<String> = self.names.iter().map(|name| text_cell(name)).collect();
        writeln!(out, "{CORNER}{}", names.join(","))?;
        for (row, name) in names.iter().enumerate() {
            write!(out, "{name}")?;
            for column in 0..names.len() {
                match self.bounds([row, column]) {
                    Some(bounds) => write!(out, ",{bounds}")?,
                    None => write!(out, ",")?,
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

pub(crate) fn names(input: &Input) -> Vec<String> {
    let name = |position: usize| match input.is_one_file() {
        true => position.to_string(),
        false => input.label(position).to_owned(),
    };
    (0..input.len()).map(name).collect()
}

/// What a [`Matrix`] calls each triangulation, but without folders, which a picture should not give
/// away.
pub fn short_names(input: &Input) -> Vec<String> {
    let short = |name: String| {
        let is_file = |path: &PathBuf| name.starts_with(&*path.to_string_lossy());
        let file = Path::new(&name).file_name().filter(|_| input.paths().iter().any(is_file));
        file.map_or_else(|| name.clone(), |file| file.to_string_lossy().into_owned())
    };
    names(input).into_iter().map(short).collect()
}

pub(crate) fn check_pair([start, target]: [usize; 2], count: usize) -> Result<(), Error> {
    if start < target && target < count {
        return Ok(());
    }
    Err(Error::Invalid(format!("{start} {target} is not a pair among {count} triangulations")))
}

/// A quoted cell. An apostrophe keeps spreadsheets from running a name as a formula.
fn text_cell(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", name.replace('"', "\"\""))
}
