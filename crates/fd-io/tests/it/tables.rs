use fd_io::{Input, ReadOptions, Source};

use crate::*;

#[test]
fn points_as_people_save_them() {
    for points in [
        "x,y\n0,0\n4,0\n6,3\n2,6\n-2,3",
        "\u{feff}X;Y\r\n0,0;0,0\r\n4,0;0,0\r\n6,0;3,0\r\n2,0;6,0\r\n-2,0;3,0\r\n",
        "0\t0\r4\t0\r6\t3\r2\t6\r\u{2212}2\t3\r",
        "0,0 0,0\n4,0 0,0\n6,0 3,0\n2,0 6,0\n-2,0 3,0\n",
        "Survey of 5 points (draft),,\nMade 2024-01-05,,\n,,\nname,x,y\nA,0,0\nB,4,0\n,,\nC,6,3\nD,2,6\nE,-2,3\n",
        "sep=;\ny;x\n0;0\n0;4\n3;6\n6;2\n3;-2\n",
        "# x y\n0.000000000000000000e+00 0e0\n4.000000000000000000e+00 0\n6 3 # third\n2 6\n-2 3\n",
        ",x,y\n0,0,0\n1,4,0\n2,6,3\n3,2,6\n4,-2,3\n",
        ",0,1\n0,0,0\n1,4,0\n2,6,3\n3,2,6\n4,-2,3\n",
        "\t0\t1\n0\t0\t0\n1\t4\t0\n2\t6\t3\n3\t2\t6\n4\t-2\t3\n",
        "0 0 0\n1 4 0\n2 6 3\n3 2 6\n4 -2 3\n",
        "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 4 0\n\"3\" 6 3\n\"4\" 2 6\n\"5\" -2 3\n",
        "0 0 7.5\n4 0 7.5\n6 3 7.5\n2 6 7.5\n-2 3 7.5\n",
        "2 rbox 5 D2\n5\n0 0\n4 0\n6 3\n2 6\n-2 3\n",
        "```csv\n0,0\n4,0\n6,3\n2,6\n-2,3\n```\n",
        "x,y,remark\n0,0,\"two\n7,7\"\n4,0,5\" nail\n6,3,\n2,6,#2\n-2,3,\n",
        "\"0 0\",\n\"4 0\",\n\"6 3\",\n\"2 6\",\n\"-2 3\",\n",
        "2024-01-05\n[[0 0]\n [4 0]\n [6 3]\n [2 6]\n [-2 3]]",
        "[[0, 0], [4, 0], [6, 3], [2, 6], [-2, 3]]\n>>> ",
        "Points (x, y):\n(0, 0)\n(4, 0)\n(6, 3)\n(2, 6)\n(-2, 3)",
        "[(0, 0)]\n[(4, 0)]\n[(6, 3)]\n[(2, 6)]\n[(-2, 3)]",
        "0,0,A\n4,0,\"B\n6,3,C\n2,6,D\n-2,3,E\n",
        ",0,1,2,3,4\ny,0,0,3,6,3\nx,0,4,6,2,-2\n",
        "{0: (0, 0), 1: (4, 0), 2: (6, 3), 3: (2, 6), 4: (-2, 3)}",
        r#"{"n": ["A", "B", "C", "D", "E"], "y": [0, 0, 3, 6, 3], "x": [0, 4, 6, 2, -2]}"#,
        r#"{"columns":["y","x"],"index":[0,1,2,3,4],"data":[[0,0],[0,4],[3,6],[6,2],[3,-2]]}"#,
        "0 [0, 0]\n1 [4, 0]\n2 [6, 3]\n3 [2, 6]\n4 [-2, 3]\n",
        "0 0, 0\n1 4, 0\n2 6, 3\n3 2, 6\n4 -2, 3\n",
        "0: (0, 0)\n1: (4, 0)\n2: (6, 3)\n3: (2, 6)\n4: (-2, 3)\n",
        "Seen (May 5, 2024)\n0 0\n4 0\n6 3\n2 6\n-2 3\n",
        ",0,1,name\n0,0,0,A\n1,4,0,B\n2,6,3,C\n3,2,6,D\n4,-2,3,E\n",
        "Unnamed: 0,0,1\n0,0,0\n1,4,0\n2,6,3\n3,2,6\n4,-2,3\n",
        "5 3\n0 0 7\n4 0 7\n6 3 7\n2 6 7\n-2 3 7\n",
        "x y note\n0 0 a b\n4 0 a b\n6 3 c\n2 6 a b\n-2 3 c\n",
        "(0,0\t0,0)\n(4,0\t0,0)\n(6,0\t3,0)\n(2,0\t6,0)\n(-2,0\t3,0)\n",
        "[0;0]\n[4;0]\n[6;3] # third\n[2;6]\n[-2;3]\n",
        "\"0\"|\"0\"\n\"4\"|\"0\"#2\n6|3\n2|6\n-2|3\n",
        r#"{"coords": {"0":0,"1":0,"2":4,"3":0,"4":6,"5":3,"6":2,"7":6,"8":-2,"9":3}}"#,
        "Sample 7\n0 0\n4 0\n6 3\n2 6\n-2 3\n",
        "5 points\n0 0\n4 0\n6 3\n2 6\n-2 3\n",
        "(0, 0),\n(4, 0),\n(6, 3),\n(2, 6),\n(-2, 3),\n",
        "[[0, 0], [4, 0], [6, 3], [2, 6], [-2, 3]]",
        "[(0, 0), (4, 0), (6, 3), (2, 6), (-2, 3)]",
        "array([[ 0.,  0.],\n       [ 4.,  0.],\n [ 6.,  3.],\n [ 2.,  6.],\n [-2.,  3.]], dtype=float32)",
        "site,Easting (m),Northing (m)\n\"Oslo, N\",\"0,0\",0\nB 2,\"4,0\",0\nC,6,3\nD,2,6\nE,-2,3\n",
    ] {
        assert_pentagon(&[points, START, TARGET]);
    }
}

