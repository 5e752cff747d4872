//! A scratch folder with the release's `data`, in which commands run.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use super::release::Release;

pub(super) struct Sandbox(TempDir);

pub(super) struct Run {
    pub(super) exit: Option<i32>,
    pub(super) stdout: String,
    pub(super) stderr: String,
}

impl Sandbox {
    pub(super) fn new(release: &Release) -> Result<Self> {
        release.unpack("data").map(Self)
    }

    pub(super) fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    /// Runs a program with arguments that are quoted as in a shell.
    pub(super) fn run(&self, program: &Path, arguments: &str) -> Result<Run> {
        let mut command = Command::new(program);
        command.args(shlex::split(arguments).context("a quote is not closed")?);
        command.current_dir(&self.0).env_remove("CLICOLOR_FORCE").stdin(Stdio::null());
        let output = command.output().with_context(|| format!("cannot start {program:?}"))?;
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Ok(Run { exit: output.status.code(), stdout, stderr })
    }

    /// The same, and it must succeed.
    pub(super) fn ok(&self, program: &Path, arguments: &str) -> Result<Run> {
        self.run(program, arguments)?.exits_with(0)
    }

    pub(super) fn json(&self, program: &Path, arguments: &str) -> Result<Value> {
        Ok(serde_json::from_str(&self.ok(program, &format!("{arguments} --json"))?.stdout)?)
    }
}

impl Run {
    pub(super) fn exits_with(self, expected: i32) -> Result<Self> {
        let exit = self.exit.map_or("a signal".into(), |exit| format!("exit {exit}"));
        let Self { stdout, stderr, .. } = &self;
        ensure!(self.exit == Some(expected), "{exit} instead of exit {expected}\n{stdout}{stderr}");
        Ok(self)
    }
}
