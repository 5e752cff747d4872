//! Stretches of a sequence that can be solved on their own and put back.

use fd_tri::Flip;
use rustc_hash::FxHashSet;

use super::sequence::makers;

/// Which flips of a sequence wait directly for which.
pub(super) struct Links {
    makers: Vec<[Option<u32>; 2]>,
    users: Vec<[Option<u32>; 2]>,
    /// The length of the longest chain of flips that each waits for.
    depths: Vec<u32>,
}

/// Flips to put in place of a window's, to the same effect.
pub(super) struct Replacement {
    pub(super) window: Vec<u32>,
    pub(super) flips: Vec<Flip>,
}

impl Links {
    pub(super) fn new(flips: &[Flip]) -> Self {
        let makers = makers(flips);
        let (mut users, mut depths) = (vec![[None; 2]; flips.len()], vec![0; flips.len()]);
        for (makers, user) in makers.iter().zip(0..) {
            for &maker in makers.iter().flatten() {
                let slots: &mut [Option<u32>; 2] = &mut users[maker as usize];
                slots[usize::from(slots[0].is_some())] = Some(user);
                depths[user as usize] = depths[user as usize].max(depths[maker as usize] + 1);
            }
        }
        Self { makers, users, depths }
    }

    /// Up to `size` flips that are `free`, the nearest to `centre` first.
    pub(super) fn around(
        &self,
        centre: u32,
        size: usize,
        is_free: impl Fn(u32) -> bool,
    ) -> Vec<u32> {
        let mut near = spread(&[centre], &[&self.makers, &self.users], size, is_free);
        near.truncate(size);
        near
    }

    /// The smallest window that holds `members`: they and all that must come between two of them,
    /// in order. Such flips can be made one after another, with all others before or after them.
    pub(super) fn window(&self, members: &[u32]) -> Vec<u32> {
        let deepest = members.iter().map(|&at| self.depths[at as usize]).max();
        let later = |at: u32| Some(self.depths[at as usize]) <= deepest;
        let later = FxHashSet::from_iter(spread(members, &[&self.users], usize::MAX, later));
        let mut window = spread(members, &[&self.makers], usize::MAX, |at| later.contains(&at));
        window.sort_unstable();
        window
    }

    /// The sequence with disjoint windows replaced. Where windows wait for each other in a circle,
    /// one of them stays as it was.
    pub(super) fn replace(&self, flips: &[Flip], mut replacements: Vec<Replacement>) -> Vec<Flip> {
        // A window counts as one flip, which goes by the number of its first.
        let mut leaders: Vec<u32> = (0..flips.len() as u32).collect();
        replacements.sort_unstable_by_key(|replacement| replacement.window[0]);
        for Replacement { window, .. } in &replacements {
            window.iter().for_each(|&at| leaders[at as usize] = window[0]);
        }
        let mut replacements: Vec<(u32, Option<Replacement>)> =
            replacements.into_iter().map(|each| (each.window[0], Some(each))).collect();
        let (mut is_made, mut sequence) =
            (vec![false; flips.len()], Vec::with_capacity(flips.len()));
        let mut is_open = vec![false; flips.len()];
        for first in 0..flips.len() {
            let mut path = vec![leaders[first]];
            while let Some(&leader) = path.last().filter(|_| !is_made[first]) {
                let entry = replacements.binary_search_by_key(&leader, |entry| entry.0).ok();
                let replacement = entry.and_then(|at| replacements[at].1.as_ref());
                let members =
                    replacement.map_or(std::slice::from_ref(&leader), |each| &each.window);
                is_open[leader as usize] = true;
                let awaited = (members.iter().flat_map(|&at| self.makers[at as usize]).flatten())
                    .find(|&maker| !is_made[maker as usize] && leaders[maker as usize] != leader);
                match awaited.map(|maker| leaders[maker as usize]) {
                    None => {
                        let own = std::slice::from_ref(&flips[leader as usize]);
                        sequence.extend(replacement.map_or(own, |each| &each.flips));
                        members.iter().for_each(|&at| is_made[at as usize] = true);
                        path.pop();
                    }
                    Some(next) if !is_open[next as usize] => path.push(next),
                    Some(_) => {
                        let given_up = path.iter().rev().find_map(|leader| {
                            let at = replacements.binary_search_by_key(leader, |entry| entry.0);
                            replacements[at.ok()?].1.take()
                        });
                        let window = given_up.expect("single flips make no circle").window;
                        window.into_iter().for_each(|at| leaders[at as usize] = at);
                        path.drain(..).for_each(|leader| is_open[leader as usize] = false);
                        path.push(leaders[first]);
                    }
                }
            }
        }
        sequence
    }
}

/// Breadth first from `seeds`, along the links, through flips that are `allowed`, until at least
/// `enough` are reached.
fn spread(
    seeds: &[u32],
    links: &[&[[Option<u32>; 2]]],
    enough: usize,
    allowed: impl Fn(u32) -> bool,
) -> Vec<u32> {
    let (mut reached, mut done) = (seeds.to_vec(), 0);
    let mut seen = FxHashSet::from_iter(seeds.iter().copied());
    while let Some(&at) = reached.get(done).filter(|_| reached.len() < enough) {
        let next = links.iter().flat_map(|links| links[at as usize]).flatten();
        reached.extend(next.filter(|&next| allowed(next) && seen.insert(next)));
        done += 1;
    }
    reached
}
