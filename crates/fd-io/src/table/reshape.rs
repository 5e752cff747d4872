//! Tables made from others: parts, flat lists, transposed tables and data frames.

use std::cmp::Ordering;

use super::rows::Table;
use crate::document::Places;
use crate::error::{Result, refuse};
use crate::limits::{self, MAX_TRIANGULATIONS};
use crate::number;
use crate::options::Role;

impl Table {
    pub(super) fn select(&self, rows: impl Iterator<Item = u32> + Clone) -> Self {
        let places = self.places.select(rows.clone());
        let rows = rows.map(|row| self.row(row as usize).iter().copied());
        self.with_rows(self.header.clone(), rows, places)
    }

    /// With a first column that has no name, as the index of a data frame.
    fn with_index(mut self, labels: &[String]) -> Self {
        let field = |label: &String| number::small(label).unwrap_or_else(|| self.word(label));
        let index = Vec::from_iter(labels.iter().map(field));
        let name = |at| self.name(at).map_or_else(|| at.to_string(), String::from);
        let header = [String::new()].into_iter().chain((0..self.width()).map(name)).collect();
        let rows = (index.iter().zip(self.rows()))
            .map(|(label, row)| [label].into_iter().chain(row).copied());
        self.with_rows(header, rows, self.places.clone())
    }

    /// Its columns from `first` on as rows. The one before them names the new columns, and the
    /// header becomes the index.
    pub(super) fn transposed(&self, first: usize) -> Result<Self> {
        let columns = first..self.widest();
        if let Some(short) = self.rows().position(|row| row.len() < columns.end) {
            self.value(short, columns.end - 1)?;
        }
        let name = |field| self.text(field).map_or_else(|| field.to_string(), str::to_lowercase);
        let names = first.checked_sub(1).into_iter().flat_map(|at| self.column(at)).map(name);
        let rows = columns.clone().map(|at| self.column(at));
        let mut table = self.with_rows(names.collect(), rows, Places::named("column"));
        table.may_have_header = !self.is_array && first == 0 && self.counts_from(0, 0);
        Ok(match self.header.get(columns).filter(|_| first > 0) {
            Some(labels) => table.with_index(labels),
            None => table,
        })
    }

    /// Whether it has the shape of a row for each coordinate or corner, with no names above them.
    pub(super) fn is_wide(&self, numeric: &[usize]) -> bool {
        let is_numbered = self.header.iter().skip(1).all(|name| number::small(name).is_some());
        (2..=3).contains(&self.len()) && numeric.len() > 4 && is_numbered
    }

    /// The rows below a first row `0,1,2,...`, if they are few and long, as in a transposed table.
    pub(super) fn transposed_below_header(&self) -> Option<Self> {
        let is_such =
            self.may_have_header && (2..=4).contains(&self.len()) && self.row(1).len() > 3;
        is_such.then(|| self.select(1..self.len() as u32))
    }

    /// The table without the rows that may be no data, and the note for reading it so.
    pub(super) fn without_doubtful(&self) -> Option<(Self, String)> {
        let (rows, what) = match self.may_have_header {
            true => (&[0][..], "the header that pandas writes"),
            false => (&self.comment_like[..], "a comment"),
        };
        let note = format!("{} is read as {what}", self.places.of(*rows.first()? as usize));
        let kept = (0..self.len() as u32).filter(|row| rows.binary_search(row).is_err());
        (rows.len() < self.len()).then(|| (self.select(kept), note))
    }

    /// All its numbers, if they stand in one row or in one column.
    pub(super) fn flat(&self, numeric: &[usize]) -> Option<&[f64]> {
        // JavaScript writes a typed array as an object with the keys 0, 1 and so on.
        let is_unnamed =
            || self.header.iter().zip(0..).all(|(name, at)| name.parse() == Ok::<usize, _>(at));
        match *numeric {
            [_] if self.values.len() == self.len() => Some(&self.values),
            [first, ..] if self.len() == 1 && is_unnamed() => Some(&self.values[first..]),
            _ => None,
        }
    }

    /// A flat list of its fields as rows of `size`, which are called `name`.
    pub(super) fn folded(&self, flat: &[f64], size: usize, name: &str) -> Self {
        let rows = flat.chunks(size).map(|row| row.iter().copied());
        self.with_rows(Vec::new(), rows, Places::named(name))
    }
}

/// The lists of rows that end at `ends`. They are triangulations, unless `may_be_corners` and they
/// have the shape of `points[triangles]`.
pub(crate) fn split(
    table: Table,
    ends: &[u32],
    may_be_corners: Option<Role>,
) -> Result<Vec<Table>> {
    let (&[size, _, ..], width) = (ends, table.width()) else { return Ok(vec![table]) };
    let is_even = ends.iter().zip(1..).all(|(&end, at)| u64::from(end) == at * u64::from(size))
        && table.rows().all(|row| row.len() == width);
    let has_fraction = || table.values.iter().any(|&value| number::as_vertex(value).is_none());
    if is_even
        && [size as usize, width].iter().all(|length| (1..=3).contains(length))
        && may_be_corners.is_some_and(|role| role != Role::Cells || has_fraction())
    {
        let mut cells = table.folded(&table.values, size as usize * width, "triangles");
        cells.places = table.places.select(ends.iter().map(|end| end - 1));
        cells.corners = Some(size as usize);
        return Ok(vec![cells]);
    }
    limits::check(ends.len(), MAX_TRIANGULATIONS, "triangulations")?;
    Ok([0].iter().chain(ends).zip(ends).map(|(&start, &end)| table.select(start..end)).collect())
}

/// The rows of `table` under the labels `index`.
pub(crate) fn indexed(table: Table, index: &[String]) -> Result<Table> {
    if index.len() != table.len() || table.rows().any(|row| row.len() != table.width()) {
        refuse!("its lists differ in length; give each row the same fields");
    }
    let mut table = table.with_index(index);
    table.is_array = false;
    Ok(table)
}

/// An object with these `keys`, whose values are either the columns of a frame or its rows.
pub(super) fn oriented(table: Table, keys: &[String]) -> Result<Table> {
    // Columns have names, one of which may be x. Failing that, there are more rows than columns.
    let rank = |names: &[String]| {
        let is_named = names.iter().any(|name| number::small(name).is_none());
        (names.iter().any(|name| name == "x"), is_named && !table.header.is_empty())
    };
    let (by_names, count, width) =
        (rank(keys).cmp(&rank(&table.header)), keys.len(), table.width());
    let table = indexed(table, keys)?;
    let mut table = match by_names.then(width.cmp(&count)) {
        Ordering::Less => table,
        _ => table.transposed(1)?,
    };
    table.is_unoriented = by_names.is_eq() && count.max(width) <= 5;
    Ok(table)
}
