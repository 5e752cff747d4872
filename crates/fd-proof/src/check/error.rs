//! Why a proof is refused.

use fd_tri::{Edge, Flip, Side, Triangle};

/// Why a proof is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The scale is zero or negative.
    #[error("the scale is {scale}, but it must be positive")]
    #[non_exhaustive]
    BadScale {
        /// The scale.
        scale: i64,
    },
    /// A weighted triangle names a point that does not exist.
    #[error("the weighted triangle {} names vertex {vertex}, which does not exist", name(.triangle))]
    #[non_exhaustive]
    BadIndex {
        /// The triangle.
        triangle: Triangle,
        /// The number it gives.
        vertex: u32,
    },
    /// A triangle is listed twice, perhaps with its vertices in another order.
    #[error("the triangle {} is given a weight twice", name(.triangle))]
    #[non_exhaustive]
    WeightedTwice {
        /// The triangle.
        triangle: Triangle,
    },
    /// A flip that is possible in the region gains more than the certificate allows.
    #[error("the flip {flip} changes the total weight by {gain}, more than the scale of {scale}")]
    #[non_exhaustive]
    SteepFlip {
        /// The flip, in the direction that gains weight.
        flip: Flip,
        /// The weight that it gains.
        gain: i128,
        /// The scale.
        scale: i64,
    },
    /// A part is named by a triangle that the start lacks.
    #[error("a part is named by the triangle {}, which the start does not have", name(.triangle))]
    #[non_exhaustive]
    NoSuchPart {
        /// The triangle.
        triangle: Triangle,
    },
    /// Two summands lie in the same part: it is counted twice, or split where no theorem allows.
    #[error(
        "the triangle {} lies in a part that is already counted; a region splits only at fixed \
         edges, and at common diagonals of a strictly convex polygon",
        name(.triangle)
    )]
    #[non_exhaustive]
    PartTwice {
        /// The triangle that names the later summand.
        triangle: Triangle,
    },
    /// The evidence is sound, but proves less than is claimed.
    #[error(
        "a lower bound of {claimed} is claimed{}, but its proof gives only {confirmed}",
        .part.map_or_else(String::new, |part| format!(" for the part at triangle {}", name(&part)))
    )]
    #[non_exhaustive]
    Overclaim {
        /// The triangle that names the part, if the claim is about one.
        part: Option<Triangle>,
        /// The claim.
        claimed: usize,
        /// What the evidence proves.
        confirmed: usize,
    },
    /// A sum lies inside another proof, or a search inside a search.
    #[error(
        "a proof of kind {kind} stands where only missing edges, weights, cuts or branches may"
    )]
    #[non_exhaustive]
    Nested {
        /// The kind of the inner proof.
        kind: &'static str,
    },
    /// A cut is not one of which every sequence makes a flip, or has no proper price.
    #[error("cuts[{position}] {fault}")]
    #[non_exhaustive]
    BadCut {
        /// The cut's position in its list, from 0.
        position: usize,
        /// What is wrong with it.
        fault: CutFault,
    },
    /// A flip that is possible in the region gains and pays more than the certificate allows.
    #[error(
        "the flip {flip} gains {gain} in weight and pays {prices} for its cuts, together more than \
         the scale of {scale}"
    )]
    #[non_exhaustive]
    Overpriced {
        /// The flip, on the way from start to target.
        flip: Flip,
        /// The weight that it gains.
        gain: i128,
        /// The prices of the cuts that hold it.
        prices: i128,
        /// The scale.
        scale: i64,
    },
    /// A branch is on a flip that its end does not allow at that node.
    #[error("the flip {flip} is not possible at the {end}")]
    #[non_exhaustive]
    ImpossibleBranch {
        /// The end.
        end: Side,
        /// The flip.
        flip: Flip,
    },
    /// A branch is on a flip that a branch above has postponed.
    #[error("the flip {flip} is already postponed at the {end}")]
    #[non_exhaustive]
    PostponedBranch {
        /// The end.
        end: Side,
        /// The flip.
        flip: Flip,
    },
    /// The list of nodes ends before the tree does.
    #[error("the tree of branches lacks a node, so a case is left open")]
    MissingBranch,
    /// The tree ends before the list of nodes does.
    #[error("nodes[{position}] comes after the end of the tree of branches")]
    #[non_exhaustive]
    NodeLeftOver {
        /// The node's position in its list, from 0.
        position: usize,
    },
    /// A node of a tree of branches is false.
    #[error("in nodes[{position}], {error}")]
    #[non_exhaustive]
    InNode {
        /// The node's position in its list, from 0.
        position: usize,
        /// What is wrong with it.
        error: Box<CheckError>,
    },
    /// A proof about the centre is for another number of triangulations.
    #[error("the proof is for {listed} triangulations, but there are {members}")]
    #[non_exhaustive]
    MemberCount {
        /// The number that the proof is for.
        listed: usize,
        /// The number of members.
        members: usize,
    },
    /// The evidence for one member's way to the centre is false.
    #[error("for triangulation {position}, {error}")]
    #[non_exhaustive]
    InMember {
        /// The member's position, from 0.
        position: usize,
        /// What is wrong with it.
        error: Box<CheckError>,
    },
    /// A branch is on an edge to a point that does not exist.
    #[error("the edge names vertex {vertex}, which does not exist")]
    #[non_exhaustive]
    BadBranch {
        /// The number it gives.
        vertex: u32,
    },
    /// What is said to be the only centre of a case is no triangulation of the region.
    #[error("the centre is no triangulation of the region")]
    NoTriangulation,
    /// What is said to be the only centre of a case has an edge that the case does not require.
    #[error("no branch above gives the centre its edge {edge}, so other centres are left")]
    #[non_exhaustive]
    OpenEdge {
        /// The edge.
        edge: Edge,
    },
}

