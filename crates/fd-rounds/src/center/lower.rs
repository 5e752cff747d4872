//! The lower bound, which is also the complete method.
//!
//! It looks for lengths of the paths that meet all known conditions and have the bound as their sum.
//! If there are none, the bound rises. Otherwise the oracle finds paths of those lengths, which are
//! optimal, or a nogood, which is one more condition.

use fd_dag::{CenterRoundsProof, PairBound};
use fd_tri::{Collection, Flip};

use super::anneal::Advice;
use super::atlas::Atlas;
use super::lengths::{Conditions, Found, Nogood, Search};
use super::oracle::{Oracle, Verdict};
use super::pairs::Pairs;
use crate::quad::Round;
use crate::watch::{Halt, Watch};

/// A region has about n² flips, or far more. An atlas is first tried once it may take so much work
/// for each pair of points.
const WORK_PER_SQUARE: usize = 40;
const BYTES_PER_WORK: usize = 40;
/// Taking in new bounds on pairs goes through all of them, so it waits for so much work for each.
const WORK_PER_PAIR: usize = 50;

pub(super) struct Lower<'a> {
    collection: &'a Collection,
    keeps_lemmas: bool,
    pairs: Pairs<'a>,
    /// The pairs' work at which their bounds next become conditions.
    pairs_due: usize,
    conditions: Conditions,
    /// For each nogood, the oracle's lemma.
    lemmas: Vec<u32>,
    search: Search,
    /// The last that it found.
    lengths: Option<Vec<Round>>,
    /// The pairs and the number of nogoods that showed the bound.
    evidence: (Vec<PairBound>, usize),
    oracle: Option<Oracle>,
    /// The work at which to try an atlas, unless the memory does not let the oracle go on.
    atlas_due: Option<usize>,
    question: Option<Question>,
    /// All but that of the pairs and the oracle.
    work: usize,
}

/// What the oracle is working on.
enum Question {
    /// Lengths for all paths. The oracle's work was this when it began.
    Whole(usize),
    /// A nogood is being made stronger, by probes that may each take so much work.
    Probe { nogood: Nogood, lemma: u32, untried: Vec<Change>, allowance: usize },
}

#[derive(Clone, Copy)]
enum Change {
    Drop(usize),
    Lengthen(usize),
}

impl<'a> Lower<'a> {
    pub(super) fn new(collection: &'a Collection, keeps_lemmas: bool) -> Self {
        let members = collection.members().len();
        let points = collection.members()[0].edge_count() / 3;
        Self {
            collection,
            keeps_lemmas,
            pairs: Pairs::new(collection, keeps_lemmas),
            pairs_due: 0,
            conditions: Conditions { members, ..Conditions::default() },
            lemmas: Vec::new(),
            search: Search::new(members, 0),
            lengths: None,
            evidence: (Vec::new(), 0),
            oracle: None,
            atlas_due: Some(points.saturating_mul(points).saturating_mul(WORK_PER_SQUARE)),
            question: None,
            work: 0,
        }
    }

    pub(super) fn bound(&self) -> usize {
        self.search.total
    }

    pub(super) fn has_all_pairs(&self) -> bool {
        self.pairs.passes > 0
    }

    pub(super) fn advice(&self) -> Advice {
        Advice { conditions: self.conditions.clone(), lengths: self.lengths.clone() }
    }

    fn work(&self) -> usize {
        self.work + self.pairs.work + self.oracle.as_ref().map_or(0, Oracle::work)
    }

    /// Raises the bound towards `upper` until its work reaches `budget`, or finds the flips of
    /// paths that are better.
    pub(super) fn advance(
        &mut self,
        upper: usize,
        budget: usize,
        watch: Watch,
    ) -> Result<Option<Vec<Vec<Flip>>>, Halt> {
        while self.work() < budget && self.bound() < upper {
            watch.check(self.search.bytes())?;
            let watch = watch.beside(self.search.bytes());
            let is_behind = !self.has_all_pairs()
                || self.conditions.members == 2
                || 8 * self.pairs.work < self.work();
            let step = match self.question.take() {
                Some(question) => self.consult(question, budget, watch.share(7, 8)),
                None if is_behind && !self.pairs.is_done() => self.solve_pairs(upper, watch),
                None => self.choose_lengths(budget, watch).map(|()| None),
            };
            match step {
                Ok(None) => {}
                Err(Halt::TooLarge) => self.atlas_due = None,
                other => return other,
            }
        }
        Ok(None)
    }

    fn solve_pairs(&mut self, upper: usize, watch: Watch) -> Result<Option<Vec<Vec<Flip>>>, Halt> {
        let (passes, taken) = (self.pairs.passes, self.oracle.as_ref().map_or(0, Oracle::bytes));
        let outcome = self.pairs.step(watch.beside(taken));
        if outcome.is_err() || self.pairs.passes > passes || self.pairs.work >= self.pairs_due {
            self.take_in_pairs();
        }
        let better = self.pairs.only_schedule.take().filter(|only| only.len() < upper);
        better.map(halves).map_or(outcome.map(|()| None), |paths| Ok(Some(paths)))
    }

