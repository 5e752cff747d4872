//! The groups of arguments that several commands take.

mod format;
mod input;
mod limits;

pub(crate) use self::format::FormatArgs;
pub(crate) use self::input::{CollectionArgs, InputArgs, ReadArgs, source, sources};
pub(crate) use self::limits::{Limits, SolverArgs, TimeLimit};
