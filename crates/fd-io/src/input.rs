//! Points with any number of triangulations, from which pairs are chosen.

use std::mem::take;
use std::path::PathBuf;
use std::sync::OnceLock;

use fd_tri::{Edge, Instance, InstanceError, MeshError, Side, Triangle, Triangulation};

use crate::document::{Cells, Document, List};
use crate::error::{Error, Result};
use crate::load::Loader;
use crate::mesh::{Built, Entry, SharedPoints};
use crate::{Numbering, Pair, ReadOptions, Source, Trees};

/// Reads a start and a target from files, detecting everything.
pub fn read(sources: impl IntoIterator<Item: Into<Source>>) -> Result<Pair> {
    Input::read(sources, &ReadOptions::new())?.pair(None)
}

/// Points and their triangulations. Each triangulation is validated once, when it is first used,
/// and a bad one does not affect the rest.
#[derive(Debug)]
pub struct Input {
    pub(crate) shared: SharedPoints,
    pub(crate) uid: Option<String>,
    slots: Vec<Slot>,
    is_one_file: bool,
    /// Whether one source held all the triangulations.
    is_one_list: bool,
    paths: Vec<PathBuf>,
    keeps_slivers: OnceLock<bool>,
}

/// One triangulation as it was read, and as it is once it has been validated.
#[derive(Debug)]
struct Slot {
    label: String,
    entry: Result<Entry>,
    built: OnceLock<Result<Built>>,
}

impl Input {
    /// Reads one source with points and triangulations, or points and then triangulations, or
    /// whole meshes or trees. The first source gives the points and their numbers.
    pub fn read(
        sources: impl IntoIterator<Item: Into<Source>>,
        options: &ReadOptions,
    ) -> Result<Self> {
        Self::read_all(sources.into_iter().map(Into::into).collect(), options)
    }

    fn read_all(sources: Vec<Source>, options: &ReadOptions) -> Result<Self> {
        let is_one_file = sources.len() == 1;
        let mut loader = Loader::new(options);
        let mut documents = loader.documents(sources);
        let lead = lead(&documents)?;
        let (name, document) = documents.remove(lead);
        let mut document = document?;
        if !document.lists.is_empty() {
            let (lists, numbering) = (take(&mut document.lists), document.numbering.clone());
            documents.insert(
                lead,
                (name.clone(), Ok(Document { lists, numbering, ..Document::default() })),
            );
        }
        let is_one_list = documents.len() == 1;
        let slots: Vec<Slot> = documents.into_iter().flat_map(Slot::all_of).collect();

        loader.fix_edges(&mut document)?;
        let uid = document.uid.take();
        let entries: Vec<&Entry> = slots.iter().flat_map(|slot| &slot.entry).collect();
        let shared = SharedPoints::choose(&name, document, &entries, options)?;
        if slots.is_empty() {
            let cause = "it holds points but no triangulation; give POINTS START TARGET";
            return Err(Error::new(cause).in_file(name));
        }
        Ok(Self {
            shared,
            uid,
            slots,
            is_one_file,
            is_one_list,
            paths: loader.paths,
            keeps_slivers: OnceLock::new(),
        })
    }

    /// The number of triangulations, which is at least 1. A source that could not be read counts
    /// as one.
    #[expect(clippy::len_without_is_empty, reason = "it never is")]
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Whether one source held everything, so that positions name the triangulations.
    pub fn is_one_file(&self) -> bool {
        self.is_one_file
    }

    /// The name of a triangulation's source, with `#` and its position there if that has several.
    /// Panics if `position` is not below [`len`](Self::len).
    pub fn label(&self, position: usize) -> &str {
        &self.slots[position].label
    }

    /// The input's vertex numbers.
    pub fn numbering(&self) -> &Numbering {
        &self.shared.numbering
    }

    /// Every file that was read, including those found beside the ones given.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The way back to trees, if the input is trees.
    pub fn trees(&self) -> Option<&Trees> {
        self.shared.trees.as_ref()
    }

    /// The triangulation at `position`, or why it is invalid.
    pub fn triangulation(&self, position: usize) -> Result<&Triangulation> {
        self.built(position).map(|built| &built.mesh)
    }

    /// What the user should know of how the input was understood. This validates all of it.
    pub fn notes(&self) -> Vec<String> {
        self.notes_on(0..self.len())
    }

