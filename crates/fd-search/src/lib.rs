//! The exact flip distance between two triangulations, with a shortest sequence.
//!
//! [`solve`] finds the distance and [`decide`] answers a question about it. Both run on the
//! current rayon pool, give the same result at any thread count, and stop at the limits in
//! [`Options`] with the bounds reached so far.
//!
//! ```
//! use fd_search::{Options, solve};
//! use fd_tri::{Instance, PointSet};
//!
//! let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
//! let instance = Instance::new(square, &[[0, 1, 2], [0, 2, 3]], &[[0, 1, 3], [1, 2, 3]], &[])?;
//! let solution = solve(&instance, &Options::new());
//! assert_eq!(solution.distance(), Some(1));
//! assert_eq!(solution.flips()[0].to_string(), "0-2 -> 1-3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod center;
mod control;
mod decision;
mod engine;
pub mod flipdt;
mod greedy;
#[doc(hidden)]
pub mod internal;
mod options;
mod solution;
mod solver;

pub use center::{Center, CenterOptions, center};
pub use decision::{Answer, Decision, Question};
pub use fd_bound::Proof;
pub use options::{Cancel, Engine, Options, Progress};
pub use solution::{Solution, Stop};
pub use solver::{Solver, decide, solve};
