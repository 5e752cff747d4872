//! What is mended on the way from a document to an instance, and the options that change its meaning.

use fd_geom::Orientation;
use fd_io::Plane;
use fd_testkit::bfs_distance;

use crate::*;

#[test]
fn flat_triangles_are_dropped_only_on_the_boundary() {
    let (points, fan) = ("0 0\n0.1 0.1\n0.2 0.2\n0.3 0.3\n0 0.5\n", "0 1 4\n1 2 4\n2 3 4\n");
    let pair = read(&[points, &format!("0 1 2\n{fan}0 2 3\n"), fan]);
    assert_eq!(pair.instance().start(), pair.instance().target());
    assert_eq!(pair.notes(), ["b: dropping 2 flat triangles on the boundary"]);

    let crossed = ["0 0\n2 0\n2 2\n0 2\n1 1\n", "0 1 4\n1 2 4\n2 3 4\n3 0 4\n0 4 2\n", "delaunay"];
    assert_refused(&crossed, "b, line 5");
    // Dropping this one would drop its middle vertex too.
    assert_refused(&["0 0\n1 0\n2 0\n1 5\n", "0 1 2\n0 2 3\n", "delaunay"], "is flat");
}

#[test]
fn slivers_stay_if_the_doubles_need_nothing_dropped() {
    let (points, fan) = ("0.1 0.7\n0.2 0.8\n0.3 0.9\n", "0 1 3\n1 2 3\n");
    // As doubles the middle point is off the line, so that the sliver fits on just one side.
    let outcomes = ["0 5\n", "5 0\n"].map(|apex| {
        let (points, all) = (points.to_owned() + apex, format!("{fan}2 1 0\n"));
        let count =
            |target: &str| read(&[&points, &all, target]).instance().start().triangles().count();
        [count(&all), count("delaunay"), count(fan)]
    });
    assert!(outcomes.contains(&[3, 3, 2]) && outcomes.contains(&[2, 2, 2]), "{outcomes:?}");
}

#[test]
fn a_plane_is_found_or_chosen() {
    let mesh = |y: [f64; 5]| {
        let vertex =
            |(line, y): (&str, f64)| format!("v {}\n", line.replace(' ', &format!(" {y} ")));
        POINTS.lines().zip(y).map(vertex).collect::<String>() + "f 1 2 3\nf 1 3 4\nf 1 4 5\n"
    };
    for level in [[2.0; 5], [0.0, 0.0, 1e-7, 3e-7, -1e-7]] {
        assert_noted(assert_pentagon(&[&mesh(level), TARGET]).notes(), "x-z plane");
    }
    let hilly = mesh([5.0, 1.0, 7.0, 2.0, 3.0]);
    let chosen = read_with(&[&hilly, TARGET], &ReadOptions::new().plane(Plane::Xz));
    assert_same(chosen.unwrap().instance(), &pentagon());
}

#[test]
fn repeated_vertices_keep_their_first_numbers() {
    let mesh = "v 0 0\nv 4 0\nv 6 3\nv 0 0\nv 6 3\nv 2 6\nv -2 3\nf 1 2 3\nf 4 5 6\nf 4 6 7\n";
    let pair = assert_pentagon(&[mesh, "2 6\n2 7\n"]);
    assert_eq!([0, 1, 2, 3, 4].map(|vertex| pair.numbering().outer(vertex)), [1, 2, 3, 6, 7]);
    assert_eq!(pair.notes(), ["a: merging 2 repeated points; each keeps its first number"]);
}

#[test]
fn a_polygon_needs_no_coordinates() {
    let hexagon = ReadOptions::new().polygon(6);
    for texts in [
        &["0 2\n2 4\n0 4\n", "1 3\n3 5\n1 5\n"][..],
        &["1-3, 3-5, 1-5", "2-4, 4-6, 2-6"],
        &["0 1 2\n2 3 4\n4 5 0\n0 2 4\n", "{(1, 3), (3, 5), (1, 5)}"],
        &["[[[0, 2], [2, 4], [0, 4]], [[1, 3], [3, 5], [1, 5]]]"],
        &[r#"{"start": [[0, 2], [2, 4], [0, 4]], "target": [[1, 3], [3, 5], [1, 5]]}"#],
    ] {
        assert_eq!(bfs_distance(read_with(texts, &hexagon).unwrap().instance()), 4, "{texts:?}");
    }
    for (start, expected) in [
        ("0 2\n2 4\n", "has 4 sides"),
        ("0 2\n1 3\n0 4\n", "cross"),
        ("0 2\n2 4\n0 7\n", "there is no vertex 7"),
        ("0 1 2\n0 2 3\n0 3 4\n", "has 4 triangles, but this has 3"),
        ("delaunay", "no Delaunay triangulation"),
    ] {
        let error = read_with(&[start, "1 3\n3 5\n1 5\n"], &hexagon).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn diagonals_as_arguments_are_no_trees() {
    let sources = || ["0\u{2013}2, 0\u{2013}3", "1-3, 1-4"].map(Source::argument);
    let input = Input::read(sources(), &ReadOptions::new().polygon(5)).unwrap();
    assert_eq!(bfs_distance(input.pair(None).unwrap().instance()), 2);
    assert!(fd_io::read(sources()).unwrap_err().to_string().contains("--polygon N"));
}

#[test]
fn long_numbers_are_short_decimals_unless_doubles_are_asked_for() {
    let points = "0.1 0.7\n0.2 0.8\n0.29999999999999999 0.9\n0 5\n7 7\n";
    let turn = |exact| {
        let pair = read_with(
            &[points, "0 1 3\n1 2 3\n", "delaunay"],
            &ReadOptions::new().index_base(0).exact_doubles(exact),
        );
        pair.unwrap().instance().points().orientation(0, 1, 2)
    };
    assert_eq!(turn(false), Orientation::Collinear);
    assert_ne!(turn(true), Orientation::Collinear);
}

#[test]
fn a_header_that_would_fill_a_notch_is_not_guessed() {
    let (points, notched) = ("0,0\n2,1\n4,0\n4,4\n0,4\n", "0,1,2\n0,1,4\n1,3,4\n1,2,3\n");
    let texts = [&format!("x,y\n{points}"), notched, "delaunay"];
    assert_refused(&texts, "--header");
    let count = |texts: &[&str], header| {
        let pair = read_with(texts, &ReadOptions::new().header(header)).unwrap();
        pair.instance().start().triangles().count()
    };
    assert_eq!(count(&texts, true), 3);
    assert_eq!(count(&[points, notched, "delaunay"], false), 4);
    let named = read(&[texts[0], &format!("# a,b,c\n{notched}"), "delaunay"]);
    assert_eq!(named.instance().start().triangles().count(), 4);
    assert_noted(read(&[points, notched, "delaunay"]).notes(), "it is read as a triangle");
}

#[test]
fn between_blanks_the_points_show_whether_pandas_wrote_a_header() {
    let (points, notched) = ("0 0\n2 1\n4 0\n4 4\n0 4\n", "0 1 2\n0 1 4\n1 3 4\n1 2 3\n");
    let bare = read(&[points, notched, "delaunay"]);
    assert_eq!(bare.instance().start().triangles().count(), 4);
    assert_noted(bare.notes(), "it is read as a triangle");
    for header in ["x y\n", "0 1\n"] {
        let texts = [&(header.to_owned() + points), notched, "delaunay"];
        assert_refused(&texts, "--header");
        let pair = read_with(&texts, &ReadOptions::new().header(true)).unwrap();
        assert_eq!(pair.instance().start().triangles().count(), 3);
    }
}
