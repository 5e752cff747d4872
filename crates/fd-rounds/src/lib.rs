//! The fewest rounds of simultaneous flips between two triangulations: the parallel flip distance.
//!
//! In a round, any flippable edges that share no triangle are flipped at once. [`solve`] returns a
//! schedule and a proof of a lower bound. It runs on the current rayon pool, gives the same result
//! at any thread count, and stops at the limits in [`Options`] with the bounds reached so far.
//! [`check`] confirms a bound, and a [`Refutation`] hands it to a standard proof checker.
//! [`center`] and [`check_center`] do the same for the triangulation with the least sum of rounds
//! from many.
//!
//! ```
//! use fd_rounds::{Options, check, solve};
//! use fd_tri::{Instance, PointSet};
//!
//! let hexagon = [[2.0, 0.0], [1.0, 2.0], [-1.0, 2.0], [-2.0, 0.0], [-1.0, -2.0], [1.0, -2.0]];
//! let start = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5]];
//! let target = [[0, 1, 5], [1, 2, 3], [1, 3, 5], [3, 4, 5]];
//! let instance = Instance::new(PointSet::new(hexagon)?, &start, &target, &[])?;
//!
//! let solution = solve(&instance, &Options::new());
//! assert_eq!(solution.distance(), Some(2));
//! assert_eq!(solution.rounds()[0].len(), 2);
//! assert_eq!(check(&instance, 2, solution.proof(), &Options::new()), Ok(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod center;
mod check;
mod closure;
mod cnf;
mod cone;
mod end;
mod formula;
mod global_bound;
mod graph;
mod greedy;
mod local_bound;
mod quad;
mod refutation;
mod rup;
mod sat;
mod schedule;
mod shorten;
mod solution;
mod solver;
mod spot;
#[cfg(test)]
mod tests;
mod tidy;
mod watch;
mod window;

pub use center::{center, check_center};
pub use check::{CheckError, check};
pub use fd_dag::{CenterRoundsProof, RoundsProof};
pub use fd_search::{Cancel, Center, CenterOptions, Options, Progress, Stop};
pub use refutation::Refutation;
pub use solution::Solution;
pub use solver::solve;
