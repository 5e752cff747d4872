//! The upper bound: simulated annealing on the centre and all its paths at once.
//!
//! Any two flip sequences between the same triangulations differ by the order of independent flips,
//! by flips that undo each other, and by the way that they take round convex pentagons. So these are
//! the moves, with a flip of the centre. A path's rounds are its longest chain of dependent flips,
//! which few moves change. The moves are therefore judged by a weighted count of all chains.

mod deadlines;
mod history;
mod mesh;
mod path;
mod rule;
mod shift;

use fastrand::Rng;
use fd_dag::Paths;
use fd_tri::{Flip, PointSet};
use rayon::prelude::*;

pub(super) use self::deadlines::Advice;
use self::deadlines::Deadlines;
use self::mesh::Mesh;
use self::path::{Patch, Path};
use self::rule::Rule;
use self::shift::shift;
use crate::watch::{Halt, Watch};

/// A chain counts so many times as much as one that is a flip shorter.
const GROWTH: f64 = 8.0;
/// The temperature, by how many tens of steps have brought nothing. Heat loses no round, since a
/// place that is in time stays so, but it hides what could be gained.
const TEMPERATURES: [f64; 8] = [0.35, 0.35, 0.35, 0.35, 0.35, 0.55, 0.55, 0.45];
/// The patches of a step come to so many times the whole centre.
const FOCUS: usize = 4;
/// A patch has from so many faces to eight times as many.
const SMALLEST_PATCH: usize = 20;
const SWEEPS_PER_PATCH: usize = 10;
/// A thread takes on paths with at least so many faces in all.
const GRAIN: usize = 200;

pub(super) struct Annealer {
    points: PointSet,
    center: Mesh,
    /// All of the centre's.
    faces: Vec<usize>,
    paths: Vec<Path>,
    deadlines: Deadlines,
    rule: Rule,
    rng: Rng,
    /// The least cost so far.
    best: usize,
    pub(super) work: usize,
}

impl Annealer {
    pub(super) fn new(start: &Paths) -> Self {
        let (points, center) = (start.center().points().clone(), Mesh::new(start.center()));
        let faces = Vec::from_iter(0..center.len());
        // With each round, a weight may grow by twice the growth, so long paths get less of it.
        // Beyond 900 rounds even a growth of 1 may overflow, and the rule refuses such moves.
        let longest = start.paths().iter().map(Vec::len).fold(1, usize::max);
        let growth = ((900.0 / longest as f64).exp2() / 2.0).clamp(1.0, GROWTH);
        let whole = Patch { mesh: &center, faces: &faces, points: &points };
        let path = |(at, rounds): (usize, &Vec<Vec<Flip>>)| {
            Path::new(&whole, &rounds.concat(), growth, at as u64)
        };
        let paths: Vec<Path> = start.paths().par_iter().enumerate().map(path).collect();
        let (deadlines, rule) = (Deadlines::new(&paths), Rule::new(TEMPERATURES[0]));
        let (rng, best) = (Rng::with_seed(u64::MAX), start.round_count());
        Self { points, center, faces, paths, deadlines, rule, rng, best, work: 0 }
    }

    /// Anneals everywhere once, and then where a path is late. Says whether the cost is the least
    /// so far. No cost is below `lower`.
    pub(super) fn step(
        &mut self,
        lower: usize,
        advice: &Advice,
        watch: Watch,
    ) -> Result<bool, Halt> {
        // Aiming lower than it must lets it work on several places at once.
        let aim = 1 + self.best.saturating_sub(lower) / 16;
        self.deadlines.revise(&mut self.paths, self.best.saturating_sub(aim), advice);
        self.rule = Rule::new(TEMPERATURES[self.deadlines.steps / 10 % TEMPERATURES.len()]);
        self.work += Rule::WORK;
        self.sweep(&self.faces.clone(), watch)?;
        let mut left = FOCUS * self.faces.len();
        while left > 0
            && self.cost() >= self.best
            && let Some(face) = self.late_face()
        {
            left = left.saturating_sub(self.focus(face, watch)?);
        }
        let is_better = self.cost() < self.best;
        if is_better {
            self.best = self.cost();
            self.deadlines.reset(&self.paths);
        }
        Ok(is_better)
    }

    /// The flips of each path, in order.
    pub(super) fn flips(&mut self) -> Vec<Vec<Flip>> {
        let whole = Patch { mesh: &self.center, faces: &self.faces, points: &self.points };
        self.paths.par_iter_mut().map(|path| path.flips(&whole)).collect()
    }

    pub(super) fn bytes(&self) -> usize {
        self.paths.iter().map(|path| path.history.bytes()).sum()
    }

    fn cost(&self) -> usize {
        self.paths.iter().map(|path| path.rounds() as usize).sum()
    }

    fn late_face(&mut self) -> Option<usize> {
        let late = |path| self.faces.iter().filter(move |&&face| Path::is_late_at(path, face));
        self.rng.choice(Vec::from_iter(self.paths.iter().flat_map(late))).copied()
    }

    /// Anneals a patch around a face. Returns the faces swept, for each path.
    fn focus(&mut self, face: usize, watch: Watch) -> Result<usize, Halt> {
        let size = SMALLEST_PATCH << self.rng.u32(..3);
        let faces = self.center.around(face, self.rng.usize(size..2 * size));
        let is_late = |path: &Path| faces.iter().any(|&face| path.is_late_at(face));
        for sweeps in 1..=SWEEPS_PER_PATCH {
            self.sweep(&faces, watch)?;
            if !self.paths.iter().any(is_late) {
                return Ok(sweeps * faces.len());
            }
        }
        // The first flips of a late chain mostly reach beyond the patch.
        let whole = Patch { mesh: &self.center, faces: &self.faces, points: &self.points };
        let (count, late) = (self.paths.len(), self.paths.iter_mut().filter(|path| is_late(path)));
        let late = Vec::from_iter(late);
        let swept = SWEEPS_PER_PATCH * faces.len() + late.len() * self.faces.len() / count;
        self.work +=
            late.into_par_iter().map(|path| path.anneal(&whole, &self.rule)).sum::<usize>();
        Ok(swept)
    }

    /// Moves the centre at these faces, and then each path.
    fn sweep(&mut self, faces: &[usize], watch: Watch) -> Result<(), Halt> {
        watch.check(self.bytes())?;
        let Self { points, center, paths, rule, rng, work, .. } = self;
        *work += shift(center, faces, points, paths, rule, rng);
        let patch = Patch { mesh: &center.patch(faces), faces, points };
        let anneal = |path: &mut Path| watch.check(0).map(|()| path.anneal(&patch, rule));
        let paths = paths.par_iter_mut().with_min_len(GRAIN.div_ceil(faces.len()));
        *work += paths.map(anneal).sum::<Result<usize, Halt>>()?;
        Ok(())
    }
}
