//! `flipdist completions` and `flipdist man`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Command, ValueHint};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::exit::Exit;
use crate::output::{self, deliver};
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct CompletionsArgs {
    /// The shell that will read the script
    shell: Shell,
}

#[derive(clap::Args)]
pub(crate) struct ManArgs {
    /// Instead, write flipdist.1 and a page for each command into this folder
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    output: Option<PathBuf>,
}

pub(crate) fn completions(args: &CompletionsArgs, mut top: Command) -> Result<Exit> {
    // `generate` panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut top, "flipdist", &mut script);
    terminal::print(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}

pub(crate) fn man(args: &ManArgs, top: Command) -> Result<Exit> {
    let mut top = top.disable_help_subcommand(true);
    top.build();
    let Some(folder) = &args.output else {
        terminal::print(|out| Man::new(top).render(out))?;
        return Ok(Exit::Done);
    };
    std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    for command in top.get_subcommands().chain([&top]) {
        let page =
            Man::new(command.clone()).source(concat!("flipdist ", env!("CARGO_PKG_VERSION")));
        let output = output::reserve(&folder.join(page.get_filename()), &[])?;
        deliver(Some(&output), |out| page.render(out))?;
    }
    Ok(Exit::Done)
}
