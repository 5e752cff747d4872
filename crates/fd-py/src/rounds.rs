//! The fewest rounds. `_native_rounds.pyi` describes these items. A result crosses the border as
//! its JSON.

use std::path::PathBuf;

use fd_dag::Dag;
use fd_io::{Claimed, ClaimedRounds, Output, RoundsRecord};
use fd_rounds::{CheckError, Refutation};
use fd_search::{Cancel, Stop};
use fd_tri::Flip;
use pyo3::exceptions::{PyMemoryError, PyTimeoutError};
use pyo3::prelude::*;

use crate::call::Call;
use crate::error::{invalid, of_io};
use crate::input::Input;
use crate::solve::Settings;

/// What a call gave, even if an exception cut it short.
#[derive(IntoPyObject)]
pub(crate) struct Outcome {
    json: String,
    stopped: Option<&'static str>,
    seconds: f64,
    raised: Option<PyErr>,
}

#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    settings: Settings,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Outcome> {
    let (instance, cancel) = (py.detach(|| input.instance(pair))?, Cancel::new());
    let options = settings.options(1, &cancel);
    let work = move |options: &_| fd_rounds::solve(&instance, options);
    let ((solution, seconds), raised) =
        crate::call::watch(py, settings.threads, options, &cancel, progress, work)?;
    let (bound, numbering) = (solution.lower_bound(), input.input.numbering());
    let record = RoundsRecord::new(solution.rounds(), bound, solution.proof(), numbering);
    let mut json = serde_json::to_value(record).map_err(invalid)?;
    if let Some(trees) = input.input.trees() {
        let rotations =
            |round: &Vec<Flip>| round.iter().map(|&flip| trees.rotation(flip)).collect();
        let rotations: Vec<Vec<_>> = solution.rounds().iter().map(rotations).collect();
        json["rotations"] = serde_json::to_value(rotations).map_err(invalid)?;
    }
    let stopped = solution.stop().map(Stop::name);
    if let Some(stopped) = stopped {
        json["stopped"] = stopped.into();
    }
    Ok(Outcome { json: json.to_string(), stopped, seconds, raised })
}

#[pyfunction]
pub(crate) fn save(py: Python<'_>, input: &Input, json: &str, path: PathBuf) -> PyResult<()> {
    py.detach(|| {
        let claimed = read(input, json)?;
        let flip = |claim: &fd_dag::Claim| Some(Flip::new(claim.remove(), claim.insert()?));
        let rounds = claimed.rounds().iter().map(|round| round.iter().filter_map(flip).collect());
        let (rounds, (bound, proof)): (Vec<_>, _) = (rounds.collect(), claimed.evidence());
        let record = RoundsRecord::new(&rounds, bound, proof, input.input.numbering());
        Output::new(path, input.input.paths())
            .and_then(|output| record.write(&output))
            .map_err(of_io)
    })
}

#[pyfunction]
pub(crate) fn picture(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    json: &str,
    html: bool,
) -> PyResult<String> {
    py.detach(|| {
        let (instance, claimed) = (input.instance(pair)?, read(input, json)?);
        let dag = Dag::new(&instance, claimed.rounds().concat()).map_err(invalid)?;
        let (bound, proof) = claimed.evidence();
        let drawing = input.drawing(&instance).by_rounds(bound, proof);
        Ok(if html { drawing.html(&dag) } else { drawing.sequence_svg(&dag) })
    })
}

#[pyfunction]
pub(crate) fn export(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    json: &str,
    paths: (PathBuf, Option<PathBuf>),
    settings: Settings,
) -> PyResult<()> {
    let mut taken = input.input.paths().to_vec();
    let dimacs = Output::new(&paths.0, &taken).map_err(of_io)?;
    taken.push(paths.0);
    let drat = paths.1.map(|path| Output::new(path, &taken)).transpose().map_err(of_io)?;
    let (instance, claimed) = (py.detach(|| input.instance(pair))?, read(input, json)?);
    let cancel = Cancel::new();
    let options = settings.options(1, &cancel);
    let call = Call::start(settings.threads, move || {
        let (bound, proof) = claimed.evidence();
        Refutation::new(&instance, bound, proof, &options)
    })?;
    let refutation = match call.finish(py, &cancel, || Ok(()))? {
        (_, Some(raised)) => return Err(raised),
        (Err(error @ CheckError::Stopped { stop, .. }), _) => {
            let is_time = stop == Stop::TimeLimit;
            let raise = if is_time { PyTimeoutError::new_err } else { PyMemoryError::new_err };
            return Err(raise(error.to_string()));
        }
        (refutation, _) => refutation.map_err(invalid)?,
    };
    py.detach(|| {
        dimacs.write(|out| refutation.write_dimacs(out, input.outer()))?;
        drat.iter().try_for_each(|drat| drat.write(|out| refutation.write_drat(out)))
    })
    .map_err(of_io)
}

fn read(input: &Input, json: &str) -> PyResult<ClaimedRounds> {
    match input.claimed(json)? {
        Claimed::Rounds(rounds) => Ok(rounds),
        _ => Err(invalid("the result has no rounds")),
    }
}
