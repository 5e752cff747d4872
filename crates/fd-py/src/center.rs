//! The centre of all triangulations. `_native_center.pyi` describes these items. A result crosses
//! the border as its JSON.

use std::path::PathBuf;
use std::sync::mpsc;

use fd_center::{Error, Search};
use fd_dag::Paths;
use fd_draw::CenterDrawing;
use fd_io::{CenterRecord, CgshopSolution, ClaimedCenter, Format, Measure, Output};
use fd_search::{Cancel, Options};
use fd_tri::Collection;
use pyo3::prelude::*;

use crate::error::{invalid, of_center, of_io, with_keywords};
use crate::input::Input;
use crate::solve::Settings;
use crate::source::Source;

/// What `center` takes beside the settings of every call.
#[derive(FromPyObject)]
pub(crate) struct Request {
    by: Option<String>,
    start: Option<Source>,
    save: Option<PathBuf>,
    cgshop: Option<PathBuf>,
}

/// What a call gave, even if an exception cut it short.
#[derive(IntoPyObject)]
pub(crate) struct Outcome {
    json: String,
    seconds: f64,
    warnings: Vec<String>,
    raised: Option<PyErr>,
}

#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    input: &Input,
    request: Request,
    settings: Settings,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Outcome> {
    let (cancel, shared, (warn, warnings)) = (Cancel::new(), input.input.clone(), mpsc::channel());
    let work = move |options: &Options| {
        let search = request.apply(Search::new(&shared), &shared)?;
        search.on_warning(move |warning| drop(warn.send(warning))).run(options)
    };
    let options = settings.options(1, &cancel);
    let ((found, seconds), raised) =
        crate::call::watch(py, settings.threads, options, &cancel, progress, work)?;
    let found = found.map_err(of_center)?;
    Ok(Outcome {
        json: py.detach(|| serde_json::to_string(&found)).map_err(invalid)?,
        seconds,
        warnings: warnings.try_iter().collect(),
        raised: raised.or_else(|| found.save_error().cloned().map(of_io)),
    })
}

impl Request {
    fn apply<'a>(self, mut search: Search<'a>, input: &fd_io::Input) -> Result<Search<'a>, Error> {
        if let Some(by) = self.by {
            search = search.by(if by == "rounds" { Measure::Rounds } else { Measure::Flips });
        }
        if let Some(start) = self.start {
            search = search.start(start.open());
        }
        if let Some(path) = self.save {
            search = search.save(Output::new(path, input.paths())?)?;
        }
        if let Some(path) = self.cgshop {
            search = search.save_cgshop(Output::new(path, input.paths())?);
        }
        Ok(search)
    }
}

#[pyfunction]
pub(crate) fn save(py: Python<'_>, input: &Input, json: &str, path: PathBuf) -> PyResult<()> {
    py.detach(|| {
        let output = Output::new(path, input.input.paths())?;
        CenterRecord::check_output(&output)?;
        output.write(|out| writeln!(out, "{json}"))
    })
    .map_err(of_io)
}

#[pyfunction]
pub(crate) fn save_cgshop(
    py: Python<'_>,
    input: &Input,
    json: &str,
    path: PathBuf,
) -> PyResult<()> {
    py.detach(|| {
        let solution = CgshopSolution::of_paths(&input.input, &replay(input, json)?.2);
        Output::new(path, input.input.paths()).and_then(|to| solution.write(&to)).map_err(of_io)
    })
}

/// Returns the files and the notes.
#[pyfunction]
pub(crate) fn save_mesh(
    py: Python<'_>,
    input: &Input,
    json: &str,
    path: PathBuf,
    to: Option<&str>,
) -> PyResult<(Vec<PathBuf>, Vec<String>)> {
    py.detach(|| {
        let format = to.map(str::parse::<Format>).transpose().map_err(invalid)?;
        let (_, _, paths) = replay(input, json)?;
        let written = input.input.write_mesh(paths.center(), path, format).map_err(of_io)?;
        Ok((written.paths().to_vec(), written.notes().iter().map(with_keywords).collect()))
    })
}

#[pyfunction]
pub(crate) fn picture(py: Python<'_>, input: &Input, json: &str, html: bool) -> PyResult<String> {
    py.detach(|| {
        let (claimed, collection, paths) = replay(input, json)?;
        let drawing = CenterDrawing::new(&collection, &paths)
            .names(fd_study::short_names(&input.input))
            .vertex_numbers(input.outer())
            .trees(input.leaf_names())
            .by_rounds(claimed.by() == Measure::Rounds)
            .lower_bound(claimed.lower_bound().unwrap_or(0));
        Ok(if html { drawing.html() } else { drawing.svg() })
    })
}

fn replay(input: &Input, json: &str) -> PyResult<(ClaimedCenter, Collection, Paths)> {
    let claimed = input.claimed(json)?.to_center().ok_or_else(|| invalid(Error::NoCenter))?;
    let collection = input.input.collection().map_err(of_io)?;
    let paths = claimed.replay(&input.input, &collection).map_err(invalid)?;
    Ok((claimed, collection, paths))
}
