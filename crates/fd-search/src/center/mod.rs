//! The triangulation with the least sum of flip distances from all members of a collection.

mod options;
mod solution;

pub use options::CenterOptions;
pub use solution::Center;
