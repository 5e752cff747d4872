//! Any number of triangulations of the same region.

use crate::instance::check_match;
use crate::{Instance, InstanceError, Triangulation};

/// One or more triangulations with the same vertices, region and fixed edges.
#[derive(Clone, Debug)]
pub struct Collection {
    members: Vec<Triangulation>,
}

/// Why triangulations are no [`Collection`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CollectionError {
    /// There are none.
    #[error("there is no triangulation")]
    Empty,
    /// One does not belong with the first.
    #[error("with triangulation 0 as the start and {position} as the target, {error}")]
    #[non_exhaustive]
    Mismatch {
        /// Its position, from 0.
        position: usize,
        /// What is wrong with it as the target of the first.
        error: InstanceError,
    },
}

impl Collection {
    /// Checks that the triangulations belong together.
    pub fn new(members: Vec<Triangulation>) -> Result<Self, CollectionError> {
        let first = members.first().ok_or(CollectionError::Empty)?;
        for (position, member) in members.iter().enumerate().skip(1) {
            check_match(first, member)
                .map_err(|error| CollectionError::Mismatch { position, error })?;
        }
        Ok(Self { members })
    }

    /// The triangulations, in the order in which they were given.
    pub fn members(&self) -> &[Triangulation] {
        &self.members
    }

    /// Two members as an instance.
    ///
    /// # Panics
    ///
    /// If there is no member at one of the positions.
    pub fn pair(&self, start: usize, target: usize) -> Instance {
        Instance::from_matching(self.members[start].clone(), self.members[target].clone())
    }
}
