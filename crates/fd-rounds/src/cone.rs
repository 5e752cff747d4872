//! Reachability for one triangle, asked backwards in time, so that only its surroundings are seen.
//!
//! A triangle that the near end lacks is made by some flip. That flip needs its two old triangles a
//! round earlier, and its new ones must obey the crossing rule towards the far end.

use fd_bound::solver::{Region, Scratch};
use fd_tri::{Edge, Triangle};
use rustc_hash::FxHashMap;

use crate::end::End;
use crate::quad::{Quad, Round, canonical, rotations, sides};
use crate::watch::{Halt, Watch};

/// The search recurses once a round, so it is not for longer schedules than this.
pub(crate) const MOST_ROUNDS: Round = 1000;

/// What is known of schedules of `rounds` rounds. Time counts from the first of `ends`.
pub(crate) struct Cone<'a> {
    ends: [&'a End<'a>; 2],
    region: &'a Region,
    pub(crate) rounds: Round,
    edges: FxHashMap<Edge, [Round; 2]>,
    triangles: FxHashMap<Triangle, Known>,
    /// Triangles that a real schedule makes, and by when.
    given: FxHashMap<Triangle, Round>,
    scratch: Scratch,
    /// The work so far.
    pub(crate) work: usize,
    asked: usize,
}

#[derive(Clone, Copy)]
struct Known {
    /// It is not there before this moment.
    earliest: Round,
    /// Nothing here keeps it from being made by this moment.
    reached: Round,
    /// The crossing rule puts so many rounds between it and the far end.
    left: Round,
}

impl<'a> Cone<'a> {
    pub(crate) fn new(ends: [&'a End<'a>; 2], region: &'a Region, rounds: Round) -> Self {
        let (edges, triangles, given, scratch) = Default::default();
        Self { ends, region, rounds, edges, triangles, given, scratch, work: 0, asked: 0 }
    }

    /// Takes these triangles to be there by these moments. That can only turn a no into a yes.
    pub(crate) fn given(self, given: FxHashMap<Triangle, Round>) -> Self {
        Self { given, ..self }
    }

    /// The search that asks when a triangle of one end can be made from the other.
    pub(crate) fn towards(
        triangle: Triangle,
        ends: &'a [End<'a>; 2],
        region: &'a Region,
        rounds: Round,
    ) -> Option<Self> {
        let far = ends.iter().position(|end| end.has(triangle))?;
        Some(Self::new([&ends[1 - far], &ends[far]], region, rounds))
    }

    /// The rounds that the crossing rule puts between each end and the triangle.
    pub(crate) fn crossing_rule(&mut self, triangle: Triangle) -> [Round; 2] {
        sides(triangle).into_iter().fold([0; 2], |most, edge| {
            let rounds = || self.ends.map(|end| end.rounds_to(edge, self.rounds + 1));
            let [near, far] = *self.edges.entry(edge).or_insert_with(rounds);
            [near.max(most[0]), far.max(most[1])]
        })
    }

    fn known(&mut self, triangle: Triangle) -> Known {
        self.triangles.get(&triangle).copied().unwrap_or_else(|| {
            // An empty triangle whose sides are edges of an end is a triangle of that end.
            let [earliest, left] = self.crossing_rule(triangle);
            let given = self.given.get(&triangle).copied().unwrap_or(Round::MAX);
            Known { earliest, reached: if earliest == 0 { 0 } else { given }, left }
        })
    }

    /// The triangle is not there before this moment, as far as is known.
    pub(crate) fn earliest(&mut self, triangle: Triangle) -> Round {
        self.known(triangle).earliest
    }

    /// Every flip that makes the triangle, and the last round that the crossing rule leaves for it.
    pub(crate) fn makers(&mut self, triangle: Triangle) -> Vec<(Quad, Round)> {
        let mut makers = Vec::new();
        for [a, b, c] in rotations(triangle) {
            for d in self.region.apexes([a, b, c], &mut self.scratch).to_vec() {
                let [_, left] = self.crossing_rule([a, d, b]);
                if left < self.rounds {
                    makers.push((Quad::new([a, d, b, c]).reversed(), self.rounds - left));
                }
            }
        }
        self.work += 20 + 4 * makers.len();
        makers
    }

    /// False only if no schedule has the triangle at `moment` or before. There is no answer once
    /// the work has passed `allowance`, and a later call goes on from what this one has found.
    pub(crate) fn may_exist(
        &mut self,
        triangle: Triangle,
        moment: Round,
        allowance: usize,
        watch: Watch,
    ) -> Result<Option<bool>, Halt> {
        let (triangle, known) = (canonical(triangle), self.known(canonical(triangle)));
        let in_time = self.rounds.checked_sub(known.left).map(|last| last.min(moment));
        let Some(moment) = in_time.filter(|&moment| moment >= known.earliest) else {
            return Ok(Some(false));
        };
        if known.reached <= moment {
            return Ok(Some(true));
        } else if self.work > allowance {
            return Ok(None);
        }
        self.asked += 8;
        watch.tick(self.asked, 64 * self.triangles.capacity() + 40 * self.edges.capacity())?;

        let mut ways = Vec::new();
        for (quad, last) in self.makers(triangle) {
            let (before, mut old) = (last.min(moment) - 1, quad.old().map(|t| (self.known(t), t)));
            // The harder triangle goes first, since one failure is enough.
            old.sort_by_key(|(known, _)| std::cmp::Reverse(known.earliest));
            if old[0].0.earliest <= before {
                let open = old.iter().filter(|(known, _)| known.reached > before);
                let doubt: Round = open.map(|(known, _)| known.earliest).sum();
                ways.push((doubt, before, old.map(|(_, t)| t)));
            }
        }
        ways.sort_unstable();
        let mut may = false;
        for (_, before, [first, second]) in ways {
            let answer = match self.may_exist(first, before, allowance, watch)? {
                Some(true) => self.may_exist(second, before, allowance, watch)?,
                other => other,
            };
            match answer {
                None => return Ok(None),
                Some(false) => continue,
                Some(true) => may = true,
            }
            break;
        }
        let known = self.triangles.entry(triangle).or_insert(known);
        match may {
            true => known.reached = known.reached.min(moment),
            false => known.earliest = known.earliest.max(moment + 1),
        }
        Ok(Some(may))
    }
}
