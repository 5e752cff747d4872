//! Chooses the vertices around a late flip: those of the flips that make it late, and then the ones
//! that are tied most closely to them.

use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::window::Incumbent;

/// Up to `size` vertices for the flip at `late`. A `seed` varies the choice.
pub(crate) fn around(incumbent: &Incumbent, late: u32, size: usize, seed: u64) -> Vec<u32> {
    let Incumbent { schedule, latest, steps_at, ends } = incumbent;
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut spot = Spot::default();
    let hold_up = |&at: &u32| {
        let mut makers = schedule.step(at).makers;
        rng.shuffle(&mut makers);
        makers.into_iter().flatten().max_by_key(|&maker| schedule.step(maker).earliest)
    };
    let chain = std::iter::successors(Some(late), hold_up);
    let mut first: Vec<u32> = chain.flat_map(|at| schedule.step(at).quad.corners()).collect();
    first.reverse();
    while spot.vertices.len() < size
        && let Some(vertex) = first.pop().or_else(|| spot.queue.pop().map(|(_, vertex)| vertex))
    {
        if !spot.is_taken.insert(vertex) {
            continue;
        }
        spot.vertices.push(vertex);
        for &at in steps_at.of(vertex) {
            let step = schedule.step(at);
            let slack = latest[at as usize] - step.earliest;
            spot.tie(&step.quad.corners(), rng.u32(48..80) / (1 + slack) + 1);
        }
        ends[0].triangles_at(vertex).for_each(|triangle| spot.tie(&triangle, 4));
    }
    spot.vertices
}

#[derive(Default)]
struct Spot {
    vertices: Vec<u32>,
    is_taken: FxHashSet<u32>,
    ties: FxHashMap<u32, u64>,
    queue: BinaryHeap<(u64, u32)>,
}

impl Spot {
    /// Draws the other corners in, and far more strongly the fewer they are.
    fn tie(&mut self, corners: &[u32], weight: u32) {
        let outer = || corners.iter().filter(|vertex| !self.is_taken.contains(vertex));
        let strength = (u64::from(weight) * 64) >> (2 * outer().count());
        for &vertex in outer() {
            let tie = self.ties.entry(vertex).or_insert(0);
            *tie += strength;
            self.queue.push((*tie, vertex));
        }
    }
}
