//! Puts one source's triangulation onto the shared points.

use std::sync::Arc;

use fd_tri::{Edge, Triangulation};

use super::geometry::{distinct_vertices, leaves_most_unused};
use super::shared::{SharedPoints, height_note};
use super::validate::{Built, Job, Names};
use super::{carve, delaunay};
use crate::document::{Cells, Document, Header, List, Origin, Points, Reading, Rows, Trust};
use crate::error::{Error, Result, counted, refuse};
use crate::{Numbering, Trees};

const ONLY_AS_DOUBLES: &str = "it is valid only with its coordinates as doubles, not as the \
    decimals typed, so doubles are used";
const HEADER_OR_TRIANGLE: &str = "it is valid whether its first row is a triangle or the header \
    that pandas writes";
const OTHER_LABELS: &str = "its leaves have other labels, or another order, than the first \
    tree's; leaves are matched by position";

/// A triangulation as it was read, with what its source says about it.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) file: String,
    pub(crate) list: List,
    context: Arc<Context>,
}

/// What the triangulations of one source share.
#[derive(Debug)]
struct Context {
    points: Option<Points>,
    numbering: Option<Numbering>,
    fixed: Vec<[u32; 2]>,
    notes: Vec<String>,
}

impl Entry {
    pub(crate) fn all_of(file: &str, document: Document) -> Vec<Self> {
        let Document { points, lists, fixed, numbering, mut notes, .. } = document;
        let points = points.into_iter().next();
        notes.extend(points.as_ref().and_then(|points| height_note(file, points)));
        let context = Arc::new(Context { points, numbering, fixed, notes });
        let entry = |list| Self { file: file.into(), list, context: context.clone() };
        lists.into_iter().map(entry).collect()
    }

    /// Whether its numbers are those of the shared points, and not of points of its own.
    pub(super) fn uses_shared_points(&self) -> bool {
        self.context.points.is_none() && !self.list.is_delaunay()
    }

    pub(crate) fn trees(&self) -> Option<&Trees> {
        match &self.list.origin {
            Origin::Tree(trees) => Some(trees),
            _ => None,
        }
    }
}

impl SharedPoints {
    /// The triangulation that `entry` is, or else the fault of its likeliest reading.
    pub(crate) fn build(&self, entry: &Entry) -> Result<Built> {
        let built = self.choose_reading(entry).and_then(|built| self.check_polygon(built));
        built.map_err(|error| entry.list.element.iter().fold(error, Error::at).in_file(&entry.file))
    }

    fn check_polygon(&self, built: Built) -> Result<Built> {
        let vertices = self.points.len();
        match self.is_polygon.then(|| built.mesh.triangles().count()) {
            Some(count) if count + 2 != vertices => refuse!(
                "a polygon of {vertices} vertices has {} triangles, but this has {count}",
                vertices - 2
            ),
            _ => Ok(built),
        }
    }

    /// A reading that follows the format's rules wins. A guess wins only if no other is valid too.
    fn choose_reading(&self, entry: &Entry) -> Result<Built> {
        let readings = &entry.list.readings;
        // Between blanks, a first row that has a vertex of its own is more likely faulty than a header.
        let is_faulty = |reading: &Reading, built: &Built| {
            (reading.rows, readings[0].rows)
                == (Rows::Fewer, Rows::MayHaveHeader { is_unlikely: true })
                && matches!(self.points_header, Header::Other | Header::Absent)
                && built.mesh.used_points().contains(&false)
        };
        let mut attempts = (readings.iter())
            .map(|reading| Ok((reading, self.attempt(entry, reading)?)))
            .filter(|own| !own.as_ref().is_ok_and(|(reading, built)| is_faulty(reading, built)));
        let first = attempts.next().expect("a list has a reading");
        let (reading, mut built) =
            first.or_else(|error: Error| attempts.find(Result::is_ok).unwrap_or(Err(error)))?;
        let is_guess = reading.trust != Trust::Stated;
        let is_in_doubt = matches!(reading.rows, Rows::MayHaveHeader { .. })
            && self.has_header != Some(false)
            && (self.points_header == Header::Numbers
                || may_fill_a_notch(&built.mesh, reading, &self.numbering));
        if !is_guess && !is_in_doubt {
            return Ok(built);
        }
        let (fewer, others): (Vec<_>, Vec<_>) = (attempts.flatten())
            .filter(|(_, rival)| rival.mesh != built.mesh)
            .partition(|(rival, _)| rival.rows == Rows::Fewer && reading.rows != Rows::Fewer);
        if is_guess && !others.is_empty() {
            refuse!(
                "it is valid in several layouts; write one triangle a row, or name the vertices' \
                 columns with --vertex-columns"
            );
        }
        let is_unlikely = match self.points_header {
            Header::Other => reading.rows == Rows::MayHaveHeader { is_unlikely: true },
            header => header == Header::Absent,
        };
        match (fewer.into_iter().find(|_| is_in_doubt), self.has_header) {
            (None, _) => {}
            (Some((_, without)), Some(_)) => return Ok(without),
            // pandas would have given the points a header too.
            _ if is_unlikely => built.notes.push(format!(
                "{}: {HEADER_OR_TRIANGLE}; it is read as a triangle, as the points have no such header",
                entry.file
            )),
            _ => refuse!("{HEADER_OR_TRIANGLE}; say which with --header no or --header yes"),
        }
        Ok(built)
    }

