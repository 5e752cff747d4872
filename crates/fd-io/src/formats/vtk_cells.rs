//! The points and typed cells that both kinds of VTK file hold.

use crate::document::{Document, Faces, Places, Points};
use crate::error::{Result, refuse};
use crate::weld::welded;
use crate::{Numbering, ReadOptions, number};

pub(super) const STRIP: f64 = 6.0;
pub(super) const POLYGON: f64 = 7.0;

pub(super) struct Grid {
    points: Points,
    /// Whether the points were stored as 32-bit floats.
    is_narrow: bool,
    faces: Faces,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            points: Points::with_places(Places::named("points")),
            is_narrow: false,
            faces: Faces::with_places(Places::named("triangles")),
        }
    }
}

impl Grid {
    pub(super) fn set_points(&mut self, values: &[f64], is_narrow: bool) -> Result<()> {
        if !self.points.xy.is_empty() {
            refuse!("it has a second list of points; merge the pieces into one mesh");
        }
        self.is_narrow = is_narrow;
        values.as_chunks().0.iter().try_for_each(|&[x, y, z]| self.points.push(x, y, Some(z), 0))
    }

    /// Points and lines are skipped. A triangle of higher order has its corners first.
    pub(super) fn add(&mut self, ends: &[f64], vertices: &[f64], types: &[f64]) -> Result<()> {
        if ends.len() != types.len() || ends.last().map_or(0.0, |&end| end) != vertices.len() as f64
        {
            refuse!("the lists of its cells differ in length; write it again");
        }
        let vertices =
            vertices.iter().map(|&vertex| number::vertex(vertex)).collect::<Result<Vec<_>>>()?;
        for ((&start, &end), &kind) in [0.0].iter().chain(ends).zip(ends).zip(types) {
            let Some(cell) =
                vertices.get(number::vertex(start)? as usize..number::vertex(end)? as usize)
            else {
                refuse!("the offsets of its cells do not increase; write it again");
            };
            match number::vertex(kind)? {
                0..=4 | 21 | 35 | 68 => {}
                6 => cell.windows(3).try_for_each(|corners| self.faces.push(corners, 0))?,
                5 | 7..=9 => self.faces.push(cell, 0)?,
                22 | 34 | 69 => self.faces.push(cell.get(..3).unwrap_or(cell), 0)?,
                kind => {
                    refuse!("cells of type {kind} are no triangles; give a plane triangle mesh")
                }
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self, options: &ReadOptions) -> Document {
        if self.is_narrow {
            self.points.widen(options);
        }
        welded(self.points, self.faces, Numbering::default())
    }
}
