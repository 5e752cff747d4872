//! One module for each format, with its reader and any writer.

pub(crate) mod binary;
pub(crate) mod geojson;
pub(crate) mod gmsh;
pub(crate) mod json;
pub(crate) mod json_syntax;
mod lines;
mod named;
mod nexus;
pub(crate) mod numpy;
pub(crate) mod obj;
pub(crate) mod off;
pub(crate) mod ply;
mod shapes;
pub(crate) mod stl;
mod stream;
pub(crate) mod tree;
pub(crate) mod triangle;
pub(crate) mod vtk;
mod vtk_cells;
mod vtk_xml;
pub(crate) mod wkt;

use std::fmt::{self, Display};
use std::io::{self, Write};

use fd_geom::Point;
use fd_tri::Triangle;

use crate::number::Shortest;
use crate::{Numbering, Trees};

/// What the writers get. Vertices are positions from 0.
pub(crate) struct Export<'a> {
    pub(crate) points: &'a [Point],
    /// Empty, or one for each point.
    pub(crate) heights: &'a [f64],
    pub(crate) triangulations: Vec<Vec<Triangle>>,
    pub(crate) fixed: Vec<[u32; 2]>,
    pub(crate) numbering: &'a Numbering,
    pub(crate) uid: Option<&'a str>,
    /// Empty, or one for each triangulation.
    pub(crate) trees: Vec<Trees>,
}

impl Export<'_> {
    /// The first number in formats that count from 0 or 1.
    pub(crate) fn base(&self) -> u32 {
        self.numbering.base().unwrap_or(0)
    }

    /// x, y and the height if there is one.
    pub(crate) fn position(&self, vertex: usize, separator: &'static str) -> impl Display {
        let (point, z) = (self.points[vertex], self.heights.get(vertex).copied());
        joined([point.x, point.y].into_iter().chain(z).map(Shortest), separator)
    }

    /// x, y and z, which is 0 if there is no height.
    fn position_in_space(&self, vertex: usize) -> impl Display {
        let (point, z) = (self.points[vertex], self.heights.get(vertex).copied());
        joined([point.x, point.y, z.unwrap_or(0.0)].into_iter().map(Shortest), " ")
    }

    /// A triangle's corners with the first repeated.
    fn ring([a, b, c]: Triangle) -> impl Iterator<Item = usize> + Clone {
        [a, b, c, a].into_iter().map(|vertex| vertex as usize)
    }
}

pub(crate) fn joined(
    items: impl Iterator<Item: Display> + Clone,
    separator: &'static str,
) -> impl Display {
    fmt::from_fn(move |f| {
        (items.clone().enumerate())
            .try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { "" } else { separator }))
    })
}

/// Vertex numbers counted from `base`.
pub(crate) fn numbers<const N: usize>(
    cell: [u32; N],
    base: u32,
    separator: &'static str,
) -> impl Display {
    joined(cell.into_iter().map(move |vertex| vertex + base), separator)
}

/// A JSON list.
fn bracketed(content: impl Display) -> impl Display {
    fmt::from_fn(move |f| write!(f, "[{content}]"))
}

pub(crate) fn write_lines(
    out: &mut dyn Write,
    mut lines: impl Iterator<Item: Display>,
) -> io::Result<()> {
    lines.try_for_each(|line| writeln!(out, "{line}"))
}
