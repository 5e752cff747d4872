//! Makes one vertex of the corners that lie at one place.

use rustc_hash::FxHashMap;

use crate::Numbering;
use crate::document::{Document, Faces, List, Places, Points, Position};
use crate::error::{Result, counted};

/// A mesh whose faces may each have vertices of their own. Those at one place become the first.
pub(crate) fn welded(points: Points, mut faces: Faces, numbering: Numbering) -> Document {
    let mut document = Document::of_points(vec![points]);
    let points = &mut document.points[0];
    let mut is_used = vec![false; points.xy.len()];
    for &number in faces.triangles.as_flattened() {
        *is_used.get_mut(numbering.inner(number) as usize).unwrap_or(&mut false) = true;
    }
    let mut firsts = FxHashMap::with_capacity_and_hasher(is_used.len(), Default::default());
    let first = |at: usize| match is_used[at] {
        true => *firsts.entry(key(points.position(at))).or_insert(at as u32),
        false => at as u32,
    };
    let first = Vec::from_iter((0..is_used.len()).map(first));
    let kept = || (0..).zip(&first).filter(|(at, first)| at == *first).map(|(at, _)| at);
    let repeats = first.len() - kept().count();
    document.numbering = Some(numbering.clone());
    if repeats > 0 {
        for number in faces.triangles.as_flattened_mut() {
            *number = first
                .get(numbering.inner(*number) as usize)
                .map_or(*number, |&at| numbering.outer(at));
        }
        document.numbering =
            Numbering::from_ids(&Vec::from_iter(kept().map(|at| numbering.outer(at))));
        points.xy = kept().map(|at| points.xy[at as usize]).collect();
        points.z = kept().filter_map(|at| points.z.get(at as usize).copied()).collect();
        points.places = points.places.select(kept());
        let repeats = counted(repeats, "repeated point");
        document.notes.push(format!("merging {repeats}; each keeps its first number"));
    }
    document.lists.extend((!faces.triangles.is_empty()).then(|| faces.into()));
    document
}

/// Equal for equal coordinates. Adding zero turns -0.0 into 0.0.
fn key((x, y, z): Position) -> (u64, u64, u64) {
    [x, y, z.unwrap_or(0.0)].map(|value| (value + 0.0).to_bits()).into()
}

/// Numbers the corners of a triangle soup, whose cells are given by coordinates, as they appear.
#[derive(Default)]
pub(crate) struct Soup {
    pub(crate) points: Points,
    /// Whether z tells points apart, as it must if the plane is still open.
    is_spatial: bool,
    numbers: FxHashMap<(u64, u64, u64), u32>,
}

impl Soup {
    pub(crate) fn new(places: Places, is_spatial: bool) -> Self {
        Self { points: Points::with_places(places), is_spatial, ..Self::default() }
    }

    /// The number of the first point there.
    pub(crate) fn vertex(&mut self, (x, y, z): Position, place: u32) -> Result<u32> {
        let next = self.points.xy.len() as u32;
        let number =
            *self.numbers.entry(key((x, y, z.filter(|_| self.is_spatial)))).or_insert(next);
        if number == next {
            self.points.push(x, y, z, place)?;
        }
        Ok(number)
    }

    /// Gives a point the next number, even if it is a repeat.
    pub(crate) fn list(&mut self, (x, y, z): Position, place: u32) -> Result<()> {
        let next = self.points.xy.len() as u32;
        if self.vertex((x, y, z), place)? == next {
            Ok(())
        } else {
            self.points.push(x, y, z, place)
        }
    }

    pub(crate) fn with(self, lists: Vec<List>) -> Document {
        Document {
            lists,
            numbering: Some(Numbering::default()),
            ..Document::of_points(vec![self.points])
        }
    }
}
