//! Tests of fd-io through its public API.

mod centers;
mod delaunay;
mod edges;
mod json;
mod large;
mod layouts;
mod meshes;
mod mutation;
mod output;
mod properties;
mod repairs;
mod results;
mod round_trips;
mod samples;
mod tables;
mod trees;

use std::path::PathBuf;

use fd_io::{Error, Input, Pair, ReadOptions, Source};
use fd_tri::{Instance, Triangulation};

const POINTS: &str = "0 0\n4 0\n6 3\n2 6\n-2 3\n";
const START: &str = "0 1 2\n0 2 3\n0 3 4\n";
const TARGET: &str = "0 1 4\n1 2 3\n1 3 4\n";

fn sample(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../data/formats").join(name)
}

/// The pentagon of `POINTS`, `START` and `TARGET`, built without any reader.
fn pentagon() -> Instance {
    let points = [[0.0, 0.0], [4.0, 0.0], [6.0, 3.0], [2.0, 6.0], [-2.0, 3.0]];
    let (start, target) = ([[0, 1, 2], [0, 2, 3], [0, 3, 4]], [[0, 1, 4], [1, 2, 3], [1, 3, 4]]);
    Instance::new(fd_tri::PointSet::new(points).unwrap(), &start, &target, &[]).unwrap()
}

/// Reads texts that are called `a`, `b` and so on, so that only their content tells the format.
fn input_with(texts: &[&str], options: &ReadOptions) -> Result<Input, Error> {
    let source = |(&text, name): (&&str, char)| match text {
        "delaunay" => Source::delaunay(),
        _ => Source::bytes(name, text),
    };
    Input::read(texts.iter().zip('a'..).map(source), options)
}

fn read_with(texts: &[&str], options: &ReadOptions) -> Result<Pair, Error> {
    input_with(texts, options)?.pair(None)
}

#[track_caller]
fn read(texts: &[&str]) -> Pair {
    read_with(texts, &ReadOptions::new()).unwrap_or_else(|error| panic!("{texts:?}: {error}"))
}

#[track_caller]
fn assert_same(found: &Instance, expected: &Instance) {
    assert_eq!((found.start(), found.target()), (expected.start(), expected.target()));
}

#[track_caller]
fn assert_pentagon(texts: &[&str]) -> Pair {
    let pair = read(texts);
    let (found, expected) = (pair.instance(), pentagon());
    assert!(found.start() == expected.start() && found.target() == expected.target(), "{texts:?}");
    pair
}

#[track_caller]
fn assert_refused(texts: &[&str], expected: &str) {
    match read_with(texts, &ReadOptions::new()) {
        Ok(_) => panic!("{texts:?} was read"),
        Err(error) => assert!(error.to_string().contains(expected), "{texts:?}: {error}"),
    }
}

#[track_caller]
fn assert_noted(notes: &[String], expected: &str) {
    assert!(notes.iter().any(|note| note.contains(expected)), "{notes:?}");
}

fn points_text(instance: &Instance) -> String {
    instance.points().typed().iter().map(|p| format!("{:?} {:?}\n", p.x, p.y)).collect()
}

fn triangles_text(mesh: &Triangulation) -> String {
    mesh.triangles().map(|[a, b, c]| format!("{a} {b} {c}\n")).collect()
}
