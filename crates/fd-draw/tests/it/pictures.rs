use std::collections::BTreeSet;

use fd_dag::{Claim, Dag, RoundsProof, Trace};
use fd_draw::{CenterDrawing, Drawing};
use fd_proof::{Part, Proof};
use fd_testkit::{Family, case};
use fd_tri::{Edge, Instance, PointSet};
use roxmltree::{Document, Node};

use crate::samples::{HOSTILE, comb, delaunay, star, walk, worked_example};

const VERMILION: &str = "#d55e00";
const BLUE: &str = "#0072b2";
const YELLOW: &str = "#fbf0a6";

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text().map(str::to_owned)).collect()
}

/// All the text, with its line breaks undone.
fn says(svg: &str, text: &str) -> bool {
    texts(svg).concat().contains(text)
}

/// The pictures in a sheet, without the legend's swatches.
fn frames<'a>(document: &'a Document) -> Vec<Node<'a, 'a>> {
    let is_frame = |node: &Node| node.has_tag_name("svg") && node.attribute("width") != Some("28");
    document.root_element().children().filter(is_frame).collect()
}

/// The runs of points in the paths of a frame that have this stroke or fill.
fn lines<'a>(frame: Node<'a, 'a>, attribute: &str, value: &str) -> Vec<Vec<&'a str>> {
    (frame.children().filter(|node| node.attribute(attribute) == Some(value)))
        .filter_map(|node| node.attribute("d"))
        .flat_map(|data| data.split('M').skip(1).map(|line| line.split('L').collect()))
        .collect()
}

/// The same for a mesh, as sorted vertices. Its dots are drawn in the order of their numbers.
fn shapes(frame: Node, attribute: &str, value: &str) -> BTreeSet<Vec<u32>> {
    let dots = frame.children().filter_map(|node| node.attribute("d")).find(|d| d.ends_with("h0"));
    let dots: Vec<_> = dots.unwrap().split("h0").map(|dot| dot.trim_start_matches('M')).collect();
    let vertex = |point| dots.iter().position(|&dot| dot == point).unwrap() as u32;
    let sorted =
        |line: Vec<_>| Vec::from_iter(line.into_iter().map(vertex).collect::<BTreeSet<_>>());
    lines(frame, attribute, value).into_iter().map(sorted).collect()
}

fn every_picture(drawing: &Drawing, instance: &Instance, dag: &Dag) -> [String; 5] {
    [
        drawing.pair_svg(),
        drawing.sequence_svg(dag),
        drawing.dag_svg(dag),
        drawing.trace_svg(dag, &Trace::new(instance, dag)),
        drawing.refusal_svg([Edge::new(0, 0)]).unwrap(),
    ]
}

#[test]
fn the_pair_marks_exactly_the_differing_edges() {
    for name in ["worked-example", "holes", "lattice-far-offset", "capped-channel-fixed"] {
        let instance = case(name).instance;
        let svg = Drawing::new(&instance).pair_svg();
        let document = Document::parse(&svg).unwrap();
        let [start, target] = [instance.start(), instance.target()].map(|mesh| {
            mesh.edge_ids().map(|id| mesh.edge(id).ends().to_vec()).collect::<BTreeSet<_>>()
        });
        let [left, right] = frames(&document)[..] else { panic!("{name} needs two frames") };
        assert_eq!(shapes(left, "stroke", VERMILION), &start - &target, "{name}");
        assert_eq!(shapes(right, "stroke", BLUE), &target - &start, "{name}");
        assert!(
            lines(left, "stroke", BLUE).is_empty() && lines(right, "stroke", VERMILION).is_empty()
        );
        assert_eq!(says(&svg, "fixed"), name.ends_with("fixed"));
    }
}

