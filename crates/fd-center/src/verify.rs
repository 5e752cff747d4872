//! Checking a claimed centre, whoever made it.

use std::time::Instant;

use fd_dag::{Paths, RoundsProof};
use fd_io::{CenterEvidence, ClaimedCenter, Input, Measure};
use fd_proof::CenterProof;
use fd_rounds::CheckError;
use fd_search::internal::{after, within_limits};
use fd_search::{Options, Stop};
use fd_tri::Collection;

use crate::Error;

/// A claim of which nothing was found false.
#[derive(Clone, Debug)]
pub struct Verified {
    by: Measure,
    collection: Collection,
    paths: Paths,
    lower_bound: usize,
    stop: Option<Stop>,
}

impl Verified {
    /// The triangulations at which the paths begin.
    pub fn collection(&self) -> &Collection {
        &self.collection
    }

    /// The replayed paths.
    pub fn paths(&self) -> &Paths {
        &self.paths
    }

    /// The bound that was confirmed, whatever the claim says.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether that bound is the cost of the paths.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.by.cost(&self.paths)
    }

    /// The limit that cut the check of the bound short.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// Replays every path, holds the stated centre and figures against them, and checks the proof
/// within the limits of `options`. With no proof, it confirms the bound that needs no evidence.
pub fn verify(
    input: &Input,
    claimed: &ClaimedCenter,
    options: &Options,
) -> Result<Verified, Error> {
    let collection = input.collection()?;
    let paths = claimed.replay(input, &collection)?;
    let (lower_bound, stop) = confirm(input, &collection, claimed, options)?;
    Ok(Verified { by: claimed.by(), collection, paths, lower_bound, stop })
}

/// The bound that the claim's proof shows, and the limit that ended the check.
pub(crate) fn confirm(
    input: &Input,
    collection: &Collection,
    claimed: &ClaimedCenter,
    options: &Options,
) -> Result<(usize, Option<Stop>), Error> {
    let stated = claimed.lower_bound().unwrap_or(0);
    let by_flips = |proof: CenterProof| {
        let collection = collection.clone();
        match within_limits(options, move || fd_proof::check_center(&collection, &proof)) {
            Ok(Ok(shown)) => Ok((shown, None)),
            Ok(Err(error)) => Err(error.map_vertices(|v| input.numbering().outer(v)).to_string()),
            Err(stop) => Ok((0, Some(stop))),
        }
    };
    let by_rounds = |checked| match checked {
        Ok(shown) => Ok((shown, None)),
        Err(CheckError::Stopped { stop, confirmed, .. }) => Ok((confirmed, Some(stop))),
        Err(error) => Err(error.to_string()),
    };
    let checked = match (claimed.proof(), claimed.by()) {
        (Some(CenterEvidence::Flips(proof)), _) => by_flips(proof.clone()),
        (Some(CenterEvidence::Rounds(proof)), _) => {
            by_rounds(fd_rounds::check_center(collection, stated, proof, options))
        }
        (None, Measure::Flips) => by_flips(CenterProof::MissingEdges),
        (None, Measure::Rounds) => by_rounds(crossing_bound(collection, options)),
    };
    let is_complete = claimed.proof().is_some_and(CenterEvidence::is_complete);
    match checked {
        Ok((shown, None)) if is_complete && shown < stated => Err(Error::FalseProof(format!(
            "the lower bound is given as {stated}, but its proof shows {shown}"
        ))),
        Ok(confirmed) => Ok(confirmed),
        Err(cause) => Err(Error::FalseProof(format!("the certificate is false: {cause}"))),
    }
}

/// A bound on the rounds that needs no evidence. Two paths together take as many rounds as the
/// crossings of their members force, and around a ring of all members each path counts twice.
fn crossing_bound(collection: &Collection, options: &Options) -> Result<usize, CheckError> {
    let (members, began) = (collection.members().len(), Instant::now());
    let between = |at| {
        let (pair, left) =
            (collection.pair(at, (at + 1) % members), after(options, began.elapsed()));
        fd_rounds::check(&pair, 0, &RoundsProof::Crossings, &left)
    };
    Ok((0..members).map(between).sum::<Result<usize, _>>()?.div_ceil(2))
}
