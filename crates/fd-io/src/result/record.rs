//! A result, as it is stored and printed.

use std::io::{self, Write};

use fd_proof::Proof;
use fd_tri::Flip;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::stored::{FORMAT, StoredClaim, StoredFlip, StoredResult, VERSION};
use super::stored_proof::StoredProof;
use super::values::check_version;
use crate::error::{Error, Result, refuse};
use crate::format::{delimiter, extension};
use crate::formats::json_syntax::explain;
use crate::formats::{binary, json, numbers};
use crate::{Format, Numbering, Output, Source, text};

/// A flip sequence with a lower bound and its proof, in the input's vertex numbers.
///
/// With serde it is the result JSON. Add fields of your own with `#[serde(flatten)]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    flips: Vec<Flip>,
    lower_bound: usize,
    proof: Proof,
}

impl Record {
    /// Takes flips and a proof whose vertices count from 0, and gives them the input's numbers.
    pub fn new(flips: &[Flip], lower_bound: usize, proof: &Proof, numbering: &Numbering) -> Self {
        let outer = |vertex| numbering.outer(vertex);
        let flips = flips.iter().map(|flip| flip.map(outer)).collect();
        Self { flips, lower_bound, proof: proof.clone().map_vertices(outer) }
    }

    /// Reads a whole result, as JSON or binary. To check one, read it as [`Claimed`](crate::Claimed).
    pub fn read(source: impl Into<Source>) -> Result<Self> {
        let Source { name, content } = source.into();
        content.into_bytes().and_then(Self::decode).map_err(|error| error.in_file(name))
    }

    fn decode(bytes: Vec<u8>) -> Result<Self> {
        if binary::matches(&bytes) {
            return Self::from_bytes(&bytes);
        }
        let text = text::decode(bytes)?;
        serde_json::from_str(&text).or_else(|error| {
            if let Some(kind) = json::result_kind(&text) {
                refuse!("it holds {kind}; only a result of `solve` has other forms");
            }
            check_version(&text, VERSION)?;
            Err(explain(&error, &text))
        })
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote, in this version or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (flips, lower_bound, proof) = binary::read_result(bytes)?;
        Ok(Self { flips, lower_bound, proof })
    }

    /// The result in the versioned binary format.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_binary(&mut bytes).expect("every proof can be stored in memory");
        bytes
    }

    /// Writes binary to `*.fdb`, a list of flips to `*.txt`, and JSON to any other name.
    pub fn write(&self, output: &Output) -> Result<()> {
        let format = match extension(output.path()).as_str() {
            "fdb" => Format::Binary,
            "txt" => Format::Table,
            _ => Format::Json,
        };
        self.write_as(output, format)
    }

    pub(crate) fn write_as(&self, output: &Output, format: Format) -> Result<()> {
        output.write(|out| match format {
            Format::Binary => self.write_binary(out),
            Format::Table => self.write_flips(out, delimiter(output.path())),
            _ => serde_json::to_writer(&mut *out, self)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out)),
        })
    }

    fn write_binary(&self, out: &mut dyn Write) -> io::Result<()> {
        binary::write_result(out, self.version(), (&self.flips, self.lower_bound, &self.proof))
    }

    fn write_flips(&self, out: &mut dyn Write, delimiter: &'static str) -> io::Result<()> {
        self.flips.iter().try_for_each(|flip| {
            let ([a, b], [c, d]) = (flip.remove().ends(), flip.insert().ends());
            writeln!(out, "{}", numbers([a, b, c, d], 0, delimiter))
        })
    }

    /// The flip distance, if the bounds meet.
    pub fn distance(&self) -> Option<usize> {
        (self.lower_bound == self.flips.len()).then_some(self.lower_bound)
    }

    /// No sequence is shorter than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The number of flips.
    pub fn upper_bound(&self) -> usize {
        self.flips.len()
    }

    /// The sequence from start to target.
    pub fn flips(&self) -> &[Flip] {
        &self.flips
    }

    /// Where the lower bound comes from.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// The earliest version of the formats that holds this result. Version 2 adds cuts and branches.
    pub(crate) fn version(&self) -> u32 {
        fn of(proof: &Proof) -> u32 {
            match proof {
                Proof::MissingEdges | Proof::Weights(_) => 1,
                Proof::Search { checkable, .. } => of(checkable),
                Proof::Parts(parts) => parts.iter().map(|part| of(part.proof())).fold(1, u32::max),
                _ => 2,
            }
        }
        of(&self.proof)
    }

    fn from_stored(stored: StoredResult) -> Result<Self> {
        stored.check_format()?;
        if let Some(contradiction) = stored.contradiction() {
            return Err(Error::new(contradiction));
        }
        let missing = |field| Error::new(format_args!("the field \"{field}\" is missing"));
        let flip = |StoredClaim(claim)| Some(Flip::new(claim.remove(), claim.insert()?));
        let lower_bound = stored.lower_bound();
        let flips = stored.flips.0.into_iter().map(flip).collect::<Option<_>>();
        Ok(Self {
            flips: flips.ok_or_else(|| missing("insert"))?,
            lower_bound: lower_bound.ok_or_else(|| missing("lower_bound"))?,
            proof: stored.proof.ok_or_else(|| missing("proof"))?.into_proof()?,
        })
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = |&flip: &Flip| StoredFlip::from(flip);
        let mut fields = serializer.serialize_struct("Record", 8)?;
        fields.serialize_field("format", FORMAT)?;
        fields.serialize_field("version", &self.version())?;
        fields.serialize_field("status", self.distance().map_or("bounded", |_| "optimal"))?;
        fields.serialize_field("distance", &self.distance())?;
        fields.serialize_field("lower_bound", &self.lower_bound)?;
        fields.serialize_field("upper_bound", &self.upper_bound())?;
        fields.serialize_field("flips", &Vec::from_iter(self.flips.iter().map(stored)))?;
        fields.serialize_field("proof", &StoredProof::from(&self.proof))?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_stored(StoredResult::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
