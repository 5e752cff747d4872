//! The centre of an input's triangulations, by flips or by rounds, with saving and resuming.
//!
//! The solvers are `fd_search::center` and `fd_rounds::center`. A [`Search`] runs either on an
//! [`Input`](fd_io::Input) and keeps its files up to date, and [`verify`] checks anyone's result.
//!
//! ```
//! use fd_center::Search;
//! use fd_io::{Input, Measure, ReadOptions, Source};
//! use fd_search::Options;
//!
//! let trees = ["((ab)c)d", "(a(bc))d", "a((bc)d)"].map(Source::tree);
//! let input = Input::read(trees, &ReadOptions::new())?;
//! let found = Search::new(&input).by(Measure::Flips).run(&Options::new())?;
//! assert_eq!(found.record().cost(), Some(2));
//! assert_eq!(found.record().tree().unwrap(), "(a(bc))d");
//! # Ok::<(), fd_center::Error>(())
//! ```

mod checkpoints;
mod error;
mod saved;
mod search;
mod store;
mod verify;

pub use error::Error;
pub use search::{Found, Search};
pub use verify::{Verified, verify};
