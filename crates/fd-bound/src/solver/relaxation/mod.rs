//! Solves the linear program by generating its columns and its cuts on demand.
//!
//! A round iterates on the columns that matter, and then prices all flips for others that have come
//! to matter.

mod center;
mod columns;
mod mend;
mod pace;
mod potentials;
mod tighten;

use std::borrow::Cow;

use fd_tri::{EdgeId, Flip, Instance, Triangle, Triangulation};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub use self::center::{CenterRelaxation, CenterWeights};
use self::mend::mend;
use self::pace::{CONVEX_CAPS, Goal, Pace};
use super::cuts::Cuts;
use super::ends::Ends;
use super::places::Places;
use super::pricing::Rounded;
use super::program::Program;
use super::region::Region;
use super::rows::Rows;
use super::triangle::{canonical, triangles_of};
use super::walks::Walks;
use super::weights::Weights;
use super::{Stopped, Watch};

/// The size of the weight that each triangle which must go or come starts with.
const FIRST_WEIGHT: f32 = 0.45;
/// Weights are worth making exact once no column gains this much more than 1.
const MENDABLE: f32 = 0.1;
/// Mending has done all it can once no flip gains this much more than 1.
const MENDED: f32 = 0.001;
/// Single precision resolves the value to about this share of it.
const RESOLUTION: f64 = 1e-6;
/// A value that is less than this above an integer may be just that integer.
const NOISE: f64 = 0.02;

/// The linear program of one instance, on its way to being solved.
#[derive(Clone)]
pub struct Relaxation<'a> {
    region: &'a Region,
    ends: Ends<'a>,
    rows: Rows,
    cuts: Cuts,
    program: Program,
    /// The keys of the program's columns.
    columns: FxHashSet<u64>,
    walks: Walks,
    pace: Pace,
    work: usize,
    /// The work of the latest pricing.
    pricing_work: usize,
    /// By how much the steepest flip gained more than 1 then.
    excess: f32,
    /// The length of the seed, which is what a good x costs at most.
    seed_length: Option<usize>,
    /// The searches in a row that have found no cut.
    failures: u32,
}

/// The canonical triangles on either side of the edges.
fn beside(mesh: &Triangulation, edges: &[EdgeId]) -> Vec<Triangle> {
    let halves = edges.iter().flat_map(|id| id.halves());
    let mut triangles: Vec<Triangle> =
        halves.filter_map(|half| mesh.triangle(half)).map(canonical).collect();
    triangles.sort_unstable();
    triangles.dedup();
    triangles
}

impl<'a> Relaxation<'a> {
    /// `region` must be the region of `instance`.
    pub fn new(region: &'a Region, instance: &'a Instance) -> Self {
        Self::between(region, Ends::new(Cow::Borrowed(instance)))
    }

    fn between(region: &'a Region, ends: Ends<'a>) -> Self {
        let instance = ends.instance();
        let going = beside(instance.start(), instance.necessary_edges());
        let coming = beside(instance.target(), instance.missing_edges());
        let (points, mut program) = (instance.points(), Program::new());
        let mut rows = Rows::new(points, Places::new(points, &going));
        for (mut triangles, sign) in [(going, -1.0), (coming, 1.0)] {
            if !rows.places.are_all_one() {
                triangles.sort_by_cached_key(|&triangle| rows.places.of(points, triangle));
            }
            for row in rows.find_or_add(&triangles, &mut program) {
                program.y[row as usize] = FIRST_WEIGHT * sign;
                program.b[row as usize] = sign;
            }
        }
        let (cuts, columns, walks, work, pricing_work, excess, seed_length) = Default::default();
        let pace = Pace::new(if region.is_large_ring() { CONVEX_CAPS } else { &[] });
        Self {
            region,
            ends,
            rows,
            cuts,
            program,
            columns,
            walks,
            pace,
            work,
            pricing_work,
            excess,
            seed_length,
            failures: 0,
        }
    }

