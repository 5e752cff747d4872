//! Claimed sequences: replaying them, checking their proofs, and their D_F.

use std::time::Instant;

use fd_dag::Dag;
use fd_io::{CgshopSolution, Claimed, ClaimedCenter, ClaimedRounds, ReadOptions, Sequence};
use fd_rounds::CheckError;
use fd_search::{Cancel, Stop};
use fd_tri::Instance;
use pyo3::prelude::*;

use crate::call::Call;
use crate::error::{invalid, of_center, of_io};
use crate::input::Input;
use crate::solve::Settings;
use crate::source::Source;

#[derive(Default, IntoPyObject)]
pub(crate) struct Verdict {
    valid: bool,
    optimal: bool,
    lower_bound: Option<usize>,
    reason: Option<String>,
    flip: Option<usize>,
    stopped: Option<&'static str>,
    path: Option<usize>,
}

impl Verdict {
    fn refusal(reason: impl ToString) -> Self {
        Self { reason: Some(reason.to_string()), ..Self::default() }
    }

    fn of_replay(input: &Input, error: fd_dag::ReplayError) -> Self {
        let error = error.map_vertices(input.outer());
        Self { flip: error.position(), ..Self::refusal(error) }
    }

    fn valid(sequence: &Sequence, confirmed: usize) -> Self {
        let optimal = confirmed == sequence.claims().len();
        Self { valid: true, optimal, lower_bound: Some(confirmed), ..Self::default() }
    }
}

fn read(py: Python<'_>, input: &Input, instance: &Instance, solution: Source) -> PyResult<Claimed> {
    let (options, numbering) = (ReadOptions::new(), input.input.numbering());
    let read = || Claimed::read_for(solution.open(), &options, instance, numbering);
    py.detach(read).map_err(of_io)
}

#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    solution: Source,
    settings: Settings,
) -> PyResult<Verdict> {
    let instance = py.detach(|| input.instance(pair))?;
    let sequence = match read(py, input, &instance, solution)? {
        Claimed::Sequence(sequence) => sequence,
        Claimed::Rounds(rounds) => return verify_rounds(py, input, pair, rounds, &settings),
        Claimed::Center(center) => return verify_center(py, input, center, &settings),
        Claimed::Cgshop(solution) => return py.detach(|| verify_cgshop(input, &solution)),
        _ => return Err(invalid("this kind of solution cannot be verified")),
    };
    if let Err(error) = py.detach(|| fd_dag::replay(&instance, sequence.claims())) {
        return Ok(Verdict::of_replay(input, error));
    }
    match sequence.contradiction() {
        Some(contradiction) => Ok(Verdict::refusal(contradiction)),
        None => verify_bound(py, input, instance, &sequence, &settings),
    }
}

/// The checker knows no limits, so at one it is left behind.
fn verify_bound(
    py: Python<'_>,
    input: &Input,
    instance: Instance,
    sequence: &Sequence,
    settings: &Settings,
) -> PyResult<Verdict> {
    let unchecked = Verdict::valid(sequence, instance.necessary_edges().len());
    let Some(proof) = sequence.proof().cloned() else { return Ok(unchecked) };
    let began = Instant::now();
    let mut call = Call::start(settings.threads, move || fd_proof::check(&instance, &proof))?;
    let checked = loop {
        if let Some(checked) = call.wait(py)? {
            break checked;
        }
        py.check_signals()?;
        if settings.time_limit().is_some_and(|limit| began.elapsed() >= limit) {
            return Ok(Verdict { stopped: Some(Stop::TimeLimit.name()), ..unchecked });
        }
    };
    Ok(match checked.map_err(|error| error.map_vertices(input.outer())) {
        Err(error) => Verdict::refusal(format_args!("the certificate is false: {error}")),
        Ok(bound) => {
            sequence.overclaim(bound).map_or(Verdict::valid(sequence, bound), Verdict::refusal)
        }
    })
}

