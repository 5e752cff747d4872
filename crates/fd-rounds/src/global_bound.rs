//! The complete method: the graph of the whole instance, and then its formula.
//!
//! A large formula is first relaxed to ever larger spots around a flip that resists the local
//! search. The whole formula comes last, and settles the number of rounds either way.

use fd_dag::{RoundsProof, SatProof};

use crate::bounds::Bounds;
use crate::closure;
use crate::end::End;
use crate::formula::Formula;
use crate::graph::Graph;
use crate::quad::Round;
use crate::sat::Sat;
use crate::schedule::Schedule;
use crate::watch::{Halt, Watch};

const WORK_PER_LINK: usize = 3;
/// A graph that far outgrows the work that is left is given up, and its size tells that work.
const BYTES_PER_WORK: usize = 80;
/// Loading and solving an easy formula takes about so much work for each variable.
const WORK_PER_VARIABLE: usize = 16;
const FIRST_SPOT: usize = 32;
const CONFLICTS_AT_ONCE: usize = 200;

pub(crate) struct GlobalBound<'a> {
    ends: &'a [End<'a>; 2],
    keeps_lemmas: bool,
    /// The feasible graph for the lower bound's number of rounds, once it is known.
    graph: Option<Graph>,
    attempt: Option<Attempt<'a>>,
    spot_size: usize,
    forecast: Forecast,
    /// The fewest rounds whose graph is known to be feasible.
    feasible: Round,
    /// The bound when the first formula was refuted.
    before_sat: Option<Round>,
    /// The next step waits until so much work is left for it.
    price: usize,
    /// Whether the memory does not let it go on.
    pub(crate) is_spent: bool,
    /// The work so far.
    pub(crate) work: usize,
}

struct Attempt<'a> {
    vertices: Option<Vec<u32>>,
    formula: Formula,
    sat: Sat<'a>,
}

