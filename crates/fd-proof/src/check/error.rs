//! Why a proof is refused.

use fd_tri::{Flip, Triangle};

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
    #[error("a proof of kind {kind} stands where only missing edges or weights may")]
    #[non_exhaustive]
    Nested {
        /// The kind of the inner proof.
        kind: &'static str,
    },
}

impl CheckError {
    /// This error with its vertices renamed, for input that does not count from 0.
    pub fn map_vertices(mut self, rename: impl Fn(u32) -> u32) -> Self {
        match &mut self {
            Self::BadScale { .. } | Self::Nested { .. } | Self::Overclaim { part: None, .. } => {}
            Self::BadIndex { triangle, vertex } => {
                (*triangle, *vertex) = (triangle.map(&rename), rename(*vertex));
            }
            Self::WeightedTwice { triangle }
            | Self::NoSuchPart { triangle }
            | Self::PartTwice { triangle }
            | Self::Overclaim { part: Some(triangle), .. } => *triangle = triangle.map(rename),
            Self::SteepFlip { flip, .. } => *flip = flip.map(rename),
        }
        self
    }
}

fn name([a, b, c]: &Triangle) -> String {
    format!("{a} {b} {c}")
}
