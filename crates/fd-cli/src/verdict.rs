//! Judging a claimed sequence, schedule or centre, and the lower bound that comes with it.

use fd_dag::{Dag, ReplayError, RoundsProof};
use fd_io::{ClaimedCenter, ClaimedRounds, Input, Sequence};
use fd_search::internal::within_limits;
use fd_search::{Options, Stop};
use serde::Serialize;

use crate::job::Job;
use crate::progress;

/// A claim of which nothing was found false.
pub(crate) struct Accepted {
    pub(crate) dag: Dag,
    /// The bound that this run has confirmed, whatever the file says.
    pub(crate) lower_bound: usize,
    /// The limit that cut the check of the certificate short.
    pub(crate) stop: Option<Stop>,
}

/// Why a claim is invalid.
#[derive(Default, Serialize)]
pub(crate) struct Refusal {
    /// What is false: `sequence`, `center`, `summary`, `certificate` or `reordering`.
    pub(crate) fault: &'static str,
    pub(crate) reason: String,
    /// For a centre, the position of the path to blame, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) path: Option<usize>,
    /// The position of the flip to blame, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) flip: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) line: Option<usize>,
    /// The position of that flip's round, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) round: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) quadrilateral: Option<[u32; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) broken_arc: Option<[usize; 2]>,
}

impl Refusal {
    pub(crate) fn new(fault: &'static str, reason: impl ToString) -> Self {
        Self { fault, reason: reason.to_string(), ..Self::default() }
    }

    fn of_replay(job: &Job, error: ReplayError) -> Self {
        let error = error.map_vertices(job.outer());
        let (flip, quadrilateral) = (error.position(), error.quadrilateral());
        Self { flip, quadrilateral, ..Self::new("sequence", error) }
    }

    /// The reason, after the line of the file or the round if that is known.
    pub(crate) fn text(&self) -> String {
        let line = self.line.map(|line| format!("line {line}: "));
        // The reason for a path names its round itself.
        let round = self.round.filter(|_| self.path.is_none());
        let place = line.or(round.map(|round| format!("round {}: ", round + 1)));
        place.unwrap_or_default() + &self.reason
    }
}

pub(crate) fn judge(
    job: &Job,
    sequence: &Sequence,
    options: &Options,
) -> Result<Accepted, Box<Refusal>> {
    let dag = Dag::new(job.instance(), sequence.claims()).map_err(|error| {
        let line = error.position().and_then(|position| sequence.line(position));
        Refusal { line, ..Refusal::of_replay(job, error) }
    })?;
    if let Some(contradiction) = sequence.contradiction() {
        return Err(Refusal::new("summary", contradiction).into());
    }

    let missing_edges = job.instance().necessary_edges().len();
    let Some(proof) = sequence.proof() else {
        return Ok(Accepted { dag, lower_bound: missing_edges, stop: None });
    };
    let (pair, proof) = (job.pair.clone(), proof.clone());
    let check = || within_limits(options, move || fd_proof::check(pair.instance(), &proof));
    let lower_bound = match progress::showing(&progress::spinner("checking the certificate"), check)
    {
        Err(stop) => return Ok(Accepted { dag, lower_bound: missing_edges, stop: Some(stop) }),
        Ok(checked) => checked.map_err(|error| {
            let error = error.map_vertices(job.outer());
            Refusal::new("certificate", format!("the certificate is false: {error}"))
        })?,
    };
    match sequence.overclaim(lower_bound) {
        Some(reason) => Err(Refusal::new("certificate", reason).into()),
        None => Ok(Accepted { dag, lower_bound, stop: None }),
    }
}

/// Like [`judge`]. The bound that it accepts is on the rounds.
pub(crate) fn judge_rounds(
    job: &Job,
    claimed: &ClaimedRounds,
    options: &Options,
) -> Result<Accepted, Box<Refusal>> {
    let instance = job.instance();
    let flips = fd_dag::replay_rounds(instance, claimed.rounds());
    let dag = flips.and_then(|flips| Dag::new(instance, flips)).map_err(|error| {
        let round = error.position().and_then(|position| claimed.round_of(position));
        Refusal { round, ..Refusal::of_replay(job, error) }
    })?;
    if let Some(contradiction) = claimed.contradiction() {
        return Err(Refusal::new("summary", contradiction).into());
    }
    let (bound, proof) = claimed.evidence();
    let check = || fd_rounds::check(instance, bound, proof, options);
    match progress::showing(&progress::spinner("checking the lower bound"), check) {
        Ok(lower_bound) => Ok(Accepted { dag, lower_bound, stop: None }),
        Err(fd_rounds::CheckError::Stopped { stop, confirmed, .. }) => {
            Ok(Accepted { dag, lower_bound: confirmed, stop: Some(stop) })
        }
        Err(error) => {
            Err(Refusal::new("certificate", format!("the proof is false: {error}")).into())
        }
    }
}

pub(crate) fn judge_center(
    input: &Input,
    claimed: &ClaimedCenter,
    options: &Options,
) -> Result<fd_center::Verified, fd_center::Error> {
    let verify = || fd_center::verify(input, claimed, options);
    progress::showing(&progress::spinner("checking the centre"), verify)
}

/// What the accepted bound on the rounds rests on.
pub(crate) fn confirmed_proof(claimed: &ClaimedRounds, accepted: &Accepted) -> RoundsProof {
    let (bound, proof) = claimed.evidence();
    match proof {
        _ if proof.checkable_bound(bound) != accepted.lower_bound => RoundsProof::Crossings,
        RoundsProof::Sat(sat) if sat.lemmas().is_none() => RoundsProof::Reachability(None),
        _ => proof.clone(),
    }
}
