//! Lower bounds on the flip distance.
//!
//! Give each triangle a weight. If no flip changes a triangulation's total weight by more than 1,
//! the distance is at least the weight of the target minus that of the start. [`lower_bound`] finds
//! nearly the best such weights. [`check`] confirms any [`Proof`] in exact arithmetic, and comes
//! from `fd-proof`, which cannot see the solver.
//!
//! ```
//! use fd_bound::{Proof, check, lower_bound};
//! use fd_tri::{Instance, PointSet};
//!
//! // Two triangles of diagonals in a hexagon. Three edges are missing, but it takes four flips.
//! let hexagon = PointSet::new((0..6).map(|i| [f64::from(i), f64::from(i * i)]))?;
//! let start = [[0, 2, 4], [0, 1, 2], [2, 3, 4], [4, 5, 0]];
//! let target = [[1, 3, 5], [1, 2, 3], [3, 4, 5], [5, 0, 1]];
//! let instance = Instance::new(hexagon, &start, &target, &[])?;
//!
//! let (bound, certificate) = lower_bound(&instance);
//! assert_eq!(bound, 4);
//! assert_eq!(check(&instance, &Proof::Weights(Some(certificate)))?, 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod solver;

pub use fd_proof::{Certificate, CheckError, Part, Proof, check};

use fd_tri::Instance;

use crate::solver::{Region, Relaxation};

/// The triangle-weight bound on the flip distance, and the weights that prove it.
///
/// It runs to the end on the current rayon pool. For limits, and for a sequence to match the bound,
/// use `fd-search`.
pub fn lower_bound(instance: &Instance) -> (usize, Certificate) {
    let region = Region::new(instance.start());
    let mut relaxation = Relaxation::new(&region, instance);
    let mut refine = |enough: usize| loop {
        if let Ok(Some(weights)) = relaxation.refine(0.005, enough, &mut |_| Ok(())) {
            return (weights, relaxation.estimate());
        }
    };
    // First the value, and then weights that are exact enough to prove it.
    let (_, value) = refine(usize::MAX);
    let (weights, _) = refine((value - 0.01).ceil() as usize);
    (weights.bound(), weights.certificate())
}
