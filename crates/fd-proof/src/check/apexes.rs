//! Finds the vertices that could complete a triangle to a flip across one of its sides.

use std::borrow::Cow;

use fd_geom::{Orientation, Point, orientation};

use super::boxes::{Bounds, BoxTree, Content};
use super::region::Region;
use super::sectors::Sectors;

/// A list with every vertex `d` for which `a`, `d`, `b`, `c` is an empty, strictly convex
/// quadrilateral for one of the `tips` `c`, which lie left of the side from `a` to `b`. It may hold
/// others too, since a vertex is dropped only for a reason that rules it out.
pub(super) fn across<'a>(
    region: &'a Region,
    [a, b]: [u32; 2],
    tips: impl Iterator<Item = u32> + Clone,
) -> Cow<'a, [u32]> {
    Corner::new(region, a).across(b, tips)
}

/// Answers [`across`] for the sides that begin at one vertex. Once its searches have cost as much
/// as sorting all vertices around it, it does that.
pub(super) struct Corner<'a> {
    region: &'a Region<'a>,
    vertex: u32,
    opened_boxes: usize,
    sectors: Option<Sectors>,
}

impl<'a> Corner<'a> {
    pub(super) fn new(region: &'a Region, vertex: u32) -> Self {
        Self { region, vertex, opened_boxes: 0, sectors: None }
    }

    /// Keeps what it knows if it is at that vertex already.
    pub(super) fn move_to(&mut self, vertex: u32) {
        if vertex != self.vertex {
            *self = Self::new(self.region, vertex);
        }
    }

    pub(super) fn sort(&mut self) {
        let Self { region, vertex, .. } = *self;
        self.sectors = Some(Sectors::new(region.points, region.vertex_list(), vertex));
    }

    pub(super) fn across(
        &mut self,
        b: u32,
        tips: impl Iterator<Item = u32> + Clone,
    ) -> Cow<'a, [u32]> {
        let region = self.region;
        if let Some(ring) = region.ring() {
            return ring.right_of([self.vertex, b]).into();
        }
        let points = region.points.exact();
        let [a, b] = [self.vertex, b].map(|v| points[v as usize]);
        // The tips that lie flattest on the side, seen from either end, leave the most room.
        let flattest = |end: Point, towards_side: Orientation| {
            let flatter =
                |c, other| if orientation(end, c, other) == towards_side { other } else { c };
            tips.clone().map(|c| points[c as usize]).reduce(flatter)
        };
        let (Some(tip_at_a), Some(tip_at_b)) =
            (flattest(a, Orientation::Clockwise), flattest(b, Orientation::CounterClockwise))
        else {
            return Cow::default();
        };

        if self.sectors.is_none() && self.opened_boxes > region.vertex_list().len() {
            self.sort();
        }
        if let Some(sectors) = &self.sectors {
            return sectors.apexes(b, [tip_at_a, tip_at_b]).into();
        }
        let (apexes, opened) = search(region, [a, b], [[b, a], [tip_at_a, a], [b, tip_at_b]]);
        self.opened_boxes += opened;
        apexes.into()
    }
}

/// A list with the tip of every empty triangle on the right of `side`. It may hold others too.
pub(super) fn right_of<'a>(region: &'a Region, side: [u32; 2]) -> Cow<'a, [u32]> {
    let [a, b] = side.map(|v| region.points.exact()[v as usize]);
    match region.ring() {
        Some(ring) => ring.right_of(side).into(),
        None => search(region, [a, b], [[b, a]; 3]).0.into(),
    }
}

/// The apexes, and the number of boxes that were opened for them.
fn search(region: &Region, [a, b]: [Point; 2], wedge: [[Point; 2]; 3]) -> (Vec<u32>, usize) {
    let mut search =
        Search { points: region.points.exact(), a, b, wedge, found: Vec::new(), opened: 0 };
    search.visit(region.vertices());
    (search.found.into_iter().map(|(vertex, _)| vertex).collect(), search.opened)
}

struct Search<'a> {
    points: &'a [Point],
    a: Point,
    b: Point,
    /// The quadrilateral is strictly convex only if the apex is left of these three lines.
    wedge: [[Point; 2]; 3],
    /// The apexes that none of the others hides, by rising angle at `a` and falling angle at `b`.
    found: Vec<(u32, Point)>,
    opened: usize,
}

impl Search<'_> {
    fn visit(&mut self, tree: &BoxTree<1>) {
        if self.place(&tree.bounds).is_none() {
            return;
        }
        self.opened += 1;
        match &tree.content {
            Content::Items(items) => items.iter().for_each(|&[vertex]| self.offer(vertex)),
            Content::Halves(halves) => {
                // Near vertices hide the most, so they go first.
                let middle = (self.a + self.b) / 2.0;
                let [first, second] = halves.each_ref().map(|half| half.bounds.distance(middle));
                let near = usize::from(second < first);
                self.visit(&halves[near]);
                self.visit(&halves[1 - near]);
            }
        }
    }

    fn offer(&mut self, vertex: u32) {
        let point = self.points[vertex as usize];
        let Some(mut from) = self.place(&Bounds::at(point)) else { return };
        let is_hidden = |&&(_, other): &&(u32, Point)| self.hides(point, &Bounds::at(other));
        let to = from + self.found[from..].iter().take_while(is_hidden).count();
        // The one before is hidden too if it lies on the same ray from `a`.
        from -= self.found[..from].iter().rev().take_while(is_hidden).count();
        self.found.splice(from..to, [(vertex, point)]);
    }

    /// Where in `found` the content of a box belongs, unless all of it is ruled out.
    #[inline]
    fn place(&self, bounds: &Bounds) -> Option<usize> {
        if !self.wedge.iter().all(|&[from, to]| bounds.reaches_left(from, to)) {
            return None;
        }
        let at = self.found.partition_point(|&(_, apex)| !bounds.reaches_left(self.a, apex));
        let is_hidden = self.found[..at].last().is_some_and(|&(_, apex)| self.hides(apex, bounds));
        (!is_hidden).then_some(at)
    }

    /// Whether `point` lies in or on every triangle from the side to an apex in the box.
    #[inline]
    fn hides(&self, point: Point, bounds: &Bounds) -> bool {
        !bounds.reaches_left(point, self.b) && !bounds.reaches_left(self.a, point)
    }
}
