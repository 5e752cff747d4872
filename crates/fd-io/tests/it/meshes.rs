use fd_io::{Input, ReadOptions, Source};
use fd_tri::Edge;

use crate::*;

const OFF: &str = "OFF\n5 3 0\n0 0 0\n4 0 0\n6 3 0\n2 6 0\n-2 3 0\n3 0 1 2\n3 0 2 3\n3 0 3 4\n";
const OBJ: &str = "v 0 0 0\nv 4 0 0\nv 6 3 0\nv 2 6 0\nv -2 3 0\nf 1 2 3\nf 1 3 4\nf 1 4 5\n";
const WKT: &str = "TIN (((0 0, 4 0, 6 3, 0 0)), ((0 0, 6 3, 2 6, 0 0)), ((0 0, 2 6, -2 3, 0 0)))";
const REVERSED: &str = "OFF 5 3 0\n-2 3 0\n2 6 0\n6 3 0\n4 0 0\n0 0 0\n3 4 3 0\n3 3 2 1\n3 3 1 0\n";

#[test]
fn the_samples_are_one_instance() {
    for names in [
        &["pentagon.json"][..],
        &["pentagon-v1.json"],
        &["pentagon-v1.fdb"],
        &["points.csv", "start.txt", "target.txt"],
        &["start.off", "target.obj"],
        &["start.geojson", "target.wkt"],
        &["points.csv", "start.geojson", "target.obj"],
        &["start.off", "target.txt"],
    ] {
        assert_same(
            fd_io::read(names.iter().map(|name| sample(name))).unwrap().instance(),
            &pentagon(),
        );
    }
}

