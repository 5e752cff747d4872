//! The upper bound: a local search that empties the last round of a schedule, window by window.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::end::End;
use crate::quad::{Quad, Round};
use crate::schedule::Schedule;
use crate::spot;
use crate::tidy::tidy;
use crate::watch::{Halt, Watch};
use crate::window::{Incumbent, Patch};

/// The most windows at once, in all but very long schedules. It does not depend on the threads, so neither does the result.
const BATCH: usize = 16;
/// The vertices of a first window. Each failure adds a third.
const FIRST_SIZE: usize = 20;
/// What a window may cost the solver. Each lap doubles it.
const CONFLICTS: usize = 2000;

/// How hard a late flip has been tried.
#[derive(Clone, Copy, Default)]
struct Effort {
    /// The windows that have failed since the last small one.
    failures: u32,
    /// How often they have grown as large as they can.
    laps: u32,
}

impl Effort {
    fn size(self) -> usize {
        (0..self.failures).fold(FIRST_SIZE, |size, _| size + size / 3)
    }
}

pub(crate) struct Shortener<'a> {
    ends: &'a [End<'a>; 2],
    schedule: Schedule,
    efforts: FxHashMap<Quad, Effort>,
    seed: u64,
    /// The work so far.
    pub(crate) work: usize,
}

impl<'a> Shortener<'a> {
    pub(crate) fn new(ends: &'a [End<'a>; 2], schedule: Schedule) -> Self {
        Self { ends, schedule, efforts: FxHashMap::default(), seed: 0, work: 0 }
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Whether some late flip has withstood windows of every size, twice.
    pub(crate) fn is_stuck(&self) -> bool {
        self.efforts.values().any(|effort| effort.laps >= 2)
    }

    /// The late flip that has resisted most.
    pub(crate) fn hardest(&self) -> u32 {
        let effort = |&at: &u32| (self.effort(at).laps, self.effort(at).failures);
        self.schedule.last().max_by_key(effort).expect("it has a round")
    }

    fn effort(&self, at: u32) -> Effort {
        self.efforts.get(&self.schedule.step(at).quad).copied().unwrap_or_default()
    }

    /// Tries one batch of windows. The schedule must have two rounds or more.
    pub(crate) fn step(&mut self, watch: Watch) -> Result<(), Halt> {
        let incumbent = Incumbent::new(self.ends, &self.schedule);
        let windows = self.choose(&incumbent);
        let watch = watch.share(1, windows.len());
        let solve = |(late, vertices): &(u32, Vec<u32>)| {
            let (mut work, conflicts) = (0, CONFLICTS << self.effort(*late).laps.min(16));
            (incumbent.solve(vertices, conflicts, &mut work, watch), work)
        };
        let outcomes: Vec<_> = windows.par_iter().with_max_len(1).map(solve).collect();

        let mut patches = Vec::new();
        for ((late, vertices), (outcome, work)) in windows.into_iter().zip(outcomes) {
            self.work += work;
            let effort = self.efforts.entry(self.schedule.step(late).quad).or_default();
            let is_largest = match outcome {
                Ok(patch) => {
                    patches.extend(patch);
                    vertices.len() < effort.size()
                }
                Err(Halt::TooLarge) => true,
                Err(halt) => return Err(halt),
            };
            *effort = match is_largest {
                true => Effort { failures: 0, laps: effort.laps + 1 },
                false => Effort { failures: effort.failures + 1, ..*effort },
            };
        }
        self.seed += 1;
        self.work += self.schedule.steps.len() / 2;
        self.apply(&patches, watch);
        Ok(())
    }

    /// Windows that barely overlap, for the late flips that have resisted most.
    fn choose(&self, incumbent: &Incumbent) -> Vec<(u32, Vec<u32>)> {
        let mut late: Vec<u32> = self.schedule.last().collect();
        late.sort_by_key(|&at| std::cmp::Reverse(self.effort(at).failures));
        let (mut windows, mut is_taken) = (Vec::new(), FxHashSet::default());
        let most = BATCH.max(self.schedule.steps.len() / 2000);
        for at in late.into_iter().take(8 * most) {
            let corners = self.schedule.step(at).quad.corners();
            if windows.len() < most && !corners.iter().any(|corner| is_taken.contains(corner)) {
                let vertices = spot::around(incumbent, at, self.effort(at).size(), self.seed);
                if 4 * vertices.iter().filter(|v| is_taken.contains(*v)).count() <= vertices.len() {
                    is_taken.extend(vertices.iter().copied());
                    windows.push((at, vertices));
                }
            }
        }
        windows
    }

    /// Each patch helps on its own, but two may want the same flips or the same slack. So all are
    /// tried together, and then ever fewer.
    fn apply(&mut self, mut patches: &[Patch], watch: Watch) {
        while !patches.is_empty() {
            self.work += 4 * self.schedule.steps.len();
            let before = self.schedule.lateness();
            if let Some(patched) = self.patched(patches).filter(|new| new.lateness() < before) {
                let deadline = patched.rounds - 1;
                self.schedule = tidy(&self.ends[0], patched, deadline, watch);
                if self.schedule.rounds < before.0 {
                    self.efforts.clear();
                }
                let late: FxHashSet<Quad> =
                    self.schedule.last().map(|at| self.schedule.step(at).quad).collect();
                self.efforts.retain(|quad, _| late.contains(quad));
                return;
            }
            patches = &patches[..patches.len() / 2];
        }
    }

    fn patched(&self, patches: &[Patch]) -> Option<Schedule> {
        let steps = &self.schedule.steps;
        let mut rounds: Vec<Option<Round>> = steps.iter().map(|step| Some(step.earliest)).collect();
        let mut flips = Vec::with_capacity(steps.len());
        for patch in patches {
            if patch.removed.iter().any(|&at| rounds[at as usize].is_none()) {
                continue;
            }
            patch.removed.iter().for_each(|&at| rounds[at as usize] = None);
            for &(at, round) in &patch.delayed {
                rounds[at as usize] = rounds[at as usize].and(Some(round));
            }
            flips.extend(&patch.added);
        }
        flips.extend(
            rounds.into_iter().zip(steps).filter_map(|(round, step)| Some((round?, step.quad))),
        );
        flips.sort_by_key(|&(round, _)| round);
        Schedule::new(&self.ends[0], flips.into_iter().map(|(_, quad)| quad))
    }
}
