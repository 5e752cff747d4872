//! `flipdist verify` on a CG:SHOP solution.

use anyhow::Result;
use fd_dag::Replay;
use fd_draw::Drawing;
use fd_io::{CgshopRefusal, CgshopSolution, Output};
use fd_tri::Instance;
use serde::Serialize;

use super::reply::{print_refusal, print_valid, save_picture};
use crate::exit::Exit;
use crate::job::Job;
use crate::terminal::headline;
use crate::verdict::Refusal;
use crate::words::count;

#[derive(Serialize)]
struct Valid {
    triangulations: usize,
    length: usize,
    round_count: usize,
}

/// The bad flip of a CG:SHOP solution, as the first from the triangulation of its moment.
fn bad_flip_svg(job: &Job, refusal: &CgshopRefusal) -> Option<String> {
    let (mesh, error) = refusal.bad_flip()?;
    // A flip that only clashes with another of its round could be made on its own.
    Replay::new(mesh.clone()).flip(error.edge()).err()?;
    let moment = Instance::from_triangulations(mesh.clone(), mesh.clone()).ok()?;
    let drawing = Drawing::new(&moment).title(refusal.to_string()).vertex_numbers(job.outer());
    drawing.refusal_svg([error.edge()])
}

pub(super) fn verify(
    job: &Job,
    solution: &CgshopSolution,
    picture: Option<Output>,
    is_json: bool,
) -> Result<Exit> {
    if let Some(refusal) = solution.check(&job.input)? {
        let exit = print_refusal(&Refusal::new("sequence", &refusal), is_json)?;
        picture.map(|output| save_picture(bad_flip_svg(job, &refusal), &output)).transpose()?;
        return Ok(exit);
    }
    let valid = Valid {
        triangulations: job.input.len(),
        length: solution.flip_count(),
        round_count: solution.round_count(),
    };
    print_valid(&valid, false, is_json, |out| {
        writeln!(
            out,
            "{}: all {} reach the same one, in {} with {} in total",
            headline("Valid CG:SHOP solution"),
            count(valid.triangulations, "triangulation"),
            count(valid.round_count, "round"),
            count(valid.length, "flip"),
        )
    })?;
    Ok(Exit::Done)
}
