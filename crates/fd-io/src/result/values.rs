//! The values that the JSON of all results shares. They are read with no tree of the file.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserializer, Unexpected, Visitor};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::limits::{self, Capped, MAX_COLUMNS, MAX_ROWS};
use crate::number;

pub(super) type List<T> = Capped<T, MAX_ROWS>;

/// A vertex number.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Vertex(#[serde(deserialize_with = "whole")] pub(super) u32);

/// A count or a version.
#[derive(Clone, Copy, Deserialize)]
pub(super) struct Count(#[serde(deserialize_with = "whole")] pub(super) usize);

/// A weight or a scale.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Weight(#[serde(deserialize_with = "whole")] pub(super) i64);

/// An edge.
pub(super) struct Ends(pub(super) [u32; 2]);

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

/// Refuses a file of a later version. That comes before any other fault, which it may explain.
pub(super) fn check_version(text: &str, known: u32) -> Result<()> {
    #[derive(Deserialize)]
    struct Head {
        version: Count,
    }
    let head = serde_json::from_str(text);
    head.map_or(Ok(()), |Head { version }| limits::check_version(version.0 as u64, known))
}
