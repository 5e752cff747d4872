//! Runs the parts' tasks side by side, within the limits.
//!
//! All tasks take one step before any takes the next. A hard part then cannot starve the others,
//! and a question is settled at the same step whatever the number of threads.

use fd_bound::solver::Stopped;
use rayon::prelude::*;

use super::task::Task;
use crate::Solution;
use crate::control::{Control, Memory};

struct Job<'a> {
    number: usize,
    task: Task<'a>,
    memory: Memory<'a>,
}

impl Job<'_> {
    fn step(&mut self) -> Result<(), Stopped> {
        if self.task.is_done() {
            return Ok(());
        }
        self.task.step(&mut |bytes| self.memory.watch(bytes))
    }
}

/// The solution of each task, once the sums of their bounds settle the call or a limit is reached.
pub(super) fn close<'a>(tasks: Vec<Task<'a>>, control: &'a Control) -> Vec<Solution> {
    let job = |(number, task)| Job { number, task, memory: control.memory() };
    let mut jobs: Vec<Job> = tasks.into_iter().enumerate().map(job).collect();
    let finish = |job: Job, stop| (job.number, job.task.into_solution(stop));
    let (mut finished, mut finished_flips) = (Vec::new(), 0);
    let mut bounds = sum_of_bounds(&jobs, 0);
    let mut stop = None;
    while stop.is_none() && !control.is_settled(bounds.0, bounds.1) {
        let outcome = match &mut jobs[..] {
            [only] => only.step(),
            several => several.par_iter_mut().try_for_each(Job::step),
        };
        if outcome.is_err() {
            jobs.iter_mut().for_each(|job| job.task.end_grace());
        }
        for job in jobs.extract_if(.., |job| job.task.is_done()) {
            finished_flips += job.task.bounds().upper();
            finished.push(finish(job, None));
        }
        let before = std::mem::replace(&mut bounds, sum_of_bounds(&jobs, finished_flips));
        if bounds != before {
            control.report(bounds.0, bounds.1);
        }
        if outcome.is_err() && !control.is_settled(bounds.0, bounds.1) {
            stop = control.check().err();
        }
    }
    finished.extend(jobs.into_iter().map(|job| finish(job, stop)));
    finished.sort_unstable_by_key(|&(number, _)| number);
    finished.into_iter().map(|(_, solution)| solution).collect()
}

fn sum_of_bounds(jobs: &[Job], finished_flips: usize) -> (usize, usize) {
    jobs.iter().fold((finished_flips, finished_flips), |(lower, upper), job| {
        (lower + job.task.bounds().lower(), upper + job.task.bounds().upper())
    })
}
