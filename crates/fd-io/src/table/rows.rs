//! The table itself: its fields, and the names of its columns.

use std::fmt::Display;
use std::rc::Rc;

use super::decimal::{DecimalMark, is_meant_as_number};
use crate::document::Places;
use crate::error::{Error, Result, counted, quote, refuse};
use crate::limits::{self, MAX_COLUMNS, MAX_FIELDS, MAX_ROWS};
use crate::{Numbering, number};

const INDEX_NAMES: &str = "|id|index|idx|no|no.|nr|nr.|#|row|fid|objectid|node|point|vertex|triangle|edge|step|unnamed: 0";

/// A field that is no number is this NaN plus the offset of its text, so that all fields copy alike.
const TEXT: u64 = 0x7ffc << 48;

/// Rows may differ in length.
#[derive(Clone, Default)]
pub(crate) struct Table {
    /// One name for each column, in lower case, or none at all.
    pub(crate) header: Vec<String>,
    /// Whether columns mean what their number says, as in JSON and arrays, so that none is an index.
    pub(crate) is_array: bool,
    /// Whether each row is the corners of a cell, and if so how many.
    pub(super) corners: Option<usize>,
    /// Whether the first row is `0,1,...`, which is also the header that pandas writes by default.
    pub(super) may_have_header: bool,
    /// Whether that row has words too, which may be names or its labels.
    pub(super) has_labelled_first: bool,
    /// Whether the first row is `30 2`, with 30 rows below it.
    pub(super) may_state_shape: bool,
    /// Whether its rows might as well be its columns, as in a small data frame without names.
    pub(super) is_unoriented: bool,
    /// Whether only blanks part its fields, and no comment names its columns.
    pub(super) is_blank: bool,
    /// The rows that begin as comments do, but look like the others.
    pub(super) comment_like: Vec<u32>,
    pub(super) mark: DecimalMark,
    pub(crate) places: Places,
    /// Row by row.
    pub(super) values: Vec<f64>,
    /// Where each row ends in `values`.
    ends: Vec<u32>,
    /// Each ends with a zero byte, which no text file has.
    texts: Rc<String>,
}

impl Table {
    pub(crate) fn array(places: Places) -> Self {
        Self { is_array: true, places, ..Self::default() }
    }

    pub(crate) fn of_array(columns: usize, values: Vec<f64>, places: Places) -> Result<Self> {
        let count = values.len().checked_div(columns).unwrap_or(0);
        if count * columns != values.len() {
            refuse!("{} values do not fill rows of {columns}", values.len());
        }
        limits::check(values.len(), MAX_FIELDS, "fields")?;
        let ends = (1..=count).map(|row| (row * columns) as u32).collect();
        Self { ends, values, ..Self::array(places) }.within_limits()
    }

    /// Adds a field to the row that is not yet ended.
    #[inline]
    pub(super) fn push(&mut self, value: f64) -> Result<()> {
        self.values.push(value);
        limits::check(self.values.len(), MAX_FIELDS, "fields")
    }

    /// The field for a text that is no number. That is a fault only if its column is used.
    pub(super) fn word(&mut self, text: &str) -> f64 {
        let field = f64::from_bits(TEXT + self.texts.len() as u64);
        Rc::make_mut(&mut self.texts).extend([text, "\0"]);
        field
    }

    pub(super) fn text(&self, field: f64) -> Option<&str> {
        let offset = field.to_bits().checked_sub(TEXT)?.try_into().ok()?;
        self.texts.get(offset..)?.split('\0').next()
    }

    /// The row that is not yet ended.
    pub(super) fn open_row(&mut self) -> &mut [f64] {
        &mut self.values[self.ends.last().map_or(0, |&end| end as usize)..]
    }

    #[inline]
    pub(super) fn end_row(&mut self, line: u32) -> Result<()> {
        self.ends.push(self.values.len() as u32);
        self.places.push(line);
        limits::check(self.len(), MAX_ROWS, "rows")
    }

