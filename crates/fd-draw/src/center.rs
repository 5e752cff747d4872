//! A centre with the paths that lead to it, and how to label them.

use std::fmt;

use fd_dag::Paths;
use fd_tri::{Collection, Instance};

use crate::Drawing;
use crate::numbers::{count, number};

/// A collection with its centre, and how to label their pictures. All text is shown as it is.
///
/// The pictures panic if the paths were replayed on another collection.
pub struct CenterDrawing<'a> {
    pub(crate) collection: &'a Collection,
    pub(crate) paths: &'a Paths,
    title: Option<String>,
    number: Box<dyn Fn(u32) -> u32 + 'a>,
    /// The names of the leaves, if the members are drawn as trees.
    leaves: Option<Vec<String>>,
    names: Vec<String>,
    pub(crate) by_rounds: bool,
    lower_bound: usize,
}

impl<'a> CenterDrawing<'a> {
    /// A drawing that counts flips and states no lower bound. Members and vertices count from 0.
    pub fn new(collection: &'a Collection, paths: &'a Paths) -> Self {
        let (title, leaves, names, by_rounds, lower_bound) = Default::default();
        let number = Box::new(|vertex| vertex);
        Self { collection, paths, title, number, leaves, names, by_rounds, lower_bound }
    }

    /// Puts a title above each picture.
    #[must_use]
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Shows each vertex with another number, for input that does not count from 0.
    #[must_use]
    pub fn vertex_numbers(self, rename: impl Fn(u32) -> u32 + 'a) -> Self {
        Self { number: Box::new(rename), ..self }
    }

    /// With the names of the leaves, which may be none, draws [trees](Drawing::as_trees).
    #[must_use]
    pub fn trees(self, leaf_names: Option<Vec<String>>) -> Self {
        Self { leaves: leaf_names, ..self }
    }

    /// Names the members, in order.
    #[must_use]
    pub fn names(self, names: Vec<String>) -> Self {
        Self { names, ..self }
    }

    /// Whether lengths and the bound count rounds, through which the player then steps.
    #[must_use]
    pub fn by_rounds(self, by_rounds: bool) -> Self {
        Self { by_rounds, ..self }
    }

    /// States a lower bound on the cost of every centre. It is not checked, and paths of that cost
    /// are called optimal, so give only a bound that is proved.
    #[must_use]
    pub fn lower_bound(self, lower_bound: usize) -> Self {
        Self { lower_bound, ..self }
    }

    /// A member as the start, and the centre as the target.
    pub(crate) fn instance(&self, member: usize) -> Instance {
        let ends = [&self.collection.members()[member], self.paths.center()];
        Instance::from_triangulations(ends[0].clone(), ends[1].clone())
            .expect("the paths belong to the collection")
    }

    pub(crate) fn drawing<'b>(&'b self, instance: &'b Instance) -> Drawing<'b> {
        let mut drawing = Drawing::new(instance)
            .vertex_numbers(&self.number)
            .as_trees(self.leaves.is_some())
            .leaf_names(self.leaves.clone().unwrap_or_default());
        drawing.title.clone_from(&self.title);
        drawing
    }

    /// The member's name, and the length of its path.
    pub(crate) fn caption(&self, member: usize) -> [String; 2] {
        let name = self.names.get(member).cloned().unwrap_or_else(|| member.to_string());
        let path = &self.paths.paths()[member];
        let length = if self.by_rounds { path.len() } else { path.iter().map(Vec::len).sum() };
        [name, count(length, self.unit())]
    }

    /// What is known of the least cost: a headline and its grounds.
    pub(crate) fn verdict(&self) -> [String; 2] {
        let noun = if self.leaves.is_some() { "tree" } else { "triangulation" };
        let of = count(self.collection.members().len(), noun);
        let cost = if self.by_rounds { self.paths.round_count() } else { self.paths.flip_count() };
        let headline = format!("Centre of {of}: {} in all", count(cost, self.unit()));
        let unproved = "It is not proved optimal, nor are its paths proved shortest";
        let grounds = match self.lower_bound {
            bound if bound == cost => format!("No {noun} has a smaller sum of distances."),
            bound if bound == 0 || bound > cost => format!("{unproved}."),
            bound => format!("{unproved}. Every centre costs at least {}.", number(bound)),
        };
        [headline, grounds]
    }

    fn unit(&self) -> &'static str {
        match (self.by_rounds, &self.leaves) {
            (true, _) => "round",
            (false, Some(_)) => "rotation",
            (false, None) => "flip",
        }
    }
}

impl fmt::Debug for CenterDrawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CenterDrawing").field("title", &self.title).finish_non_exhaustive()
    }
}
