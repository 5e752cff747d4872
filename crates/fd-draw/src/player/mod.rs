//! The HTML page that plays a sequence. The scripts beside this file are its whole program.

use fd_dag::{Dag, Replay};
use fd_tri::{Edge, EdgeId};
use serde_json::{Value, json};

use crate::layout::Layout;
use crate::plane::{Plane, outline};
use crate::sheet::Key;
use crate::style::{self, Role};
use crate::svg::Escaped;
use crate::{Drawing, words};

const SCRIPT: &str = concat!(
    "'use strict';\n",
    include_str!("sequence.js"),
    include_str!("pane.js"),
    include_str!("mesh.js"),
    include_str!("tree.js"),
    include_str!("graph.js"),
    include_str!("player.js"),
);

pub(crate) fn page(drawing: &Drawing, dag: &Dag) -> String {
    let plane = Plane::new(drawing.instance, dag.flips());
    let [headline, grounds] = words::verdict(drawing, dag);
    let facts = words::difference(drawing, plane.vertices.len()) + &plane.notes();
    let title = drawing.title.as_deref();
    let data = json!({
        "mesh": mesh(drawing, &plane, dag),
        "graph": graph(dag),
        "leaves": drawing.as_trees.then(|| drawing.leaf_labels()),
        "byRounds": drawing.rounds.is_some(),
        "style": style(),
    });
    format!(
        include_str!("page.html"),
        tab = Escaped(title.unwrap_or(&headline)),
        title = Escaped(title.unwrap_or_default()),
        headline = Escaped(&headline),
        grounds = Escaped(&grounds),
        facts = Escaped(&facts),
        legend = legend(drawing),
        css = include_str!("page.css"),
        // With no "<" in it, nothing in the data can end its element.
        data = data.to_string().replace('<', "\\u003c"),
        script = SCRIPT,
    )
}

/// The edges that are shown, on their own vertices. A flip hands its edge's slot to the new edge.
fn mesh(drawing: &Drawing, plane: &Plane, dag: &Dag) -> Value {
    let start = drawing.instance.start();
    let slots: Vec<EdgeId> =
        start.edge_ids().filter(|&id| drawing.as_trees || plane.shows(start, id)).collect();
    let mut vertices: Vec<u32> = slots.iter().flat_map(|&id| start.edge(id).ends()).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let local = |vertex: u32| vertices.partition_point(|&other| other < vertex);
    let edge = |edge: Edge, role: Role| {
        let [a, b] = edge.ends().map(local);
        [a, b, role as usize]
    };
    let mut replay = Replay::of(drawing.instance);
    let flips = dag.flips().iter().map(|&flip| {
        replay.flip(flip).expect("the sequence belongs to the instance");
        let slot = slots.partition_point(|&id| Some(id) < replay.find(flip.insert()));
        let [remove, insert] =
            [flip.remove(), flip.insert()].map(|e| edge(e, drawing.inner_role(e)));
        (slot, remove, insert)
    });
    json!({
        "flips": flips.collect::<Vec<_>>(),
        "size": plane.whole.size,
        "points": vertices.iter().map(|&v| plane.at(v).map(|x| round(x, 1e10))).collect::<Vec<_>>(),
        "numbers": vertices.iter().copied().map(&drawing.number).collect::<Vec<_>>(),
        "edges": slots.iter().map(|&id| edge(start.edge(id), drawing.role(start, id))).collect::<Vec<_>>(),
        "outline": outline(start).into_iter().map(|walk| walk.into_iter().map(local).collect()).collect::<Vec<Vec<_>>>(),
        "spacing": (plane.whole.size[0] * plane.whole.size[1] / plane.vertices.len() as f64).sqrt(),
    })
}

fn graph(dag: &Dag) -> Value {
    let (rounds, arcs) = (dag.rounds(), dag.arcs());
    let layout = Layout::new(&rounds, &arcs, &dag.components());
    let rounded = |xs: &[f64]| xs.iter().map(|&x| round(x, 100.0)).collect::<Vec<_>>();
    let arcs = arcs.iter().zip(&layout.lanes).map(|([from, to], lane)| (from, to, rounded(lane)));
    json!({ "rounds": rounds, "arcs": arcs.collect::<Vec<_>>(), "x": rounded(&layout.x), "width": layout.width })
}

fn style() -> Value {
    json!({
        "roles": Role::ALL.map(|role| json!({ "colour": role.pen().colour, "width": role.pen().width })),
        "ink": style::INK, "muted": style::MUTED, "grey": style::GREY, "paper": style::PAPER,
        "region": style::REGION, "yellow": style::YELLOW, "vermilion": style::VERMILION, "blue": style::BLUE,
    })
}

fn legend(drawing: &Drawing) -> String {
    let [width, height] = Key::SIZE;
    let item = |key: Key| {
        let (swatch, meaning) = (key.swatch(), key.meaning());
        format!(
            r#"<li><svg width="{width}" height="{height}" aria-hidden="true">{swatch}</svg>{meaning}</li>"#
        )
    };
    Key::edges(drawing).into_iter().chain(Key::NEXT_FLIP).map(item).collect()
}

fn round(value: f64, steps_per_unit: f64) -> f64 {
    (value * steps_per_unit).round() / steps_per_unit
}
