//! One search for a centre, from its start to its files.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;
use std::{fmt, mem};

use fd_dag::Paths;
use fd_io::{CenterEvidence, CenterRecord, Input, Measure, Output, Source};
use fd_search::internal::{self, Limits};
use fd_search::{Center, CenterOptions, Options, Stop};
use fd_tri::Collection;
use serde::{Serialize, Serializer};

use crate::saved::Saved;
use crate::store::Store;
use crate::{Error, checkpoints};

/// A lower bound with its proof.
type Bound = (usize, CenterEvidence);

/// A search for the centre of an input's triangulations.
#[must_use]
pub struct Search<'a> {
    input: &'a Input,
    by: Option<Measure>,
    start: Option<Source>,
    stores: Vec<Store>,
    warn: Box<dyn Fn(String) + Send + Sync + 'a>,
}

/// What a search found. With serde it is the JSON of `flipdist center`.
#[derive(Clone, Debug, Serialize)]
pub struct Found {
    #[serde(flatten)]
    record: CenterRecord,
    #[serde(rename = "stopped", skip_serializing_if = "Option::is_none")]
    #[serde(serialize_with = "name_of_stop")]
    stop: Option<Stop>,
    #[serde(skip)]
    save_error: Option<fd_io::Error>,
}

impl<'a> Search<'a> {
    /// A search by flips that starts afresh and saves nothing.
    pub fn new(input: &'a Input) -> Self {
        Self { input, by: None, start: None, stores: Vec::new(), warn: Box::new(drop) }
    }

    /// Chooses the measure. The default is that of the [`start`](Self::start), or else flips.
    pub fn by(self, measure: Measure) -> Self {
        Self { by: Some(measure), ..self }
    }

    /// Goes on from a saved result or CG:SHOP solution, or from one in a file to save to if that is
    /// better. No file is then replaced by a worse result. A saved lower bound is kept if its proof
    /// is confirmed.
    ///
    /// The source may be a file to save to, which then need not exist yet.
    pub fn start(self, source: impl Into<Source>) -> Self {
        Self { start: Some(source.into()), ..self }
    }

    /// Saves the result, and while the search runs each improvement. Improvements that come faster
    /// than a tenth of the time can write them are passed over.
    pub fn save(mut self, output: Output) -> Result<Self, Error> {
        CenterRecord::check_output(&output)?;
        self.stores.push(Store::new(output, false));
        Ok(self)
    }

    /// Likewise saves a CG:SHOP 2026 solution.
    pub fn save_cgshop(mut self, output: Output) -> Self {
        self.stores.push(Store::new(output, true));
        self
    }

    /// Calls `warn`, from any thread, with what the user should know of the files.
    pub fn on_warning(self, warn: impl Fn(String) + Send + Sync + 'a) -> Self {
        Self { warn: Box::new(warn), ..self }
    }

    /// Searches until the bounds meet or a limit is reached. The time limit is for all of it.
    pub fn run(mut self, options: &Options) -> Result<Found, Error> {
        let began = Instant::now();
        let left = || internal::after(options, began.elapsed());
        let collection = self.input.collection()?;
        let (by, saved) = self.resume(&collection)?;
        let kept = self.kept_bound(by, &saved, &collection, &left())?;
        let start = saved.into_iter().map(|saved| saved.paths).min_by_key(|paths| by.cost(paths));

        let (paths, (lower_bound, proof), stop) = match (start, kept) {
            (Some(paths), Some(kept)) if by.cost(&paths) == kept.0 => (paths, kept, None),
            (start, kept) => self.improve(by, &collection, start, kept, left()),
        };
        let record = CenterRecord::new(self.input, by, paths, lower_bound, Some(proof));
        let stop = stop.filter(|_| record.cost().is_none());
        Ok(self.save_result(Found { record, stop, save_error: None }))
    }

    /// The measure, and the solutions to choose a start from.
    fn resume(&mut self, collection: &Collection) -> Result<(Measure, Vec<Saved>), Error> {
        let Some(source) = self.start.take() else {
            return Ok((self.by.unwrap_or(Measure::Flips), Vec::new()));
        };
        let (input, path) = (self.input, source.path().map(ToOwned::to_owned));
        let is_output = self.stores.iter().any(|store| store.is_at(path.as_deref()));
        let is_first_run = is_output && path.as_ref().is_some_and(|path| !path.exists());
        let start = (!is_first_run).then(|| Saved::read(source, input, collection)).transpose()?;
        let by = self.by.or(start.as_ref().map(|start| start.claimed.by()));
        let (by, mut saved) = (by.unwrap_or(Measure::Flips), Vec::new());
        for store in &mut self.stores {
            if store.is_at(path.as_deref()) {
                start.iter().try_for_each(|start| store.protect(start, by))?;
            } else if let Some(held) = store.read(input, collection) {
                store.protect(&held, by)?;
                saved.push(held);
            }
        }
        saved.splice(..0, start);
        Ok((by, saved))
    }

