//! `cargo xtask compat` on a made-up release, with shell scripts for the programs: it must pass one
//! that behaves as released, and name each way in which another does not.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

const PAGE: &str = "```console\n$ flipdist decide -k 8  # exit 1\nNo: at least 9, more than 8\n\
                    $ cat out.csv\n0,9\n```\n```python\nimport flipdist\n```\n";
const FAITHFUL: &str = r#"case $1 in
    decide) echo 0,9 > out.csv; echo "Other words: 9 is above 8"; exit 1;;
    solve) echo '{"distance": 9}';;
    example.py) ;;
esac"#;
const FIXTURE: &str = "data/formats/result-v1.json";

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

fn commit(repository: &Path, fixture: &str) {
    for (file, text) in [
        ("README.md", PAGE),
        ("data/cases/expected.tsv", "case\tdistance\nnine\t9\n"),
        ("crates/fd-py/python/flipdist/__init__.py", "__all__ = [\"solve\"]"),
        (FIXTURE, fixture),
    ] {
        write(&repository.join(file), text);
    }
    for step in
        ["init -q", "add .", "-c user.name=test -c user.email=test@invalid commit -qm release"]
    {
        let mut git = Command::new("git");
        git.args(step.split(' ')).current_dir(repository).env_clear();
        assert!(
            git.envs(std::env::vars().filter(|(name, _)| name == "PATH"))
                .status()
                .unwrap()
                .success()
        );
    }
}

/// Whether it succeeded, and all that it printed.
fn compat(repository: &Path, script: &str, arguments: &str) -> (bool, String) {
    let program = repository.join("program");
    write(&program, &format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
    let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
    xtask.arg("compat").args(arguments.split(' ')).env("GIT_DIR", repository.join(".git"));
    let output =
        xtask.arg("--flipdist").arg(&program).arg("--python").arg(&program).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_quick_parts_pass_a_faithful_program_and_name_each_break() {
    let repository = tempfile::tempdir().unwrap();
    let (repository, quick) = (repository.path(), "examples stored python --against HEAD");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    commit(repository, &fs::read_to_string(root.join(FIXTURE)).unwrap());
    let (is_success, text) = compat(repository, FAITHFUL, quick);
    assert!(is_success && text.matches("passed").count() == 3, "{text}");

    for (old, new, part, message) in [
        ("exit 1", "exit 0", "examples", "exit 0 instead of exit 1"),
        ("9 is", "10 is", "examples", "it printed `No: at least 9, more than 8`"),
        ("0,9", "0,10", "examples", "`cat out.csv`: it now holds"),
        (": 9}", ": 8}", "stored", "the distance was 9, and now is 8"),
        ("esac", "convert) exit 2;; esac", "stored", "result-v1.json: exit 2"),
        ("py) ", "py) ! grep -q solve $1", "python", "the exported names: exit 1"),
        ("py) ", "py) grep -q solve $1", "python", "README.md: example 1: exit 1"),
    ] {
        let (is_success, text) = compat(repository, &FAITHFUL.replace(old, new), quick);
        assert!(!is_success && text.contains(message), "{text}");
        assert!(text.contains(&format!("these parts failed: {part}\n")), "{text}");
    }

    let (is_success, text) = compat(repository, FAITHFUL, "examples");
    assert!(!is_success && text.contains("git fetch --unshallow"), "{text}");
    let (is_success, text) = compat(repository, FAITHFUL, "examples --skip-without-history");
    assert!(is_success && text.contains("SKIPPED"), "{text}");

    commit(repository, "{}");
    let (is_success, text) = compat(repository, FAITHFUL, quick);
    assert!(!is_success && text.contains("the fixture was changed"), "{text}");
}
