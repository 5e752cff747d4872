//! The SVG pictures, and the panels that they are made of.

mod center;
mod graph;
mod graph_panel;
mod mesh_panel;
mod pair;
mod refusal;
mod tree_panel;

pub(crate) use center::center;
pub(crate) use graph::{dependencies, forest};
pub(crate) use pair::pair;
pub(crate) use refusal::refusal;
