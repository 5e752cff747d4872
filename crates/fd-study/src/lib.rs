//! The flip distances between all pairs of a set of triangulations.
//!
//! Computing and storing are separate. [`solve_pairs`] turns pairs into [`Entry`]s, here or on
//! another machine. A [`Store`] appends entries to a results file and resumes from it, and a
//! [`Matrix`] collects their bounds. A pair is two positions in the [`Input`](fd_io::Input), the
//! smaller first.
//!
//! ```
//! use fd_io::{Input, ReadOptions, Source};
//! use fd_search::{Options, Solver};
//! use fd_study::{Shard, Store, solve_pairs};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("results.jsonl");
//! let trees = ["((aa)a)a", "(aa)(aa)", "a(a(aa))"].map(Source::tree);
//! let input = Input::read(trees, &ReadOptions::new())?;
//! let mut store = Store::open(&path, &input)?;
//!
//! let all = Shard::WHOLE.pairs(input.len());
//! let to_do: Vec<_> = all.filter(|&pair| store.matrix().bounds(pair).is_none()).collect();
//! solve_pairs(&input, to_do, &Solver::new(), &Options::new(), |_, entry| store.append(&entry?))?;
//! assert_eq!(store.matrix().bounds([0, 2]).and_then(|bounds| bounds.distance()), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod entry;
mod error;
mod folder;
mod header;
mod matrix;
mod memory;
mod read;
mod run;
mod shard;
mod store;

pub use entry::{Bounds, Entry};
pub use error::Error;
pub use folder::files_in;
pub use matrix::{Matrix, short_names};
pub use memory::default_memory_limit;
pub use run::solve_pairs;
pub use shard::Shard;
pub use store::Store;
