//! A centre among the members of its collection.

use std::ops::Range;

use fd_tri::{Edge, EdgeIndex, Triangulation};
use rustc_hash::FxHashSet;

use super::mesh_panel::{Marks, MeshPanel};
use super::tree_panel;
use crate::plane::Plane;
use crate::sheet::{Frame, Key, Sheet};
use crate::style::{MUTED, Pen, Role};
use crate::svg::Path;
use crate::{CenterDrawing, Drawing, words};

/// Further members are left out, and so are those beyond so many edges in all.
const MAX_MEMBERS: usize = 60;
const MAX_EDGES: usize = 600_000;
const MAX_COLUMNS: usize = 5;

pub(crate) fn center(center: &CenterDrawing) -> String {
    let (mesh, all) = (center.paths.center(), center.collection.members().len());
    let shown = all.min((MAX_EDGES / mesh.edge_count()).clamp(2, MAX_MEMBERS));
    let first = center.instance(0);
    let plane = Plane::new(&first, center.paths.paths().iter().flatten().flatten());
    let mut drawing = center.drawing(&first);
    drawing.contested = Some(contested(mesh, center.collection.members()));

    let [headline, grounds] = center.verdict();
    let mut sheet = Sheet::new(&drawing, plane.sheet_width(), &headline);
    sheet.paragraph(&grounds);
    let mut facts = format!("{}.{}", words::size(&drawing, plane.vertices.len()), plane.notes());
    if shown < all {
        facts += &format!(" Only the first {shown} inputs are drawn.");
    }
    sheet.paragraph(&facts);

    let members = |range: Range<usize>, width| {
        let frame = |member| {
            let instance = center.instance(member);
            let caption = Frame::fitted(center.caption(member), width);
            panel(&center.drawing(&instance), &plane, caption, instance.start(), width)
        };
        Vec::from_iter(range.map(frame))
    };
    let middle =
        |width| framed(panel(&drawing, &plane, ["Centre", ""].map(Into::into), mesh, width));
    let half = shown.div_ceil(2);
    if shown <= 2 {
        let width = sheet.column_width(3);
        let mut frames = members(0..shown, width);
        frames.insert(1, middle(width));
        sheet.centred_row(&frames);
    } else {
        let columns = half.div_ceil(half.div_ceil(MAX_COLUMNS));
        let width = sheet.column_width(columns.max(3));
        members(0..half, width).chunks(columns).for_each(|row| sheet.centred_row(row));
        sheet.centred_row(&[middle(sheet.column_width(2))]);
        members(half..shown, width).chunks(columns).for_each(|row| sheet.centred_row(row));
    }

    let mut legend = vec![
        Key::Line(Role::Necessary.pen(), "not in the centre"),
        Key::Line(Role::Gained.pen(), "in the centre, and not in every input"),
        Key::Line(Role::Common.pen(), "shared"),
    ];
    legend.extend(mesh.fixed_edges().next().map(|_| Key::of(Role::Fixed)));
    sheet.finish(&legend)
}

/// The edges of the centre that some member lacks.
fn contested(center: &Triangulation, members: &[Triangulation]) -> FxHashSet<Edge> {
    let lacking = |member| {
        let index = EdgeIndex::new(member);
        center.edge_ids().map(|id| center.edge(id)).filter(move |&edge| index.find(edge).is_none())
    };
    members.iter().flat_map(lacking).collect()
}

fn panel(
    drawing: &Drawing,
    plane: &Plane,
    caption: [String; 2],
    mesh: &Triangulation,
    width: f64,
) -> Frame {
    match drawing.as_trees {
        true => tree_panel::draw(drawing, caption, mesh, width, &[]),
        false => MeshPanel::whole(drawing, plane, width).draw(caption, mesh, &Marks::default()),
    }
}

fn framed(mut frame: Frame) -> Frame {
    let [right, bottom] = frame.size.map(|side| side - 1.0);
    let corners = [[1.0, 1.0], [right, 1.0], [right, bottom], [1.0, bottom], [1.0, 1.0]];
    frame.content.stroke(&Path::line(corners), Pen::solid(MUTED, 1.2));
    frame
}
