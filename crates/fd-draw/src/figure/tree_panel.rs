//! The triangulation of a polygon as a binary tree.
//!
//! The edge from vertex i to vertex j is the node over the leaves i + 1 to j. Its place depends on
//! nothing else, so a rotation moves one node and leaves the others where they are.

use std::cmp::Reverse;

use fd_tri::{Edge, Flip, Triangulation};

use crate::Drawing;
use crate::sheet::Frame;
use crate::style::{INK, MUTED, PAPER, Pen, Role, YELLOW};
use crate::svg::{Font, Path, Svg, Xy};

pub(super) const NEW_NODE: Pen = Pen::dashed(INK, 1.0);
const PADDING: f64 = 14.0;
/// Nodes and leaves are numbered if the leaves are this many pixels apart.
const NUMBERED_STEP: f64 = 17.0;

/// Whether a tree of this width has room for its numbers.
pub(super) fn is_legible(leaves: usize, width: f64) -> bool {
    (width - 2.0 * PADDING) / leaves as f64 >= NUMBERED_STEP
}

pub(super) fn draw(
    drawing: &Drawing,
    caption: [String; 2],
    mesh: &Triangulation,
    width: f64,
    next: &[Flip],
) -> Frame {
    let leaves = (mesh.points().len() - 1) as f64;
    let step = (width - 2.0 * PADDING) / leaves;
    let floor = PADDING + 0.8 * width;
    let at = |edge: Edge| -> Xy {
        let [i, j] = edge.ends().map(f64::from);
        [PADDING + step * i.midpoint(j), floor - (floor - PADDING) * (j - i - 1.0) / (leaves - 1.0)]
    };
    let weight = (step / 24.0).sqrt().clamp(0.3, 1.0);
    let links = links(drawing, mesh);
    let mut svg = Svg::default();

    let mut rotated = Path::default();
    for link in links.iter().filter(|link| next.iter().any(|flip| flip.remove() == link.child)) {
        rotated.add_line([at(link.child), at(link.parent)]);
    }
    svg.stroke(&rotated, Pen::solid(YELLOW, 18.0 * weight));
    for role in Role::ALL {
        let mut path = Path::default();
        for link in links.iter().filter(|link| link.role == role) {
            path.add_line([at(link.child), at(link.parent)]);
        }
        // The leaves are no more than what both trees have.
        let pen = if role == Role::Boundary { Role::Common.pen() } else { role.pen() };
        svg.stroke(&path, pen.scaled(1.3 * weight));
    }
    svg.stroke(&rotated, Pen::REMOVE.scaled(1.2 * weight));
    let node = if step >= NUMBERED_STEP { (0.62 * step).clamp(12.5, 21.0) } else { 7.0 * weight };
    for flip in next {
        let size = node.max(10.0);
        svg.plate(at(flip.insert()), [size; 2], size / 2.0, PAPER, Some(NEW_NODE));
    }
    if step >= 4.0 {
        let tips = || links.iter().filter(|link| link.role == Role::Boundary).map(|l| at(l.child));
        svg.dots(links.iter().map(|link| at(link.parent)), INK, node);
        svg.dots(tips(), MUTED, 6.0 * weight);
    }
    let mut foot = PADDING;
    if step >= NUMBERED_STEP {
        let font = Font::new((0.72 * node).min(12.0)).centred();
        // A node's number is that of the last leaf under its left child.
        for link in links.iter().filter(|link| link.child.ends()[0] == link.parent.ends()[0]) {
            svg.text(at(link.parent), font.inverted(), &link.child.ends()[1].to_string());
        }
        let leaves = (0..).map(|leaf| at(Edge::new(leaf, leaf + 1)));
        foot = draw_labels(&mut svg, &drawing.leaf_labels(), leaves, step);
    }
    Frame { caption, size: [width, floor + foot], content: svg }
}

/// Writes under the leaves, downwards if they are too close, and returns the height that it takes.
fn draw_labels(
    svg: &mut Svg,
    labels: &[String],
    leaves: impl Iterator<Item = Xy>,
    step: f64,
) -> f64 {
    let font = Font::new(11.0).muted();
    let longest = labels.iter().map(|label| font.width(label)).fold(0.0, f64::max);
    let is_upright = longest < step - 2.0;
    for (label, [x, y]) in labels.iter().zip(leaves) {
        if is_upright {
            svg.text([x, y + 13.0], font.centred(), label);
        } else {
            svg.turned([x, y + 8.0], |svg| svg.text([x, y + 8.0], font, label));
        }
    }
    if is_upright { 22.0 } else { longest + 12.0 }
}

struct Link {
    child: Edge,
    parent: Edge,
    role: Role,
}

fn links(drawing: &Drawing, mesh: &Triangulation) -> Vec<Link> {
    let mut preorder: Vec<_> = mesh.edge_ids().map(|id| (mesh.edge(id), id)).collect();
    preorder.sort_unstable_by_key(|(edge, _)| (edge.ends()[0], Reverse(edge.ends()[1])));
    let (mut links, mut ancestors) = (Vec::new(), Vec::<Edge>::new());
    for (child, id) in preorder {
        while ancestors.pop_if(|above| above.ends()[1] < child.ends()[1]).is_some() {}
        let role = drawing.role(mesh, id);
        links.extend(ancestors.last().map(|&parent| Link { child, parent, role }));
        ancestors.push(child);
    }
    links
}