#[test]
fn triangles_and_edges_as_people_save_them() {
    for target in [
        "a,b,c\n4,1,0\n1,2,3\n1,3,4\n",
        ",0,1,2\n0,0,1,4\n1,1,2,3\n2,1,3,4\n",
        "0,1,2\n0,1,4\n1,2,3\n1,3,4\n",
        "0 1 2\n0 1 4\n1 2 3\n1 3 4\n",
        r#"{"0":{"0":0,"1":1,"2":1},"1":{"0":1,"1":2,"2":3},"2":{"0":4,"1":3,"2":4}}"#,
        r#"{"0":{"0":0,"1":1,"2":4},"1":{"0":1,"1":2,"2":3},"2":{"0":1,"1":3,"2":4}}"#,
        r#"{"source": [1, 1, 0], "target": [3, 4, 1]}"#,
        "0.000000000000000000e+00 1.000000000000000000e+00 4.000000000000000000e+00\n1 2 3\n1 3 4\n",
        "3\n0 1 4\n1 2 3\n1 3 4\n",
        "3 0 1 4\n3 1 2 3\n3 1 3 4\n",
        "1 0 1 4\n2 1 2 3\n3 1 3 4\n",
        "0,1,2,name\n0,1,4,a\n1,2,3,b\n1,3,4,c\n",
        ",name,0,1,2\n0,a,0,1,4\n1,b,1,2,3\n2,c,1,3,4\n",
        "i,j,k,n0,n1,n2\n0,1,4,2,-1,-1\n1,2,3,-1,2,-1\n1,3,4,-1,0,1\n",
        "0 [0, 1, 4]\n1 [1, 2, 3]\n2 [1, 3, 4]\n",
        "Run 7 of 12 (draft)\n1 0 1 4\n2 1 2 3\n3 1 3 4\n",
        "Run 7 of 12 (draft)\n\nv,0,1,4\nv,1,2,3\nv,1,3,4\n",
        "Run 7 of 12 (draft)\nname a b c\nB 0 1 4\nB 1 2 3\nA 1 3 4\n",
        "3 3\n0 1 4\n1 2 3\n1 3 4\n",
        "T =\n\n  0  1  4\n  1  2  3\n  1  3  4\n",
        "(<0,1,4>, <1,2,3>, <1,3,4>)",
        "1 3\n4 1\n1 4\n",
        "0 1\n1 2\n2 3\n3 4\n4 0\n1 3\n1 4\n",
        "source,target,weight\n1,3,2\n1,4,1\n",
        "1 3 {}\n1 4 {}\n",
        " id source target\n0 0 1 3\n1 1 1 4\n",
        "1 3 6.32\n1 4 6.71\n",
        "0 0 1\n1 1 2\n2 2 3\n3 1 3\n4 1 4\n",
        ",u,v\n0,1,3\n1,1,4\n",
        "0 1 4; 1 2 3; 1 3 4",
        "1,3 1,4",
        "1 3\n1, 4\n",
        "edge 1 3\n# 0 2\nedge 1 4\n",
        "lot,a,b,c\n71,0,1,4\n#4,1,2,3\n73,1,3,4\n",
        "id,a,b,c\n71,0,1,4\n#4,0,2,3\n72,1,2,3\n73,1,3,4\n",
        "[(1, 3, {'weight': 2}), (1, 4, {})]",
        "T[1]:=[0->5,3:{{0,1,4},{1,2,3},{1,3,4}}];",
    ] {
        assert_pentagon(&[POINTS, START, target]);
    }
}

