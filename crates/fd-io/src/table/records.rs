//! Cuts delimited text into rows, and rows into fields.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::decimal::{is_meant_as_number, is_number};
use crate::error::{Error, Result};
use crate::limits::{self, MAX_FIELDS};

/// Any run of spaces and tabs.
pub(super) const BLANK: u8 = b' ';
/// In order of precedence: blanks and commas also occur inside of numbers.
const DELIMITERS: [u8; 5] = [b';', b'\t', b'|', BLANK, b','];

#[derive(Default)]
pub(super) struct Records<'a> {
    rest: &'a str,
    next_line: u32,
    delimiter: u8,
    /// Whether a row that begins as a comment does may be data, so that its quotes count.
    has_labels: bool,
    /// Made when the first quote comes, since that takes longer than to read a small file.
    csv: Option<Reader>,
    /// Whether blanks part the latest row, and it has commas too.
    has_commas: bool,
    /// The latest row: its first line, and its fields without those that are empty at the end.
    pub(super) line: u32,
    pub(super) text: &'a str,
    pub(super) is_comment: bool,
    pub(super) fields: Vec<Cow<'a, str>>,
}

impl<'a> Records<'a> {
    pub(super) fn new(rest: &'a str, delimiter: u8, has_labels: bool) -> Self {
        Self { rest, next_line: 1, delimiter, has_labels, ..Self::default() }
    }

    pub(super) fn is_several_lines(&self) -> bool {
        self.next_line > self.line + 1
    }

    /// Moves to the next row that has a field. Returns whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool> {
        while !self.rest.is_empty() {
            self.split().map_err(|error| error.at_line(self.line))?;
            // A typed table may change its delimiter from one row to the next, and a spreadsheet
            // that found one column in a row of several saves the whole row in quotes.
            if let [only] = &self.fields[..]
                && !self.is_comment
                && only.contains([' ', '\t', ',', ';', '|'])
                && let Some(own) = delimiter_of_row(only)
                && (own != b',' || only.contains(", ") || self.text.contains('"'))
            {
                let mut inner = Records::new(only, own, false);
                inner.split()?;
                self.fields = inner.fields.iter().map(|field| field.to_string().into()).collect();
            }
            if self.has_commas
                && self.fields.iter().rev().skip(1).all(|f| is_number(f.trim_end_matches(',')))
            {
                self.drop_commas();
            }
            if !self.fields.iter().all(|field| field.bytes().all(|byte| b",;|".contains(&byte))) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn split(&mut self) -> Result<()> {
        let end = self.rest.bytes().position(|byte| byte == b'\n').unwrap_or(self.rest.len());
        (self.line, self.text) = (self.next_line, &self.rest[..end]);
        self.is_comment = is_comment(self.text);
        self.fields.clear();
        let (mut start, mut length, mut has_hash) = (0, end, false);
        let row = self.text.trim_ascii_end().trim_end_matches([';', ',']);
        for (at, byte) in row.bytes().chain([self.delimiter]).enumerate() {
            if byte == self.delimiter || (byte == b'\t' && self.delimiter == BLANK) {
                self.push(trim(&row[start..at]).into())?;
                start = at + 1;
            } else if byte == b'"'
                && (self.has_labels || !self.is_comment)
                && self.rest[at + 1..].contains('"')
            {
                self.fields.clear();
                length = self.split_quoted()?;
                has_hash = self.rest[..length].contains('#');
                break;
            }
            has_hash |= byte == b'#';
        }
        self.rest = self.rest.get(length + 1..).unwrap_or("");
        self.next_line += 1;
        if has_hash {
            self.cut_remark();
        }
        while self.fields.pop_if(|last| last.is_empty()).is_some() {}
        self.has_commas = self.delimiter == BLANK && self.fields.iter().any(|f| f.ends_with(','));
        // A label may stand before a tuple, as in `A: (4, 0)`.
        let is_tuple = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if self.has_commas && row.split(['(', '[']).skip(1).any(is_tuple) {
            self.drop_commas();
        }
        Ok(())
    }

    fn drop_commas(&mut self) {
        let is_listed = |field: &&mut Cow<str>| field.strip_suffix(',').is_some_and(is_number);
        self.fields.iter_mut().filter(is_listed).for_each(|field| _ = field.to_mut().pop());
    }

    #[inline]
    fn push(&mut self, field: Cow<'a, str>) -> Result<()> {
        if self.delimiter != BLANK || !field.is_empty() {
            self.fields.push(field);
        }
        limits::check(self.fields.len(), MAX_FIELDS, "fields")
    }

    /// Splits a row by RFC 4180, by which a field may have several lines. Returns its length.
    fn split_quoted(&mut self) -> Result<usize> {
        let (text, delimiter) = (self.rest, self.delimiter);
        let mut csv =
            self.csv.take().unwrap_or_else(|| ReaderBuilder::new().delimiter(delimiter).build());
        let (mut at, mut buffer) = (0, [0; 256]);
        loop {
            at = text.len() - text[at..].trim_start_matches(' ').len();
            let start = at;
            let is_last = loop {
                let (result, read, _) = csv.read_field(&text.as_bytes()[at..], &mut buffer);
                at += read;
                match result {
                    ReadFieldResult::Field { record_end } => break record_end,
                    ReadFieldResult::End => break true,
                    _ => {}
                }
            };
            // A label's own quotes play no part, so the field can stay a slice of the text.
            let raw = text[start..at].trim_end_matches(['\n', ' ', delimiter as char]);
            let inside = raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            let breaks = raw.bytes().filter(|&byte| byte == b'\n').count();
            // A stray quote must not swallow the rows below it.
            if breaks > 0 && inside.is_none_or(|text| text.replace("\"\"", "").contains('"')) {
                return Err(Error::new("a quote opens here and is not closed; close or remove it"));
            }
            self.next_line += breaks as u32;
            let field = if is_last { raw.trim_end_matches([';', ',']) } else { raw };
            self.push(trim(inside.unwrap_or(field)).into())?;
            if is_last {
                self.csv = Some(csv);
                return Ok(at - usize::from(text[..at].ends_with('\n')));
            }
        }
    }

    /// `#` begins a remark after a row's numbers. Before them it belongs to a label, as in `Lot #4`.
    fn cut_remark(&mut self) {
        let (mut before, mut after) = (0, self.numbers());
        for at in 0..self.fields.len() {
            let own = usize::from(is_number(&self.fields[at]));
            (before, after) = (before + own, after - own);
            let field = &self.fields[at];
            let Some((head, tail)) = field.split_once('#') else { continue };
            let (head, is_blank) = (trim(head), self.delimiter == BLANK);
            let begins = is_number(head)
                || (head.is_empty() && is_blank && at > 0 && !is_error_value(field));
            let is_label = after >= 2
                && (before + usize::from(!head.is_empty()) < 2 || (is_blank && !tail.is_empty()));
            if begins && !is_label {
                self.fields[at] = head.to_owned().into();
                return self.fields.truncate(at + 1);
            }
        }
    }

    fn numbers(&self) -> usize {
        self.fields.iter().filter(|field| is_number(field)).count()
    }

    /// Whether the delimiter gives the row two numbers, and leaves no others joined.
    fn is_row(&self) -> bool {
        let is_joined = |field: &Cow<str>| match self.delimiter {
            BLANK => {
                field.split(',').skip(1).filter(|part| is_number(part)).count() >= 2
                    && !is_number(field)
            }
            b'\t' => field.contains(' ') && is_meant_as_number(field) && !is_number(field),
            _ => false,
        };
        self.numbers() >= 2 && !self.fields.iter().any(is_joined)
    }
}

pub(super) fn is_comment(row: &str) -> bool {
    let row = row.trim_ascii_start();
    let row = row.strip_prefix('"').unwrap_or(row);
    matches!(row.as_bytes(), [b'#' | b'%', ..] | [b'/', b'/', ..]) && !is_error_value(row)
}

/// Whether the text begins with what a spreadsheet shows for a failed formula, such as `#DIV/0!`.
fn is_error_value(text: &str) -> bool {
    let name = text.strip_prefix('#').unwrap_or("");
    let rest = name.trim_start_matches(|c: char| c.is_ascii_uppercase() || c == '/' || c == '0');
    let name = &name[..name.len() - rest.len()];
    ["N/A", "NV"].contains(&name) || (name.len() >= 3 && rest.starts_with(['!', '?']))
}

#[inline]
fn trim(field: &str) -> &str {
    match field.as_bytes() {
        [b'0'..=b'9' | b'-', .., b'0'..=b'9'] | [b'0'..=b'9'] => field,
        // Accountants write negative numbers so, and dropping the brackets would lose the sign.
        [b'(', b'0'..=b'9', .., b')'] if is_meant_as_number(&field[1..field.len() - 1]) => field,
        _ => {
            let field = field.strip_prefix("=\"").unwrap_or(field);
            field.trim_matches(|c: char| c.is_ascii_whitespace() || "\"'()[]{}".contains(c))
        }
    }
}

fn split_line(line: &str, delimiter: u8) -> Option<Records<'_>> {
    let mut records = Records::new(line, delimiter, false);
    (line.contains(delimiter as char) || delimiter == BLANK).then(|| records.split().ok())??;
    Some(records)
}

