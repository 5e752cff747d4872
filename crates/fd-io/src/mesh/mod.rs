//! Turns what was read into validated triangulations of one shared set of points.

mod build;
mod carve;
mod choice;
mod delaunay;
mod edges;
mod flat;
mod geometry;
mod matching;
mod segments;
mod shared;
mod validate;

pub(crate) use build::Entry;
pub(crate) use shared::SharedPoints;
pub(crate) use validate::Built;
