//! The certificate checker. It splits the region and enumerates flips by itself.

mod apexes;
mod boxes;
mod branches;
mod center;
mod cuts;
mod ends;
mod error;
mod leaf;
mod region;
mod ring;
mod sectors;
mod split;
mod table;
#[cfg(test)]
mod tests;
mod weights;

use fd_tri::{Instance, Triangle};
use rayon::prelude::*;

use crate::{Part, Proof};
pub use center::check_center;
use ends::Ends;
pub use error::{CheckError, CutFault};
use leaf::Leaf;
use region::Region;

/// Checks a proof in exact arithmetic, and returns the lower bound that it has itself confirmed.
///
/// That bound is never below the number of missing edges, which needs no certificate. What a proof
/// leaves without evidence adds nothing to it: a search counts for its checkable part, and weights,
/// cuts or branches that are not listed count for nothing. False evidence is an error.
///
/// A weight on something that is no empty triangle of the region is allowed, and has no effect.
/// The work runs on the current rayon pool, and the result is the same at any thread count.
///
/// ```
/// use fd_proof::{Certificate, Proof, check};
/// use fd_tri::{Instance, PointSet};
///
/// let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
/// let instance = Instance::new(square, &[[0, 1, 2], [0, 2, 3]], &[[0, 1, 3], [1, 2, 3]], &[])?;
/// let proof = |weight| Proof::Weights(Some(Certificate::new(5, vec![([0, 1, 3], weight)])));
/// assert_eq!(check(&instance, &proof(5)), Ok(1));
/// assert!(check(&instance, &proof(6)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(instance: &Instance, proof: &Proof) -> Result<usize, CheckError> {
    let missing = instance.necessary_edges().len();
    match proof {
        Proof::MissingEdges | Proof::Weights(None) | Proof::Cuts(None) | Proof::Branches(None) => {
            Ok(missing)
        }
        Proof::Parts(parts) => check_sum(instance, parts),
        _ => Ok(check_region(&split::whole(instance), missing, proof, None)?.bound),
    }
}

/// What a proof for one region comes to.
struct Confirmed {
    bound: usize,
    /// Whether the proof gave all its evidence, so that a higher claim is a false one.
    is_complete: bool,
}

impl Confirmed {
    fn supports(self, claimed: usize, part: Option<Triangle>) -> Result<usize, CheckError> {
        if self.is_complete && self.bound < claimed {
            return Err(CheckError::Overclaim { part, claimed, confirmed: self.bound });
        }
        Ok(self.bound)
    }
}

fn check_sum(instance: &Instance, parts: &[Part]) -> Result<usize, CheckError> {
    let regions = split::parts(instance, parts.iter().map(Part::triangle))?;
    let beyond_missing = |(part, region): (&Part, &Region)| {
        let (missing, name) = (region.missing_edges(instance), Some(part.triangle()));
        let confirmed = check_region(region, missing, part.proof(), name)?;
        Ok(confirmed.supports(part.lower_bound(), name)? - missing)
    };
    // Collected first, so that the error is the first one and not the quickest.
    let gains: Vec<_> = parts.par_iter().zip(&regions).map(beyond_missing).collect();
    Ok(instance.necessary_edges().len() + gains.into_iter().sum::<Result<usize, _>>()?)
}

fn check_region(
    region: &Region,
    missing: usize,
    proof: &Proof,
    part: Option<Triangle>,
) -> Result<Confirmed, CheckError> {
    let direct = |proof: &Proof| {
        let bound = match proof {
            Proof::MissingEdges => missing,
            Proof::Weights(Some(certificate)) => weights::check(region, certificate)?.max(missing),
            Proof::Cuts(Some(certificate)) => {
                Leaf::new(region, &Ends::new(region, missing), certificate)?.check(region)?
            }
            Proof::Branches(Some(nodes)) => branches::check(region, missing, nodes)?,
            Proof::Weights(None) | Proof::Cuts(None) | Proof::Branches(None) => {
                return Ok(Confirmed { bound: missing, is_complete: false });
            }
            Proof::Search { .. } | Proof::Parts(_) => {
                return Err(CheckError::Nested { kind: proof.kind() });
            }
        };
        Ok(Confirmed { bound, is_complete: true })
    };
    match proof {
        Proof::Search { checkable_bound, checkable } => {
            let bound = direct(checkable)?.supports(*checkable_bound, part)?;
            Ok(Confirmed { bound, is_complete: false })
        }
        _ => direct(proof),
    }
}
