use std::fs;
use std::path::{Path, PathBuf};

use fd_study::Store;
use tempfile::TempDir;

use super::*;

const VERSION_1: &str = include_str!("../fixtures/study-v1.jsonl");

fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("results.jsonl");
    (folder, path)
}

fn fill(path: &Path, input: &Input, entries: &[Entry]) {
    let mut store = Store::open(path, input).unwrap();
    entries.iter().for_each(|entry| store.append(entry).unwrap());
}

/// The message with which the file is refused, which must leave it as it was.
fn refusal(path: &Path, input: &Input) -> String {
    let before = fs::read(path).unwrap();
    let message = Store::open(path, input).unwrap_err().to_string();
    assert_eq!(fs::read(path).unwrap(), before);
    message
}

#[test]
fn a_crash_after_any_byte_resumes_to_the_same_file() {
    let (_folder, path) = scratch();
    let input = tables(PENTAGON, &FANS);
    let entries = entries(&input);
    fill(&path, &input, &entries);
    let whole = fs::read_to_string(&path).unwrap();
    assert_eq!(whole.lines().count(), 4);
    for length in 0..=whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        let mut store = Store::open(&path, &input).unwrap();
        let done = whole[..length].matches('\n').count().saturating_sub(1);
        assert_eq!(store.matrix().missing().count(), 3 - done);
        entries[done..].iter().for_each(|entry| store.append(entry).unwrap());
        assert_eq!(fs::read_to_string(&path).unwrap(), whole);
    }
}

#[test]
fn a_file_of_version_1_resumes_with_nothing_to_do() {
    let (_folder, path) = scratch();
    fs::write(&path, VERSION_1).unwrap();
    let store = Store::open(&path, &tables(PENTAGON, &FANS)).unwrap();
    let distances = Shard::WHOLE.pairs(3).map(|pair| store.matrix().bounds(pair)?.distance());
    assert_eq!(Vec::from_iter(distances), [Some(2), Some(1), Some(2)]);
    assert_eq!(fs::read_to_string(&path).unwrap(), VERSION_1);
}

/// Each line has a version of its own, and the study reads none of its proof.
#[test]
fn lines_with_cuts_and_branches_resume_beside_older_ones() {
    let (_folder, path) = scratch();
    let stored = include_str!("../fixtures/study-v1-results-v2.jsonl");
    fs::write(&path, stored).unwrap();
    let store = Store::open(&path, &tables(PENTAGON, &FANS)).unwrap();
    assert_eq!(store.matrix().missing().count(), 0);
    let kind = |line| serde_json::from_str::<fd_io::Record>(line).unwrap().proof().kind();
    let kinds = Vec::from_iter(stored.lines().skip(1).map(kind));
    assert_eq!(kinds, ["branches", "missing-edges", "cuts"]);
}

#[test]
fn different_input_is_refused() {
    let (_folder, path) = scratch();
    fs::write(&path, VERSION_1).unwrap();
    let from_1 = ["1 2 3\n1 3 4\n1 4 5\n", "2 3 4\n2 4 5\n2 5 1\n", "3 4 5\n3 5 1\n3 1 2\n"];
    for (input, cause) in [
        (tables(PENTAGON, &FANS[..2]), "2 triangulations instead of 3"),
        (tables(PENTAGON, &[FANS[0], FANS[2], FANS[1]]), r#""t1" or its points changed"#),
        (tables(&PENTAGON.replace("1 3", "1 4"), &FANS), r#""t0" or its points changed"#),
        (tables(PENTAGON, &from_1), r#""t0" or its points changed"#),
        (tables(PENTAGON, &[FANS[0], "spoilt", FANS[2]]), r#""t1" is no longer valid"#),
    ] {
        let message = refusal(&path, &input);
        assert!(message.contains("different input") && message.contains(cause), "{message}");
    }
}

#[test]
fn the_same_content_resumes_from_arrays_in_another_order() {
    let (_folder, path) = scratch();
    fs::write(&path, VERSION_1).unwrap();
    let numbers = |text: &str| Vec::from_iter(text.split_whitespace().flat_map(str::parse::<f64>));
    let reversed = |text| numbers(text).into_iter().rev().collect();
    let fans = FANS.map(|fan| Source::array("array", 3, reversed(fan)));
    let input = read([Source::array("points", 2, numbers(PENTAGON))].into_iter().chain(fans));
    assert_eq!(Store::open(&path, &input).unwrap().matrix().missing().count(), 0);
}

#[test]
fn a_bad_file_can_be_mended_once() {
    let (_folder, path) = scratch();
    let cut_short = &FANS[1][..12];
    for middle in ["spoilt", cut_short, FANS[1]] {
        let input = tables(PENTAGON, &[FANS[0], middle, FANS[2]]);
        fill(&path, &input, &entries(&input));
    }
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(text.matches("\"pair\"").count(), 3);
    let changed = tables(PENTAGON, &[FANS[0], FANS[0], FANS[2]]);
    assert!(refusal(&path, &changed).contains("changed"));
}

#[test]
fn foreign_damaged_newer_and_busy_files_are_refused() {
    let (_folder, path) = scratch();
    let input = tables(PENTAGON, &FANS);
    for (text, cause) in [
        ("my notes, with no line end".into(), "not a results file"),
        (VERSION_1.replacen("\"version\":1", "\"version\":2", 1), "version 2"),
        (VERSION_1.replacen("\"flips\":[", "\"flips\":", 1), "line 2: not a result"),
        (VERSION_1.replace("\"pair\":[1,2]", "\"pair\":[1,3]"), "line 4: 1 3 is not a pair"),
        (VERSION_1.replace("\"pair\":[0,2]", "\"pair\":[0,1]"), "both the results 2 and 1"),
    ] {
        fs::write::<_, String>(&path, text).unwrap();
        let message = refusal(&path, &input);
        assert!(message.contains(cause), "{message}");
    }
    fs::write(&path, VERSION_1).unwrap();
    let _running = Store::open(&path, &input).unwrap();
    assert!(Store::open(&path, &input).unwrap_err().to_string().contains("another run"));
}

#[test]
fn only_results_that_tighten_a_bound_are_appended() {
    let (_folder, path) = scratch();
    let kept = [entry([0, 1], 2, 9, ""), entry([0, 1], 1, 4, "")];
    let interrupted = entry([0, 2], 1, 5, r#","stopped":"cancelled""#);
    fill(&path, &trees(), &[kept.as_slice(), &kept, &[interrupted]].concat());
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.lines().skip(1).eq(kept.iter().map(Entry::json)));
    let store = Store::open(&path, &trees()).unwrap();
    assert_eq!(store.matrix().bounds([1, 0]).unwrap().to_string(), "2..4");
}