    /// A few rows may be of any length, since they may be a flat or a transposed array.
    pub(super) fn within_limits(self) -> Result<Self> {
        let is_long = self.len() > 3 + usize::from(self.may_have_header);
        limits::check(if is_long { self.widest() } else { 0 }, MAX_COLUMNS, "columns")?;
        limits::check(self.len(), MAX_ROWS, "rows").map(|()| self)
    }

    /// Another table of this one's fields.
    pub(super) fn with_rows(
        &self,
        header: Vec<String>,
        rows: impl Iterator<Item: IntoIterator<Item = f64>>,
        places: Places,
    ) -> Self {
        let Self { is_array, is_blank, mark, .. } = *self;
        let texts = self.texts.clone();
        let mut table = Self { header, is_array, is_blank, mark, places, texts, ..Self::default() };
        for row in rows {
            table.values.extend(row);
            table.ends.push(table.values.len() as u32);
        }
        table
    }

    /// Whether a row begins as a comment does, while others do not.
    pub(crate) fn is_comment_like(&self, row: usize) -> bool {
        self.comment_like.len() < self.len()
            && self.comment_like.binary_search(&(row as u32)).is_ok()
    }

    /// The note for reading it with the rows that begin as comments do.
    pub(super) fn comment_like_note(&self) -> Option<String> {
        let place = self.places.of(*self.comment_like.first()? as usize);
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

    pub(super) fn widest(&self) -> usize {
        self.rows().map(<[_]>::len).max().unwrap_or(0)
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

    pub(super) fn fault_in(&self, row: usize, cause: impl Display) -> Error {
        self.blame(row, Error::new(cause))
    }

    /// The columns in which at least half of the rows have a number, or what is meant as one.
    pub(crate) fn numeric_columns(&self) -> Vec<usize> {
        if self.texts.is_empty() && self.values.len() == self.len() * self.widest() {
            return (0..self.width()).collect();
        }
        let mut counts = vec![0_u32; self.widest()];
        for row in self.rows() {
            for (count, &field) in counts.iter_mut().zip(row) {
                *count +=
                    u32::from(!field.is_nan() || self.text(field).is_none_or(is_meant_as_number));
            }
        }
        (0..counts.len()).filter(|&at| 2 * counts[at] as usize >= self.len()).collect()
    }

    #[inline]
    pub(crate) fn value(&self, row: usize, column: usize) -> Result<f64> {
        match self.row(row).get(column) {
            Some(&value) if !value.is_nan() || self.text(value).is_none() => Ok(value),
            field => Err(self.fault(row, column, field.and_then(|&field| self.text(field)))),
        }
    }

    #[cold]
    fn fault(&self, row: usize, column: usize, text: Option<&str>) -> Error {
        let (fields, needed) = (counted(self.row(row).len(), "field"), column + 1);
        let error = match text {
            Some(text) => self.mark.parse(text).err().unwrap_or(number::not_a_number(text)),
            None => Error::new(format_args!(
                "this row has {fields}, but column {needed} is needed; complete it"
            )),
        };
        self.blame(row, error)
    }

    #[inline]
    pub(crate) fn vertex(&self, row: usize, column: usize) -> Result<u32> {
        number::vertex(self.value(row, column)?).map_err(|error| self.blame(row, error))
    }

    /// Whether a column counts the rows, from 0 or from 1.
    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        self.counts_from(0, column) || self.counts_from(1, column)
    }

    pub(super) fn counts_from(&self, first: u32, column: usize) -> bool {
        self.column(column).zip(first..).all(|(value, row)| value == f64::from(row))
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
        let count = self.widest();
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
        let count = self.row(row).len();
        let cause =
            format!("this row has {count} fields where the others have {width}; correct it");
        Err(self.fault_in(row, cause))
    }

    /// Explains why there are too few columns of numbers.
    pub(super) fn too_narrow(&self, needed: &str) -> Error {
        let in_row = |row| (0..self.row(row).len()).find_map(|at| self.value(row, at).err());
        let fault = (0..self.len()).find_map(in_row);
        let error = fault.unwrap_or_else(|| self.fault_in(0, "there are too few numbers"));
        error.hint(format_args!("each row needs {needed} (--input-format names another format)"))
    }
}
