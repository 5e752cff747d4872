//! The tokens of text with brackets: printed lists, JSON's arrays and WKT.

use crate::error::{Error, Result, quote};
use crate::text;

#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    /// The line of the latest token.
    pub(crate) line: u32,
}

/// The bytes of words and numbers.
const IS_PART: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.' | b'_');
        byte += 1;
    }
    table
};

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// Scans `part`, which is a slice of `text`, so that places are those in `text`.
    pub(crate) fn within(text: &'a str, part: &str) -> Self {
        let offset = part.as_ptr().addr() - text.as_ptr().addr();
        Self { text: &text[..offset + part.len()], offset, line: 1 }
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The first byte of the next token.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.offset)? {
                b'\n' => self.line += 1,
                b' ' | b'\t' => {}
                byte => return Some(byte),
            }
            self.offset += 1;
        }
    }

    /// A word, a number or one other character. Empty at the end.
    #[inline]
    pub(crate) fn next(&mut self) -> &'a str {
        let least = usize::from(self.peek().is_some());
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| IS_PART[byte as usize]).count().max(least);
        self.offset += length;
        &rest[..length]
    }

    /// Takes a few digits that a comma, which it takes too, or a closing bracket follows at once.
    /// It reads each byte only once, for the sake of large meshes.
    #[inline]
    pub(crate) fn plain_integer(&mut self) -> Option<f64> {
        let (rest, mut value) = (&self.text.as_bytes()[self.offset..], 0_i64);
        // A double holds any 15 digits.
        for (at, &byte) in rest.iter().enumerate().take(16) {
            match byte {
                b'0'..=b'9' => value = 10 * value + i64::from(byte - b'0'),
                b',' | b']' if at > 0 => {
                    self.offset += at + usize::from(byte == b',');
                    return Some(value as f64);
                }
                _ => break,
            }
        }
        None
    }

    #[inline]
    pub(crate) fn take(&mut self, mark: u8) -> bool {
        let is_there = self.peek() == Some(mark);
        self.offset += usize::from(is_there);
        is_there
    }

    pub(crate) fn expect(&mut self, mark: u8) -> Result<()> {
        if self.take(mark) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("\"{}\"", mark as char)))
        }
    }

    pub(crate) fn unexpected(&mut self, wanted: &str) -> Error {
        Error::new(match self.next() {
            "" => format!("it ends where {wanted} should follow; it may be cut short"),
            found => format!("{} stands where {wanted} should; correct it", quote(found)),
        })
    }

    /// Moves up to the next `end`, or to the end of the text, and returns what it passed.
    pub(crate) fn until(&mut self, end: char) -> &'a str {
        let passed = self.rest().split(end).next().unwrap_or("");
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count() as u32;
        self.offset += passed.len();
        passed
    }

    /// The line and column that the scanner has reached.
    pub(crate) fn place(&self) -> String {
        text::place_of(self.text, self.offset.saturating_sub(1))
    }
}