impl<'a> GlobalBound<'a> {
    pub(crate) fn new(ends: &'a [End<'a>; 2], keeps_lemmas: bool) -> Self {
        Self {
            ends,
            keeps_lemmas,
            graph: None,
            attempt: None,
            spot_size: FIRST_SPOT,
            forecast: Forecast::default(),
            feasible: Round::MAX,
            before_sat: None,
            price: 8 * ends[0].mesh.edge_count(),
            is_spent: false,
            work: 0,
        }
    }

    /// Raises the bound until its work reaches `budget`, or finds a schedule that meets it. `spot`
    /// gives up to so many vertices where the bound is likely to be decided.
    pub(crate) fn advance(
        &mut self,
        upper: Round,
        spot: impl Fn(usize) -> Vec<u32>,
        bounds: &Bounds,
        budget: usize,
        watch: Watch<'a>,
    ) -> Result<Option<Schedule>, Halt> {
        while !self.is_spent && self.work + self.price < budget && bounds.lower() < upper {
            if self.graph.take_if(|graph| graph.rounds != bounds.lower()).is_some() {
                (self.attempt, self.spot_size) = (None, FIRST_SPOT);
            }
            let left = budget - self.work;
            let step = match (&self.graph, &self.attempt) {
                (None, _) => self.build(upper, bounds, left, watch).map(|()| None),
                (_, None) => self.encode(&spot, left, watch).map(|()| None),
                _ => self.search(bounds),
            };
            match step {
                Ok(None) => {}
                Err(Halt::TooLarge) => {
                    (self.graph, self.attempt, self.is_spent) = (None, None, true)
                }
                other => return other,
            }
        }
        Ok(None)
    }

    fn build(
        &mut self,
        upper: Round,
        bounds: &Bounds,
        left: usize,
        watch: Watch,
    ) -> Result<(), Halt> {
        let lower = bounds.lower();
        let beyond = lower + 1..upper.min(self.feasible);
        let rounds =
            beyond.take_while(|&rounds| self.forecast.work(rounds) < left).last().unwrap_or(lower);
        let affordable = left.saturating_mul(BYTES_PER_WORK);
        let mut graph = match closure::whole(self.ends, rounds, watch.at_most(affordable)) {
            Err(Halt::TooLarge) if watch.check(affordable).is_ok() || rounds > lower => {
                (self.work, self.price) = (self.work + left, 2 * left);
                self.forecast = Forecast::default();
                return Ok(());
            }
            graph => graph?,
        };
        let work = WORK_PER_LINK * (graph.links.len() + graph.edges.len());
        self.forecast.learn(rounds, work);
        self.work += work + graph.prune(watch)?;
        if !graph.is_feasible() {
            bounds.refute(rounds, RoundsProof::Reachability(None));
            self.price = self.forecast.work(rounds + 1);
        } else {
            (self.feasible, self.price) = (rounds, 0);
            self.graph = Some(graph).filter(|_| rounds == lower);
        }
        Ok(())
    }

    fn encode(
        &mut self,
        spot: impl Fn(usize) -> Vec<u32>,
        left: usize,
        watch: Watch<'a>,
    ) -> Result<(), Halt> {
        let graph = self.graph.as_ref().expect("it was built");
        let whole_price = WORK_PER_VARIABLE * Formula::size(graph);
        let is_large = 2 * self.spot_size > self.ends[0].mesh.points().len();
        self.price = if is_large { whole_price } else { 0 };
        if self.price >= left {
            return Ok(());
        }
        let vertices = (whole_price >= left).then(|| spot(self.spot_size));
        let watch = watch.beside(graph.bytes());
        let formula = Formula::new(graph, vertices.as_deref(), watch)?;
        let sat = Sat::new(&formula.cnf, self.keeps_lemmas, watch)?;
        (self.work, self.price) = (self.work + graph.links.len() + sat.work(), 0);
        self.attempt = Some(Attempt { vertices, formula, sat });
        Ok(())
    }

    fn search(&mut self, bounds: &Bounds) -> Result<Option<Schedule>, Halt> {
        let (Some(graph), Some(attempt)) = (&self.graph, &mut self.attempt) else {
            return Ok(None);
        };
        let before = attempt.sat.work();
        // Each call begins the solver's restarts anew, so the calls grow with the work.
        let conflicts = CONFLICTS_AT_ONCE.max(attempt.sat.conflicts() / 4);
        let answer = attempt.sat.solve(conflicts)?;
        self.work += 1 + attempt.sat.work() - before;
        let Some(Attempt { vertices, formula, mut sat }) =
            self.attempt.take_if(|_| answer.is_some())
        else {
            return Ok(None);
        };
        if answer == Some(false) {
            let checkable = *self.before_sat.get_or_insert(graph.rounds);
            let lemmas = sat.take_lemmas().map(|lemmas| formula.name(graph, &lemmas));
            let proof = SatProof::new(checkable as usize, vertices, lemmas);
            bounds.refute(graph.rounds, RoundsProof::Sat(proof));
        } else if vertices.is_none() {
            let flips = formula.flips(graph, |variable| sat.holds(variable));
            let schedule = Schedule::new(&self.ends[0], flips.into_iter().map(|(_, quad)| quad));
            return Ok(Some(schedule.expect("a model of the whole formula is a schedule")));
        }
        self.spot_size *= 2;
        Ok(None)
    }
}

/// Foretells the work for a graph from the last two. Each round more adds a smaller factor than the
/// one before, so it errs on the high side.
#[derive(Default)]
struct Forecast {
    last: Option<(Round, f64)>,
    growth: Option<f64>,
}

impl Forecast {
    fn learn(&mut self, rounds: Round, work: usize) {
        if let Some((earlier, less)) = self.last.filter(|&(earlier, _)| earlier < rounds) {
            self.growth =
                Some(1.0 + (work as f64 / less - 1.0).max(0.01) / f64::from(rounds - earlier));
        }
        self.last = Some((rounds, work as f64));
    }

    fn work(&self, rounds: Round) -> usize {
        let Some((known, work)) = self.last else { return usize::MAX / 2 };
        let grow = |work: f64, _| work * self.growth.unwrap_or(2.0);
        ((known..rounds).fold(work, grow) as usize).min(usize::MAX / 2)
    }
}
