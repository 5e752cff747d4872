//! Reads and writes triangulations, binary trees, flip sequences and results.
//!
//! [`Input::read`] takes files in any [`Format`], arrays and trees, and validates them. In memory,
//! vertices count from 0; a [`Numbering`] turns them back into the input's numbers. A [`Record`]
//! is a result to store, and [`Claimed`] is a solution to check.
//!
//! ```
//! use fd_io::{Input, ReadOptions, Source};
//!
//! let sources = [
//!     Source::bytes("points.csv", "x;y\n0;0\n1,5;0\n1,5;1\n0;1\n"),
//!     Source::bytes("start.txt", "1 2 3\n1 3 4\n"),
//!     Source::bytes("target.txt", "2 4\n"),
//! ];
//! let pair = Input::read(sources, &ReadOptions::new())?.pair(None)?;
//! let instance = pair.instance();
//! let diagonal = instance.start().edge(instance.necessary_edges()[0]);
//! assert_eq!(diagonal.map(|vertex| pair.numbering().outer(vertex)).to_string(), "1-3");
//! # Ok::<(), fd_io::Error>(())
//! ```
//!
//! Reading goes one way: bytes (`source`, `packed`, `text`), then the format (`detect`), then a
//! document (`formats`, `table`), then an instance (`mesh`). It keeps one rule: every token of a
//! file is used, or is skipped by a stated rule of its format, or is an error.
//!
//! Messages name the flags of the `flipdist` command. Each is a method of [`ReadOptions`].

mod collection;
mod detect;
mod document;
mod error;
mod format;
mod formats;
mod input;
mod limits;
mod load;
mod mesh;
mod number;
mod numbering;
mod options;
mod output;
mod packed;
mod pair;
mod result;
mod scan;
mod source;
mod table;
mod text;
mod trees;
mod weld;
mod write;

pub use error::{Error, ErrorKind};
pub use format::Format;
pub use input::{Input, read};
pub use numbering::Numbering;
pub use options::{Plane, ReadOptions};
pub use output::Output;
pub use pair::Pair;
pub use result::{
    CenterEvidence, CenterRecord, CenterRefusal, CgshopRefusal, CgshopSolution, Claimed,
    ClaimedCenter, ClaimedRounds, Measure, Record, RoundsRecord, Sequence,
};
pub use source::Source;
pub use trees::{Direction, Rotation, Trees};
pub use write::{Conversion, Written};
