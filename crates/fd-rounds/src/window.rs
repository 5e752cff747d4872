//! Solves the flips on a few vertices anew, so that none of them is left for the last round.
//!
//! The flips before the window are made as early as possible, and those after it as late. Flips
//! that are both keep their triangles, and the solver chooses their rounds. A window that has no
//! solution proves nothing.

use fd_tri::{Groups, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::closure::Problem;
use crate::end::End;
use crate::formula::Formula;
use crate::quad::{Quad, Round};
use crate::sat::Sat;
use crate::schedule::Schedule;
use crate::watch::{Halt, Watch};

/// A schedule that is to lose its last round.
pub(crate) struct Incumbent<'a> {
    pub(crate) ends: &'a [End<'a>; 2],
    pub(crate) schedule: &'a Schedule,
    pub(crate) latest: Vec<Round>,
    /// The flips that have each vertex as a corner.
    pub(crate) steps_at: Groups<u32>,
}

/// A change to a schedule.
#[derive(Default)]
pub(crate) struct Patch {
    pub(crate) removed: Vec<u32>,
    pub(crate) added: Vec<(Round, Quad)>,
    /// Flips that stay, with a round other than their earliest.
    pub(crate) delayed: Vec<(u32, Round)>,
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(ends: &'a [End<'a>; 2], schedule: &'a Schedule) -> Self {
        let steps = (0..).zip(&schedule.steps);
        let corners = steps.flat_map(|(at, step)| step.quad.corners().map(|vertex| (vertex, at)));
        let steps_at = Groups::new(ends[0].mesh.points().len(), corners);
        Self { ends, schedule, latest: schedule.latest(schedule.rounds - 1), steps_at }
    }

    /// A patch for the window on `vertices`, if so many conflicts find one. Adds to `work`.
    pub(crate) fn solve(
        &self,
        vertices: &[u32],
        conflicts: usize,
        work: &mut usize,
        watch: Watch,
    ) -> Result<Option<Patch>, Halt> {
        let window = Window::new(self, vertices);
        let kept: FxHashSet<Quad> =
            window.steps.iter().map(|&at| self.schedule.step(at).quad).collect();
        let allowed = |quad: Quad| window.contains(&quad.corners()) || kept.contains(&quad);
        let mut graph = window.problem().graph(allowed, watch)?;
        *work += graph.links.len() + 8 * window.steps.len();
        *work += graph.prune(watch)?;
        if !graph.is_feasible() {
            return Ok(None);
        }
        let watch = watch.beside(graph.bytes());
        let formula = Formula::new(&graph, None, watch)?;
        let mut sat = Sat::new(&formula.cnf, false, watch)?;
        let answer = sat.solve(conflicts)?;
        *work += sat.work();
        Ok((answer == Some(true)).then(|| window.patch(formula.flips(&graph, |v| sat.holds(v)))))
    }
}

struct Window<'a> {
    incumbent: &'a Incumbent<'a>,
    vertices: &'a [u32],
    is_inside: Vec<bool>,
    /// The flips that the solver may change or move, in order.
    steps: Vec<u32>,
    /// The flips that wait for one of those, and those too.
    later: FxHashSet<u32>,
}

impl<'a> Window<'a> {
    fn new(incumbent: &'a Incumbent<'a>, vertices: &'a [u32]) -> Self {
        let schedule = incumbent.schedule;
        let mut is_inside = vec![false; incumbent.ends[0].mesh.points().len()];
        vertices.iter().for_each(|&vertex| is_inside[vertex as usize] = true);
        let mut window =
            Self { incumbent, vertices, is_inside, steps: Vec::new(), later: FxHashSet::default() };
        let near = vertices.iter().flat_map(|&vertex| incumbent.steps_at.of(vertex));
        let mut core: Vec<u32> = near
            .copied()
            .filter(|&at| window.contains(&schedule.step(at).quad.corners()))
            .collect();
        loop {
            window.later = spread(&core, |at| schedule.step(at).users, |_| true);
            let between =
                spread(&core, |at| schedule.step(at).makers, |at| window.later.contains(&at));
            window.steps = between.into_iter().collect();
            window.steps.sort_unstable();
            let known = core.len();
            core.extend(window.steps_with_other_lives());
            if core.len() == known {
                return window;
            }
        }
    }

    fn contains(&self, corners: &[u32]) -> bool {
        corners.iter().all(|&vertex| self.is_inside[vertex as usize])
    }

