//! Finds the vertices of a second mesh among the shared points, by their coordinates.

use fd_geom::Point;

use super::geometry::{place_key, repeated_point};
use super::shared::{SharedPoints, point_set};
use crate::Numbering;
use crate::document::{Cells, Points};
use crate::error::{Error, Result};
use crate::number::Shortest;

impl SharedPoints {
    /// For each of the `own` points, the shared point there. Those that `cells` does not use
    /// need not exist, and get `u32::MAX`.
    pub(super) fn match_points(
        &self,
        own: &Points,
        numbering: &Numbering,
        cells: &Cells,
    ) -> Result<Vec<u32>> {
        point_set(own)?;
        let mut used = vec![matches!(cells, Cells::Edges(_)); own.xy.len()];
        cells.flat().0.iter().for_each(|&number| used[numbering.inner(number) as usize] = true);

        let mut matched = vec![u32::MAX; own.xy.len()];
        let mut taken_by = vec![None; self.points.len()];
        for (at, &point) in own.xy.iter().enumerate().filter(|&(at, _)| used[at]) {
            let number = numbering.outer(at as u32);
            let blame = |error: Error| error.at(own.places.of(at));
            matched[at] = self.find(point).ok_or_else(|| blame(self.unmatched(number, point)))?;
            if let Some(first) = taken_by[matched[at] as usize].replace(number) {
                return Err(blame(Error::new(repeated_point(first, number))));
            }
        }
        Ok(matched)
    }

    fn find(&self, point: Point) -> Option<u32> {
        let by_place = self.by_place.get_or_init(|| {
            let is_unused = |vertex: u32| self.used_first.get(vertex as usize) != Some(&true);
            let points = self.points.typed().iter().zip(0..);
            let mut places: Vec<_> =
                points.map(|(&p, v)| (place_key(p), is_unused(v), v)).collect();
            places.sort_unstable();
            places
        });
        let key = place_key(point);
        let found = by_place.get(by_place.partition_point(|place| place.0 < key))?;
        (found.0 == key).then_some(found.2)
    }

    fn unmatched(&self, number: u32, point: Point) -> Error {
        let show = |p: Point| format!("({}, {})", Shortest(p.x), Shortest(p.y));
        let distance = |p: &Point| (p.x - point.x).hypot(p.y - point.y);
        let nearest = self.points.typed().iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Error::new(format_args!(
            "vertex {number} at {} is not a point of {}, whose nearest is {}; flips cannot add or \
             move a point, so write both meshes with the same points and the same digits",
            show(point),
            self.name,
            show(*nearest.expect("there are points")),
        ))
    }
}
