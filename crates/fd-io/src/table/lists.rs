//! Lists in brackets, as JSON has them and as Python, SageMath, TOPCOM and MATLAB print them.

use super::records::{is_bracketed_row, is_row};
use super::reshape;
use super::rows::Table;
use crate::document::Places;
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{self, MAX_COLUMNS};
use crate::options::Role;
use crate::scan::Scanner;
use crate::{number, text};

/// Calls that only name a type, as in `np.int32(4)`. Any other might change its argument.
const TYPES: &str = "array asarray matrix tensor trackedarray int uint intc long float set frozenset list tuple edgeview vector point";
const MAX_DEPTH: usize = 8;

/// A number has height 0, a row 1, a list of rows 2, and a list of those 3.
type Height = usize;

#[derive(Default)]
struct Parser<'a> {
    scanner: Scanner<'a>,
    /// The rows of all lists.
    table: Table,
    /// Where each list of rows ends.
    ends: Vec<u32>,
    /// The key of each row, if they are the values of one object.
    keys: Vec<String>,
    /// The most items that a bracket has held.
    widest: usize,
    has_number: bool,
}

/// The lists of a text, or `None` if it is no such thing.
pub(crate) fn read(text: &str, role: Role) -> Result<Option<Vec<Table>>> {
    if text::content_lines(text::head(text)).filter(|(_, line)| is_bracketed_row(line)).count() > 1
    {
        return Ok(None);
    }
    let bracketed = with_brackets(text);
    let mut parser = Parser::new(bracketed.as_deref().unwrap_or(text));
    match parser.statements() {
        Ok(4..) if parser.has_number || parser.table.len() == 0 => Err(uneven()),
        Ok(height) if parser.has_number || parser.table.len() == 0 && height > 0 => {
            let mut ends = std::mem::take(&mut parser.ends);
            // Rows may each have a second pair of brackets.
            if ends.len() > 2 && ends.iter().copied().eq(1..=ends.len() as u32) {
                ends.clear();
            }
            reshape::split(parser.finish()?, &ends, (height == 3).then_some(role)).map(Some)
        }
        // A table's title or labels may have brackets too.
        Err(error) if is_nested(text) => Err(error.at(parser.scanner.place())),
        _ => Ok(None),
    }
}

/// The list that `part` of a JSON text is.
pub(crate) fn read_json(text: &str, part: &str, name: &str) -> Result<Table> {
    let table = Table::array(Places::named(name));
    let mut parser = Parser { scanner: Scanner::within(text, part), table, ..Parser::default() };
    match parser.value(0).map_err(|error| error.at(parser.scanner.place()))? {
        1 | 2 => parser.finish().map_err(|error| error.at(name)),
        _ => Err(Error::new("this should be a list of numbers, or a list of rows").at(name)),
    }
}

/// Whether the text is lists of numbers, and not a tree such as `[[1, 2], [3, 4]]`.
pub(crate) fn matches(head: &str, role: Role) -> bool {
    let mut parser = Parser::new(head);
    let is_rows = parser.statements() == Ok(1);
    parser.has_number && role != Role::Tree && (!role.is_first() || parser.widest > 2 || is_rows)
}

/// Whether the text opens two brackets, or has a line with several rows in brackets.
fn is_nested(text: &str) -> bool {
    let mut parser = Parser::new(text);
    parser.skip_name();
    let marks = (0..3).map(|_| parser.scanner.next()).skip_while(|word| is_type(word));
    let has_rows = |(_, line): (u32, &str)| {
        let rows =
            line.split(['[', '(', '{']).skip(1).filter_map(|row| row.split_once([']', ')', '}']));
        rows.filter(|(row, _)| is_row(row)).count() > 1
    };
    marks.take(2).filter(|mark| ["[", "(", "{"].contains(mark)).count() == 2
        || text::content_lines(text::head(text)).any(has_rows)
}

