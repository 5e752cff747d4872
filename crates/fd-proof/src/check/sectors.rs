//! The vertices by their angle around one of them, for a vertex whose searches in boxes run long.

use std::cmp::Ordering;

use fd_geom::{Orientation, Point, PointSet, orientation};

const LEAF_SIZE: usize = 8;

type Vertex = (u32, Point);

/// The nearest vertex on each ray from a centre, clockwise, in two half turns. A vertex behind
/// another is joined to the centre by no edge, and lies in no triangle there that the other is not in.
pub(super) struct Sectors {
    centre: Point,
    halves: [Option<Sector>; 2],
}

/// Consecutive rays that span less than half a turn.
struct Sector {
    /// The side of its vertices' convex hull that faces the centre, from the first to the last.
    front: Vec<Point>,
    content: Content,
}

enum Content {
    Vertices(Vec<Vertex>),
    Halves(Box<[Sector; 2]>),
}

#[inline]
fn is_right([from, to]: [Point; 2], point: Point) -> bool {
    orientation(from, to, point) == Orientation::Clockwise
}

#[inline]
fn by_place(p: Point, q: Point) -> Ordering {
    (p.x, p.y).partial_cmp(&(q.x, q.y)).expect("coordinates are finite")
}

impl Sectors {
    pub(super) fn new(points: &PointSet, vertices: &[u32], centre: u32) -> Self {
        let centre = points.exact()[centre as usize];
        let halves = [Ordering::Less, Ordering::Greater].map(|half| {
            let all = vertices.iter().map(|&v| (v, points.exact()[v as usize]));
            let mut list: Vec<Vertex> = all.filter(|v| by_place(v.1, centre) == half).collect();
            list.sort_by(|&(_, p), &(_, q)| match orientation(centre, p, q) {
                Orientation::Clockwise => Ordering::Less,
                Orientation::CounterClockwise => Ordering::Greater,
                Orientation::Collinear if half.is_gt() => by_place(p, q),
                Orientation::Collinear => by_place(q, p),
            });
            list.dedup_by(|far, near| !is_right([centre, near.1], far.1));
            (!list.is_empty()).then(|| Sector::new(&list))
        });
        Self { centre, halves }
    }

    /// The tips of the empty triangles right of the side from the centre to `b`. Two points left of
    /// the side narrow them down: to those that make a convex corner with the first at the centre,
    /// and with the second at `b`.
    pub(super) fn apexes(&self, b: Point, [at_centre, at_b]: [Point; 2]) -> Vec<u32> {
        let wedge = [[self.centre, b], [self.centre, at_centre]];
        let mut search = Search { b, wedge, limit: [at_b, b], found: Vec::new() };
        let first = usize::from(by_place(b, self.centre).is_gt());
        for half in [first, 1 - first] {
            self.halves[half].iter().for_each(|sector| search.visit(sector, [false; 2]));
        }
        search.found
    }
}

impl Sector {
    fn new(vertices: &[Vertex]) -> Self {
        if vertices.len() <= LEAF_SIZE {
            let front = front(vertices.iter().map(|vertex| vertex.1));
            return Self { front, content: Content::Vertices(vertices.to_vec()) };
        }
        let halves = <[_; 2]>::from(vertices.split_at(vertices.len() / 2)).map(Self::new);
        let front = front(halves.iter().flat_map(|half| &half.front).copied());
        Self { front, content: Content::Halves(Box::new(halves)) }
    }

    /// The vertex at which a ray from `b` that turns clockwise leaves the sector, which follows `b`.
    fn last_seen_from(&self, b: Point) -> Point {
        let mut rest = &self.front[..];
        while rest.len() > 1 {
            let (early, late) = rest.split_at(rest.len() / 2);
            rest = if is_right([b, early[early.len() - 1]], late[0]) { late } else { early };
        }
        rest[0]
    }
}

/// Graham's scan.
fn front(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut front = Vec::new();
    for point in points {
        while matches!(front[..], [.., p, q] if !is_right([p, point], q)) {
            front.pop();
        }
        front.push(point);
    }
    front
}

/// Takes the vertices by rising angle at the centre. One that is not right of the line from `b`
/// through an earlier one has that in or on its triangle.
struct Search {
    b: Point,
    /// Tips are right of both these lines from the centre.
    wedge: [[Point; 2]; 2],
    limit: [Point; 2],
    found: Vec<u32>,
}

impl Search {
    /// `is_within` tells of which lines of the wedge the whole sector is known to be right.
    fn visit(&mut self, sector: &Sector, mut is_within: [bool; 2]) {
        let ends = [sector.front[0], sector.front[sector.front.len() - 1]];
        for (line, is_within) in self.wedge.into_iter().zip(&mut is_within) {
            if !*is_within {
                match ends.map(|end| is_right(line, end)) {
                    [false, false] => return,
                    [first, last] => *is_within = first && last,
                }
            }
        }
        if is_within[0] && !is_right(self.limit, sector.last_seen_from(self.b)) {
            return;
        }
        match &sector.content {
            Content::Halves(halves) => halves.iter().for_each(|half| self.visit(half, is_within)),
            Content::Vertices(vertices) => {
                for &(vertex, point) in vertices {
                    let is_inside = |at: usize| is_within[at] || is_right(self.wedge[at], point);
                    if is_inside(0) && is_inside(1) && is_right(self.limit, point) {
                        self.limit = [self.b, point];
                        self.found.push(vertex);
                    }
                }
            }
        }
    }
}
