//! Running other programs.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// The top of the workspace.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// The cargo that started this program, in the caller's directory.
pub(crate) fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Runs `command` to its end, which must be a success.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed ({status})");
    Ok(())
}

/// The same, and returns what it printed.
pub(crate) fn stdout(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed ({})", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// What cargo says of each crate of a workspace that is published.
pub(crate) fn published_crates(workspace: &Path) -> Result<Vec<Value>> {
    let metadata = stdout(
        cargo().args(["metadata", "--no-deps", "--format-version=1"]).current_dir(workspace),
    )?;
    let mut metadata: Value = serde_json::from_str(&metadata)?;
    let mut crates: Vec<Value> = serde_json::from_value(metadata["packages"].take())?;
    crates.retain(|package| package["publish"].is_null());
    Ok(crates)
}

pub(crate) fn crate_name(package: &Value) -> &str {
    package["name"].as_str().expect("cargo names every package")
}