    /// The region of the instance.
    pub fn region(&self) -> &'a Region {
        self.region
    }

    /// The ends that the program is about.
    pub fn ends(&self) -> &Ends<'a> {
        &self.ends
    }

    /// The program as it stands.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The canonical triangle of each row.
    pub fn triangles(&self) -> &[Triangle] {
        &self.rows.triangles
    }

    /// The flip of a column.
    pub fn flip(&self, column: usize) -> Flip {
        self.rows.flip(self.program.column(column))
    }

    /// What the program's value seems to be.
    pub fn estimate(&self) -> f64 {
        self.program.dual()
    }

    /// The work so far, in visits to a column.
    pub fn work(&self) -> usize {
        self.work
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.program.bytes()
            + self.rows.bytes()
            + self.cuts.bytes()
            + self.walks.bytes()
            + self.region.added_bytes()
            + 10 * self.columns.capacity()
    }

    /// By how much each flip of a sequence gains less than 1. The first in a cut gets its price.
    pub fn slacks(&self, flips: &[Flip]) -> Vec<f32> {
        let column = |&flip| triangles_of(flip, &self.rows.points).map(|half| self.rows.find(half));
        let columns: Vec<[u32; 4]> = flips.par_iter().with_min_len(1024).map(column).collect();
        let mut prices = self.program.cuts.prices().to_vec();
        let slack = |column| {
            self.cuts.slack(column, self.program.y(), |cut| std::mem::take(&mut prices[cut]))
        };
        columns.into_iter().map(slack).collect()
    }

    /// Does one round. Returns the weights once they prove `enough`, or once the program is solved
    /// to within `tolerance` and falls short of that. Weights that fall short may be poor ones.
    pub fn refine(
        &mut self,
        tolerance: f64,
        enough: usize,
        watch: &mut Watch,
    ) -> Result<Option<Weights>, Stopped> {
        let (columns, rows) = (self.program.x().len(), self.program.y().len());
        let earlier = self.estimate();
        let length = self.iterate(watch)?;
        let (value, gives_up) = (self.estimate(), self.pace.gives_up());
        let lag = value - self.program.primal();
        let (gap, surplus) = (lag.abs(), value - (enough as f64 - 1.0));
        let tolerance = tolerance.max(RESOLUTION * value);
        // Once cuts or a dive have been needed, the value is no guide to what is left to do.
        let is_plain = self.program.cuts.prices().is_empty() && self.seed_length == Some(enough);
        let goal = if is_plain { self.pace.goal(value, surplus) } else { Goal::Far };
        let is_near = gap <= 2.0 * tolerance
            || surplus > NOISE && gap <= 4.0 * surplus
            || goal == Goal::Passed;
        let is_ripe = gives_up || is_near && self.program.gains_at_most(1.0 + MENDABLE);
        let weights = if !is_ripe {
            let rounded = self.rounded(self.program.y());
            self.price(&rounded, None, watch)?;
            if goal != Goal::Far {
                self.spread(rounded, [columns, rows], watch)?;
            }
            None
        } else if surplus > NOISE {
            Some(self.prove(surplus / 4.0, MENDABLE, watch)?)
        } else {
            Some(self.prove(tolerance / 4.0, MENDABLE / 10.0, watch)?)
        };
        if surplus <= NOISE {
            self.pace.widen_reach();
        } else if goal == Goal::Far
            && self.excess < MENDED
            && weights.as_ref().is_some_and(|weights| weights.bound() < enough)
        {
            self.pace.narrow_reach();
        }
        let added = self.program.x().len() - columns;
        let is_calm = self.pace.note(length, [columns, added], [value - earlier, lag], goal);
        if self.excess > MENDABLE && added > 0 {
            self.pace.hurry();
        }
        let falls_short = is_calm && gap <= 2.0 * tolerance && surplus < tolerance / 2.0;
        let weights =
            weights.filter(|weights| gives_up || falls_short || weights.bound() >= enough);
        if weights.is_none() {
            self.drop_idle_columns(&mut []);
        }
        Ok(weights)
    }

    /// Returns the number of iterations.
    fn iterate(&mut self, watch: &mut Watch) -> Result<usize, Stopped> {
        let (bytes, columns) = (self.bytes(), self.program.x().len());
        let each = columns + self.program.y().len() / 3 + 1;
        let length = self.pace.length(self.pricing_work / each);
        self.program.run(length, self.pace.steps, &mut || watch(bytes))?;
        self.seed_length.into_iter().for_each(|length| self.program.rein_in(length as f64));
        self.work += length * each + 4 * columns;
        Ok(length)
    }

    /// The weights `y` and the program's prices, in integers.
    fn rounded(&self, y: &[f32]) -> Rounded {
        Rounded::new(y, self.program.cuts.prices(), &self.cuts)
    }

    /// What the current weights prove, however rough they are.
    pub fn rough_weights(&mut self, watch: &mut Watch) -> Result<Weights, Stopped> {
        self.prove(self.estimate() / 500.0, f32::INFINITY, watch)
    }

    /// What the weights prove as they are.
    #[cfg(test)]
    pub(super) fn unmended_weights(mut self) -> Weights {
        let rounded = self.rounded(self.program.y());
        let scale = self.price(&rounded, None, &mut |_| Ok(())).unwrap();
        Weights::new(&rounded, scale, self.program.b(), &self.rows, &self.cuts)
    }

    /// Stops mending the weights where that costs their bound about `loss`. Mending makes other
    /// flips too steep, and they are mended in turn while that pays and their excess is below `most`.
    fn prove(&mut self, loss: f64, most: f32, watch: &mut Watch) -> Result<Weights, Stopped> {
        let tolerance = ((loss / self.estimate().max(1.0)) as f32).max(2e-7);
        let (mut y, mut earlier) = (self.program.y().to_vec(), None::<Rounded>);
        let (bytes, mut excesses) = (self.bytes() + 12 * y.len(), Vec::new());
        loop {
            y.resize(self.program.y().len(), 0.0);
            self.work += mend(&self.program, &mut y, tolerance, &mut |more| watch(bytes + more))?;
            let rounded = self.rounded(&y);
            let scale = self.price(&rounded, earlier.as_ref(), watch)?;
            let excess = self.excess;
            let is_stuck =
                excesses.iter().rev().nth(1).is_some_and(|&before| excess > before / 2.0);
            excesses.push(excess);
            if excess <= 2.0 * tolerance || excess > most || is_stuck {
                return Ok(Weights::new(&rounded, scale, self.program.b(), &self.rows, &self.cuts));
            }
            earlier = Some(rounded);
        }
    }
}
