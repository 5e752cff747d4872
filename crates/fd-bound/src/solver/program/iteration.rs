//! The primal-dual iteration on a program, and how threads share it.
//!
//! Each thread adds its columns into sums of its own. Rows and columns come in runs that are sorted
//! by their place in the plane, and each thread takes one area of the plane from every run. So
//! threads seldom touch the same memory, which would cost more than they gain.

use std::ops::Range;

use super::{Program, phase};
use crate::solver::Stopped;
use crate::solver::columns::Lanes;
use crate::solver::kernel::{Blend, ColumnPass, LANES, RowPass};

/// Fewer columns than this do not pay for a thread.
const COLUMNS_PER_THREAD: usize = 8192;
/// Beyond this many threads, adding up their sums takes over.
const MAX_THREADS: usize = 16;
/// Rows and columns are handed out this many at a time.
const STRETCH: usize = 4 * LANES;

/// What one run needs besides the program. It is kept only to spare allocations.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    x_anchor: Lanes<f32>,
    y_anchor: Lanes<f32>,
    tau: Lanes<f32>,
    sigma: Lanes<f32>,
    pub(super) sums: Vec<Lanes<i32>>,
    class_sums: Vec<Vec<i32>>,
    /// All columns and all rows in order, each range with its thread.
    column_shares: Vec<(Range<usize>, usize)>,
    row_shares: Vec<(Range<usize>, usize)>,
}

/// The sizes of the steps in one run.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    /// A larger one makes weights and prices move faster, and x slower.
    pub omega: f32,
    /// How much a column with x = 0 slows down its rows, against one with x = 1.
    pub idle_load: f32,
    /// No weight or price moves further than this in the run.
    pub reach: f32,
    /// No weight steps beyond this size.
    pub heaviest: f32,
}

impl Steps {
    /// How much a variable with this value slows down its rows.
    #[inline]
    pub(in crate::solver) fn load(self, value: f32) -> f32 {
        (value + self.idle_load).min(1.0)
    }
}

impl Program {
    /// Runs the reflected Halpern iteration from one restart to the next.
    pub fn run(
        &mut self,
        iterations: usize,
        steps: Steps,
        go_on: &mut dyn FnMut() -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        self.begin(steps, [], rayon::current_num_threads());
        let outcome = (1..=iterations).try_for_each(|done| {
            self.step(steps, Blend::after(done, iterations));
            go_on()
        });
        self.end();
        outcome
    }

    /// One iteration, between [`begin`](Self::begin) and [`end`](Self::end).
    pub(in crate::solver) fn step(&mut self, steps: Steps, blend: Blend) {
        self.step_columns(blend);
        self.cuts.step(&mut self.work.class_sums, steps.reach, blend);
        self.step_rows(steps, blend);
    }

    /// Takes the padding off again.
    pub(in crate::solver) fn end(&mut self) {
        self.x.truncate(self.columns.len());
        self.y.truncate(self.places.len());
        self.b.truncate(self.places.len());
    }

    /// Pads the arrays to whole vectors and drops the anchor. `loads` are the rows that variables
    /// outside the program act on, each with that variable's [`load`](Steps::load).
    pub(in crate::solver) fn begin(
        &mut self,
        steps: Steps,
        loads: impl IntoIterator<Item = (u32, f32)>,
        threads: usize,
    ) {
        let (columns, rows) = (self.columns.padded_len(), self.y.len().next_multiple_of(LANES));
        self.x.resize(columns, 0.0);
        self.y.resize(rows, 0.0);
        self.b.resize(rows, 0.0);
        self.choose_steps(steps, loads);
        let Workspace { x_anchor, y_anchor, sums, class_sums, .. } = &mut self.work;
        for (anchor, values) in [(x_anchor, &self.x), (y_anchor, &self.y)] {
            anchor.clear();
            anchor.extend_from_slice(values);
        }
        let threads = match columns / COLUMNS_PER_THREAD {
            0 | 1 => 1,
            worthwhile => worthwhile.min(MAX_THREADS).min(threads),
        };
        sums.resize(threads, Lanes::default());
        sums.iter_mut().for_each(|sums| sums.resize(rows, 0));
        *class_sums = vec![vec![0; self.cuts.class_prices().len()]; threads];
        if threads > 1 {
            self.share_out(threads);
        }
    }

    /// The diagonal steps of Pock and Chambolle, with each column weighted by its x. Most columns
    /// rest at or near zero, and would otherwise slow down all rows that they touch.
    fn choose_steps(&mut self, steps: Steps, loads: impl IntoIterator<Item = (u32, f32)>) {
        let Steps { omega, idle_load, .. } = steps;
        let Self { columns, x, degrees, cuts, work: Workspace { tau, sigma, .. }, .. } = self;
        let load = |x: f32| steps.load(x);
        tau.resize(x.len(), 0.0);
        tau.iter_mut().zip(x.iter()).for_each(|(tau, &x)| *tau = load(x) / (4.0 * omega));
        sigma.resize(self.y.len(), 0.0);
        sigma
            .iter_mut()
            .zip(&*degrees)
            .for_each(|(sum, &degree)| *sum = degree as i32 as f32 * idle_load);
        sigma[degrees.len()..].fill(0.0);
        for (index, &x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            columns
                .get(index)
                .into_iter()
                .for_each(|row| sigma[row as usize] += load(x) - idle_load);
        }
        loads.into_iter().for_each(|(row, load)| sigma[row as usize] += load);
        sigma.iter_mut().for_each(|sum| *sum = omega / sum.max(idle_load));
        let mut class_loads = vec![0.0; cuts.class_prices().len()];
        if class_loads.len() > 1 {
            for (index, &class) in
                columns.classes.iter().enumerate().filter(|(_, class)| **class != 0)
            {
                class_loads[class as usize] += load(x[index]);
                tau[index] *= 4.0 / (4 + cuts.of_class(class).len()) as f32;
            }
        }
        cuts.prepare(&class_loads, omega, idle_load);
    }

