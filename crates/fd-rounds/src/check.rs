//! Confirms a lower bound, whoever claims it.

use fd_bound::solver::Region;
use fd_dag::{Lemmas, RoundsProof};
use fd_search::internal::Limits;
use fd_search::{Options, Stop};
use fd_tri::{Instance, Triangle};

use crate::closure;
use crate::cone::{Cone, MOST_ROUNDS};
use crate::end::{End, crossing_bound};
use crate::formula::Formula;
use crate::graph::{Graph, NEVER};
use crate::quad::{Round, canonical};
use crate::rup;
use crate::watch::{Halt, Watch};

/// Why a bound is not confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The proof does not show this bound, for which it is offered.
    #[error("it does not show that {0} rounds are needed")]
    TooWeak(usize),
    /// The proof names a triangle that neither end has.
    #[error("its triangle belongs to neither the start nor the target")]
    UnknownTriangle,
    /// A lemma is about something that the formula is not.
    #[error("a lemma has a variable that the formula lacks")]
    UnknownVariable,
    /// The proof names a member that the collection lacks, or the same one twice in a condition.
    #[error("it names a triangulation that the input lacks, or one twice")]
    UnknownMember,
    /// A limit ended the work.
    #[error("a limit was reached: {}", .stop.name())]
    #[non_exhaustive]
    Stopped {
        /// Which one.
        stop: Stop,
        /// The bound that was confirmed until then.
        confirmed: usize,
    },
}

impl From<Halt> for CheckError {
    fn from(halt: Halt) -> Self {
        Self::Stopped { stop: halt.stop(), confirmed: 0 }
    }
}

/// The lower bound that the crossing rule gives, or as much of `bound` as `proof` shows, if that is
/// more. A proof that shows less than its [checkable bound](RoundsProof::checkable_bound) is false.
///
/// Reachability is computed again, and a SAT solver's lemmas are checked by unit propagation.
pub fn check(
    instance: &Instance,
    bound: usize,
    proof: &RoundsProof,
    options: &Options,
) -> Result<usize, CheckError> {
    confirm(instance, bound, proof, Watch::new(&Limits::new(options)))
}

pub(crate) fn confirm(
    instance: &Instance,
    bound: usize,
    proof: &RoundsProof,
    watch: Watch,
) -> Result<usize, CheckError> {
    let ends = End::both(instance);
    let (by_crossings, bound) =
        (crossing_bound(instance, &ends, watch) as usize, proof.checkable_bound(bound));
    if bound <= by_crossings {
        return Ok(by_crossings);
    }
    match shows(&ends, bound, proof, watch) {
        Ok(true) => Ok(bound),
        Ok(false) => Err(CheckError::TooWeak(bound)),
        Err(CheckError::Stopped { stop, .. }) => {
            Err(CheckError::Stopped { stop, confirmed: by_crossings })
        }
        Err(error) => Err(error),
    }
}

fn shows(
    ends: &[End; 2],
    bound: usize,
    proof: &RoundsProof,
    watch: Watch,
) -> Result<bool, CheckError> {
    watch.check(0)?;
    let rounds = refuted_rounds(bound)?;
    Ok(match proof {
        RoundsProof::Reachability(Some(triangle)) if rounds <= MOST_ROUNDS => {
            let region = Region::new(ends[0].mesh);
            let (triangle, mut cone) = cone_of(*triangle, ends, &region, rounds)?;
            cone.may_exist(triangle, rounds, usize::MAX, watch)? == Some(false)
        }
        RoundsProof::Sat(sat) if let Some(lemmas) = sat.lemmas() => {
            let graph = pruned(ends, rounds, watch)?;
            !graph.is_feasible() || follow(&graph, sat.vertices(), lemmas, watch)?
        }
        RoundsProof::Reachability(_) | RoundsProof::Sat(_) => {
            !pruned(ends, rounds, watch)?.is_feasible()
        }
        _ => false,
    })
}

/// The most rounds that `bound` rules out.
pub(crate) fn refuted_rounds(bound: usize) -> Result<Round, CheckError> {
    let rounds = bound.checked_sub(1).and_then(|rounds| Round::try_from(rounds).ok());
    rounds.filter(|&rounds| rounds < NEVER).ok_or(CheckError::TooWeak(bound))
}

/// A proof's triangle, given in any order, as its end has it, and the search for it.
pub(crate) fn cone_of<'a>(
    [a, b, c]: Triangle,
    ends: &'a [End<'a>; 2],
    region: &'a Region,
    rounds: Round,
) -> Result<(Triangle, Cone<'a>), CheckError> {
    let turned = [[a, b, c], [a, c, b]].map(canonical).into_iter();
    let mut found = turned.filter_map(|t| Some((t, Cone::towards(t, ends, region, rounds)?)));
    found.next().ok_or(CheckError::UnknownTriangle)
}

pub(crate) fn pruned(ends: &[End; 2], rounds: Round, watch: Watch) -> Result<Graph, Halt> {
    let mut graph = closure::whole(ends, rounds, watch)?;
    graph.prune(watch)?;
    Ok(graph)
}

fn follow(
    graph: &Graph,
    vertices: Option<&[u32]>,
    lemmas: &Lemmas,
    watch: Watch,
) -> Result<bool, CheckError> {
    let formula = Formula::new(graph, vertices, watch.beside(graph.bytes()))?;
    let lemmas = formula.number(graph, lemmas).ok_or(CheckError::UnknownVariable)?;
    Ok(rup::refutes(&formula.cnf, &lemmas, watch)?)
}
