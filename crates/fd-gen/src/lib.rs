//! Seeded generators of flip-distance instances.
//!
//! Coordinates are integers, and the same arguments give the same instance on every platform.
//!
//! ```
//! let instance = fd_gen::flips_apart(1000, 12, 7)?;
//! assert_eq!(instance.points().len(), 1000);
//! assert!(instance.necessary_edges().len() <= 12);
//! assert_eq!(instance.target(), fd_gen::flips_apart(1000, 12, 7)?.target());
//! # Ok::<(), fd_gen::Error>(())
//! ```

mod convex;
mod double_chain;
mod error;
mod flips;
mod mesh;
mod point_sets;
mod polygon;
mod rng;
mod spines;

pub use convex::convex;
pub use double_chain::{double_chain, two_rows};
pub use error::Error;
pub use flips::{shuffle, walk};
pub use point_sets::{flips_apart, lattice, on_points, random, scattered};
pub use polygon::polygon;
pub use spines::{long_fans, pournin, three_combs, two_combs, zigzags};