/// Puts brackets around cells that are written as `0-2, 0-3`, or on one line as `0 1 2; 0 2 3`.
fn with_brackets(text: &str) -> Option<String> {
    let is_one_line = text::content_lines(text).nth(1).is_none();
    let ways = [(" \t,;{}", "-"), (";", " ,"), (",", " "), (" ", ",")];
    ways.into_iter().take(if is_one_line { 4 } else { 1 }).find_map(|(between, within)| {
        let (mut bracketed, mut lines, mut count) = (String::new(), 1, 0);
        for (line, content) in text::content_lines(text) {
            bracketed.extend((lines..line).map(|_| '\n'));
            lines = line;
            for cell in content.split(|c| between.contains(c)).filter(|cell| !cell.is_empty()) {
                let vertices = Vec::from_iter(cell.trim().split(|c| within.contains(c)).take(4));
                let is_cell = (2..=3).contains(&vertices.len())
                    && vertices.iter().all(|v| number::small(v).is_some());
                is_cell.then(|| bracketed.extend(["(", &vertices.join(","), ")"]))?;
                // `1,0;3,0` is one edge with decimal commas.
                count += usize::from(!cell.ends_with(",0"));
            }
        }
        (count > usize::from(within != "-")).then_some(bracketed)
    })
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self { scanner: Scanner::new(text), ..Self::default() }
    }

    /// The first byte of the next token that is in no comment.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.scanner.peek()? {
                b'#' | b'%' => self.scanner.until('\n'),
                b'/' if self.scanner.rest().starts_with("//") => self.scanner.until('\n'),
                byte => return Some(byte),
            };
        }
    }

    /// Skips a name such as `T =` or `T[0] :=`.
    fn skip_name(&mut self) {
        while self.peek().is_some_and(|byte| byte.is_ascii_alphabetic() || b"=:<-_".contains(&byte))
        {
            let mut after = self.scanner;
            if is_type(after.next()) && after.take(b'(') {
                return;
            }
            let mut index = after;
            let is_indexed =
                index.take(b'[') && number::small(index.next()).is_some() && index.take(b']');
            self.scanner =
                if is_indexed && matches!(index.peek(), Some(b':' | b'=')) { index } else { after };
        }
    }

    /// Values of one height, each perhaps with a name.
    fn statements(&mut self) -> Result<Height> {
        let mut height = 0;
        while self.peek().is_some() {
            self.skip_name();
            // TOPCOM may put its counts around a triangulation: `[0->9,3:{{0,1,2}}]`.
            let mut inner = self.scanner;
            let is_wrapped = inner.take(b'[') && inner.next().ends_with('-') && inner.take(b'>');
            if is_wrapped {
                inner.until(':');
                self.scanner = inner;
                self.scanner.expect(b':')?;
            }
            let is_empty = self.scanner.rest().starts_with("[]") && height > 0;
            match self.value(0)? {
                0 => refuse!("this stands outside of the list; remove it"),
                own if height == 0 || own == height => height = own,
                _ if is_empty => self.ends.push(self.table.len() as u32),
                _ => return Err(uneven()),
            }
            if is_wrapped {
                self.scanner.expect(b']')?;
            }
            if !self.has_number && self.table.len() > 0 {
                refuse!("this list has no numbers; remove it");
            } else if !self.scanner.rest().contains(|c: char| c.is_numeric() || "[({".contains(c)) {
                // Words after the last list, such as a prompt, hold nothing that could be lost.
                break;
            }
            while self.scanner.take(b',') || self.scanner.take(b';') {}
        }
        Ok(height)
    }

    fn value(&mut self, depth: usize) -> Result<Height> {
        limits::check(depth, MAX_DEPTH, "levels of brackets")?;
        let field = match self.peek() {
            Some(b'[') => return self.list(b']', depth),
            Some(b'(') => return self.list(b')', depth),
            Some(b'{') => return self.list(b'}', depth),
            Some(b'<') if depth > 0 => return self.list(b'>', depth),
            Some(b'"' | b'\'') => self.string()?,
            Some(byte) if byte.is_ascii_alphanumeric() || b"+-.".contains(&byte) => {
                self.scanner.next()
            }
            _ => return Err(self.scanner.unexpected("a number or a list")),
        };
        let value = number::parse(field).ok();
        if value.is_none() && is_type(field) && self.scanner.take(b'(') {
            return self.argument(depth);
        } else if field == "..." {
            refuse!(
                "`...` stands for numbers that were not printed; write them with numpy.savetxt"
            );
        } else if depth == 0 {
            return Ok(0);
        }
        self.has_number |= value.is_some();
        let value = value.unwrap_or_else(|| self.table.word(field));
        self.table.push(value).map(|()| 0)
    }

    fn string(&mut self) -> Result<&'a str> {
        let mark = self.scanner.next().as_bytes()[0];
        let content = self.scanner.until(mark as char);
        let mut part = content;
        while (part.len() - part.trim_end_matches('\\').len()) % 2 == 1 && self.scanner.take(mark) {
            part = self.scanner.until(mark as char);
        }
        self.scanner.expect(mark).map(|()| content)
    }

    /// The value in a call, which a `dtype` may follow.
    fn argument(&mut self, depth: usize) -> Result<Height> {
        let height = self.value(depth + 1)?;
        if self.scanner.take(b',') && !self.scanner.until(')').trim_start().starts_with("dtype") {
            refuse!("only a dtype may follow the list; remove the rest");
        }
        self.scanner.expect(b')').map(|()| height)
    }

    fn list(&mut self, close: u8, depth: usize) -> Result<Height> {
        self.scanner.skip();
        self.peek();
        let (mut line, mut count) = (self.scanner.line, 0);
        // Nearly all of a large file goes this way.
        while (depth > 0 || self.table.is_array)
            && let Some(value) = self.scanner.listed_number()
        {
            self.table.push(value)?;
            (count, self.has_number) = (count + 1, true);
        }
        let (mut height, mut keys, mut is_matrix) = ((count > 0).then_some(0), Vec::new(), false);
        while self.peek() != Some(close) {
            // In one pair of brackets, a semicolon or the end of a short line ends a row.
            let is_short = depth == 0 && close == b']' && count <= 3 && !self.table.is_array;
            if height == Some(0)
                && (self.scanner.take(b';')
                    || ((is_short || is_matrix) && self.scanner.line > line))
            {
                self.table.end_row(line)?;
                self.peek();
                (height, is_matrix, line) = (None, true, self.scanner.line);
                continue;
            } else if close == b')' && (count, height) == (2, Some(0)) && self.scanner.take(b'{') {
                // NetworkX puts a dict of attributes after an edge's ends.
                self.scanner.until('}');
                self.scanner.expect(b'}')?;
                continue;
            } else if close == b'}' {
                keys.extend(self.key()?);
            }
            let own = self.value(depth + 1)?;
            if *height.get_or_insert(own) != own || (own > 0 && is_matrix) {
                return Err(uneven());
            }
            count += 1;
            self.widest = self.widest.max(count);
            if !self.scanner.take(b',') && self.peek().is_none() {
                self.scanner.expect(close)?;
            }
        }
        self.scanner.skip();
        self.widest = self.widest.max(count);
        match height {
            None if is_matrix => {}
            None if depth == 0 => return Ok(1),
            None if !self.table.is_array => refuse!("this list is empty; remove it"),
            None | Some(0) if keys.is_empty() && self.table.header.is_empty() => {
                self.table.end_row(line)?
            }
            None | Some(0) => self.name_fields(keys).and_then(|()| self.table.end_row(line))?,
            Some(_) if keys.is_empty() => {}
            Some(1) if depth == 0 && self.ends.is_empty() => self.keys = keys,
            Some(_) => return Err(uneven()),
        }
        let height = if is_matrix { 2 } else { height.unwrap_or(0) + 1 };
        if height == 2 {
            self.ends.push(self.table.len() as u32);
        }
        Ok(height)
    }

    /// The key before a value in an object, as in `{"x": 1, "y": 2}`.
    fn key(&mut self) -> Result<Option<String>> {
        let before = self.scanner;
        let is_quoted = matches!(self.peek(), Some(b'"' | b'\''));
        let key = if is_quoted { self.string()? } else { self.scanner.next() };
        if self.scanner.take(b':') {
            return Ok(Some(key.to_lowercase()));
        }
        self.scanner = before;
        Ok(None)
    }

    /// The first object names the columns. The others have the same keys, in any order.
    fn name_fields(&mut self, keys: Vec<String>) -> Result<()> {
        let (count, header) = (self.table.open_row().len(), &self.table.header);
        if self.table.len() == 0 && keys.len() == count {
            self.table.header = keys;
        } else if keys != *header {
            limits::check(keys.len(), MAX_COLUMNS, "columns")?;
            let position = |name| keys.iter().position(|key| key == name);
            let order = header.iter().map(position).collect::<Option<Vec<_>>>();
            let Some(order) = order.filter(|order| [keys.len(), count] == [order.len(); 2]) else {
                let first = quote(&header.join(", "));
                refuse!("this has other keys than the first, {first}; give each the same");
            };
            let row = self.table.open_row();
            row.copy_from_slice(&Vec::from_iter(order.iter().map(|&at| row[at])));
        }
        Ok(())
    }

    fn finish(self) -> Result<Table> {
        match self.keys.is_empty() {
            true => self.table.within_limits(),
            false => reshape::oriented(self.table, &self.keys)?.within_limits(),
        }
    }
}

fn is_type(word: &str) -> bool {
    let name =
        word.rsplit('.').next().unwrap_or(word).trim_end_matches(|c: char| c.is_ascii_digit());
    TYPES.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

fn uneven() -> Error {
    Error::new("the brackets here are nested otherwise than those before; correct them")
}
