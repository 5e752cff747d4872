//! What the readers produce: the content of one source, before any geometry is checked.

use fd_geom::Point;

use crate::error::{Error, Result};
use crate::limits::{self, MAX_POINTS, MAX_ROWS};
use crate::{Numbering, Plane, ReadOptions, Trees, number};

#[derive(Default)]
pub(crate) struct Document {
    /// The ways to read the points, the likeliest first. Empty if the source has no points.
    pub(crate) points: Vec<Points>,
    pub(crate) lists: Vec<List>,
    pub(crate) fixed: Vec<[u32; 2]>,
    /// A point in each hole, if the fixed edges outline the region, as in a `.poly` file.
    pub(crate) holes: Option<Vec<Point>>,
    /// The numbering, if the format or the file fixes it.
    pub(crate) numbering: Option<Numbering>,
    pub(crate) uid: Option<String>,
    /// Notes about this source, which get its name.
    pub(crate) notes: Vec<String>,
    /// Notes that hold for any source of its kind.
    pub(crate) remarks: Vec<String>,
}

impl Document {
    pub(crate) fn is_delaunay(&self) -> bool {
        self.points.is_empty() && self.lists.first().is_some_and(List::is_delaunay)
    }

    /// Whether it is a tree, or has triangles on finite points of its own.
    pub(crate) fn is_whole_mesh(&self) -> bool {
        let is_finite =
            |points: &Points| points.xy.iter().all(|p| p.x.is_finite() && p.y.is_finite());
        self.lists.first().is_some_and(|list| {
            matches!(list.origin, Origin::Tree(_)) || self.points.first().is_some_and(is_finite)
        })
    }

    pub(crate) fn of_points(points: Vec<Points>) -> Self {
        Self { points, ..Self::default() }
    }

    pub(crate) fn of_lists(lists: Vec<List>) -> Self {
        Self { lists, ..Self::default() }
    }
}

/// Where each item of a list stands in its source.
#[derive(Clone, Debug)]
pub(crate) enum Places {
    Lines(Vec<u32>),
    /// Positions in the named JSON array.
    Elements(String),
    /// For each item, the position of its GeoJSON feature.
    Features(Vec<u32>),
    Rows,
}

impl Default for Places {
    fn default() -> Self {
        Self::Lines(Vec::new())
    }
}

impl Places {
    pub(crate) fn named(name: &str) -> Self {
        Self::Elements(name.into())
    }

    pub(crate) fn of(&self, item: usize) -> String {
        match self {
            Self::Lines(lines) => format!("line {}", lines[item]),
            Self::Elements(name) => format!("{name}[{item}]"),
            Self::Features(features) => format!("feature {}", features[item]),
            Self::Rows => format!("row {item}"),
        }
    }

    /// The places of some of the items.
    pub(crate) fn select(&self, items: impl Iterator<Item = u32>) -> Self {
        match self {
            Self::Lines(lines) => Self::Lines(items.map(|at| lines[at as usize]).collect()),
            other => other.clone(),
        }
    }

    pub(crate) fn push(&mut self, place: u32) {
        if let Self::Lines(places) | Self::Features(places) = self {
            places.push(place);
        }
    }
}

/// What stood above a table of points. The triangles were probably written alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Header {
    /// `0,1`, as pandas writes by default.
    Numbers,
    /// Names with blanks between them.
    BlankNames,
    /// Nothing, in a text that could have had a header.
    Absent,
    #[default]
    Other,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Points {
    pub(crate) xy: Vec<Point>,
    /// Empty, or one for each point.
    pub(crate) z: Vec<f64>,
    pub(crate) places: Places,
    /// The numbers in an id column.
    pub(crate) ids: Option<Numbering>,
    /// Whether a header calls that column an id.
    pub(crate) are_ids_named: bool,
    pub(crate) header: Header,
    /// The choice that is open, with its remedy, if both this and another reading are valid.
    pub(crate) doubt: Option<&'static str>,
    /// Likewise if it leaves out rows, against a reading that does not.
    pub(crate) omission: Option<&'static str>,
    /// What was assumed in reading them this way.
    pub(crate) note: Option<String>,
}

