//! The table itself: its numbers, the names of its columns, and what is wrong with its other fields.

use crate::document::Places;
use crate::error::{Error, Result, counted, quote, refuse};
use crate::limits::{self, MAX_COLUMNS, MAX_FIELDS, MAX_ROWS};
use crate::{Numbering, number};

const INDEX_NAMES: &str = "|id|index|idx|no|no.|nr|nr.|#|row|fid|objectid|node|point|vertex|triangle|edge|step|unnamed: 0";

/// Rows may differ in length.
#[derive(Clone, Default)]
pub(crate) struct Table {
    /// One name for each column, in lower case, or none at all.
    pub(crate) header: Vec<String>,
    /// Whether columns mean what their number says, as in JSON and arrays, so that none is an index.
    pub(crate) is_exact: bool,
    /// Whether each row is the corners of a cell, and if so how many.
    pub(crate) corners: Option<usize>,
    /// Whether the first row is `0,1,...`, which is also the header that pandas writes by default.
    pub(crate) may_have_header: bool,
    /// The rows that begin as comments do, but look like the others.
    pub(super) marked: Vec<u32>,
    pub(crate) places: Places,
    /// Row by row. A field that is no number is NaN.
    values: Vec<f64>,
    /// Where each row ends in `values`.
    ends: Vec<u32>,
    columns: Vec<Column>,
}

#[derive(Clone, Default)]
struct Column {
    /// How many fields are numbers, or meant to be.
    numbers: usize,
    /// What is wrong with the first field that is no number.
    fault: Option<Error>,
}

impl Table {
    pub(crate) fn exact(places: Places) -> Self {
        Self { is_exact: true, places, ..Self::default() }
    }

    pub(crate) fn of_array(columns: usize, values: Vec<f64>, places: Places) -> Result<Self> {
        let count = values.len().checked_div(columns).unwrap_or(0);
        if count * columns != values.len() {
            refuse!("{} values do not fill rows of {columns}", values.len());
        }
        check_size(count, columns, values.len())?;
        let column = Column { numbers: count, fault: None };
        Ok(Self {
            ends: (1..=count).map(|row| (row * columns) as u32).collect(),
            columns: vec![column; columns.min(MAX_COLUMNS)],
            values,
            ..Self::exact(places)
        })
    }

    /// The number of fields in the row that is not yet ended.
    pub(super) fn filled(&self) -> usize {
        self.values.len() - self.ends.last().map_or(0, |&end| end as usize)
    }

    /// Adds a field. Its fault counts only if its column is used, and is worded only if it is the first.
    #[inline]
    pub(super) fn push(
        &mut self,
        value: Option<f64>,
        is_meant: bool,
        fault: impl FnOnce() -> Error,
    ) -> Result<()> {
        let at = self.filled();
        if at == self.columns.len() && at < MAX_COLUMNS {
            self.columns.push(Column::default());
        }
        match (self.columns.get_mut(at), value) {
            (Some(column), _) => {
                column.numbers += usize::from(is_meant);
                if value.is_none() && column.fault.is_none() {
                    column.fault = Some(fault());
                }
            }
            (None, None) => return Err(fault()),
            (None, Some(_)) => limits::check(self.values.len(), MAX_FIELDS, "fields")?,
        }
        self.values.push(value.unwrap_or(f64::NAN));
        Ok(())
    }

    pub(super) fn end_row(&mut self, line: u32) -> Result<()> {
        self.ends.push(self.values.len() as u32);
        self.places.push(line);
        let widest = if self.len() == 4 { self.rows().map(<[_]>::len).max() } else { None };
        check_size(self.len(), widest.unwrap_or(self.row(self.len() - 1).len()), self.values.len())
    }

    /// Puts the fields of the row that is not yet ended into the columns `order`.
    pub(super) fn arrange(&mut self, order: &[usize]) {
        let start = self.values.len() - order.len();
        for (&column, value) in order.iter().zip(self.values[start..].to_vec()) {
            self.values[start + column] = value;
        }
    }

