//! Checks a tree of branches: it is whole, its flips are possible, and every leaf is true.

use fd_tri::{Edge, Flip, Side};
use rayon::prelude::*;

use super::CheckError;
use super::ends::{Ends, flip_in, outline, turned};
use super::leaf::Leaf;
use super::region::Region;
use crate::Node;

/// A branch above the current node.
struct Open {
    end: Side,
    quad: [u32; 4],
    /// In the first child, the postponed flips that were forgotten. In the second, `None`.
    forgotten: Option<Vec<Edge>>,
}

/// The way from the root to the current node. It is a list, since a tree may be very deep.
struct Path {
    ends: Ends,
    open: Vec<Open>,
    flips_made: usize,
}

/// The least bound of the tree's leaves.
pub(super) fn check(region: &Region, missing: usize, nodes: &[Node]) -> Result<usize, CheckError> {
    let in_node = |position, error| CheckError::InNode { position, error: Box::new(error) };
    let mut path = Path { ends: Ends::new(region, missing), open: Vec::new(), flips_made: 0 };
    let (mut leaves, mut is_whole) = (Vec::new(), false);
    for (position, node) in nodes.iter().enumerate() {
        match node {
            _ if is_whole => return Err(CheckError::NodeLeftOver { position }),
            Node::Branch { end, flip } => {
                path.branch(region, *end, *flip).map_err(|error| in_node(position, error))?;
            }
            Node::Leaf(certificate) => {
                let leaf = Leaf::new(region, &path.ends, certificate);
                leaves.push((position, path.flips_made, leaf.map_err(|e| in_node(position, e))?));
                is_whole = !path.next_branch();
            }
        }
    }
    if !is_whole {
        return Err(CheckError::MissingBranch);
    }
    let bound = |(position, flips_made, leaf): &(usize, usize, Leaf)| {
        Ok(leaf.check(region).map_err(|e| in_node(*position, e))?.saturating_add(*flips_made))
    };
    // Collected first, so that the error is the first one and not the quickest.
    let bounds: Vec<Result<usize, CheckError>> = leaves.par_iter().map(bound).collect();
    bounds.into_iter().try_fold(usize::MAX, |least, bound| Ok(least.min(bound?)))
}

impl Path {
    /// Goes to the first child, where the flip is made.
    fn branch(&mut self, region: &Region, end: Side, flip: Flip) -> Result<(), CheckError> {
        let quad = (self.ends.at(end).quadrilateral(flip.remove()))
            .filter(|&quad| flip_in(quad) == flip && region.allows_flip(quad))
            .ok_or(CheckError::ImpossibleBranch { end, flip })?;
        let postponed = self.ends.postponed(end);
        if postponed.contains(&flip.remove()) {
            return Err(CheckError::PostponedBranch { end, flip });
        }
        let forgotten = outline(quad).into_iter().filter(|side| postponed.remove(side)).collect();
        self.ends.flip(end, quad);
        self.flips_made += 1;
        self.open.push(Open { end, quad, forgotten: Some(forgotten) });
        Ok(())
    }

    /// Goes from a leaf to the next second child, if one is left.
    fn next_branch(&mut self) -> bool {
        while let Some(Open { end, quad, forgotten }) = self.open.pop() {
            let edge = flip_in(quad).remove();
            if let Some(forgotten) = forgotten {
                self.ends.flip(end, turned(quad));
                self.flips_made -= 1;
                self.ends.postponed(end).extend(forgotten.into_iter().chain([edge]));
                self.open.push(Open { end, quad, forgotten: None });
                return true;
            }
            self.ends.postponed(end).remove(&edge);
        }
        false
    }
}
