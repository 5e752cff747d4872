//! Takes the better parts of two sequences.
//!
//! The flips that only one of them has fall into groups that share no triangle. Within a group, the
//! flips of either sequence make the same net change, so the fewer can stand in for the others.

use fd_tri::{Flip, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sequence::{created, net_change, removed};

/// `best`, with the flips of `other` wherever they are fewer and all can still be put in order.
/// Both are valid sequences between the same ends.
pub(super) fn merge(best: &[Flip], other: &[Flip]) -> Vec<Flip> {
    let changes = [best, other].map(|flips| net_change(flips.iter().copied()));
    let start: FxHashSet<Triangle> = changes.into_iter().flat_map(|[found, _]| found).collect();
    let mut merged = best.to_vec();
    for [old, new] in groups([without(best, other), without(other, best)]) {
        if new.len() < old.len() {
            merged = in_order([without(&merged, &old), new].concat(), &start).unwrap_or(merged);
        }
    }
    merged
}

/// `flips`, less one for each of `others`.
fn without(flips: &[Flip], others: &[Flip]) -> Vec<Flip> {
    let mut counts: FxHashMap<Flip, usize> = FxHashMap::default();
    others.iter().for_each(|&flip| *counts.entry(flip).or_default() += 1);
    let is_left = |flip: &Flip| match counts.get_mut(flip) {
        None | Some(0) => true,
        Some(count) => {
            *count -= 1;
            false
        }
    };
    flips.iter().copied().filter(is_left).collect()
}

/// The groups that have a flip of the first list, each with its flips from either list.
fn groups(lists: [Vec<Flip>; 2]) -> Vec<[Vec<Flip>; 2]> {
    let touched = |flip: Flip| removed(flip).into_iter().chain(created(flip));
    let mut touching: FxHashMap<Triangle, Vec<(usize, usize)>> = FxHashMap::default();
    for (list, flips) in lists.iter().enumerate() {
        for (at, &flip) in flips.iter().enumerate() {
            touched(flip).for_each(|key| touching.entry(key).or_default().push((list, at)));
        }
    }
    let mut seen = FxHashSet::default();
    let grow = |first: usize| {
        let (mut group, mut waiting) = ([Vec::new(), Vec::new()], vec![(0, first)]);
        while let Some((list, at)) = waiting.pop() {
            if seen.insert((list, at)) {
                let flip = lists[list][at];
                group[list].push(flip);
                waiting.extend(touched(flip).filter_map(|key| touching.remove(&key)).flatten());
            }
        }
        group
    };
    (0..lists[0].len()).map(grow).filter(|[own, _]| !own.is_empty()).collect()
}

/// Makes whichever flip is possible, from the triangles of `start`. Returns the order if all get made.
fn in_order(flips: Vec<Flip>, start: &FxHashSet<Triangle>) -> Option<Vec<Flip>> {
    let mut users: FxHashMap<Triangle, Vec<usize>> = FxHashMap::default();
    for (at, &flip) in flips.iter().enumerate() {
        removed(flip).into_iter().for_each(|key| users.entry(key).or_default().push(at));
    }
    let (mut present, mut is_made) = (start.clone(), vec![false; flips.len()]);
    let (mut waiting, mut order): (Vec<usize>, _) = ((0..flips.len()).rev().collect(), Vec::new());
    while let Some(at) = waiting.pop() {
        let (old, new) = (removed(flips[at]), created(flips[at]));
        if is_made[at] || !old.iter().all(|triangle| present.contains(triangle)) {
            continue;
        }
        is_made[at] = true;
        order.push(flips[at]);
        for (old, new) in old.into_iter().zip(new) {
            present.remove(&old);
            present.insert(new);
            waiting.extend(users.get(&new).into_iter().flatten());
        }
    }
    (order.len() == flips.len()).then_some(order)
}
