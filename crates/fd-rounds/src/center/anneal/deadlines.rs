//! The lengths that the annealing aims at: together a little less than the best cost so far.

use fastrand::Rng;

use super::path::Path;
use crate::center::lengths::Conditions;
use crate::quad::Round;

/// After so many steps without success, the path that is late most gets a round from another.
const PATIENCE: usize = 10;
/// What is left of a path's blame after a step.
const FADING: f64 = 0.9;

pub(super) struct Deadlines {
    lengths: Vec<Round>,
    /// For each path, how many faces it has lately been late at.
    blame: Vec<f64>,
    /// Since the last success.
    pub(super) steps: usize,
    rng: Rng,
}

/// What the lower bound knows of the lengths.
#[derive(Clone, Default)]
pub(in crate::center) struct Advice {
    pub(in crate::center) conditions: Conditions,
    /// Lengths that have the bound as their sum, and are not yet ruled out.
    pub(in crate::center) lengths: Option<Vec<Round>>,
}

impl Deadlines {
    pub(super) fn new(paths: &[Path]) -> Self {
        let lengths = paths.iter().map(Path::rounds).collect();
        Self { lengths, blame: vec![0.0; paths.len()], steps: 0, rng: Rng::with_seed(0) }
    }

    /// Begins again from the lengths that the paths have.
    pub(super) fn reset(&mut self, paths: &[Path]) {
        (self.lengths, self.steps) = (paths.iter().map(Path::rounds).collect(), 0);
    }

    /// Gives the paths deadlines that add up to `goal`, as far as the advice allows.
    pub(super) fn revise(&mut self, paths: &mut [Path], goal: usize, advice: &Advice) {
        for ((path, length), blame) in paths.iter().zip(&mut self.lengths).zip(&mut self.blame) {
            *length = path.rounds().min(*length);
            *blame =
                FADING * *blame + path.arrivals().filter(|round| round > length).count() as f64;
        }
        self.steps += 1;
        let mut spared = Vec::new();
        if self.steps.is_multiple_of(PATIENCE) {
            // Small changes do not find lengths that are far from the present ones.
            let is_near = |lengths: &&Vec<Round>| sum(lengths) + paths.len() > goal;
            match advice.lengths.as_ref().filter(is_near).filter(|_| self.rng.u8(..4) == 0) {
                Some(lengths) => self.lengths.clone_from(lengths),
                None => spared.push(self.lengthen()),
            }
        }
        while sum(&self.lengths) < goal {
            self.lengthen();
        }
        self.shorten(paths, goal, spared, &advice.conditions);
        paths.iter_mut().zip(&self.lengths).for_each(|(path, &length)| path.set_deadline(length));
    }

    /// Takes rounds away down to `goal`, but none from the `spared` paths.
    fn shorten(&mut self, paths: &[Path], goal: usize, mut spared: Vec<usize>, known: &Conditions) {
        // For each path, the faces at which it would be late with a round less.
        let mut late = vec![None; paths.len()];
        while sum(&self.lengths) > goal && spared.len() < paths.len() {
            let is_tight = known.tight(&self.lengths);
            let open = (0..paths.len()).filter(|at| !is_tight[*at] && !spared.contains(at));
            // Chance chooses, but it favours a path that would be late at few faces.
            let scores = open.map(|at| {
                let count = || paths[at].arrivals().filter(|&r| r >= self.lengths[at]).count();
                ((1 + *late[at].get_or_insert_with(count)) as f64 * self.rng.f64(), at)
            });
            match scores.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, at)) => (self.lengths[at], late[at]) = (self.lengths[at] - 1, None),
                None if spared.len() < 2 => spared.push(self.lengthen()),
                None => break,
            }
        }
    }

    /// Gives a round to the path that has most blame, or to any if none has.
    fn lengthen(&mut self) -> usize {
        let (count, first) = (self.blame.len(), self.rng.usize(..self.blame.len()));
        let all = (first..first + count).map(|at| at % count);
        let at = all.max_by(|&a, &b| self.blame[a].total_cmp(&self.blame[b])).unwrap_or(first);
        self.blame[at] = 0.0;
        self.lengths[at] += 1;
        at
    }
}

fn sum(lengths: &[Round]) -> usize {
    lengths.iter().map(|&length| length as usize).sum()
}
