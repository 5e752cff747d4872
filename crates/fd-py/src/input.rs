//! Validated points and triangulations.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use fd_dag::Dag;
use fd_draw::Drawing;
use fd_io::{Claimed, Output, ReadOptions};
use fd_search::Solver;
use fd_tri::{Edge, Instance, Triangle, Triangulation};
use pyo3::prelude::*;

use crate::error::{invalid, of_io, with_keywords};
use crate::record::Record;
use crate::source::{Reading, Source};

/// The direction, the node, its child, and the first and last leaf below them.
type Rotation = (String, u32, u32, (u32, u32));

#[pyclass(frozen, module = "flipdist._native")]
pub(crate) struct Input {
    pub(crate) input: Arc<fd_io::Input>,
    /// Kept here so that a Dask worker reuses the work on the points from chunk to chunk.
    pub(crate) solver: Arc<Solver>,
}

#[pymethods]
impl Input {
    #[new]
    fn new(
        py: Python<'_>,
        sources: Vec<Source>,
        reading: Reading,
        copies: Option<HashMap<PathBuf, Vec<u8>>>,
    ) -> PyResult<Self> {
        let options = reading.options(copies)?;
        let read = || {
            let input = fd_io::Input::read(sources.into_iter().map(Source::open), &options)?;
            (0..input.len()).try_for_each(|at| input.triangulation(at).map(drop))?;
            Ok(Self { input: Arc::new(input), solver: Arc::default() })
        };
        py.detach(read).map_err(of_io)
    }

    fn __len__(&self) -> usize {
        self.input.len()
    }

    fn names(&self) -> Vec<String> {
        fd_study::Matrix::new(&self.input).names().to_vec()
    }

    fn notes(&self) -> Vec<String> {
        self.input.notes().iter().map(with_keywords).collect()
    }

    fn paths(&self) -> Vec<OsString> {
        self.input.paths().iter().map(OsString::from).collect()
    }

    fn point_count(&self) -> PyResult<usize> {
        Ok(self.mesh(0)?.points().len())
    }

    fn points(&self) -> PyResult<Vec<[f64; 2]>> {
        Ok(self.mesh(0)?.points().typed().iter().map(|p| [p.x, p.y]).collect())
    }

    fn vertex_numbers(&self) -> PyResult<Vec<u32>> {
        Ok((0..self.point_count()? as u32).map(self.outer()).collect())
    }

    fn triangles(&self, position: usize) -> PyResult<Vec<Triangle>> {
        Ok(self.mesh(position)?.triangles().map(|triangle| triangle.map(self.outer())).collect())
    }

    fn fixed(&self) -> PyResult<Vec<[u32; 2]>> {
        let mut edges: Vec<Edge> = Vec::new();
        for position in 0..self.input.len() {
            edges.extend(self.mesh(position)?.fixed_edges().map(|edge| edge.map(self.outer())));
        }
        edges.sort_unstable();
        edges.dedup();
        Ok(edges.into_iter().map(Edge::ends).collect())
    }

    fn rotations(&self, record: &Record) -> Option<Vec<Rotation>> {
        let trees = self.input.trees()?;
        let rotations = record.0.flips().iter().map(|&flip| trees.rotation(flip));
        let direction = |r: fd_io::Rotation| format!("{:?}", r.direction()).to_lowercase();
        Some(rotations.map(|r| (direction(r), r.node(), r.child(), r.leaves().into())).collect())
    }

    fn save(&self, record: &Record, path: PathBuf) -> PyResult<()> {
        Output::new(path, self.input.paths()).and_then(|to| record.0.write(&to)).map_err(of_io)
    }

    fn picture(
        &self,
        py: Python<'_>,
        pair: [usize; 2],
        record: &Record,
        html: bool,
    ) -> PyResult<String> {
        py.detach(|| {
            let (instance, record) = (self.instance(pair)?, &record.0);
            let inner = |number| self.input.numbering().inner(number);
            let flips = record.flips().iter().map(|flip| flip.map(inner));
            let dag = Dag::new(&instance, flips).map_err(invalid)?;
            let drawing = self.drawing(&instance).lower_bound(record.lower_bound(), record.proof());
            Ok(if html { drawing.html(&dag) } else { drawing.sequence_svg(&dag) })
        })
    }
}

impl Input {
    pub(crate) fn instance(&self, [start, target]: [usize; 2]) -> PyResult<Instance> {
        self.input.instance(start, target).map_err(of_io)
    }

    pub(crate) fn outer(&self) -> impl Fn(u32) -> u32 {
        |vertex| self.input.numbering().outer(vertex)
    }

    /// The names of the leaves, if the input is trees.
    pub(crate) fn leaf_names(&self) -> Option<Vec<String>> {
        self.input.trees().map(|trees| trees.leaf_labels().to_vec())
    }

    pub(crate) fn drawing<'a>(&'a self, instance: &'a Instance) -> Drawing<'a> {
        let names = self.leaf_names();
        let drawing = Drawing::new(instance).vertex_numbers(self.outer());
        drawing.as_trees(names.is_some()).leaf_names(names.unwrap_or_default())
    }

    /// Reads back a result that has crossed the border as its JSON.
    pub(crate) fn claimed(&self, json: &str) -> PyResult<Claimed> {
        let source = fd_io::Source::bytes("result", json.to_owned());
        Claimed::read(source, &ReadOptions::new(), self.input.numbering()).map_err(of_io)
    }

    fn mesh(&self, position: usize) -> PyResult<&Triangulation> {
        self.input.triangulation(position).map_err(of_io)
    }
}
