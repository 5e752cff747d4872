//! Paths from all members of a collection to one triangulation, their centre.

use fd_tri::{Collection, Edge, EdgeIndex, Flip, Triangulation};

use crate::{Claim, Replay, ReplayError};

/// A triangulation, and rounds of flips that lead to it from each member of a [`Collection`].
/// They have been replayed.
#[derive(Clone, Debug, PartialEq)]
pub struct Paths {
    center: Triangulation,
    paths: Vec<Vec<Vec<Flip>>>,
}

/// Why claimed paths do not meet. Paths are named by their member's position, from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PathsError {
    /// There is not one path for each member.
    #[error("there are {members} triangulations, but the number of paths is {paths}")]
    #[non_exhaustive]
    Count {
        /// The number of members.
        members: usize,
        /// The number of paths.
        paths: usize,
    },
    /// A flip cannot be made.
    #[error("in path {path}, {error}")]
    #[non_exhaustive]
    BadFlip {
        /// The path.
        path: usize,
        /// The flip, counted through all rounds of the path, and its fault.
        error: ReplayError,
    },
    /// A path ends somewhere else than the first.
    #[error("paths 0 and {path} do not meet: only path {path} ends with edge {edge}")]
    #[non_exhaustive]
    Apart {
        /// The path.
        path: usize,
        /// The lexicographically first edge at its end that the end of the first path lacks.
        edge: Edge,
    },
}

impl Paths {
    /// Checks that there is a path for each member, that no two flips of a round share a triangle,
    /// and that all paths end at the same triangulation. A round with no flip is kept, and counts.
    pub fn replay(
        collection: &Collection,
        paths: impl IntoIterator<Item: IntoIterator<Item: IntoIterator<Item: Into<Claim>>>>,
    ) -> Result<Self, PathsError> {
        let (members, claimed) = (collection.members(), Vec::from_iter(paths));
        if claimed.len() != members.len() {
            return Err(PathsError::Count { members: members.len(), paths: claimed.len() });
        }
        let (mut center, mut paths) = (None, Vec::new());
        for (path, (member, claims)) in members.iter().zip(claimed).enumerate() {
            let (mut replay, mut rounds) = (Replay::new(member.clone()), Vec::new());
            for round in claims {
                let first = replay.flips().len();
                replay.round(round).map_err(|error| PathsError::BadFlip { path, error })?;
                rounds.push(replay.flips()[first..].to_vec());
            }
            let end = replay.mesh();
            let (_, edges) = center.get_or_insert_with(|| (end.clone(), EdgeIndex::new(end)));
            let stray = end.edge_ids().map(|id| end.edge(id)).filter(|&e| edges.find(e).is_none());
            if let Some(edge) = stray.min() {
                return Err(PathsError::Apart { path, edge });
            }
            paths.push(rounds);
        }
        Ok(Self { center: center.expect("a collection has a member").0, paths })
    }

    /// Where all paths end.
    pub fn center(&self) -> &Triangulation {
        &self.center
    }

    /// For each member, the rounds that lead from it to the centre.
    pub fn paths(&self) -> &[Vec<Vec<Flip>>] {
        &self.paths
    }

    /// The number of flips in all paths.
    pub fn flip_count(&self) -> usize {
        self.paths.iter().flatten().map(Vec::len).sum()
    }

    /// The number of rounds in all paths.
    pub fn round_count(&self) -> usize {
        self.paths.iter().map(Vec::len).sum()
    }
}

impl PathsError {
    /// This error with its vertices renamed, for input that does not count from 0.
    pub fn map_vertices(self, rename: impl Fn(u32) -> u32) -> Self {
        match self {
            Self::Count { .. } => self,
            Self::BadFlip { path, error } => {
                Self::BadFlip { path, error: error.map_vertices(rename) }
            }
            Self::Apart { path, edge } => Self::Apart { path, edge: edge.map(rename) },
        }
    }
}
