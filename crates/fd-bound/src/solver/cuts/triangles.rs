//! Finds sets of triangles of which x makes none first.
//!
//! Suppose that flips removed nothing. A triangle of the other end that x's flips still do not
//! reach is a *goal*. The set grows backwards from it: a flip that makes a triangle of the set is
//! kept out of the cut by adding one of the triangles that it removes. Flips with little slack are
//! kept out too, or x would just go round.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fd_tri::{Side, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ways::{Maker, Ways};
use super::{Separation, Set};
use crate::solver::ends::seen_from;
use crate::solver::region::Scratch;
use crate::solver::triangle::{halves, rotations};

/// Flips with a smaller x do not count as made. If that finds nothing, the next limit is tried.
const UNLIKELY: [f32; 3] = [0.02, 0.2, 0.45];
/// A cut is added if its sum is below this.
const VIOLATED: f32 = 0.9;
/// Flips with less slack than this are kept out of the cut if they can be.
const LITTLE_SLACK: f32 = 0.5;
/// Looking at a flip takes about this much work.
const FLIP_WORK: usize = 8;

/// A column as the end sees it, with its x.
type Used = ([u32; 4], f32);
/// For each triangle, the rows that are removed by the flips with which x makes it.
type Makers = FxHashMap<Triangle, Vec<[u32; 2]>>;