impl Points {
    pub(crate) fn with_places(places: Places) -> Self {
        Self { places, ..Self::default() }
    }

    /// The vertices of a convex polygon.
    pub(crate) fn polygon(vertices: u32) -> Self {
        Self { xy: crate::trees::polygon(vertices), ..Self::with_places(Places::Rows) }
    }

    pub(crate) fn push(&mut self, x: f64, y: f64, z: Option<f64>, place: u32) -> Result<()> {
        self.xy.push(Point { x, y });
        // Heights play no part in the geometry, so a missing one is no fault.
        let z = z.filter(|z| z.is_finite());
        if z.is_some() || !self.z.is_empty() {
            self.z.resize(self.xy.len() - 1, 0.0);
            self.z.push(z.unwrap_or(0.0));
        }
        self.places.push(place);
        limits::check(self.xy.len(), MAX_POINTS, "points")
    }

    pub(crate) fn position(&self, at: usize) -> Position {
        (self.xy[at].x, self.xy[at].y, self.z.get(at).copied())
    }

    /// For points that were stored as 32-bit floats.
    pub(crate) fn widen(&mut self, options: &ReadOptions) {
        if !options.exact_doubles {
            // Each axis alone, since noise in the one that is ignored must not count.
            number::widen(self.xy.iter_mut().map(|point| &mut point.x));
            number::widen(self.xy.iter_mut().map(|point| &mut point.y));
            number::widen(self.z.iter_mut());
        }
    }

    /// Makes x and y of the `chosen` plane, or of the one that the points lie in. Returns a note.
    pub(crate) fn project(&mut self, chosen: Option<Plane>) -> Option<String> {
        let first = *self.z.first()?;
        let extent = |of: &dyn Fn(usize) -> f64| {
            (0..self.xy.len()).fold(0.0, |most: f64, at| most.max((of(at) - of(0)).abs()))
        };
        let plane = chosen.or_else(|| {
            self.z.iter().find(|&&z| z != first)?;
            let [x, y, z] = [
                extent(&|at| self.xy[at].x),
                extent(&|at| self.xy[at].y),
                extent(&|at| self.z[at]),
            ];
            // Turning a mesh upright in 32-bit floats leaves noise of this size.
            let is_flat = |across: f64, other: f64| other > 0.0 && across <= 1e-6 * other.min(z);
            is_flat(y, x).then_some(Plane::Xz).or(is_flat(x, y).then_some(Plane::Yz))
        });
        let plane = plane.filter(|&plane| plane != Plane::Xy)?;
        for (point, z) in self.xy.iter_mut().zip(std::mem::take(&mut self.z)) {
            *point = Point { x: if plane == Plane::Xz { point.x } else { point.y }, y: z };
        }
        let axis = if plane == Plane::Xz { 'x' } else { 'y' };
        chosen
            .is_none()
            .then(|| format!("it lies in the {axis}-z plane, so {axis} and z are read as x and y"))
    }
}

/// x, y and perhaps z.
pub(crate) type Position = (f64, f64, Option<f64>);

/// Triangles as a mesh format lists them.
#[derive(Default)]
pub(crate) struct Faces {
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) places: Places,
}

impl Faces {
    pub(crate) fn with_places(places: Places) -> Self {
        Self { places, ..Self::default() }
    }

    pub(crate) fn push(&mut self, corners: &[u32], place: u32) -> Result<()> {
        self.triangles.push(corners.try_into().map_err(|_| Self::not_a_triangle(corners.len()))?);
        self.places.push(place);
        limits::check(self.triangles.len(), MAX_ROWS, "triangles")
    }

    pub(crate) fn not_a_triangle(corners: usize) -> Error {
        Error::new(format_args!("this face has {corners} corners, not 3; triangulate the mesh"))
    }
}

