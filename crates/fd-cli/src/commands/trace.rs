//! `flipdist trace`

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::ValueEnum;
use fd_dag::{Action, Dag, Step, Trace, TrackTree};
use fd_tri::Edge;
use serde::Serialize;

use crate::args::{FormatArgs, InputArgs};
use crate::exit::Exit;
use crate::job::Job;
use crate::output::deliver;
use crate::report::FlipJson;
use crate::sequence::{Known, SequenceArgs};
use crate::terminal;
use crate::words::{count, flip_names};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist trace data/cases/worked-example.json --solution data/examples/flips.txt --from 0-7,0-4
  flipdist trace data/cases/worked-example.json -o forest.svg

NDTRV is meant for a shortest sequence. On a longer one it may reach the target early, which shows
that the sequence is not shortest. That it uses every flip shows nothing.")]
pub(crate) struct Args {
    /// Start the first iterations from these necessary edges [default: in lexicographic order]
    #[arg(long, value_name = "A-B,...", value_delimiter = ',', value_parser = edge)]
    from: Vec<Edge>,
    #[command(flatten)]
    form: FormatArgs<Format>,
    #[command(flatten)]
    sequence: SequenceArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The partition, and each track tree with its walks and actions
    #[value(alias = "txt")]
    Text,
    /// The same, with flips counted from 0
    Json,
    /// A picture of D_F with the forest G beside it
    Svg,
}

#[derive(Serialize)]
struct Json {
    flips: Vec<FlipJson>,
    /// `null` if this run has shown neither.
    shortest: Option<bool>,
    partition: Vec<usize>,
    order: Vec<usize>,
    unused: Vec<usize>,
    trees: Vec<TreeJson>,
}

#[derive(Serialize)]
struct TreeJson {
    start_edge: [u32; 2],
    root: usize,
    nodes: Vec<usize>,
    edges: Vec<[usize; 2]>,
    walks: Vec<Vec<usize>>,
    actions: Vec<ActionJson>,
}

#[derive(Serialize)]
struct ActionJson {
    kind: &'static str,
    node: usize,
    edge: [u32; 2],
    next_edge: Option<[u32; 2]>,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    let format = args.form.choose(is_json)?;
    let job = Job::read(&args.input)?;
    let output = job.output(&args.form.output, &[&args.sequence.solution])?;
    let from: Vec<Edge> =
        args.from.iter().map(|&edge| necessary_edge(&job, edge)).collect::<Result<_>>()?;
    let known = args.sequence.obtain(&job)?;
    let trace = Trace::starting_from(job.instance(), &known.dag, &from);

    deliver(output.as_ref(), |out| match format {
        Format::Text => write_text(out, &job, &known, &trace),
        Format::Json => terminal::write_json(out, &json(&job, &known, &trace)),
        Format::Svg => out.write_all(known.drawing(&job).trace_svg(&known.dag, &trace).as_bytes()),
    })?;
    Ok(known.exit)
}

fn edge(text: &str) -> Result<Edge, &'static str> {
    let ends = text.split_once('-');
    ends.and_then(|(a, b)| Some(Edge::new(a.trim().parse().ok()?, b.trim().parse().ok()?)))
        .ok_or("give an edge as two vertices, such as 0-7")
}

/// The edge that the input calls `named`.
fn necessary_edge(job: &Job, named: Edge) -> Result<Edge> {
    let instance = job.instance();
    let mut necessary = instance.necessary_edges().iter().map(|&id| instance.start().edge(id));
    necessary.find(|edge| edge.map(job.outer()) == named).with_context(|| {
        format!("--from {named}: a necessary edge is one that the start has and the target lacks")
    })
}

fn is_shortest(known: &Known, trace: &Trace) -> Option<bool> {
    if trace.unused().is_empty() { known.is_shortest().then_some(true) } else { Some(false) }
}

fn json(job: &Job, known: &Known, trace: &Trace) -> Json {
    let ends = |edge: Edge| edge.map(job.outer()).ends();
    let action = |step: &Step| ActionJson {
        kind: if step.action() == Action::Flip { "flip" } else { "move" },
        node: step.node(),
        edge: ends(step.edge()),
        next_edge: step.next_edge().map(ends),
    };
    let tree = |tree: &TrackTree| TreeJson {
        start_edge: ends(tree.start_edge()),
        root: tree.root(),
        nodes: tree.flips(),
        edges: tree.edges(),
        walks: tree.walks(),
        actions: tree.steps().iter().map(action).collect(),
    };
    Json {
        flips: FlipJson::list(job, known.dag.flips()),
        shortest: is_shortest(known, trace),
        partition: trace.partition(),
        order: trace.order(),
        unused: trace.unused().to_vec(),
        trees: trace.trees().iter().map(tree).collect(),
    }
}

fn write_text(out: &mut dyn Write, job: &Job, known: &Known, trace: &Trace) -> io::Result<()> {
    let (order, trees) = (trace.order(), trace.trees());
    let actions = count(trees.iter().map(|tree| tree.steps().len()).sum(), "action");
    let (flips, iterations) = (count(order.len(), "flip"), count(trees.len(), "iteration"));
    writeln!(out, "NDTRV makes {flips} in {iterations}, with {actions}")?;
    match is_shortest(known, trace) {
        Some(true) => writeln!(out, "The sequence is shortest")?,
        Some(false) => writeln!(
            out,
            "The sequence is not shortest: the target is reached without {}",
            flip_names(trace.unused())
        )?,
        None => writeln!(out, "The sequence is valid; NDTRV cannot tell whether it is shortest")?,
    }
    if !trees.is_empty() {
        let sizes: Vec<String> = trace.partition().iter().map(usize::to_string).collect();
        writeln!(out, "Partition: {} = {}", order.len(), sizes.join(" + "))?;
        writeln!(out, "Order: {}", flip_names(&order))?;
    }
    (1..).zip(trees).try_for_each(|(number, tree)| write_tree(out, job, &known.dag, number, tree))
}

fn write_tree(
    out: &mut dyn Write,
    job: &Job,
    dag: &Dag,
    number: usize,
    tree: &TrackTree,
) -> io::Result<()> {
    let outer = |edge: Edge| edge.map(job.outer());
    let (size, start) = (count(tree.size(), "node"), outer(tree.start_edge()));
    writeln!(out, "\nTrack tree {number}: {size}, from the necessary edge {start}")?;
    if tree.size() > 1 {
        let link = |[parent, child]: [usize; 2]| format!("f{}-f{}", parent + 1, child + 1);
        let edges: Vec<String> = tree.edges().into_iter().map(link).collect();
        let walks: Vec<String> = tree.walks().iter().map(|walk| flip_names(walk)).collect();
        writeln!(out, "  Edges in G: {}\n  Walks: {}", edges.join(" "), walks.join(", "))?;
    }
    for step in tree.steps() {
        if let Action::Move(to) = step.action() {
            writeln!(out, "  move     from {} to {}", outer(step.edge()), outer(to))?;
            continue;
        }
        let flip = dag.flips()[step.node()].map(job.outer());
        let back = step.next_edge().map(|edge| format!(", back to {}", outer(edge)));
        writeln!(out, "  flip f{:<2} {flip}{}", step.node() + 1, back.unwrap_or_default())?;
    }
    Ok(())
}
