//! All of an input's triangulations together.

use fd_tri::{Collection, Triangulation};

use crate::Input;
use crate::error::{Error, Result};
use crate::input::fixed_in_any;

impl Input {
    /// All triangulations, checked to belong together. As in an [`instance`](Self::instance), what
    /// holds for one of them, a fixed edge or the need for doubles, holds for all.
    pub fn collection(&self) -> Result<Collection> {
        let positions = 0..self.len();
        let own = positions.clone().map(|at| self.triangulation(at)).collect::<Result<Vec<_>>>()?;
        let strictest = own.iter().position(|mesh| !mesh.points().is_scaled()).unwrap_or(0);
        let fixed = fixed_in_any(&own);
        let member = |at| {
            let pair = self.instance(strictest, at)?;
            let mesh = pair.target();
            if mesh.fixed_edges().count() == fixed.len() {
                return Ok(mesh.clone());
            }
            let triangles = Vec::from_iter(mesh.triangles());
            Triangulation::new(mesh.points().clone(), &triangles, &fixed).map_err(|error| {
                Error::new(error.map_vertices(|vertex| self.numbering().outer(vertex)))
                    .hint("another input fixes it (--ignore-segments frees the segments of .poly files)")
                    .in_file(self.label(at))
            })
        };
        Collection::new(positions.map(member).collect::<Result<_>>()?).map_err(Error::new)
    }
}
