//! Writes an input in any format.

mod conversion;
mod plan;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fd_tri::{Edge, Triangulation};

pub use self::conversion::Conversion;
use self::plan::Plan;
use crate::error::{Error, Result};
use crate::formats::{Export, json};
use crate::input::fixed_in_any;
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

    /// Writes another triangulation of the input's region, such as its centre, as an instance of
    /// its own. The notes tell only what the format could not hold.
    pub fn write_mesh(
        &self,
        mesh: &Triangulation,
        path: impl AsRef<Path>,
        format: Option<Format>,
    ) -> Result<Written> {
        let path = path.as_ref();
        let (export, format) = (self.export(&[0], &[mesh]), format_for(path, format)?);
        self.carry_out(&Plan { export: &export, meshes: &[mesh], path, format })
    }

    /// The files that [`write_mesh`](Self::write_mesh) would write, or why it could not. Call it
    /// before long work.
    #[doc(hidden)]
    pub fn mesh_files(
        &self,
        path: impl AsRef<Path>,
        format: Option<Format>,
    ) -> Result<Vec<PathBuf>> {
        let (path, meshes) = (path.as_ref(), [self.triangulation(0)?]);
        let (export, format) = (self.export(&[0], &meshes), format_for(path, format)?);
        let outputs = self.outputs(&Plan { export: &export, meshes: &meshes, path, format })?;
        Ok(outputs.iter().map(|output| output.path().into()).collect())
    }

    fn write_some(&self, positions: &[usize], path: &Path, format: Format) -> Result<Written> {
        let meshes = self.matching(positions)?;
        let export = self.export(positions, &meshes);
        let mut written =
            self.carry_out(&Plan { export: &export, meshes: &meshes, path, format })?;
        written.notes.splice(..0, self.notes_on(positions.iter().copied()));
        Ok(written)
    }

    fn outputs(&self, plan: &Plan) -> Result<Vec<Output>> {
        plan.check().map_err(|error| error.in_file(plan.path.display()))?;
        plan.files().iter().map(|(path, _)| Output::new(path, self.paths())).collect()
    }

    /// Nothing is replaced until everything is written.
    fn carry_out(&self, plan: &Plan) -> Result<Written> {
        let outputs = self.outputs(plan)?;
        let staged = outputs.iter().zip(plan.files()).map(|(output, file)| output.stage(file.1));
        staged.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(|staged| staged.commit())?;
        let paths = outputs.iter().map(|output| output.path().into()).collect();
        Ok(Written { paths, notes: plan.losses() })
    }

    fn export(&self, positions: &[usize], meshes: &[&Triangulation]) -> Export<'_> {
        let stored = |own: &Trees| Trees { notation: own.notation.stored(), ..own.clone() };
        Export {
            points: self.shared.points.typed(),
            heights: &self.shared.heights,
            triangulations: meshes.iter().map(|mesh| mesh.triangles().collect()).collect(),
            fixed: fixed_in_any(meshes).into_iter().map(Edge::ends).collect(),
            numbering: self.numbering(),
            uid: self.uid.as_deref(),
            trees: positions.iter().filter_map(|&at| self.tree(at)).map(stored).collect(),
        }
    }
}
