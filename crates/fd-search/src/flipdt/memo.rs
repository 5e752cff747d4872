//! Triangulations between two iterations that are known to be too far from the target.

use std::ops::Range;
use std::sync::Mutex;

use fd_tri::Edge;
use rustc_hash::FxHashMap;

use super::patch::Patch;
use crate::control::{Control, Memory};

/// Enough that threads seldom meet, and that no table is slow to grow.
const SHARD_BITS: u32 = 6;

/// A triangulation is known by its necessary edges: the rest are the target's edges that cross none
/// of them. The fingerprint only finds an entry, and the edges decide whether it is the same.
pub(super) struct Memo<'a> {
    shards: Vec<Mutex<Shard<'a>>>,
}

struct Shard<'a> {
    entries: FxHashMap<u64, Entry>,
    edges: Vec<Edge>,
    memory: Memory<'a>,
}

struct Entry {
    /// Where its sorted necessary edges are in the shard.
    edges: Range<usize>,
    /// The distance to the target is above this.
    too_few: usize,
}

impl<'a> Memo<'a> {
    pub(super) fn new(control: &'a Control<'a>) -> Self {
        let shard =
            || Shard { entries: FxHashMap::default(), edges: Vec::new(), memory: control.memory() };
        Self { shards: (0..1 << SHARD_BITS).map(|_| Mutex::new(shard())).collect() }
    }

    /// Whether this many flips are known to be too few from here.
    pub(super) fn is_refuted(&self, patch: &Patch, flips: usize) -> bool {
        let shard = lock(self.shard(patch));
        shard.entries.get(&patch.fingerprint()).is_some_and(|entry| {
            entry.too_few >= flips && shard.edges[entry.edges.clone()] == sorted_necessary(patch)
        })
    }

    /// Notes that this many flips are too few from here.
    pub(super) fn refute(&self, patch: &Patch, flips: usize) {
        let necessary = sorted_necessary(patch);
        let Shard { entries, edges, memory } = &mut *lock(self.shard(patch));
        let entry = entries.entry(patch.fingerprint()).or_insert_with(|| {
            edges.extend(&necessary);
            Entry { edges: edges.len() - necessary.len()..edges.len(), too_few: flips }
        });
        if edges[entry.edges.clone()] == necessary {
            entry.too_few = entry.too_few.max(flips);
        }
        let bytes =
            entries.capacity() * size_of::<(u64, Entry)>() + edges.capacity() * size_of::<Edge>();
        // The control remembers a limit that is reached, and every walker looks at it soon.
        let _ = memory.resize(bytes);
    }

    fn shard(&self, patch: &Patch) -> &Mutex<Shard<'a>> {
        &self.shards[(patch.fingerprint() >> (u64::BITS - SHARD_BITS)) as usize]
    }
}

fn sorted_necessary(patch: &Patch) -> Vec<Edge> {
    let mut edges = Vec::with_capacity(patch.necessary_count());
    edges.extend(patch.necessary().map(|half| patch.edge(half)));
    edges.sort_unstable();
    edges
}

/// Locks a mutex. A thread that panics ends the whole search, so poison needs no handling.
pub(super) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
