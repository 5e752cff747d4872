//! FLIPDT, FDSearch and Transform as Figure 4 of the paper has them, with no pruning.

use std::sync::atomic::{AtomicU64, Ordering};

use fd_tri::{Edge, Flip, Instance};
use rayon::prelude::*;

use super::outcome::{Counts, Outcome};
use super::patch::{Half, Patch};
use crate::Stop;
use crate::control::Control;

/// The action sequences between two looks at the limits and the other threads.
const STRETCH: u64 = 256;

/// FLIPDT. The threads draw partitions by number, and the smallest number that succeeds wins.
pub(super) fn flipdt(instance: &Instance, k: usize, control: &Control) -> Outcome {
    if k == 0 {
        let result = Ok(instance.necessary_edges().is_empty().then(Vec::new));
        return Outcome { result, counts: Counts::default() };
    }
    let threads = rayon::current_num_threads();
    let mut memory = control.memory();
    if let Err(stop) = memory.resize(k.saturating_mul(2 * size_of::<Action>() * threads)) {
        return Outcome { result: Err(stop), counts: Counts::default() };
    }
    // No run gets through 2^63 partitions, so for a larger k the rest need no numbers.
    let race = Race { next: AtomicU64::new(0), end: AtomicU64::new(1 << (k - 1).min(63)) };
    let start = Patch::new(instance);
    let runs = (0..threads).into_par_iter().map(|_| {
        let (patch, counts) = (start.clone(), Counts::default());
        let mut run = Run { patch, control, race: &race, number: 0, walk: Vec::new(), counts };
        (run.try_partitions(k), run.number, run.counts)
    });
    let mut runs: Vec<_> = runs.collect();
    runs.sort_by_key(|(result, number, _)| {
        (!matches!(result, Ok(Some(_))), result.is_ok(), *number)
    });
    let mut counts = Counts::default();
    runs.iter().for_each(|run| counts += run.2);
    Outcome { result: runs.swap_remove(0).0, counts }
}

/// The numbers of the partitions that are still to be tried.
struct Race {
    next: AtomicU64,
    end: AtomicU64,
}

