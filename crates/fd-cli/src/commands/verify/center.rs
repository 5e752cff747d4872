//! `flipdist verify` on a centre or a CG:SHOP solution.

use std::io::{self, Write};

use anyhow::Result;
use fd_center::{Error, Verified};
use fd_dag::{Paths, Replay};
use fd_draw::Drawing;
use fd_io::{CenterRefusal, ClaimedCenter, Input, Measure, Output};
use fd_search::{Options, Stop};
use fd_tri::Instance;
use serde::Serialize;

use super::reply::{print_refusal, print_valid, save_picture};
use crate::exit::Exit;
use crate::terminal::headline;
use crate::verdict::{self, Refusal};
use crate::words::{count, stopped_by};

#[derive(Serialize)]
struct Size {
    triangulations: usize,
    length: usize,
    round_count: usize,
}

impl Size {
    fn of(paths: &Paths) -> Self {
        let triangulations = paths.paths().len();
        Self { triangulations, length: paths.flip_count(), round_count: paths.round_count() }
    }
}

#[derive(Serialize)]
struct Valid {
    by: Measure,
    /// That of the paths, whether or not it is the least.
    cost: usize,
    /// Confirmed here.
    lower_bound: usize,
    claimed_lower_bound: Option<usize>,
    #[serde(flatten)]
    size: Size,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
}

pub(super) fn verify(
    input: &Input,
    claimed: &ClaimedCenter,
    options: &Options,
    picture: Option<Output>,
    is_json: bool,
) -> Result<Exit> {
    let error = match claimed.is_cgshop() {
        true => match claimed.replay(input, &input.collection()?) {
            Ok(paths) => return accept_cgshop(&Size::of(&paths), is_json),
            Err(refusal) => refusal.into(),
        },
        false => match verdict::judge_center(input, claimed, options) {
            Ok(verified) => return accept(claimed, &verified, is_json),
            Err(error) => error,
        },
    };
    let outer = |vertex| if claimed.is_cgshop() { vertex } else { input.numbering().outer(vertex) };
    let (refusal, blamed) = match &error {
        Error::Refused(refusal) => (of_paths(refusal, outer), Some(refusal)),
        Error::FalseProof(reason) => (Refusal::new("certificate", reason), None),
        _ => return Err(error.into()),
    };
    let exit = print_refusal(&refusal, is_json)?;
    if let Some(output) = picture {
        save_picture(blamed.and_then(|refusal| bad_flip_svg(refusal, outer)), &output)?;
    }
    Ok(exit)
}

/// Such a solution claims no bound, so none is sought.
fn accept_cgshop(size: &Size, is_json: bool) -> Result<Exit> {
    print_valid(size, false, is_json, |out| {
        writeln!(
            out,
            "{}: all {} reach the same one, in {} with {} in total",
            headline("Valid CG:SHOP solution"),
            count(size.triangulations, "triangulation"),
            count(size.round_count, "round"),
            count(size.length, "flip"),
        )
    })?;
    Ok(Exit::Done)
}

fn accept(claimed: &ClaimedCenter, verified: &Verified, is_json: bool) -> Result<Exit> {
    let valid = Valid {
        by: claimed.by(),
        cost: claimed.by().cost(verified.paths()),
        lower_bound: verified.lower_bound(),
        claimed_lower_bound: claimed.lower_bound(),
        size: Size::of(verified.paths()),
        stopped: verified.stop().map(Stop::name),
    };
    print_valid(&valid, verified.is_optimal(), is_json, |out| {
        write_valid(out, &valid)?;
        write_shortfall(out, claimed, verified)
    })?;
    Ok(if verified.stop().is_some() { Exit::Stopped } else { Exit::Done })
}

fn write_valid(out: &mut dyn Write, valid: &Valid) -> io::Result<()> {
    let cost = count(valid.cost, if valid.by == Measure::Flips { "flip" } else { "round" });
    let paths = format!("{} to the centre, with {cost}", count(valid.size.triangulations, "path"));
    match valid.lower_bound == valid.cost {
        true => writeln!(out, "{}: {paths}", headline("Valid and optimal"))?,
        false => writeln!(out, "{}: {paths}, not confirmed to be the fewest", headline("Valid"))?,
    }
    writeln!(out, "Confirmed lower bound: {}", valid.lower_bound)
}

/// Why the confirmed bound is not the claimed one.
fn write_shortfall(
    out: &mut dyn Write,
    claimed: &ClaimedCenter,
    verified: &Verified,
) -> io::Result<()> {
    let Some(stated) = claimed.lower_bound().filter(|&bound| bound > verified.lower_bound()) else {
        return Ok(());
    };
    let why = match claimed.proof() {
        _ if verified.stop().is_some() => format!("the check was {}", stopped_by(verified.stop())),
        Some(_) => "its proof does not list all the evidence (use center --certificate)".into(),
        None => "it gives no proof".into(),
    };
    writeln!(out, "The file claims a lower bound of {stated}, but {why}")
}

fn of_paths(refusal: &CenterRefusal, outer: impl Fn(u32) -> u32) -> Refusal {
    let error = refusal.bad_flip().map(|(_, error)| error);
    Refusal {
        path: refusal.path(),
        round: refusal.round(),
        flip: error.and_then(|error| error.position()),
        quadrilateral: error.and_then(|error| Some(error.quadrilateral()?.map(outer))),
        ..Refusal::new(refusal.fault(), refusal)
    }
}

/// The bad flip, as the first from the triangulation of its moment.
fn bad_flip_svg(refusal: &CenterRefusal, outer: impl Fn(u32) -> u32) -> Option<String> {
    let (mesh, error) = refusal.bad_flip()?;
    // A flip that only clashes with another of its round could be made on its own.
    Replay::new(mesh.clone()).flip(error.edge()).err()?;
    let moment = Instance::from_triangulations(mesh.clone(), mesh.clone()).ok()?;
    let drawing = Drawing::new(&moment).title(refusal.to_string()).vertex_numbers(outer);
    drawing.refusal_svg([error.edge()])
}