    fn take_in_pairs(&mut self) {
        let pair = |pair: &PairBound| (pair.members(), pair.rounds() as Round);
        self.conditions.pairs = self.pairs.bounds.iter().map(pair).collect();
        self.work += self.conditions.pairs.len();
        self.pairs_due = self.pairs.work + WORK_PER_PAIR * self.conditions.pairs.len();
        self.raise(self.conditions.quick_bound());
    }

    fn raise(&mut self, bound: usize) {
        if bound > self.bound() {
            self.search = Search::new(self.conditions.members, bound);
            self.evidence = (self.pairs.bounds.clone(), self.conditions.nogoods.len());
        }
    }

    fn choose_lengths(&mut self, budget: usize, watch: Watch) -> Result<(), Halt> {
        let lengths = match self.search.step(&self.conditions, &mut self.work) {
            Found::Lengths(lengths) => lengths,
            Found::NotYet => return Ok(()),
            Found::Nothing => {
                self.raise(self.bound() + 1);
                return Ok(());
            }
        };
        self.lengths = Some(lengths.clone());
        match (&mut self.oracle, self.atlas_due) {
            (Some(oracle), Some(_)) => {
                oracle.ask(&Vec::from_iter(lengths.into_iter().enumerate()));
                self.question = Some(Question::Whole(oracle.work()));
            }
            (None, Some(due)) if due <= budget => self.build_oracle(budget, watch)?,
            _ => self.work += budget.saturating_sub(self.work()),
        }
        Ok(())
    }

    fn build_oracle(&mut self, budget: usize, watch: Watch) -> Result<(), Halt> {
        let (watch, affordable) = (watch.share(1, 2), budget.saturating_mul(BYTES_PER_WORK));
        match Atlas::new(self.collection, watch.at_most(affordable)) {
            Ok(atlas) => {
                self.work += atlas.bytes() / BYTES_PER_WORK;
                self.oracle = Some(Oracle::new(atlas, self.keeps_lemmas));
            }
            Err(Halt::TooLarge) if watch.check(affordable).is_ok() => {
                self.atlas_due = Some(budget.saturating_mul(4));
            }
            Err(halt) => return Err(halt),
        }
        Ok(())
    }

    fn consult(
        &mut self,
        question: Question,
        budget: usize,
        watch: Watch,
    ) -> Result<Option<Vec<Vec<Flip>>>, Halt> {
        let left = budget.saturating_sub(self.work());
        let oracle = self.oracle.as_mut().expect("it was asked");
        match question {
            Question::Whole(since) => match oracle.decide(oracle.work() + left, watch)? {
                Verdict::Possible => return Ok(Some(oracle.paths())),
                Verdict::Open => self.question = Some(question),
                Verdict::Impossible(nogood, lemma) => {
                    let members = || nogood.iter().map(|&(member, _)| member);
                    let untried =
                        members().map(Change::Lengthen).chain(members().map(Change::Drop));
                    let (untried, allowance) = (untried.collect(), 20_000 + oracle.work() - since);
                    self.question = Some(Question::Probe { nogood, lemma, untried, allowance });
                }
            },
            Question::Probe { mut nogood, mut lemma, mut untried, allowance } => {
                let Some(change) = untried.pop() else {
                    self.conditions.nogoods.push(nogood);
                    self.lemmas.push(lemma);
                    return Ok(None);
                };
                if let Some(looser) = change.apply(&nogood) {
                    oracle.ask(&looser);
                    if let Verdict::Impossible(stronger, its_lemma) =
                        oracle.decide(oracle.work() + allowance, watch)?
                    {
                        (nogood, lemma) = (stronger, its_lemma);
                        untried.extend(matches!(change, Change::Lengthen(_)).then_some(change));
                    }
                }
                self.question = Some(Question::Probe { nogood, lemma, untried, allowance });
            }
        }
        Ok(None)
    }

    pub(super) fn into_proof(self) -> CenterRoundsProof {
        let ((pairs, count), mut nogoods) = (self.evidence, self.conditions.nogoods);
        nogoods.truncate(count);
        let oracle = self.oracle.filter(|_| count > 0);
        let lemmas = oracle.and_then(|o| o.lemmas(&nogoods, &self.lemmas[..count]));
        CenterRoundsProof::new(pairs, nogoods, lemmas)
    }
}

/// The flips from both ends of a schedule to its middle.
fn halves(rounds: Vec<Vec<Flip>>) -> Vec<Vec<Flip>> {
    let (first, second) = rounds.split_at(rounds.len().div_ceil(2));
    vec![first.concat(), second.iter().flatten().rev().map(|flip| flip.reversed()).collect()]
}

impl Change {
    /// The looser question, unless the nogood has lost the member, or only a pair would be left.
    fn apply(self, nogood: &Nogood) -> Option<Nogood> {
        let (Self::Drop(member) | Self::Lengthen(member)) = self;
        let (at, mut looser) = (nogood.iter().position(|n| n.0 == member)?, nogood.clone());
        match self {
            Self::Drop(_) => drop(looser.remove(at)),
            Self::Lengthen(_) => looser[at].1 += 1,
        }
        Some(looser).filter(|looser| looser.len() > 2)
    }
}
