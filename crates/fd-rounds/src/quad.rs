//! A flip as the exchange of two triangles for two others.

pub(crate) use fd_bound::solver::{canonical, rotations};
use fd_tri::{Edge, Flip, Triangle};

/// A number of rounds, or the moment after so many.
pub(crate) type Round = u32;

/// The corners of a flip, counter-clockwise. It removes the edge from the first to the third, and
/// the first is the smaller of the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Quad([u32; 4]);

impl Quad {
    pub(crate) fn new([a, b, c, d]: [u32; 4]) -> Self {
        Self(if a < c { [a, b, c, d] } else { [c, d, a, b] })
    }

    /// The corners around the side that two triangles share, if they share one.
    pub(crate) fn between(first: Triangle, second: Triangle) -> Option<Self> {
        rotations(first).into_iter().find_map(|[a, c, d]| {
            let [.., b] = rotations(second).into_iter().find(|&[p, q, _]| [p, q] == [c, a])?;
            Some(Self::new([a, b, c, d]))
        })
    }

    pub(crate) fn corners(self) -> [u32; 4] {
        self.0
    }

    pub(crate) fn flip(self) -> Flip {
        let [a, b, c, d] = self.0;
        Flip::new(Edge::new(a, c), Edge::new(b, d))
    }

    pub(crate) fn reversed(self) -> Self {
        let [a, b, c, d] = self.0;
        Self::new([b, c, d, a])
    }

    /// The triangles that it uses up.
    pub(crate) fn old(self) -> [Triangle; 2] {
        let [a, b, c, d] = self.0;
        [[a, b, c], [c, d, a]].map(canonical)
    }

    /// The triangles that it makes.
    pub(crate) fn made(self) -> [Triangle; 2] {
        self.reversed().old()
    }
}

pub(crate) fn sides(triangle: Triangle) -> [Edge; 3] {
    rotations(triangle).map(|[a, b, _]| Edge::new(a, b))
}
