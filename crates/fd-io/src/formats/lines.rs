//! Lines of words, and sections of lines, as OFF, OBJ and Triangle's files have them.

use std::fmt::Display;

use crate::document::Position;
use crate::error::{Error, Result, quote, refuse};
use crate::{limits, number};

/// The words of one line of a mesh file.
pub(super) struct Words<'a> {
    pub(super) line: u32,
    rest: &'a str,
    /// Commas between words are allowed. Among blanks, one inside a word would be a decimal comma.
    has_blanks: bool,
}

impl<'a> Words<'a> {
    pub(super) fn new((line, rest): (u32, &'a str)) -> Self {
        Self { line, rest, has_blanks: rest.bytes().any(|byte| byte.is_ascii_whitespace()) }
    }

    pub(super) fn next(&mut self, what: &str) -> Result<&'a str> {
        if self.is_done() {
            refuse!("{what} is missing; complete the line");
        }
        let end = self
            .rest
            .bytes()
            .position(|b| b.is_ascii_whitespace() || (b == b',' && !self.has_blanks));
        let word;
        (word, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        Ok(word.strip_suffix(',').unwrap_or(word))
    }

    pub(super) fn is_done(&mut self) -> bool {
        let gap = self.rest.bytes().take_while(|&b| b.is_ascii_whitespace() || b == b',').count();
        self.rest = &self.rest[gap..];
        self.rest.is_empty()
    }

    pub(super) fn coordinate(&mut self, what: &str) -> Result<f64> {
        let word = self.next(what)?;
        number::parse(word).map_err(|error| match word.contains(',') {
            true => error.hint("this format needs a decimal point"),
            false => error,
        })
    }

    pub(super) fn position(&mut self) -> Result<Position> {
        let (x, y) = (self.coordinate("x")?, self.coordinate("y")?);
        Ok((x, y, if self.is_done() { None } else { Some(self.coordinate("z")?) }))
    }

    pub(super) fn vertex(&mut self) -> Result<u32> {
        number::parse_vertex(self.next("a vertex number")?)
    }

    pub(super) fn fault(&self, cause: impl Display) -> Error {
        Error::on_line(self.line, cause)
    }

    /// A count in a header.
    pub(super) fn count(&mut self, what: &str, limit: usize) -> Result<usize> {
        let word = self.next("a count").map_err(|error| error.at_line(self.line))?;
        let count = word.parse().ok().filter(|count: &f64| *count >= 0.0 && count.fract() == 0.0);
        let Some(count) = count else {
            return Err(
                self.fault(format!("{} should be the number of {what}; correct it", quote(word)))
            );
        };
        limits::check(count as usize, limit, what).map_err(|error| error.at_line(self.line))?;
        Ok(count as usize)
    }
}

/// The lines of a file whose headers say how many follow.
pub(super) struct Sections<'a>(pub(super) Box<dyn Iterator<Item = (u32, &'a str)> + 'a>);

impl<'a> Sections<'a> {
    pub(super) fn header(&mut self, what: &str) -> Result<Words<'a>> {
        let missing = || Error::new(format_args!("it ends before {what}; it may be cut short"));
        self.0.next().map(Words::new).ok_or_else(missing)
    }

    pub(super) fn read(
        &mut self,
        header: &Words,
        count: usize,
        what: &str,
        mut read: impl FnMut(&mut Words<'a>) -> Result<()>,
    ) -> Result<()> {
        for found in 0..count {
            let Some(mut words) = self.0.next().map(Words::new) else {
                return Err(header.fault(format_args!(
                    "the header announces {count} {what}, but the file ends after {found}; correct \
                     the count, or write the file again"
                )));
            };
            read(&mut words).map_err(|error| error.at_line(words.line))?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<()> {
        let surplus = "there are more lines than the header announces; correct its counts";
        self.0.next().map_or(Ok(()), |(line, _)| Err(Error::on_line(line, surplus)))
    }
}
