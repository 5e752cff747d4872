//! How long the next round is, and how large its steps are.
//!
//! A round is *calm* if it changes the columns and the value little. The *lag* is by how much Σx is
//! below the value.

use crate::solver::program::Steps;

const SHORTEST_ROUND: usize = 14;
const LONGEST_ROUND: usize = 2000;
/// The steps of the first rounds, while many columns are still missing. Without the reach, weights
/// overshoot there, and nearly every triangle ends up with one. A triangle that weighs more than 1
/// brings in all its flips at once, so that has to wait too.
const FIRST_STEPS: Steps = Steps { omega: 0.15, idle_load: 0.3, reach: 0.2, heaviest: 0.99 };
/// The first steps last for this many rounds, and end sooner once the columns grow slowly.
const FIRST_ROUNDS: std::ops::Range<usize> = 4..8;
/// From then on x tells which columns matter, and the others count for less in each round. That
/// lengthens the steps of the weights, which a smaller omega partly gives back to x.
const IDLE_DECAY: f32 = 0.7;
const OMEGA_DECAY: f32 = 0.885;
const LEAST_IDLE_LOAD: f32 = 0.005;
/// In a climb of more rounds than this, omega grows by this factor in each.
const LONG_CLIMB: usize = 18;
const BOOST: f32 = 1.5;
/// The factor for omega once a climb has gone far enough, so that x catches up with the weights.
const BRAKE: f32 = 0.3;
/// Most programs are solved before this round, and no goal counts until then.
const LONG_SOLVE: usize = 20;
/// In a large convex polygon a weight near 1 or above brings in a flip for each point, and is
/// seldom needed in the end. So the weights stay under these caps for as long as the value allows.
pub(super) const CONVEX_CAPS: &[f32] = &[0.97, 1.0];
/// While a cap holds weights back, Σx lags behind the value. The next cap is due after two rounds
/// in which the value changes by less than this share of the lag.
const STANDSTILL: f64 = 0.003;
/// What is left of the calm when cuts or ends change, and while steep flips are still coming in.
const CALM_AFTER_CHANGE: usize = 60;
const CALM_WHILE_STEEP: usize = 30;
/// The factor for the reach after weights that prove less than their value, and how small it gets.
const REACH_DECAY: f32 = 0.2;
const LEAST_REACH: f32 = 0.002;

/// Where the value stands against the one that would prove the first sequence shortest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Far,
    /// Within a hundredth.
    Near,
    /// With a quarter of a flip to spare for making the weights exact.
    Passed,
}

#[derive(Clone)]
pub(super) struct Pace {
    pub(super) steps: Steps,
    rounds: usize,
    /// Whether the first rounds are over.
    is_late: bool,
    /// The cap on the weights, and those that may follow it.
    caps: &'static [f32],
    /// The rounds in a row in which the cap seemed to hold the value back.
    held_back: usize,
    /// A count of the iterations since the columns or the value last changed much.
    calm: usize,
    /// How long a calm may last before the weights are taken as they are.
    patience: usize,
    /// The rounds in a row in which the value rose and x lagged behind it.
    climb: usize,
    /// What omega has been multiplied by for that.
    boost: f32,
}

impl Pace {
    pub(super) fn new(caps: &'static [f32]) -> Self {
        let heaviest = caps.first().copied().unwrap_or(FIRST_STEPS.heaviest);
        Self {
            steps: Steps { heaviest, ..FIRST_STEPS },
            rounds: 0,
            is_late: false,
            caps,
            held_back: 0,
            calm: 0,
            patience: LONGEST_ROUND,
            climb: 0,
            boost: 1.0,
        }
    }

    /// Long rounds converge faster, but only once the columns are there. They also have to pay for
    /// the pricing, which takes as long as `pricing` iterations.
    pub(super) fn length(&self, pricing: usize) -> usize {
        (SHORTEST_ROUND + self.calm / 3).max(pricing / 2).min(LONGEST_ROUND)
    }

