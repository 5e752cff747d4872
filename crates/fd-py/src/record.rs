//! A sequence with its bound and proof.

use pyo3::prelude::*;

use crate::error::{invalid, of_io};

#[pyclass(frozen, eq, module = "flipdist._native")]
#[derive(PartialEq)]
pub(crate) struct Record(pub(crate) fd_io::Record);

#[pymethods]
impl Record {
    #[new]
    fn new(data: &[u8]) -> PyResult<Self> {
        fd_io::Record::from_bytes(data).map(Self).map_err(of_io)
    }

    /// Pickles hold the versioned binary format.
    fn __getnewargs__(&self) -> (Vec<u8>,) {
        (self.binary(),)
    }

    fn binary(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(invalid)
    }

    fn bounds(&self) -> (usize, usize) {
        (self.0.lower_bound(), self.0.upper_bound())
    }

    fn flips(&self) -> Vec<[(u32, u32); 2]> {
        let ends = |flip: &fd_tri::Flip| [flip.remove(), flip.insert()].map(|e| e.ends().into());
        self.0.flips().iter().map(ends).collect()
    }
}
