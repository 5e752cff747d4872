//! Closes the bounds on one part, by sharing the effort out among the ways to move them.
//!
//! Effort is counted in work and never in time, so the outcome is the same on every machine.

use fd_bound::solver::{Region, Stopped, Watch};
use fd_tri::{Flip, Instance};

use super::bounds::Bounds;
use super::cutting::Cutting;
use super::fan::or_through_fan;
use super::repair::repair;
use super::tree::{Outcome, Tree};
use crate::control::Control;
use crate::flipdt::Helper;
use crate::{Solution, Stop};

/// The flips in the first windows of the repair.
const SMALLEST_WINDOW: usize = 24;
/// The work that a window may take, for the square of its flips.
const WINDOW_WORK: usize = 2000;
/// The work of FLIPDT's first turn.
const FLIPDT_TURN: usize = 1_000_000;
/// One of its actions takes about this much work.
const ACTION_WORK: usize = 20;
/// A bound that only FLIPDT has shown is held back until the work has grown by this factor, so
/// that a proof with a certificate can overtake it. If one was asked for, the wait is some seconds.
const GRACE_FACTOR: usize = 4;
const GRACE_WORK: usize = 2_000_000_000;

/// The work of each helper so far.
#[derive(Default)]
struct Spent {
    repair: usize,
    tree: usize,
    flipdt: usize,
}

pub(super) struct Task<'a> {
    instance: &'a Instance,
    control: &'a Control<'a>,
    bounds: Bounds,
    cutting: Cutting<'a>,
    tree: Option<Tree<'a>>,
    flipdt: Option<Helper<'a>>,
    /// The work at which FLIPDT's bound is due.
    grace: Option<usize>,
    window: usize,
    /// What the next pass of the repair is expected to take.
    next_repair: usize,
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
            tree: None,
            flipdt: None,
            grace: None,
            window: SMALLEST_WINDOW,
            next_repair: 0,
            spent: Spent::default(),
        }
    }

    pub(super) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub(super) fn work(&self) -> usize {
        self.cutting.work() + self.spent.repair + self.spent.tree + self.spent.flipdt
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
        let (cutting, spent) = (self.cutting.work(), &self.spent);
        let main = cutting + spent.tree;
        if self.grace.is_some_and(|due| main >= due) {
            self.end_grace();
            return Ok(());
        }
        let held = self.bounds.bytes() + self.tree.as_ref().map_or(0, Tree::bytes);
        let has_windows = 3 * SMALLEST_WINDOW <= self.bounds.upper();
        if has_windows
            && self.cutting.wants_repair(&self.bounds)
            && spent.repair + self.next_repair < main / 4
        {
            self.repair()
        } else if self.is_flipdt_due(main) {
            self.ask_flipdt(main)
        } else if self.cutting.has_stalled() && spent.tree < 4 * cutting {
            let held = self.bounds.bytes() + self.cutting.relaxation().bytes();
            self.branch(&mut |bytes| watch(held + bytes))
        } else {
            self.cutting.step(&mut self.bounds, &mut |bytes| watch(held + bytes))
        }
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

    fn repair(&mut self) -> Result<(), Stopped> {
        let (flips, control) = (self.bounds.flips(), self.control);
        let slacks = self.cutting.relaxation().slacks(flips);
        let solve = |window: &Instance, flips| solve_window(window, flips, control);
        let (shorter, work) = repair(self.instance, (flips, &slacks), self.window, &solve)?;
        let (saved, gap) = (flips.len() - shorter.len(), flips.len() - self.bounds.lower());
        let before = self.window;
        // Slightly other windows while this size pays, and else larger ones, round and round.
        self.window += if 8 * saved > gap { 1 } else { self.window * 2 / 3 };
        if 3 * self.window > 2 * shorter.len() {
            self.window = SMALLEST_WINDOW + self.window % SMALLEST_WINDOW;
        }
        self.next_repair = (work as f64 * (self.window as f64 / before as f64).powi(3)) as usize;
        // A pass that finds no window is quick, but no reason to try again and again.
        self.spent.repair += work.max(self.spent.repair / 8);
        self.bounds.offer(shorter);
        Ok(())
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

/// The best sequence that weights, dives and cuts find for a window, and their work.
fn solve_window(
    window: &Instance,
    flips: Vec<Flip>,
    control: &Control,
) -> Result<(Vec<Flip>, usize), Stopped> {
    let (region, allowance) = (Region::new(window.start()), WINDOW_WORK * flips.len().pow(2));
    let (mut cutting, mut memory) = (Cutting::new(window, &region, &flips), control.memory());
    let mut bounds = Bounds::new(window.necessary_edges().len(), flips);
    while !bounds.are_closed() && !cutting.has_stalled() && cutting.work() < allowance {
        cutting.step(&mut bounds, &mut |bytes| memory.watch(bytes))?;
    }
    Ok((bounds.flips().to_vec(), cutting.work() + 2000 * bounds.upper()))
}
