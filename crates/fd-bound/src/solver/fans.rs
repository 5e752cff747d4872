//! The triangles that have a row, found by their edges.

use fd_tri::Triangle;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bytes;
use super::triangle::rotations;

/// With this many points, the edges are dealt out to this many tables that threads fill side by
/// side. Each is a power of two.
const MANY_POINTS: usize = 128;
const SHARDS: usize = 16;
/// Fewer new triangles than this are not worth another thread.
const MANY_TRIANGLES: usize = 2048;

/// A triangle in the fan of an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Blade {
    pub(super) apex: u32,
    row_and_side: u32,
}

impl Blade {
    #[inline]
    pub(super) fn row(self) -> u32 {
        self.row_and_side >> 1
    }

    /// Whether the apex is left of the way from the edge's smaller end to its larger one.
    #[inline]
    pub(super) fn is_left(self) -> bool {
        self.row_and_side & 1 == 1
    }
}

/// The *fan* of an edge is the list of triangles that have it as a side.
#[derive(Clone)]
pub(super) struct Fans {
    shards: Vec<Shard>,
}

/// Fans in one block of memory. Each has room for the next power of two of blades.
#[derive(Clone, Default)]
struct Shard {
    /// For each edge, where its fan starts, and its length.
    fans: FxHashMap<u64, [u32; 2]>,
    blades: Vec<Blade>,
    /// The rooms that fans have outgrown, by the logarithm of their size.
    free: Vec<Vec<u32>>,
}

#[inline]
fn key(a: u32, b: u32) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

impl Fans {
    pub(super) fn new(point_count: usize) -> Self {
        let mut shard = Shard::default();
        if point_count >= MANY_POINTS {
            return Self { shards: vec![shard; SHARDS] };
        }
        shard.fans.reserve(8 * point_count);
        shard.blades.reserve(32 * point_count);
        Self { shards: vec![shard] }
    }

    pub(super) fn bytes(&self) -> usize {
        self.shards.iter().map(|shard| 20 * shard.fans.capacity() + bytes(&shard.blades)).sum()
    }

    #[inline]
    pub(super) fn on(&self, a: u32, b: u32) -> &[Blade] {
        let shard = &self.shards[a.min(b) as usize & (self.shards.len() - 1)];
        let [start, length] = shard.fans.get(&key(a, b)).copied().unwrap_or_default();
        &shard.blades[start as usize..][..length as usize]
    }

    pub(super) fn row(&self, [a, b, c]: Triangle) -> Option<u32> {
        let mut shortest = (self.on(a, b), c);
        for [a, b, c] in [[b, c, a], [c, a, b]] {
            if shortest.0.len() > 16 {
                shortest = std::cmp::min_by_key(shortest, (self.on(a, b), c), |fan| fan.0.len());
            }
        }
        shortest.0.iter().find(|blade| blade.apex == shortest.1).map(|blade| blade.row())
    }

    /// Adds counter-clockwise triangles, whose rows count from `first_row`.
    pub(super) fn add(&mut self, triangles: &[Triangle], first_row: u32) {
        let count = self.shards.len();
        let add = |first_shard: usize, shards: &mut [Shard]| {
            for (&triangle, row) in triangles.iter().zip(first_row..) {
                for [a, b, apex] in rotations(triangle) {
                    let at = (a.min(b) as usize & (count - 1)).wrapping_sub(first_shard);
                    if let Some(shard) = shards.get_mut(at) {
                        shard.add(
                            key(a, b),
                            Blade { apex, row_and_side: row << 1 | u32::from(a < b) },
                        );
                    }
                }
            }
        };
        if triangles.len() < MANY_TRIANGLES {
            return add(0, &mut self.shards);
        }
        let each = count.div_ceil(rayon::current_num_threads());
        self.shards
            .par_chunks_mut(each)
            .enumerate()
            .for_each(|(at, shards)| add(at * each, shards));
    }

    /// Gives each triangle its new row, or drops it if that is 0.
    pub(super) fn renumber(&mut self, new_row: &[u32]) {
        self.shards.par_iter_mut().for_each(|shard| shard.renumber(new_row));
    }
}

impl Shard {
    #[inline]
    fn add(&mut self, edge: u64, blade: Blade) {
        let [start, length] = self.fans.entry(edge).or_default();
        if *length == 0 || length.is_power_of_two() {
            let size = (2 * *length).max(1);
            let order = size.ilog2() as usize;
            if self.free.len() <= order {
                self.free.resize(order + 1, Vec::new());
            }
            let room = self.free[order].pop().unwrap_or_else(|| {
                if self.blades.capacity() - self.blades.len() < size as usize {
                    // Doubling would leave a third of the largest table unused.
                    self.blades.reserve_exact(size as usize + self.blades.len() / 4 + 64);
                }
                self.blades.resize(self.blades.len() + size as usize, Blade::default());
                self.blades.len() as u32 - size
            });
            if *length > 0 {
                self.blades
                    .copy_within(*start as usize..(*start + *length) as usize, room as usize);
                self.free[order - 1].push(*start);
            }
            *start = room;
        }
        self.blades[(*start + *length) as usize] = blade;
        *length += 1;
    }

    fn renumber(&mut self, new_row: &[u32]) {
        let mut kept = Vec::new();
        self.fans.retain(|_, [start, length]| {
            let first = kept.len();
            for blade in &self.blades[*start as usize..][..*length as usize] {
                let row_and_side = new_row[blade.row() as usize] << 1 | blade.row_and_side & 1;
                kept.extend(
                    Some(Blade { row_and_side, ..*blade }).filter(|blade| blade.row() != 0),
                );
            }
            (*start, *length) = (first as u32, (kept.len() - first) as u32);
            if *length > 0 {
                kept.resize(first + length.next_power_of_two() as usize, Blade::default());
            }
            *length > 0
        });
        kept.shrink_to_fit();
        (self.blades, self.free) = (kept, Vec::new());
    }
}
