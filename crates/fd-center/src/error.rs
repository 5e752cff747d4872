//! Why a search cannot begin, or a claim is not accepted.

use fd_io::{CenterRefusal, Measure};

/// Why a search cannot begin, or a claimed centre is not accepted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is not valid, or a file cannot be read or written.
    #[error(transparent)]
    Io(#[from] fd_io::Error),
    /// The claimed paths, centre or figures are false.
    #[error(transparent)]
    Refused(#[from] CenterRefusal),
    /// The claimed proof is false, or shows less than is claimed.
    #[error("{0}")]
    FalseProof(String),
    /// The solution to start from is a sequence or a schedule for one pair.
    #[error("it holds no centre; give a result of `center`, or a CG:SHOP solution")]
    NoCenter,
    /// A file to save to holds a solution by this measure, and would get one by the other.
    #[error("it holds a centre by {0}, which would be lost; save to another file")]
    OtherMeasure(Measure),
    /// One of the others, in a saved solution.
    #[error("{file}: {error}")]
    #[non_exhaustive]
    Saved {
        /// The name of its source.
        file: String,
        /// What is wrong with it.
        error: Box<Error>,
    },
}

impl Error {
    /// Whether a claim was read and found false.
    pub fn is_false_claim(&self) -> bool {
        match self {
            Self::Refused(_) | Self::FalseProof(_) => true,
            Self::Saved { error, .. } => error.is_false_claim(),
            _ => false,
        }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self::Saved { file: file.into(), error: Box::new(self) }
    }
}
