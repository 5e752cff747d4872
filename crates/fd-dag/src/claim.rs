//! A flip that is yet to be checked.

use fd_tri::{Edge, Flip};

/// A flip as someone states it: the edge removed and, if they say so, the edge inserted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Claim {
    remove: Edge,
    insert: Option<Edge>,
}

impl Claim {
    /// The claim that `remove` can be flipped, and that this gives `insert`.
    pub fn new(remove: Edge, insert: Option<Edge>) -> Self {
        Self { remove, insert }
    }

    /// The edge to remove.
    pub fn remove(self) -> Edge {
        self.remove
    }

    /// The edge that is said to take its place.
    pub fn insert(self) -> Option<Edge> {
        self.insert
    }

    /// This claim with its vertices renamed.
    pub fn map(self, mut rename: impl FnMut(u32) -> u32) -> Self {
        Self::new(self.remove.map(&mut rename), self.insert.map(|edge| edge.map(rename)))
    }
}

impl From<Edge> for Claim {
    fn from(remove: Edge) -> Self {
        Self::new(remove, None)
    }
}

impl From<Flip> for Claim {
    fn from(flip: Flip) -> Self {
        Self::new(flip.remove(), Some(flip.insert()))
    }
}

impl<T: Copy + Into<Claim>> From<&T> for Claim {
    fn from(claim: &T) -> Self {
        (*claim).into()
    }
}
