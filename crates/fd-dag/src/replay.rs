//! Makes claimed flips one by one, and refuses the first that cannot be made.

use std::hint::black_box;

use fd_tri::{Edge, EdgeId, EdgeIndex, Flip, HalfEdge, Instance, Triangulation};
use rustc_hash::FxHashMap;

use crate::{Claim, Fault, ReplayError, sparse};

/// Copying this many edges of a mesh takes about as long as one flip without a copy.
const EDGES_PER_FLIP: usize = 64;
/// The claims whose parts of the mesh are fetched into the cache together.
const BATCH: usize = 64;

/// Checks that `claims` lead from the start to the target, and returns them as whole flips.
/// A claim is an [`Edge`] to remove, a [`Flip`] or a [`Claim`].
///
/// A valid sequence takes time linear in its length, whatever the size of the mesh.
pub fn replay(
    instance: &Instance,
    claims: impl IntoIterator<Item: Into<Claim>>,
) -> Result<Vec<Flip>, ReplayError> {
    let claims: Vec<Claim> = claims.into_iter().map(Into::into).collect();
    if claims.len() < instance.start().edge_count() / EDGES_PER_FLIP
        && let Some(flips) = sparse::confirm(instance, &claims)
    {
        return Ok(flips);
    }
    replay_with(instance, claims, |_, _| {})
}

/// Like [`replay`], and shows `before_flip` each edge that is about to be flipped.
pub(crate) fn replay_with(
    instance: &Instance,
    claims: impl IntoIterator<Item: Into<Claim>>,
    mut before_flip: impl FnMut(&Replay, EdgeId),
) -> Result<Vec<Flip>, ReplayError> {
    let mut replay = Replay::of(instance);
    let mut claims = claims.into_iter().map(Into::into).peekable();
    let mut batch = Vec::new();
    while claims.peek().is_some() {
        batch.extend(claims.by_ref().take(BATCH));
        replay.prefetch(&batch);
        for claim in batch.drain(..) {
            let id = replay.check(claim)?;
            before_flip(&replay, id);
            replay.make(id);
        }
    }
    replay.finish(instance)
}

/// A triangulation on which claimed flips are made, for callers that want to see each step or have
/// no target. A refused flip changes nothing.
#[derive(Clone, Debug)]
pub struct Replay {
    mesh: Triangulation,
    /// The edges of the start, whether or not they are still there.
    index: EdgeIndex,
    /// The edges that flips have inserted and that are still there.
    inserted: FxHashMap<Edge, EdgeId>,
    flips: Vec<Flip>,
    /// For each edge, how many flips were made up to the one that inserted it. 0 if none did.
    inserted_after: Vec<usize>,
}

impl Replay {
    /// Begins at `start`.
    pub fn new(start: Triangulation) -> Self {
        let index = EdgeIndex::new(&start);
        Self::indexed(start, index)
    }

    /// Begins at the start of `instance`.
    pub fn of(instance: &Instance) -> Self {
        Self::indexed(instance.start().clone(), instance.start_index().clone())
    }

    fn indexed(mesh: Triangulation, index: EdgeIndex) -> Self {
        let inserted_after = vec![0; mesh.edge_count()];
        Self { mesh, index, inserted: FxHashMap::default(), flips: Vec::new(), inserted_after }
    }

    /// The current triangulation.
    pub fn mesh(&self) -> &Triangulation {
        &self.mesh
    }

    /// The handle of `edge` in the current triangulation, if it is there.
    pub fn find(&self, edge: Edge) -> Option<EdgeId> {
        let original = || self.index.find(edge).filter(|id| self.inserted_after[id.index()] == 0);
        self.inserted.get(&edge).copied().or_else(original)
    }

    /// The flips made so far.
    pub fn flips(&self) -> &[Flip] {
        &self.flips
    }

    /// Makes one flip.
    pub fn flip(&mut self, claim: impl Into<Claim>) -> Result<Flip, ReplayError> {
        let id = self.check(claim.into())?;
        Ok(self.make(id))
    }