    /// The Delaunay triangulation of the region of `other`, or else of the one that a `.poly` file
    /// outlines, or else of the convex hull.
    pub(crate) fn delaunay(&self, other: Option<&Triangulation>) -> Result<Built> {
        if self.trees.is_some() {
            refuse!("trees have no Delaunay triangulation; give a second tree");
        } else if self.is_polygon {
            refuse!(
                "a polygon without coordinates has no Delaunay triangulation; give a second one"
            );
        }
        let mesh = match other {
            Some(other) => delaunay::of_region(other),
            None => delaunay::of_hull(&self.points, &self.fixed_edges().collect::<Vec<_>>())
                .and_then(|hull| match &self.holes {
                    Some(holes) => carve::outlined(&hull, holes),
                    None => Ok(hull),
                }),
        };
        let mesh = mesh.map_err(|error| error.in_file(&self.name))?;
        let note = delaunay::cocircular(&mesh).map(|corners| {
            let [a, b, c, d] = corners.map(|vertex| self.numbering.outer(vertex));
            format!(
                "the Delaunay triangulation is not unique: points {a}, {b}, {c} and {d} lie on one \
                 circle; one choice is used, and another may give another distance"
            )
        });
        Ok(Built { notes: note.into_iter().collect(), ..mesh.into() })
    }

    fn fixed_edges(&self) -> impl Iterator<Item = Edge> {
        self.fixed.iter().map(|ends| ends.map(|number| self.numbering.inner(number)).into())
    }

    fn attempt(&self, entry: &Entry, reading: &Reading) -> Result<Built> {
        let mut notes = Vec::from_iter(reading.note.clone());
        notes.extend(self.check_trees(entry)?.map(String::from));

        let own_points = entry.context.points.as_ref();
        let count = own_points.map_or(self.points.len(), |points| points.xy.len());
        let numbering = self.numbering_of(entry, &reading.cells, count);
        check_range(reading, &numbering, count)?;
        let matched = (own_points.filter(|own| own.xy != self.points.typed()))
            .map(|own| self.match_points(own, &numbering, &reading.cells))
            .transpose()?;
        let names = Names { numbering, matched: matched.as_deref() };
        notes.extend(self.renumbering_note(&names));

        let own_fixed = entry.context.fixed.iter().map(|ends| ends.map(|n| names.inner(n)).into());
        let job = Job {
            may_be_polygon: entry.list.origin != Origin::Cgshop,
            reading,
            cells: reading.cells.map(|number| names.inner(number)),
            fixed: self.fixed_edges().chain(own_fixed).collect(),
            names,
        };
        let mut built = self.run(&job).map_err(|error| self.suspect(error))?;
        if let Trust::Guess(dropped) = reading.trust {
            check_guess(&built.mesh, dropped).map_err(|error| error.at(reading.places.of(0)))?;
        }
        let with_slivers = built.with_slivers.as_mut().map(|with_slivers| &mut with_slivers.notes);
        for own in with_slivers.into_iter().chain([&mut built.notes]) {
            let named = notes.iter().chain(&*own).map(|note| format!("{}: {note}", entry.file));
            *own = entry.context.notes.iter().cloned().chain(named).collect();
        }
        Ok(built)
    }

    /// Validates on the decimals that were typed, and failing that on the doubles.
    fn run(&self, job: &Job) -> Result<Built> {
        // A point that plays no part, such as a midpoint of a six-node element, must not turn the
        // others from decimals into doubles.
        let points = match &job.cells {
            Cells::Triangles(all) if !self.is_doubles => {
                self.points.judged_by(&self.corners(all.as_flattened().iter().copied()))
            }
            _ => self.points.clone(),
        };
        let as_doubles = || {
            let mut built = points.is_scaled().then(|| job.run(&points.as_doubles()).ok())??;
            built.notes.push(ONLY_AS_DOUBLES.into());
            Some(built)
        };
        match job.run(&points) {
            Ok(built) if !built.lacks_flat => Ok(built),
            Ok(built) => Ok(Built {
                with_slivers: as_doubles().filter(|own| !own.lacks_flat).map(Box::new),
                ..built
            }),
            Err(error) => as_doubles().ok_or(error),
        }
    }

