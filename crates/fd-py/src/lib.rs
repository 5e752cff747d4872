//! `flipdist._native`, the private half of the Python package. `_native.pyi` describes it.
//!
//! It only translates: the other crates read, solve, check and draw, and the Python half checks
//! arguments and shapes the results. Vertices cross the border in the input's own numbers.
#![cfg(feature = "python")]

mod call;
mod center;
mod error;
mod input;
mod record;
mod rounds;
mod solve;
mod source;
mod study;
mod verify;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        error::InputError,
        input::Input,
        record::Record,
        solve::{decide, solve},
        source::check_integers,
        study::{Study, files_in, solve_pairs},
        verify::{dag, verify},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// One library holds all native modules, so loading this one makes the others importable.
    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let (py, modules) = (module.py(), module.py().import("sys")?.getattr("modules")?);
        modules
            .set_item("flipdist._native_rounds", pyo3::wrap_pymodule!(super::_native_rounds)(py))?;
        modules.set_item("flipdist._native_center", pyo3::wrap_pymodule!(super::_native_center)(py))
    }
}

#[pyo3::pymodule(submodule, module = "flipdist")]
mod _native_rounds {
    #[pymodule_export]
    use crate::rounds::{export, picture, save, solve};
}

#[pyo3::pymodule(submodule, module = "flipdist")]
mod _native_center {
    #[pymodule_export]
    use crate::center::{picture, save, save_cgshop, save_mesh, solve};
}
