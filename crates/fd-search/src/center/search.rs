//! Closes the bounds on the centre of three or more members: weigh, round, add cuts, and branch.
//!
//! Effort is counted in work and never in time, so the outcome is the same on every machine.

use std::sync::{Mutex, PoisonError};

use fd_bound::solver::{CenterRelaxation, CenterWeights, Form, Region, SharedWatch, Stopped};
use fd_proof::{CenterNode, CenterProof};
use fd_tri::{Edge, Flip, Triangulation};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::best::{Best, sequences_of, towards};
use crate::control::{Control, Memory};
use crate::engine::{Plateau, shorten};
use crate::{Solution, greedy};

/// The work that a member's way to a centre may take for each flip, besides a share of all work.
const FLIP_WORK: usize = 100_000;
/// While the program is being solved, it gets this many times the work of trying centres.
const WEIGHING_SHARE: usize = 3;

/// A centre, and the shortest sequences to it that were found.
struct Trial {
    center: Triangulation,
    sequences: Vec<Vec<Flip>>,
    /// The work that each was allowed beyond [`FLIP_WORK`], unless all are shortest ones.
    effort: Option<usize>,
}

pub(super) struct Search<'a, 'b> {
    region: &'b Region,
    best: &'b mut Best<'a>,
    control: &'a Control<'a>,
    forms: &'b [Form],
    latest: Trial,
    /// The work of the latest trial.
    trial_work: usize,
}

impl<'a, 'b> Search<'a, 'b> {
    pub(super) fn new(
        region: &'b Region,
        best: &'b mut Best<'a>,
        control: &'a Control<'a>,
        forms: &'b [Form],
    ) -> Self {
        let (center, sequences) = (best.paths().center().clone(), sequences_of(best.paths()));
        let latest = Trial { center, sequences, effort: Some(0) };
        Self { region, best, control, forms, latest, trial_work: 0 }
    }

    /// A depth-first search over the centre's edges. Nearly always it ends at its root.
    pub(super) fn run(&mut self) -> Result<(), Stopped> {
        let memory = Mutex::new(self.control.memory());
        self.try_center(self.latest.center.clone(), 1)?;
        if !self.best.is_open() {
            return Ok(());
        }
        let Trial { center, sequences, .. } = &self.latest;
        let members = self.best.collection.members().iter().zip(sequences);
        let ways = members.map(|(member, flips)| (towards(member, center), &flips[..])).collect();
        let mut open = vec![CenterRelaxation::new(self.region, ways, &watch(&memory, 0))?];
        let (mut nodes, mut held) = (Vec::new(), 0);
        while let Some(mut program) = open.pop() {
            let others = held + open.iter().map(CenterRelaxation::bytes).sum::<usize>();
            let leaf = self.weigh(&mut program, &memory, others)?;
            if !self.best.is_open() {
                return Ok(());
            }
            let wants_certificate = self.control.options().certificate;
            if let Some(weights) = leaf {
                if wants_certificate {
                    held += 2 * weights.bytes();
                    nodes.push(CenterNode::Weights(weights.certificates()));
                }
            } else if let Some(edge) = self.open_edge(&program) {
                let mut lacking = program.clone();
                lacking.decide(edge, false);
                program.decide(edge, true);
                open.extend([program, lacking]);
                nodes.push(CenterNode::Branch(edge));
            } else if self.is_only_center(&program) {
                nodes.push(self.solve_only_center()?);
            } else {
                // The case leaves no centre, and the program's value grows without end.
                open.push(program);
            }
        }
        let nodes = self.control.options().certificate.then_some(nodes);
        self.best.raise(self.best.upper(), CenterProof::Branches(nodes));
        Ok(())
    }