/// A triangulation in the source's own vertex numbers.
#[derive(Clone, Debug)]
pub(crate) enum Cells {
    Triangles(Vec<[u32; 3]>),
    Edges(Vec<[u32; 2]>),
    Delaunay,
}

impl Cells {
    /// Triangles if `width` is 3, and otherwise edges.
    pub(crate) fn from_flat(numbers: &[u32], width: usize) -> Self {
        match width {
            3 => Self::Triangles(numbers.as_chunks().0.to_vec()),
            _ => Self::Edges(numbers.as_chunks().0.to_vec()),
        }
    }

    /// The vertex numbers in a row, and how many of them make a cell.
    pub(crate) fn flat(&self) -> (&[u32], usize) {
        match self {
            Self::Triangles(triangles) => (triangles.as_flattened(), 3),
            Self::Edges(edges) => (edges.as_flattened(), 2),
            Self::Delaunay => (&[], 1),
        }
    }

    pub(crate) fn map(&self, rename: impl Fn(u32) -> u32) -> Self {
        match self {
            Self::Triangles(list) => Self::Triangles(list.iter().map(|c| c.map(&rename)).collect()),
            Self::Edges(list) => Self::Edges(list.iter().map(|c| c.map(&rename)).collect()),
            Self::Delaunay => Self::Delaunay,
        }
    }

    /// The position in [`flat`](Self::flat) of the first number that names none of `count` points.
    pub(crate) fn stray(&self, numbering: &Numbering, count: usize) -> Option<usize> {
        let numbers = self.flat().0;
        // Mostly there is none, which the largest position shows much faster.
        let largest = |first| numbers.iter().fold(0, |most, n| n.wrapping_sub(first).max(most));
        if numbering.first().is_some_and(|first| (largest(first) as usize) < count) {
            return None;
        }
        numbers.iter().position(|&number| numbering.inner(number) as usize >= count)
    }
}

/// One way to read a list.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) cells: Cells,
    pub(crate) places: Places,
    pub(crate) trust: Trust,
    pub(crate) rows: Rows,
    /// What was assumed in reading it this way.
    pub(crate) note: Option<String>,
}

impl Reading {
    pub(crate) fn new(cells: Cells, places: Places) -> Self {
        Self { cells, places, trust: Trust::Stated, rows: Rows::All, note: None }
    }
}

/// Which of a table's rows a reading takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rows {
    All,
    /// All, but the first is `0,1,2`, which is also the header that pandas writes.
    MayHaveHeader {
        /// Pandas rarely writes blanks between fields, or names some columns and not others.
        is_unlikely: bool,
    },
    /// It leaves out those that may be no data, and is tried only if all together are invalid.
    Fewer,
}

/// How much a reading has to show, beyond being valid, before it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// It follows a rule of the format.
    Stated,
    /// It has to use most of the points. If it drops columns that could be vertices, with numbers
    /// up to the one given, it has to be one piece that uses them all.
    Guess(Option<u32>),
}

/// What a list comes from, where that changes its meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Nothing says whether it counts from 0 or from 1.
    Table,
    /// Edges always triangulate the convex hull.
    Cgshop,
    Tree(Trees),
    #[default]
    Other,
}

/// One triangulation of a source.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    /// What a source with several calls it.
    pub(crate) element: Option<String>,
    /// The likeliest first, and at least one.
    pub(crate) readings: Vec<Reading>,
    pub(crate) origin: Origin,
}

impl List {
    pub(crate) fn new(cells: Cells, places: Places) -> Self {
        Self { readings: vec![Reading::new(cells, places)], ..Self::default() }
    }

    /// The list in the JSON array `name`.
    pub(crate) fn element(name: String, cells: Cells) -> Self {
        Self { element: Some(name.clone()), ..Self::new(cells, Places::Elements(name)) }
    }

    pub(crate) fn is_delaunay(&self) -> bool {
        matches!(self.readings[0].cells, Cells::Delaunay)
    }
}

impl From<Faces> for List {
    fn from(faces: Faces) -> Self {
        Self::new(Cells::Triangles(faces.triangles), faces.places)
    }
}