#[test]
fn every_encoding_gives_the_same_points() {
    let text = format!("H\u{f6}he \u{fc}ber Null\r\n{POINTS}");
    let units = || text.encode_utf16();
    let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
    let wide = "\u{feff}".chars().chain(text.chars()).flat_map(|c| (c as u32).to_le_bytes());
    let latin = text.chars().map(|c| c as u8).chain([0x1a]);
    let marked = [[&[0xff, 0xfe], &little[..]].concat(), [&[0xfe, 0xff], &big[..]].concat()];
    for bytes in [little, big, wide.collect(), latin.collect()].into_iter().chain(marked) {
        let sources =
            [Source::bytes("p", bytes), Source::bytes("s", START), Source::bytes("t", TARGET)];
        assert_same(fd_io::read(sources).unwrap().instance(), &pentagon());
    }
}

#[test]
fn vertices_keep_the_numbers_of_the_input() {
    let (start, target) = ("1 2 3\n1 3 4\n1 4 5\n", "2 4\n2 5\n");
    assert_eq!(assert_pentagon(&[POINTS, start, target]).numbering().outer(0), 1);
    assert_refused(&[POINTS, start, "1 2 5\n2 4 4\n"], "c, line 2: the triangle 2 4 4 is flat");

    let ids = "id,x,y\n10,0,0\n30,4,0\n20,6,3\n50,2,6\n41,-2,3\n";
    let pair = assert_pentagon(&[ids, "10 30 20\n10 20 50\n10 50 41\n", "30 50\n30 41\n"]);
    assert_eq!(pair.numbering().outer(4), 41);
    // The index of a filtered data frame is not what SciPy's triangles refer to.
    assert_eq!(assert_pentagon(&[ids, START, TARGET]).numbering().outer(4), 4);

    let mixed = assert_pentagon(&[POINTS, start, TARGET]);
    assert_noted(mixed.notes(), "c: its vertices count from 0");
}

