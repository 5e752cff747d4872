//! Start and target, and the strip of flips between them.

use fd_dag::{Dag, Replay};
use fd_tri::Flip;

use super::mesh_panel::{Marks, MeshPanel};
use super::tree_panel;
use crate::plane::Plane;
use crate::sheet::{Frame, Key, Sheet};
use crate::{Drawing, numbers, words};

/// The longest sequence that is drawn as a strip.
const MAX_STRIP: usize = 29;

pub(crate) fn pair(drawing: &Drawing, dag: Option<&Dag>) -> String {
    let steps = dag.map_or(Vec::new(), |dag| steps(drawing, dag));
    let plane = Plane::new(drawing.instance, &[]);
    let width = plane.sheet_width();
    let verdict = dag.map(|dag| words::verdict(drawing, dag));
    let mut sheet =
        Sheet::new(drawing, width, verdict.as_ref().map_or("Start and target", |v| &v[0]));
    if let Some([_, grounds]) = &verdict {
        sheet.paragraph(grounds);
    }
    sheet.paragraph(&(words::difference(drawing, plane.vertices.len()) + &plane.notes()));

    let mut legend = Key::edges(drawing);
    let columns = strip_columns(drawing, &plane, &sheet, steps.len());
    // A mesh that is too fine for the strip has close-ups there, but a tree or a round has none.
    let has_close_ups = !drawing.as_trees && drawing.rounds.is_none();
    let has_strip = (1..=MAX_STRIP).contains(&steps.len()) && (columns.is_some() || has_close_ups);
    // A strip of whole meshes begins with the start and ends with the target anyway.
    if !has_strip || columns.is_none() || drawing.as_trees {
        draw_ends(&mut sheet, drawing, &plane);
    }
    if has_strip {
        draw_strip(&mut sheet, drawing, &plane, &steps, columns);
        let [remove, insert] = Key::NEXT_FLIP;
        let node = Key::Ring(tree_panel::NEW_NODE, "where the upper node goes");
        legend.extend([remove, if drawing.as_trees { node } else { insert }]);
    }
    sheet.finish(&legend)
}

/// What each frame of the strip marks: one flip, or one round.
fn steps(drawing: &Drawing, dag: &Dag) -> Vec<Vec<Flip>> {
    let flips = |round: Vec<usize>| round.into_iter().map(|at| dag.flips()[at]).collect();
    match drawing.rounds {
        Some(_) => dag.rounds().into_iter().map(flips).collect(),
        None => dag.flips().iter().map(|&flip| vec![flip]).collect(),
    }
}

fn draw_ends(sheet: &mut Sheet, drawing: &Drawing, plane: &Plane) {
    let ends = [("Start", drawing.instance.start()), ("Target", drawing.instance.target())];
    let width = sheet.column_width(2);
    let caption = |name: &str| [name.to_owned(), String::new()];
    if drawing.as_trees {
        sheet.row(
            &ends.map(|(name, mesh)| tree_panel::draw(drawing, caption(name), mesh, width, &[])),
        );
    }
    let panel = MeshPanel::whole(drawing, plane, width);
    sheet.row(&ends.map(|(name, mesh)| {
        panel.draw(caption(if drawing.as_trees { "" } else { name }), mesh, &Marks::default())
    }));
}

/// The most frames in a row that leave the whole mesh or tree legible, if any number does.
fn strip_columns(drawing: &Drawing, plane: &Plane, sheet: &Sheet, flips: usize) -> Option<usize> {
    let is_legible = |&columns: &usize| {
        let width = sheet.column_width(columns);
        if drawing.as_trees {
            tree_panel::is_legible(plane.vertices.len() - 1, width)
        } else {
            MeshPanel::whole(drawing, plane, width).is_legible()
        }
    };
    let frames = flips + 1;
    let most = (if drawing.as_trees { 2 } else { 3 }..=5).rev().find(is_legible)?;
    // As few columns as give the same number of rows.
    Some(frames.div_ceil(frames.div_ceil(most)).max(most.min(3)))
}

/// With no number of `columns`, each frame is a close-up of its flip.
fn draw_strip(
    sheet: &mut Sheet,
    drawing: &Drawing,
    plane: &Plane,
    steps: &[Vec<Flip>],
    columns: Option<usize>,
) {
    let noun = drawing.step_noun();
    let caption = |position: usize| match steps.get(position) {
        Some(round) if drawing.rounds.is_some() => {
            [format!("Round {}", position + 1), numbers::count(round.len(), &noun.to_lowercase())]
        }
        Some(step) => [format!("{noun} {}", position + 1), drawing.flip_name(step[0])],
        None => ["Target".to_owned(), String::new()],
    };
    let needed = (0..steps.len()).map(|at| Frame::caption_width(&caption(at))).fold(0.0, f64::max);
    let fits = |&count: &usize| sheet.column_width(count) >= needed;
    let in_a_row = (1..=columns.unwrap_or(6)).rev().find(fits).unwrap_or(1);
    let width = sheet.column_width(in_a_row);
    let mut replay = Replay::of(drawing.instance);
    let mut frames = Vec::new();
    for position in 0..steps.len() + usize::from(columns.is_some()) {
        let (caption, next) =
            (caption(position), steps.get(position).map_or(&[][..], Vec::as_slice));
        let marks = Marks::of_flips(next);
        frames.push(if drawing.as_trees {
            tree_panel::draw(drawing, caption, replay.mesh(), width, next)
        } else if columns.is_some() {
            MeshPanel::whole(drawing, plane, width).draw(caption, replay.mesh(), &marks)
        } else {
            MeshPanel::close_up(drawing, plane, [width; 2], &marks).draw(
                caption,
                replay.mesh(),
                &marks,
            )
        });
        replay.round(next).expect("the sequence belongs to the instance");
    }
    frames.chunks(in_a_row).for_each(|row| sheet.row(row));
}
