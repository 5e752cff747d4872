//! The sequence that `dag`, `trace` and `draw` work on: a claimed one, or a fresh solve.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use fd_dag::{Dag, RoundsProof};
use fd_draw::Drawing;
use fd_io::{Claimed, Sequence};
use fd_proof::{Part, Proof};
use fd_search::Stop;

use crate::args::SolverArgs;
use crate::exit::Exit;
use crate::job::Job;
use crate::verdict::Refusal;
use crate::words::stopped_by;
use crate::{progress, report, terminal, verdict};

#[derive(Args)]
pub(crate) struct SequenceArgs {
    /// The sequence: a result, or text with one flip a line [default: solve the input]
    #[arg(long, value_name = "FILE")]
    pub(crate) solution: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) solver: SolverArgs,
}

/// A claimed solution that a command cannot work on, because it is false.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct InvalidSolution(String);

/// A valid sequence, and a lower bound that this run has proved or checked.
pub(crate) struct Known {
    pub(crate) dag: Dag,
    lower_bound: usize,
    proof: Proof,
    /// If it is about rounds, a bound on those.
    rounds: Option<(usize, RoundsProof)>,
    pub(crate) exit: Exit,
}

impl SequenceArgs {
    pub(crate) fn obtain(&self, job: &Job) -> Result<Known> {
        match &self.solution {
            Some(path) => self.judge(job, job.claimed(path)?, path),
            None => self.solve(job),
        }
    }

    fn solve(&self, job: &Job) -> Result<Known> {
        let solution = progress::closing_bounds(self.solver.options(), |options| {
            fd_search::solve(job.instance(), options)
        });
        Ok(Known {
            dag: Dag::new(job.instance(), solution.flips())?,
            lower_bound: solution.lower_bound(),
            proof: solution.proof().clone(),
            rounds: None,
            exit: report::conclude(&solution),
        })
    }

    /// Checks what the file at `path` has claimed.
    pub(crate) fn judge(&self, job: &Job, claimed: Claimed, path: &Path) -> Result<Known> {
        let invalid = |refusal: Box<Refusal>| {
            InvalidSolution(format!("{}: {}", path.display(), refusal.text()))
        };
        let missing_edges = job.instance().necessary_edges().len();
        let (accepted, lower_bound, proof, rounds) = match claimed {
            Claimed::Rounds(claimed) => {
                let accepted = verdict::judge_rounds(job, &claimed, &self.solver.options())
                    .map_err(invalid)?;
                let rounds = (accepted.lower_bound, verdict::confirmed_proof(&claimed, &accepted));
                (accepted, missing_edges, Proof::MissingEdges, Some(rounds))
            }
            other => {
                let sequence = one_sequence(other, path)?;
                let accepted =
                    verdict::judge(job, &sequence, &self.solver.options()).map_err(invalid)?;
                let bound = accepted.lower_bound;
                let proof = sequence.proof().filter(|_| bound > missing_edges);
                (accepted, bound, proof.map_or(Proof::MissingEdges, checked), None)
            }
        };
        let exit = conclude_check(accepted.stop);
        Ok(Known { dag: accepted.dag, lower_bound, proof, rounds, exit })
    }
}

impl Known {
    pub(crate) fn is_shortest(&self) -> bool {
        self.lower_bound == self.dag.flips().len()
    }

    pub(crate) fn drawing<'a>(&'a self, job: &'a Job) -> Drawing<'a> {
        match &self.rounds {
            Some((bound, proof)) => job.drawing().by_rounds(*bound, proof),
            None => job.drawing().lower_bound(self.lower_bound, &self.proof),
        }
    }
}

/// The exit code of a command that has checked a claim, with a note if a limit cut that short.
pub(crate) fn conclude_check(stop: Option<Stop>) -> Exit {
    if stop.is_none() {
        return Exit::Done;
    }
    terminal::note(format_args!("{} before the certificate was checked", stopped_by(stop)));
    Exit::Stopped
}

/// The proof without its searches, which the confirmed bound does not rest on.
fn checked(proof: &Proof) -> Proof {
    let part = |part: &Part| {
        let bound = part.proof().checkable_bound(part.lower_bound());
        Part::new(part.triangle(), bound, checked(part.proof()))
    };
    match proof {
        Proof::Search { checkable, .. } => checked(checkable),
        Proof::Parts(parts) => Proof::Parts(parts.iter().map(part).collect()),
        other => other.clone(),
    }
}

/// Reads a file that has to hold one sequence.
pub(crate) fn read_sequence(job: &Job, path: &Path) -> Result<Sequence> {
    one_sequence(job.claimed(path)?, path)
}

fn one_sequence(claimed: Claimed, path: &Path) -> Result<Sequence> {
    match claimed {
        Claimed::Sequence(sequence) => Ok(sequence),
        Claimed::Rounds(_) => {
            bail!("{}: it has rounds; give one order of the flips", path.display())
        }
        _ => bail!(
            "{}: a centre or a CG:SHOP solution is no single sequence from start to target; \
             only `verify` and `draw` take one as --solution",
            path.display()
        ),
    }
}
