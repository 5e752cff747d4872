//! Binary files that other programs wrote, all of one triangulation, and the files that are refused.

use std::fs;

use fd_io::{Claimed, Numbering};

use crate::*;

fn file(name: &str) -> PathBuf {
    sample("../files").join(name)
}

fn binaries() -> Vec<PathBuf> {
    fs::read_dir(file("binary")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn each_is_the_triangulation_that_was_written() {
    assert!(binaries().len() >= 12);
    for path in binaries() {
        let plain = ["p.txt", "s.txt"].map(|name| file("flips-pandas-header").join(name));
        let pair =
            fd_io::read(plain.iter().chain([&path])).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(pair.instance().start(), pair.instance().target(), "{}", path.display());
    }
}

#[test]
fn one_that_is_cut_short_is_refused_or_whole() {
    for path in binaries() {
        let (bytes, name) = (fs::read(&path).unwrap(), path.to_str().unwrap());
        let points = file("flips-pandas-header/p.txt");
        for end in 0..bytes.len() {
            let sources =
                [Source::file(&points), Source::bytes(name, &bytes[..end]), Source::delaunay()];
            let count =
                fd_io::read(sources).map(|pair| pair.instance().start().triangles().count());
            assert_eq!(count.unwrap_or(11), 11, "{name}, {end} bytes");
        }
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_out() {
    for (bytes, expected) in [
        (
            "\0\0\x27\x0a\0\0\0\0",
            "a Shapefile, which flipdist does not read; convert it with `ogr2ogr",
        ),
        ("SQLite format 3\0", "a GeoPackage"),
        (
            "PK\x03\x04 xl/workbook.xml",
            "an xlsx spreadsheet, which flipdist does not read; save it as CSV",
        ),
        ("$MeshFormat\n4 0 8\n$EndMeshFormat\n", "-format msh41"),
    ] {
        assert_refused(&[bytes, "delaunay"], expected);
    }
}

#[test]
fn the_instance_tells_a_header_from_a_flip() {
    let count = |instance: &Instance, text: &str| {
        let (options, numbering) = (ReadOptions::new(), Numbering::default());
        match Claimed::read_for(Source::bytes("f", text), &options, instance, &numbering) {
            Ok(Claimed::Sequence(sequence)) => sequence.claims().len(),
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(count(&pentagon(), "0,1\n0,2\n0,3\n"), 2);
    assert_eq!(count(&pentagon(), "0,1,2,3\n0,2,1,3\n0,3,1,4\n"), 2);
    assert_eq!(count(&pentagon(), "0 1\n0 2\n0 3\n"), 3);
    assert_eq!(count(&pentagon(), "flip 0 2\n#flip 1 3\nflip 0 3\n"), 2);
    let square = read(&["0 0\n1 1\n1 0\n0 1\n", "0 1 2\n0 1 3\n", "0 2 3\n1 2 3\n"]);
    assert_eq!(count(square.instance(), "0,1\n"), 1);
}