#[test]
fn each_frame_of_the_strip_marks_the_next_flip() {
    let (instance, dag) = worked_example();
    let svg = Drawing::new(&instance).sequence_svg(&dag);
    let document = Document::parse(&svg).unwrap();
    let frames = frames(&document);
    assert_eq!(frames.len(), 10);
    for (&frame, flip) in frames.iter().zip(dag.flips()) {
        let mut corners = [flip.remove().ends(), flip.insert().ends()].concat();
        corners.sort_unstable();
        assert_eq!(shapes(frame, "fill", YELLOW), [corners].into());
        assert!(shapes(frame, "stroke", VERMILION).contains(&flip.remove().ends()[..]));
    }
    assert_eq!(shapes(frames[9], "stroke", BLUE).len(), 9);
}

#[test]
fn a_strip_shows_close_ups_of_a_large_mesh_and_is_left_out_when_long() {
    let count = |length| {
        let (instance, dag) = walk(&delaunay(500), length);
        frames(&Document::parse(&Drawing::new(&instance).sequence_svg(&dag)).unwrap()).len()
    };
    assert_eq!([count(29), count(30)], [2 + 29, 2]);

    let has_strip = |leaves| {
        let (instance, dag) = walk(&comb(leaves), 1);
        says(&Drawing::new(&instance).as_trees(true).sequence_svg(&dag), "Rotation 1")
    };
    assert!(has_strip(24) && !has_strip(25));
}

#[test]
fn only_a_bound_that_meets_the_length_makes_a_sequence_shortest() {
    let instance = case("unorderable-0").instance;
    let dag = Dag::new(&instance, fd_testkit::bfs_sequence(&instance)).unwrap();
    let with = |bound, proof| Drawing::new(&instance).lower_bound(bound, &proof).sequence_svg(&dag);
    let unproved = Drawing::new(&instance).sequence_svg(&dag);
    assert!(says(&unproved, "Flip distance between 8 and 10") && says(&unproved, "not proved"));
    assert!(says(&with(9, Proof::Weights(None)), "between 9 and 10"));
    assert_eq!(with(11, Proof::Weights(None)), unproved);
    assert!(says(
        &with(10, Proof::Weights(None)),
        "10This sequence is shortest. Proof: triangle weights"
    ));
    let search = Proof::search(9, Proof::Weights(None));
    assert!(says(&with(10, search.clone()), "exhaustive search, from a checkable bound of 9"));
    let sum = Proof::Parts(vec![Part::new([0, 1, 2], 10, search)]);
    assert!(says(&with(10, sum), "1 independent part, with an exhaustive search in 1"));
}

#[test]
fn the_graph_has_a_row_for_each_round_and_an_arrow_for_each_arc() {
    let (instance, dag) = worked_example();
    let svg = Drawing::new(&instance).dag_svg(&dag);
    let document = Document::parse(&svg).unwrap();
    let nodes = document
        .descendants()
        .filter(|node| node.has_tag_name("rect") && node.parent().unwrap().has_tag_name("g"));
    let tops: Vec<u32> = nodes.map(|node| node.attribute("y").unwrap().parse().unwrap()).collect();
    let row = |&top: &u32| (0..9).filter(|&flip| tops[flip] == top).collect::<Vec<_>>();
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(&tops).into_iter().map(row)), dag.rounds());
    let heads = |colour| lines(frames(&document)[0], "fill", colour).len();
    assert_eq!([heads(BLUE), heads("#5f6b76")], [3, 5]);
}

#[test]
fn the_forest_states_its_partition_and_what_is_not_needed() {
    let (instance, dag) = worked_example();
    let drawing = Drawing::new(&instance);
    let trace = Trace::starting_from(&instance, &dag, &[Edge::new(0, 7), Edge::new(0, 4)]);
    let svg = drawing.trace_svg(&dag, &trace);
    assert!(
        says(&svg, "9 flips in 2 iterations") && says(&svg, "(6, 3)") && !says(&svg, "not needed")
    );

    let last = dag.flips()[8];
    let detour = Dag::new(&instance, [dag.flips(), &[last.reversed(), last]].concat()).unwrap();
    let svg = drawing.trace_svg(&detour, &Trace::new(&instance, &detour));
    assert!(
        says(&svg, "2 flips left, so the sequence is not shortest") && says(&svg, "not needed")
    );
}