    /// Some of the rows, as a table of their own.
    pub(super) fn select(&self, rows: impl Iterator<Item = u32> + Clone) -> Self {
        let mut part = Self {
            header: self.header.clone(),
            is_exact: self.is_exact,
            places: self.places.select(rows.clone()),
            ..Self::default()
        };
        for row in rows {
            for (at, &value) in self.row(row as usize).iter().enumerate() {
                let fault = self.columns.get(at).and_then(|column| column.fault.as_ref());
                let value = Some(value).filter(|value| !value.is_nan() || fault.is_none());
                part.push(value, value.is_some(), || fault.cloned().expect("it is a fault"))
                    .expect("it fitted before");
            }
            part.ends.push(part.values.len() as u32);
        }
        part
    }

    /// The table without the rows that may be no data, and the note for reading it so.
    pub(super) fn without_doubtful(&self) -> Option<(Self, String)> {
        let (rows, what) = match self.may_have_header {
            true => (&[0][..], "the header that pandas writes"),
            false => (&self.marked[..], "a comment"),
        };
        let note = format!("{} is read as {what}", self.places.of(*rows.first()? as usize));
        let kept = (0..self.len() as u32).filter(|row| rows.binary_search(row).is_err());
        (rows.len() < self.len()).then(|| (self.select(kept), note))
    }

    /// Whether a row begins as a comment does, while others do not.
    pub(crate) fn is_marked(&self, row: usize) -> bool {
        self.marked.len() < self.len() && self.marked.binary_search(&(row as u32)).is_ok()
    }

    /// The note for reading it with the rows that begin as comments do.
    pub(super) fn marked_note(&self) -> Option<String> {
        let place = self.places.of(*self.marked.first()? as usize);
        Some(format!(
            "{place} begins as a comment does, but has the fields of a row and is read as one"
        ))
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The length of the first row.
    pub(crate) fn width(&self) -> usize {
        self.ends.first().map_or(0, |&end| end as usize)
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[f64] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.values[start as usize..self.ends[row] as usize]
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.len()).map(|row| self.row(row))
    }

    /// A field that is missing is NaN.
    pub(super) fn column(&self, at: usize) -> impl Iterator<Item = f64> {
        self.rows().map(move |row| row.get(at).copied().unwrap_or(f64::NAN))
    }

    pub(crate) fn name(&self, column: usize) -> Option<&str> {
        self.header.get(column).map(String::as_str)
    }

    pub(crate) fn blame(&self, row: usize, error: Error) -> Error {
        error.at(self.places.of(row))
    }

    /// The columns in which at least half of the rows have a number.
    pub(crate) fn numeric_columns(&self) -> Vec<usize> {
        let is_numeric =
            |&at: &usize| self.columns.get(at).is_none_or(|c| 2 * c.numbers >= self.len());
        (0..self.columns.len().max(self.width())).filter(is_numeric).collect()
    }

    #[inline]
    pub(crate) fn value(&self, row: usize, column: usize) -> Result<f64> {
        let Some(&value) = self.row(row).get(column) else {
            let fields = counted(self.row(row).len(), "field");
            let cause = format_args!(
                "this row has {fields}, but column {} is needed; complete it",
                column + 1
            );
            return Err(self.blame(row, Error::new(cause)));
        };
        match value.is_nan().then(|| self.columns.get(column)?.fault.clone()).flatten() {
            Some(fault) => Err(self.blame(row, fault)),
            None => Ok(value),
        }
    }

    #[inline]
    pub(crate) fn vertex(&self, row: usize, column: usize) -> Result<u32> {
        number::vertex(self.value(row, column)?).map_err(|error| self.blame(row, error))
    }

