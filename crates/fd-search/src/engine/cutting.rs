//! The main line of work on a pair: weigh, dive, add cuts, and weigh again.

use fd_bound::solver::{Region, Relaxation, Stopped, Watch};
use fd_tri::{Flip, Instance};

use super::bounds::Bounds;
use super::dive::dive;

/// How near the program is solved: at first, while cuts are found, and before giving up on them.
const TOLERANCES: [f64; 3] = [0.5, 0.1, 0.02];
/// With this many flips for each missing edge, the weights may have to grow far.
const LONG_CHAINS: usize = 3;
/// The cuts have stalled after this many rounds of them that together gain less than this.
const STALL: (u32, f64) = (4, 0.05);
/// While the program is being solved, the bounds are brought up to date after this much work, and
/// again whenever the work has grown by this factor.
const FIRST_UPDATE: usize = 120_000_000;
const UPDATE_GROWTH: usize = 3;
/// They are left alone once they are this near to the program's value, relative to it.
const WIDE_GAP: f64 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    /// Tries the weights that make the first sequence tight.
    Follow,
    Weigh,
    Dive,
    Cut,
}

/// The program's value at its last real gain, and the rounds of cuts since.
#[derive(Default)]
pub(crate) struct Plateau {
    level: f64,
    rounds: u32,
}

impl Plateau {
    pub(crate) fn note(&mut self, value: f64) {
        self.rounds += 1;
        if value >= self.level + STALL.1 {
            *self = Self { level: value, rounds: 0 };
        }
    }

    pub(crate) fn rounds(&self) -> u32 {
        self.rounds
    }

    pub(crate) fn has_stalled(&self) -> bool {
        self.rounds >= STALL.0
    }
}

pub(super) struct Cutting<'a> {
    relaxation: Relaxation<'a>,
    next: Step,
    /// The place in [`TOLERANCES`].
    accuracy: usize,
    /// The bound that is being proved for its own sake, though it leaves a gap.
    aim: Option<usize>,
    dives: u64,
    dive_work: usize,
    plateau: Plateau,
    next_update: usize,
}

impl<'a> Cutting<'a> {
    /// `flips` is any valid sequence.
    pub(super) fn new(instance: &'a Instance, region: &'a Region, flips: &[Flip]) -> Self {
        let mut relaxation = Relaxation::new(region, instance);
        relaxation.seed(flips);
        Self {
            relaxation,
            next: if flips.len() >= LONG_CHAINS * instance.necessary_edges().len() {
                Step::Follow
            } else {
                Step::Weigh
            },
            accuracy: 0,
            aim: None,
            dives: 0,
            dive_work: 0,
            plateau: Plateau::default(),
            next_update: FIRST_UPDATE,
        }
    }

    pub(super) fn relaxation(&self) -> &Relaxation<'a> {
        &self.relaxation
    }

    pub(super) fn work(&self) -> usize {
        self.relaxation.work() + self.dive_work
    }

    pub(super) fn dives(&self) -> u64 {
        self.dives
    }

    /// Whether the best sequence is worth repairing: after a dive along a solution of the program,
    /// or before that while it is far too long.
    pub(super) fn wants_repair(&self, bounds: &Bounds) -> bool {
        let excess = bounds.upper() as f64 - self.relaxation.estimate();
        match self.next {
            Step::Cut => excess > 0.7,
            _ => self.dives > 0 && excess > 2.0 * WIDE_GAP * bounds.upper() as f64,
        }
    }

    /// Whether a few rounds of cuts have not been enough.
    pub(super) fn is_slow(&self) -> bool {
        self.dives > 3 && self.accuracy > 0
    }

    /// Whether the program is solved, and more cuts are unlikely to help.
    pub(super) fn has_stalled(&self) -> bool {
        self.next == Step::Cut && self.plateau.has_stalled()
    }

    pub(super) fn step(&mut self, bounds: &mut Bounds, watch: &mut Watch) -> Result<(), Stopped> {
        match self.next {
            Step::Follow => {
                let weights = self.relaxation.weights_along(bounds.flips(), watch)?;
                weights.into_iter().for_each(|weights| bounds.raise_by_weights(weights));
                self.next = Step::Weigh;
            }
            Step::Weigh => self.weigh(bounds, watch)?,
            Step::Dive => {
                self.dive(bounds, watch)?;
                self.next = Step::Cut;
            }
            Step::Cut => self.cut(bounds, watch)?,
        }
        Ok(())
    }

    /// Does a round of the linear program.
    fn weigh(&mut self, bounds: &mut Bounds, watch: &mut Watch) -> Result<(), Stopped> {
        let enough = self.aim.unwrap_or(bounds.upper());
        if let Some(weights) = self.relaxation.refine(TOLERANCES[self.accuracy], enough, watch)? {
            bounds.raise_by_weights(weights);
            (self.next, self.aim) = (Step::Dive, None);
            self.plateau.note(self.relaxation.estimate());
        } else if self.work() >= self.next_update {
            self.next_update = self.work().saturating_mul(UPDATE_GROWTH);
            let value = self.relaxation.estimate();
            if (bounds.lower() as f64) < (1.0 - WIDE_GAP) * value {
                bounds.raise_by_weights(self.relaxation.rough_weights(watch)?);
            }
            if bounds.upper() as f64 > (1.0 + WIDE_GAP) * value {
                self.dive(bounds, watch)?;
            }
        }
        Ok(())
    }

    fn dive(&mut self, bounds: &mut Bounds, watch: &mut Watch) -> Result<(), Stopped> {
        let mut work = 0;
        bounds.offer(self.fresh_dive(&mut work, watch)?);
        self.dive_work += work;
        Ok(())
    }

    /// A dive that makes other guesses than all before it.
    pub(super) fn fresh_dive(
        &mut self,
        work: &mut usize,
        watch: &mut Watch,
    ) -> Result<Vec<Flip>, Stopped> {
        self.dives += 1;
        dive(&self.relaxation, self.dives - 1, work, watch)
    }

    fn cut(&mut self, bounds: &Bounds, watch: &mut Watch) -> Result<(), Stopped> {
        let promised =
            (self.relaxation.estimate() - TOLERANCES[self.accuracy] / 2.0).ceil() as usize;
        self.next = Step::Weigh;
        if promised >= bounds.upper() && self.plateau.rounds < 2 {
            // The weights only have to be made exact.
            return Ok(());
        }
        let is_new = self.relaxation.separate(self.plateau.rounds > 0, watch)?;
        if is_new && self.plateau.rounds + 1 < STALL.0 {
            self.accuracy = 1;
        } else {
            if !is_new && self.accuracy == 2 {
                self.plateau.rounds = self.plateau.rounds.max(STALL.0);
            }
            self.accuracy = 2;
            self.aim = Some(promised).filter(|&promised| promised > bounds.certified());
        }
        Ok(())
    }
}