    fn has(&self, step: u32) -> bool {
        self.steps.binary_search(&step).is_ok()
    }

    /// The outer flips that give the window one triangle twice, or take it before they give it.
    fn steps_with_other_lives(&self) -> Vec<u32> {
        let mut seen: FxHashMap<Triangle, [Option<Option<u32>>; 2]> = FxHashMap::default();
        let mut found = Vec::new();
        for (side, triangle, outer) in self.border() {
            let known = seen.entry(triangle).or_default();
            if known[side].is_some() || known[1].is_some() {
                found.extend(known.iter().flatten().chain([&outer]).flatten());
            }
            known[side] = Some(outer);
        }
        found
    }

    /// In order, the triangles that enter (side 0) or leave (side 1), and the outer flip that makes
    /// or uses each.
    fn border(&self) -> impl Iterator<Item = (usize, Triangle, Option<u32>)> {
        self.steps.iter().flat_map(move |&at| {
            let step = self.incumbent.schedule.step(at);
            let (old, made) = (step.quad.old(), step.quad.made());
            let entering = [0, 1].map(|slot| (0, old[slot], step.makers[slot]));
            let leaving = [0, 1].map(|slot| (1, made[slot], step.users[slot]));
            (entering.into_iter().chain(leaving))
                .filter(|&(.., outer)| outer.is_none_or(|outer| !self.has(outer)))
        })
    }

    fn problem(&self) -> Problem<'a> {
        let Incumbent { ends: [start, target], schedule, latest, steps_at } = self.incumbent;
        let deadline = schedule.rounds - 1;
        let mut is_excused = FxHashSet::default();
        for step in self.steps.iter().map(|&at| schedule.step(at)) {
            if step.earliest > deadline && !self.contains(&step.quad.corners()) {
                is_excused.extend(step.quad.made());
            }
        }
        let (mut supplies, mut demands) = (Vec::new(), Vec::new());
        for (side, triangle, outer) in self.border() {
            match (side, outer) {
                (0, _) => {
                    supplies.push((triangle, outer.map_or(0, |at| schedule.step(at).earliest)))
                }
                (_, Some(user)) => demands.push((triangle, latest[user as usize] - 1)),
                _ => demands.push((triangle, deadline + u32::from(is_excused.contains(&triangle)))),
            }
        }
        for &vertex in self.vertices {
            let is_flipped = |triangle: &Triangle| {
                steps_at
                    .of(vertex)
                    .iter()
                    .any(|&at| schedule.step(at).quad.old().contains(triangle))
            };
            let own = start.triangles_at(vertex).filter(|t| t[0] == vertex && self.contains(t));
            for triangle in own.filter(|&t| target.has(t) && !is_flipped(&t)) {
                supplies.push((triangle, 0));
                demands.push((triangle, deadline));
            }
        }
        let is_all_in_time = is_excused.is_empty()
            && self.later.iter().all(|&at| self.has(at) || latest[at as usize] <= deadline);
        let rounds = if is_all_in_time { deadline } else { schedule.rounds };
        Problem { rounds, supplies, demands, goal: target }
    }

    /// The difference that `flips` make in the place of the window's own.
    fn patch(&self, flips: Vec<(Round, Quad)>) -> Patch {
        let Incumbent { schedule, latest, .. } = self.incumbent;
        let mut own: FxHashMap<Quad, Vec<u32>> = FxHashMap::default();
        self.steps.iter().for_each(|&at| own.entry(schedule.step(at).quad).or_default().push(at));
        let mut patch = Patch::default();
        for (round, quad) in flips {
            match own.get_mut(&quad).and_then(Vec::pop) {
                Some(at) => patch.delayed.push((at, round)),
                None => patch.added.push((round, quad)),
            }
        }
        patch.removed = own.into_values().flatten().collect();
        let outer = self.later.iter().filter(|&&at| !self.has(at));
        patch.delayed.extend(outer.map(|&at| (at, latest[at as usize])));
        patch
    }
}

/// The flips that `links` lead to from `first`, by way of `allowed` ones.
fn spread(
    first: &[u32],
    links: impl Fn(u32) -> [Option<u32>; 2],
    allowed: impl Fn(u32) -> bool,
) -> FxHashSet<u32> {
    let (mut seen, mut pending) = (FxHashSet::default(), first.to_vec());
    while let Some(at) = pending.pop() {
        if allowed(at) && seen.insert(at) {
            pending.extend(links(at).into_iter().flatten());
        }
    }
    seen
}
