//! Finds weights and cuts. This is the interface to `fd-search`, and no part of the public API.
//!
//! They are the dual of a linear program: minimise Σx subject to Ax = b, Cx ≥ 1 and x ≥ 0. It has a
//! column for each possible flip, a row of A for each empty triangle, and a row of C for each cut;
//! b is the target minus the start. Floating point steers the iteration, and integers decide.

mod columns;
mod cuts;
mod ends;
mod fans;
mod kernel;
mod places;
mod pricing;
mod program;
mod region;
mod relaxation;
mod rows;
mod star;
mod stars;
#[cfg(test)]
mod tests;
mod tips;
mod triangle;
mod view;
mod walk;
mod walks;
mod weights;

pub use cuts::{Crossings, Form};
pub use ends::Ends;
pub use kernel::Kernel;
pub use program::{Program, Steps};
pub use region::{Region, Scratch, convex_ring, simple_ring};
pub use relaxation::{CenterRelaxation, CenterWeights, Relaxation};
pub use triangle::{canonical, rotations, shared_edge};
pub use weights::Weights;

/// The caller asked to stop.
#[derive(Clone, Copy, Debug)]
pub struct Stopped;

/// Called often, with the bytes in use. It stops the work by failing.
pub type Watch<'a> = dyn FnMut(usize) -> Result<(), Stopped> + 'a;

/// The same for work that threads share.
pub type SharedWatch<'a> = dyn Fn(usize) -> Result<(), Stopped> + Sync + 'a;

fn bytes<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}
