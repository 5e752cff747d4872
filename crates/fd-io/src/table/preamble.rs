//! What stands above a table's data: titles, a header, the count of the rows.
//!
//! A mistyped first row must not pass for a title: that would renumber every point after it.

use super::decimal::is_meant_as_number;
use super::records::{BLANK, Records};
use super::rows::Table;
use crate::error::{Error, Result, quote};
use crate::limits::MAX_COLUMNS;
use crate::number;

/// What programs write for a number that is missing.
const MISSING: [&str; 8] = ["", "na", "n/a", "#n/a", "none", "null", "missing", "error"];

/// Which of a row's first fields are numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Shape {
    numbers: u64,
    width: usize,
}

impl Shape {
    fn of(row: &Records) -> Self {
        let bits = row.fields.iter().take(64).map(|field| u64::from(is_meant_as_number(field)));
        Self {
            numbers: bits.rev().fold(0, |all, bit| all << 1 | bit),
            width: row.fields.len().min(64),
        }
    }

    /// The commonest shape of rows with two numbers, or else that of a single column.
    fn usual(sample: &[&str], delimiter: u8) -> Self {
        let shape = |line: &&str| {
            let mut row = Records::new(line, delimiter, true);
            row.advance().is_ok().then(|| Self::of(&row))
        };
        let mut shapes = Vec::from_iter(sample.iter().filter_map(shape));
        let is_column = shapes.len() >= 3 && shapes.iter().all(|shape| shape.width == 1);
        shapes.retain(|shape| shape.numbers.count_ones() >= 2 || is_column);
        let count = |shape: &&Self| shapes.iter().filter(|other| other == shape).count();
        shapes.iter().rev().max_by_key(count).copied().unwrap_or_default()
    }
}

enum Kind {
    Data,
    Header,
    /// `30`, `30 points`, or `30 3` above three columns.
    Count,
    /// Like the data but for one word.
    Suspect,
    Title,
}

#[derive(Default)]
pub(super) struct Preamble {
    usual: Shape,
    delimiter: u8,
    has_header: Option<bool>,
    header: Vec<String>,
    header_seen: bool,
    /// Whether a comment such as `# a,b,c` names the columns.
    is_named_in_comment: bool,
    /// Whether neither the file nor a flag has said that the first row of numbers is no header.
    is_open: bool,
    /// Whether the numbers of that row are `0,1,...`.
    counts_columns: bool,
    has_words: bool,
    /// A number that must be the count of the rows, and the error if it is not.
    count: Option<(f64, Error)>,
    /// The error for a row that is like the data but for a word, unless a header follows it.
    suspect: Option<Error>,
    /// The error for a table that has words but no data.
    if_empty: Option<Error>,
}

impl Preamble {
    pub(super) fn new(sample: &[&str], delimiter: u8, has_header: Option<bool>) -> Self {
        Self { usual: Shape::usual(sample, delimiter), delimiter, has_header, ..Self::default() }
    }

    /// Whether the rows begin with a label, which may begin as a comment does.
    pub(super) fn has_labels(&self) -> bool {
        self.usual.numbers != 0 && self.usual.numbers & 1 == 0
    }

    /// Whether a row is data, and not a comment.
    pub(super) fn admits(&self, row: &Records) -> bool {
        let is_alike = || {
            let (own, usual) = (Shape::of(row).numbers, self.usual.numbers);
            match self.delimiter {
                BLANK => {
                    own & usual == usual && !row.fields[0].trim_matches(['#', '%', '/']).is_empty()
                }
                _ => own.count_ones() >= usual.count_ones(),
            }
        };
        // Below a name such as `lot`, the other labels may be numbers.
        let is_label = |name: &String| {
            let is_short = name.len() <= 2 || name.ends_with(char::is_numeric);
            !is_short && !Table::is_index_name(name)
        };
        let is_numbered = || {
            let Shape { numbers, width } = Shape::of(row);
            let is_glued =
                row.fields[0].strip_prefix('#').is_some_and(|rest| number::small(rest).is_some());
            is_glued
                && numbers.count_ones() >= 3
                && Shape { numbers: numbers | 1, width } == self.usual
                && self.header.first().is_some_and(is_label)
        };
        !row.is_comment
            || (self.has_labels() && (is_alike() || row.is_several_lines()))
            || is_numbered()
    }

    /// numpy.savetxt writes its header as a comment.
    pub(super) fn comment(&mut self, row: &Records) {
        let mut names =
            Vec::from_iter(row.fields.iter().map(|f| f.trim_start_matches(['#', '%', '/', ' '])));
        names.retain(|name| !name.is_empty());
        self.is_named_in_comment |= self.delimiter != BLANK
            && names.len() == self.usual.width
            && names.iter().all(|name| name.len() <= 3 && !is_meant_as_number(name));
        if !self.header_seen && names.contains(&"x") && names.contains(&"y") {
            self.name_columns(&names);
        }
    }

