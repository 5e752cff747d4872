//! Takes the excess off the columns that gain more than 1, which costs the bound far less than
//! scaling all weights down would.

use crate::solver::kernel::gain;
use crate::solver::program::Program;
use crate::solver::{Stopped, Watch};

const MAX_SWEEPS: usize = 30;

/// Moves the weights `y` so that the program's columns gain at most about 1 + `tolerance`. Returns
/// the work.
pub(super) fn mend(
    program: &Program,
    y: &mut [f32],
    tolerance: f32,
    watch: &mut Watch,
) -> Result<usize, Stopped> {
    let (prices, mut work) = (program.cuts.class_prices(), 0);
    let columns = &program.columns;
    for _ in 0..MAX_SWEEPS {
        let excessive = columns.above(y, prices, 1.0 + tolerance);
        work += columns.len() / 2 + 4 * excessive.len();
        if excessive.is_empty() {
            break;
        }
        for index in excessive.into_iter().map(|index| index as usize) {
            let column = columns.get(index);
            let excess = gain(y, column) + prices[columns.classes[index] as usize] - 1.0;
            // A quarter each would just do. Overshooting ends the ripples sooner.
            let share = 0.4 * excess.max(0.0);
            for (row, share) in column.into_iter().zip([share, share, -share, -share]) {
                y[row as usize] += share;
            }
        }
        watch(0)?;
    }
    Ok(work)
}
