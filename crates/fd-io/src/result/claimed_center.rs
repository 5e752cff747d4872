//! A centre that someone states, and the replay of its paths.

use std::collections::BTreeSet;
use std::fmt;

use fd_dag::{Claim, Paths, PathsError, Replay, ReplayError};
use fd_tri::{Collection, Triangle, Triangulation};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::center::{CenterEvidence, FORMAT, Measure, VERSION};
use super::center_proof::StoredCenterProof;
use super::center_rounds_proof::StoredCenterRoundsProof;
use super::stored::{Figures, StoredClaim, check_format, round_of};
use super::values::{Count, List, Vertex, check_version};
use crate::error::{Result, counted, quote};
use crate::formats::json_syntax::explain;
use crate::limits::{Capped, MAX_TRIANGULATIONS};
use crate::{Input, Numbering};

/// Claimed paths from all triangulations of an input to one, perhaps with a lower bound on their
/// cost. Its vertices count from 0.
#[derive(Clone, Debug)]
pub struct ClaimedCenter {
    by: Measure,
    paths: Vec<Vec<Vec<Claim>>>,
    center: Option<Vec<Triangle>>,
    lower_bound: Option<usize>,
    proof: Option<CenterEvidence>,
    contradiction: Option<String>,
    is_cgshop: bool,
    uid: Option<String>,
    /// The vertex numbers of its file, in which refusals speak.
    numbering: Numbering,
}

/// A result as anyone may write it: only `by` and `paths` are needed.
#[derive(Deserialize)]
struct Stored<P> {
    status: Option<String>,
    cost: Option<Count>,
    lower_bound: Option<Count>,
    upper_bound: Option<Count>,
    center: Option<List<[Vertex; 3]>>,
    paths: Capped<List<List<StoredClaim>>, MAX_TRIANGULATIONS>,
    proof: Option<P>,
}

impl ClaimedCenter {
    pub(super) fn parse(text: &str) -> Result<Self> {
        /// The measure decides what a proof looks like.
        #[derive(Deserialize)]
        struct Head {
            format: Option<String>,
            by: Measure,
        }
        check_version(text, VERSION)?;
        let Head { format, by } = serde_json::from_str(text).map_err(|e| explain(&e, text))?;
        check_format(format.as_deref(), FORMAT)?;
        match by {
            Measure::Flips => Self::parse_as(text, by, |stored: StoredCenterProof| {
                stored.into_proof().map(CenterEvidence::Flips)
            }),
            Measure::Rounds => Self::parse_as(text, by, |stored: StoredCenterRoundsProof| {
                stored.into_proof().map(CenterEvidence::Rounds)
            }),
        }
    }

    fn parse_as<P: DeserializeOwned>(
        text: &str,
        by: Measure,
        into_proof: fn(P) -> Result<CenterEvidence>,
    ) -> Result<Self> {
        let stored: Stored<P> = serde_json::from_str(text).map_err(|e| explain(&e, text))?;
        let paths: Vec<Vec<_>> = (stored.paths.0.into_iter())
            .map(|Capped(rounds)| rounds.into_iter().map(StoredClaim::list).collect())
            .collect();
        let figures = Figures {
            status: stored.status.as_deref(),
            optimum: ("cost", stored.cost),
            bounds: [stored.lower_bound, stored.upper_bound],
        };
        let cost = paths.iter().map(|path| by.length(path)).sum();
        let corners = |triangle: [Vertex; 3]| triangle.map(|Vertex(vertex)| vertex);
        Ok(Self {
            center: stored.center.map(|Capped(list)| list.into_iter().map(corners).collect()),
            lower_bound: stored.lower_bound.map(|Count(bound)| bound),
            proof: stored.proof.map(into_proof).transpose()?,
            contradiction: figures.contradiction(cost, by.unit()),
            by,
            paths,
            is_cgshop: false,
            uid: None,
            numbering: Numbering::default(),
        })
    }

    /// The paths of a CG:SHOP solution, and the name of its instance.
    pub(super) fn of_cgshop(paths: Vec<Vec<Vec<Claim>>>, uid: Option<String>) -> Self {
        let (center, lower_bound, proof, contradiction, numbering) = Default::default();
        let (by, is_cgshop) = (Measure::Rounds, true);
        Self { by, paths, center, lower_bound, proof, contradiction, is_cgshop, uid, numbering }
    }

    /// Takes its vertices as numbers of `numbering`, and turns them into positions.
    pub(super) fn count_from_zero(&mut self, numbering: &Numbering) {
        let inner = |number| numbering.inner(number);
        self.paths.iter_mut().flatten().flatten().for_each(|claim| *claim = claim.map(inner));
        self.center.iter_mut().flatten().for_each(|triangle| *triangle = triangle.map(inner));
        self.proof = self.proof.take().map(|proof| proof.map_vertices(inner));
        self.numbering = numbering.clone();
    }

