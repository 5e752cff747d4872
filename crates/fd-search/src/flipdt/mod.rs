//! FLIPDT, the algorithm of Feng, Li, Meng and Wang (arXiv:1910.06185, Figure 4).
//!
//! Its cost depends on the number of flips, and not on the size of the mesh. To solve or decide
//! with it, choose [`Engine::Flipdt`](crate::Engine::Flipdt). To study it, call [`search`], which
//! runs it for one k and counts its work.
//!
//! ```
//! use fd_search::Options;
//! use fd_search::flipdt::{Mode, search};
//! use fd_tri::{Instance, PointSet};
//!
//! let pentagon = PointSet::new([[0.0, 0.0], [2.0, 0.0], [3.0, 2.0], [1.0, 3.0], [-1.0, 2.0]])?;
//! let (start, target) = ([[0, 1, 2], [0, 2, 3], [0, 3, 4]], [[0, 1, 4], [1, 2, 3], [1, 3, 4]]);
//! let instance = Instance::new(pentagon, &start, &target, &[])?;
//!
//! let too_few = search(&instance, 1, Mode::Literal, &Options::new());
//! assert_eq!((too_few.flips(), too_few.counts().partitions), (None, 1));
//! let enough = search(&instance, 2, Mode::Literal, &Options::new());
//! assert_eq!(enough.flips().map(<[_]>::len), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod branches;
mod engine;
mod helper;
mod literal;
mod memo;
mod outcome;
mod patch;
mod regions;
mod walker;

use fd_tri::Instance;

use crate::Options;
use crate::control::Control;

pub(crate) use engine::run;
pub(crate) use helper::Helper;
pub use outcome::{Counts, Outcome};

/// How closely [`search`] follows the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// With pruning, shared prefixes and remembered states. It finds a shortest sequence if one has at
    /// most k flips.
    #[default]
    Normal,
    /// The pseudocode as it stands, with no pruning. It finds a sequence of exactly k flips if k is
    /// the distance, and none if k is less. Above the distance it may or may not find one.
    Literal,
}

/// FLIPDT(start, target, k) on the current rayon pool, with the same sequence at any thread count.
/// No step takes longer in a larger mesh. Of `options`, only the limits and `cancel` apply.
pub fn search(instance: &Instance, k: usize, mode: Mode, options: &Options) -> Outcome {
    let control = Control::new(options, None);
    let outcome = match mode {
        Mode::Normal => engine::at_most(instance, k, &control),
        Mode::Literal => literal::flipdt(instance, k, &control),
    };
    if let Some(flips) = outcome.flips() {
        fd_dag::replay(instance, flips).expect("the search makes only valid flips");
    }
    outcome
}