/// What is wrong with a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CutFault {
    /// Its price is below zero.
    #[error("has a negative price")]
    NegativePrice,
    /// It lists an edge that its end lacks.
    #[error("lists the edge {0}, which its end does not have")]
    ForeignEdge(Edge),
    /// The other end has all its edges, or there are none.
    #[error("lists no edge that the other end lacks")]
    NoEdgeMustGo,
    /// It names a point that does not exist.
    #[error("names vertex {0}, which does not exist")]
    NoSuchVertex(u32),
    /// It lists a triangle that its end has already.
    #[error("lists the triangle {}, which its end has already", name(.0))]
    OwnTriangle(Triangle),
    /// The other end has none of its triangles, or there are none.
    #[error("lists no triangle of the other end")]
    NoTriangleMustCome,
}

impl CheckError {
    /// This error with its vertices renamed, for input that does not count from 0.
    pub fn map_vertices(mut self, rename: impl Fn(u32) -> u32) -> Self {
        self.rename(&rename);
        self
    }

    fn rename(&mut self, rename: &dyn Fn(u32) -> u32) {
        match self {
            Self::BadScale { .. }
            | Self::Nested { .. }
            | Self::Overclaim { part: None, .. }
            | Self::MissingBranch
            | Self::MemberCount { .. }
            | Self::NoTriangulation
            | Self::NodeLeftOver { .. } => {}
            Self::BadIndex { triangle, vertex } => {
                (*triangle, *vertex) = (triangle.map(rename), rename(*vertex));
            }
            Self::WeightedTwice { triangle }
            | Self::NoSuchPart { triangle }
            | Self::PartTwice { triangle }
            | Self::Overclaim { part: Some(triangle), .. } => *triangle = triangle.map(rename),
            Self::SteepFlip { flip, .. }
            | Self::Overpriced { flip, .. }
            | Self::ImpossibleBranch { flip, .. }
            | Self::PostponedBranch { flip, .. } => *flip = flip.map(rename),
            Self::BadCut { fault, .. } => match fault {
                CutFault::ForeignEdge(edge) => *edge = edge.map(rename),
                CutFault::NoSuchVertex(vertex) => *vertex = rename(*vertex),
                CutFault::OwnTriangle(triangle) => *triangle = triangle.map(rename),
                CutFault::NegativePrice | CutFault::NoEdgeMustGo | CutFault::NoTriangleMustCome => {
                }
            },
            Self::InNode { error, .. } | Self::InMember { error, .. } => error.rename(rename),
            Self::BadBranch { vertex } => *vertex = rename(*vertex),
            Self::OpenEdge { edge } => *edge = edge.map(rename),
        }
    }
}

fn name([a, b, c]: &Triangle) -> String {
    format!("{a} {b} {c}")
}