    /// Takes a title, a header or a count, or else returns that the data begins with `row`.
    pub(super) fn ends_at(&mut self, row: &Records) -> Result<bool> {
        let fields = Vec::from_iter(row.fields.iter().take(MAX_COLUMNS).map(|field| &**field));
        let fault = self.mistyped(row);
        match self.kind(&fields, Shape::of(row), self.lacks_delimiter(row)) {
            Kind::Data => {
                self.is_open = self.has_header.is_none()
                    && !self.header_seen
                    && !self.is_named_in_comment
                    && self.count.is_none();
                self.has_words = counted_columns(&fields).is_none();
                self.counts_columns = counts_among_words(&fields) || !self.has_words;
                return self.suspect.take().map_or(Ok(true), Err);
            }
            Kind::Header => {
                // Below the names there may be a row of units.
                if !self.header.iter().any(|name| name == "x") {
                    self.name_columns(&fields);
                }
                (self.header_seen, self.suspect, self.count) = (true, None, None);
            }
            Kind::Count => {
                // Only the last can be the count of the rows. qhull writes the dimension before it.
                let earlier = self.count.replace((fields[0].parse().unwrap_or(f64::NAN), fault));
                let earlier = earlier.filter(|(count, _)| *count != 2.0).map(|(_, fault)| fault);
                self.suspect = self.suspect.take().or(earlier);
            }
            Kind::Suspect => _ = self.suspect.get_or_insert(fault),
            Kind::Title => {}
        }
        let cause =
            format_args!("{} is not a row of numbers, and none follows", quote(row.text.trim()));
        self.if_empty.get_or_insert(Error::on_line(row.line, cause));
        Ok(false)
    }

    fn lacks_delimiter(&self, row: &Records) -> bool {
        self.delimiter != BLANK && !row.text.contains(char::from(self.delimiter))
    }

    fn kind(&self, fields: &[&str], Shape { numbers, width }: Shape, is_apart: bool) -> Kind {
        let (usual, needed) = (self.usual, self.usual.numbers.count_ones());
        let filled = fields.iter().filter(|field| !field.is_empty());
        // Such as `Run 7 of 12`.
        let is_worded = numbers & numbers >> 1 == 0 && numbers.count_ones() >= 2;
        let lacking = (usual.numbers & !numbers).count_ones();
        let is_sentence =
            is_worded && width != usual.width && (lacking >= 2 || lacking == 1 && is_apart);
        let is_word = |field: &&&str| field.contains(char::is_alphabetic);
        let may_be_sentence = is_worded
            && lacking > 0
            && usual.numbers & usual.numbers >> 1 != 0
            && fields.iter().filter(is_word).count() >= 3;
        let is_data = filled.take_while(|field| is_meant_as_number(field)).count() >= 2
            || (!is_sentence && (numbers & usual.numbers).count_ones() >= needed.clamp(1, 2));
        let is_void = usual.numbers != 0
            && (self.header_seen || width == usual.width)
            && (0..64).all(|at| {
                usual.numbers >> at & 1 == 0 || fields.get(at).is_none_or(|field| is_missing(field))
            });
        // The rows have an index or a label that pandas' `,0,1` or `0,1,2` lacks.
        let is_pandas = counted_columns(fields).is_some_and(|count| {
            (count + 1 == usual.width && !self.has_labels())
                || (usual.width > 0
                    && width >= usual.width
                    && numbers != usual.numbers
                    && count == width)
        });
        let is_indexed = counts_among_words(fields)
            && fields
                .get(usual.numbers.trailing_zeros() as usize)
                .is_some_and(|name| Table::is_index_name(&name.to_lowercase()));
        let has_names = width == usual.width
            && (self.has_header.is_some() || ["x", "y"].iter().all(|name| fields.contains(name)));
        let is_all_numbers = needed as usize == usual.width;
        let has_pair = numbers & numbers >> 1 != 0 && numbers.count_ones() >= needed;
        match numbers {
            _ if self.has_header == Some(false) || is_void => Kind::Data,
            // MATLAB shows a matrix below `T =`.
            0 if fields.last() == Some(&"=") => Kind::Title,
            0 if width + 1 >= needed.max(3) as usize => Kind::Header,
            0 => Kind::Title,
            _ if !self.header_seen
                && (is_pandas
                    || is_indexed
                    || has_names
                    || (is_data && self.has_header.is_some())) =>
            {
                Kind::Header
            }
            0b11 if width == 2 && needed > 2 && fields[1] == usual.width.to_string() => Kind::Count,
            _ if is_data && may_be_sentence && !self.header_seen => Kind::Suspect,
            _ if is_data => Kind::Data,
            1 if width <= 2 => Kind::Count,
            _ if is_all_numbers && is_title_word(fields[0]) && !has_pair => Kind::Title,
            _ if width == usual.width || usual.width == 0 || has_pair => Kind::Suspect,
            _ => Kind::Title,
        }
    }

