//! Writes an input in any format.

mod conversion;
mod plan;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fd_tri::Triangulation;

pub use self::conversion::Conversion;
use self::plan::Plan;
use crate::error::{Error, Result};
use crate::formats::{Export, json};
use crate::{Format, Input, Output, Trees};

/// The files that a conversion wrote.
#[derive(Clone, Debug)]
pub struct Written {
    paths: Vec<PathBuf>,
    notes: Vec<String>,
}

impl Written {
    /// The files. There are several where a format holds only one list or mesh in each.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// How the input was understood, and what the format could not hold.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

fn format_for(path: &Path, format: Option<Format>) -> Result<Format> {
    format.or_else(|| Format::of_path(path)).ok_or_else(|| {
        Error::new("its extension names no format; choose one with --to, such as --to json")
            .in_file(path.display())
    })
}

impl Input {
    /// Writes all triangulations, in `format` or else in the one that the extension names.
    pub fn write(&self, path: impl AsRef<Path>, format: Option<Format>) -> Result<Written> {
        let path = path.as_ref();
        self.write_some(&Vec::from_iter(0..self.len()), path, format_for(path, format)?)
    }

    /// Writes all triangulations to a stream, as flipdist's JSON. If one is invalid, the error
    /// holds its [`Error`].
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let positions = Vec::from_iter(0..self.len());
        let meshes = self.matching(&positions).map_err(io::Error::other)?;
        json::write(out, &self.export(&positions, &meshes))
    }

    /// The triangulations at `positions`, checked to belong together.
    fn matching(&self, positions: &[usize]) -> Result<Vec<&Triangulation>> {
        for &other in &positions[1..] {
            self.instance(positions[0], other)?;
        }
        positions.iter().map(|&at| self.triangulation(at)).collect()
    }

    fn write_some(&self, positions: &[usize], path: &Path, format: Format) -> Result<Written> {
        let meshes = self.matching(positions)?;
        let export = self.export(positions, &meshes);
        let plan = Plan { export: &export, meshes: &meshes, path, format };
        plan.check().map_err(|error| error.in_file(path.display()))?;

        // Nothing is replaced until everything is written.
        let files = plan.files();
        let outputs = files
            .iter()
            .map(|(path, _)| Output::new(path, self.paths()))
            .collect::<Result<Vec<_>>>()?;
        let staged = outputs.iter().zip(&files).map(|(output, (_, content))| output.stage(content));
        staged.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(|staged| staged.commit())?;

        let mut notes = self.notes_on(positions.iter().copied());
        notes.extend(plan.losses());
        Ok(Written { paths: outputs.iter().map(|output| output.path().into()).collect(), notes })
    }

    fn export(&self, positions: &[usize], meshes: &[&Triangulation]) -> Export<'_> {
        let mut fixed: Vec<[u32; 2]> =
            meshes.iter().flat_map(|mesh| mesh.fixed_edges()).map(|edge| edge.ends()).collect();
        fixed.sort_unstable();
        fixed.dedup();
        let stored = |own: &Trees| Trees { notation: own.notation.stored(), ..own.clone() };
        Export {
            points: self.frame.points.typed(),
            heights: &self.frame.heights,
            triangulations: meshes.iter().map(|mesh| mesh.triangles().collect()).collect(),
            fixed,
            numbering: self.numbering(),
            uid: self.uid.as_deref(),
            trees: positions.iter().filter_map(|&at| self.tree(at)).map(stored).collect(),
        }
    }
}
