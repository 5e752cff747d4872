//! Sizes at which recursion would overflow the stack, and quadratic work would never end.

use fd_io::ErrorKind;

use crate::*;

const SIZE: usize = 100_000;

#[test]
fn trees_may_be_100_000_deep() {
    let left = format!("{}a{}", "(".repeat(SIZE), "a)".repeat(SIZE));
    let right = format!("{}.{}", "[., ".repeat(SIZE), "]".repeat(SIZE));
    let newick = format!("{}x{};", "(x,".repeat(SIZE), ")".repeat(SIZE));
    let input = input_with(&[&left, &right, &newick], &ReadOptions::new()).unwrap();
    assert_eq!(input.triangulation(1).unwrap(), input.triangulation(2).unwrap());
    let instance = input.instance(0, 1).unwrap();
    assert_eq!(instance.necessary_edges().len(), SIZE - 1);
    assert_eq!(input.trees().unwrap().text(instance.start()), left[1..left.len() - 1]);
    let count = SIZE as u32 + 2;
    assert!((0..count).all(|v| instance.points().turns_left(v, (v + 1) % count, (v + 2) % count)));
}

#[test]
fn a_fan_of_thin_triangles_is_read_from_its_edges() {
    let points: String = (0..SIZE).map(|x| format!("{x} {}\n", x * x)).collect();
    let fan: String = (2..SIZE - 1).map(|v| format!("0 {v}\n")).collect();
    let other: String = (1..SIZE - 2).map(|v| format!("{v} {}\n", SIZE - 1)).collect();
    assert_eq!(read(&[&points, &fan, &other]).instance().necessary_edges().len(), SIZE - 3);
    let delaunay = read_with(&[&points, &other, "delaunay"], &ReadOptions::new().index_base(0));
    assert_eq!(delaunay.unwrap().instance().necessary_edges().len(), SIZE - 3);
}

#[test]
fn a_line_and_one_more_point_have_a_fan_as_their_delaunay_triangulation() {
    let points: String = (0..SIZE).map(|x| format!("{x} 0\n")).chain(["777 5\n".into()]).collect();
    let input = input_with(&[&points, "delaunay"], &ReadOptions::new()).unwrap();
    assert_eq!(input.triangulation(0).unwrap().triangles().count(), SIZE - 1);
}

#[test]
fn input_past_the_limits_is_refused_unread() {
    assert_refused(
        &[&("7 ".repeat(SIZE) + "\n").repeat(4), START, TARGET],
        "more than 1000 columns",
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(5_000_000_000).unwrap();
    let error = fd_io::read([file.path()]).unwrap_err();
    assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains("larger than 4 GB"));
}
