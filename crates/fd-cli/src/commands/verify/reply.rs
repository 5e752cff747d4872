//! What `flipdist verify` answers, whatever the kind of solution.

use std::io::{self, Write};

use anyhow::Result;
use fd_io::Output;
use serde::Serialize;

use crate::exit::Exit;
use crate::output::deliver;
use crate::terminal::{self, headline};
use crate::verdict::Refusal;

#[derive(Serialize)]
struct Json<T> {
    valid: bool,
    optimal: bool,
    #[serde(flatten)]
    more: T,
}

/// Prints the `figures` of a valid solution as JSON, or its `text`.
pub(super) fn print_valid(
    figures: &impl Serialize,
    optimal: bool,
    is_json: bool,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let json = Json { valid: true, optimal, more: figures };
    terminal::print(|out| if is_json { terminal::write_json(out, &json) } else { text(out) })?;
    Ok(())
}

pub(super) fn print_refusal(refusal: &Refusal, is_json: bool) -> Result<Exit> {
    let title = if refusal.fault == "reordering" { "Invalid reordering" } else { "Invalid" };
    terminal::print(|out| match is_json {
        true => terminal::write_json(out, &Json { valid: false, optimal: false, more: refusal }),
        false => writeln!(out, "{}: {}", headline(title), terminal::printable(&refusal.text())),
    })?;
    Ok(Exit::No)
}

pub(super) fn save_picture(svg: Option<String>, output: &Output) -> Result<()> {
    let Some(svg) = svg else {
        terminal::note("no single flip is to blame, so there is nothing to draw");
        return Ok(());
    };
    deliver(Some(output), |out| out.write_all(svg.as_bytes()))
}
