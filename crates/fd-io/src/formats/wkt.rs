//! Geometries as well-known text (OGC Simple Features), alone or in the rows of a table.

use std::io::{self, Write};

use fd_tri::Triangle;

use super::shapes::{self, Kind, Shapes};
use super::{Export, joined};
use crate::document::{Document, Places, Points};
use crate::error::{Error, Result, quote, refuse};
use crate::options::Role;
use crate::scan::Scanner;
use crate::table::{self, Table};
use crate::{Numbering, ReadOptions, number};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// Takes the name of a geometry with its `Z`, `M` or `ZM`, if coordinates or `EMPTY` follow. A
/// label may say `Triangle (left)`. Also returns whether it has `M` alone.
fn opening(text: &mut Scanner) -> Option<((Kind, bool), bool)> {
    let mut after = *text;
    let word = after.next();
    let name = word.trim_end_matches(['Z', 'M', 'z', 'm']);
    let (kind, mut tag) = (shapes::kind(name)?, &word[name.len()..]);
    if matches!(after.peek(), Some(b'Z' | b'M' | b'z' | b'm')) {
        tag = Some(after.next()).filter(|tag| tag.len() <= 2)?;
    }
    let mut ahead = after;
    let is_geometry = match ahead.next() {
        "(" => kind.0 == Kind::Collection || has_coordinates(ahead),
        word => word.eq_ignore_ascii_case("EMPTY"),
    };
    is_geometry.then(|| *text = after).map(|()| (kind, tag.eq_ignore_ascii_case("M")))
}

/// Whether an opening bracket is followed by another, by `EMPTY` or by two numbers.
fn has_coordinates(mut text: Scanner) -> bool {
    let first = text.next();
    ["(", "EMPTY"].contains(&first)
        || [first, text.next()].iter().all(|word| word.parse::<f64>().is_ok())
}

/// Whether a `#` that begins a line, or follows its geometry, begins a comment and not a label.
fn is_comment(rest: &str) -> bool {
    let line = rest[1..].split('\n').next().unwrap_or("");
    let Some((before, _)) = line.split_once('(') else { return true };
    let is_glued = line.starts_with(|c: char| !c.is_whitespace())
        && opening(&mut Scanner::new(line.trim_start_matches(['#', '"']))).is_none();
    !is_glued && !before.contains(SEPARATORS)
}

pub(crate) fn matches(head: &str) -> bool {
    let mut text = Scanner::new(head);
    while text.peek().is_some() {
        let before = head[..head.len() - text.rest().len()].trim_end_matches(' ');
        let is_first = before.is_empty() || before.ends_with('\n');
        if is_first && text.peek() == Some(b'#') && is_comment(text.rest()) {
            text.until('\n');
        } else if opening(&mut text).is_some() && text.take(b'(') {
            return true;
        } else {
            text.next();
        }
    }
    false
}

/// What has been passed of one line, or of one row with a quoted field of several.
#[derive(Clone, Copy, Default)]
struct Row<'a> {
    /// From its beginning on.
    text: &'a str,
    line: u32,
    separators: usize,
    has_geometry: bool,
    has_hash: bool,
    is_quoted: bool,
}

struct Reader<'a> {
    text: Scanner<'a>,
    shapes: Shapes,
    row: Row<'a>,
    /// The latest row with a geometry, or before the first such the latest of any kind.
    model: Option<Row<'a>>,
    /// Collections only group, so counting the open ones takes the place of recursion.
    open: u32,
}

/// Text beside a geometry is a table's other columns, and text above the first its header.
pub(crate) fn read(source: &str, role: Role, options: &ReadOptions) -> Result<Document> {
    let (text, shapes) = (Scanner::new(source), Shapes::new(None, options));
    let mut reader = Reader { text, shapes, row: Row::default(), model: None, open: 0 };
    reader.rows().map_err(|error| error.at_line(reader.text.line))?;
    let mut document = reader.shapes.finish(role);
    if document.lists.is_empty() {
        let points = &mut document.points[0];
        points.ids = ids(source, points).filter(|ids| ids.base().is_none());
        document.numbering.take_if(|_| points.ids.is_some());
    }
    Ok(document)
}