/// The partition of `k` that is cut after its `i`-th unit wherever bit `i - 1` of `number` is set.
fn partition(k: usize, number: u64) -> Vec<usize> {
    let cuts = (1..=u64::BITS as usize).filter(|unit| number >> (unit - 1) & 1 == 1);
    let mut previous = 0;
    cuts.chain([k]).map(|cut| cut - std::mem::replace(&mut previous, cut)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Action {
    /// To one of the four sides around the current edge.
    Move(u8),
    Flip,
}

/// The first of the action sequences with `flips` flips.
fn first_sequence(flips: usize) -> Vec<Action> {
    let mut actions = vec![Action::Move(0); flips - 1];
    actions.resize(2 * flips - 1, Action::Flip);
    actions
}

/// Steps to the lexicographically next sequence in which the walk is empty only at the end.
fn next_sequence(actions: &mut [Action]) -> bool {
    let (mut later_moves, mut later_flips) = (0, 0);
    for at in (0..actions.len()).rev() {
        let (next, moves) = match actions[at] {
            Action::Move(side @ 0..3) => (Action::Move(side + 1), later_moves),
            // The walk has `later_flips - later_moves` edges after this move, and two fewer after a
            // flip in its place.
            Action::Move(_) if later_flips - later_moves > 2 => (Action::Flip, later_moves + 1),
            Action::Move(_) => {
                later_moves += 1;
                continue;
            }
            Action::Flip => {
                later_flips += 1;
                continue;
            }
        };
        actions[at] = next;
        let (first, rest) = actions[at + 1..].split_at_mut(moves);
        first.fill(Action::Move(0));
        rest.fill(Action::Flip);
        return true;
    }
    false
}

/// One thread's share of the search.
struct Run<'a> {
    patch: Patch<'a>,
    control: &'a Control<'a>,
    race: &'a Race,
    /// The current partition.
    number: u64,
    walk: Vec<(Half, Edge)>,
    counts: Counts,
}

impl Run<'_> {
    fn try_partitions(&mut self, k: usize) -> Result<Option<Vec<Flip>>, Stop> {
        loop {
            self.number = self.race.next.fetch_add(1, Ordering::Relaxed);
            if self.is_beaten() {
                return Ok(None);
            }
            self.control.check()?;
            self.counts.partitions += 1;
            if self.fd_search(&partition(k, self.number), &[])? {
                self.race.end.fetch_min(self.number, Ordering::Relaxed);
                return Ok(Some(self.patch.flips()));
            }
        }
    }

    fn is_beaten(&self) -> bool {
        self.number >= self.race.end.load(Ordering::Relaxed)
    }

    /// FDSearch, for the iterations with these `sizes`. `o_lex` is what is left of that list.
    fn fd_search(&mut self, sizes: &[usize], o_lex: &[Edge]) -> Result<bool, Stop> {
        let Some((&size, later_sizes)) = sizes.split_first() else {
            return Ok(self.patch.necessary_count() == 0);
        };
        let mut necessary: Vec<(Edge, Half)> =
            self.patch.necessary().map(|half| (self.patch.edge(half), half)).collect();
        necessary.sort_unstable();
        let find = |edge: &Edge| necessary.binary_search_by_key(edge, |entry| entry.0).ok();
        let picked = o_lex.iter().enumerate().find_map(|(at, edge)| Some((at, find(edge)?)));
        let Some((at, entry)) = picked else {
            // At the target with iterations to go, there is no edge to pick and the branch ends.
            let renewed: Vec<Edge> = necessary.iter().map(|entry| entry.0).collect();
            return if renewed.is_empty() { Ok(false) } else { self.fd_search(sizes, &renewed) };
        };

        let depth = self.patch.depth();
        let mut actions = first_sequence(size);
        loop {
            self.counts.action_sequences += 1;
            if self.counts.action_sequences.is_multiple_of(STRETCH) {
                self.control.check()?;
            }
            if self.transform(&actions, necessary[entry].1).is_some()
                && self.fd_search(later_sizes, &o_lex[at + 1..])?
            {
                return Ok(true);
            }
            while self.patch.depth() > depth {
                self.patch.undo();
            }
            if self.is_beaten() || !next_sequence(&mut actions) {
                return Ok(false);
            }
        }
    }

    /// Transform. It fails at the first action that cannot be made.
    fn transform(&mut self, actions: &[Action], from: Half) -> Option<()> {
        self.walk.clear();
        self.walk.push((from, self.patch.edge(from)));
        for &action in actions {
            let &(mut half, edge) = self.walk.last()?;
            // An edge that is on the walk twice may have been flipped away, and even put back.
            if self.patch.edge(half) != edge {
                half = self.patch.find_inserted(edge)?;
            }
            match action {
                Action::Move(side) => {
                    let side = usize::from(side);
                    let next = self.patch.other_sides(half ^ (side / 2))?[side % 2];
                    self.walk.push((next, self.patch.edge(next)));
                }
                Action::Flip => {
                    let turn = self.patch.peek(half)?;
                    self.patch.flip(turn);
                    self.walk.pop();
                    self.counts.flips += 1;
                }
            }
            self.counts.actions += 1;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_numbers_give_every_composition_once() {
        for k in 1..=8 {
            let all: HashSet<_> = (0..1 << (k - 1)).map(|number| partition(k, number)).collect();
            assert_eq!(all.len(), 1 << (k - 1));
            assert!(
                all.iter().all(|sizes| sizes.iter().sum::<usize>() == k && !sizes.contains(&0))
            );
        }
    }

    #[test]
    fn the_sequences_are_the_plane_trees_with_four_directions() {
        for (flips, catalan) in (1..).zip([1, 1, 2, 5, 14, 42]) {
            let mut actions = first_sequence(flips);
            let mut all = HashSet::from([actions.clone()]);
            while next_sequence(&mut actions) {
                assert!(all.insert(actions.clone()));
            }
            assert_eq!(all.len(), catalan << (2 * (flips - 1)));
            for actions in all {
                let mut height = 1;
                for action in actions {
                    assert!(height > 0);
                    height += if action == Action::Flip { -1 } else { 1 };
                }
                assert_eq!(height, 0);
            }
        }
    }
}
