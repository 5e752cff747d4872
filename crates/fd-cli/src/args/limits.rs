//! The engine, and the limits on its time and memory.

use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use fd_search::{Engine, Options};

use crate::interrupt;

const SOLVING: &str = "Solving";

#[derive(Args)]
pub(crate) struct SolverArgs {
    /// The method that proves the distance
    #[arg(long, value_enum, default_value_t, help_heading = SOLVING)]
    engine: EngineName,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum EngineName {
    /// Triangle weights and cuts, a dive along them and a complete search
    #[default]
    Auto,
    /// The algorithm of Feng, Li, Meng and Wang, for few flips in a mesh of any size
    Flipdt,
}

#[derive(Args)]
pub(crate) struct Limits {
    #[command(flatten)]
    time: TimeLimit,
    /// Stop when the solver's tables need more than this, such as 500M or 4G [default: half of the
    /// memory]
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = SOLVING)]
    memory_limit: Option<u64>,
}

#[derive(Args)]
pub(crate) struct TimeLimit {
    /// Stop work on a pair after this long, and report what is known
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = SOLVING)]
    #[arg(allow_negative_numbers = true)]
    time_limit: Option<Duration>,
}

impl SolverArgs {
    /// The options of one solve at a time.
    pub(crate) fn options(&self) -> Options {
        self.options_for_one_of(1)
    }

    /// The options of each of so many solves that run at once and share the memory.
    pub(crate) fn options_for_one_of(&self, solves: usize) -> Options {
        self.limits.options_for_one_of(solves).engine(match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Flipdt => Engine::Flipdt,
        })
    }
}

impl Limits {
    /// The options of a command whose time limit runs from when it `began`.
    pub(crate) fn options_since(&self, began: Instant) -> Options {
        let left = self.time.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
        left.into_iter().fold(self.options_for_one_of(1), Options::time_limit)
    }

    /// Like [`SolverArgs::options_for_one_of`]. From here on Ctrl-C is one of the limits.
    pub(crate) fn options_for_one_of(&self, solves: usize) -> Options {
        let memory = self.memory_limit.unwrap_or_else(default_memory_limit);
        self.time.options().memory_limit(memory / solves.max(1) as u64)
    }
}

impl TimeLimit {
    /// This limit, Ctrl-C and the default limit on memory.
    pub(crate) fn options(&self) -> Options {
        let options =
            Options::new().cancel(interrupt::catch()).memory_limit(default_memory_limit());
        self.time_limit.into_iter().fold(options, Options::time_limit)
    }
}

fn default_memory_limit() -> u64 {
    fd_study::default_memory_limit(rayon::current_num_threads())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 60 or 0.5")
}

/// The units of GNU `dd`: K and KiB are 1024, KB is 1000.
fn bytes(text: &str) -> Result<u64, &'static str> {
    const ADVICE: &str = "give a size such as 500M, 4G or 1.5GB";
    let text = text.to_ascii_lowercase();
    let number = text.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    let unit = match &text[number.len()..] {
        "" | "b" => 1.0,
        unit => {
            let (prefix, suffix) = unit.split_at(1);
            let power = "kmgt".find(prefix).ok_or(ADVICE)? as i32 + 1;
            match suffix {
                "" | "ib" => 1024_f64.powi(power),
                "b" => 1000_f64.powi(power),
                _ => return Err(ADVICE),
            }
        }
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| ADVICE)? * unit;
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(ADVICE) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        assert_eq!(bytes("4096"), Ok(4096));
        assert_eq!(bytes("500M"), Ok(500 << 20));
        assert_eq!(bytes("2 GiB"), Ok(2 << 30));
        assert_eq!(bytes("1.5gb"), Ok(1_500_000_000));
        for bad in ["", "G", "0", "-1G", "3X", "3Gb/s", "1,5G", "nan", "inf", "4é"] {
            assert!(bytes(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn times_are_finite_and_not_negative() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        for bad in ["", "-1", "nan", "inf", "1e99", "5m"] {
            assert!(seconds(bad).is_err(), "{bad}");
        }
    }
}
