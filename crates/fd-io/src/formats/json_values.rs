//! The values that the JSON formats share. They are read as a stream, with no tree of the file.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserializer, Unexpected, Visitor};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::limits::{Capped, MAX_COLUMNS};
use crate::number;

/// A vertex number.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Vertex(#[serde(deserialize_with = "whole")] pub(crate) u32);

/// A count or a version.
#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Count(#[serde(deserialize_with = "whole")] pub(crate) usize);

/// A weight or a scale.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Weight(#[serde(deserialize_with = "whole")] pub(crate) i64);

/// An edge.
pub(crate) struct Ends(pub(crate) [u32; 2]);

/// An integer, which may be written as `"3"`, or as `3.0` where a double holds that exactly.
fn whole<'de, T: TryFrom<i128>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_any(Whole(PhantomData))
}

struct Whole<T>(PhantomData<T>);

impl<T: TryFrom<i128>> Whole<T> {
    fn of<E: de::Error>(self, value: Option<impl Into<i128>>, found: Unexpected) -> Result<T, E> {
        let whole = value.and_then(|value| value.into().try_into().ok());
        whole.ok_or_else(|| E::invalid_value(found, &self))
    }
}

impl<T: TryFrom<i128>> Visitor<'_> for Whole<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bits, is_signed) = (8 * size_of::<T>(), T::try_from(-1).is_ok());
        match is_signed {
            true => write!(f, "an integer below 2^{} in size", bits - 1),
            false => write!(f, "a whole number from 0 and below 2^{bits}"),
        }
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<T, E> {
        self.of(Some(value), Unexpected::Unsigned(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<T, E> {
        self.of(Some(value), Unexpected::Signed(value))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<T, E> {
        self.of(number::as_integer(value), Unexpected::Float(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.of(number::parse(text).ok().and_then(number::as_integer), Unexpected::Str(text))
    }
}

impl<'de> Deserialize<'de> for Ends {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Capped::<Vertex, MAX_COLUMNS>::deserialize(deserializer)?.0[..] {
            [Vertex(a), Vertex(b)] => Ok(Self([a, b])),
            ref other => Err(de::Error::custom(format_args!(
                "an edge has 2 vertices, but this has {}",
                other.len()
            ))),
        }
    }
}

/// The error with its place, and with the remedy for what other languages allow and JSON does not.
pub(crate) fn explain(error: &serde_json::Error, text: &str) -> Error {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or("");
    let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
    let begins = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
    let hint = if error.is_eof() {
        "the file may be cut short"
    } else if error.is_data() {
        ""
    } else if begins(&["NaN", "Inf", "inf", "an"]) {
        "NaN and infinity are not allowed; correct the number"
    } else if begins(&["//", "/*", "#", "```"]) {
        "JSON has no comments; remove it"
    } else if begins(&["'", "\u{201c}", "\u{201d}", "\u{201e}", "\u{2018}"]) {
        "JSON needs straight double quotes"
    } else if rest.starts_with(|c: char| !c.is_ascii()) {
        "replace the typographic character there by a plain one"
    } else {
        "this is not valid JSON"
    };
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let found =
        Error::foreign(cause).at(format_args!("line {}, column {}", error.line(), error.column()));
    if hint.is_empty() { found } else { found.hint(hint) }
}

/// Refuses a file of a later version. That comes before any other fault, which it may explain.
pub(crate) fn check_version(text: &str, known: u32) -> Result<()> {
    #[derive(Deserialize)]
    struct Head {
        version: Count,
    }
    match serde_json::from_str(text) {
        Ok(Head { version }) => version.check_as_version(known),
        Err(_) => Ok(()),
    }
}

impl Count {
    pub(crate) fn check_as_version(self, known: u32) -> Result<()> {
        if self.0 > known as usize {
            Err(Error::newer_version(self.0 as u64, known))
        } else {
            Ok(())
        }
    }
}
