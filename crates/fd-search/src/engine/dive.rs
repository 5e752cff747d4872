//! Turns the linear program's solution into a sequence.
//!
//! x says which flips to make. From both ends, the dive makes those that x is sure of and that are
//! possible now. When none is left it guesses, and iterates a little so that x can follow.

use fd_bound::solver::{Program, Relaxation, Steps, Stopped, Watch, shared_edge};
use fd_tri::{Flip, Instance, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::piece::Piece;
use super::sequence::{backwards, without_detours};
use crate::greedy;

/// A flip is made at most this often, forwards or back, so the dive cannot go round in circles.
const MAX_USES: u8 = 3;
/// The iterations between two rounds of flips. They double after each round that finds none.
const ITERATIONS: usize = 16;
const MAX_IDLE_ROUNDS: u32 = 3;
/// No columns come in here, so nothing needs to hold the weights back.
const STEPS: Steps = Steps { omega: 1.0, idle_load: 0.3, reach: 1.0, heaviest: f32::INFINITY };
/// The x above which a flip is made at once, and below which it is not even guessed.
const SURE: f32 = 0.7;
const UNLIKELY: f32 = 0.05;
/// The gain above which a flip that x does not use is kept as an alternative.
const NEARLY_TIGHT: f32 = 0.9;

#[derive(Clone, Copy)]
enum End {
    Start,
    Target,
}

struct Dive<'a> {
    program: Program,
    triangles: &'a [Triangle],
    /// For each row, the number of its triangle.
    labels: Vec<u32>,
    /// For each triangle and each end, whether the triangulation at that end has it now.
    present: Vec<[bool; 2]>,
    /// The flips made from each end.
    flips: [Vec<Flip>; 2],
    /// How many triangles are at the start's end and not at the target's.
    difference: usize,
    uses: FxHashMap<[usize; 2], u8>,
    rng: fastrand::Rng,
    noise: f32,
}

/// A valid sequence, which is a shortest one if all goes well. Attempts after the first make
/// other guesses.
pub(super) fn dive(
    relaxation: &Relaxation,
    attempt: u64,
    work: &mut usize,
    watch: &mut Watch,
) -> Result<Vec<Flip>, Stopped> {
    let instance = relaxation.ends().instance();
    let mut dive = Dive::new(instance, relaxation, attempt);
    let (mut idle, mut rounds) = (0, 0);
    while dive.difference > 0 && idle < MAX_IDLE_ROUNDS {
        let has_moved = dive.make_sure_flips() || dive.guess();
        (idle, rounds) = (if has_moved { 0 } else { idle + 1 }, rounds + 1);
        if dive.difference > 0 {
            // What the dive has passed by drops out, so it iterates only where x can still move.
            if rounds % 4 == 0 {
                let (program, old_rows) = useful_part(&dive.program);
                dive.labels = old_rows.into_iter().map(|row| dive.labels[row as usize]).collect();
                dive.program = program;
            }
            *work += (16 + (ITERATIONS << idle)) * (dive.program.x().len() + 100);
            let bytes = relaxation.bytes() + dive.program.bytes();
            dive.program.run(ITERATIONS << idle, STEPS, &mut || watch(bytes))?;
        }
    }
    let flips = dive.finish(instance);
    *work += 4 * relaxation.program().x().len() + 200 * flips.len();
    Ok(flips)
}

impl<'a> Dive<'a> {
    fn new(instance: &Instance, relaxation: &'a Relaxation, attempt: u64) -> Self {
        let ((program, labels), triangles) =
            (useful_part(relaxation.program()), relaxation.triangles());
        let mut present = vec![[false; 2]; triangles.len()];
        for (&id, &b) in labels.iter().zip(program.b()).skip(1) {
            let is_shared = b == 0.0 && instance.start_index().has_sides(triangles[id as usize]);
            present[id as usize] = [is_shared || b < 0.0, is_shared || b > 0.0];
        }
        Self {
            difference: program.b().iter().filter(|&&b| b < 0.0).count(),
            program,
            triangles,
            labels,
            present,
            flips: [Vec::new(), Vec::new()],
            uses: FxHashMap::default(),
            rng: fastrand::Rng::with_seed(attempt),
            noise: if attempt == 0 { 0.0 } else { 0.5 },
        }
    }

    /// The triangles that the column's flip removes and creates.
    fn directed(&self, column: usize) -> [[usize; 2]; 2] {
        let [a, b, c, d] =
            self.program.column(column).map(|row| self.labels[row as usize] as usize);
        [[a, b], [c, d]]
    }

    /// The same for both directions of a flip.
    fn key(&self, column: usize) -> [usize; 2] {
        let [[a, b], [c, d]] = self.directed(column);
        [a.min(b), a.max(b)].min([c.min(d), c.max(d)])
    }

