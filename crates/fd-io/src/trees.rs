//! Binary trees as triangulations of a convex polygon, and flips as rotations.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::fmt;
use std::sync::Arc;

use fd_geom::Point;
use fd_tri::{Flip, Triangulation};
use serde::Serialize;

use crate::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Word,
    Newick,
    Sage,
    /// Lists as in SageMath's notation, with labels as leaves.
    Nested,
    Dyck,
}

impl Notation {
    pub(crate) fn of(format: Format) -> Option<Self> {
        match format {
            Format::Word => Some(Self::Word),
            Format::Newick => Some(Self::Newick),
            Format::Sage => Some(Self::Sage),
            Format::Nested => Some(Self::Nested),
            Format::Dyck => Some(Self::Dyck),
            _ => None,
        }
    }

    /// The nearest that the binary format has.
    pub(crate) fn stored(self) -> Self {
        match self {
            Self::Nested => Self::Newick,
            Self::Dyck => Self::Word,
            stored => stored,
        }
    }
}

/// Translates back from a polygon to the trees that were read.
///
/// A tree with n leaves is a triangulation of the polygon with the vertices 0 to n. Counted from
/// 1 and from the left, leaf i is the side from i − 1 to i, and the root stands on the side from 0
/// to n. Inner node k, counted in order from 1, is the triangle whose middle vertex is k.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trees {
    pub(crate) leaves: u32,
    pub(crate) notation: Notation,
    /// Empty, or one for each leaf.
    pub(crate) labels: Arc<[String]>,
}

impl Trees {
    /// The number of leaves of each tree.
    pub fn leaf_count(&self) -> usize {
        self.leaves as usize
    }

    /// The labels of the first tree's leaves, from left to right. Empty if it has none, or if
    /// every leaf is `a`.
    pub fn leaf_labels(&self) -> &[String] {
        &self.labels
    }

    pub(crate) fn labels_differ(&self, other: &Self) -> bool {
        !self.labels.is_empty() && !other.labels.is_empty() && self.labels != other.labels
    }

    /// Writes the leaf that ends at `vertex`, by its label where the notation can hold that.
    fn write_leaf(&self, vertex: u32, text: &mut String) {
        let label = self.labels.get(vertex as usize - 1).map_or("", String::as_str);
        let mut chars = label.chars();
        let is_symbol =
            chars.next().is_some_and(char::is_alphabetic) && chars.all(char::is_numeric);
        match self.notation {
            Notation::Word => text.push_str(if is_symbol { label } else { "a" }),
            Notation::Dyck => {}
            Notation::Sage => text.push('.'),
            Notation::Nested if label.is_empty() => text.push('.'),
            Notation::Newick if self.labels.is_empty() => text.push_str(&vertex.to_string()),
            _ if label.starts_with('.')
                || label.contains(|c: char| c.is_whitespace() || "()[]'\":;,#".contains(c)) =>
            {
                text.extend(["'", &label.replace('\'', "''"), "'"]);
            }
            Notation::Newick | Notation::Nested => text.push_str(label),
        }
    }

    /// The rotation that a flip in the polygon is.
    pub fn rotation(&self, flip: Flip) -> Rotation {
        let ([a, b], [c, d]) = (flip.remove().ends(), flip.insert().ends());
        if a < c {
            Rotation {
                direction: Direction::Right,
                node: b,
                child: c,
                leaves: [a.saturating_add(1), d],
            }
        } else {
            Rotation {
                direction: Direction::Left,
                node: a,
                child: d,
                leaves: [c.saturating_add(1), b],
            }
        }
    }

    /// The tree that a triangulation of the polygon is, in the first tree's notation and with its
    /// labels. Without labels, a leaf is `a` in a word and its number in Newick notation.
    pub fn text(&self, mesh: &Triangulation) -> String {
        enum Step {
            Subtree(u32, u32),
            Mark(&'static str),
        }
        let middles: HashMap<[u32; 2], u32> =
            (mesh.triangles()).map(|[low, b, c]| ([low, b.max(c)], b.min(c))).collect();
        let [open, between, close] = match self.notation {
            Notation::Word => ["(", "", ")"],
            Notation::Newick => ["(", ",", ")"],
            Notation::Sage | Notation::Nested => ["[", ", ", "]"],
            Notation::Dyck => ["(", ")", ""],
        };
        let mut text = String::new();
        let mut steps = vec![Step::Subtree(0, self.leaves)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Mark(mark) => text.push_str(mark),
                Step::Subtree(low, high) => match middles.get(&[low, high]) {
                    Some(&middle) => steps.extend([
                        Step::Mark(close),
                        Step::Subtree(middle, high),
                        Step::Mark(between),
                        Step::Subtree(low, middle),
                        Step::Mark(open),
                    ]),
                    None => self.write_leaf(high, &mut text),
                },
            }
        }
        match self.notation {
            Notation::Word if self.leaves > 2 && text.starts_with('(') => {
                text[1..text.len() - 1].into()
            }
            Notation::Newick => text + ";",
            _ => text,
        }
    }
}

/// Integer points near a circle, counter-clockwise, with the side from the last to the first on top.
///
/// On a radius of n² or more, each of n points stands at least 13 off the line through its
/// neighbours. Rounding moves a point by less than 1, so the polygon stays strictly convex.
pub(crate) fn polygon(vertices: u32) -> Vec<Point> {
    let count = f64::from(vertices);
    let radius = (count * count).max(1000.0);
    let corner = |vertex| {
        let (sin, cos) = libm::sincos(PI * f64::from(2 * vertex + 1) / count);
        Point { x: (-radius * sin).round(), y: (radius * cos).round() }
    };
    (0..vertices).map(corner).collect()
}

/// The way in which a node moves down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// A(BC) becomes (AB)C.
    Left,
    /// (AB)C becomes A(BC).
    Right,
}

/// One rotation. Inner nodes are numbered in order from 1, which rotations do not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Rotation {
    direction: Direction,
    node: u32,
    child: u32,
    leaves: [u32; 2],
}

impl Rotation {
    /// Left or right.
    pub fn direction(self) -> Direction {
        self.direction
    }

    /// The node that moves down.
    pub fn node(self) -> u32 {
        self.node
    }

    /// Its child, which takes its place.
    pub fn child(self) -> u32 {
        self.child
    }

    /// The first and last leaf under the node, counted from 1.
    pub fn leaves(self) -> [u32; 2] {
        self.leaves
    }
}

impl fmt::Display for Rotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = match self.direction {
            Direction::Left => "left",
            Direction::Right => "right",
        };
        let [first, last] = self.leaves;
        write!(f, "rotate {direction} at node {} (over leaves {first} to {last})", self.node)
    }
}
