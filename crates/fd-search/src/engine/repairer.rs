//! Chooses the sequence and the windows for each pass of the repair.
//!
//! The windows grow from pass to pass. Once they are too large to pay, the repair starts over on
//! a fresh dive, which wastes its flips elsewhere, and the best sequence takes what it does better.

use fd_bound::solver::{Region, Stopped, Watch};
use fd_tri::{Flip, Instance};

use super::bounds::Bounds;
use super::cutting::Cutting;
use super::merge::merge;
use super::repair::{FLIP_WORK, repair};
use crate::control::Control;

/// The flips in the first windows.
const SMALLEST_WINDOW: usize = 24;
/// The flips in the largest ones, until the repair has had to start over.
const LARGEST_WINDOW: usize = 330;
/// The work that a window may take, for the square of its flips.
const WINDOW_WORK: usize = 2000;
/// Passes so far say nothing about the next once the gap has shrunk by this factor without them.
const FRESH_START: usize = 16;

pub(super) struct Repairer {
    window: usize,
    largest: usize,
    /// The sequence under repair, if that is not the best one.
    draft: Option<Vec<Flip>>,
    /// The number of dives when the windows had last grown too large. Cuts get their turn then, and
    /// the repair starts over after the next dive.
    ended: Option<u64>,
    /// The upper bound after the latest pass, and how far the lower one was from it.
    upper: usize,
    gap: usize,
    /// The work before the latest fresh start, and since.
    earlier_work: usize,
    work: usize,
    /// What the next pass is expected to take.
    next_work: usize,
}

impl Repairer {
    pub(super) fn new() -> Self {
        Self {
            window: SMALLEST_WINDOW,
            largest: LARGEST_WINDOW,
            draft: None,
            ended: None,
            upper: 0,
            gap: 0,
            earlier_work: 0,
            work: 0,
            next_work: 0,
        }
    }

    pub(super) fn work(&self) -> usize {
        self.earlier_work + self.work
    }

    /// Takes note of what the other methods have done to the bounds.
    pub(super) fn follow(&mut self, bounds: &Bounds) {
        if bounds.upper() < self.upper {
            // A dive that beats all repairs so far is the better one to go on with.
            (self.draft, self.ended) = (None, None);
            if FRESH_START * (bounds.upper() - bounds.lower()) < self.gap {
                *self = Self { earlier_work: self.work(), ..Self::new() };
            }
        }
    }

    /// Whether the sequence is long enough for windows, and another pass would keep the work
    /// within `allowance`.
    pub(super) fn can_pass(
        &self,
        (cutting, bounds): (&Cutting, &Bounds),
        allowance: usize,
    ) -> bool {
        3 * SMALLEST_WINDOW <= bounds.upper()
            && self.ended != Some(cutting.dives())
            && self.work + self.next_work < allowance
    }

    pub(super) fn pass(
        &mut self,
        (cutting, bounds): (&mut Cutting, &mut Bounds),
        control: &Control,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        if self.ended.take().is_some() {
            self.draft = Some(cutting.fresh_dive(&mut self.work, watch)?);
        }
        let (relaxation, size) = (cutting.relaxation(), self.window);
        let flips = self.draft.as_deref().unwrap_or(bounds.flips());
        let (instance, slacks) = (relaxation.ends().instance(), relaxation.slacks(flips));
        let solve = |window: &Instance, flips| solve_window(window, flips, control);
        let (shorter, work) = repair(instance, (flips, &slacks), size, &solve)?;
        let (before, after) = (flips.len(), shorter.len());
        // A pass that finds no window is quick, but no reason to try again and again.
        self.work += if work > FLIP_WORK * before { work } else { work.max(self.work / 8) };
        // Slightly other windows while this size pays, and else larger ones.
        let pays = 8 * (before - after) > before - bounds.lower();
        self.window += if pays { 1 } else { size * 2 / 3 };
        if let Some(draft) = &mut self.draft {
            bounds.offer(merge(bounds.flips(), &shorter));
            draft.clone_from(&shorter);
        }
        bounds.offer(shorter);
        (self.upper, self.gap) = (bounds.upper(), bounds.upper() - bounds.lower());
        if 3 * self.window > 2 * after || self.window > self.largest {
            self.window = SMALLEST_WINDOW + self.window % SMALLEST_WINDOW;
            self.largest = (self.largest + self.largest / 8).min(after.max(LARGEST_WINDOW));
            self.ended = Some(cutting.dives());
        }
        self.next_work = (work as f64 * (self.window as f64 / size as f64).powi(3)) as usize;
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