#[test]
fn a_refusal_shows_the_quadrilateral_and_its_fault() {
    let (instance, dag) = worked_example();
    let drawing = Drawing::new(&instance).vertex_numbers(|v| v.saturating_add(1));
    assert_eq!(drawing.refusal_svg(dag.flips()), None);

    let bent = [[0.0, 0.0], [1.0, -1.0], [0.5, 0.0], [1.0, 1.0]];
    let triangles = [[0, 1, 2], [0, 2, 3]];
    let dart = Instance::new(PointSet::new(bent).unwrap(), &triangles, &triangles, &[]).unwrap();
    let svg = Drawing::new(&dart).refusal_svg([Edge::new(0, 2)]).unwrap();
    let document = Document::parse(&svg).unwrap();
    let frame = frames(&document)[0];
    assert_eq!(shapes(frame, "fill", YELLOW), [vec![0, 1, 2, 3]].into());
    assert_eq!(shapes(frame, "stroke", VERMILION), [vec![0, 2]].into());
    let ring = frame.children().find(|node| node.has_tag_name("rect")).unwrap();
    let ring_x: f64 = ring.attribute("x").unwrap().parse().unwrap();
    assert_eq!(ring_x + 8.5, 222.0, "the reflex corner is in the middle of the frame");
    assert!(says(&svg, "reflex corner"));

    let claim = |remove: [u32; 2], insert: Option<[u32; 2]>| {
        [Claim::new(remove.into(), insert.map(Edge::from))]
    };
    for (claims, text) in [
        (claim([0, 1], None), "cannot remove edge 1-2: it is on the boundary"),
        (claim([3, 9], None), "claimed, but not there"),
        (claim([3, u32::MAX], None), "there is no vertex"),
        (claim([0, 5], Some([4, 7])), "claimed to be inserted"),
        (claim([0, 5], Some([4, 99])), "inserts 5-7, not 5-100"),
        (claim([0, 5], None), "The target is not reached"),
    ] {
        assert!(says(&drawing.refusal_svg(claims).unwrap(), text), "{text}");
    }
}

#[test]
fn trees_are_drawn_only_for_a_numbered_polygon() {
    let (instance, dag) = walk(&comb(3), 2);
    let svg = Drawing::new(&instance).as_trees(true).sequence_svg(&dag);
    assert!(says(&svg, "Rotation 1right at 2") && says(&svg, "Rotation 2left at 1"));

    let (instance, dag) = walk(&comb(7), 1);
    let svg = Drawing::new(&instance).as_trees(true).sequence_svg(&dag);
    assert!(says(&svg, "Rotation distance 1") && says(&svg, "7 leaves"));
    assert!(says(&svg, "Start6543211234567"), "the nodes from the root down, then the leaves");
    let document = Document::parse(&svg).unwrap();
    let links = |colour| lines(frames(&document)[0], "stroke", colour).len();
    assert_eq!([links(VERMILION), links("#a9b2bb")], [1, 11]);

    let holes = case("holes").instance;
    assert_eq!(Drawing::new(&holes).as_trees(true).pair_svg(), Drawing::new(&holes).pair_svg());
}

#[test]
fn text_stays_text() {
    let (instance, dag) = walk(&comb(5), 3);
    let names = ["<b>&\u{1}", "", "</script> is too long"].map(String::from).to_vec();
    let drawing = Drawing::new(&instance).title(HOSTILE).as_trees(true).leaf_names(names);
    for svg in every_picture(&drawing, &instance, &dag) {
        assert!(says(&svg, HOSTILE) && !svg.contains("<script"));
    }
    assert!(says(&drawing.pair_svg(), "<b>&\u{fffd}2</script> is …45"));
    let html = drawing.html(&dag);
    assert_eq!([html.matches("<script").count(), html.matches("<b>").count()], [3, 0]);
}