fn verify_rounds(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    claimed: ClaimedRounds,
    settings: &Settings,
) -> PyResult<Verdict> {
    let instance = py.detach(|| input.instance(pair))?;
    if let Err(error) = py.detach(|| fd_dag::replay_rounds(&instance, claimed.rounds())) {
        return Ok(Verdict::of_replay(input, error));
    } else if let Some(contradiction) = claimed.contradiction() {
        return Ok(Verdict::refusal(contradiction));
    }
    let (cancel, rounds) = (Cancel::new(), claimed.rounds().len());
    let options = settings.options(1, &cancel);
    let call = Call::start(settings.threads, move || {
        let (bound, proof) = claimed.evidence();
        fd_rounds::check(&instance, bound, proof, &options)
    })?;
    let (confirmed, stopped) = match call.finish(py, &cancel, || Ok(()))? {
        (_, Some(raised)) => return Err(raised),
        (Ok(confirmed), _) => (confirmed, None),
        (Err(CheckError::Stopped { stop, confirmed, .. }), _) => (confirmed, Some(stop.name())),
        (Err(error), _) => {
            return Ok(Verdict::refusal(format_args!("the proof is false: {error}")));
        }
    };
    let (optimal, lower_bound) = (confirmed == rounds, Some(confirmed));
    Ok(Verdict { valid: true, optimal, lower_bound, stopped, ..Verdict::default() })
}

fn verify_center(
    py: Python<'_>,
    input: &Input,
    claimed: ClaimedCenter,
    settings: &Settings,
) -> PyResult<Verdict> {
    let (cancel, shared) = (Cancel::new(), input.input.clone());
    let options = settings.options(1, &cancel);
    let call =
        Call::start(settings.threads, move || fd_center::verify(&shared, &claimed, &options))?;
    match call.finish(py, &cancel, || Ok(()))? {
        (_, Some(raised)) => Err(raised),
        (Ok(verified), _) => Ok(Verdict {
            valid: true,
            optimal: verified.is_optimal(),
            lower_bound: Some(verified.lower_bound()),
            stopped: verified.stop().map(Stop::name),
            ..Verdict::default()
        }),
        (Err(fd_center::Error::Refused(refusal)), _) => {
            let flip = refusal.bad_flip().and_then(|(_, error)| error.position());
            Ok(Verdict { flip, path: refusal.path(), ..Verdict::refusal(refusal) })
        }
        (Err(error), _) if error.is_false_claim() => Ok(Verdict::refusal(error)),
        (Err(error), _) => Err(of_center(error)),
    }
}

fn verify_cgshop(input: &Input, solution: &CgshopSolution) -> PyResult<Verdict> {
    let Some(refusal) = solution.check(&input.input).map_err(of_io)? else {
        return Ok(Verdict { valid: true, ..Verdict::default() });
    };
    let flip = refusal.bad_flip().and_then(|(_, error)| error.position());
    Ok(Verdict { flip, path: refusal.path(), ..Verdict::refusal(refusal) })
}

#[derive(IntoPyObject)]
pub(crate) struct Dependencies {
    arcs: Vec<(usize, usize)>,
    rounds: Vec<Vec<usize>>,
}

#[pyfunction]
pub(crate) fn dag(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    solution: Source,
) -> PyResult<Dependencies> {
    let instance = py.detach(|| input.instance(pair))?;
    let claimed = read(py, input, &instance, solution)?;
    py.detach(|| {
        let dag = match claimed {
            Claimed::Sequence(sequence) => Dag::new(&instance, sequence.claims()),
            Claimed::Rounds(rounds) => fd_dag::replay_rounds(&instance, rounds.rounds())
                .and_then(|flips| Dag::new(&instance, flips)),
            _ => return Err(invalid("D_F needs one sequence, not a centre or a CG:SHOP solution")),
        };
        let dag = dag.map_err(|error| invalid(error.map_vertices(input.outer())))?;
        Ok(Dependencies {
            arcs: dag.arcs().into_iter().map(Into::into).collect(),
            rounds: dag.rounds(),
        })
    })
}
