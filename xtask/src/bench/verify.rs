//! What `flipdist verify` does with a long sequence: read both files, replay, and build D_F.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use fd_dag::Dag;
use fd_io::{Claimed, Input, ReadOptions};
use fd_tri::{Instance, Triangulation};

use super::args::Args;
use super::report::{Cost, Row, duration, measure};

const MILLION: usize = 1_000_000;

/// The flips are random over the whole mesh, which is the worst case for the cache.
pub(super) fn long_sequences(args: &Args) -> Result<()> {
    let start = |points| fd_gen::flips_apart(points, 0, args.seed);
    let is_quick = |cost: Cost| cost.is_within(2.0);

    let (small, mut seconds_each) = (start(10_000)?, Vec::new());
    for flips in [MILLION / 4, MILLION / 2, MILLION, 2 * MILLION, 4 * MILLION] {
        let run = Run::best_of_three(small.start(), flips, args.seed)?;
        seconds_each.push(run.sequence.time.as_secs_f64() / flips as f64);
        let row = run.row();
        if flips == MILLION { row.target("under 2 s", is_quick(run.total())) } else { row }.print();
    }
    let ratio = seconds_each[seconds_each.len() - 1] / seconds_each[0];
    Row::new("a flip, in 16 times as many", format_args!("{ratio:.2} times as long"))
        .target("linear growth, taken as at most 1.5 times", ratio <= 1.5)
        .print();

    let run = Run::best_of_three(start(100_000)?.start(), MILLION, args.seed)?;
    run.row().target("under 2 s", is_quick(run.total())).print();
    // Here most of the time goes to reading and validating the two meshes.
    Run::best_of_three(start(MILLION)?.start(), MILLION, args.seed)?.row().print();
    Ok(())
}

struct Run {
    points: usize,
    flips: usize,
    mesh: Cost,
    sequence: Cost,
}

impl Run {
    fn best_of_three(start: &Triangulation, flips: usize, seed: u64) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let [instance, solution] = ["pair.json", "flips.txt"].map(|name| folder.path().join(name));
        let target = write_walk(&solution, start, flips, seed)?;
        Input::from(&Instance::from_triangulations(start.clone(), target)?)
            .write(&instance, None)?;
        let mut best = Self::new(&instance, &solution)?;
        for _ in 1..3 {
            best = std::cmp::min_by_key(best, Self::new(&instance, &solution)?, |r| r.total().time);
        }
        ensure!(best.flips == flips, "{} of {flips} flips were verified", best.flips);
        Ok(best)
    }

    fn new(instance: &Path, solution: &Path) -> Result<Self> {
        let (pair, mesh) = measure(|| fd_io::read([instance]));
        let pair = pair?;
        let (flips, sequence) = measure(|| {
            let claimed = Claimed::read(solution, &ReadOptions::new(), pair.numbering())?;
            let Claimed::Sequence(sequence) = claimed else { bail!("the file holds no sequence") };
            let dag = Dag::new(pair.instance(), sequence.claims())?;
            ensure!(!dag.longest_chain().is_empty(), "there must be a round");
            Ok(dag.flips().len())
        });
        Ok(Self { points: pair.instance().points().len(), flips: flips?, mesh, sequence })
    }

    fn total(&self) -> Cost {
        self.mesh.and(self.sequence)
    }

    fn row(&self) -> Row {
        let work = format!("{} flips among {} points", self.flips, self.points);
        Row::timed(
            work,
            self.total(),
            format!("valid; the meshes took {}", duration(self.mesh.time)),
        )
    }
}

/// Writes random flips as `a b c d`, and returns where they lead.
fn write_walk(
    path: &Path,
    start: &Triangulation,
    flips: usize,
    seed: u64,
) -> Result<Triangulation> {
    let (mut mesh, mut rng) = (start.clone(), fastrand::Rng::with_seed(seed));
    let ids: Vec<_> = mesh.edge_ids().collect();
    let mut file = BufWriter::new(File::create(path)?);
    let attempts = std::iter::repeat_with(|| mesh.flip(ids[rng.u32(..ids.len() as u32) as usize]));
    for flip in attempts.flatten().take(flips) {
        let [[a, b], [c, d]] = [flip.remove().ends(), flip.insert().ends()];
        writeln!(file, "{a} {b} {c} {d}")?;
    }
    file.flush()?;
    Ok(mesh)
}