    /// Makes flips that are claimed to be simultaneous: no two may share a triangle. On an error
    /// those before the bad one stay made.
    pub fn round(
        &mut self,
        claims: impl IntoIterator<Item: Into<Claim>>,
    ) -> Result<(), ReplayError> {
        let first = self.flips.len();
        for claim in claims {
            let claim: Claim = claim.into();
            let rival = self.find(claim.remove()).and_then(|id| self.predecessors(id).max());
            if let Some(rival) = rival.filter(|&rival| rival >= first) {
                return Err(self.refuse(claim.remove(), Fault::SharedTriangle(rival)));
            }
            self.flip(claim)?;
        }
        Ok(())
    }

    /// Checks that the flips, made from the start of `instance`, have reached its target.
    pub(crate) fn finish(self, instance: &Instance) -> Result<Vec<Flip>, ReplayError> {
        // An edge that no flip inserted is left only if it was necessary at the start.
        let old = (instance.necessary_edges().iter())
            .filter(|id| self.inserted_after[id.index()] == 0)
            .map(|&id| self.mesh.edge(id));
        let new = self.inserted.keys().copied().filter(|&edge| !instance.target_has(edge));
        let left: Vec<Edge> = old.chain(new).collect();
        match left.iter().min() {
            Some(&edge) => Err(ReplayError::Unfinished { edge, count: left.len() }),
            None => Ok(self.flips),
        }
    }

    /// Definition 1: the flips that inserted this edge or one that shares a triangle with it.
    pub(crate) fn predecessors(&self, id: EdgeId) -> impl Iterator<Item = usize> {
        (self.mesh.neighbours(id).chain([id]))
            .filter_map(|id| self.inserted_after[id.index()].checked_sub(1))
    }

    /// The handle of the claim's edge, if the claim holds.
    fn check(&self, claim: Claim) -> Result<EdgeId, ReplayError> {
        self.judge(claim).map_err(|fault| self.refuse(claim.remove(), fault))
    }

    pub(crate) fn judge(&self, claim: Claim) -> Result<EdgeId, Fault> {
        let id = self.find(claim.remove()).ok_or_else(|| self.why_absent(claim.remove()))?;
        let actual = self.mesh.peek_flip(id).map_err(Fault::Unflippable)?.insert();
        match claim.insert() {
            Some(claimed) if claimed != actual => Err(Fault::WrongInsert { claimed, actual }),
            _ => Ok(id),
        }
    }

    /// Flips an edge that is known to be flippable.
    pub(crate) fn make(&mut self, id: EdgeId) -> Flip {
        let flip = self.mesh.flip(id).expect("the flip was checked");
        self.inserted.remove(&flip.remove());
        self.inserted.insert(flip.insert(), id);
        self.flips.push(flip);
        self.inserted_after[id.index()] = self.flips.len();
        flip
    }

    /// Reads what these claims will need. In a large mesh each flip waits for a chain of cache
    /// misses, and taking many chains one link at a time lets the waits overlap.
    fn prefetch(&self, claims: &[Claim]) {
        let ids: Vec<EdgeId> =
            claims.iter().filter_map(|claim| self.find(claim.remove())).collect();
        let mut halves: Vec<HalfEdge> = ids.iter().flat_map(|id| id.halves()).collect();
        for _ in 0..2 {
            halves.iter_mut().for_each(|half| *half = self.mesh.next(*half).unwrap_or(*half));
            black_box(halves.iter().map(|half| self.inserted_after[half.edge().index()]).max());
        }
        let points = self.mesh.points().exact();
        let corners = ids.iter().flat_map(|&id| self.mesh.quadrilateral(id)).flatten();
        black_box(corners.map(|corner| points[corner as usize].x).sum::<f64>());
    }

    fn why_absent(&self, edge: Edge) -> Fault {
        let [_, high] = edge.ends();
        if high as usize >= self.mesh.points().len() {
            return Fault::NoSuchVertex(high);
        }
        let removal = self.flips.iter().rposition(|flip| flip.remove() == edge);
        removal.map_or(Fault::NoSuchEdge, Fault::AlreadyRemoved)
    }

    fn refuse(&self, edge: Edge, fault: Fault) -> ReplayError {
        let quadrilateral = self.find(edge).and_then(|id| self.mesh.quadrilateral(id));
        ReplayError::BadFlip { position: self.flips.len(), edge, fault, quadrilateral }
    }
}
