//! The result of a search for a centre, as it is written.

use std::fmt;

use fd_dag::{CenterRoundsProof, Paths};
use fd_proof::CenterProof;
use fd_tri::{EdgeIndex, Flip, Triangle};
use serde::{Deserialize, Serialize, Serializer};

use super::center_proof::StoredCenterProof;
use super::center_rounds_proof::StoredCenterRoundsProof;
use super::stored::StoredFlip;
use crate::error::{Error, Result};
use crate::{Format, Input, Numbering, Output, Rotation, Trees};

pub(super) const FORMAT: &str = "flipdist-center";
pub(super) const VERSION: u32 = 1;

/// What the length of a path counts. It displays as `flips` or `rounds`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// Single flips.
    Flips,
    /// Rounds of simultaneous flips, as in the CG:SHOP 2026 challenge.
    Rounds,
}

impl Measure {
    /// The length of each path.
    #[doc(hidden)]
    pub fn lengths(self, paths: &Paths) -> Vec<usize> {
        paths.paths().iter().map(|path| self.length(path)).collect()
    }

    /// The sum of the lengths.
    pub fn cost(self, paths: &Paths) -> usize {
        self.lengths(paths).into_iter().sum()
    }

    pub(super) fn length<T>(self, path: &[Vec<T>]) -> usize {
        match self {
            Self::Flips => path.iter().map(Vec::len).sum(),
            Self::Rounds => path.len(),
        }
    }

    pub(super) fn unit(self) -> &'static str {
        match self {
            Self::Flips => "flip",
            Self::Rounds => "round",
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}s", self.unit())
    }
}

/// The proof of a lower bound on the cost of every centre, by either measure.
#[derive(Clone, Debug)]
pub enum CenterEvidence {
    /// For [`Measure::Flips`].
    Flips(CenterProof),
    /// For [`Measure::Rounds`].
    Rounds(CenterRoundsProof),
}

impl CenterEvidence {
    /// Its `kind` in the JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Flips(proof) => proof.kind(),
            Self::Rounds(proof) => proof.kind(),
        }
    }

    /// Whether it lists all that a checker needs to confirm the bound.
    pub fn is_complete(&self) -> bool {
        match self {
            Self::Flips(proof) => proof.is_complete(),
            Self::Rounds(proof) => proof.is_complete(),
        }
    }

    pub(super) fn map_vertices(self, rename: impl Fn(u32) -> u32 + Copy) -> Self {
        match self {
            Self::Flips(proof) => Self::Flips(proof.map_vertices(rename)),
            Self::Rounds(proof) => Self::Rounds(proof.map_vertices(rename)),
        }
    }
}

/// A centre, a path to it from each triangulation of an input, and a lower bound on their cost.
///
/// With serde it is the result JSON, in the input's vertex numbers. Add fields of your own with
/// `#[serde(flatten)]`.
#[derive(Clone, Debug)]
pub struct CenterRecord {
    by: Measure,
    paths: Paths,
    lower_bound: usize,
    proof: Option<CenterEvidence>,
    numbering: Numbering,
    trees: Option<Trees>,
}

impl CenterRecord {
    /// Takes paths and a proof whose vertices count from 0.
    pub fn new(
        input: &Input,
        by: Measure,
        paths: Paths,
        lower_bound: usize,
        proof: Option<CenterEvidence>,
    ) -> Self {
        let (numbering, trees) = (input.numbering().clone(), input.trees().cloned());
        Self { by, paths, lower_bound, proof, numbering, trees }
    }

    /// Refuses an output whose name asks for another format than JSON.
    #[doc(hidden)]
    pub fn check_output(output: &Output) -> Result<()> {
        if Format::of_path(output.path()).is_none_or(|format| format == Format::Json) {
            return Ok(());
        }
        Err(Error::new("the result for a centre is written only as JSON")
            .hint("name a .json file, or write the triangulation alone with --center")
            .in_file(output.path().display()))
    }

    /// What the bounds count.
    pub fn by(&self) -> Measure {
        self.by
    }