    /// Two triangulations as an instance.
    pub fn instance(&self, start: usize, target: usize) -> Result<Instance> {
        let meshes = [self.triangulation(start)?, self.triangulation(target)?];
        paired(meshes).map_err(|error| self.mismatch(error, [start, target]))
    }

    /// The start and target at `positions`. Without positions, the first two of a single source,
    /// or the only two of several.
    pub fn pair(&self, positions: Option<[usize; 2]>) -> Result<Pair> {
        let positions = match positions {
            Some(positions) => positions,
            None if self.len() == 2 || (self.len() > 2 && self.is_one_list) => [0, 1],
            None => return Err(self.no_default_pair()),
        };
        Ok(Pair {
            instance: self.instance(positions[0], positions[1])?,
            numbering: self.numbering().clone(),
            notes: self.notes_on(positions),
            trees: self.shared.trees.clone(),
            positions,
        })
    }

    /// The tree at `position`, with its own labels.
    pub(crate) fn tree(&self, position: usize) -> Option<&Trees> {
        self.slots[position].entry.as_ref().ok()?.trees()
    }

    fn no_default_pair(&self) -> Error {
        if let Some(error) = self.slots.iter().find_map(|slot| slot.entry.as_ref().err()) {
            return error.clone();
        }
        match self.len() {
            1 => Error::new("this is the only triangulation; also give a target, or `delaunay`")
                .hint("for a convex polygon without coordinates, give --polygon N")
                .in_file(self.label(0)),
            count => Error::new(format_args!(
                "the input holds {count} triangulations; choose two with --pair I J, counted \
                 from 0, or compare all with `batch`"
            )),
        }
    }

    fn built(&self, position: usize) -> Result<&Built> {
        let built = self.built_alone(position)?;
        Ok(built.with_slivers.as_deref().filter(|_| self.keeps_slivers()).unwrap_or(built))
    }

    /// Triangles that are flat as decimals may be slivers as doubles. They are kept if all the
    /// triangulations then cover one region, as nothing has to be dropped in that case.
    fn keeps_slivers(&self) -> bool {
        *self.keeps_slivers.get_or_init(|| {
            let valid = self.given().flat_map(|at| self.built_alone(at));
            let meshes =
                Vec::from_iter(valid.map(|own| &own.with_slivers.as_deref().unwrap_or(own).mesh));
            meshes.windows(2).all(|both| paired([both[0], both[1]]).is_ok())
        })
    }

    /// The positions of all but `delaunay`.
    fn given(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.len())
            .filter(|&at| !self.slots[at].entry.as_ref().is_ok_and(|e| e.list.is_delaunay()))
    }

    fn built_alone(&self, position: usize) -> Result<&Built> {
        let slot = self.slots.get(position).ok_or_else(|| {
            Error::new(format_args!(
                "there is no triangulation {position}: the input holds {}, and --pair counts from 0",
                self.len()
            ))
            .in_file(&self.shared.name)
        })?;
        let build = || match slot.entry.as_ref().map_err(Error::clone)? {
            entry if entry.list.is_delaunay() => self.shared.delaunay(self.region()?),
            entry => self.shared.build(entry),
        };
        slot.built.get_or_init(build).as_ref().map_err(Error::clone)
    }

    /// The first valid triangulation that was given, which tells `delaunay` its region.
    fn region(&self) -> Result<Option<&Triangulation>> {
        let mut given = self.given().map(|at| self.triangulation(at));
        given.clone().find(Result::is_ok).or_else(|| given.next()).transpose()
    }

    pub(crate) fn notes_on(&self, positions: impl IntoIterator<Item = usize>) -> Vec<String> {
        let mut notes = self.shared.notes.clone();
        let mut used = vec![false; self.shared.points.len()];
        for built in positions.into_iter().flat_map(|position| self.built(position)) {
            notes.extend(built.notes.iter().cloned());
            used.iter_mut().zip(built.mesh.used_points()).for_each(|(all, one)| *all |= one);
        }
        if used.contains(&true) {
            notes.extend(self.shared.unused_note(&used));
        }
        let mut seen = std::collections::HashSet::new();
        notes.retain(|note| seen.insert(note.clone()));
        notes
    }

    fn mismatch(&self, error: InstanceError, positions: [usize; 2]) -> Error {
        let hint = match error {
            InstanceError::Mesh { error: MeshError::FixedEdgeMissing { .. }, side, .. } => {
                let other = if side == Side::Start { Side::Target } else { Side::Start };
                format!(
                    "the {other} fixes it (--ignore-segments frees the segments of .poly files)"
                )
            }
            InstanceError::UnsharedVertex { .. } => "triangulate the same points in both".into(),
            _ => "check both for missing or extra triangles".into(),
        };
        let error = Error::new(error.map_vertices(|v| self.numbering().outer(v))).hint(hint);
        let [start, target] = positions;
        match self.len() {
            2 if self.is_one_file => error.in_file(&self.shared.name),
            _ => error.in_file(format_args!("{} and {}", self.label(start), self.label(target))),
        }
    }
}

