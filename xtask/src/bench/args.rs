//! The settings that the suites share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use fd_search::Options;

use super::corpus::Corpus;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The public corpus, one of its three folders, one set, or one CG:SHOP file
    #[arg(long, value_name = "DIR")]
    pub(super) corpus: Option<PathBuf>,
    /// The two triangulations to take from each CG:SHOP file
    #[arg(long, num_args = 2, value_names = ["I", "J"], default_values_t = [0, 1])]
    pub(super) pair: Vec<usize>,
    /// The first seed of the generated instances
    #[arg(long, default_value_t = 1)]
    pub(super) seed: u64,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub(super) threads: Option<usize>,
    /// Stop each solve after this long, in place of the suite's own limit
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) time_limit: Option<Duration>,
    /// Also confirm each lower bound with the certificate checker, in a second, untimed solve
    #[arg(long)]
    pub(super) certificates: bool,
    /// Where `growth` keeps its samples; the plot is drawn beside them [default: target/growth.tsv]
    #[arg(long, value_name = "FILE.tsv")]
    pub(super) samples: Option<PathBuf>,
    /// Divide the sizes of `growth` by this, for a trial
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=25))]
    pub(super) shrink: u8,
    /// Measure this sample of `growth`, in this process
    #[arg(long, hide = true)]
    pub(super) sample: Option<usize>,
}

impl Args {
    /// The settings of a solve that the suite would stop after `seconds`.
    pub(super) fn options(&self, seconds: u64) -> Options {
        Options::new().time_limit(self.time_limit.unwrap_or(Duration::from_secs(seconds)))
    }

    pub(super) fn corpus(&self) -> Result<Corpus> {
        self.corpus.as_deref().map_or_else(|| Ok(Corpus::default()), Corpus::find)
    }
}

fn parse_seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}
