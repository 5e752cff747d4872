//! One pair.

use std::sync::LazyLock;
use std::time::Duration;

use fd_search::{Answer, Cancel, Engine, Options, Question, Solution, Stop};
use fd_tri::Instance;
use pyo3::prelude::*;

use crate::input::Input;
use crate::record::Record;

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

#[derive(FromPyObject)]
pub(crate) struct Settings {
    engine: String,
    certificate: bool,
    time_limit: Option<f64>,
    memory_limit: Option<u64>,
    pub(crate) threads: Option<usize>,
}

impl Settings {
    /// The options of each of so many solves that run at once and share the memory.
    pub(crate) fn options(&self, solves: usize, cancel: &Cancel) -> Options {
        // Not rayon's count, which would start a global pool that a fork leaves behind.
        let threads = || self.threads.unwrap_or(*CORES);
        let memory = self.memory_limit.unwrap_or_else(|| fd_study::default_memory_limit(threads()));
        let options = Options::new()
            .engine(if self.engine == "flipdt" { Engine::Flipdt } else { Engine::Auto })
            .certificate(self.certificate)
            .memory_limit(memory / solves.max(1) as u64)
            .cancel(cancel.clone());
        self.time_limit().into_iter().fold(options, Options::time_limit)
    }

    /// A limit too long to be a duration is none.
    pub(crate) fn time_limit(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.time_limit?).ok()
    }
}

/// What a call gave, even if an exception cut it short.
#[derive(IntoPyObject)]
pub(crate) struct Outcome {
    record: Record,
    stopped: Option<&'static str>,
    seconds: f64,
    answer: Option<&'static str>,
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
    run(py, input, pair, &settings, progress, |instance, options| {
        (fd_search::solve(instance, options), None)
    })
}

#[pyfunction]
pub(crate) fn decide(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    settings: Settings,
    progress: Option<Bound<'_, PyAny>>,
    k: usize,
    at_most: bool,
) -> PyResult<Outcome> {
    let question = if at_most { Question::AtMost(k) } else { Question::Exactly(k) };
    run(py, input, pair, &settings, progress, move |instance, options| {
        let decision = fd_search::decide(instance, question, options);
        let answer = match decision.answer() {
            Answer::Yes => "yes",
            Answer::Farther => "farther",
            Answer::Closer => "closer",
            Answer::Unknown => "unknown",
        };
        (decision.solution().clone(), Some(answer))
    })
}

fn run(
    py: Python<'_>,
    input: &Input,
    pair: [usize; 2],
    settings: &Settings,
    progress: Option<Bound<'_, PyAny>>,
    work: impl FnOnce(&Instance, &Options) -> (Solution, Option<&'static str>) + Send + 'static,
) -> PyResult<Outcome> {
    let instance = py.detach(|| input.instance(pair))?;
    let cancel = Cancel::new();
    let (options, search) =
        (settings.options(1, &cancel), move |options: &_| work(&instance, options));
    let (((solution, answer), seconds), raised) =
        crate::call::watch(py, settings.threads, options, &cancel, progress, search)?;
    let (flips, numbering) = (solution.flips(), input.input.numbering());
    let record = fd_io::Record::new(flips, solution.lower_bound(), solution.proof(), numbering);
    let stopped = solution.stop().filter(|_| solution.distance().is_none()).map(Stop::name);
    Ok(Outcome { record: Record(record), stopped, seconds, answer, raised })
}
