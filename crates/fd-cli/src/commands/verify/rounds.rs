//! What `flipdist verify` says of rounds of simultaneous flips.

use fd_io::ClaimedRounds;

use crate::job::Job;
use crate::rounds_proof;
use crate::verdict::{self, Accepted};
use crate::words::stopped_by;

/// What the confirmed bound on the rounds rests on, and on a second line why it is not the claimed
/// one.
pub(super) fn basis(job: &Job, claimed: &ClaimedRounds, accepted: &Accepted) -> String {
    let bound = accepted.lower_bound;
    let source = rounds_proof::reason(job, &verdict::confirmed_proof(claimed, accepted), bound);
    let Some(stated) = claimed.lower_bound().filter(|&stated| stated > bound) else {
        return source;
    };
    let why = match claimed.proof() {
        _ if accepted.stop.is_some() => format!("the check was {}", stopped_by(accepted.stop)),
        Some(_) => "it lists no lemmas of the SAT solver (use rounds --certificate)".into(),
        None => "it gives no proof".into(),
    };
    format!("{source}\nThe file claims a lower bound of {stated}, but {why}")
}
