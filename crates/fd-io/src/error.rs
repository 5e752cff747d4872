//! The one error type: a file, a place in it, and a cause.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for callers that treat the cases differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be opened or read.
    Read,
    /// The input is malformed, ambiguous, past a limit, or no valid instance.
    Invalid,
    /// A result or solution was given where an instance belongs.
    NotAnInstance,
    /// An output could not be written.
    Write,
    /// The reader of an output pipe has gone away.
    ClosedPipe,
}

/// Why input was refused or output failed. It displays as one line: file, place, cause, remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Option<String>,
    cause: String,
}

impl Error {
    pub(crate) fn new(cause: impl Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details { kind: ErrorKind::Invalid, file: None, place: None, cause }))
    }

    pub(crate) fn on_line(line: u32, cause: impl Display) -> Self {
        Self::new(cause).at_line(line)
    }

    pub(crate) fn at_line(self, line: u32) -> Self {
        self.at(format_args!("line {line}"))
    }

    /// A library's message, which may quote any amount of the input.
    pub(crate) fn foreign(cause: impl Display) -> Self {
        let cause = cause.to_string();
        let words = cause.split(|c: char| c.is_control() || c == ' ').filter(|w| !w.is_empty());
        Self::new(String::from_iter(Vec::from_iter(words).join(" ").chars().take(300)))
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        Self::new(format_args!("cannot read it: {error}"))
            .of_kind(ErrorKind::Read)
            .in_file(path.display())
    }

    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        let closed = error.kind() == io::ErrorKind::BrokenPipe;
        Self::new(format_args!("cannot write it: {error}"))
            .of_kind(if closed { ErrorKind::ClosedPipe } else { ErrorKind::Write })
            .in_file(path.display())
    }

    pub(crate) fn not_an_instance(kind: &str) -> Self {
        Self::new(format_args!("it holds {kind}, not an instance; give it with --solution"))
            .of_kind(ErrorKind::NotAnInstance)
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Names the place, unless one is named already.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    pub(crate) fn hint(mut self, hint: impl Display) -> Self {
        self.0.cause = format!("{}; {hint}", self.0.cause);
        self
    }

    /// What kind of fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the source or output at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line or element at fault, such as `line 3` or `start[2]`.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.place()) {
            (Some(file), Some(place)) => write!(f, "{file}, {place}: ")?,
            (Some(only), None) | (None, Some(only)) => write!(f, "{only}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {}

/// Returns an error whose cause is formatted.
macro_rules! refuse {
    ($($cause:tt)*) => {
        return Err($crate::error::Error::new(format_args!($($cause)*)))
    };
}
pub(crate) use refuse;

/// A piece of the input, made short and safe to show on a terminal.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A count with its noun: `1 point`, `2 points`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