    /// The goal of a `value` that is `surplus` above what it has to exceed.
    pub(super) fn goal(&self, value: f64, surplus: f64) -> Goal {
        if self.rounds < LONG_SOLVE || surplus < -0.01 * value {
            Goal::Far
        } else if surplus < 0.25 {
            Goal::Near
        } else {
            Goal::Passed
        }
    }

    /// Whether it is no use waiting for more accuracy. It says so once in a long while.
    pub(super) fn gives_up(&mut self) -> bool {
        let gives_up = self.calm > self.patience;
        if gives_up {
            self.patience *= 2;
            self.lift_caps();
        }
        gives_up
    }

    /// Takes note of a round, in which the value made this `change` and ended this `lag` above Σx.
    /// Returns whether it was a calm one.
    pub(super) fn note(
        &mut self,
        length: usize,
        [columns, added]: [usize; 2],
        [change, lag]: [f64; 2],
        goal: Goal,
    ) -> bool {
        self.rounds += 1;
        let steps = &mut self.steps;
        if self.is_late && steps.idle_load > LEAST_IDLE_LOAD {
            steps.idle_load *= IDLE_DECAY;
            steps.omega *= OMEGA_DECAY;
        }
        self.is_late |=
            self.rounds >= if 4 * added > columns { FIRST_ROUNDS.end } else { FIRST_ROUNDS.start };
        self.follow_cap(change, lag);
        self.follow_climb(change, lag, goal);
        let is_calm = added <= columns / 50 && change.abs() <= 1.0;
        self.calm = if is_calm { self.calm + length } else { self.calm / 2 };
        is_calm
    }

    fn follow_cap(&mut self, change: f64, lag: f64) {
        self.held_back = if change.abs() < STANDSTILL * lag { self.held_back + 1 } else { 0 };
        if self.held_back >= 2 && !self.caps.is_empty() {
            (self.caps, self.held_back, self.climb) = (&self.caps[1..], 0, 0);
        }
        if self.is_late {
            self.steps.heaviest = self.caps.first().copied().unwrap_or(f32::INFINITY);
        }
    }

    /// Lets the weights grow as they will.
    pub(super) fn lift_caps(&mut self) {
        self.caps = &[];
    }

    /// Takes note that columns are still missing, which long rounds would not bring in.
    pub(super) fn hurry(&mut self) {
        self.calm = self.calm.min(CALM_WHILE_STEEP);
    }

    /// Takes note that the value is high enough, but the weights lost too much in being made exact.
    /// Weights that drift far keep making other flips steep, so they stay nearer from now on.
    pub(super) fn narrow_reach(&mut self) {
        self.steps.reach = (self.steps.reach * REACH_DECAY).max(LEAST_REACH);
    }

    /// Takes note that the value is not high enough.
    pub(super) fn widen_reach(&mut self) {
        self.steps.reach = (2.0 * self.steps.reach).min(FIRST_STEPS.reach);
    }

    /// A value that creeps up for long has far to go, so the weights get longer steps. They must not
    /// keep them, or x is slow to settle afterwards. Steps beyond the goal only bring in columns.
    fn follow_climb(&mut self, change: f64, lag: f64, goal: Goal) {
        self.climb = if change > 0.0 && lag > 2.0 * change { self.climb + 1 } else { 0 };
        let up_to =
            |most: usize| BOOST.powi(self.climb.saturating_sub(LONG_CLIMB).min(most) as i32);
        let boost = match goal {
            Goal::Far => up_to(12),
            Goal::Passed if self.climb > 4 => BRAKE,
            Goal::Near | Goal::Passed => up_to(2),
        };
        self.steps.omega *= boost / std::mem::replace(&mut self.boost, boost);
    }

    /// Takes note that the program has changed.
    pub(super) fn disturb(&mut self) {
        (self.calm, self.patience) = (self.calm.min(CALM_AFTER_CHANGE), LONGEST_ROUND);
        self.steps.reach = FIRST_STEPS.reach;
    }
}
