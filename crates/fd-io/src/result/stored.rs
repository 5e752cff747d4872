//! The JSON of a result, field for field, and the parts that every kind of result has.

use std::fmt;

use fd_dag::Claim;
use fd_tri::{Edge, Flip};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::stored_proof::StoredProof;
use super::values::{Count, Ends, List, Vertex};
use crate::error::{Error, Result, counted, quote};
use crate::limits::{self, Capped};

pub(super) const FORMAT: &str = "flipdist-result";
/// The latest version that is read.
pub(super) const VERSION: u32 = 2;

/// A result as anyone may write it: only `flips` is needed.
#[derive(Deserialize)]
#[serde(expecting = "a result with \"flips\"")]
pub(super) struct StoredResult {
    format: Option<String>,
    version: Option<Count>,
    status: Option<String>,
    distance: Option<Count>,
    lower_bound: Option<Count>,
    upper_bound: Option<Count>,
    pub(super) flips: List<StoredClaim>,
    pub(super) proof: Option<StoredProof>,
}

impl StoredResult {
    pub(super) fn check_format(&self) -> Result<()> {
        check_format(self.format.as_deref(), FORMAT)?;
        self.version.map_or(Ok(()), |version| limits::check_version(version.0 as u64, VERSION))
    }

    pub(super) fn lower_bound(&self) -> Option<usize> {
        self.lower_bound.map(|Count(bound)| bound)
    }

    /// How the stated figures disagree with the number of flips.
    pub(super) fn contradiction(&self) -> Option<String> {
        let (status, bounds) = (self.status.as_deref(), [self.lower_bound, self.upper_bound]);
        Figures { status, optimum: ("distance", self.distance), bounds }
            .contradiction(self.flips.0.len(), "flip")
    }
}

pub(super) fn check_format(stated: Option<&str>, wanted: &str) -> Result<()> {
    stated.filter(|&other| other != wanted).map_or(Ok(()), |other| {
        Err(Error::new(format_args!("its format is {}, not \"{wanted}\"", quote(other))))
    })
}

/// What a result of any kind states about its own length.
pub(super) struct Figures<'a> {
    pub(super) status: Option<&'a str>,
    /// The field that is null unless the bounds meet, with its name.
    pub(super) optimum: (&'static str, Option<Count>),
    pub(super) bounds: [Option<Count>; 2],
}

impl Figures<'_> {
    /// How they disagree with the `count` of flips or rounds that the result lists.
    pub(super) fn contradiction(&self, count: usize, unit: &str) -> Option<String> {
        let is_optimal = self.status == Some("optimal") || self.optimum.1.is_some();
        let [lower, upper] = self.bounds;
        let lower = lower.filter(|&Count(bound)| is_optimal || bound > count);
        let (name, stated) = [self.optimum, ("upper_bound", upper), ("lower_bound", lower)]
            .into_iter()
            .find_map(|(name, stated)| Some((name, stated.filter(|s| s.0 != count)?.0)))?;
        let claim = if name == "lower_bound" && stated < count { "an optimum with " } else { "" };
        Some(format!("it states {claim}{name} {stated}, but lists {}", counted(count, unit)))
    }
}

/// A flip as results spell it.
#[derive(Serialize)]
pub(super) struct StoredFlip {
    pub(super) remove: [u32; 2],
    pub(super) insert: [u32; 2],
}

impl From<Flip> for StoredFlip {
    fn from(flip: Flip) -> Self {
        Self { remove: flip.remove().ends(), insert: flip.insert().ends() }
    }
}

/// The round, from 0, of the flip at `position` in all `rounds` together.
pub(super) fn round_of(rounds: &[Vec<Claim>], position: usize) -> Option<usize> {
    let mut flips = 0;
    rounds.iter().position(|round| {
        flips += round.len();
        position < flips
    })
}

/// `{"remove": [a, b], "insert": [c, d]}`, `[a, b]` or `[a, b, c, d]`.
pub(super) struct StoredClaim(pub(super) Claim);

impl StoredClaim {
    pub(super) fn list(Capped(list): List<Self>) -> Vec<Claim> {
        list.into_iter().map(|Self(claim)| claim).collect()
    }
}

impl<'de> Deserialize<'de> for StoredClaim {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Fields {
            remove: Ends,
            insert: Option<Ends>,
        }

        struct Reader;

        impl<'de> Visitor<'de> for Reader {
            type Value = Claim;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(r#"a flip, {"remove": [a, b], "insert": [c, d]}"#)
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Claim, A::Error> {
                let Fields { remove, insert } =
                    Fields::deserialize(MapAccessDeserializer::new(map))?;
                Ok(Claim::new(remove.0.into(), insert.map(|Ends(ends)| ends.into())))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Claim, A::Error> {
                let mut numbers = Vec::new();
                while numbers.len() < 5
                    && let Some(Vertex(number)) = seq.next_element()?
                {
                    numbers.push(number);
                }
                claim(&numbers).ok_or_else(|| de::Error::invalid_length(numbers.len(), &self))
            }
        }

        deserializer.deserialize_any(Reader).map(Self)
    }
}

pub(super) fn claim(numbers: &[u32]) -> Option<Claim> {
    match *numbers {
        [a, b] => Some(Edge::new(a, b).into()),
        [a, b, c, d] => Some(Claim::new(Edge::new(a, b), Some(Edge::new(c, d)))),
        _ => None,
    }
}