    /// The row and column of each number, if they stand in one row or in one column.
    pub(super) fn flat(&self, numeric: &[usize]) -> Option<Vec<(usize, usize)>> {
        match *numeric {
            [only] if self.rows().all(|row| row.len() == 1) => {
                Some((0..self.len()).map(|row| (row, only)).collect())
            }
            [first, ..] if self.len() == 1 && self.header.is_empty() => {
                Some((first..self.width()).map(|at| (0, at)).collect())
            }
            _ => None,
        }
    }

    /// Whether a column counts the rows, from 0 or from 1.
    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        [0, 1]
            .into_iter()
            .any(|first| self.column(column).zip(first..).all(|(v, row)| v == f64::from(row)))
    }

    pub(super) fn is_constant(&self, column: usize) -> bool {
        self.column(column).zip(self.column(column).skip(1)).all(|(a, b)| a == b)
    }

    /// Whether each row is the numbers below `count` in some order.
    pub(super) fn permutes(&self, count: usize) -> bool {
        self.rows().all(|row| {
            let mut row = row.to_vec();
            row.sort_by(f64::total_cmp);
            row.into_iter().eq((0..count).map(|number| number as f64))
        })
    }

    pub(super) fn ids(&self, column: usize) -> Option<Numbering> {
        Numbering::from_ids(
            &self.column(column).map(number::as_vertex).collect::<Option<Vec<_>>>()?,
        )
    }

    /// Whether the header calls a column an index, or leaves it unnamed as pandas and R do.
    pub(super) fn is_named_as_index(&self, column: usize) -> bool {
        self.name(column).is_some_and(Self::is_index_name)
    }

    pub(crate) fn is_index_name(name: &str) -> bool {
        INDEX_NAMES.split('|').any(|known| known == name)
            || name.ends_with("_id")
            || name.ends_with(" id")
    }

    /// The columns that a flag names.
    pub(super) fn named_by(&self, flag: &str, names: &[String], most: usize) -> Result<Vec<usize>> {
        if !(2..=most).contains(&names.len()) {
            refuse!("{flag} cannot take {}", counted(names.len(), "column"));
        }
        let count = self.columns.len();
        let find = |name: &String| {
            let position = name.trim().parse::<usize>().ok().and_then(|at| at.checked_sub(1));
            let named = || self.header.iter().position(|own| *own == name.trim().to_lowercase());
            match position.or_else(named) {
                Some(at) if at < count => Ok(at),
                _ => refuse!(
                    "there is no column {}; give {flag} names from the header, or positions from 1 to {count}",
                    quote(name)
                ),
            }
        };
        names.iter().map(find).collect()
    }

    /// A number too many is as suspect as one too few: it may be half of `1,5`.
    pub(super) fn check_no_surplus(&self, numeric: &[usize]) -> Result<()> {
        // With fewer than two columns of numbers, the table has a worse fault to report.
        let [_, .., last] = *numeric else { return Ok(()) };
        let width = self.header.len().max(last + 1);
        let Some(row) = self.rows().position(|row| row.iter().skip(width).any(|v| !v.is_nan()))
        else {
            return Ok(());
        };
        let cause = format_args!(
            "this row has {} fields where the others have {width}; correct it",
            self.row(row).len()
        );
        Err(self.blame(row, Error::new(cause)))
    }

    /// Explains why there are too few columns of numbers.
    pub(super) fn too_narrow(&self, needed: &str) -> Error {
        let fault = self.columns.iter().find_map(|column| column.fault.clone());
        let error = self.blame(0, fault.unwrap_or_else(|| Error::new("there are too few numbers")));
        error.hint(format_args!("each row needs {needed} (--input-format names another format)"))
    }
}

/// A few rows may be of any length, since they may be a flat or a transposed array.
fn check_size(rows: usize, columns: usize, fields: usize) -> Result<()> {
    limits::check(if rows > 3 { columns } else { 0 }, MAX_COLUMNS, "columns")?;
    limits::check(rows, MAX_ROWS, "rows")?;
    limits::check(fields, MAX_FIELDS, "fields")
}
