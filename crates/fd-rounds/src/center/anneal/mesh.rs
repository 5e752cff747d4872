//! A triangulation whose triangles have numbers, so that tables can hang on them and a patch of it
//! is cheap to cut out. A numbered triangle is a *face*.

use fd_tri::{Edge, Flip, PointSet, Triangulation};
use rustc_hash::FxHashMap;

/// The side of a face that leads from one corner to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Side(u32);

impl Side {
    /// What lies across an edge that may not be flipped.
    const WALL: Self = Self(u32::MAX);

    pub(super) fn all_of(face: usize) -> [Self; 3] {
        [0, 1, 2].map(|corner| Self(4 * face as u32 + corner))
    }

    pub(super) fn face(self) -> usize {
        self.0 as usize / 4
    }

    fn corner(self) -> usize {
        self.0 as usize % 4
    }

    fn next(self) -> Self {
        Self(if self.corner() == 2 { self.0 - 2 } else { self.0 + 1 })
    }

    fn previous(self) -> Self {
        Self(if self.corner() == 0 { self.0 + 2 } else { self.0 - 1 })
    }
}

/// The fourth entries are never read. They spare the bounds checks.
#[derive(Clone, Copy)]
struct Face {
    corners: [u32; 4],
    twins: [Side; 4],
}

/// The two faces on an edge.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    sides: [Side; 2],
    /// Each face's corner that is not on the edge.
    pub(super) apexes: [u32; 2],
    /// Where each face's side on the edge begins. After a flip, these are the apexes.
    pub(super) ends: [u32; 2],
}

impl Pair {
    pub(super) fn faces(&self) -> [usize; 2] {
        self.sides.map(Side::face)
    }

    pub(super) fn flip(&self) -> Flip {
        let [remove, insert] = [self.ends, self.apexes].map(|[a, b]| Edge::new(a, b));
        Flip::new(remove, insert)
    }

    pub(super) fn is_convex(&self, points: &PointSet) -> bool {
        let ([a, c], [d, b]) = (self.ends, self.apexes);
        points.turns_left(d, a, b) && points.turns_left(b, c, d)
    }
}

/// Three faces that form a convex pentagon, as the fan around its first corner. Both lists run the
/// same way round, which may be clockwise.
#[derive(Clone, Copy)]
pub(super) struct Pentagon {
    pub(super) corners: [u32; 5],
    pub(super) faces: [usize; 3],
}

impl Pentagon {
    pub(super) fn mirrored(&self) -> Self {
        let ([a, b, c, d, e], [x, y, z]) = (self.corners, self.faces);
        Self { corners: [a, e, d, c, b], faces: [z, y, x] }
    }
}

#[derive(Clone)]
pub(super) struct Mesh {
    faces: Vec<Face>,
}

impl Mesh {
    pub(super) fn new(mesh: &Triangulation) -> Self {
        let face = |[a, b, c]: [u32; 3]| Face { corners: [a, b, c, 0], twins: [Side::WALL; 4] };
        let mut new = Self { faces: mesh.triangles().map(face).collect() };
        let mut sides: FxHashMap<_, _> = new.sides(0..new.len()).collect();
        for [a, b] in mesh.fixed_edges().map(Edge::ends) {
            sides.remove(&[a, b]);
        }
        for (&[a, b], &side) in &sides {
            new.join(side, *sides.get(&[b, a]).unwrap_or(&Side::WALL));
        }
        new
    }

    pub(super) fn len(&self) -> usize {
        self.faces.len()
    }

    /// The sides of these faces, each with its two ends.
    pub(super) fn sides(
        &self,
        faces: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = ([u32; 2], Side)> {
        let sides = faces.into_iter().flat_map(Side::all_of);
        sides.map(|side| ([self.origin(side), self.origin(side.next())], side))
    }

    fn origin(&self, side: Side) -> u32 {
        self.faces[side.face()].corners[side.corner()]
    }

    fn across(&self, side: Side) -> Side {
        self.faces[side.face()].twins[side.corner()]
    }

    pub(super) fn twin(&self, side: Side) -> Option<Side> {
        Some(self.across(side)).filter(|&twin| twin != Side::WALL)
    }

    fn join(&mut self, side: Side, twin: Side) {
        self.faces[side.face()].twins[side.corner()] = twin;
        if twin != Side::WALL {
            self.faces[twin.face()].twins[twin.corner()] = side;
        }
    }

    pub(super) fn pair(&self, side: Side) -> Option<Pair> {
        let sides = [side, self.twin(side)?];
        let apexes = sides.map(|side| self.origin(side.previous()));
        Some(Pair { sides, apexes, ends: sides.map(|side| self.origin(side)) })
    }

    /// The face across one of the four outer sides of a convex pair, and then the pair, if the three
    /// form a convex pentagon.
    pub(super) fn pentagon(
        &self,
        pair: &Pair,
        outer: usize,
        points: &PointSet,
    ) -> Option<Pentagon> {
        let (own, other, is_clockwise) = (outer % 2, 1 - outer % 2, outer / 2 % 2 == 1);
        let (side, c, e) = (pair.sides[own], pair.apexes[own], pair.apexes[other]);
        let (outer, a, d) = match is_clockwise {
            false => (side.next(), pair.ends[other], pair.ends[own]),
            true => (side.previous(), pair.ends[own], pair.ends[other]),
        };
        let beyond = self.twin(outer)?;
        let b = self.origin(beyond.previous());
        let is_convex = match is_clockwise {
            false => points.turns_left(e, a, b) && points.turns_left(b, c, d),
            true => points.turns_left(b, a, e) && points.turns_left(d, c, b),
        };
        let faces = [beyond.face(), side.face(), pair.sides[other].face()];
        is_convex.then_some(Pentagon { corners: [a, b, c, d, e], faces })
    }

    pub(super) fn flip(&mut self, pair: &Pair) {
        let outer = [0, 1].map(|at| {
            [pair.sides[at].previous(), pair.sides[1 - at].next()].map(|side| self.across(side))
        });
        let sides = pair.faces().map(Side::all_of);
        for (at, face) in pair.faces().into_iter().enumerate() {
            self.faces[face].corners = [pair.apexes[1 - at], pair.apexes[at], pair.ends[at], 0];
            self.join(sides[at][1], outer[at][0]);
            self.join(sides[at][2], outer[at][1]);
        }
        self.join(sides[0][0], sides[1][0]);
    }

    /// About `size` faces that are joined to `first`, the nearest first.
    pub(super) fn around(&self, first: usize, size: usize) -> Vec<usize> {
        let (mut faces, mut is_taken) = (vec![first], vec![false; self.len()]);
        is_taken[first] = true;
        let mut next = 0;
        while next < faces.len() && faces.len() < size {
            let twins = Side::all_of(faces[next]).into_iter().filter_map(|side| self.twin(side));
            let beyond = twins.map(Side::face);
            faces.extend(beyond.filter(|&face| !std::mem::replace(&mut is_taken[face], true)));
            next += 1;
        }
        faces
    }

    /// These faces as a mesh of their own, numbered in this order.
    pub(super) fn patch(&self, faces: &[usize]) -> Self {
        let places: FxHashMap<usize, usize> = faces.iter().copied().zip(0..).collect();
        let rename = |twin: Side| match places.get(&twin.face()) {
            Some(&place) => Side::all_of(place)[twin.corner()],
            None => Side::WALL,
        };
        let face = |&at: &usize| Face { twins: self.faces[at].twins.map(rename), ..self.faces[at] };
        Self { faces: faces.iter().map(face).collect() }
    }
}
