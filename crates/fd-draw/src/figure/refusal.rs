//! The moment at which a claimed sequence fails.

use fd_dag::{Claim, Fault, Replay, ReplayError, replay};
use fd_tri::{Edge, FlipError, Triangulation};

use super::mesh_panel::{Marks, MeshPanel};
use crate::Drawing;
use crate::plane::Plane;
use crate::sheet::{Key, Sheet};
use crate::style::{INK, Pen, VERMILION};

const ABSENT: Pen = Pen::dashed(VERMILION, 3.0);
const CORNER: Pen = Pen::solid(INK, 2.0);

pub(crate) fn refusal(drawing: &Drawing, claims: &[Claim]) -> Option<String> {
    let error = replay(drawing.instance, claims).err()?;
    let mut current = Replay::of(drawing.instance);
    let made = claims.iter().take_while(|&&claim| current.flip(claim).is_ok()).count();
    let (mesh, plane) = (current.mesh(), Plane::new(drawing.instance, current.flips()));
    let (marks, legend) = marks(&error, mesh, &plane);

    let (headline, moment) = match error.position() {
        Some(_) => (format!("Flip {} is refused", made + 1), format!("Before flip {}", made + 1)),
        None => ("The target is not reached".to_owned(), "At the end".to_owned()),
    };
    let mut sheet = Sheet::new(drawing, 900.0, &headline);
    let mut message = error.clone().map_vertices(&drawing.number).to_string();
    message[..1].make_ascii_uppercase();
    sheet.paragraph(&format!("{message}.{}", plane.notes()));

    let whole = MeshPanel::whole(drawing, &plane, sheet.column_width(2));
    let caption = |name: &str| [name.to_owned(), String::new()];
    let mut overview = whole.draw(caption(&moment), mesh, &marks);
    let beside = if whole.is_legible() || marks.edges.is_empty() {
        whole.draw(caption("Target"), drawing.instance.target(), &Marks::default())
    } else {
        let [width, height] = whole.size();
        let close_up = MeshPanel::close_up(drawing, &plane, [width, height.max(300.0)], &marks);
        whole.locate(&close_up, &mut overview);
        close_up.draw(caption("Close up"), mesh, &marks)
    };
    sheet.row(&[overview, beside]);
    Some(sheet.finish(&[legend, Key::edges(drawing)].concat()))
}

/// What shows the fault, and its legend.
fn marks(error: &ReplayError, mesh: &Triangulation, plane: &Plane) -> (Marks, Vec<Key>) {
    let mut marks =
        Marks { quadrilaterals: Vec::from_iter(error.quadrilateral()), ..Marks::default() };
    let mut legend = Vec::new();
    let mut mark = |edge: Edge, pen, meaning| {
        let [a, b] = edge.ends();
        // A claim may name any numbers at all.
        if a != b && [a, b].iter().all(|v| plane.vertices.binary_search(v).is_ok()) {
            marks.edges.push((edge, pen));
            legend.push(Key::Line(pen, meaning));
        }
    };
    let ReplayError::BadFlip { edge, fault, quadrilateral, .. } = *error else {
        mark(error.edge(), Pen::REMOVE, "the first edge left");
        return (marks, legend);
    };
    if let Some([_, b, _, d]) = quadrilateral {
        mark(Edge::new(b, d), Pen::INSERT, "the other diagonal");
    }
    if let Fault::WrongInsert { claimed, .. } = fault {
        mark(claimed, ABSENT, "claimed to be inserted");
    }
    match fault {
        Fault::NoSuchEdge | Fault::AlreadyRemoved(_) => {
            mark(edge, ABSENT, "claimed, but not there")
        }
        _ => mark(edge, Pen::REMOVE, "the edge to flip"),
    }
    if let (
        Fault::Unflippable(cause @ (FlipError::NotConvex | FlipError::Collinear)),
        Some([a, b, c, d]),
    ) = (fault, quadrilateral)
    {
        marks.rings.push((if mesh.points().turns_left(d, a, b) { c } else { a }, CORNER));
        let is_straight = cause == FlipError::Collinear;
        legend
            .push(Key::Ring(CORNER, if is_straight { "straight corner" } else { "reflex corner" }));
    }
    (marks, legend)
}