    /// Cuts the plane into areas with equally many columns.
    fn share_out(&mut self, threads: usize) {
        let of_column = |column: usize| self.place(column);
        let mut places: Vec<u32> = (0..self.x.len()).step_by(STRETCH).map(of_column).collect();
        places.sort_unstable();
        let cuts: Vec<u32> =
            (1..threads).map(|thread| places[thread * places.len() / threads]).collect();
        let shares = |count: usize, place: &dyn Fn(usize) -> u32| {
            let mut shares: Vec<(Range<usize>, usize)> = Vec::new();
            for first in (0..count).step_by(STRETCH) {
                // A few samples, since a column's triangles may lie in a neighbouring area.
                let mut samples = [0, 1, 2].map(|at| place(first + at));
                samples.sort_unstable();
                let (end, thread) =
                    (count.min(first + STRETCH), cuts.partition_point(|&cut| cut <= samples[1]));
                match shares.last_mut() {
                    Some((range, last)) if *last == thread => range.end = end,
                    _ => shares.push((first..end, thread)),
                }
            }
            shares
        };
        let of_row = |row: usize| self.places[row.min(self.places.len() - 1)];
        (self.work.column_shares, self.work.row_shares) =
            (shares(self.x.len(), &of_column), shares(self.y.len(), &of_row));
    }

    fn step_columns(&mut self, blend: Blend) {
        let Self { kernel, columns, cuts, x, y, work, .. } = self;
        let Workspace { x_anchor, tau, sums, class_sums, column_shares, .. } = work;
        let run = |first: usize, x: &mut [f32], sums: &mut [i32], class_sums: &mut [i32]| {
            let range = first..first + x.len();
            let [tau, anchor] = [&*tau, x_anchor].map(|all| &all[range.clone()]);
            let block = columns.slice(range, cuts.class_prices());
            kernel.run(ColumnPass { block, tau, x, anchor, y, sums, class_sums, blend });
        };
        if let [sums] = &mut sums[..] {
            return run(0, x, sums, &mut class_sums[0]);
        }
        let shares = deal(x, column_shares, sums.len()).into_iter().zip(sums).zip(class_sums);
        phase(shares, |((share, sums), class_sums)| {
            share.into_iter().for_each(|(first, x)| run(first, x, sums, class_sums));
        });
    }

    fn step_rows(&mut self, Steps { reach, heaviest, .. }: Steps, blend: Blend) {
        let Self { kernel, y, b, work, .. } = self;
        let Workspace { y_anchor, sigma, sums, row_shares, .. } = work;
        let run = |first: usize, y: &mut [f32], sums: &mut [i32]| {
            let [anchor, b, sigma] = [&*y_anchor, b, sigma].map(|all| &all[first..first + y.len()]);
            kernel.run(RowPass { y, anchor, b, sigma, sums, reach, heaviest, blend });
        };
        if let [sums] = &mut sums[..] {
            return run(0, y, sums);
        }
        let threads = sums.len();
        let mut shares: Vec<_> =
            deal(y, row_shares, threads).into_iter().map(|y| (y, Vec::new())).collect();
        for sums in sums {
            shares
                .iter_mut()
                .zip(deal(sums, row_shares, threads))
                .for_each(|(share, sums)| share.1.push(sums));
        }
        phase(shares.into_iter().enumerate(), |(thread, (y, mut sums))| {
            let own = sums.swap_remove(thread);
            for (at, ((first, y), (_, total))) in y.into_iter().zip(own).enumerate() {
                sums.iter_mut().for_each(|other| collect(total, other[at].1));
                run(first, y, total);
            }
        });
    }
}

/// Each thread's ranges of `items`, with their offsets.
fn deal<'a, T>(
    mut items: &'a mut [T],
    shares: &[(Range<usize>, usize)],
    threads: usize,
) -> Vec<Vec<(usize, &'a mut [T])>> {
    let mut hands: Vec<Vec<_>> = (0..threads).map(|_| Vec::with_capacity(shares.len())).collect();
    for (range, thread) in shares {
        hands[*thread].push((
            range.start,
            items.split_off_mut(..range.len()).expect("shares cover the items"),
        ));
    }
    hands
}

/// Moves another thread's sums into the total. Most are zero, and writing to those would take their
/// cache lines away from that thread.
fn collect(total: &mut [i32], other: &mut [i32]) {
    for (total, other) in
        total.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks_mut::<LANES>().0)
    {
        if other.iter().fold(0, |any, sum| any | sum) != 0 {
            total
                .iter_mut()
                .zip(other)
                .for_each(|(total, other)| *total = total.wrapping_add(std::mem::take(other)));
        }
    }
}
