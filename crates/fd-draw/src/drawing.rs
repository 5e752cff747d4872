//! An instance, and how to label it.

use std::fmt;

use fd_dag::RoundsProof;
use fd_proof::Proof;
use fd_tri::{Edge, EdgeId, Flip, Instance, Triangulation};
use rustc_hash::FxHashSet;

use crate::bound::Bound;
use crate::style::Role;

/// An instance, and how to label its pictures. All text is shown as it is, never as markup.
///
/// The methods that take a [`Dag`](fd_dag::Dag) or a [`Trace`](fd_dag::Trace) panic if it was made for another instance.
pub struct Drawing<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) title: Option<String>,
    pub(crate) number: Box<dyn Fn(u32) -> u32 + 'a>,
    pub(crate) as_trees: bool,
    leaf_names: Vec<String>,
    pub(crate) bound: Option<Bound>,
    /// If the pictures are about rounds, the bound on those.
    pub(crate) rounds: Option<Bound>,
    /// If the target is the centre of many starts, its edges that one of them lacks.
    pub(crate) contested: Option<FxHashSet<Edge>>,
}

impl<'a> Drawing<'a> {
    /// A drawing with no title, whose vertices count from 0.
    pub fn new(instance: &'a Instance) -> Self {
        let number = Box::new(|vertex| vertex);
        Self {
            instance,
            title: None,
            number,
            as_trees: false,
            leaf_names: Vec::new(),
            bound: None,
            rounds: None,
            contested: None,
        }
    }

    /// Puts a title above each picture.
    #[must_use]
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Shows each vertex with another number, for input that does not count from 0. For a refused
    /// claim, `rename` may be given a number that names no point.
    #[must_use]
    pub fn vertex_numbers(self, rename: impl Fn(u32) -> u32 + 'a) -> Self {
        Self { number: Box::new(rename), ..self }
    }

    /// Also draws each triangulation as a binary tree, and tells flips as rotations. Counted from
    /// 1, leaf i is the edge from vertex i − 1 to i, and inner node k is the triangle whose middle
    /// vertex is k. It has no effect unless the region is a polygon whose corners are the points,
    /// in order.
    #[must_use]
    pub fn as_trees(self, as_trees: bool) -> Self {
        Self { as_trees: as_trees && is_numbered_polygon(self.instance.start()), ..self }
    }

    /// Names the leaves of the trees, from left to right. A leaf without a name has its number.
    #[must_use]
    pub fn leaf_names(self, leaf_names: Vec<String>) -> Self {
        Self { leaf_names, ..self }
    }

    /// States a lower bound and where it comes from. It is not checked, and a sequence of that
    /// length is called shortest, so give only a bound that is proved. Without one, or with one
    /// that a drawn sequence undercuts, the pictures state the number of missing edges.
    #[must_use]
    pub fn lower_bound(self, bound: usize, proof: &Proof) -> Self {
        Self { bound: Some(Bound::new(bound, proof)), ..self }
    }

    /// Makes the pictures about the rounds of D_F: they state this bound on the rounds, the strip
    /// has a frame for each, and the player steps through them. The bound is not checked.
    #[must_use]
    pub fn by_rounds(self, bound: usize, proof: &RoundsProof) -> Self {
        Self { rounds: Some(Bound::on_rounds(bound, proof)), ..self }
    }

    pub(crate) fn flip_name(&self, flip: Flip) -> String {
        if self.as_trees {
            let [first, last] = flip.remove().ends();
            let is_left_child = first < flip.insert().ends()[0];
            return if is_left_child {
                format!("right at {last}")
            } else {
                format!("left at {first}")
            };
        }
        let [remove, insert] = [flip.remove(), flip.insert()].map(|edge| edge.map(&self.number));
        format!("{remove} → {insert}")
    }

    /// What is written under each leaf.
    pub(crate) fn leaf_labels(&self) -> Vec<String> {
        const MAX_LENGTH: usize = 14;
        let label = |leaf: usize| match self.leaf_names.get(leaf - 1) {
            Some(name) if name.chars().count() > MAX_LENGTH => {
                name.chars().take(MAX_LENGTH - 1).chain(['…']).collect()
            }
            Some(name) if !name.is_empty() => name.clone(),
            _ => leaf.to_string(),
        };
        (1..self.instance.points().len()).map(label).collect()
    }

    /// What one step is called, at the start of a sentence.
    pub(crate) fn step_noun(&self) -> &'static str {
        if self.as_trees { "Rotation" } else { "Flip" }
    }

    /// The part that an edge plays in a triangulation on the way from start to target.
    pub(crate) fn role(&self, mesh: &Triangulation, id: EdgeId) -> Role {
        if mesh.is_boundary(id) {
            Role::Boundary
        } else if mesh.is_fixed(id) {
            Role::Fixed
        } else {
            self.inner_role(mesh.edge(id))
        }
    }

    pub(crate) fn inner_role(&self, edge: Edge) -> Role {
        if !self.instance.target_has(edge) {
            Role::Necessary
        } else if self.instance.start_index().find(edge).is_none()
            || self.contested.as_ref().is_some_and(|edges| edges.contains(&edge))
        {
            Role::Gained
        } else {
            Role::Common
        }
    }
}

impl fmt::Debug for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drawing").field("title", &self.title).finish_non_exhaustive()
    }
}

fn is_numbered_polygon(mesh: &Triangulation) -> bool {
    let corners = mesh.points().len();
    let is_side = |[a, b]: [u32; 2]| [1, corners - 1].contains(&(a.abs_diff(b) as usize));
    mesh.boundary().count() == corners && mesh.boundary().all(is_side)
}
