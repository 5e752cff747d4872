//! Settings that override what would be detected.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::source::Content;
use crate::{Format, Source};

/// A coordinate plane in space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plane {
    /// z is ignored.
    Xy,
    /// y is ignored. It points up in what Blender exports.
    Xz,
    /// x is ignored.
    Yz,
}

/// What its place among the sources makes of one that could be several things.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The first, with two or more to follow.
    Points,
    /// The first, which has to hold a triangulation unless the next holds several.
    PointsOrMesh,
    /// After points alone.
    Cells,
    /// After a mesh.
    Mesh,
    /// After a tree.
    Tree,
}

impl Role {
    pub(crate) fn is_first(self) -> bool {
        matches!(self, Self::Points | Self::PointsOrMesh)
    }
}

/// How to read. Whatever is not set is detected. Each method names its flag in `flipdist`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) index_base: Option<u32>,
    pub(crate) decimal_comma: Option<bool>,
    pub(crate) header: Option<bool>,
    pub(crate) point_columns: Vec<String>,
    pub(crate) vertex_columns: Vec<String>,
    pub(crate) fixed: Option<Source>,
    pub(crate) ignore_segments: bool,
    pub(crate) plane: Option<Plane>,
    pub(crate) polygon: Option<u32>,
    pub(crate) exact_doubles: bool,
    copies: Option<HashMap<PathBuf, Vec<u8>>>,
}

impl ReadOptions {
    /// Detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--input-format`: the format of every file of the instance.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// `--index-base`: the number of the first point in tables, arrays and JSON that does not say.
    pub fn index_base(self, first: u32) -> Self {
        Self { index_base: Some(first), ..self }
    }

    /// `--decimal`: whether the decimal mark in tables is a comma or a point.
    pub fn decimal_comma(self, comma: bool) -> Self {
        Self { decimal_comma: Some(comma), ..self }
    }

    /// `--header`: whether the first row of a table of points is a header, and whether a
    /// `0,1,2` that may be a header or a triangle is.
    pub fn header(self, present: bool) -> Self {
        Self { header: Some(present), ..self }
    }

    /// `--point-columns`: the x and y columns of a table of points, by name or position from 1.
    pub fn point_columns(self, columns: Vec<String>) -> Self {
        Self { point_columns: columns, ..self }
    }

    /// `--vertex-columns`: the two columns of a table of edges, or the three of a table of
    /// triangles, by name or position from 1.
    pub fn vertex_columns(self, columns: Vec<String>) -> Self {
        Self { vertex_columns: columns, ..self }
    }

    /// `--fixed`: a table or array of further edges that may not be flipped.
    pub fn fixed(self, edges: Source) -> Self {
        Self { fixed: Some(edges), ..self }
    }

    /// `--ignore-segments`: whether the segments of a `.poly` file may be flipped.
    pub fn ignore_segments(self, ignore: bool) -> Self {
        Self { ignore_segments: ignore, ..self }
    }

    /// `--plane`: the two of x, y and z that are read from points that have all three.
    pub fn plane(self, plane: Plane) -> Self {
        Self { plane: Some(plane), ..self }
    }

    /// `--polygon`: the points are this many vertices of a convex polygon, in order, and every
    /// source holds diagonals or triangles.
    pub fn polygon(self, vertices: u32) -> Self {
        Self { polygon: Some(vertices), ..self }
    }

    /// `--exact-doubles`: whether coordinates stand for their doubles, and never for decimals.
    pub fn exact_doubles(self, exact: bool) -> Self {
        Self { exact_doubles: exact, ..self }
    }

    /// Takes the instance's files from `copies` and never from the disk. With a copy of each of
    /// [`Input::paths`](crate::Input::paths), the same read can be repeated on another machine.
    pub fn copies(self, copies: HashMap<PathBuf, Vec<u8>>) -> Self {
        Self { copies: Some(copies), ..self }
    }

    pub(crate) fn has_file(&self, path: &Path) -> bool {
        self.copies.as_ref().map_or_else(|| path.is_file(), |copies| copies.contains_key(path))
    }

    pub(crate) fn bytes_of(&self, content: Content) -> Result<Vec<u8>> {
        match (&content, &self.copies) {
            (Content::File(path), Some(copies)) => (copies.get(path).cloned())
                .ok_or_else(|| Error::reading(path, &std::io::ErrorKind::NotFound.into()))
                .and_then(|bytes| Content::Bytes(bytes).into_bytes()),
            _ => content.into_bytes(),
        }
    }
}
