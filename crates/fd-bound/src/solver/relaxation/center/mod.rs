//! The linear program of the centre: one program for each member, all with the same unknown target.
//!
//! Member i has Axᵢ = c − Tᵢ, where c ≥ 0 tells how much of each triangle the centre has. A
//! triangle's *toll* is the reduced cost of its c, which is the sum of its weights over all members.
//! The dual keeps it from falling below 0. A triangle whose toll does becomes a *candidate*: it gets
//! a c, and a row in every member.

mod bound;
mod candidates;
mod iteration;
mod needs;

use std::borrow::Cow;

use fd_tri::{Edge, Flip, Instance, Triangle, Triangulation};
use rayon::prelude::*;

pub use self::bound::CenterWeights;
use self::candidates::Candidates;
use self::needs::Need;
use super::pace::{Goal, Pace};
use super::{FIRST_WEIGHT, RESOLUTION, Relaxation};
use crate::solver::ends::Ends;
use crate::solver::region::Region;
use crate::solver::triangle::canonical;
use crate::solver::{SharedWatch, Stopped, bytes};

/// The program counts as solved when Σx, the value and what that proves are this near each other.
const TOLERANCE: f64 = 0.05;
/// About what a row takes in all tables.
const ROW_BYTES: usize = 120;

/// The program for the centre of some triangulations, on its way to being solved.
#[derive(Clone)]
pub struct CenterRelaxation<'a> {
    members: Vec<Member<'a>>,
    candidates: Candidates,
    pace: Pace,
    /// What a good x costs at most.
    seed_length: usize,
    is_solved: bool,
}

/// The way of one member to the centre. Its target is the centre for which cuts were last sought.
#[derive(Clone)]
struct Member<'a> {
    relaxation: Relaxation<'a>,
    /// The row of each candidate.
    rows: Vec<u32>,
    /// The candidates that are its own triangles.
    own: Vec<u32>,
    /// One for each cut.
    needs: Vec<Need>,
}

impl<'a> CenterRelaxation<'a> {
    /// Begins with a solution: for each member, the instance from it to one centre, and a sequence.
    pub fn new(
        region: &'a Region,
        ways: Vec<(Instance, &[Flip])>,
        watch: &SharedWatch,
    ) -> Result<Self, Stopped> {
        let center = ways[0].0.target().clone();
        let meshes = ways.iter().map(|(instance, _)| instance.start()).chain([&center]);
        let mut triangles =
            Vec::from_iter(meshes.flat_map(Triangulation::triangles).map(canonical));
        triangles.sort_unstable();
        triangles.dedup();
        let seed_length = ways.iter().map(|(_, flips)| flips.len()).sum();
        let member = |(instance, flips): (Instance, &[Flip])| {
            let mut relaxation = Relaxation::between(region, Ends::new(Cow::Owned(instance)));
            relaxation.seed(flips);
            relaxation.program.y.fill(0.0);
            relaxation.program.b.fill(0.0);
            Member { relaxation, rows: Vec::new(), own: Vec::new(), needs: Vec::new() }
        };
        let members = ways.into_par_iter().map(member).collect();
        let (candidates, pace) = (Candidates::new(center.points()), Pace::new(&[]));
        let mut all = Self { members, candidates, pace, seed_length, is_solved: false };
        all.admit(&triangles, watch)?;
        for number in all.candidates.of_mesh(&center) {
            all.candidates.amounts[number as usize] = 1.0;
        }
        all.set_first_weights();
        Ok(all)
    }

    /// Each member's own triangles are light, and all members make up for that.
    fn set_first_weights(&mut self) {
        let mut shares = vec![0.0; self.candidates.len()];
        let share = FIRST_WEIGHT / self.members.len() as f32;
        for member in &mut self.members {
            member.own = self.candidates.of_mesh(member.relaxation.ends.instance().start());
            member.own.iter().for_each(|&own| shares[own as usize] += share);
        }
        for Member { relaxation, rows, own, .. } in &mut self.members {
            let y = &mut relaxation.program.y;
            rows.iter().zip(&shares).for_each(|(&row, &share)| y[row as usize] = share);
            own.iter().for_each(|&own| y[rows[own as usize] as usize] -= FIRST_WEIGHT);
        }
    }

