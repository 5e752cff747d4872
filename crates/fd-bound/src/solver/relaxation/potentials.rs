//! Weights from a formula, for pairs whose weights would take the iteration long to grow.
//!
//! Give each edge a *potential*, and each triangle half of those of its sides. A flip then gains
//! the potential of the edge that it makes, less that of the one that it removes. A sequence turns
//! each edge into others, one after another, and potentials that rise by 1 along each such chain
//! make all its flips tight. If no other flip gains more, the sequence is a shortest one. That is
//! so wherever no five points form an empty convex pentagon (Eppstein, arXiv:cs/0610092).

use fd_tri::{Edge, Flip, Triangle};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Relaxation;
use crate::solver::pricing::Rounded;
use crate::solver::region::Scratch;
use crate::solver::triangle::{halves, rotations};
use crate::solver::walks::Walks;
use crate::solver::{Stopped, Watch, Weights};

/// It gives up once there are this many triangles for each flip of the sequence.
const TRIANGLES_PER_FLIP: usize = 32;
/// Threads take this many triangles at a time, and the limits are looked at after this many tasks.
const TASK: usize = 256;
const BATCH: usize = 64;

/// For each edge that has a potential, twice that, and the chain that it is on.
type Potentials = FxHashMap<Edge, (i32, u32)>;
const NO_CHAIN: u32 = u32::MAX;

/// What lies one flip beyond some triangles.
#[derive(Default)]
struct Beyond {
    potentials: Vec<(Edge, (i32, u32))>,
    triangles: Vec<Triangle>,
}

impl Relaxation<'_> {
    /// The bound from the potentials of the sequence that was the [`seed`](Self::seed), unless they
    /// contradict each other. The program's own weights stay as they are.
    pub fn weights_along(
        &mut self,
        flips: &[Flip],
        watch: &mut Watch,
    ) -> Result<Option<Weights>, Stopped> {
        let Some(mut potentials) = along_chains(flips) else { return Ok(None) };
        let mut done = 1;
        while done < self.rows.triangles.len() {
            // Most pairs show a contradiction at once, so the first batches are short.
            let end = self.rows.triangles.len().min(done + (2 * done).min(TASK * BATCH));
            let tasks = self.rows.triangles[done..end].par_chunks(TASK).with_max_len(1);
            let found: Option<Vec<Beyond>> =
                tasks.map(|task| self.beyond(task, &potentials)).collect();
            let Some(found) = found.filter(|_| end <= TRIANGLES_PER_FLIP * flips.len()) else {
                return Ok(None);
            };
            for beyond in found {
                potentials.extend(beyond.potentials);
                self.rows.find_or_add(&beyond.triangles, &mut self.program);
            }
            done = end;
            watch(self.bytes() + 20 * potentials.capacity())?;
        }
        let weight = |&triangle: &Triangle| {
            let sides = rotations(triangle).map(|[a, b, _]| potentials.get(&Edge::new(a, b)));
            sides.into_iter().flatten().map(|side| side.0).sum::<i32>() as f32 / 4.0
        };
        let y: Vec<f32> = self.rows.triangles.par_iter().map(weight).collect();
        // The pricing decides what they prove, as for any other weights.
        let rounded = Rounded::new(&y, &[], &self.cuts);
        let walks = std::mem::replace(&mut self.walks, Walks::off());
        let scale = self.price(&rounded, None, watch);
        self.walks = walks;
        let scale = scale?;
        self.pricing_work = 0;
        Ok(Some(Weights::new(&rounded, scale, self.program.b(), &self.rows, &self.cuts)))
    }

    /// Off the chains, potentials fall to 0 as fast as they may. Returns nothing if a flip of
    /// these triangles is too steep.
    fn beyond(&self, triangles: &[Triangle], potentials: &Potentials) -> Option<Beyond> {
        let (mut beyond, mut scratch) = (Beyond::default(), Scratch::default());
        let of = |a: u32, b: u32| potentials.get(&Edge::new(a, b)).copied();
        for side @ [a, b, c] in triangles.iter().flat_map(|&triangle| rotations(triangle)) {
            let apexes = self.region.apexes(side, &mut scratch);
            let known = if apexes.is_empty() { None } else { of(a, b) };
            let (own, chain) = known.unwrap_or((0, NO_CHAIN));
            for &d in apexes {
                let (other, other_chain) = of(c, d).unwrap_or_else(|| {
                    let nearer_to_0 = (own - own.clamp(-2, 2), NO_CHAIN);
                    beyond
                        .potentials
                        .extend((nearer_to_0.0 != 0).then_some((Edge::new(c, d), nearer_to_0)));
                    nearer_to_0
                });
                if own.abs_diff(other) > 2 && known.is_some() {
                    return None;
                }
                if chain == other_chain && chain != NO_CHAIN {
                    // The flip is one of the seed's, so its triangles have rows.
                    continue;
                }
                let has_weight = |&triangle: &Triangle| {
                    let is_new = |edge: Edge| other != 0 && edge == Edge::new(c, d);
                    let sides = rotations(triangle);
                    sides.iter().any(|&[p, q, _]| {
                        is_new(Edge::new(p, q)) || of(p, q).is_some_and(|u| u.0 != 0)
                    })
                };
                let new =
                    halves(side, d).into_iter().skip(1).filter(|&half| self.rows.find(half) == 0);
                beyond.triangles.extend(new.filter(has_weight));
            }
        }
        Some(beyond)
    }
}

/// Potentials that are 0 in the middle of each chain, unless the sequence makes an edge twice.
fn along_chains(flips: &[Flip]) -> Option<Potentials> {
    // Until the lengths are known, an edge has its place in its chain.
    let mut potentials = Potentials::default();
    potentials.reserve(flips.len());
    let mut lengths: Vec<i32> = Vec::new();
    for flip in flips {
        let (place, chain) = *potentials.entry(flip.remove()).or_insert_with(|| {
            lengths.push(0);
            (0, lengths.len() as u32 - 1)
        });
        if potentials.insert(flip.insert(), (place + 1, chain)).is_some() {
            return None;
        }
        lengths[chain as usize] = place + 1;
    }
    potentials
        .values_mut()
        .for_each(|(place, chain)| *place = 2 * *place - lengths[*chain as usize]);
    Some(potentials)
}