#[test]
fn every_picture_is_well_formed_on_any_shape_and_length() {
    let sliver =
        PointSet::new([[0.0, 0.0], [1e30, 0.0], [1e30, 1e-30], [0.0, 1e-30], [-1e50, 7.0]]);
    let halves = [[0, 1, 2], [0, 2, 3]];
    let sliver = Instance::new(sliver.unwrap(), &halves, &halves, &[]).unwrap();
    assert!(says(
        &Drawing::new(&sliver).pair_svg(),
        "4 points; the target lacks 0 edges of the start. The y axis is stretched 2.0e59 times."
    ));

    let families = Family::ALL.map(|family| family.instance(14, 1).start().clone());
    let meshes = families.into_iter().chain([sliver.start().clone(), delaunay(300), comb(3)]);
    let walks = meshes.flat_map(|mesh| [0, 1, 12, 150, 1200].map(|length| walk(&mesh, length)));
    for (instance, dag) in walks.chain([walk(&comb(2), 0)]) {
        for svg in every_picture(&Drawing::new(&instance).as_trees(true), &instance, &dag) {
            assert!(!frames(&Document::parse(&svg).unwrap()).is_empty());
            assert!(!svg.contains("NaN") && !svg.contains("inf"));
        }
    }
}

#[test]
fn a_huge_mesh_is_cut_down_to_what_changes() {
    let (instance, dag) = walk(&delaunay(40_000), 50);
    let drawing = Drawing::new(&instance);
    for picture in [drawing.sequence_svg(&dag), drawing.html(&dag)] {
        assert!(
            picture.contains("Edges far from any change are left out") && picture.len() < 200_000
        );
    }
}

#[test]
fn a_schedule_has_a_frame_for_each_round_and_its_own_bounds() {
    let (instance, dag) = worked_example();
    let by_rounds = |bound| {
        Drawing::new(&instance).by_rounds(bound, &RoundsProof::Crossings).sequence_svg(&dag)
    };
    let svg = by_rounds(4);
    assert!(says(&svg, "Fewest rounds: 4") && says(&svg, "Round 4") && !says(&svg, "distance"));
    let document = Document::parse(&svg).unwrap();
    let marked = frames(&document).into_iter().map(|frame| shapes(frame, "fill", YELLOW).len());
    assert_eq!(marked.collect::<Vec<_>>(), [4, 3, 1, 1, 0]);
    assert!(says(&by_rounds(3), "between 3 and 4") && says(&by_rounds(5), "between 1 and 4"));
}

#[test]
fn a_centre_stands_among_its_members_and_their_differences_are_marked() {
    let edges = |mesh: &fd_tri::Triangulation| {
        mesh.edge_ids().map(|id| mesh.edge(id).ends().to_vec()).collect::<BTreeSet<_>>()
    };
    for lengths in [&[3][..], &[3, 6], &[3, 0, 6, 9, 12]] {
        let (collection, paths) = star(&delaunay(20), lengths);
        let svg = CenterDrawing::new(&collection, &paths).svg();
        let document = Document::parse(&svg).unwrap();
        let (mut frames, center) = (frames(&document), edges(paths.center()));
        let middle = frames.remove(lengths.len().div_ceil(2));
        assert_eq!(frames.len(), lengths.len());
        let mut contested = BTreeSet::new();
        for (frame, member) in frames.into_iter().zip(collection.members()) {
            assert_eq!(shapes(frame, "stroke", VERMILION), &edges(member) - &center);
            contested.extend(&center - &edges(member));
        }
        assert_eq!(shapes(middle, "stroke", BLUE), contested);
    }
}

#[test]
fn a_centre_is_called_optimal_only_at_its_bound() {
    let (collection, paths) = star(&comb(9), &[2; 70]);
    let drawing = || CenterDrawing::new(&collection, &paths).trees(Some(Vec::new()));
    let svg = drawing().lower_bound(140).title(HOSTILE).names(vec![HOSTILE.into()]).svg();
    assert!(says(&svg, "Centre of 70 trees: 140 rotations in all") && says(&svg, "No tree has"));
    assert!(says(&svg, HOSTILE) && says(&svg, "Only the first 60 inputs"));
    assert!(says(&drawing().lower_bound(139).svg(), "Every centre costs at least 139"));
    assert!(says(&drawing().lower_bound(141).svg(), "not proved optimal"));
}
