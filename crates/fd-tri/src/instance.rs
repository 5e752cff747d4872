//! A start and a target triangulation of the same region.

use fd_geom::PointSet;

use crate::triangulation::sorted;
use crate::{Edge, EdgeId, EdgeIndex, InstanceError, Side, Triangle, Triangulation};

/// Two triangulations with the same vertices, region and fixed edges, so that flips lead from one
/// to the other.
#[derive(Clone, Debug)]
pub struct Instance {
    start: Triangulation,
    target: Triangulation,
    start_index: EdgeIndex,
    target_index: EdgeIndex,
    necessary: Vec<EdgeId>,
    missing: Vec<EdgeId>,
}

impl Instance {
    /// Validates both lists of triangles, and that they belong together.
    ///
    /// If they are invalid on scaled decimals but valid on the doubles, the doubles are used. Then
    /// [`PointSet::is_scaled`] is true of `points` and false of [`Self::points`].
    pub fn new(
        points: PointSet,
        start: &[Triangle],
        target: &[Triangle],
        fixed: &[Edge],
    ) -> Result<Self, InstanceError> {
        let build = |points: &PointSet| {
            let mesh = |side, triangles| {
                Triangulation::new(points.clone(), triangles, fixed)
                    .map_err(|error| InstanceError::Mesh { side, error })
            };
            Self::from_triangulations(mesh(Side::Start, start)?, mesh(Side::Target, target)?)
        };
        match build(&points) {
            Err(error) if points.is_scaled() => build(&points.as_doubles()).or(Err(error)),
            result => result,
        }
    }

    /// Pairs two triangulations, after checking that they belong together.
    pub fn from_triangulations(
        start: Triangulation,
        target: Triangulation,
    ) -> Result<Self, InstanceError> {
        check_match(&start, &target)?;
        Ok(Self::from_matching(start, target))
    }

    pub(crate) fn from_matching(start: Triangulation, target: Triangulation) -> Self {
        let (start_index, target_index) = (EdgeIndex::new(&start), EdgeIndex::new(&target));
        let (necessary, missing) = (lacking(&start, &target_index), lacking(&target, &start_index));
        Self { start, target, start_index, target_index, necessary, missing }
    }

    /// The same pair, from the target to the start.
    pub fn reversed(&self) -> Self {
        let Self { start, target, start_index, target_index, necessary, missing } = self.clone();
        Self {
            start: target,
            target: start,
            start_index: target_index,
            target_index: start_index,
            necessary: missing,
            missing: necessary,
        }
    }

    /// The points of both triangulations.
    #[inline]
    pub fn points(&self) -> &PointSet {
        self.start.points()
    }

    /// The initial triangulation.
    #[inline]
    pub fn start(&self) -> &Triangulation {
        &self.start
    }

    /// The objective triangulation.
    #[inline]
    pub fn target(&self) -> &Triangulation {
        &self.target
    }

    /// The edges of the start by their vertices.
    #[inline]
    pub fn start_index(&self) -> &EdgeIndex {
        &self.start_index
    }

    /// The edges of the target by their vertices.
    #[inline]
    pub fn target_index(&self) -> &EdgeIndex {
        &self.target_index
    }

    /// Whether the target has `edge`. An edge that it lacks is a necessary edge.
    #[inline]
    pub fn target_has(&self, edge: Edge) -> bool {
        self.target_index.find(edge).is_some()
    }

    /// The edges of the start that the target lacks, in lexicographic order. Each takes a flip of
    /// its own, so their number is a lower bound on the distance.
    #[inline]
    pub fn necessary_edges(&self) -> &[EdgeId] {
        &self.necessary
    }

    /// The edges of the target that the start lacks, in lexicographic order. There are as many as
    /// there are necessary edges.
    #[inline]
    pub fn missing_edges(&self) -> &[EdgeId] {
        &self.missing
    }
}

/// The edges of `mesh` that `other` lacks, in lexicographic order.
fn lacking(mesh: &Triangulation, other: &EdgeIndex) -> Vec<EdgeId> {
    let mut ids: Vec<EdgeId> =
        mesh.edge_ids().filter(|&id| other.find(mesh.edge(id)).is_none()).collect();
    ids.sort_unstable_by_key(|&id| mesh.edge(id));
    ids
}

pub(crate) fn check_match(
    start: &Triangulation,
    target: &Triangulation,
) -> Result<(), InstanceError> {
    if start.points() != target.points() {
        return Err(InstanceError::DifferentPoints);
    }
    let (in_start, in_target) = (start.used_points(), target.used_points());
    if let Some(vertex) = in_start.iter().zip(&in_target).position(|(a, b)| a != b) {
        let side = if in_start[vertex] { Side::Start } else { Side::Target };
        return Err(InstanceError::UnsharedVertex { side, vertex: vertex as u32 });
    }
    if let Some((side, edge)) = first_unshared(sorted(start.boundary()), sorted(target.boundary()))
    {
        return Err(InstanceError::DifferentRegions { side, edge: edge.into() });
    }
    match first_unshared(sorted(start.fixed_edges()), sorted(target.fixed_edges())) {
        Some((side, edge)) => Err(InstanceError::DifferentFixedEdges { side, edge }),
        None => Ok(()),
    }
}

/// An item that only one of two sorted lists has, and which one has it.
fn first_unshared<T: Ord + Copy>(start: Vec<T>, target: Vec<T>) -> Option<(Side, T)> {
    let only_in = |side, own: &[T], other: &[T]| {
        own.iter().find(|item| other.binary_search(item).is_err()).map(|&item| (side, item))
    };
    only_in(Side::Start, &start, &target).or_else(|| only_in(Side::Target, &target, &start))
}
