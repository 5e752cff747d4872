//! One module for each command, with its arguments and its report.

pub(crate) mod batch;
pub(crate) mod center;
pub(crate) mod convert;
pub(crate) mod dag;
pub(crate) mod decide;
pub(crate) mod draw;
pub(crate) mod flipdt;
pub(crate) mod generate;
pub(crate) mod manual;
pub(crate) mod merge;
pub(crate) mod rounds;
pub(crate) mod solve;
pub(crate) mod trace;
pub(crate) mod verify;
