//! The HTML page that plays sequences. The scripts beside this file are its whole program.

use fd_dag::{Dag, Replay};
use fd_tri::{Edge, EdgeId};
use serde_json::{Value, json};

use crate::layout::Layout;
use crate::plane::{Plane, outline};
use crate::sheet::Key;
use crate::style::{self, Role};
use crate::svg::Escaped;
use crate::{CenterDrawing, Drawing, words};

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
    let stage = Stage::new(drawing, &plane);
    let [headline, grounds] = words::verdict(drawing, dag);
    let facts = words::difference(drawing, plane.vertices.len()) + &plane.notes();
    let paths = [stage.path(drawing, dag, None)];
    let (by_rounds, legend) = (drawing.rounds.is_some(), Key::edges(drawing));
    stage.page([headline, grounds, facts], "Target", by_rounds, &paths, legend)
}

pub(crate) fn center_page(center: &CenterDrawing) -> String {
    let (first, paths) = (center.instance(0), center.paths.paths());
    let drawing = center.drawing(&first);
    let plane = Plane::new(&first, paths.iter().flatten().flatten());
    let stage = Stage::new(&drawing, &plane);
    let [headline, grounds] = center.verdict();
    let facts = format!("{}.{}", words::size(&drawing, plane.vertices.len()), plane.notes());
    let path = |member: usize| {
        let instance = center.instance(member);
        let dag = Dag::new(&instance, paths[member].iter().flatten())
            .expect("the paths belong to the collection");
        stage.path(&center.drawing(&instance), &dag, Some(center.caption(member).join(": ")))
    };
    let paths = Vec::from_iter((0..paths.len()).map(path));
    let mut legend = vec![
        Key::Line(Role::Necessary.pen(), "not in the centre"),
        Key::Line(Role::Gained.pen(), "new in the centre"),
        Key::of(Role::Common),
    ];
    legend.extend(first.start().fixed_edges().next().map(|_| Key::of(Role::Fixed)));
    stage.page([headline, grounds, facts], "Centre", center.by_rounds, &paths, legend)
}

/// What the paths of a page share: the vertices that are shown, which the page numbers anew.
struct Stage<'a> {
    drawing: &'a Drawing<'a>,
    plane: &'a Plane,
    vertices: Vec<u32>,
}

impl<'a> Stage<'a> {
    fn new(drawing: &'a Drawing, plane: &'a Plane) -> Self {
        let ends = |id| drawing.instance.start().edge(id).ends();
        let mut vertices: Vec<u32> = slots(drawing, plane).into_iter().flat_map(ends).collect();
        vertices.sort_unstable();
        vertices.dedup();
        Self { drawing, plane, vertices }
    }

    fn local(&self, vertex: u32) -> usize {
        self.vertices.partition_point(|&other| other < vertex)
    }

    /// The JSON of one sequence. A flip hands its edge's slot to the new edge.
    fn path(&self, drawing: &Drawing, dag: &Dag, name: Option<String>) -> String {
        let (start, slots) = (drawing.instance.start(), slots(drawing, self.plane));
        let edge = |edge: Edge, role: Role| {
            let [a, b] = edge.ends().map(|vertex| self.local(vertex));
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
        let edges = slots.iter().map(|&id| edge(start.edge(id), drawing.role(start, id)));
        let (flips, edges) = (Vec::from_iter(flips), Vec::from_iter(edges));
        json!({ "name": name, "flips": flips, "edges": edges, "graph": graph(dag) }).to_string()
    }

    fn mesh(&self) -> Value {
        let Self { drawing, plane, vertices } = self;
        let local = |walk: Vec<u32>| Vec::from_iter(walk.into_iter().map(|v| self.local(v)));
        json!({
            "size": plane.whole.size,
            "points": vertices.iter().map(|&v| plane.at(v).map(|x| round(x, 1e10))).collect::<Vec<_>>(),
            "numbers": vertices.iter().copied().map(&drawing.number).collect::<Vec<_>>(),
            "outline": outline(drawing.instance.start()).into_iter().map(local).collect::<Vec<_>>(),
            "spacing": (plane.whole.size[0] * plane.whole.size[1] / plane.vertices.len() as f64).sqrt(),
        })
    }

    /// `goal` is what the end of the `paths` is called.
    fn page(
        &self,
        [headline, grounds, facts]: [String; 3],
        goal: &str,
        by_rounds: bool,
        paths: &[String],
        keys: Vec<Key>,
    ) -> String {
        let title = self.drawing.title.as_deref();
        let data = json!({
            "mesh": self.mesh(),
            "leaves": self.drawing.as_trees.then(|| self.drawing.leaf_labels()),
            "byRounds": by_rounds,
            "goal": goal,
            "style": style(),
        });
        // With no "<" in it, nothing in the data can end its element.
        let safe = |json: String| json.replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            tab = Escaped(title.unwrap_or(&headline)),
            title = Escaped(title.unwrap_or_default()),
            headline = Escaped(&headline),
            grounds = Escaped(&grounds),
            facts = Escaped(&facts),
            goal = goal,
            legend = legend(keys),
            css = include_str!("page.css"),
            data = safe(data.to_string()),
            paths = safe(paths.join(",")),
            script = SCRIPT,
        )
    }
}

/// The edges of the start that are shown.
fn slots(drawing: &Drawing, plane: &Plane) -> Vec<EdgeId> {
    let start = drawing.instance.start();
    start.edge_ids().filter(|&id| drawing.as_trees || plane.shows(start, id)).collect()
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

fn legend(keys: Vec<Key>) -> String {
    let [width, height] = Key::SIZE;
    let item = |key: Key| {
        let (swatch, meaning) = (key.swatch(), key.meaning());
        format!(
            r#"<li><svg width="{width}" height="{height}" aria-hidden="true">{swatch}</svg>{meaning}</li>"#
        )
    };
    keys.into_iter().chain(Key::NEXT_FLIP).map(item).collect()
}

fn round(value: f64, steps_per_unit: f64) -> f64 {
    (value * steps_per_unit).round() / steps_per_unit
}
