//! Closes the bounds on one part, by sharing the effort out among the ways to move them.
//!
//! Effort is counted in work and never in time, so the outcome is the same on every machine.

use fd_bound::solver::{Region, Stopped, Watch};
use fd_tri::{Flip, Instance};

use super::bounds::Bounds;
use super::cutting::Cutting;
use super::fan::or_through_fan;
use super::repairer::Repairer;
use super::tree::{Outcome, Tree};
use crate::control::Control;
use crate::flipdt::Helper;
use crate::{Solution, Stop};

/// The tree gets half of its full share at this distance.
const LONG_SEQUENCE: usize = 200;
/// The work of FLIPDT's first turn.
const FLIPDT_TURN: usize = 1_000_000;
/// One of its actions takes about this much work.
const ACTION_WORK: usize = 20;
/// A bound that only FLIPDT has shown is held back until the work has grown by this factor, so
/// that a proof with a certificate can overtake it. If one was asked for, the wait is some seconds.
const GRACE_FACTOR: usize = 4;
const GRACE_WORK: usize = 2_000_000_000;

/// The work of each search so far.
#[derive(Default)]
struct Spent {
    tree: usize,
    flipdt: usize,
}

pub(super) struct Task<'a> {
    instance: &'a Instance,
    control: &'a Control<'a>,
    bounds: Bounds,
    cutting: Cutting<'a>,
    repairer: Repairer,
    tree: Option<Tree<'a>>,
    flipdt: Option<Helper<'a>>,
    /// The work at which FLIPDT's bound is due.
    grace: Option<usize>,
    spent: Spent,
}

impl<'a> Task<'a> {
    /// `flips` is any valid sequence.
    pub(super) fn new(
        instance: &'a Instance,
        region: &'a Region,
        flips: Vec<Flip>,
        control: &'a Control<'a>,
    ) -> Self {
        let flips = or_through_fan(instance, region, flips);
        Self {
            instance,
            control,
            cutting: Cutting::new(instance, region, &flips),
            bounds: Bounds::new(instance.necessary_edges().len(), flips),
            repairer: Repairer::new(),
            tree: None,
            flipdt: None,
            grace: None,
            spent: Spent::default(),
        }
    }

    pub(super) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub(super) fn work(&self) -> usize {
        self.cutting.work() + self.repairer.work() + self.spent.tree + self.spent.flipdt
    }

    pub(super) fn is_done(&self) -> bool {
        self.bounds.are_closed()
    }

    /// Counts FLIPDT's bound, since nothing better is coming.
    pub(super) fn end_grace(&mut self) {
        self.bounds.raise_by_search(self.flipdt.as_ref().map_or(0, Helper::lower_bound));
        self.grace = None;
    }

    pub(super) fn into_solution(self, stop: Option<Stop>) -> Solution {
        self.bounds.into_solution(self.control.options().certificate, stop)
    }

    pub(super) fn step(&mut self, watch: &mut Watch) -> Result<(), Stopped> {
        self.control.check().or(Err(Stopped))?;
        let main = self.cutting.work() + self.spent.tree;
        if self.grace.is_some_and(|due| main >= due) {
            self.end_grace();
            return Ok(());
        }
        let held = self.bounds.bytes() + self.tree.as_ref().map_or(0, Tree::bytes);
        self.repairer.follow(&self.bounds);
        if self.cutting.wants_repair(&self.bounds)
            && self.repairer.can_pass((&self.cutting, &self.bounds), main / 4)
        {
            let state = (&mut self.cutting, &mut self.bounds);
            self.repairer.pass(state, self.control, &mut |bytes| watch(held + bytes))
        } else if self.is_flipdt_due(main) {
            self.ask_flipdt(main)
        } else if self.is_tree_due() {
            let held = self.bounds.bytes() + self.cutting.relaxation().bytes();
            self.branch(&mut |bytes| watch(held + bytes))
        } else {
            self.cutting.step(&mut self.bounds, &mut |bytes| watch(held + bytes))
        }
    }

    /// The tree gets four times the work of the cuts once they stall. It branches at the two ends
    /// and copies the program at each level, so it gets less where the sequence is long.
    fn is_tree_due(&self) -> bool {
        let length = self.bounds.upper() / LONG_SEQUENCE;
        self.cutting.has_stalled()
            && self.spent.tree < 4 * self.cutting.work() / (1 + length.pow(2))
    }

    /// FLIPDT gets a quarter as much work as the rest. It is exponential in the flips beyond one for
    /// each missing edge, so it gets less where those are many.
    fn is_flipdt_due(&self, main: usize) -> bool {
        let beyond = self.bounds.lower() - self.instance.necessary_edges().len();
        let share = main / (4 + (beyond / 20).saturating_pow(2));
        (self.tree.is_some() || self.cutting.is_slow())
            && self.spent.flipdt + FLIPDT_TURN <= share
            && self.flipdt.as_ref().is_none_or(|flipdt| flipdt.lower_bound() < self.bounds.upper())
    }

    fn ask_flipdt(&mut self, main: usize) -> Result<(), Stopped> {
        let flipdt = self.flipdt.get_or_insert_with(|| Helper::new(self.instance, self.control));
        // Each turn begins its level anew, so turns have to grow.
        let turn = (self.spent.flipdt / 2).max(FLIPDT_TURN);
        let lengths = self.bounds.lower()..self.bounds.upper();
        let found = flipdt.run(lengths, (turn / ACTION_WORK) as u64).or(Err(Stopped))?;
        self.spent.flipdt += turn;
        found.into_iter().for_each(|flips| self.bounds.offer(flips));
        if flipdt.lower_bound() <= self.bounds.lower() {
            self.grace = None;
        } else if self.grace.is_none() {
            let least = if self.control.options().certificate { GRACE_WORK } else { 0 };
            self.grace = Some(main.saturating_mul(GRACE_FACTOR).max(least));
        }
        Ok(())
    }

    /// Looks for a sequence as short as the certified bound.
    fn branch(&mut self, watch: &mut Watch) -> Result<(), Stopped> {
        let (length, with_certificate) =
            (self.bounds.certified(), self.control.options().certificate);
        self.tree.take_if(|tree| tree.length() != length);
        let tree = (self.tree)
            .get_or_insert_with(|| Tree::new(self.cutting.relaxation(), length, with_certificate));
        match tree.step(&mut self.spent.tree, watch)? {
            Outcome::Open => {}
            Outcome::Found(flips) => self.bounds.offer(flips),
            Outcome::Refuted(nodes) => self.bounds.raise_by_branches(length + 1, nodes),
        }
        Ok(())
    }
}