    /// The centre and the paths. Their vertices count from 0.
    pub fn paths(&self) -> &Paths {
        &self.paths
    }

    /// The least sum of distances, if the bounds meet.
    pub fn cost(&self) -> Option<usize> {
        Some(self.lower_bound).filter(|&bound| bound == self.upper_bound())
    }

    /// No centre costs less than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The cost of the paths.
    pub fn upper_bound(&self) -> usize {
        self.by.cost(&self.paths)
    }

    /// Where the lower bound comes from. Its vertices count from 0.
    pub fn proof(&self) -> Option<&CenterEvidence> {
        self.proof.as_ref()
    }

    /// Each input's distance from the centre, where its path is known to be shortest. All are when
    /// the bounds meet.
    pub fn distances(&self) -> Vec<Option<usize>> {
        let (is_optimal, center) = (self.cost().is_some(), EdgeIndex::new(self.paths.center()));
        let makes_a_missing_edge = |flip: &Flip| {
            center.find(flip.insert()).is_some() && center.find(flip.remove()).is_none()
        };
        let is_shortest = |path: &[Vec<Flip>]| match self.by {
            Measure::Flips => path.iter().flatten().all(makes_a_missing_edge),
            Measure::Rounds => path.len() <= 1 && !path.iter().any(Vec::is_empty),
        };
        let distance =
            |path: &Vec<_>| (is_optimal || is_shortest(path)).then(|| self.by.length(path));
        self.paths.paths().iter().map(distance).collect()
    }

    /// The centre's triangles in the input's vertex numbers: counter-clockwise, and sorted.
    pub fn triangles(&self) -> Vec<Triangle> {
        let outer = |triangle: Triangle| triangle.map(|vertex| self.numbering.outer(vertex));
        let mut triangles: Vec<Triangle> = self.paths.center().triangles().map(outer).collect();
        triangles.sort_unstable();
        triangles
    }

    /// The centre as a tree, if the input is trees.
    pub fn tree(&self) -> Option<String> {
        self.trees.as_ref().map(|trees| trees.text(self.paths.center()))
    }

    fn map_flips<T>(&self, map: impl Fn(Flip) -> T) -> Vec<Vec<Vec<T>>> {
        let round = |round: &Vec<Flip>| round.iter().copied().map(&map).collect();
        self.paths.paths().iter().map(|path| path.iter().map(round).collect()).collect()
    }
}

#[derive(Serialize)]
struct Stored {
    format: &'static str,
    version: u32,
    by: Measure,
    status: &'static str,
    cost: Option<usize>,
    lower_bound: usize,
    upper_bound: usize,
    lengths: Vec<usize>,
    distances: Vec<Option<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<String>,
    center: Vec<Triangle>,
    paths: Vec<Vec<Vec<StoredFlip>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rotations: Option<Vec<Vec<Vec<Rotation>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<StoredEvidence>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum StoredEvidence {
    Flips(StoredCenterProof),
    Rounds(StoredCenterRoundsProof),
}

impl Serialize for CenterRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let outer = |vertex| self.numbering.outer(vertex);
        let stored = Stored {
            format: FORMAT,
            version: VERSION,
            by: self.by,
            status: self.cost().map_or("bounded", |_| "optimal"),
            cost: self.cost(),
            lower_bound: self.lower_bound,
            upper_bound: self.upper_bound(),
            lengths: self.by.lengths(&self.paths),
            distances: self.distances(),
            tree: self.tree(),
            center: self.triangles(),
            paths: self.map_flips(|flip| flip.map(outer).into()),
            rotations: self.trees.as_ref().map(|trees| self.map_flips(|flip| trees.rotation(flip))),
            proof: self.proof.clone().map(|proof| match proof.map_vertices(outer) {
                CenterEvidence::Flips(proof) => StoredEvidence::Flips((&proof).into()),
                CenterEvidence::Rounds(proof) => StoredEvidence::Rounds((&proof).into()),
            }),
        };
        stored.serialize(serializer)
    }
}