fn delimiter_of_row(line: &str) -> Option<u8> {
    DELIMITERS.into_iter().find(|&own| split_line(line, own).is_some_and(|row| row.is_row()))
}

/// Whether a line holds at least two numbers.
pub(crate) fn is_row(line: &str) -> bool {
    delimiter_of_row(line).is_some()
}

/// Whether a line is such as `[0,5;2]`, which has a decimal comma and is no matrix of MATLAB.
pub(super) fn is_bracketed_row(line: &str) -> bool {
    line.starts_with(['[', '(', '{'])
        && line.contains([';', '\t'])
        && matches!(delimiter_of_row(line), Some(b';' | b'\t'))
}

/// The delimiter that makes rows of most of `sample`, or of several such the one that also gives
/// a name to each column.
pub(super) fn delimiter(sample: &[&str], head: &str) -> u8 {
    let score = |&own: &u8| {
        let rows = sample.iter().filter_map(|line| split_line(line, own)).filter(Records::is_row);
        let widths = Vec::from_iter(rows.map(|row| row.fields.len()));
        let mut above = head.lines().take(5).filter_map(|line| split_line(line, own));
        let has_header =
            above.any(|row| row.numbers() == 0 && widths.first() == Some(&row.fields.len()));
        // Between tabs, blanks make the same rows, and would make a header of a title.
        let has_header =
            has_header && !(own == BLANK && sample.iter().all(|line| line.contains('\t')));
        (widths.len(), has_header, widths.is_empty() && own == BLANK)
    };
    DELIMITERS.into_iter().rev().max_by_key(score).unwrap_or(BLANK)
}

/// The names in a header, and the fields of `rows` below it.
pub(crate) fn split_header<'a>(
    header: &str,
    rows: impl Iterator<Item = &'a str>,
) -> Option<(Vec<String>, impl Iterator<Item = Vec<Cow<'a, str>>>)> {
    let own = DELIMITERS.into_iter().find(|&own| own != BLANK && header.contains(own as char))?;
    let names = split_line(header, own)?.fields.iter().map(|name| name.to_lowercase()).collect();
    Some((names, rows.map(move |row| split_line(row, own).map_or(Vec::new(), |row| row.fields))))
}
