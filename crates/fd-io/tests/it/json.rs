use fd_io::{ErrorKind, Input, ReadOptions};

use crate::*;

fn pentagon_json() -> String {
    std::fs::read_to_string(sample("pentagon.json")).unwrap()
}

#[test]
fn every_case_reads_as_the_test_kit_reads_it() {
    let cases = fd_testkit::cases("");
    assert!(cases.len() > 20);
    for case in cases {
        let pair = fd_io::read([&case.path]).unwrap();
        assert_same(pair.instance(), &case.instance);
        assert_eq!(pair.notes(), [""; 0], "{}", case.name);
    }
}

#[test]
fn numbers_may_be_floats_and_count_from_one() {
    let text = r#"{"name": "x", "target": [[2.0, 4], [2, 5]], "start": [[1,2,3], [1,3,4], [1,4,5]],
        "points": [[0,0], [4e0,0], [6.0,3], [2,6], [-2,3]], "fixed": null}"#;
    assert_eq!(assert_pentagon(&[text]).numbering().outer(0), 1);
}

#[test]
fn a_fault_names_its_line_or_element() {
    for (old, new, expected) in [
        ("[4, 0]", "[NaN, 0]", "a, line 2, column 23: expected value; NaN and infinity"),
        ("[4, 0]", "[4]", "a, points[1]: a point needs an x and a y"),
        ("[4, 0]", "[1e400, 0]", "a, points[1]: the coordinate inf"),
        ("[4, 0]", "[36893488147419103233, 0]", "a double cannot hold"),
        ("[0, 2, 3]", "[0, 2, 7]", "a, start[1]: there is no vertex 7"),
        ("[0, 2, 3]", "[0, 2, -3]", "-3 is not a vertex number"),
        ("[0, 2, 3]", "[0, 2]", "mixes triangles and edges"),
        ("[0, 2, 3]", "[0, 2, 3, 4]", "but this has 4"),
        ("\"target\"", "\"goal\"", "the field \"target\" is missing"),
        ("\"target\"", "\"start\"", "duplicate field"),
        ("{", "{\"fixed\": [[0, 2]],", "a, target: the fixed edge 0-2 is not an edge"),
        ("{", "{\"version\": 2,", "format version 2"),
        ("{", "{\"version\": 2, \"start\": 5,", "format version 2"),
        ("}", "", "cut short"),
        ("[4, 0]", "[4 0]", "line 2, column 25: expected `,` or `]`"),
        ("[4, 0]", "[4, 0,]", "line 2, column 28: expected value"),
        ("[4, 0]", "[4,, 0]", "expected value"),
        ("[4, 0]", "[4-1, 0]", "a, points[1]: \"4-1\" is not a number"),
        ("}", "} {}", "trailing characters"),
    ] {
        assert_refused(&[&pentagon_json().replace(old, new)], expected);
    }
    assert_refused(&[&format!("{{\"notes\": {}", "[".repeat(100_000))], "cut short");
    let deep = format!("{{\"points\": {}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    assert_refused(&[&deep], "levels of brackets");
}

#[test]
fn a_misspelt_fixed_is_pointed_out() {
    let pair = read(&[&pentagon_json().replace('{', "{\"fixed_edges\": [[0, 1]],")]);
    assert_noted(pair.notes(), "\"fixed_edges\" is ignored");
}

#[test]
fn a_pair_is_chosen_from_a_cgshop_instance() {
    let input = Input::read([sample("cgshop.json")], &ReadOptions::new()).unwrap();
    assert_same(input.pair(None).unwrap().instance(), &pentagon());
    assert_eq!(input.pair(Some([2, 0])).unwrap().instance().necessary_edges().len(), 1);
    assert!(input.pair(Some([0, 3])).unwrap_err().to_string().contains("no triangulation 3"));
}

#[test]
fn a_result_is_no_instance() {
    for name in ["result-v1.json", "result-v1.fdb", "cgshop.solution.json"] {
        assert_eq!(fd_io::read([sample(name)]).unwrap_err().kind(), ErrorKind::NotAnInstance);
    }
}

#[test]
fn a_result_that_does_not_convert_is_named() {
    let flip = r#"{"remove": [0, 2], "insert": [1, 3]}"#;
    for (text, kind) in [
        (format!(r#"{{"format": "flipdist-rounds", "rounds": [[{flip}]]}}"#), "`rounds`"),
        (format!(r#"{{"by": "flips", "center": [[0, 1, 3]], "paths": [[[{flip}]]]}}"#), "`center`"),
    ] {
        assert_refused(&[&text], &format!("a result of {kind}, not an instance"));
        let sources = [Source::bytes("r", text)];
        let error = fd_io::Conversion::read(sources, &ReadOptions::new(), None).unwrap_err();
        assert!(error.to_string().starts_with(&format!("r: it holds a result of {kind};")));
    }
}
