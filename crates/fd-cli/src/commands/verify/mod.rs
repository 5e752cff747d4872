//! `flipdist verify`

mod center;
mod reply;
mod rounds;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use fd_dag::{Claim, Dag, OrderError};
use fd_io::{Claimed, Output, Sequence};
use fd_search::{Proof, Stop};
use serde::Serialize;

use self::reply::{print_refusal, print_valid, save_picture};
use crate::args::{InputArgs, TimeLimit};
use crate::exit::Exit;
use crate::job::{Job, Subject};
use crate::loaded::Loaded;
use crate::output::extension;
use crate::sequence::read_sequence;
use crate::terminal::headline;
use crate::verdict::{self, Accepted, Refusal};
use crate::words::{count, stopped_by};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flipdist verify data/cases/worked-example.json --solution data/examples/flips.txt
  flipdist solve data/cases/holes.json --certificate -o result.json
  flipdist verify data/cases/holes.json --solution result.json

A sequence is called optimal only if this command has itself confirmed a lower bound equal to its
length. For a result of `rounds`, the bound and the length are in rounds. For a centre, give the
input as to `center`.")]
pub(crate) struct Args {
    /// A result of `solve`, `rounds` or `center`, a CG:SHOP 2026 solution, or text with one flip a
    /// line: `a b`, the edge removed, or `a b c d`, removed and then inserted
    #[arg(long, value_name = "FILE")]
    solution: PathBuf,
    /// Also check that FILE has the same flips in another order that D_F allows
    #[arg(long, value_name = "FILE")]
    reordering: Option<PathBuf>,
    /// If a flip is refused, draw its quadrilateral to FILE.svg
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Valid {
    /// `rounds`, if the bounds are on `round_count` and not on `length`.
    #[serde(skip_serializing_if = "Option::is_none")]
    by: Option<&'static str>,
    length: usize,
    /// Confirmed here.
    lower_bound: usize,
    claimed_lower_bound: Option<usize>,
    arc_count: usize,
    round_count: usize,
    /// The reordering, as positions in the solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
}

pub(crate) fn run(args: &Args, is_json: bool) -> Result<Exit> {
    if let Some(path) = &args.draw {
        ensure!(extension(path) == "svg", "{}: --draw writes a .svg file", path.display());
    }
    let loaded = Loaded::read(&args.input.inputs, &args.input.read)?;
    let picture = loaded.output(&args.draw, &[&Some(args.solution.clone()), &args.reordering])?;
    match Subject::read(loaded, args.input.pair(), &args.solution)? {
        Subject::Pair(job, claimed) => verify_pair(args, &job, &claimed, picture, is_json),
        Subject::Center(loaded, claimed) => {
            ensure!(
                args.reordering.is_none(),
                "--reordering needs one sequence, not a centre or a CG:SHOP solution"
            );
            center::verify(&loaded.input, &claimed, &args.limit.options(), picture, is_json)
        }
    }
}

fn verify_pair(
    args: &Args,
    job: &Job,
    claimed: &Claimed,
    picture: Option<Output>,
    is_json: bool,
) -> Result<Exit> {
    let reordering = args.reordering.as_ref().map(|path| read_sequence(job, path)).transpose()?;
    let refuse = |refusal: &Refusal, blamed: &[Claim]| {
        let exit = print_refusal(refusal, is_json)?;
        if let Some(output) = &picture {
            // A flip that only clashes with another of its round is no fault of the sequence.
            let fails_at =
                fd_dag::replay(job.instance(), blamed).err().map(|error| error.position());
            let is_same = refusal.round.is_none() || fails_at == Some(refusal.flip);
            save_picture(job.drawing().refusal_svg(blamed).filter(|_| is_same), output)?;
        }
        Ok(exit)
    };
    let (accepted, mut valid, basis) = match claimed {
        Claimed::Sequence(sequence) => match verdict::judge(job, sequence, &args.limit.options()) {
            Ok(accepted) => {
                let (valid, basis) = (
                    Valid::new(&accepted, sequence.lower_bound()),
                    basis(job, sequence, &accepted),
                );
                (accepted, valid, basis)
            }
            Err(refusal) => return refuse(&refusal, sequence.claims()),
        },
        Claimed::Rounds(rounds) => {
            match verdict::judge_rounds(job, rounds, &args.limit.options()) {
                Ok(accepted) => {
                    let (by, round_count) = (Some("rounds"), rounds.rounds().len());
                    let valid =
                        Valid { by, round_count, ..Valid::new(&accepted, rounds.lower_bound()) };
                    let basis = rounds::basis(job, rounds, &accepted);
                    (accepted, valid, basis)
                }
                Err(refusal) => return refuse(&refusal, &rounds.rounds().concat()),
            }
        }
        _ => bail!("{}: this kind of solution cannot be verified", args.solution.display()),
    };
    if let Some(reordering) = &reordering {
        match check_reordering(&accepted.dag, reordering) {
            Ok(positions) => valid.order = Some(positions),
            Err(refusal) => return refuse(&refusal, reordering.claims()),
        }
    }

    print_valid(&valid, valid.is_optimal(), is_json, |out| write_valid(out, &valid, &basis))?;
    Ok(if accepted.stop.is_some() { Exit::Stopped } else { Exit::Done })
}

impl Valid {
    fn new(accepted: &Accepted, claimed_lower_bound: Option<usize>) -> Self {
        Self {
            by: None,
            length: accepted.dag.flips().len(),
            lower_bound: accepted.lower_bound,
            claimed_lower_bound,
            arc_count: accepted.dag.graph().edge_count(),
            round_count: accepted.dag.longest_chain().len(),
            order: None,
            stopped: accepted.stop.map(Stop::name),
        }
    }

