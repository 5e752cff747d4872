//! Ctrl-C. It ends the process, unless work is running that has something to report.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use fd_search::Cancel;

use crate::exit::Exit;
use crate::terminal;

/// `timeout` and others signal both the process and its group, which must count as once.
const GRACE: Duration = Duration::from_secs(1);

static SWITCH: OnceLock<Cancel> = OnceLock::new();

pub(crate) fn install() -> Result<()> {
    let mut first = None;
    ctrlc::set_handler(move || match SWITCH.get() {
        Some(switch) if first.get_or_insert_with(Instant::now).elapsed() < GRACE => switch.cancel(),
        _ => {
            terminal::clear_progress();
            terminal::note("stopped by Ctrl-C");
            std::process::exit(Exit::Stopped as i32);
        }
    })
    .context("cannot catch Ctrl-C")
}

/// From now on the first Ctrl-C only throws this switch, and it takes another to end the process.
pub(crate) fn catch() -> Cancel {
    SWITCH.get_or_init(Cancel::new).clone()
}