impl Reader<'_> {
    fn rows(&mut self) -> Result<()> {
        while self.text.peek().is_some() {
            self.row = Row { text: self.text.rest(), line: self.text.line, ..Row::default() };
            loop {
                self.token()?;
                let line = self.text.line;
                if self.text.peek().is_none()
                    || (self.text.line > line && !self.row.is_quoted && self.open == 0)
                {
                    break;
                }
            }
            self.end_row()?;
        }
        if self.open > 0 { self.text.expect(b')') } else { Ok(()) }
    }

    fn token(&mut self) -> Result<()> {
        let Self { text, row, .. } = self;
        let before = &row.text[..row.text.len() - text.rest().len()];
        if text.peek() == Some(b'#') && (before.is_empty() || before.ends_with([' ', '\n'])) {
            let may_begin =
                before.is_empty() || (row.has_geometry && !row.is_quoted && !row.has_hash);
            if may_begin && is_comment(text.rest()) {
                text.until('\n');
                return Ok(());
            }
            row.has_hash |= may_begin;
        }
        match opening(text) {
            Some(((Kind::Collection, _), _)) => {
                row.has_geometry = true;
                self.open += u32::from(text.next() == "(");
            }
            Some((kind, is_measured)) => {
                (row.has_geometry, self.shapes.is_measured) = (true, is_measured);
                self.shapes.read(kind, text)?;
            }
            None => match text.next() {
                ")" => self.open = self.open.saturating_sub(1),
                "(" if has_coordinates(*text) => refuse!(
                    "these coordinates follow no known geometry type; correct the name or the \
                     brackets before them"
                ),
                // A quote inside of a field, as in `5" nail`, opens nothing.
                "\"" => {
                    row.is_quoted = !row.is_quoted
                        && before.chars().next_back().is_none_or(|c| ",;\t| \"".contains(c))
                }
                "," | ";" | "|" if self.open == 0 && !row.is_quoted => row.separators += 1,
                "," => {}
                word if self.open > 0 => refuse!("{} is no geometry; correct it", quote(word)),
                _ => {}
            },
        }
        Ok(())
    }

    /// A row with as many fields as the others may lack its geometry only by leaving a field empty.
    fn end_row(&mut self) -> Result<()> {
        let row = self.row;
        if row.has_geometry {
            self.model = Some(row);
            return Ok(());
        }
        let line = row.text.split('\n').next().unwrap_or("");
        let is_empty = |field: &str| field.trim_matches([' ', '"', '[', ']', '(', ')']).is_empty();
        // psql ends with the count of the rows, in brackets.
        let is_remark = line.starts_with(['(', '%'])
            || line.starts_with("//")
            || (line.starts_with('#') && !row.has_hash);
        // Above the first geometry, a row below a header shows by its numbers that it is data.
        let is_data = |model: Row| {
            model.separators == row.separators
                && (model.has_geometry || (row.separators > 0 && line.contains(char::is_numeric)))
        };
        match self.model {
            _ if is_remark => {}
            Some(model) if is_data(model) && !line.split(SEPARATORS).any(is_empty) => {
                let cause = format!("{} holds no geometry, as the other rows do", quote(line));
                return Err(Error::on_line(row.line, cause).hint("correct or remove it"));
            }
            Some(model) if model.has_geometry => {}
            // A title that a spreadsheet has filled up with separators is no header.
            _ => self.model = Some(row).filter(|_| !line.ends_with(SEPARATORS)),
        }
        Ok(())
    }
}

/// The id column of a table that has one point in each row.
fn ids(source: &str, points: &Points) -> Option<Numbering> {
    let Places::Lines(places) = &points.places else { return None };
    let lines = Vec::from_iter(source.split('\n'));
    let header = lines[..*places.first()? as usize - 1].iter().rfind(|line| !line.is_empty())?;
    let (names, rows) =
        table::split_header(header, places.iter().map(|&line| lines[line as usize - 1]))?;
    let column = (0..names.len())
        .filter(|&at| Table::is_index_name(&names[at]))
        .min_by_key(|&at| names[at].is_empty())?;
    let ids = rows.map(|fields| number::parse_vertex(fields.get(column)?).ok());
    Numbering::from_ids(&ids.collect::<Option<Vec<u32>>>()?)
}

/// The points come first, so that they keep their numbers.
pub(crate) fn write(
    out: &mut dyn Write,
    export: &Export,
    triangles: &[Triangle],
) -> io::Result<()> {
    let tag = if export.heights.is_empty() { "" } else { " Z" };
    let position = |vertex| export.position(vertex, " ");
    let points = joined((0..export.points.len()).map(position), "), (");
    write!(out, "GEOMETRYCOLLECTION{tag} (\nMULTIPOINT{tag} (({points}))")?;
    for &triangle in triangles {
        write!(out, ",\nPOLYGON{tag} (({}))", joined(Export::ring(triangle).map(position), ", "))?;
    }
    writeln!(out, "\n)")
}
