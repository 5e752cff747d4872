//! Replays flip sequences, and finds which flips depend on which.
//!
//! [`replay`] confirms a claimed sequence or names its first bad flip. [`Dag`] does the same and
//! keeps the dependency graph D_F. [`Trace`] and [`transform`] are NDTRV and Transform from Feng,
//! Li, Meng and Wang, "An Improved FPT Algorithm for the Flip Distance Problem"
//! (arXiv:1910.06185), to which the numbers of definitions and lemmas here refer.
//!
//! Flips are named by their position in the sequence, from 0. Messages count them from 1, as the
//! paper does.
//!
//! ```
//! use fd_dag::{Dag, replay};
//! use fd_tri::{Edge, Instance, PointSet};
//!
//! let hexagon = [[2.0, 0.0], [1.0, 2.0], [-1.0, 2.0], [-2.0, 0.0], [-1.0, -2.0], [1.0, -2.0]];
//! let start = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5]];
//! let target = [[0, 1, 5], [1, 2, 3], [1, 3, 5], [3, 4, 5]];
//! let instance = Instance::new(PointSet::new(hexagon)?, &start, &target, &[])?;
//!
//! let dag = Dag::new(&instance, [[0, 2], [0, 4], [0, 3]].map(Edge::from))?;
//! assert_eq!(dag.arcs(), [[0, 2], [1, 2]]);
//! assert_eq!(dag.rounds(), [vec![0, 1], vec![2]]);
//! assert!(dag.check_order(&[1, 0, 2]).is_ok());
//!
//! let error = replay(&instance, [[0, 2], [0, 1]].map(Edge::from)).unwrap_err();
//! assert_eq!(error.to_string(), "flip 2 cannot remove edge 0-1: it is on the boundary");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod center_rounds;
mod claim;
mod dag;
mod error;
mod ndtrv;
mod order;
mod paths;
mod replay;
mod rounds;
mod sparse;
mod transform;

pub use center_rounds::{CenterAtom, CenterRoundsProof, PairBound};
pub use claim::Claim;
pub use dag::Dag;
pub use error::{Fault, OrderError, ReplayError, TransformError};
pub use ndtrv::{Step, Trace, TrackTree};
pub use paths::{Paths, PathsError};
pub use petgraph;
pub use replay::{Replay, replay};
pub use rounds::{Atom, Lemmas, RoundsProof, SatProof, replay_rounds};
pub use transform::{Action, transform};