    /// The end from which the column's flip is possible now.
    fn possible_at(&self, column: usize) -> Option<End> {
        let has =
            |end: End, pair: [usize; 2]| pair.iter().all(|&id| self.present[id][end as usize]);
        let [removed, created] = self.directed(column);
        let end = if has(End::Start, removed) {
            End::Start
        } else {
            has(End::Target, created).then_some(End::Target)?
        };
        (self.uses.get(&self.key(column)) < Some(&MAX_USES)).then_some(end)
    }

    fn make_if_possible(&mut self, column: usize) -> bool {
        let Some(end) = self.possible_at(column) else { return false };
        let [mut removed, mut created] = self.directed(column);
        if let End::Target = end {
            std::mem::swap(&mut removed, &mut created);
        }
        for (id, is_present) in
            removed.map(|id| (id, false)).into_iter().chain(created.map(|id| (id, true)))
        {
            self.difference -= usize::from(self.present[id] == [true, false]);
            self.present[id][end as usize] = is_present;
            self.difference += usize::from(self.present[id] == [true, false]);
        }
        let [remove, insert] =
            [removed, created].map(|pair| shared_edge(pair.map(|id| self.triangles[id])));
        self.flips[end as usize].push(Flip::new(remove, insert));
        *self.uses.entry(self.key(column)).or_default() += 1;
        self.program.settle(column);
        // A guess may have to be taken back.
        self.program.add_reverse(column);
        true
    }

    fn columns_above(&self, threshold: f32) -> Vec<usize> {
        let x = self.program.x();
        (0..x.len()).filter(|&column| x[column] > threshold).collect()
    }

    /// Returns whether it made any.
    fn make_sure_flips(&mut self) -> bool {
        let mut waiting = self.columns_above(SURE);
        let count = waiting.len();
        loop {
            let before = waiting.len();
            waiting.retain(|&column| !self.make_if_possible(column));
            if waiting.len() == before {
                return before < count;
            }
            // The two ends need opposite orders.
            waiting.reverse();
        }
    }

    /// Makes the likeliest possible flips, each if no likelier one is next to it.
    /// Returns whether it made any.
    fn guess(&mut self) -> bool {
        let mut options = Vec::new();
        for column in self.columns_above(UNLIKELY) {
            if self.possible_at(column).is_some() {
                options
                    .push((self.program.x()[column] * (1.0 + self.noise * self.rng.f32()), column));
            }
        }
        options.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let Some(&(best, _)) = options.first() else { return false };
        let mut taken = FxHashSet::default();
        for &(_, column) in options.iter().take_while(|(score, _)| *score >= best / 2.0) {
            let corners = self.directed(column)[0].map(|id| self.triangles[id]);
            if !corners.as_flattened().iter().any(|corner| taken.contains(corner)) {
                self.make_if_possible(column);
            }
            taken.extend(corners.into_iter().flatten());
        }
        true
    }

    /// Joins the two ends, greedily if the dive got stuck before they met.
    fn finish(self, instance: &Instance) -> Vec<Flip> {
        let [mut flips, from_target] = self.flips;
        if self.difference > 0 {
            let only_at = |ends: [bool; 2]| -> Vec<Triangle> {
                let all = self.triangles.iter().zip(&self.present);
                all.filter(|&(_, &present)| present == ends)
                    .map(|(&triangle, _)| triangle)
                    .collect()
            };
            let gap = Piece::new(instance, &only_at([true, false]), &only_at([false, true]));
            flips.extend(gap.outer_flips(&greedy::sequence(gap.instance())));
        }
        flips.extend(backwards(&from_target));
        without_detours(flips)
    }
}

/// The columns that x uses, and those nearly as good that lead neither from nor into a dead end.
fn useful_part(program: &Program) -> (Program, Vec<u32>) {
    let (x, b) = (program.x(), program.b());
    let near =
        (0..x.len()).filter(|&column| x[column] != 0.0 || program.gain(column) > NEARLY_TIGHT);
    let mut columns: Vec<(usize, [u32; 4])> =
        near.map(|column| (column, program.column(column))).collect();
    loop {
        // For each row, whether something removes its triangle and whether something makes it.
        let mut ways: Vec<[bool; 2]> = b.iter().map(|&b| [b > 0.0, b < 0.0]).collect();
        for (_, rows) in &columns {
            rows.iter().zip([0, 0, 1, 1]).for_each(|(&row, way)| ways[row as usize][way] = true);
        }
        let before = columns.len();
        columns.retain(|(column, rows)| {
            x[*column] > 0.01 || rows.iter().all(|&row| ways[row as usize] == [true; 2])
        });
        if columns.len() >= before - before / 16 {
            return program.select(columns.into_iter().map(|(column, _)| column), |_| false);
        }
    }
}
