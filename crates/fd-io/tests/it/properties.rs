//! What must hold for any bytes at all. The mutation tests and the fuzz targets share this file.

use fd_io::{Claimed, Error, Format, Input, ReadOptions, Record, Source};
use fd_proof::Proof;
use fd_tri::{Instance, PointSet};

/// Separates the files of one input.
pub(crate) const SEPARATOR: &[u8] = b"\n@\n";

fn check_error(error: &Error) {
    let message = error.to_string();
    assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
}

fn sources(mut bytes: &[u8]) -> Vec<Source> {
    let mut sources = Vec::new();
    loop {
        let end = bytes.windows(SEPARATOR.len()).position(|window| window == SEPARATOR);
        sources.push(match &bytes[..end.unwrap_or(bytes.len())] {
            b"delaunay" => Source::delaunay(),
            file => Source::bytes(format!("file {}", sources.len()), file),
        });
        let Some(end) = end else { return sources };
        bytes = &bytes[end + SEPARATOR.len()..];
    }
}

/// Reading ends in a short, printable error, or in triangulations that survive a round trip.
/// Returns whether they were valid.
pub(crate) fn read_instance(bytes: &[u8], format: Option<Format>) -> bool {
    let options = format.into_iter().fold(ReadOptions::new(), ReadOptions::format);
    let Ok(input) = Input::read(sources(bytes), &options).inspect_err(check_error) else {
        return false;
    };
    assert!(!input.notes().concat().contains(char::is_control));
    if !(0..input.len()).all(|at| input.instance(0, at).inspect_err(check_error).is_ok()) {
        return false;
    }
    let mut json = Vec::new();
    input.write_json(&mut json).unwrap();
    // With several triangulations, one may fix edges that only some of the others have.
    if input.len() <= 2 {
        let back =
            Input::read([Source::bytes("json", json)], &ReadOptions::new().index_base(0)).unwrap();
        let last = input.len() - 1;
        let [before, after] = [&input, &back].map(|input| input.instance(0, last).unwrap());
        assert!(before.start().triangles().eq(after.start().triangles()));
        assert!(before.target().triangles().eq(after.target().triangles()));
        assert_eq!(before.points().typed(), after.points().typed());
    }
    if let Some(trees) = input.trees() {
        let mesh = input.triangulation(0).unwrap();
        let back = Input::read([Source::tree(trees.text(mesh))], &ReadOptions::new()).unwrap();
        assert_eq!(back.triangulation(0).unwrap(), mesh);
    }
    true
}

/// A convex hexagon whose distance, 4, is above its 3 missing edges.
fn hexagon() -> Instance {
    let points = [[0.0, 0.0], [4.0, 0.0], [6.0, 3.0], [4.0, 6.0], [0.0, 6.0], [-2.0, 3.0]];
    let start = [[0, 1, 2], [2, 3, 4], [4, 5, 0], [0, 2, 4]];
    let target = [[1, 2, 3], [3, 4, 5], [5, 0, 1], [1, 3, 5]];
    Instance::new(PointSet::new(points).unwrap(), &start, &target, &[]).unwrap()
}

/// No proof is confirmed above the true distance.
pub(crate) fn check_proof(proof: &Proof) {
    assert!(fd_proof::check(&hexagon(), proof).unwrap_or(0) <= 4);
}

/// No claim shows the hexagon's distance to be other than 4. Returns whether it could be read.
pub(crate) fn read_solution(bytes: &[u8]) -> bool {
    if let Ok(record) = Record::read(Source::bytes("result", bytes)).inspect_err(check_error) {
        let json = serde_json::to_string(&record).unwrap();
        assert!(
            record.lower_bound() > record.upper_bound()
                || serde_json::from_str::<Record>(&json).unwrap() == record
        );
    }
    let input = Input::from(&hexagon());
    match Claimed::read(Source::bytes("claim", bytes), &ReadOptions::new(), input.numbering()) {
        Ok(Claimed::Sequence(sequence)) => {
            let replayed = fd_dag::replay(&hexagon(), sequence.claims());
            assert!(replayed.is_err() || sequence.claims().len() >= 4);
            sequence.proof().into_iter().for_each(check_proof);
        }
        Ok(Claimed::Cgshop(solution)) => {
            assert!(solution.check(&input).unwrap().is_some() || solution.flip_count() >= 4);
        }
        other => return other.inspect_err(check_error).is_ok(),
    }
    true
}
