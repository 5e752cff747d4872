//! `flipdist dag`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use fd_dag::Dag;
use serde::Serialize;

use crate::args::{FormatArgs, InputArgs};
use crate::exit::Exit;
use crate::job::Job;
use crate::output::deliver;
use crate::report::FlipJson;
use crate::sequence::SequenceArgs;
use crate::words::{count, flip_names};
use crate::{cgshop, terminal};

/// The text shows so many flips of a list, and so many rounds.
const MOST_SHOWN: usize = 12;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist dag data/cases/worked-example.json --solution data/examples/flips.txt
  flipdist dag data/cases/holes.json --format svg -o dag.svg")]
pub(crate) struct Args {
    #[command(flatten)]
    form: FormatArgs<Format>,
    /// Instead of the graph, give the flips in a random topological order, one a line
    #[arg(long, value_name = "SEED", conflicts_with_all = ["format", "json"])]
    sample_order: Option<u64>,
    /// Also write a CG:SHOP 2026 solution, with the rounds as its parallel flips
    #[arg(long, value_name = "FILE")]
    cgshop: Option<PathBuf>,
    #[command(flatten)]
    sequence: SequenceArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Sources, components, the longest chain and the rounds
    #[value(alias = "txt")]
    Text,
    /// For Graphviz
    #[value(alias = "gv")]
    Dot,
    /// The same as text with the arcs, and with flips counted from 0
    Json,
    /// A picture, laid out by rounds
    Svg,
}

#[derive(Serialize)]
struct Json {
    flips: Vec<FlipJson>,
    arcs: Vec<[usize; 2]>,
    rounds: Vec<Vec<usize>>,
    sources: Vec<usize>,
    components: Vec<Vec<usize>>,
    longest_chain: Vec<usize>,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let format =
        if args.sample_order.is_some() { Format::Text } else { args.form.choose(is_json)? };
    let job = Job::read(&args.input)?;
    let output = job.output(&args.form.output, &[&args.sequence.solution])?;
    let cgshop = job.output(&args.cgshop, &[&args.sequence.solution, &args.form.output])?;
    let known = args.sequence.obtain(&job)?;
    let dag = &known.dag;

    deliver(output.as_ref(), |out| match (args.sample_order, format) {
        (Some(seed), _) => write_order(out, &job, dag, seed),
        (_, Format::Text) => write_text(out, dag),
        (_, Format::Dot) => write_dot(out, &job, dag),
        (_, Format::Json) => terminal::write_json(out, &json(&job, dag)),
        (_, Format::Svg) => out.write_all(known.drawing(&job).dag_svg(dag).as_bytes()),
    })?;
    let Some(output) = cgshop else { return Ok(known.exit) };
    Ok(known.exit.max(cgshop::write(&job, dag.flips(), &args.sequence.solver, &output)?))
}

fn json(job: &Job, dag: &Dag) -> Json {
    Json {
        flips: FlipJson::list(job, dag.flips()),
        arcs: dag.arcs(),
        rounds: dag.rounds(),
        sources: dag.sources(),
        components: dag.components(),
        longest_chain: dag.longest_chain(),
    }
}

fn write_text(out: &mut dyn Write, dag: &Dag) -> io::Result<()> {
    let (rounds, components) = (dag.rounds(), dag.components());
    let flips = count(dag.flips().len(), "flip");
    writeln!(out, "D_F has {flips} and {}", count(dag.graph().edge_count(), "arc"))?;
    let Some(largest) = components.iter().map(Vec::len).max() else { return Ok(()) };
    writeln!(out, "Components: {}, the largest with {}", components.len(), count(largest, "flip"))?;
    writeln!(out, "Sources: {}", first_few(&dag.sources()))?;
    writeln!(out, "Longest chain: {}", first_few(&dag.longest_chain()))?;
    writeln!(out, "Rounds of simultaneous flips: {}", rounds.len())?;
    for (number, round) in (1..=MOST_SHOWN).zip(&rounds) {
        writeln!(out, "{number:4}  {}", first_few(round))?;
    }
    if rounds.len() > MOST_SHOWN {
        writeln!(out, "  ... and {} more (--json has them all)", rounds.len() - MOST_SHOWN)?;
    }
    Ok(())
}

fn first_few(flips: &[usize]) -> String {
    match flips.len() > MOST_SHOWN {
        true => format!("{} ... ({} in all)", flip_names(&flips[..MOST_SHOWN]), flips.len()),
        false => flip_names(flips),
    }
}

fn write_dot(out: &mut dyn Write, job: &Job, dag: &Dag) -> io::Result<()> {
    writeln!(out, "digraph D_F {{\n  node [shape=box, style=rounded];")?;
    for (number, flip) in (1..).zip(dag.flips()) {
        let flip = flip.map(job.outer());
        let (remove, insert) = (flip.remove(), flip.insert());
        writeln!(out, "  f{number} [label=\"f{number}\\n{remove} to {insert}\"];")?;
    }
    for round in dag.rounds() {
        writeln!(out, "  {{ rank=same; {} }}", flip_names(&round))?;
    }
    for [from, to] in dag.arcs() {
        writeln!(out, "  f{} -> f{};", from + 1, to + 1)?;
    }
    writeln!(out, "}}")
}

fn write_order(out: &mut dyn Write, job: &Job, dag: &Dag, seed: u64) -> io::Result<()> {
    for position in dag.sample_order(seed) {
        let flip = dag.flips()[position].map(job.outer());
        let ([a, b], [c, d]) = (flip.remove().ends(), flip.insert().ends());
        writeln!(out, "{a} {b} {c} {d}")?;
    }
    Ok(())
}
