//! The lengths that the paths could have: a small integer program, solved by branch and bound.

use std::cmp::Reverse;

use crate::quad::Round;
use crate::watch::{Halt, Watch};

/// Members with numbers of rounds, of which some path must have more.
pub(super) type Nogood = Vec<(usize, Round)>;

/// What the lengths of every solution satisfy.
#[derive(Clone, Default)]
pub(super) struct Conditions {
    pub(super) members: usize,
    /// Two members, and the least sum of their lengths.
    pub(super) pairs: Vec<([usize; 2], Round)>,
    pub(super) nogoods: Vec<Nogood>,
}

/// The least and the most rounds of each path.
type Ranges = Vec<[Round; 2]>;

/// A search for lengths of at most a given sum. Conditions may be added while it runs.
pub(super) struct Search {
    pub(super) total: usize,
    open: Vec<Ranges>,
}

pub(super) enum Found {
    Lengths(Vec<Round>),
    /// No lengths have this sum or less.
    Nothing,
    NotYet,
}

impl Search {
    pub(super) fn new(members: usize, total: usize) -> Self {
        Self { total, open: vec![vec![[0, Round::MAX]; members]] }
    }

    /// Looks at one node of the tree. It finds the same lengths until a condition rules them out.
    pub(super) fn step(&mut self, conditions: &Conditions, work: &mut usize) -> Found {
        let Some(mut ranges) = self.open.pop() else { return Found::Nothing };
        *work += 1 + (conditions.members + conditions.pairs.len() + conditions.nogoods.len()) / 4;
        if !conditions.narrow(&mut ranges, self.total) {
            return Found::NotYet;
        }
        let (least, member) = conditions.bound(&ranges);
        if least > self.total {
            return Found::NotYet;
        }
        let Some(member) = member else {
            let lengths = ranges.iter().map(|&[least, _]| least).collect();
            self.open.push(ranges);
            return Found::Lengths(lengths);
        };
        let mut longer = ranges.clone();
        longer[member][0] += 1;
        ranges[member][1] = ranges[member][0];
        self.open.extend([longer, ranges]);
        Found::NotYet
    }

    pub(super) fn bytes(&self) -> usize {
        self.open.len() * self.open.first().map_or(0, |ranges| size_of_val(&ranges[..]))
    }
}

impl Conditions {
    /// A bound on the sum that takes no search.
    pub(super) fn quick_bound(&self) -> usize {
        self.bound(&vec![[0, Round::MAX]; self.members]).0
    }

    /// For each member, whether its path cannot lose a round while the others keep theirs.
    pub(super) fn tight(&self, lengths: &[Round]) -> Vec<bool> {
        let mut is_tight = Vec::from_iter(lengths.iter().map(|&length| length == 0));
        for &([a, b], _) in self.pairs.iter().filter(|&&([a, b], r)| lengths[a] + lengths[b] <= r) {
            (is_tight[a], is_tight[b]) = (true, true);
        }
        for nogood in &self.nogoods {
            let mut ways = nogood.iter().filter(|&&(at, rounds)| lengths[at] > rounds);
            if let (Some(&(at, rounds)), None) = (ways.next(), ways.next()) {
                is_tight[at] |= lengths[at] == rounds + 1;
            }
        }
        is_tight
    }

    /// Whether all lengths have a sum of more than `total`.
    pub(super) fn exceed(&self, total: usize, watch: Watch) -> Result<bool, Halt> {
        let mut search = Search::new(self.members, total);
        loop {
            watch.check(search.bytes())?;
            match search.step(self, &mut 0) {
                Found::Lengths(_) => return Ok(false),
                Found::Nothing => return Ok(true),
                Found::NotYet => {}
            }
        }
    }

    /// Draws the conclusions that need no branch. False if no lengths are left.
    fn narrow(&self, ranges: &mut Ranges, total: usize) -> bool {
        let mut before = None;
        while before.replace(least_sum(ranges)) != Some(least_sum(ranges)) {
            let Some(spare) = total.checked_sub(least_sum(ranges)) else { return false };
            let spare = Round::try_from(spare).unwrap_or(Round::MAX);
            for [least, most] in ranges.iter_mut() {
                *most = least.saturating_add(spare).min(*most);
            }
            for &([a, b], rounds) in &self.pairs {
                ranges[a][0] = ranges[a][0].max(rounds.saturating_sub(ranges[b][1]));
                ranges[b][0] = ranges[b][0].max(rounds.saturating_sub(ranges[a][1]));
            }
            for nogood in &self.nogoods {
                let mut ways = nogood.iter().filter(|&&(at, rounds)| ranges[at][1] > rounds);
                match (ways.next(), ways.next()) {
                    (None, _) => return false,
                    (Some(&(at, rounds)), None) => ranges[at][0] = ranges[at][0].max(rounds + 1),
                    _ => {}
                }
            }
            if ranges.iter().any(|[least, most]| least > most) {
                return false;
            }
        }
        true
    }

    /// A bound on the sum, from conditions that the least lengths break and that share no member
    /// that could mend them. Also the member that has most to do with broken conditions, if any is.
    fn bound(&self, ranges: &Ranges) -> (usize, Option<usize>) {
        let (mut sum, mut is_taken) = (least_sum(ranges), vec![false; self.members]);
        let mut blame = vec![0_usize; self.members];
        let mut broken: Vec<(Round, Vec<usize>)> = Vec::new();
        for &([a, b], rounds) in &self.pairs {
            let lack = rounds.saturating_sub(ranges[a][0]).saturating_sub(ranges[b][0]);
            broken.extend((lack > 0).then(|| (lack, vec![a, b])));
        }
        for nogood in &self.nogoods {
            if nogood.iter().all(|&(at, rounds)| ranges[at][0] <= rounds) {
                let ways = nogood.iter().filter(|&&(at, rounds)| ranges[at][1] > rounds);
                let lack = ways.clone().map(|&(at, rounds)| rounds + 1 - ranges[at][0]).min();
                broken.push((lack.unwrap_or(1), ways.map(|&(at, _)| at).collect()));
            }
        }
        for (lack, members) in &broken {
            members.iter().for_each(|&at| blame[at] += *lack as usize * 64 / members.len() + 1);
        }
        broken.sort_by_cached_key(|(lack, members)| {
            (Reverse(*lack), members.iter().map(|&at| blame[at]).sum::<usize>())
        });
        for (lack, members) in &broken {
            if members.iter().all(|&at| !is_taken[at]) {
                members.iter().for_each(|&at| is_taken[at] = true);
                sum += *lack as usize;
            }
        }
        (sum, (0..self.members).filter(|&at| blame[at] > 0).max_by_key(|&at| blame[at]))
    }
}

fn least_sum(ranges: &Ranges) -> usize {
    ranges.iter().map(|&[least, _]| least as usize).sum()
}
