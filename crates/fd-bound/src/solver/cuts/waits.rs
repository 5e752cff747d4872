//! Which edges of an end x flips, and what each of those flips waits for.
//!
//! A flip of an edge *waits* for the edges of its end that its sides cross. The sum of an edge cut
//! is that of x over the flips of its edges that wait for none of the others.

use std::cell::Cell;

use fd_tri::{Edge, EdgeId, Flip, Side};
use rustc_hash::FxHashMap;

use super::crossings::Crossings;
use crate::solver::ends::{Ends, seen_from};
use crate::solver::program::Program;
use crate::solver::rows::Rows;
use crate::solver::triangle::sides_of;

/// Flips with a smaller x are left out.
const NEGLIGIBLE: f32 = 1e-3;
/// The search cannot be interrupted, so it ends after this many looks at a flip.
const MOST_LOOKS: usize = 1 << 24;
/// A cut is added if its sum is below this.
pub(super) const VIOLATED: f32 = 0.95;
/// Sums that differ by less than this are about as good as each other.
pub(super) const CLEARLY: f32 = 0.1;

/// A flip that x makes, of an edge of the end.
pub(super) struct Use {
    pub(super) x: f32,
    /// Sorted.
    pub(super) waits_for: Vec<u32>,
    /// The sides of its quadrilateral, if it is postponed.
    pub(super) enclosure: Option<[u32; 4]>,
}

impl Use {
    pub(super) fn counts(&self, has: impl Fn(u32) -> bool) -> bool {
        !self.waits_for.iter().any(|&edge| has(edge)) && !self.is_enclosed(has)
    }

    fn is_enclosed(&self, has: impl Fn(u32) -> bool) -> bool {
        self.enclosure.is_some_and(|sides| sides.into_iter().all(has))
    }
}

/// The edges that matter, numbered from 0.
#[derive(Default)]
pub(super) struct Graph {
    numbers: FxHashMap<EdgeId, u32>,
    pub(super) edges: Vec<Edge>,
    pub(super) must_go: Vec<bool>,
    pub(super) uses: Vec<Vec<Use>>,
    /// How many uses the search has looked at.
    pub(super) looks: Cell<usize>,
}

impl Graph {
    pub(super) fn new(end: Side, ends: &Ends, rows: &Rows, program: &Program) -> Self {
        let (mesh, index, x) = (ends.mesh(end), ends.edges(end), program.x());
        let flips: Vec<(EdgeId, Flip, f32)> = (0..x.len())
            .filter(|&column| x[column] > NEGLIGIBLE)
            .filter_map(|column| {
                let flip = rows.flip(seen_from(end, program.column(column)));
                Some((index.find(flip.remove())?, flip, x[column]))
            })
            .collect();
        let mut wanted = vec![false; mesh.points().len()];
        for (_, flip, _) in &flips {
            let corners = flip.remove().ends().into_iter().chain(flip.insert().ends());
            corners.for_each(|corner| wanted[corner as usize] = true);
        }
        let (crossings, mut crossed) = (Crossings::new(mesh, &wanted), Vec::new());
        let mut graph = Self::default();
        for (id, flip, x) in flips {
            crossed.clear();
            sides_of(flip).into_iter().for_each(|side| crossings.list(side, &mut crossed));
            let mut number = |id: EdgeId| graph.number(id, end, ends);
            let mut waits_for: Vec<u32> = crossed.iter().map(|&id| number(id)).collect();
            waits_for.sort_unstable();
            waits_for.dedup();
            let enclosure = ends.postponed(end).any(|other| other == flip).then(|| {
                sides_of(flip).map(|side| number(index.find(side).expect("it is possible now")))
            });
            let edge = number(id);
            graph.uses[edge as usize].push(Use { x, waits_for, enclosure });
        }
        graph
    }

    /// The flips of an edge, which count as looked at.
    pub(super) fn look_at(&self, edge: u32) -> &[Use] {
        let uses = &self.uses[edge as usize];
        self.looks.set(self.looks.get() + uses.len());
        uses
    }

    pub(super) fn is_spent(&self) -> bool {
        self.looks.get() > MOST_LOOKS
    }

    fn number(&mut self, id: EdgeId, end: Side, ends: &Ends) -> u32 {
        *self.numbers.entry(id).or_insert_with(|| {
            let edge = ends.mesh(end).edge(id);
            self.edges.push(edge);
            self.must_go.push(ends.must_go(end, edge));
            self.uses.push(Vec::new());
            self.edges.len() as u32 - 1
        })
    }
}
