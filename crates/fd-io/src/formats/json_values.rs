//! The values that the JSON formats share. They are read as a stream, with no tree of the file.

use std::fmt;

use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::limits::{Capped, MAX_COLUMNS};
use crate::number;

/// A vertex number, which may be written as `3.0`.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Vertex(pub(crate) u32);

/// A count or a version, which may be written as `3.0`.
#[derive(Clone, Copy)]
pub(crate) struct Count(pub(crate) usize);

/// A weight or a scale, which may be written as `3.0` where a double holds that exactly.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Weight(pub(crate) i64);

/// An edge.
pub(crate) struct Ends(pub(crate) [u32; 2]);

/// Implements `Deserialize` by a visitor with the given methods.
macro_rules! deserialize_by {
    ($type:ty, $expecting:literal, $($methods:tt)*) => {
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Reader;

                impl<'de> Visitor<'de> for Reader {
                    type Value = $type;

                    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                        f.write_str($expecting)
                    }

                    $($methods)*
                }

                deserializer.deserialize_any(Reader)
            }
        }
    };
}

deserialize_by! {
    Vertex, "a vertex number",

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Vertex, E> {
        self.visit_f64(value as f64)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Vertex, E> {
        self.visit_f64(value as f64)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Vertex, E> {
        number::vertex(value).map(Vertex).map_err(E::custom)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Vertex, E> {
        number::parse_vertex(text).map(Vertex).map_err(E::custom)
    }
}

deserialize_by! {
    Count, "a whole number that is not negative",

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Count, E> {
        usize::try_from(value).map(Count).map_err(E::custom)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Count, E> {
        let whole = number::as_vertex(value).map(|whole| Count(whole as usize));
        whole.ok_or_else(|| E::invalid_value(de::Unexpected::Float(value), &self))
    }
}

deserialize_by! {
    Weight, "an integer below 2^63 in size",

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Weight, E> {
        Ok(Weight(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Weight, E> {
        let unexpected = |_| E::invalid_value(de::Unexpected::Unsigned(value), &self);
        i64::try_from(value).map(Weight).map_err(unexpected)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Weight, E> {
        let whole = number::as_integer(value).map(Weight);
        whole.ok_or_else(|| E::invalid_value(de::Unexpected::Float(value), &self))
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
