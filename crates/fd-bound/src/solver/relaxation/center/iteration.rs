//! Iterates on all members in step. c is one more set of columns, which they see as a changing b.

use rayon::prelude::*;

use super::{CenterRelaxation, Member};
use crate::solver::kernel::Blend;
use crate::solver::program::{Steps, phase};
use crate::solver::{SharedWatch, Stopped};

/// One in the fixed-point tolls, whose sum is the same however the members are shared out.
const ONE: f32 = (1 << 30) as f32;
/// Fewer rows and columns than this do not pay for a thread.
const WORK_PER_THREAD: usize = 8192;

impl CenterRelaxation<'_> {
    /// Returns the number of iterations.
    pub(super) fn iterate(&mut self, watch: &SharedWatch) -> Result<usize, Stopped> {
        let each: usize = self.members.iter().map(Member::iteration_work).sum();
        let pricing: usize = self.relaxations().map(|way| way.pricing_work).sum();
        let (length, steps) = (self.pace.length(pricing / each), self.pace.steps);
        let (bytes, tau) = (self.bytes(), self.begin(steps));
        let threads = (each / WORK_PER_THREAD).clamp(1, rayon::current_num_threads());
        let (members, amounts) = (&mut self.members, &mut self.candidates.amounts);
        let share = members.len().div_ceil(threads);
        let mut tolls = vec![vec![0; amounts.len()]; members.len().div_ceil(share)];
        members.iter().for_each(|member| member.add_tolls(&mut tolls[0]));
        let (anchors, mut leads) = (amounts.clone(), amounts.clone());
        let outcome = (1..=length).try_for_each(|done| {
            let blend = Blend::after(done, length);
            for (at, (amount, lead)) in amounts.iter_mut().zip(&mut leads).enumerate() {
                let toll: i64 = tolls.iter_mut().map(|tolls| std::mem::take(&mut tolls[at])).sum();
                let stepped = (*amount - tau[at] * (toll as f32 * ONE.recip())).max(0.0);
                *lead = stepped + stepped - *amount;
                *amount = blend.mix(stepped, *amount, anchors[at]);
            }
            phase(members.chunks_mut(share).zip(&mut tolls), |(members, tolls)| {
                for member in members {
                    member.step(&leads, steps, blend);
                    member.add_tolls(tolls);
                }
            });
            watch(bytes)
        });
        for member in members {
            member.relaxation.work += length * member.iteration_work();
            let program = &mut member.relaxation.program;
            program.end();
            program.b.fill(0.0);
            program.rein_in(self.seed_length as f64);
        }
        outcome.map(|()| length)
    }

    /// Gets the members ready, and returns the step of each candidate's c.
    fn begin(&mut self, steps: Steps) -> Vec<f32> {
        let all = self.candidates.amounts.iter().zip(&self.candidates.is_possible);
        let loads = Vec::from_iter(all.map(|(&c, &is)| if is { steps.load(c) } else { 0.0 }));
        self.members.par_iter_mut().for_each(|Member { relaxation, rows, needs, .. }| {
            relaxation.program.begin(steps, rows.iter().copied().zip(loads.iter().copied()), 1);
            let of_cuts = needs.iter().map(|need| need.terms.iter().map(|&t| loads[t as usize]));
            relaxation.program.cuts.slow_down(of_cuts.map(Iterator::sum), steps.omega);
        });
        let mut degrees = vec![self.members.len(); loads.len()];
        let needs = self.members.iter().flat_map(|member| &member.needs);
        needs.flat_map(|need| &need.terms).for_each(|&term| degrees[term as usize] += 1);
        loads.iter().zip(degrees).map(|(load, n)| load / (n as f32 * steps.omega)).collect()
    }
}

impl Member<'_> {
    fn iteration_work(&self) -> usize {
        let program = &self.relaxation.program;
        program.x().len() + program.y().len() / 3 + self.rows.len()
    }

    fn step(&mut self, amounts: &[f32], steps: Steps, blend: Blend) {
        let program = &mut self.relaxation.program;
        let b = &mut program.b[..];
        self.rows.iter().zip(amounts).for_each(|(&row, &amount)| b[row as usize] = amount);
        self.own.iter().for_each(|&own| b[self.rows[own as usize] as usize] -= 1.0);
        program.cuts.set_needs(self.needs.iter().map(|need| need.at(amounts)));
        program.step(steps, blend);
    }

    fn add_tolls(&self, tolls: &mut [i64]) {
        let program = &self.relaxation.program;
        self.add_to(tolls, program.y(), program.cuts.prices(), |value| (value * ONE) as i64);
    }

    /// Adds its weights and prices to the toll of each candidate.
    #[inline]
    pub(super) fn add_to<T: Copy>(
        &self,
        tolls: &mut [i64],
        weights: &[T],
        prices: &[T],
        widen: impl Fn(T) -> i64,
    ) {
        for (toll, &row) in tolls.iter_mut().zip(&self.rows) {
            *toll += widen(weights[row as usize]);
        }
        for (need, &price) in self.needs.iter().zip(prices) {
            let toll = i64::from(need.sign) * widen(price);
            need.terms.iter().for_each(|&term| tolls[term as usize] += toll);
        }
    }
}
