//! Validates one list, and words its faults in the source's terms.

use std::borrow::Cow;

use fd_geom::PointSet;
use fd_tri::{Edge, MeshError, Triangle, Triangulation};

use super::{edges, flat, segments};
use crate::Numbering;
use crate::document::{Cells, Reading};
use crate::error::{Error, Result, counted};

/// A valid triangulation, with the notes on how it was read.
#[derive(Debug)]
pub(crate) struct Built {
    pub(crate) mesh: Triangulation,
    /// Whether flat triangles were dropped.
    pub(super) lacks_flat: bool,
    /// If they were dropped from the decimals: all of it as doubles, if that is valid.
    pub(crate) with_slivers: Option<Box<Built>>,
    pub(crate) notes: Vec<String>,
}

impl From<Triangulation> for Built {
    fn from(mesh: Triangulation) -> Self {
        Self { mesh, lacks_flat: false, with_slivers: None, notes: Vec::new() }
    }
}

/// The two directions between a source's vertex numbers and the shared points.
pub(super) struct Names<'a> {
    pub(super) numbering: Numbering,
    /// For a mesh with points of its own, the shared point for each.
    pub(super) matched: Option<&'a [u32]>,
}

impl Names<'_> {
    pub(super) fn inner(&self, number: u32) -> u32 {
        let own = self.numbering.inner(number);
        self.matched.map_or(own, |matched| matched.get(own as usize).copied().unwrap_or(u32::MAX))
    }

    fn outer(&self, vertex: u32) -> u32 {
        let own = self.matched.and_then(|matched| matched.iter().position(|&v| v == vertex));
        self.numbering.outer(own.map_or(vertex, |own| own as u32))
    }
}

/// A list in the positions of the shared points, ready to be validated on decimals or on doubles.
pub(super) struct Job<'a> {
    /// Whether edges may bound a polygon, and not the convex hull.
    pub(super) may_be_polygon: bool,
    pub(super) reading: &'a Reading,
    pub(super) names: Names<'a>,
    pub(super) cells: Cells,
    pub(super) fixed: Vec<Edge>,
}

impl Job<'_> {
    /// The triangulation, without any flat triangles on its boundary.
    pub(super) fn run(&self, points: &PointSet) -> Result<Built> {
        let (triangles, remark) = match &self.cells {
            Cells::Triangles(triangles) => (Cow::from(triangles), None),
            Cells::Edges(list) => {
                let found = edges::triangles(points, list, self.may_be_polygon);
                found
                    .map(|(all, remark)| (all.into(), remark))
                    .map_err(|fault| self.edge_error(&fault, list))?
            }
            Cells::Delaunay => unreachable!("`delaunay` is computed, not read"),
        };
        let error = match self.validate(points, &triangles) {
            Ok(mesh) => {
                return Ok(Built {
                    notes: Vec::from_iter(remark.map(String::from)),
                    ..mesh.into()
                });
            }
            Err(error) => error,
        };
        let (flat, rest): (Vec<_>, Vec<_>) =
            triangles.iter().partition(|&&t| flat::is_flat(points, t));
        match (!flat.is_empty()).then(|| self.validate(points, &rest)) {
            Some(Ok(mesh)) if flat::are_on_boundary(&mesh, &flat) => {
                let note =
                    format!("dropping {} on the boundary", counted(flat.len(), "flat triangle"));
                Ok(Built { lacks_flat: true, notes: vec![note], ..mesh.into() })
            }
            _ => Err(self.mesh_error(error)),
        }
    }

    fn validate(
        &self,
        points: &PointSet,
        triangles: &[Triangle],
    ) -> Result<Triangulation, MeshError> {
        match Triangulation::new(points.clone(), triangles, &self.fixed) {
            Err(MeshError::FixedEdgeMissing { .. }) => {
                let fixed = segments::onto(points, triangles.as_flattened(), &self.fixed);
                Triangulation::new(
                    points.clone(),
                    triangles,
                    &segments::split(points, triangles, &fixed),
                )
            }
            mesh => mesh,
        }
    }

    fn mesh_error(&self, fault: MeshError) -> Error {
        let hint = match (&fault, &self.cells) {
            (MeshError::Overlap { .. }, Cells::Edges(_)) => Some("look for edges that cross"),
            (MeshError::Overlap { .. } | MeshError::TooManyTriangles { .. }, _) => {
                Some("look for a repeated triangle or a wrong vertex number")
            }
            (MeshError::FlatTriangle { .. }, _) => Some("remove it, or correct its corners"),
            (MeshError::FixedEdgeMissing { .. }, _) => Some(
                "every triangulation must have it (--ignore-segments frees the segments of .poly files)",
            ),
            _ => None,
        };
        let is_listed = matches!(self.cells, Cells::Triangles(_));
        let place = fault.triangle().filter(|_| is_listed).map(|at| self.reading.places.of(at));
        let error = Error::new(fault.map_vertices(|vertex| self.names.outer(vertex)));
        hint.iter().fold(place.iter().fold(error, Error::at), Error::hint)
    }

    fn edge_error(&self, fault: &edges::Fault, list: &[[u32; 2]]) -> Error {
        if list.is_empty() {
            return Error::new("there are no triangles or edges; list them");
        }
        let error = Error::new(fault.describe(|vertex| self.names.outer(vertex)));
        let position = list.iter().position(|&ends| Some(Edge::from(ends)) == fault.edge());
        position.map(|at| self.reading.places.of(at)).iter().fold(error, Error::at)
    }
}
