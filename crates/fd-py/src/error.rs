//! The other crates' errors as Python exceptions, with keywords in place of flags.

use std::fmt::Display;

use fd_io::ErrorKind;
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};

pyo3::create_exception!(flipdist, InputError, PyValueError, "The input was refused.");

pub(crate) fn invalid(cause: impl Display) -> PyErr {
    InputError::new_err(cause.to_string())
}

pub(crate) fn of_io(error: fd_io::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Write | ErrorKind::ClosedPipe => PyOSError::new_err(error.to_string()),
        _ => invalid(with_keywords(error)),
    }
}

/// A message or a note, with Python's keywords for the command line's flags.
pub(crate) fn with_keywords(message: impl Display) -> String {
    // A flag with its value comes before the flag alone.
    const KEYWORDS: &[(&str, &str)] = &[
        ("--header yes", "header=True"),
        ("--header no", "header=False"),
        ("--header", "header"),
        ("--decimal comma", "decimal=\"comma\""),
        ("--decimal point", "decimal=\"point\""),
        ("--index-base 0", "index_base=0"),
        ("--index-base 1", "index_base=1"),
        ("--index-base", "index_base"),
        ("--vertex-columns 1,2,3", "vertex_columns=[1, 2, 3]"),
        ("--vertex-columns", "vertex_columns"),
        ("--point-columns", "point_columns"),
        ("--ignore-segments", "ignore_segments=True"),
        ("--input-format", "input_format"),
        ("--polygon N", "polygon=N"),
        ("--polygon", "polygon"),
        ("--plane", "plane"),
        ("--fixed", "fixed"),
        ("with --center", "with save_center"),
        ("with --to", "with to="),
        ("--to json", "to=\"json\""),
        ("with --solution", "to verify as solution="),
        ("--pair counts", "positions count"),
        ("POINTS START TARGET", "points, start and target"),
    ];
    let replace = |text: String, (flag, keyword)| {
        [" ", "("].iter().fold(text, |text, before| {
            text.replace(&format!("{before}{flag}"), &format!("{before}{keyword}"))
        })
    };
    KEYWORDS.iter().copied().fold(message.to_string(), replace)
}

pub(crate) fn of_study(error: fd_study::Error) -> PyErr {
    match error {
        fd_study::Error::Input(error) => of_io(error),
        fd_study::Error::File { .. } => PyOSError::new_err(error.to_string()),
        _ => invalid(error),
    }
}

pub(crate) fn of_center(error: fd_center::Error) -> PyErr {
    match error {
        fd_center::Error::Io(error) => of_io(error),
        _ => invalid(error),
    }
}