    /// Makes candidates of canonical triangles that are none yet, and all differ.
    fn admit(&mut self, triangles: &[Triangle], watch: &SharedWatch) -> Result<(), Stopped> {
        watch(self.bytes() + ROW_BYTES * self.members.len() * triangles.len())?;
        self.candidates.add(triangles);
        let candidates = &self.candidates;
        self.members.par_iter_mut().for_each(|Member { relaxation, rows, needs, .. }| {
            rows.extend(relaxation.rows.find_or_add(triangles, &mut relaxation.program));
            relaxation.work += 60 * triangles.len();
            if !triangles.is_empty() {
                *needs = Need::of_all(&relaxation.cuts, candidates);
            }
        });
        Ok(())
    }

    fn relaxations(&self) -> impl Iterator<Item = &Relaxation<'a>> {
        self.members.iter().map(|member| &member.relaxation)
    }

    /// The work so far, in visits to a column.
    pub fn work(&self) -> usize {
        self.relaxations().map(Relaxation::work).sum()
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        let member = |member: &Member| member.relaxation.bytes() + bytes(&member.rows);
        self.members.iter().map(member).sum::<usize>() + self.candidates.bytes()
    }

    /// What the program's value seems to be.
    pub fn estimate(&self) -> f64 {
        let member = |member: &Member| {
            let program = &member.relaxation.program;
            member.constant(program.y(), program.cuts.prices(), f64::from)
        };
        self.members.iter().map(member).sum()
    }

    /// Whether more rounds would change little.
    pub fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// Does one round. Returns the weights if they prove more than `known`.
    pub fn refine(
        &mut self,
        known: usize,
        watch: &SharedWatch,
    ) -> Result<Option<CenterWeights>, Stopped> {
        let (columns, earlier) = (self.column_count(), self.estimate());
        let length = self.iterate(watch)?;
        let value = self.estimate();
        let lag = value - self.relaxations().map(|way| way.program.primal()).sum::<f64>();
        let priced = self.price(watch)?;
        let weights = (priced.bound() > known).then(|| self.weights(&priced));
        self.admit(&priced.newcomers, watch)?;
        let added = self.column_count() - columns;
        let is_calm = self.pace.note(length, [columns, added], [value - earlier, lag], Goal::Far);
        let tolerance = TOLERANCE + 2.0 * RESOLUTION * value;
        self.is_solved = self.pace.gives_up()
            || is_calm && lag.abs() <= tolerance && value - priced.value() <= tolerance;
        let drop = |member: &mut Member| member.relaxation.drop_idle_columns(&mut member.rows);
        self.members.par_iter_mut().for_each(drop);
        Ok(weights)
    }

    fn column_count(&self) -> usize {
        self.relaxations().map(|way| way.program.x().len()).sum::<usize>() + self.candidates.len()
    }

    /// The edges of which the centre has some, each with how much. Those with most come first.
    pub fn edges(&self) -> Vec<(Edge, f32)> {
        let mut edges = Vec::from_iter(self.candidates.edges());
        edges.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        edges
    }

    /// Leaves only the centres that have the edge, or that lack it.
    pub fn decide(&mut self, edge: Edge, has: bool) {
        self.candidates.decide(edge, has);
        self.disturb();
    }

    /// What [`decide`](Self::decide) has been told.
    pub fn case(&self) -> &[(Edge, bool)] {
        &self.candidates.case
    }

    fn disturb(&mut self) {
        self.pace.disturb();
        self.is_solved = false;
    }

    /// For each vertex, how much these sequences of the members cost there beyond the bound.
    pub fn waste(&self, sequences: &[Vec<Flip>]) -> Vec<f32> {
        let mut waste = vec![0.0; self.candidates.points.len()];
        for (relaxation, flips) in self.relaxations().zip(sequences) {
            for (flip, slack) in flips.iter().zip(relaxation.slacks(flips)) {
                let corners = flip.remove().ends().into_iter().chain(flip.insert().ends());
                corners.for_each(|corner| waste[corner as usize] += slack.max(0.0));
            }
        }
        waste
    }
}

impl Member<'_> {
    /// Its part of the bound that is the same for every centre.
    fn constant<T: Copy, Sum>(&self, weights: &[T], prices: &[T], widen: impl Fn(T) -> Sum) -> Sum
    where
        Sum: From<i32> + std::iter::Sum + std::ops::Mul<Output = Sum>,
    {
        let own = self.own.iter().map(|&own| (-1, weights[self.rows[own as usize] as usize]));
        let cuts = self.needs.iter().map(|need| need.constant).zip(prices.iter().copied());
        own.chain(cuts).map(|(factor, value)| Sum::from(factor) * widen(value)).sum()
    }
}