#[test]
fn meshes_as_programs_write_them() {
    let feature = |ring| {
        format!(
            r#"{{"geometry": {{"coordinates": [{ring}], "type": "Polygon"}}, "type": "Feature", "properties": null}}"#
        )
    };
    let features =
        ["[[0,0],[4,0],[6,3],[0,0]]", "[[0,0],[6,3],[2,6],[0,0]]", "[[0,0],[2,6],[-2,3],[-0.0,0]]"]
            .map(feature);
    for start in [
        OFF.replace("OFF\n", "# made by hand\nCOFF\n\n").replace(" 0\n", " 0 255 0 0 255\n"),
        OFF.replace("OFF\n", "OFF").replace("3 0 1 2", "3 0 1 2 0.5 0.5 0.5"),
        OFF.replace("OFF\n", "nOFF\n2\n").replace(" 0\n", "\n"),
        format!("mtllib a.mtl\no plate\n{}", OBJ.replace("f 1 2 3", "vt 0 0\nvn 0 0 1\ns off\nf 1/1/1 2//1 \\\n 3/1")),
        OBJ.replace("f 1 4 5", "f -5 -2 -1"),
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nFIELD f 1\nnote 1 1 string\n4%20m\n\nPOINTS 5 float 0 0 0 4 0 0\n6 3 0 2 6 0 -2 3 0\nPOLYGONS 3 12 3 0 1 2 3 0 2 3 3 0 3 4".into(),
        r#"{"Points": [[0,0],[4,0],[6,3],[2,6],[-2,3]], "ConnectivityList": [[1,2,3],[1,3,4],[1,4,5]]}"#.into(),
        WKT.into(),
        format!("# the plate\n{WKT}"),
        format!("SRID=4326;{}", WKT.replace("TIN", "multipolygon z").replace(", 0 0)", ", 0 0 1)")),
        "id,WKT\n1,\"POLYGON((0 0,4 0,6 3,0 0))\"\n2,\"TRIANGLE((0 0,6 3,2 6,0 0))\"\n3,\"POLYGON M((0 0 1,2 6 2,-2 3 3,0 0 1))\"".into(),
        format!("{}POLYGON EMPTY, {WKT}{}", "GEOMETRYCOLLECTION(".repeat(100_000), ")".repeat(100_000)),
        format!(r#"{{"type": "FeatureCollection", "bbox": [0, 0, 6, 6], "features": [{}]}}"#, features.join(",")),
        features.join("\n"),
        format!("\u{1e}{}", features.join("\n\u{1e}")),
    ] {
        assert_pentagon(&[&start, REVERSED]);
    }
    let node = "5 2 0 0\n0 0 0\n1 4 0\n2 6 3\n3 2 6\n4 -2 3\n";
    assert_pentagon(&[node, "3 3 0\n0 0 1 2\n1 0 2 3\n2 0 3 4\n", REVERSED]);
}

#[test]
fn a_second_mesh_is_matched_by_coordinates() {
    let pair = assert_pentagon(&[OBJ, REVERSED]);
    assert_eq!(pair.numbering().outer(0), 1);
    assert_noted(pair.notes(), "b: its vertices were matched by their coordinates");
    let nodes = [
        (3, "2, \"y\": 6"),
        (1, "4, \"y\": 0"),
        (0, "0, \"y\": 0"),
        (4, "-2, \"y\": 3"),
        (2, "6, \"y\": 3"),
    ]
    .map(|(id, rest)| format!(r#"{{"id": {id}, "x": {rest}}}"#));
    let graph = format!(r#"{{"nodes": [{}], "links": [[1, 3], [1, 4]]}}"#, nodes.join(","));
    assert_pentagon(&[OBJ, &graph]);
    // Its faults are told in its own numbers.
    assert_refused(
        &[OBJ, &REVERSED.replace("3 3 1 0", "3 3 1 1")],
        "b, line 9: the triangle 3 1 1 is flat",
    );
    assert_refused(
        &[OBJ, &REVERSED.replace("2 6 0", "2.0001 6 0")],
        "b, line 3: vertex 1 at (2.0001, 6) is not a point of a, whose nearest is (2, 6)",
    );
}

#[test]
fn a_varying_z_gets_a_note() {
    assert_noted(
        assert_pentagon(&[&OFF.replace("6 3 0", "6 3 1"), REVERSED]).notes(),
        "a: z varies",
    );
    let slanted = "v 0 0 0\nv 1 1 0\nv 0 0 1\nf 1 2 3\n";
    assert_refused(&[slanted, slanted], "--plane");
}

#[test]
fn a_bad_mesh_is_refused_at_its_line() {
    for (start, expected) in [
        (OFF.replace("3 0 2 3", "4 0 2 3 4"), "a, line 9: this face has 4 corners"),
        (
            OFF.replace("5 3 0", "5 4 0"),
            "a, line 2: the header announces 4 faces, but the file ends after 3",
        ),
        (OFF.replace("5 3 0", "5 2 0"), "a, line 10: there are more lines"),
        (OFF.replace("5 3 0", "99999999999999 3 0"), "more than 20000000 vertices"),
        (OFF.replace("5 3 0", "19999999 3 0"), "the file ends after 8"),
        (OFF.replace("6 3 0", "6,5 3 0"), "needs a decimal point"),
        (OBJ.replace("f 1 2 3", "f 0 1 2"), "a, line 6: \"0\" names no vertex"),
        (OBJ.replace("f 1 2 3", "f -9 1 2"), "a, line 6: \"-9\" names no vertex"),
        (OBJ.replace("f 1 2 3", "f 1 2 3 4"), "a, line 6: this face has 4 corners"),
        (WKT.replace("6 3, 0 0)", "6 3, 2 6, 0 0)"), "this face has 4 corners"),
        (format!("id,shape\n1,lost\n2,\"{WKT}\""), "a, line 2: \"1,lost\" holds no geometry"),
        (format!("id,shape\n1,\"{WKT}\"\n2,lost"), "a, line 3: \"2,lost\" holds no geometry"),
        (WKT[..WKT.len() - 1].into(), "cut short"),
        (
            format!("{WKT}\nPOLYGN ((0 0, 1 1, 2 0, 0 0))"),
            "a, line 2: these coordinates follow no known",
        ),
        (
            r#"{"type": "Polygon", "coordinates": [[[0, 0], [1]]]}"#.into(),
            "a, feature 0: in the coordinates of a Polygon",
        ),
    ] {
        assert_refused(&[&start, REVERSED], expected);
    }
}

/// The `.1` files were written by Triangle 1.6, so they are Delaunay by an independent program.
#[test]
fn files_written_by_triangle() {
    for (names, first) in [
        (&["plate.1.ele"][..], 1),
        (&["plate.1.node"], 1),
        (&["plate.1.poly"], 1),
        (&["plate.poly", "plate.1.ele"], 1),
        (&["six-node.1.ele"], 0),
        (&["six-node.1.node", "plate.1.ele"], 0),
    ] {
        let files = names.iter().map(|name| Source::file(sample("triangle").join(name)));
        let pair = fd_io::read(files.chain([Source::delaunay()])).unwrap();
        let mesh = pair.instance().start();
        assert_eq!((pair.numbering().outer(0), mesh.triangles().count()), (first, 17), "{names:?}");
        assert_eq!(mesh, pair.instance().target());
        assert!(mesh.points().is_scaled());
        let inner = mesh.edge_ids().filter(|&id| mesh.is_fixed(id) && !mesh.is_boundary(id));
        assert_eq!(
            Vec::from_iter(inner.map(|id| mesh.edge(id))),
            [Edge::new(7, 8), Edge::new(8, 9)]
        );
    }
}

#[test]
fn segments_can_be_freed_and_neighbouring_files_count_as_inputs() {
    let files = ["triangle/plate.1.ele", "triangle/six-node.1.ele"].map(sample);
    assert_eq!(fd_io::Input::read(&files, &ReadOptions::new()).unwrap().paths().len(), 6);
    let input = Input::read(&files, &ReadOptions::new().ignore_segments(true)).unwrap();
    assert_eq!(input.instance(0, 1).unwrap().start().fixed_edges().count(), 0);
}
