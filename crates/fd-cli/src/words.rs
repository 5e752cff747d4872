//! Phrases that several commands use.

use fd_search::Stop;

/// `1 flip`, `2 flips`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Flips by the paper's names, which count from 1: `f1 f2`.
pub(crate) fn flip_names(positions: &[usize]) -> String {
    positions.iter().map(|position| format!("f{}", position + 1)).collect::<Vec<_>>().join(" ")
}

pub(crate) fn stopped_by(stop: Option<Stop>) -> &'static str {
    match stop {
        Some(Stop::TimeLimit) => "stopped by the time limit",
        Some(Stop::MemoryLimit) => "stopped by the memory limit",
        Some(Stop::Cancelled) => "stopped by Ctrl-C",
        _ => "stopped",
    }
}