    fn mistyped(&self, row: &Records) -> Error {
        let labels = usize::from(self.has_labels());
        let cause = match row.fields.iter().skip(labels).find(|field| !is_meant_as_number(field)) {
            Some(word) if word.is_empty() => "a number is missing".into(),
            Some(word) => format!("{} is not a number", quote(word)),
            None => "this lone number is neither a row nor the count of the rows below".into(),
        };
        Error::on_line(row.line, cause)
            .hint("correct it, or begin the line with # if it is a title")
    }

    /// One name for each column, or none. pandas and R leave out the name of the index.
    fn name_columns(&mut self, fields: &[&str]) {
        let (names, is_blank) =
            (fields.iter().map(|field| field.to_lowercase()), self.delimiter == BLANK);
        // `x y` or `V1 V2 V3`, and not a title of as many words.
        let is_name = |name: &&str| name.len() <= 3 || name.ends_with(|c: char| c.is_ascii_digit());
        let has_known_name = ["x", "source"].iter().any(|name| fields.contains(name));
        // Or else the rows are longer by a label of two words.
        let is_misplaced = |(name, at): (&&str, u32)| {
            ["x", "y"].contains(name) && self.usual.numbers.unbounded_shr(at) & 1 == 0
        };
        let lacks_index = (fields.iter().all(is_name) || has_known_name)
            && !fields.iter().zip(1..).any(is_misplaced);
        self.header = match self.usual.width.checked_sub(fields.len()) {
            Some(1) if !is_blank || lacks_index => {
                [String::new()].into_iter().chain(names).collect()
            }
            Some(0) => names.collect(),
            // Columns may be empty at the end of a row, but between blanks a name may be two words.
            None if self.usual.width == 0 || !is_blank => names.collect(),
            _ => Vec::new(),
        };
    }

    pub(super) fn finish(self, mut table: Table) -> Result<Table> {
        // An export of no flips or edges still has its header. Other words are no table.
        let is_end = |name: &String| {
            ["remove", "source", "from", "edge"].iter().any(|s| name.starts_with(s))
        };
        let names_edges = self.header.len() <= 5 && self.header.iter().any(is_end);
        match (self.suspect, self.count, self.if_empty) {
            (Some(error), ..) => Err(error),
            (_, Some((count, error)), _) if count != table.len() as f64 => Err(error),
            (.., Some(error)) if table.len() == 0 && !names_edges => {
                Err(error.hint("if this is no table, name its format with --input-format"))
            }
            _ => {
                table.is_blank =
                    self.delimiter == BLANK && (self.header_seen || self.header.is_empty());
                table.has_labelled_first = self.has_words;
                table.may_have_header = self.is_open && self.counts_columns;
                table.may_state_shape =
                    self.is_open && table.row(0) == [table.len() as f64 - 1.0, 2.0];
                table.header = self.header;
                table.within_limits()
            }
        }
    }
}

/// How many columns the row numbers, if it is `0,1,...`, perhaps after an empty field.
fn counted_columns(fields: &[&str]) -> Option<usize> {
    let names = fields.strip_prefix(&[""]).unwrap_or(fields);
    let counts = names.iter().zip(0..).all(|(name, at): (_, u32)| *name == at.to_string());
    (counts && fields.len() > 1).then_some(names.len())
}

/// Whether the row's numbers are `0,1,...`, as when a frame has gained columns with names.
fn counts_among_words(fields: &[&str]) -> bool {
    let numbers = Vec::from_iter(fields.iter().copied().filter(|field| is_meant_as_number(field)));
    counted_columns(&numbers).is_some()
}

fn is_missing(word: &str) -> bool {
    MISSING.contains(&&*word.to_lowercase())
        || (word.starts_with('#') && word.ends_with(['!', '?']))
}

/// Whether a word such as `Sample` in `Sample 7` is too much of a word to be a mistyped number.
fn is_title_word(word: &str) -> bool {
    let mut letters = word.trim_end_matches(':').chars();
    letters.next().is_some_and(char::is_uppercase)
        && letters.clone().count() >= 3
        && letters.all(char::is_lowercase)
        && !is_missing(word)
        && !["True", "False"].contains(&word)
}
