//! Solutions of the CG:SHOP 2026 challenge.

use std::fmt;
use std::path::Path;

use fd_dag::{Dag, Paths, ReplayError};
use fd_tri::{Edge, Flip, Triangulation};
use serde::{Deserialize, Serialize};

use super::claimed_center::{CenterRefusal, ClaimedCenter};
use super::values::{Ends, List};
use crate::error::{Error, Result, quote};
use crate::format::stem;
use crate::formats::json_syntax::explain;
use crate::limits::{Capped, MAX_TRIANGULATIONS};
use crate::{Input, Output};

const CONTENT_TYPE: &str = "CGSHOP2026_Solution";

/// For each triangulation of an instance, rounds of simultaneous flips that lead to a common one.
/// As in the challenge, vertices count from 0 whatever the input's numbering.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct CgshopSolution {
    content_type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance_uid: Option<String>,
    flips: Vec<Vec<Vec<[u32; 2]>>>,
}

impl CgshopSolution {
    /// Takes one sequence for each of the input's triangulations, in rounds as D_F gives them.
    /// It is an error if they do not all end at the same triangulation.
    pub fn new(input: &Input, sequences: &[Dag]) -> Result<Self> {
        let rounds = |dag: &Dag| {
            let edges = |round: Vec<usize>| {
                round.iter().map(|&at| dag.flips()[at].remove().ends()).collect()
            };
            dag.rounds().into_iter().map(edges).collect()
        };
        let solution = Self::named_after(input, sequences.iter().map(rounds).collect());
        solution.check(input)?.map_or(Ok(solution), |refusal| Err(Error::new(refusal)))
    }

    /// Takes paths that were replayed from the input's triangulations.
    pub fn of_paths(input: &Input, paths: &Paths) -> Self {
        let edges = |round: &Vec<Flip>| round.iter().map(|flip| flip.remove().ends()).collect();
        let flips = paths.paths().iter().map(|path| path.iter().map(edges).collect());
        Self::named_after(input, flips.collect())
    }

    fn named_after(input: &Input, flips: Vec<Vec<Vec<[u32; 2]>>>) -> Self {
        let uid = input.uid.clone().unwrap_or_else(|| stem(Path::new(&input.shared.name)));
        Self { content_type: CONTENT_TYPE, instance_uid: Some(uid), flips }
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Stored {
            content_type: Option<String>,
            instance_uid: Option<String>,
            flips: Capped<List<List<Ends>>, MAX_TRIANGULATIONS>,
        }
        let stored: Stored = serde_json::from_str(text).map_err(|error| explain(&error, text))?;
        if let Some(other) = stored.content_type.filter(|other| other != CONTENT_TYPE) {
            let cause = format_args!(
                "its content_type is {}, and only {CONTENT_TYPE} is read",
                quote(&other)
            );
            return Err(Error::new(cause));
        }
        let round = |Capped(edges): List<Ends>| edges.into_iter().map(|Ends(ends)| ends).collect();
        let flips =
            stored.flips.0.into_iter().map(|rounds| rounds.0.into_iter().map(round).collect());
        Ok(Self {
            content_type: CONTENT_TYPE,
            instance_uid: stored.instance_uid,
            flips: flips.collect(),
        })
    }

    /// Writes the challenge's JSON.
    pub fn write(&self, output: &Output) -> Result<()> {
        output.write(|out| {
            serde_json::to_writer(&mut *out, self)?;
            writeln!(out)
        })
    }

    /// The number of rounds of all triangulations together, which the challenge minimises.
    pub fn round_count(&self) -> usize {
        self.flips.iter().map(Vec::len).sum()
    }

    /// The number of flips of all triangulations together.
    pub fn flip_count(&self) -> usize {
        self.flips.iter().flatten().map(Vec::len).sum()
    }

    /// Replays every round. `None` means that the solution is valid, and an error that the input
    /// is not.
    pub fn check(&self, input: &Input) -> Result<Option<CgshopRefusal>> {
        Ok(self.to_center().replay(input, &input.collection()?).err().map(CgshopRefusal))
    }

    pub(super) fn to_center(&self) -> ClaimedCenter {
        let claims = |round: &Vec<_>| round.iter().map(|&ends| Edge::from(ends).into()).collect();
        let paths = self.flips.iter().map(|path| path.iter().map(claims).collect()).collect();
        ClaimedCenter::of_cgshop(paths, self.instance_uid.clone())
    }
}

/// Why a CG:SHOP solution is invalid. It counts triangulations from 0, and rounds and flips from 1.
#[derive(Clone, Debug)]
pub struct CgshopRefusal(CenterRefusal);

impl CgshopRefusal {
    /// The triangulation at the moment of a flip that cannot be made, and the flip's fault.
    pub fn bad_flip(&self) -> Option<(&Triangulation, &ReplayError)> {
        self.0.bad_flip()
    }

    /// The position of the triangulation whose path is to blame, from 0.
    pub fn path(&self) -> Option<usize> {
        self.0.path()
    }
}

impl fmt::Display for CgshopRefusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
