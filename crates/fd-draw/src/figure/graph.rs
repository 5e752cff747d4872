//! D_F, alone or beside the forest G.

use fd_dag::{Dag, Trace, TrackTree};

use super::graph_panel::{GraphPanel, Look, Scale};
use crate::Drawing;
use crate::layout::Layout;
use crate::numbers::count;
use crate::sheet::{Key, Sheet};
use crate::style::{BLUE, GREY, INK, MUTED, PAPER, Pen, TINTS};

const MIN_WIDTH: f64 = 520.0;
const ARC: Pen = Pen::solid(MUTED, 1.1);
const CHAIN: Pen = Pen::solid(BLUE, 2.2);
const BRANCH: Pen = Pen::solid(INK, 1.6);
const ROOT: Pen = Pen::solid(INK, 2.4);
const UNUSED: Pen = Pen::dashed(GREY, 1.2);
const PLAIN: Look = Look { fill: PAPER, rim: ARC, badge: None };
const WAITS: Key = Key::Line(ARC, "the lower flip waits for the upper");

pub(crate) fn dependencies(drawing: &Drawing, dag: &Dag) -> String {
    let (flips, rounds, arcs, components) =
        (dag.flips(), dag.rounds(), dag.arcs(), dag.components());
    let layout = Layout::new(&rounds, &arcs, &components);
    let scale = Scale::new(drawing, flips, layout.width, rounds.len());
    let width = scale.width(&layout).max(MIN_WIDTH);
    let headline = format!("{} in {}", count(flips.len(), "flip"), count(rounds.len(), "round"));
    let mut sheet = Sheet::new(drawing, width, &headline);
    sheet.paragraph(&format!(
        "The dependency graph has {} and {}. The flips of a round can be made at once.",
        count(arcs.len(), "arc"),
        count(components.len(), "component"),
    ));

    let chain = dag.longest_chain();
    let is_on_chain = |flip: usize| chain[layout.round[flip]] == flip;
    let is_link = |[from, to]: [usize; 2]| is_on_chain(from) && chain[layout.round[from] + 1] == to;
    let mut panel = GraphPanel::new(&layout, scale, width);
    panel.arcs(&arcs, ARC, true, |arc| !is_link(arc));
    panel.arcs(&arcs, CHAIN, true, is_link);
    panel.nodes(drawing, flips, |flip| {
        if is_on_chain(flip) { Look { rim: CHAIN, ..PLAIN } } else { PLAIN }
    });
    sheet.row(&[panel.finish("", "")]);
    sheet.finish(&[WAITS, Key::Line(CHAIN, "a longest chain")])
}

pub(crate) fn forest(drawing: &Drawing, dag: &Dag, trace: &Trace) -> String {
    let (flips, rounds, arcs, trees) = (dag.flips(), dag.rounds(), dag.arcs(), trace.trees());
    let branches: Vec<_> =
        trees.iter().flat_map(TrackTree::edges).map(|[parent, child]| [child, parent]).collect();
    let unused = trace.unused().iter().map(|&flip| vec![flip]);
    let groups: Vec<_> = trees.iter().map(TrackTree::flips).chain(unused).collect();
    let layouts =
        [Layout::new(&rounds, &arcs, &dag.components()), Layout::new(&rounds, &branches, &groups)];
    let scale = Scale::new(drawing, flips, layouts[0].width + layouts[1].width, rounds.len());
    let widths = layouts.each_ref().map(|layout| scale.width(layout).max(MIN_WIDTH / 2.0));

    let made = count(flips.len() - trace.unused().len(), "flip");
    let headline = format!("NDTRV makes {made} in {}", count(trees.len(), "iteration"));
    let mut sheet = Sheet::new(drawing, Sheet::row_width(&widths), &headline);
    sheet.paragraph(&summary(trace));

    let mut looks = vec![Look { rim: UNUSED, ..PLAIN }; flips.len()];
    for (iteration, (tree, members)) in trees.iter().zip(&groups).enumerate() {
        let fill = TINTS[iteration % TINTS.len()];
        members.iter().for_each(|&flip| looks[flip] = Look { fill, ..PLAIN });
        looks[tree.root()] = Look { fill, rim: ROOT, badge: Some(iteration + 1) };
    }
    let [mut left, mut right] =
        [0, 1].map(|side| GraphPanel::new(&layouts[side], scale, widths[side]));
    left.arcs(&arcs, ARC, true, |_| true);
    left.nodes(drawing, flips, |flip| match looks[flip] {
        Look { badge: Some(_), fill, .. } => Look { fill, ..PLAIN },
        look => look,
    });
    right.arcs(&branches, BRANCH, false, |_| true);
    right.nodes(drawing, flips, |flip| looks[flip]);
    sheet.row(&[left.finish("Dependency graph", ""), right.finish("Forest G", "")]);

    let mut legend =
        vec![WAITS, Key::Line(BRANCH, "a move"), Key::Ring(ROOT, "where an iteration starts")];
    if !trace.unused().is_empty() {
        legend.push(Key::Ring(UNUSED, "not needed"));
    }
    sheet.finish(&legend)
}

fn summary(trace: &Trace) -> String {
    const LISTED: usize = 30;
    let sizes = trace.partition();
    let listed = sizes.iter().take(LISTED).map(usize::to_string);
    let listed: Vec<_> = listed.chain((sizes.len() > LISTED).then(|| "…".to_owned())).collect();
    let partition =
        format!("Each iteration builds one track tree. The partition is ({}).", listed.join(", "));
    match trace.unused().len() {
        0 => partition,
        unused => format!(
            "{partition} The target is reached with {} left, so the sequence is not shortest.",
            count(unused, "flip")
        ),
    }
}
