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
    match line.split_once('(') {
        Some((before, _)) => {
            let is_glued = line.starts_with(|c: char| !c.is_whitespace())
                && opening(&mut Scanner::new(line.trim_start_matches(['#', '"']))).is_none();
            !is_glued && !before.contains(SEPARATORS)
        }
        None => true,
    }
}

pub(crate) fn matches(head: &str) -> bool {
    let mut text = Scanner::new(head);
    while text.peek().is_some() {
        let is_first = head[..head.len() - text.rest().len()]
            .trim_end_matches(' ')
            .bytes()
            .next_back()
            .is_none_or(|b| b == b'\n');
        if is_first && text.peek() == Some(b'#') && is_comment(text.rest()) {
            text.until('\n');
        } else if opening(&mut text).is_some() && text.take(b'(') {
            return true;
        }
        text.next();
    }
    false
}

/// What the scanner has passed of one line, or of one row with a quoted field of several.
#[derive(Clone, Copy, Default)]
struct Row<'a> {
    text: &'a str,
    line: u32,
    has_geometry: bool,
    separators: usize,
}

/// Text beside a geometry is a table's other columns, and text above the first its header.
/// Collections only group, so counting the open ones takes the place of recursion.
pub(crate) fn read(source: &str, role: Role, options: &ReadOptions) -> Result<Document> {
    let (mut text, mut shapes) = (Scanner::new(source), Shapes::new(None, options));
    let (mut row, mut usual, mut open, mut is_quoted) = (Row::default(), None, 0_u32, false);
    let mut end_line = 0;
    let mut read = || loop {
        let byte = text.peek();
        let is_first = byte.is_none() || (text.line > end_line && !is_quoted && open == 0);
        if is_first {
            match usual {
                _ if row.has_geometry => usual = Some(row.separators),
                Some(usual) => check_blank(&row, usual)?,
                None => {}
            }
            row = Row { text: text.rest(), line: text.line, ..Row::default() };
        }
        let is_after_blank = || source[..source.len() - text.rest().len()].ends_with([' ', '\n']);
        if byte == Some(b'#')
            && (is_first || (row.has_geometry && !is_quoted && is_after_blank()))
            && is_comment(text.rest())
        {
            text.until('\n');
            row.text = "";
        } else if let Some((kind, is_measured)) = opening(&mut text) {
            (row.has_geometry, shapes.is_measured) = (true, is_measured);
            match kind {
                (Kind::Collection, _) => open += u32::from(text.next() == "("),
                _ => shapes.read(kind, &mut text)?,
            }
        } else {
            let is_field_start = is_first
                || source[..source.len() - text.rest().len()]
                    .trim_end_matches('"')
                    .ends_with([',', ';', '\t', '|', ' ']);
            match text.next() {
                "" if open == 0 => return Ok(()),
                "" => return text.expect(b')'),
                ")" => open = open.saturating_sub(1),
                "(" if has_coordinates(text) => refuse!(
                    "these coordinates follow no known geometry type; correct the name or the brackets before them"
                ),
                "\"" if is_quoted || is_field_start => is_quoted = !is_quoted,
                "," | ";" | "|" if open == 0 && !is_quoted => row.separators += 1,
                "," => {}
                word if open > 0 => refuse!("{} is no geometry; correct it", quote(word)),
                _ => {}
            }
        }
        end_line = text.line;
    };
    read().map_err(|error: Error| error.at_line(text.line))?;
    let mut document = shapes.finish(role);
    if document.lists.is_empty() {
        document.points[0].ids =
            ids(source, &document.points[0]).filter(|ids| ids.base().is_none());
        document.numbering.take_if(|_| document.points[0].ids.is_some());
    }
    Ok(document)
}

/// A row with as many fields as the others may lack its geometry only by leaving a field empty.
fn check_blank(row: &Row, usual: usize) -> Result<()> {
    let line = row.text.split('\n').next().unwrap_or("");
    let is_empty = |field: &str| field.trim_matches([' ', '"', '[', ']', '(', ')']).is_empty();
    // psql ends with the count of the rows, in brackets.
    if row.separators != usual
        || line.split(SEPARATORS).any(is_empty)
        || line.starts_with(['(', '%'])
        || line.starts_with("//")
    {
        return Ok(());
    }
    let cause = format_args!(
        "{} holds no geometry, as the other rows do; correct or remove it",
        quote(line)
    );
    Err(Error::on_line(row.line, cause))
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
