//! The files of a released commit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::shell;

pub(super) struct Release {
    commit: String,
    files: Vec<String>,
    tree: TempDir,
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(shell::root());
    git
}

impl Release {
    /// Unpacks the commit, if the clone has it.
    pub(super) fn find(name: &str) -> Result<Option<Self>> {
        let found = git().args(["rev-parse", "--verify", &format!("{name}^{{commit}}")]).output();
        let found = found.context("cannot start git")?;
        if !found.status.success() {
            return Ok(None);
        }
        let commit = String::from_utf8(found.stdout)?.trim().to_owned();
        let files = shell::stdout(git().args(["ls-tree", "-rz", "--name-only", &commit]))?;
        let files = files.split_terminator('\0').map(str::to_owned).collect();
        let mut release = Self { commit, files, tree: tempfile::tempdir()? };
        release.tree = release.unpack(".")?;
        Ok(Some(release))
    }

    /// A scratch folder with one of its folders.
    pub(super) fn unpack(&self, folder: &str) -> Result<TempDir> {
        let (scratch, archive) = (tempfile::tempdir()?, tempfile::NamedTempFile::new()?);
        shell::run(git().args(["archive", &self.commit, folder]).stdout(archive.reopen()?))?;
        shell::run(Command::new("tar").arg("-xf").arg(archive.path()).current_dir(&scratch))?;
        Ok(scratch)
    }

    pub(super) fn tree(&self) -> &Path {
        self.tree.path()
    }

    /// Where it is built. Cargo would take the build of one commit for that of another.
    pub(super) fn target(&self) -> PathBuf {
        shell::root().join("target/compat").join(&self.commit)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(String::as_str)
    }

    pub(super) fn read(&self, file: &str) -> Result<String> {
        fs::read_to_string(self.tree().join(file)).with_context(|| format!("cannot read {file}"))
    }

    /// Each page that has code blocks in this language, with those blocks.
    pub(super) fn blocks(&self, language: &str) -> Result<Vec<(&str, Vec<String>)>> {
        let mut pages = Vec::new();
        for page in self.files().filter(|file| file.ends_with(".md")) {
            let text = self.read(page)?;
            let blocks: Vec<String> = (text.split(&format!("```{language}\n")).skip(1))
                .filter_map(|rest| Some(rest.split_once("```")?.0.to_owned()))
                .collect();
            pages.extend((!blocks.is_empty()).then_some((page, blocks)));
        }
        Ok(pages)
    }

    /// The files in `data/cases`, with their distances.
    pub(super) fn cases(&self) -> Result<Vec<(String, u64)>> {
        let case = |line: &str| {
            let mut cells = line.split('\t');
            Some((format!("data/cases/{}.json", cells.next()?), cells.next()?.parse().ok()?))
        };
        let table = self.read("data/cases/expected.tsv")?;
        table.lines().skip(1).map(case).collect::<Option<_>>().context("a case has no distance")
    }
}
