//! Writing a sequence as a CG:SHOP solution.

use anyhow::Result;
use fd_dag::Dag;
use fd_io::{CgshopSolution, Output};
use fd_search::{Options, Solver};
use fd_tri::Flip;
use rayon::prelude::*;

use crate::args::SolverArgs;
use crate::exit::Exit;
use crate::job::Job;
use crate::words::count;
use crate::{interrupt, progress, terminal};

/// The challenge wants every triangulation of the input led to one centre. That is the target:
/// `flips` lead there from the start, and the others are solved here.
pub(crate) fn write(job: &Job, flips: &[Flip], args: &SolverArgs, output: &Output) -> Result<Exit> {
    let [start, target] = job.pair.positions();
    let solver = Solver::new();
    let lead_to_target = |position: usize, options: &Options| -> Result<(Dag, bool)> {
        let instance = job.loaded.input.instance(position, target)?;
        if position == start {
            return Ok((Dag::new(&instance, flips)?, false));
        }
        let solution = solver.solve(&instance, options);
        Ok((Dag::new(&instance, solution.flips())?, solution.distance().is_none()))
    };
    let (options, cancel) = (args.options(), interrupt::catch());
    let mut found = (0..job.loaded.input.len())
        .take_while(|_| !cancel.is_cancelled())
        .map(|at| progress::closing_bounds(options.clone(), |options| lead_to_target(at, options)))
        .collect::<Result<Vec<_>>>()?;
    if found.len() < job.loaded.input.len() {
        terminal::note("completing the CG:SHOP solution with quick sequences");
        let rest = (found.len()..job.loaded.input.len()).into_par_iter();
        found.extend(rest.map(|at| lead_to_target(at, &options)).collect::<Result<Vec<_>>>()?);
    }

    let unproved = found.iter().filter(|(_, is_unproved)| *is_unproved).count();
    let dags: Vec<Dag> = found.into_iter().map(|(dag, _)| dag).collect();
    CgshopSolution::new(&job.loaded.input, &dags)?.write(output)?;
    terminal::note(
        "this CG:SHOP solution meets at the target; `center --by rounds --cgshop` seeks the fewest rounds",
    );
    if unproved == 0 {
        return Ok(Exit::Done);
    }
    terminal::note(format_args!(
        "the CG:SHOP solution is valid, but a limit stopped the work on {}",
        count(unproved, "further sequence")
    ));
    Ok(Exit::Stopped)
}