    /// Works on one case until the cuts stall, or weights show that it has no better centre.
    fn weigh(
        &mut self,
        program: &mut CenterRelaxation,
        memory: &Mutex<Memory>,
        held: usize,
    ) -> Result<Option<CenterWeights>, Stopped> {
        let (mut plateau, mut last_trial) = (Plateau::default(), program.work());
        while self.best.is_open() {
            let (watch, is_root) =
                (watch(memory, held + self.best.bytes()), program.case().is_empty());
            let known = if is_root { self.best.lower() } else { self.best.upper() - 1 };
            match program.refine(known, &watch)? {
                Some(weights) if is_root => self.best.raise_by_weights(weights),
                Some(weights) => return Ok(Some(weights)),
                None => {}
            }
            let is_due = program.work() - last_trial > WEIGHING_SHARE * self.trial_work;
            let has_room = program.estimate() < self.best.upper() as f64 - 0.9;
            if self.best.is_open() && (program.is_solved() || is_due && has_room) {
                last_trial = program.work();
                let effort = last_trial / (WEIGHING_SHARE * self.latest.sequences.len());
                self.try_center(self.rounded(program), effort)?;
            }
            if self.best.is_open() && program.is_solved() {
                plateau.note(program.estimate());
                let mut is_new = false;
                for &form in self.forms.iter().filter(|_| !plateau.has_stalled()) {
                    if !is_new || plateau.rounds() > 0 {
                        is_new |= program.separate(&self.latest.center, form, &watch)?;
                    }
                }
                if !is_new && plateau.rounds() > 0 {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// The triangulation with the edges that the case demands, and then those that c has most of.
    fn rounded(&self, program: &CenterRelaxation) -> Triangulation {
        let demanded = program.case().iter().filter(|(_, has)| *has).map(|&(edge, _)| edge);
        let edges = demanded.chain(program.edges().into_iter().map(|(edge, _)| edge));
        greedy::with_edges(self.latest.center.clone(), &Vec::from_iter(edges))
    }

    fn try_center(&mut self, center: Triangulation, effort: usize) -> Result<(), Stopped> {
        if center != self.latest.center {
            self.latest = Trial { center, sequences: Vec::new(), effort: Some(0) };
        }
        if self.latest.effort.is_some_and(|before| effort.max(1) > before.saturating_mul(4)) {
            self.solve_latest(effort.max(1))?;
        }
        Ok(())
    }

    /// Looks for short sequences to the latest centre, and offers them.
    fn solve_latest(&mut self, effort: usize) -> Result<Vec<Solution>, Stopped> {
        let Self { region, control, latest, .. } = &*self;
        let solve = |(position, member): (usize, &Triangulation)| {
            let instance = towards(member, &latest.center);
            let flips = latest.sequences.get(position).cloned();
            let flips = flips.unwrap_or_else(|| greedy::sequence(&instance));
            let allowance = effort.saturating_add(FLIP_WORK * flips.len());
            shorten(&instance, region, flips, allowance, control)
        };
        let members = self.best.collection.members().par_iter().enumerate();
        let (solutions, work): (Vec<Solution>, Vec<usize>) = members.map(solve).unzip();
        // Building the instances counts too.
        self.trial_work =
            work.iter().sum::<usize>() + 500 * work.len() * latest.center.edge_count();
        self.latest.sequences = solutions.iter().map(|found| found.flips.clone()).collect();
        self.latest.effort = solutions.iter().any(|s| s.distance().is_none()).then_some(effort);
        self.best.offer(&self.latest.sequences);
        self.control.check().map(|()| solutions).or(Err(Stopped))
    }

    /// The free edges of the latest centre, each with what the case says of it.
    fn free_edges(&self, program: &CenterRelaxation) -> impl Iterator<Item = (Edge, Option<bool>)> {
        let center = &self.latest.center;
        let free = center.edge_ids().filter(|&id| !center.is_boundary(id) && !center.is_fixed(id));
        free.map(|id| center.edge(id)).map(|edge| {
            (edge, program.case().iter().find(|(other, _)| *other == edge).map(|&(_, has)| has))
        })
    }

    /// An edge to branch on: one of the latest centre, near wasted flips, of which c is unsure.
    fn open_edge(&self, program: &CenterRelaxation) -> Option<Edge> {
        let waste = program.waste(&self.latest.sequences);
        let amounts = FxHashMap::from_iter(program.edges());
        let score = |edge: &Edge| {
            let amount = amounts.get(edge).copied().unwrap_or(0.0);
            let near: f32 = edge.ends().iter().map(|&end| waste[end as usize]).sum();
            (0.01 + near) * (0.1 + amount.min(1.0 - amount).max(0.0))
        };
        let open = self.free_edges(program).filter(|(_, has)| has.is_none()).map(|(edge, _)| edge);
        open.max_by(|a, b| score(a).total_cmp(&score(b)).then(a.cmp(b)))
    }

    fn is_only_center(&self, program: &CenterRelaxation) -> bool {
        self.free_edges(program).all(|(_, has)| has == Some(true))
    }

    fn solve_only_center(&mut self) -> Result<CenterNode, Stopped> {
        let proofs = self.solve_latest(usize::MAX)?.into_iter().map(|found| found.proof);
        Ok(CenterNode::Single(self.latest.center.triangles().collect(), proofs.collect()))
    }
}

/// Watches the limits for tables that are there besides `held` bytes.
fn watch<'a>(memory: &'a Mutex<Memory>, held: usize) -> Box<SharedWatch<'a>> {
    Box::new(move |bytes| memory.lock().unwrap_or_else(PoisonError::into_inner).watch(held + bytes))
}
