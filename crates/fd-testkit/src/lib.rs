//! What the tests and benchmarks hold the engines against. It shares no code with the engines or
//! the file readers, does its own flips, and panics on misuse.
//!
//! ```
//! use fd_testkit::{Family, bfs_distance};
//!
//! for pair in Family::Convex.pairs(10, 6..=6) {
//!     assert!(bfs_distance(&pair.instance) <= 4, "{}", pair.name);
//! }
//! ```

mod cases;
mod families;
mod oracle;
mod plant;

pub use cases::{Case, case, cases};
pub use families::{Family, Pair, rows, slanted, two_fans};
pub use oracle::{bfs_center, bfs_distance, bfs_sequence, replay};
pub use plant::{Boundary, Surroundings, plant};