impl Separation<'_> {
    /// Triangle cuts that x violates, as many as the `allowance` of work finds, and the work.
    pub(super) fn triangle_cuts(&self, allowance: usize) -> (Vec<Set>, usize) {
        let x = self.program.x();
        let used: Vec<Used> = (0..x.len())
            .filter(|&column| x[column] > 1e-3)
            .map(|column| (seen_from(self.end, self.program.column(column)), x[column]))
            .collect();
        let mut makers = Makers::default();
        for &([a, b, c, d], _) in &used {
            for made in [c, d] {
                makers.entry(self.rows.triangles[made as usize]).or_default().push([a, b]);
            }
        }
        let (mut sets, mut work) = (Vec::new(), 0);
        for unlikely in UNLIKELY {
            let is_reached = self.reach(&used, unlikely);
            work += FLIP_WORK * used.len();
            // Goals that touch are usually held up by the same thing.
            let mut is_near_a_goal = vec![false; self.rows.points.len()];
            for goal in self.goals(&used, &is_reached, unlikely) {
                if work > allowance {
                    break;
                }
                if goal.iter().any(|&corner| is_near_a_goal[corner as usize]) {
                    continue;
                }
                goal.iter().for_each(|&corner| is_near_a_goal[corner as usize] = true);
                let set =
                    self.explore(goal, (&is_reached, &makers), allowance / 4, &mut work).cut();
                work += used.len();
                if self.sum(&set, &used) < VIOLATED {
                    sets.push(Set::Triangles(set));
                }
            }
            if !sets.is_empty() {
                break;
            }
        }
        (sets, work)
    }

    /// For each row, whether the likely flips make it, if they remove nothing.
    fn reach(&self, used: &[Used], unlikely: f32) -> Vec<bool> {
        let mut is_reached = vec![false; self.rows.triangles.len()];
        let mut waiting: Vec<[u32; 4]> =
            used.iter().filter(|flip| flip.1 > unlikely).map(|flip| flip.0).collect();
        for &row in waiting.iter().flatten() {
            is_reached[row as usize] = self.is_in_end(self.rows.triangles[row as usize]);
        }
        loop {
            let before = waiting.len();
            waiting.retain(|&[a, b, c, d]| {
                let is_possible = is_reached[a as usize] && is_reached[b as usize];
                is_reached[c as usize] |= is_possible;
                is_reached[d as usize] |= is_possible;
                !is_possible
            });
            if waiting.len() == before {
                return is_reached;
            }
            waiting.reverse();
        }
    }

    fn is_in_end(&self, triangle: Triangle) -> bool {
        self.ends.edges(self.end).has_sides(triangle)
    }

    /// The goals, with those first that are the fewest flips behind what is reached. The allowance
    /// lasts for a few only, so after each failure the list begins somewhere else.
    fn goals(&self, used: &[Used], is_reached: &[bool], unlikely: f32) -> Vec<Triangle> {
        let mut depths: Vec<u8> = is_reached.iter().map(|&is| if is { 0 } else { 8 }).collect();
        let stuck = used.iter().filter(|(rows, x)| {
            *x > unlikely && !(is_reached[rows[0] as usize] && is_reached[rows[1] as usize])
        });
        let stuck: Vec<[usize; 4]> = stuck.map(|flip| flip.0.map(|row| row as usize)).collect();
        for _ in 0..4 {
            for &[a, b, c, d] in &stuck {
                let depth = depths[a].min(depths[b]) + 1;
                (depths[c], depths[d]) = (depths[c].min(depth), depths[d].min(depth));
            }
        }
        let sign = if self.end == Side::Start { 1.0 } else { -1.0 };
        let is_goal = |&row: &usize| self.program.b()[row] == sign && !is_reached[row];
        let mut goals: Vec<usize> = (1..is_reached.len()).filter(is_goal).collect();
        goals.sort_by_key(|&row| depths[row]);
        let first = (u64::from(self.failures.reverse_bits()) * goals.len() as u64) >> 32;
        goals.rotate_left(first as usize);
        goals.into_iter().map(|row| self.rows.triangles[row]).collect()
    }

    /// Goes backwards from the goal: through x's own flips, and while the allowance lasts through
    /// all with little slack, the least first.
    fn explore(
        &self,
        goal: Triangle,
        (is_reached, makers): (&[bool], &Makers),
        allowance: usize,
        work: &mut usize,
    ) -> Ways {
        let (mut ways, limit) = (Ways::new(goal), *work + allowance);
        let mut numbers = FxHashMap::from_iter([(goal, 0)]);
        let mut pending = BinaryHeap::from([Reverse((0, 0, goal))]);
        let (mut scratch, mut flips) =
            ((Scratch::default(), vec![[0; 3]; self.rows.points.len()]), Vec::new());
        while let Some(Reverse((distance, made, triangle))) = pending.pop() {
            let own = makers.get(&triangle).into_iter().flatten();
            flips.extend(
                own.map(|rows| (rows.map(|row| (self.rows.triangles[row as usize], row)), -1.0)),
            );
            if *work < limit {
                *work += self.cheap_makers(triangle, &mut scratch, &mut flips);
            }
            *work += 5 * FLIP_WORK * flips.len();
            for (removed, slack) in flips.drain(..) {
                let needs = removed.map(|(triangle, row)| {
                    let is_there = is_reached[row as usize] || self.is_in_end(triangle);
                    (!is_there).then(|| {
                        *numbers.entry(triangle).or_insert_with(|| {
                            let number = ways.add(triangle);
                            pending.push(Reverse((
                                distance + (100.0 * slack) as u32,
                                number,
                                triangle,
                            )));
                            number
                        })
                    })
                });
                ways.add_maker(Maker { made, needs, slack });
            }
        }
        ways
    }

    /// Lists the flips with little slack that make a triangle, by the triangles that they remove
    /// and their rows. Returns the work.
    fn cheap_makers(
        &self,
        made: Triangle,
        (scratch, rows_at): &mut (Scratch, Vec<[u32; 3]>),
        flips: &mut Vec<([(Triangle, u32); 2], f32)>,
    ) -> usize {
        let (own, mut work) = (self.rows.find(made), 0);
        let (y, prices) = (self.program.y(), self.program.cuts.prices());
        // For each apex, the rows of its triangles on the three sides.
        let fans = rotations(made).map(|[a, b, _]| self.rows.fans.on(a, b));
        for (at, fan) in fans.into_iter().enumerate() {
            fan.iter().for_each(|blade| rows_at[blade.apex as usize][at] = blade.row());
        }
        for (at, side) in rotations(made).into_iter().enumerate() {
            let apexes = self.region.apexes(side, scratch);
            work += FLIP_WORK * apexes.len() + if self.region.is_large() { 500 } else { 50 };
            for &apex in apexes {
                let [with_row, b_row, a_row] =
                    [0, 1, 2].map(|k| rows_at[apex as usize][(at + k) % 3]);
                let column = seen_from(self.end, [a_row, b_row, own, with_row]);
                let slack = self.cuts.slack(column, y, |cut| prices[cut]);
                if slack < LITTLE_SLACK {
                    let [_, _, a, b] = halves(side, apex);
                    flips.push(([(a, a_row), (b, b_row)], slack));
                }
            }
        }
        fans.into_iter().flatten().for_each(|blade| rows_at[blade.apex as usize] = [0; 3]);
        work
    }

    /// The sum of x over the cut of a set.
    fn sum(&self, set: &[Triangle], used: &[Used]) -> f32 {
        let rows: FxHashSet<u32> = set.iter().map(|&triangle| self.rows.find(triangle)).collect();
        let is_member = |(column, _): &&Used| {
            let [a, b, c, d] = column.map(|row| rows.contains(&row));
            (c || d) && !a && !b
        };
        used.iter().filter(is_member).map(|flip| flip.1).sum()
    }
}
