//! The tokens of text with brackets: printed lists, JSON's arrays and WKT.

use crate::error::{Error, Result, quote};
use crate::{number, text};

#[derive(Clone, Copy, Default)]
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

    /// Takes the mark that [`peek`](Self::peek) has shown.
    #[inline]
    pub(crate) fn skip(&mut self) {
        self.offset += 1;
    }

    /// Takes a number that is no key, and any comma after it. It reads the digits of an integer
    /// only once, for the sake of large meshes.
    #[inline]
    pub(crate) fn listed_number(&mut self) -> Option<f64> {
        self.peek().filter(|&byte| byte.is_ascii_digit() || byte == b'-')?;
        let mut whole = 0_i64;
        // A double holds any 15 digits.
        for (at, &byte) in self.text.as_bytes()[self.offset..].iter().enumerate().take(16) {
            match byte {
                b'0'..=b'9' => whole = whole.wrapping_mul(10).wrapping_add((byte & 15).into()),
                b',' | b']' => {
                    self.offset += at + usize::from(byte == b',');
                    return Some(whole as f64);
                }
                _ => break,
            }
        }
        let mut after = *self;
        let value = number::parse(after.next()).ok()?;
        (after.take(b',') || after.peek() != Some(b':')).then(|| *self = after).map(|()| value)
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
