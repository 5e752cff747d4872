//! The JSON of a result, field for field.

use std::fmt;

use fd_dag::Claim;
use fd_tri::Edge;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::stored_proof::StoredProof;
use crate::error::{Error, Result, counted, quote};
use crate::formats::json_values::{Count, Ends, Vertex};
use crate::limits::{Capped, MAX_ROWS};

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
    pub(super) flips: Capped<StoredClaim, MAX_ROWS>,
    pub(super) proof: Option<StoredProof>,
}

impl StoredResult {
    pub(super) fn check_format(&self) -> Result<()> {
        match (&self.format, self.version) {
            (Some(other), _) if other != FORMAT => {
                Err(Error::new(format_args!("its format is {}, not \"{FORMAT}\"", quote(other))))
            }
            (_, version) => version.map_or(Ok(()), |version| version.check_as_version(VERSION)),
        }
    }

    pub(super) fn lower_bound(&self) -> Option<usize> {
        self.lower_bound.map(|Count(bound)| bound)
    }

    /// How the stated figures disagree with the number of flips.
    pub(super) fn contradiction(&self) -> Option<String> {
        let count = self.flips.0.len();
        let is_optimal = self.status.as_deref() == Some("optimal") || self.distance.is_some();
        let figures = [
            ("distance", self.distance.map(|Count(distance)| distance)),
            ("upper_bound", self.upper_bound.map(|Count(bound)| bound)),
            ("lower_bound", self.lower_bound().filter(|&bound| is_optimal || bound > count)),
        ];
        let (name, stated) = figures
            .into_iter()
            .find_map(|(name, stated)| Some((name, stated.filter(|&s| s != count)?)))?;
        let claim = if name == "lower_bound" && stated < count { "an optimum with " } else { "" };
        Some(format!("it states {claim}{name} {stated}, but lists {}", counted(count, "flip")))
    }
}

/// `{"remove": [a, b], "insert": [c, d]}`, `[a, b]` or `[a, b, c, d]`.
pub(super) struct StoredClaim(pub(super) Claim);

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

/// The fields that tell a result from a CG:SHOP solution and from an instance.
#[derive(Deserialize)]
pub(super) struct Head {
    pub(super) content_type: Option<String>,
    pub(super) instance_uid: Option<IgnoredAny>,
    pub(super) format: Option<IgnoredAny>,
    pub(super) flips: Option<IgnoredAny>,
}