impl From<&Instance> for Input {
    /// An instance made in memory, so that it can be written.
    fn from(instance: &Instance) -> Self {
        let slot = |(name, mesh): (&str, &Triangulation)| {
            let list = List::element(name.into(), Cells::Triangles(mesh.triangles().collect()));
            let document = Document::of_lists(vec![list]);
            let mut slots = Slot::all_of((name.into(), Ok(document)));
            slots[0].built = Ok(Built::from(mesh.clone())).into();
            slots
        };
        let meshes = [("start", instance.start()), ("target", instance.target())];
        Self {
            shared: SharedPoints::bare("instance", instance.points().clone()),
            uid: None,
            slots: meshes.into_iter().flat_map(slot).collect(),
            is_one_file: true,
            is_one_list: true,
            paths: Vec::new(),
            keeps_slivers: OnceLock::new(),
        }
    }
}

impl Slot {
    fn new(label: String, entry: Result<Entry>) -> Self {
        Self { label, entry, built: OnceLock::new() }
    }

    fn all_of((name, document): (String, Result<Document>)) -> Vec<Self> {
        let entries = document.map(|document| Entry::all_of(&name, document));
        let label = |at, count| if count == 1 { name.clone() } else { format!("{name}#{at}") };
        match entries {
            Err(error) => vec![Self::new(name, Err(error))],
            Ok(entries) if entries.is_empty() => {
                let error = Error::new("it holds no triangles; give it first, as the points");
                vec![Self::new(name.clone(), Err(error.in_file(name)))]
            }
            Ok(entries) => {
                let count = entries.len();
                (entries.into_iter().enumerate())
                    .map(|(at, e)| Self::new(label(at, count), Ok(e)))
                    .collect()
            }
        }
    }
}

/// The edges that any of the meshes fixes, in order.
pub(crate) fn fixed_in_any(meshes: &[&Triangulation]) -> Vec<Edge> {
    let mut fixed = Vec::from_iter(meshes.iter().flat_map(|mesh| mesh.fixed_edges()));
    fixed.sort_unstable();
    fixed.dedup();
    fixed
}

/// What holds for one of them, a fixed edge or the need for doubles, holds for the pair.
fn paired(meshes: [&Triangulation; 2]) -> Result<Instance, InstanceError> {
    let [first, second] = meshes;
    let fixed = fixed_in_any(&meshes);
    let same_points = first.points() == second.points();
    if same_points && meshes.iter().all(|mesh| mesh.fixed_edges().count() == fixed.len()) {
        return Instance::from_triangulations(first.clone(), second.clone());
    }
    let [start, target]: [Vec<Triangle>; 2] = meshes.map(|mesh| mesh.triangles().collect());
    let points = if same_points { first.points().clone() } else { first.points().as_doubles() };
    Instance::new(points, &start, &target, &fixed)
}

/// The source that gives the points: the first, or if that is a bad mesh, the first good one.
fn lead(documents: &[(String, Result<Document>)]) -> Result<usize> {
    let is_given =
        |(_, document): &(_, Result<Document>)| !document.as_ref().is_ok_and(Document::is_delaunay);
    let first = documents.iter().position(is_given);
    let first =
        first.ok_or_else(|| Error::new("there are no points; give a file that holds them"))?;
    if documents[first].1.as_ref().is_ok_and(|document| document.lists.is_empty()) {
        return Ok(first);
    }
    let is_whole = |(_, document): &(_, Result<Document>)| {
        document.as_ref().is_ok_and(Document::is_whole_mesh)
    };
    Ok(documents.iter().position(is_whole).unwrap_or(first))
}
