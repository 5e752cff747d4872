//! The release's Python examples and exported names, against today's package.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::findings::Findings;
use super::release::Release;
use super::sandbox::Sandbox;
use crate::shell;

/// Installs today's package in an environment of its own, and returns that interpreter.
pub(super) fn install() -> Result<PathBuf> {
    let environment = shell::root().join("target/compat/venv");
    shell::run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let mut pip = Command::new(&python);
    pip.args(["-m", "pip", "install", "--quiet", "./crates/fd-py[dask]", "scipy"]);
    shell::run(pip.env("MATURIN_PEP517_ARGS", "--profile dev").current_dir(shell::root()))?;
    Ok(python)
}

pub(super) fn check(release: &Release, python: &Path, findings: &mut Findings) -> Result<()> {
    let run = |script: &str| {
        let sandbox = Sandbox::new(release)?;
        fs::write(sandbox.path("example.py"), script)?;
        sandbox.ok(python, "example.py").map(drop)
    };
    let package = release.read("crates/fd-py/python/flipdist/__init__.py")?;
    let names = package.split_once("__all__ = [").and_then(|(_, rest)| rest.split_once(']'));
    let names = names.context("the released package has no __all__")?.0.replace('"', "");
    findings.note("the exported names", run(&format!("from flipdist import ({names})")));
    for (page, blocks) in release.blocks("python")? {
        for (block, number) in blocks.iter().zip(1..) {
            findings.note(format_args!("{page}: example {number}"), run(block));
        }
    }
    Ok(())
}
