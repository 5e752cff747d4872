//! Keywords and numbers, where the numbers are text or binary as a header says.

use crate::error::{Error, Result, quote, refuse};
use crate::limits::{self, MAX_FIELDS};
use crate::number;

/// The type of a stored number, with its size in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Type {
    /// By a name such as `uint8` or `Float64`.
    pub(super) fn sized(name: &str) -> Option<Self> {
        let kind = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let size =
            1 << ["8", "16", "32", "64"].iter().position(|&bits| bits == &name[kind.len()..])?;
        match &*kind.to_lowercase() {
            "int" => Some(Self::Signed(size)),
            "uint" => Some(Self::Unsigned(size)),
            "float" if size >= 4 => Some(Self::Float(size)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Text,
    Little,
    Big,
}

#[derive(Clone)]
pub(super) struct Stream<'a> {
    bytes: &'a [u8],
    offset: usize,
    pub(super) encoding: Encoding,
}

impl<'a> Stream<'a> {
    pub(super) fn new(bytes: &'a [u8], encoding: Encoding) -> Self {
        Self { bytes, offset: 0, encoding }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    /// Empty at the end.
    pub(super) fn word(&mut self) -> &'a str {
        self.offset = self.bytes.len() - self.rest().trim_ascii_start().len();
        let word = self.rest().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        self.offset += word.len();
        str::from_utf8(word).unwrap_or("\u{fffd}")
    }

    /// What is left of the line.
    pub(super) fn line(&mut self) -> &'a [u8] {
        let line = self.rest().split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        self.offset += line.len();
        line.trim_ascii()
    }

    /// Binary numbers begin on the line after their keywords. In text they follow anywhere.
    pub(super) fn end_keywords(&mut self) {
        if self.encoding != Encoding::Text {
            self.line();
        }
    }

    pub(super) fn expect(&mut self, wanted: &str) -> Result<()> {
        match self.word() {
            word if word.eq_ignore_ascii_case(wanted) => Ok(()),
            "" => refuse!("it ends where {wanted} should follow; it may be cut short"),
            word => refuse!("{} stands where {wanted} should; check the counts above", quote(word)),
        }
    }

    /// A count that is text in any encoding.
    pub(super) fn count(&mut self) -> Result<usize> {
        let word = self.word();
        let count = word.parse().map_err(|_| {
            Error::new(format_args!("{} should be a count; correct it", quote(word)))
        })?;
        limits::check(count, MAX_FIELDS, "items").map(|()| count)
    }

    pub(super) fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let taken = self.rest().get(..length).ok_or_else(cut_short)?;
        self.offset += length;
        Ok(taken)
    }

    pub(super) fn number(&mut self, of: Type) -> Result<f64> {
        if self.encoding == Encoding::Text {
            return Some(self.word())
                .filter(|word| !word.is_empty())
                .ok_or_else(cut_short)
                .and_then(number::parse);
        }
        let (Type::Signed(size) | Type::Unsigned(size) | Type::Float(size)) = of;
        let (bytes, append) =
            (self.take(size)?.iter(), |bits: u64, &byte: &u8| bits << 8 | u64::from(byte));
        let bits = if self.encoding == Encoding::Big {
            bytes.fold(0, append)
        } else {
            bytes.rfold(0, append)
        };
        match of {
            Type::Float(4) => Ok(f32::from_bits(bits as u32).into()),
            Type::Float(_) => Ok(f64::from_bits(bits)),
            Type::Unsigned(_) => number::from_integer(bits.into()),
            Type::Signed(_) => {
                number::from_integer(((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)).into())
            }
        }
    }

    pub(super) fn whole(&mut self, of: Type) -> Result<u32> {
        number::vertex(self.number(of)?)
    }

    pub(super) fn numbers(&mut self, of: Type, count: usize) -> Result<Vec<f64>> {
        limits::check(count, MAX_FIELDS, "numbers")?;
        (0..count).map(|_| self.number(of)).collect()
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        match self.encoding {
            Encoding::Text => error.at_line(
                1 + self.bytes[..self.offset]
                    .trim_ascii_end()
                    .iter()
                    .filter(|&&b| b == b'\n')
                    .count() as u32,
            ),
            _ => error.at(format_args!("byte {}", self.offset)),
        }
    }
}

fn cut_short() -> Error {
    Error::new("it ends before all the numbers that it announces; it may be cut short")
}
