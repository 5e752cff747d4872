//! The triangulation with the least sum of flip distances from all members of a collection.

mod best;
pub(crate) mod first;
mod options;
mod search;
mod solution;
#[cfg(test)]
mod tests;

use fd_bound::solver::{Form, Region};
use fd_proof::{CenterProof, check_center};
use fd_tri::Collection;

use self::best::Best;
pub use self::options::CenterOptions;
use self::search::Search;
pub use self::solution::Center;
use crate::control::Control;
use crate::engine::{self, RegionCache};

/// Finds a triangulation with the least sum of flip distances from the members, and a shortest
/// sequence from each. A path's rounds are those of its sequence, with each flip as early as
/// possible.
///
/// It runs on the current rayon pool, and a finished result is the same at any thread count.
///
/// ```
/// use fd_search::{CenterOptions, center};
/// use fd_tri::{Collection, PointSet, Triangulation};
///
/// let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
/// let rising = Triangulation::new(square.clone(), &[[0, 1, 2], [0, 2, 3]], &[])?;
/// let falling = Triangulation::new(square, &[[0, 1, 3], [1, 2, 3]], &[])?;
/// let members = Collection::new(vec![rising, falling.clone(), falling.clone()])?;
/// let found = center(&members, &CenterOptions::default());
/// assert_eq!(found.cost(), Some(1));
/// assert_eq!(found.paths().center(), &falling);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn center(collection: &Collection, options: &CenterOptions) -> Center<CenterProof> {
    run(collection, options, &[Form::Edges, Form::Triangles])
}

/// Tests allow fewer `forms` of cuts, so that small instances need the others, or the tree.
fn run(collection: &Collection, options: &CenterOptions, forms: &[Form]) -> Center<CenterProof> {
    let control = Control::new(&options.options, None);
    let missing = check_center(collection, &CenterProof::MissingEdges).expect("it claims nothing");
    let mut best = Best::new(collection, options, &control, missing);
    if best.is_open() && collection.members().len() == 2 {
        halve(collection, &mut best, &control);
    } else if best.is_open() {
        let region = Region::for_many_pairs(&collection.members()[0]);
        // From inside the pool, each parallel loop starts without waking a thread.
        let _ = rayon::scope(|_| Search::new(&region, &mut best, &control, forms).run());
    }
    best.into_center()
}

/// Any triangulation on a shortest sequence between two members is a centre.
fn halve(collection: &Collection, best: &mut Best, control: &Control) {
    let solution = engine::run(&collection.pair(0, 1), &RegionCache::default(), control);
    let (first, second) = solution.flips.split_at(solution.flips.len().div_ceil(2));
    let sequences = [first.to_vec(), second.iter().rev().map(|flip| flip.reversed()).collect()];
    best.offer(&sequences);
    best.raise(solution.lower_bound, CenterProof::Pair(solution.proof));
}
