//! A result that counts rounds of simultaneous flips, as it is written and as it is claimed.

use std::io::Write;

use fd_dag::{Claim, RoundsProof};
use fd_tri::Flip;
use serde::{Deserialize, Serialize};

use super::rounds_proof::StoredRoundsProof;
use super::stored::{Figures, StoredClaim, StoredFlip, check_format, round_of};
use super::values::{Count, List, check_version};
use crate::error::{Error, Result};
use crate::format::extension;
use crate::formats::json_syntax::explain;
use crate::{Numbering, Output};

const FORMAT: &str = "flipdist-rounds";
const VERSION: u32 = 1;

/// A schedule with a lower bound on the rounds and its proof, in the input's vertex numbers.
///
/// With serde it is the result JSON. Add fields of your own with `#[serde(flatten)]`.
#[derive(Serialize)]
pub struct RoundsRecord {
    format: &'static str,
    version: u32,
    status: &'static str,
    distance: Option<usize>,
    lower_bound: usize,
    upper_bound: usize,
    rounds: Vec<Vec<StoredFlip>>,
    proof: StoredRoundsProof,
}

impl RoundsRecord {
    /// Takes rounds and a proof whose vertices count from 0, and gives them the input's numbers.
    pub fn new(
        rounds: &[Vec<Flip>],
        lower_bound: usize,
        proof: &RoundsProof,
        numbering: &Numbering,
    ) -> Self {
        let outer = |vertex| numbering.outer(vertex);
        let stored = |flip: &Flip| flip.map(outer).into();
        let distance = Some(lower_bound).filter(|&bound| bound == rounds.len());
        Self {
            format: FORMAT,
            version: VERSION,
            status: if distance.is_some() { "optimal" } else { "bounded" },
            distance,
            lower_bound,
            upper_bound: rounds.len(),
            rounds: rounds.iter().map(|round| round.iter().map(stored).collect()).collect(),
            proof: (&proof.clone().map_vertices(outer)).into(),
        }
    }

    /// Refuses an output whose name asks for the binary format, which holds no rounds.
    #[doc(hidden)]
    pub fn check_output(output: &Output) -> Result<()> {
        if extension(output.path()) != "fdb" {
            return Ok(());
        }
        let error = Error::new("the binary format holds no rounds; write a .json or .txt file");
        Err(error.in_file(output.path().display()))
    }

    /// Writes a list of flips to `*.txt`, with an empty line between rounds, and JSON to other names.
    pub fn write(&self, output: &Output) -> Result<()> {
        Self::check_output(output)?;
        output.write(|out: &mut dyn Write| {
            if extension(output.path()) != "txt" {
                serde_json::to_writer(&mut *out, self)?;
                return writeln!(out);
            }
            for (at, round) in self.rounds.iter().enumerate() {
                out.write_all(if at == 0 { b"" } else { b"\n" })?;
                for StoredFlip { remove: [a, b], insert: [c, d] } in round {
                    writeln!(out, "{a} {b} {c} {d}")?;
                }
            }
            Ok(())
        })
    }
}

/// Claimed rounds, perhaps with a lower bound on their number. Its vertices count from 0.
#[derive(Clone, Debug)]
pub struct ClaimedRounds {
    rounds: Vec<Vec<Claim>>,
    lower_bound: Option<usize>,
    proof: Option<RoundsProof>,
    contradiction: Option<String>,
}

/// A result as anyone may write it: only `rounds` is needed.
#[derive(Deserialize)]
struct Stored {
    format: Option<String>,
    status: Option<String>,
    distance: Option<Count>,
    lower_bound: Option<Count>,
    upper_bound: Option<Count>,
    rounds: List<List<StoredClaim>>,
    proof: Option<StoredRoundsProof>,
}

impl ClaimedRounds {
    pub(super) fn parse(text: &str) -> Result<Self> {
        check_version(text, VERSION)?;
        let stored: Stored = serde_json::from_str(text).map_err(|error| explain(&error, text))?;
        check_format(stored.format.as_deref(), FORMAT)?;
        let figures = Figures {
            status: stored.status.as_deref(),
            optimum: ("distance", stored.distance),
            bounds: [stored.lower_bound, stored.upper_bound],
        };
        Ok(Self {
            contradiction: figures.contradiction(stored.rounds.0.len(), "round"),
            lower_bound: stored.lower_bound.map(|Count(bound)| bound),
            proof: stored.proof.map(StoredRoundsProof::into_proof).transpose()?,
            rounds: stored.rounds.0.into_iter().map(StoredClaim::list).collect(),
        })
    }

    pub(super) fn rename(&mut self, rename: impl Fn(u32) -> u32 + Copy) {
        self.rounds.iter_mut().flatten().for_each(|claim| *claim = claim.map(rename));
        self.proof = self.proof.take().map(|proof| proof.map_vertices(rename));
    }

    /// The flips of each round.
    pub fn rounds(&self) -> &[Vec<Claim>] {
        &self.rounds
    }

    /// The round, from 0, of the flip at `position` in all rounds together.
    #[doc(hidden)]
    pub fn round_of(&self, position: usize) -> Option<usize> {
        round_of(&self.rounds, position)
    }

    /// The lower bound that it states.
    pub fn lower_bound(&self) -> Option<usize> {
        self.lower_bound
    }

    /// The proof that it offers.
    pub fn proof(&self) -> Option<&RoundsProof> {
        self.proof.as_ref()
    }

    /// The bound and the proof to check. Unless it has both, they claim nothing.
    #[doc(hidden)]
    pub fn evidence(&self) -> (usize, &RoundsProof) {
        self.lower_bound.zip(self.proof()).unwrap_or((0, &RoundsProof::Crossings))
    }

    /// How its distance or bounds disagree with its own number of rounds, which makes it invalid.
    pub fn contradiction(&self) -> Option<&str> {
        self.contradiction.as_deref()
    }
}