    /// Whether it was read from a CG:SHOP solution, which has only paths.
    #[doc(hidden)]
    pub fn is_cgshop(&self) -> bool {
        self.is_cgshop
    }

    /// What its figures count.
    pub fn by(&self) -> Measure {
        self.by
    }

    /// The lower bound that it states.
    pub fn lower_bound(&self) -> Option<usize> {
        self.lower_bound
    }

    /// The proof that it offers.
    pub fn proof(&self) -> Option<&CenterEvidence> {
        self.proof.as_ref()
    }

    /// Replays every path from the input's [`collection`](Input::collection), and holds the stated
    /// centre and figures against them. The lower bound is left to a checker.
    pub fn replay(&self, input: &Input, collection: &Collection) -> Result<Paths, CenterRefusal> {
        if let (Some(own), Some(other)) = (&self.uid, &input.uid)
            && own != other
        {
            let cause = format!("it is for the instance {}, not {}", quote(own), quote(other));
            return Err(CenterRefusal::new("sequence", cause));
        }
        let paths = Paths::replay(collection, &self.paths)
            .map_err(|error| self.refusal(collection, error))?;
        if let Some(cause) = self.wrong_center(paths.center()) {
            return Err(CenterRefusal::new("center", cause));
        }
        self.contradiction.clone().map_or(Ok(paths), |c| Err(CenterRefusal::new("summary", c)))
    }

    fn refusal(&self, collection: &Collection, error: PathsError) -> CenterRefusal {
        let outer = |vertex| self.numbering.outer(vertex);
        let refuse = |path, cause| CenterRefusal { path, ..CenterRefusal::new("sequence", cause) };
        match error {
            PathsError::Count { members, paths, .. } => {
                let listed = counted(paths, "triangulation");
                refuse(None, format!("it has flips for {listed}, but the instance has {members}"))
            }
            PathsError::Apart { path, edge, .. } => refuse(
                Some(path),
                format!(
                    "triangulations 0 and {path} do not end at the same triangulation: only \
                     {path} ends with edge {}",
                    edge.map(outer)
                ),
            ),
            PathsError::BadFlip { path, error, .. } => {
                let (rounds, made) = (&self.paths[path], error.position().unwrap_or(0));
                let round = round_of(rounds, made).unwrap_or(0);
                let mut replay = Replay::new(collection.members()[path].clone());
                for claim in rounds.iter().flatten().take(made) {
                    replay.flip(claim).expect("the flips before the bad one were made");
                }
                let told = error.clone().map_vertices(outer);
                let cause = format!("in triangulation {path}, round {}, {told}", round + 1);
                let bad_flip = Some(Box::new((replay.mesh().clone(), error)));
                CenterRefusal { round: Some(round), bad_flip, ..refuse(Some(path), cause) }
            }
            other => refuse(None, other.map_vertices(outer).to_string()),
        }
    }

    /// How the stated centre differs from the end of the paths.
    fn wrong_center(&self, end: &Triangulation) -> Option<String> {
        let named = |triangle: Triangle| {
            let mut corners = triangle.map(|vertex| self.numbering.outer(vertex));
            corners.sort_unstable();
            corners
        };
        let mut left: BTreeSet<Triangle> = end.triangles().map(named).collect();
        let extra = self.center.as_ref()?.iter().map(|&t| named(t)).find(|t| !left.remove(t));
        let (fault, [a, b, c]) = match extra {
            Some(extra) if end.triangles().any(|t| named(t) == extra) => ("repeats", extra),
            Some(extra) => ("has", extra),
            None => ("lacks", *left.first()?),
        };
        Some(format!("its centre is not where the paths end: it {fault} triangle {a}-{b}-{c}"))
    }
}

/// Why a claimed centre is invalid. Its text counts triangulations from 0, and rounds and flips
/// from 1.
#[derive(Clone, Debug)]
pub struct CenterRefusal {
    fault: &'static str,
    cause: String,
    path: Option<usize>,
    round: Option<usize>,
    bad_flip: Option<Box<(Triangulation, ReplayError)>>,
}

impl CenterRefusal {
    fn new(fault: &'static str, cause: String) -> Self {
        Self { fault, cause, path: None, round: None, bad_flip: None }
    }

    /// What is false: `sequence` for the paths, `center`, or `summary` for the figures.
    #[doc(hidden)]
    pub fn fault(&self) -> &'static str {
        self.fault
    }

    /// The position of the path to blame, from 0.
    pub fn path(&self) -> Option<usize> {
        self.path
    }

    /// The position of the bad flip's round in that path, from 0.
    pub fn round(&self) -> Option<usize> {
        self.round
    }

    /// The triangulation at the moment of a flip that cannot be made, and the flip's fault. Their
    /// vertices count from 0.
    pub fn bad_flip(&self) -> Option<(&Triangulation, &ReplayError)> {
        self.bad_flip.as_deref().map(|(mesh, error)| (mesh, error))
    }
}

impl fmt::Display for CenterRefusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for CenterRefusal {}