    fn renumbering_note(&self, names: &Names) -> Option<String> {
        let how = match names.numbering.first() {
            _ if names.matched.is_none() && names.numbering == self.numbering => return None,
            Some(first) if names.matched.is_none() => format!("its vertices count from {first}"),
            _ => "its vertices were matched by their coordinates".into(),
        };
        Some(format!("{how}; output uses the numbers of {}", self.name))
    }

    fn suspect(&self, error: Error) -> Error {
        self.suspicion.iter().fold(error, |error, note| error.hint(format_args!("note on {note}")))
    }

    /// Trees must have as many leaves as the first. Other labels only get a note.
    fn check_trees(&self, entry: &Entry) -> Result<Option<&str>> {
        match (&self.trees, entry.trees()) {
            (Some(first), Some(own)) if first.leaf_count() != own.leaf_count() => {
                Err(Error::new(format_args!(
                    "this tree has {} leaves and the first has {}, but rotations keep their number",
                    own.leaf_count(),
                    first.leaf_count()
                )))
            }
            (Some(_), None) | (None, Some(_)) => Err(Error::new(
                "a tree can be compared only with a tree; give two trees or two meshes",
            )),
            (Some(first), Some(own)) => Ok(first.labels_differ(own).then_some(OTHER_LABELS)),
            (None, None) => Ok(None),
        }
    }

    /// One program's triangles may count from 0 and another's from 1, on the same points.
    fn numbering_of(&self, entry: &Entry, cells: &Cells, count: usize) -> Numbering {
        if let Some(stated) = &entry.context.numbering {
            return stated.clone();
        }
        // Ids belong to the points beside which they stand.
        let usual = match &entry.context.points {
            Some(Points { ids: Some(ids), are_ids_named: true, .. })
                if !self.is_numbering_forced =>
            {
                ids.clone()
            }
            Some(_) => Numbering::counting_from(self.numbering.first().unwrap_or(0)),
            None => self.numbering.clone(),
        };
        let is_open = !self.is_numbering_forced
            && entry.file != self.name
            && (matches!(cells, Cells::Triangles(_)) || !self.is_polygon)
            && cells.stray(&usual, count).is_some();
        let bases = [0, 1].map(Numbering::counting_from);
        bases
            .into_iter()
            .find(|base| is_open && cells.stray(base, count).is_none())
            .unwrap_or(usual)
    }
}

/// Without one corner of each quadrilateral, a mesh is valid but has too many vertices for one piece.
fn check_guess(mesh: &Triangulation, dropped: Option<u32>) -> Result<()> {
    let count = mesh.points().len();
    let is_whole = || {
        // SciPy leaves out a point that is repeated.
        let used = mesh.used_points();
        let places = match used.contains(&false) {
            true => distinct_vertices(mesh.points(), |vertex| used[vertex as usize]).len(),
            false => count,
        };
        used.iter().filter(|&&used| used).count() == places
            && mesh.triangles().count() + 2 >= places
    };
    if dropped.is_some_and(|largest| largest as usize <= count) && !is_whole() {
        refuse!(
            "its other columns could be vertices too, as of quadrilaterals; triangulate the mesh, or \
             name the vertices' columns with --vertex-columns"
        );
    } else if leaves_most_unused(mesh) {
        refuse!(
            "most points would be unused, so its layout is not guessed; write one triangle a row, \
             or name the vertices' columns with --vertex-columns"
        );
    }
    Ok(())
}

/// Whether the first triangle has one side on the boundary, so that the region may as well lack it.
fn may_fill_a_notch(mesh: &Triangulation, reading: &Reading, numbering: &Numbering) -> bool {
    let Cells::Triangles(all) = &reading.cells else { return false };
    let is_corner = |&vertex: &u32| all[0].contains(&numbering.outer(vertex));
    let touching = || mesh.boundary().filter(|ends| ends.iter().any(is_corner));
    touching().filter(|ends| ends.iter().all(is_corner)).count() == 1 && touching().count() == 3
}

fn check_range(reading: &Reading, numbering: &Numbering, count: usize) -> Result<()> {
    let Some(at) = reading.cells.stray(numbering, count) else { return Ok(()) };
    let (numbers, width) = reading.cells.flat();
    let known = match numbering.first() {
        Some(first) if count > 0 => {
            format!("the points are numbered {first} to {}", numbering.outer(count as u32 - 1))
        }
        _ => format!("it is not the id of any of the {}", counted(count, "point")),
    };
    let error = Error::new(format_args!("there is no vertex {}: {known}", numbers[at]));
    Err(error
        .hint("correct the number, or check that no point is missing")
        .at(reading.places.of(at / width)))
}
