//! The Python half's descriptions of where input comes from and how to read it.

use std::collections::HashMap;
use std::path::PathBuf;

use fd_io::{Format, Plane, ReadOptions};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::error::{invalid, of_io};

#[derive(FromPyObject)]
pub(crate) struct Source {
    kind: String,
    name: PathBuf,
    columns: usize,
    data: PyBackedBytes,
}

impl Source {
    pub(crate) fn open(self) -> fd_io::Source {
        let name = self.name.to_string_lossy().into_owned();
        match self.kind.as_str() {
            "array" => {
                let values = self.data.as_chunks().0.iter().copied().map(f64::from_le_bytes);
                fd_io::Source::array(name, self.columns, values.collect())
            }
            "bytes" => fd_io::Source::bytes(name, &*self.data),
            "tree" => fd_io::Source::tree(name),
            "file" => fd_io::Source::file(self.name),
            _ => fd_io::Source::argument(self.name),
        }
    }
}

#[derive(FromPyObject)]
pub(crate) struct Reading {
    fixed: Option<Source>,
    index_base: Option<u32>,
    input_format: Option<String>,
    decimal: Option<String>,
    header: Option<bool>,
    point_columns: Vec<String>,
    vertex_columns: Vec<String>,
    ignore_segments: bool,
    plane: Option<String>,
    polygon: Option<u32>,
    exact_doubles: bool,
}

impl Reading {
    pub(crate) fn options(
        self,
        copies: Option<HashMap<PathBuf, Vec<u8>>>,
    ) -> PyResult<ReadOptions> {
        let format = self.input_format.map(|name| name.parse::<Format>()).transpose();
        let mut options = ReadOptions::new()
            .point_columns(self.point_columns)
            .vertex_columns(self.vertex_columns)
            .ignore_segments(self.ignore_segments)
            .exact_doubles(self.exact_doubles);
        options = match self.plane.as_deref() {
            None => options,
            Some("xy") => options.plane(Plane::Xy),
            Some("xz") => options.plane(Plane::Xz),
            Some("yz") => options.plane(Plane::Yz),
            Some(other) => {
                return Err(invalid(format_args!(
                    "plane must be 'xy', 'xz' or 'yz', not {other:?}"
                )));
            }
        };
        options = self.polygon.into_iter().fold(options, ReadOptions::polygon);
        options = format.map_err(invalid)?.into_iter().fold(options, ReadOptions::format);
        options = self.fixed.map(Source::open).into_iter().fold(options, ReadOptions::fixed);
        options = self.index_base.into_iter().fold(options, ReadOptions::index_base);
        options = self.header.into_iter().fold(options, ReadOptions::header);
        options = copies.into_iter().fold(options, ReadOptions::copies);
        Ok(self
            .decimal
            .iter()
            .fold(options, |options, mark| options.decimal_comma(mark == "comma")))
    }
}

/// Refuses an integer that a double cannot hold.
#[pyfunction]
pub(crate) fn check_integers(name: String, columns: usize, values: Vec<i128>) -> PyResult<()> {
    fd_io::Source::integers(name, columns, values).map(drop).map_err(of_io)
}