#[test]
fn what_is_truly_ambiguous_names_the_flag_that_settles_it() {
    let hexagon = ["0 0\n4 0\n6 3\n4 6\n0 6\n", "1 2 3\n1 3 4\n", "1 2 4\n2 3 4\n"];
    assert_refused(&hexagon, "--index-base");
    for (base, unused) in [(0, 0), (1, 4)] {
        let pair = read_with(&hexagon, &ReadOptions::new().index_base(base)).unwrap();
        assert!(!pair.instance().start().used_points()[unused]);
    }

    let framed = ["0,1\n0,0\n4,0\n4,4\n0,4\n", "0 1 2\n0 2 3\n", "0 1 3\n1 2 3\n"];
    assert_refused(&framed, "--header");
    let count = |header| {
        read_with(&[framed[0], "delaunay", "delaunay"], &ReadOptions::new().header(header))
    };
    assert_eq!(count(true).unwrap().instance().points().len(), 4);
    assert_eq!(count(false).unwrap().instance().points().len(), 5);

    let grouped = ["0;0\n4,000;0\n6,000;3,000\n2,000;6,000\n-2,000;3,000\n", START, TARGET];
    assert_refused(
        &grouped,
        "a, line 2: \"4,000\" may have three decimals or a thousands separator",
    );
    assert_same(
        read_with(&grouped, &ReadOptions::new().decimal_comma(true)).unwrap().instance(),
        &pentagon(),
    );

    let wide = [POINTS, "7 0 1 2\n7 0 2 3\n9 0 3 4\n", "7 0 1 4\n8 1 2 3\n7 1 3 4\n"];
    assert_refused(&wide, "--vertex-columns");
    let options = ReadOptions::new().vertex_columns(["2", "3", "4"].map(String::from).into());
    assert_same(read_with(&wide, &options).unwrap().instance(), &pentagon());

    let options = ReadOptions::new().point_columns(["U", "3"].map(String::from).into());
    let points = "t u v\n9.5 0 0\n8 4 0\n1 6 3\n5 2 6\n3 -2 3\n";
    assert_same(read_with(&[points, START, TARGET], &options).unwrap().instance(), &pentagon());
}

#[test]
fn an_x_that_counts_up_is_not_mistaken_for_an_index() {
    let pair = read(&["0 0 0\n1 1 0\n2 4 0\n3 9 0\n4 16 0\n", START, TARGET]);
    assert_eq!(pair.instance().points().typed()[4].x_y(), (4.0, 16.0));
}

#[test]
fn neither_a_header_nor_a_second_index_is_taken_for_coordinates() {
    let second = |texts: &[&str]| read(texts).instance().points().typed()[1].x_y();
    let headed = "0,1,2\n10,3,0.6\n1,3,0.7\n4,9,0.2\n5,1,0.05\n";
    assert_eq!(second(&[headed, "0 2 1\n3 0 1\n", "delaunay"]), (1.0, 3.0));
    let indexed = "0,0,0,0\n1,1,1,5\n2,2,4,6\n3,3,9,0\n";
    assert_refused(&[indexed, "0 1 2\n0 2 3\n", "delaunay"], "--point-columns");
    let indexed = "0,0,0,0\n1,1,4,0\n2,2,1,5\n3,3,2,-5\n";
    assert_eq!(second(&[indexed, "1 0 2\n0 1 3\n", "delaunay"]), (4.0, 0.0));
}

#[test]
fn a_flat_fan_may_have_a_3_where_vtk_has_its_counts() {
    let fan = "3 0 1 1 3 2 2 4 3 4 0 3";
    let pair = read(&["0 0\n2 0\n2 2\n1 1\n0 2\n", fan, "delaunay"]);
    assert_eq!(pair.instance().start().triangles().count(), 4);
    assert_pentagon(&[POINTS, "3 0 1 2 3 0 2 3 3 0 3 4", TARGET]);
}

#[test]
fn a_fixed_edge_that_may_be_a_header_gets_a_note() {
    let notes = |edges: &str| {
        let options = ReadOptions::new().fixed(Source::bytes("f", edges));
        read_with(&[POINTS, START, START], &options).unwrap().notes().to_vec()
    };
    assert_noted(&notes("0,1\n0,2\n"), "f: line 1 fixes the edge 0-1");
    assert!(notes("0,2\n0,1\n").is_empty());
}

