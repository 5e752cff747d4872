//! The rows and columns that are being iterated on.

mod iteration;
mod phase;
mod prices;

pub use self::iteration::Steps;
use self::iteration::Workspace;
pub(super) use self::phase::phase;
pub(super) use self::prices::Prices;
use super::columns::{Columns, Lanes};
use super::kernel::{Kernel, gain};

/// A linear program min Σx, Ax = b, Cx ≥ 1, x ≥ 0, with its current x, weights y and prices.
///
/// No column has row 0, so it always weighs 0.
#[derive(Clone, Debug)]
pub struct Program {
    kernel: Kernel,
    pub(super) columns: Columns,
    pub(super) cuts: Prices,
    x: Lanes<f32>,
    /// Where in the plane each row's triangle is.
    places: Vec<u32>,
    /// How many columns each row is in.
    degrees: Vec<u32>,
    pub(super) y: Lanes<f32>,
    pub(super) b: Lanes<f32>,
    work: Workspace,
}

impl Program {
    pub(super) fn new() -> Self {
        let (kernel, columns, cuts, x, places, degrees, y, b, work) = Default::default();
        let mut program = Self { kernel, columns, cuts, x, places, degrees, y, b, work };
        program.add_row(0, 0.0, 0.0);
        program
    }

    /// Chooses the kernel, for tests and benchmarks.
    pub fn set_kernel(&mut self, kernel: Kernel) {
        self.kernel = kernel;
    }

    /// Adds a row and returns its number.
    #[inline]
    pub(super) fn add_row(&mut self, place: u32, y: f32, b: f32) -> u32 {
        self.places.push(place);
        self.degrees.push(0);
        self.y.push(y);
        self.b.push(b);
        self.y.len() as u32 - 1
    }

    /// Adds a column: the rows of the triangles that a flip removes, then those that it makes.
    #[inline]
    pub(super) fn add_column(&mut self, rows: [u32; 4], class: u32, x: f32) {
        rows.into_iter().for_each(|row| self.degrees[row as usize] += 1);
        self.columns.push(rows, class);
        self.x.push(x);
    }

    /// Adds the column that undoes another, in no cut.
    pub fn add_reverse(&mut self, index: usize) {
        let [a, b, c, d] = self.column(index);
        self.add_column([c, d, a, b], 0, 0.0);
    }

    /// Σx, which tends to the program's value.
    pub(super) fn primal(&self) -> f64 {
        sum(self.x.iter().copied())
    }

    /// Scales x down if its sum is far above `enough`. It overshoots while the weights are held
    /// back, and would never return once the kernel's fixed-point sums have wrapped round.
    pub(super) fn rein_in(&mut self, enough: f64) {
        let primal = self.primal();
        if primal > 1.25 * enough + 16.0 {
            self.x.iter_mut().for_each(|x| *x *= (enough / primal) as f32);
        }
    }

    /// b·y and the prices, which tend to the program's value.
    pub(super) fn dual(&self) -> f64 {
        sum(self.y.iter().zip(self.b.iter()).map(|(y, b)| y * b))
            + sum(self.cuts.prices().iter().copied())
    }

    /// For each cut, the sum of x over its flips.
    pub(super) fn cut_sums(&self) -> Vec<f32> {
        let mut sums = vec![0.0; self.cuts.class_prices().len()];
        self.x.iter().zip(&self.columns.classes).for_each(|(x, &class)| sums[class as usize] += x);
        self.cuts.totals(|class| sums[class])
    }

    /// The rows of a column.
    #[inline]
    pub fn column(&self, index: usize) -> [u32; 4] {
        self.columns.get(index)
    }

    /// By how much a column's flip raises the total weight, with the prices of its cuts.
    #[inline]
    pub fn gain(&self, index: usize) -> f32 {
        gain(&self.y, self.column(index))
            + self.cuts.class_prices()[self.columns.classes[index] as usize]
    }

    /// Takes what a column gains above 1 off the weights of its rows from `first` on, if it has any.
    pub(super) fn tighten(&mut self, index: usize, first: usize) {
        let rows =
            self.column(index).map(|row| row as usize).into_iter().zip([1.0, 1.0, -1.0, -1.0]);
        let free = rows.filter(|&(row, _)| row >= first);
        let share = (self.gain(index) - 1.0).max(0.0) / free.clone().count() as f32;
        free.for_each(|(row, sign)| self.y[row] += sign * share);
    }

    pub(super) fn gains_at_most(&self, limit: f32) -> bool {
        self.columns.above(&self.y, self.cuts.class_prices(), limit).is_empty()
    }

    /// Where in the plane a column is.
    pub(super) fn place(&self, index: usize) -> u32 {
        self.places[self.column(index)[0] as usize]
    }

    /// How often each column's flip is made.
    pub fn x(&self) -> &[f32] {
        &self.x
    }

    /// The weight of each row's triangle.
    pub fn y(&self) -> &[f32] {
        &self.y
    }

    /// For each row, 1 if only the target has its triangle, −1 if only the start has it.
    pub fn b(&self) -> &[f32] {
        &self.b
    }

    /// Takes a flip out of the problem as made.
    pub fn settle(&mut self, index: usize) {
        self.x[index] = (self.x[index] - 1.0).max(0.0);
        for (row, sign) in self.column(index).into_iter().zip([1.0, 1.0, -1.0, -1.0]) {
            self.b[row as usize] += sign;
        }
        self.cuts.settle(self.columns.classes[index]);
    }

    /// A copy with the listed columns, their rows, the rows that b needs and those that are
    /// `wanted`. With it comes the old number of each of its rows.
    pub fn select(
        &self,
        columns: impl IntoIterator<Item = usize>,
        wanted: impl Fn(usize) -> bool,
    ) -> (Self, Vec<u32>) {
        let mut copy = Self { kernel: self.kernel, cuts: self.cuts.clone(), ..Self::new() };
        let (mut new_row, mut old_rows) = (vec![0; self.y.len()], vec![0]);
        let mut copy_row = |copy: &mut Self, row: usize| {
            if new_row[row] == 0 {
                new_row[row] = copy.add_row(self.places[row], self.y[row], self.b[row]);
                old_rows.push(row as u32);
            }
            new_row[row]
        };
        for index in columns {
            let rows = self.column(index).map(|row| copy_row(&mut copy, row as usize));
            copy.add_column(rows, self.columns.classes[index], self.x[index]);
        }
        for row in (1..self.b.len()).filter(|&row| self.b[row] != 0.0 || wanted(row)) {
            copy_row(&mut copy, row);
        }
        (copy, old_rows)
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        let (per_column, per_row) = (3, 6 + self.work.sums.len());
        self.columns.bytes() + 4 * (per_column * self.x.capacity() + per_row * self.y.capacity())
    }
}

/// In a fixed order, yet without waiting for each addition before the next.
fn sum(values: impl Iterator<Item = f32>) -> f64 {
    let mut sums = [0.0; 4];
    values.enumerate().for_each(|(at, value)| sums[at % 4] += f64::from(value));
    sums.iter().sum()
}
