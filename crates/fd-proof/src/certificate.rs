//! The evidence in a proof: weights, cuts, and the nodes of a tree of branches.

use fd_tri::{Edge, Flip, Side, Triangle};

/// Integer weights on triangles. An unlisted triangle weighs 0.
///
/// It claims that no flip that is possible in the region changes the total weight by more than
/// the scale, so that the distance is at least ⌈|weight(target) − weight(start)| / scale⌉.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    scale: i64,
    weights: Vec<(Triangle, i64)>,
}

impl Certificate {
    /// A claim with these weights. A triangle's vertices may come in any order.
    pub fn new(scale: i64, weights: Vec<(Triangle, i64)>) -> Self {
        Self { scale, weights }
    }

    /// The most by which one flip changes the total weight.
    pub fn scale(&self) -> i64 {
        self.scale
    }

    /// The weighted triangles.
    pub fn weights(&self) -> &[(Triangle, i64)] {
        &self.weights
    }

    pub(crate) fn rename(&mut self, rename: &dyn Fn(u32) -> u32) {
        self.weights.iter_mut().for_each(|(triangle, _)| *triangle = triangle.map(rename));
    }
}

/// A set of directed flips of which every sequence makes at least one, and its price.
///
/// Flips are read from the cut's end: for the target, the sequence runs backwards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    end: Side,
    set: CutSet,
    price: i64,
}

/// What names the flips of a [`Cut`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CutSet {
    /// Edges of the end, at least one of which the other end lacks. The cut holds the flips that
    /// remove one of them, and whose four sides cross none of them.
    Edges(Vec<Edge>),
    /// Triangles that the end lacks, at least one of which the other end has. The cut holds the
    /// flips that make one of them, and remove none of them.
    Triangles(Vec<Triangle>),
}

impl Cut {
    /// The flips that could be the first to remove one of these edges of `end`.
    pub fn edges(end: Side, edges: Vec<Edge>, price: i64) -> Self {
        Self { end, set: CutSet::Edges(edges), price }
    }

    /// The flips that could be the first, coming from `end`, to make one of these triangles.
    pub fn triangles(end: Side, triangles: Vec<Triangle>, price: i64) -> Self {
        Self { end, set: CutSet::Triangles(triangles), price }
    }

    /// The end from which the sequence is read.
    pub fn end(&self) -> Side {
        self.end
    }

    /// The edges or the triangles.
    pub fn set(&self) -> &CutSet {
        &self.set
    }

    /// What each flip of the cut pays, and what the cut adds to the bound, in units of weight.
    pub fn price(&self) -> i64 {
        self.price
    }
}

/// Weights and cuts.
///
/// It claims that for every directed flip that is possible in the region, the gain in weight and
/// the prices of the cuts that hold it add up to at most the scale. The distance is then at least
/// ⌈(weight(target) − weight(start) + all prices) / scale⌉. Here the sign of the weights matters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CutCertificate {
    weights: Certificate,
    cuts: Vec<Cut>,
}

impl CutCertificate {
    /// A claim with these weights and cuts.
    pub fn new(weights: Certificate, cuts: Vec<Cut>) -> Self {
        Self { weights, cuts }
    }

    /// The scale and the weights.
    pub fn weights(&self) -> &Certificate {
        &self.weights
    }

    /// The cuts.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    pub(crate) fn rename(&mut self, rename: &dyn Fn(u32) -> u32) {
        self.weights.rename(rename);
        for cut in &mut self.cuts {
            match &mut cut.set {
                CutSet::Edges(edges) => edges.iter_mut().for_each(|e| *e = e.map(rename)),
                CutSet::Triangles(list) => list.iter_mut().for_each(|t| *t = t.map(rename)),
            }
        }
    }
}

/// A node of a tree of branches. The tree is listed in preorder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// Two cases: read from `end`, the first flip to remove a triangle of `flip` is `flip` itself,
    /// or it is not. The first child makes the flip at that end. The second postpones it there: it
    /// is then in no cut of that end that lists its diagonal and its four sides.
    #[non_exhaustive]
    Branch {
        /// The end at which the flip is possible.
        end: Side,
        /// The flip, as it is made from that end.
        flip: Flip,
    },
    /// A bound between the two ends as the branches above have left them.
    Leaf(CutCertificate),
}

impl Node {
    /// A [`Branch`](Self::Branch) on whether `flip` comes first at `end`.
    pub fn branch(end: Side, flip: Flip) -> Self {
        Self::Branch { end, flip }
    }

    pub(crate) fn rename(&mut self, rename: &dyn Fn(u32) -> u32) {
        match self {
            Self::Branch { flip, .. } => *flip = flip.map(rename),
            Self::Leaf(certificate) => certificate.rename(rename),
        }
    }
}