#[test]
fn a_fault_names_its_file_and_line() {
    for (points, expected) in [
        ("O 0\n4 0\n6 3\n2 6\n-2 3\n", "a, line 1: \"O\" is not a number"),
        ("0 O\n4 0\n6 3\n2 6\n-2 3\n", "a, line 1: \"O\" is not a number"),
        ("0\n4 0\n6 3\n2 6\n-2 3\n", "a, line 1: this lone number"),
        ("x,y\n0,0\n4,\n6,3\n2,6\n-2,3\n", "a, line 3: this row has 1 field"),
        ("0,0\n4,0\n6,3,5\n2,6\n-2,3\n", "a, line 3: this row has 3 fields"),
        ("0 0\n\n4 nan\n6 3\n2 6\n-2 3\n", "a, line 3: the coordinate NaN is not a finite"),
        ("0 0\n4 1e99\n6 3\n2 6\n-2 3\n", "a, line 2: the coordinate 1e99 is outside the range"),
        ("0 0\n9007199254740993 0\n6 3\n2 6\n-2 3\n", "a, line 2: a double cannot hold"),
        ("0 0\n4 0\n6 3\n2 6\n0 0\n", "vertices 0 and 4 are the same point"),
        ("Dear reader,\nthis is no table.\n", "a, line 1: \"Dear reader,\" is not a row"),
        ("#DIV/0!,0\n4,0\n6,3\n2,6\n-2,3\n", "a, line 1: \"#DIV/0!\" is not a number"),
        ("0,0\n4,0\n6,3\n2,6\n(2.0),3\n", "a, line 5: \"(2.0)\" is not a number"),
        ("about 0 0\n4 0\n6 3\n2 6\n-2 3\n", "a, line 1: \"about\" is not a number"),
        ("x,y,name\n,0,A\n4,0,B\n6,3,C\n2,6,D\n-2,3,E\n", "a, line 2: a number is missing"),
        ("name,x,y\nA,NA,NA\nB,4,0\nC,6,3\nD,2,6\nE,-2,3\n", "a, line 2: \"NA\" is not a number"),
        ("0,0,\"A\n4,0,B\n6,3,\"C\n2,6,D\n-2,3,E\n", "a, line 1: a quote opens here"),
        ("[[0, 0], [4, 0], [6, 3], ..., [2, 6], [-2, 3]]", "numbers that were not printed"),
        ("[[0, 0], [4, 0], [6, 3], [2, sqrt(36)], [-2, 3]]", "nested otherwise"),
        ("0 0 0\n1 4 0\n2 6 3\n3 2 6\n4 -2 E\n", "a, line 5: \"E\" is not a number"),
        // The fans fit whether or not the first row is a point.
        ("0 1\n0 0\n4 0\n6 3\n2 6\n-2 3\n", "--header"),
        ("0,1,name\n0,0,A\n4,0,B\n6,3,C\n2,6,D\n-2,3,E\n", "--header"),
        ("5 2\n0 0\n4 0\n6 3\n2 6\n-2 3\n", "--header"),
        ("O,0,1\n4,0,1\n6,3,1\n2,6,1\n-2,3,1\n", "a, line 1: \"O\" is not a number"),
        ("0,0,4,6,2,-2\n1,0,0,3,6,3\n", "write one point a row"),
        (" \n", "a: it is empty"),
        ("PK\u{3}\u{4}", "save it as CSV"),
    ] {
        assert_refused(&[points, START, TARGET], expected);
    }
    for (target, expected) in [
        (
            "0 1 4\n1 2 9\n1 3 4\n",
            "c, line 2: there is no vertex 9: the points are numbered 0 to 4",
        ),
        ("0 1 4\n1 2 -3\n1 3 4\n", "c, line 2: -3 is not a vertex number"),
        ("0 1 4\n1 2 2.5\n1 3 4\n", "c, line 2: 2.5 is not a vertex number"),
        ("0 1 4\n1 2 3\n1 3 4\n3 2 1\n", "c, line 4: triangles overlap"),
        ("0 1 4\n1 3 4\n", "b and c: only the start uses vertex 2"),
        ("0 2 1\n0 1 4\n1 2 3\n1 3 4\n", "triangles overlap"),
        ("0 1 3\n1 1 4\n", "c, line 2: the triangle 1 1 4 is flat"),
        ("p,q,s,t\n0,1,4,\n1,2,3,4\n0,1,4,\n", "--vertex-columns"),
        ("1: [[0, 1, 4], [1, 2, 3], [1, 3, 4]]", "stands outside of the list"),
        ("0 1 4 1 2 3 1 3", "a flat list has 3 numbers for each triangle"),
        ("", "c: there are no triangles or edges"),
    ] {
        assert_refused(&[POINTS, START, target], expected);
    }
    assert_refused(&[POINTS, START], "also give a target");
    assert_refused(&[POINTS, START, START, TARGET], "--pair");
}