    /// The best saved lower bound that the checker confirms.
    fn kept_bound(
        &self,
        by: Measure,
        saved: &[Saved],
        collection: &Collection,
        options: &Options,
    ) -> Result<Option<Bound>, Error> {
        let mut kept: Option<Bound> = None;
        for saved in saved.iter().filter(|saved| saved.claimed.by() == by) {
            let stated = saved.claimed.lower_bound().unwrap_or(0);
            if stated <= kept.as_ref().map_or(0, |(bound, _)| *bound) {
                continue;
            }
            match saved.confirmed_bound(self.input, collection, options)? {
                Some(bound) => kept = Some(bound),
                None => (self.warn)(format!(
                    "{}: its lower bound of {stated} is not confirmed, and has to be proved anew",
                    saved.name
                )),
            }
        }
        Ok(kept)
    }

    /// Runs the solver, and saves its improvements.
    fn improve(
        &mut self,
        by: Measure,
        collection: &Collection,
        start: Option<Paths>,
        kept: Option<Bound>,
        options: Options,
    ) -> (Paths, Bound, Option<Stop>) {
        let known = kept.as_ref().map(|kept| kept.0);
        let lower_bound = Arc::new(AtomicUsize::new(known.unwrap_or(0)));
        let (raised, callers) = (lower_bound.clone(), options.clone());
        let options = internal::with_known_bound(options, known).progress(move |bounds| {
            let before = raised.fetch_max(bounds.lower_bound, Ordering::Relaxed);
            Limits::new(&callers).report(before.max(bounds.lower_bound), bounds.upper_bound);
        });
        let options = start.into_iter().fold(CenterOptions::new(options), CenterOptions::start);

        let Self { input, stores, warn, .. } = self;
        let mut files: Vec<_> = stores.iter_mut().filter(|s| !s.output().is_stream()).collect();
        let (has_files, mut has_failed) = (!files.is_empty(), false);
        let save = |paths| {
            // The solver gives its own proof only at the end.
            let running = || (lower_bound.load(Ordering::Relaxed), None);
            let (bound, proof) = kept.clone().map_or_else(running, |(at, by)| (at, Some(by)));
            let record = CenterRecord::new(input, by, paths, bound, proof);
            for error in files.iter_mut().filter_map(|s| s.save(input, &record, &record).err()) {
                if !mem::replace(&mut has_failed, true) {
                    warn(format!("{error}; the search goes on, and will try again"));
                }
            }
        };
        let search = |options: &CenterOptions| match by {
            Measure::Flips => parts(&fd_search::center(collection, options), CenterEvidence::Flips),
            Measure::Rounds => {
                parts(&fd_rounds::center(collection, options), CenterEvidence::Rounds)
            }
        };
        let (paths, own, stop) =
            if has_files { checkpoints::saving(options, save, search) } else { search(&options) };
        let is_better = |kept: &Bound| (kept.0, true) > (own.0, own.1.is_complete());
        (paths, kept.filter(is_better).unwrap_or(own), stop)
    }

    fn save_result(mut self, mut found: Found) -> Found {
        for store in &mut self.stores {
            match store.save(self.input, &found.record, &found) {
                Ok(true) => {}
                Ok(false) => (self.warn)(format!(
                    "{} is left as it is, since it holds a better result",
                    store.output().path().display()
                )),
                Err(error) => found.save_error = found.save_error.or(Some(error)),
            }
        }
        found
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("by", &self.by).finish_non_exhaustive()
    }
}

fn parts<P: Clone>(
    center: &Center<P>,
    evidence: fn(P) -> CenterEvidence,
) -> (Paths, Bound, Option<Stop>) {
    let bound = (center.lower_bound(), evidence(center.proof().clone()));
    (center.paths().clone(), bound, center.stop())
}

impl Found {
    /// The centre, the paths and the bounds.
    pub fn record(&self) -> &CenterRecord {
        &self.record
    }

    /// The limit that kept the bounds from meeting.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Why a file does not hold the result. The search is not lost over that.
    pub fn save_error(&self) -> Option<&fd_io::Error> {
        self.save_error.as_ref()
    }
}

fn name_of_stop<S: Serializer>(stop: &Option<Stop>, serializer: S) -> Result<S::Ok, S::Error> {
    stop.map(Stop::name).serialize(serializer)
}