    fn is_optimal(&self) -> bool {
        self.lower_bound == if self.by.is_some() { self.round_count } else { self.length }
    }
}

fn check_reordering(dag: &Dag, reordering: &Sequence) -> Result<Vec<usize>, Box<Refusal>> {
    dag.check_reordering(reordering.claims()).map_err(|error| {
        let (place, broken_arc) = match error {
            OrderError::BrokenArc { place, from, to, .. } => (Some(place), Some([from, to])),
            OrderError::Unknown { place, .. } | OrderError::Repeated { place, .. } => {
                (Some(place), None)
            }
            _ => (None, None),
        };
        let line = place.and_then(|place| reordering.line(place));
        Box::new(Refusal { flip: place, line, broken_arc, ..Refusal::new("reordering", error) })
    })
}

/// What the confirmed bound rests on, and on a second line why it is not the claimed one.
fn basis(job: &Job, sequence: &Sequence, accepted: &Accepted) -> String {
    let missing_edges = job.instance().necessary_edges().len();
    let source = match accepted.lower_bound > missing_edges {
        true => "the certificate holds".to_owned(),
        false => crate::proof::reason(&Proof::MissingEdges, missing_edges),
    };
    let Some(claimed) = sequence.lower_bound().filter(|&bound| bound > accepted.lower_bound) else {
        return source;
    };
    let why = match sequence.proof() {
        _ if accepted.stop.is_some() => format!("the check was {}", stopped_by(accepted.stop)),
        Some(proof) if proof.lacks_certificate() => {
            "it lists no weights (use solve --certificate)".into()
        }
        Some(_) => "the rest comes from a search, which leaves no certificate".into(),
        None => "it gives no proof".into(),
    };
    format!("{source}\nThe file claims a lower bound of {claimed}, but {why}")
}

fn write_valid(out: &mut dyn Write, valid: &Valid, basis: &str) -> io::Result<()> {
    let (flips, rounds) = (count(valid.length, "flip"), count(valid.round_count, "round"));
    let (size, best) = match valid.by {
        Some(_) => (format!("{rounds} with {flips}"), "the fewest rounds"),
        None => (flips, "shortest"),
    };
    match valid.is_optimal() {
        true => writeln!(out, "{}: {size}", headline("Valid and optimal"))?,
        false => writeln!(out, "{}: {size}, not confirmed to be {best}", headline("Valid"))?,
    }
    writeln!(out, "Confirmed lower bound: {}, since {basis}", valid.lower_bound)?;
    if valid.by.is_none() {
        writeln!(out, "D_F: {}, {rounds}", count(valid.arc_count, "arc"))?;
    }
    if valid.order.is_some() {
        writeln!(out, "The reordering is a topological order of D_F, so it is valid too")?;
    }
    Ok(())
}