#[test]
fn unused_points_are_ignored_with_a_note() {
    let pair = read(&[&format!("{POINTS}4 0\n"), START, TARGET]);
    assert_noted(pair.notes(), "ignoring 1 unused point, which no triangle has as a corner: 5");
    assert!(read(&[POINTS, START, TARGET]).notes().is_empty());
    let indexed = "0 0 1 4\n1 1 2 3\n2 1 3 4\n";
    assert_noted(read(&[&format!("{POINTS}4 0\n"), START, indexed]).notes(), "1 unused point");
}

#[test]
fn an_unused_point_does_not_turn_decimals_into_doubles() {
    let points = "0.1 0.7\n0.3 0.7\n0.3 0.9\n0.2 0.8\n0.30000000000000004 5\n";
    let pair = read(&[points, "0 1 3\n1 2 3\n", "0 1 3\n1 2 3\n"]);
    assert_eq!(pair.instance().points().orientation(0, 3, 2), fd_geom::Orientation::Collinear);
}

#[test]
fn a_mesh_that_is_valid_only_as_doubles_says_so() {
    let pair = read(&["0.1 0.7\n0.2 0.8\n0.3 0.9\n", "0 1 2\n", "0 1 2\n"]);
    assert_noted(pair.notes(), "doubles are used");
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let input = input_with(&[POINTS, "0 1 7\n", START, "no\0\0table", TARGET], &ReadOptions::new())
        .unwrap();
    let valid: Vec<bool> = (0..input.len()).map(|at| input.triangulation(at).is_ok()).collect();
    assert_eq!(valid, [false, true, false, true]);
    assert_same(&input.instance(1, 3).unwrap(), &pentagon());

    let input = input_with(&["((aa)a", "(aa)a", "a(aa)"], &ReadOptions::new()).unwrap();
    assert_eq!(input.triangulation(0).unwrap_err().file(), Some("a"));
    assert_eq!(input.instance(1, 2).unwrap().necessary_edges().len(), 1);
}

#[test]
fn arrays_read_like_tables() {
    let array = |name, columns, text: &str| {
        Source::array(name, columns, text.split_whitespace().map(|n| n.parse().unwrap()).collect())
    };
    let read = |target, options: &ReadOptions| {
        Input::read([array("points", 2, POINTS), array("start", 3, START), target], options)?
            .pair(None)
    };
    let plain = ReadOptions::new();
    assert_same(read(array("target", 2, "1 3 1 4"), &plain).unwrap().instance(), &pentagon());
    let error = read(array("target", 3, "0 1 4 1 2 -1"), &plain).unwrap_err();
    assert_eq!((error.file(), error.place()), (Some("target"), Some("row 1")));
    assert!(read(array("target", 4, "0 1 2 3"), &plain).is_err());
    assert!(Source::integers("points", 2, [0, (1 << 53) + 1]).is_err());

    let fixed = plain.fixed(array("fixed", 2, "0 3"));
    let pair = read(array("target", 2, "0 3 1 3"), &fixed).unwrap();
    assert_eq!(Vec::from_iter(pair.instance().start().fixed_edges()), [[0, 3].into()]);
}
