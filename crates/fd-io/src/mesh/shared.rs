//! The points that all triangulations share.

use std::sync::OnceLock;

use fd_geom::{Point, PointError, PointSet};

use super::geometry::PlaceKey;
use crate::document::{Header, Points};
use crate::error::{Error, Result, counted};
use crate::number::Shortest;
use crate::{Numbering, Trees};

#[derive(Clone, Debug)]
pub(crate) struct SharedPoints {
    /// The source of the points.
    pub(crate) name: String,
    pub(crate) points: PointSet,
    /// Empty, or one for each point.
    pub(crate) heights: Vec<f64>,
    pub(crate) numbering: Numbering,
    pub(crate) is_numbering_forced: bool,
    /// Whether the coordinates stand for their doubles, whichever of them are used.
    pub(super) is_doubles: bool,
    /// Whether the points are those of `--polygon`, so that each has to be used.
    pub(super) is_polygon: bool,
    /// Whether a first row `0,1,2` that fits both ways is a header, if that is known.
    pub(super) has_header: Option<bool>,
    pub(super) points_header: Header,
    /// In the input's numbers.
    pub(crate) fixed: Vec<[u32; 2]>,
    /// A point in each hole, if the fixed edges outline the region.
    pub(crate) holes: Option<Vec<Point>>,
    pub(crate) trees: Option<Trees>,
    pub(crate) notes: Vec<String>,
    /// An assumption about the points that would explain an invalid triangulation.
    pub(crate) suspicion: Option<String>,
    /// The points in the order of their coordinates, for meshes that bring their own.
    pub(super) by_place: OnceLock<Vec<(PlaceKey, bool, u32)>>,
    /// The points that the first triangulation uses. Of several at one place, that one matches.
    pub(super) used_first: Vec<bool>,
}

impl SharedPoints {
    /// Points that count from 0, with nothing more to know about them.
    pub(crate) fn bare(name: &str, points: PointSet) -> Self {
        Self {
            name: name.into(),
            points,
            heights: Vec::new(),
            numbering: Numbering::default(),
            is_numbering_forced: false,
            is_doubles: false,
            is_polygon: false,
            has_header: Some(false),
            points_header: Header::Other,
            fixed: Vec::new(),
            holes: None,
            trees: None,
            notes: Vec::new(),
            suspicion: None,
            by_place: OnceLock::new(),
            used_first: Vec::new(),
        }
    }

    /// For each point, whether it is among `vertices`.
    pub(super) fn corners(&self, vertices: impl Iterator<Item = u32>) -> Vec<bool> {
        let mut used = vec![false; self.points.len()];
        vertices
            .filter(|&v| (v as usize) < self.points.len())
            .for_each(|v| used[v as usize] = true);
        used
    }

    pub(crate) fn unused_note(&self, used: &[bool]) -> Option<String> {
        let unused =
            (0..).zip(used).filter(|(_, used)| !**used).map(|(v, _)| self.numbering.outer(v));
        let count = unused.clone().count();
        let mut shown: Vec<String> = unused.take(5).map(|number| number.to_string()).collect();
        shown.extend((count > 5).then(|| "...".into()));
        (count > 0).then(|| {
            let (name, points) = (&self.name, counted(count, "unused point"));
            format!(
                "{name}: ignoring {points}, which no triangle has as a corner: {}",
                shown.join(", ")
            )
        })
    }
}

pub(super) fn height_note(name: &str, points: &Points) -> Option<String> {
    let varies = points.z.windows(2).any(|pair| pair[0] != pair[1]);
    varies.then(|| {
        format!("{name}: z varies, and is ignored: only x and y are read (--plane chooses others)")
    })
}

pub(super) fn point_set(read: &Points) -> Result<PointSet> {
    if read.xy.is_empty() {
        return Err(Error::new("it holds no points"));
    }
    PointSet::new(read.xy.iter().copied()).map_err(|error| match error {
        PointError::NotFinite { index, value, .. } => {
            Error::new(format_args!("the coordinate {value} is not a finite number; correct it"))
                .at(read.places.of(index))
        }
        PointError::OutOfRange { index, value, .. } => Error::new(format_args!(
            "the coordinate {} is outside the range in which geometry is exact (0, and sizes from \
             1.8e-43 to 3.2e60); rescale the points",
            Shortest(value)
        ))
        .at(read.places.of(index)),
        other => Error::new(other),
    })
}
