//! A hierarchy of bounding boxes over points or segments, which keeps every search local.

use fd_geom::{Orientation, Point, PointSet, orientation};

const LEAF_SIZE: usize = 8;

/// A closed box. Its corners are made of the points' own coordinates, so tests on them are exact.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    /// The box around one or more vertices.
    #[inline]
    pub(super) fn around(points: &PointSet, vertices: impl IntoIterator<Item = u32>) -> Self {
        let boxes = vertices.into_iter().map(|v| Self::at(points.exact()[v as usize]));
        boxes.reduce(Self::union).expect("a box holds a vertex")
    }

    #[inline]
    pub(super) fn at(point: Point) -> Self {
        Self { low: point, high: point }
    }

    fn union(self, other: Self) -> Self {
        Self {
            low: Point { x: self.low.x.min(other.low.x), y: self.low.y.min(other.low.y) },
            high: Point { x: self.high.x.max(other.high.x), y: self.high.y.max(other.high.y) },
        }
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        let starts_by_end_of = |a: &Self, b: &Self| a.low.x <= b.high.x && a.low.y <= b.high.y;
        starts_by_end_of(self, other) && starts_by_end_of(other, self)
    }

    /// Whether some of the box is strictly left of the line from `from` to `to`.
    #[inline]
    pub(super) fn reaches_left(&self, from: Point, to: Point) -> bool {
        orientation(from, to, self.leftmost(from, to)) == Orientation::CounterClockwise
    }

    /// Whether all of the box is strictly left of the line from `from` to `to`.
    #[inline]
    pub(super) fn lies_left(&self, from: Point, to: Point) -> bool {
        orientation(from, to, self.leftmost(to, from)) == Orientation::CounterClockwise
    }

    #[inline]
    fn leftmost(&self, from: Point, to: Point) -> Point {
        Point {
            x: if to.y > from.y { self.low.x } else { self.high.x },
            y: if to.x > from.x { self.high.y } else { self.low.y },
        }
    }

    /// The squared distance, rounded. It only orders a search.
    #[inline]
    pub(super) fn distance(&self, to: Point) -> f64 {
        let gap = |low: f64, high: f64, at: f64| (low - at).max(at - high).max(0.0);
        gap(self.low.x, self.high.x, to.x).powi(2) + gap(self.low.y, self.high.y, to.y).powi(2)
    }
}

/// Items of `N` vertices each, halved again and again along the longer side of their box, or
/// else at a wide gap.
pub(super) struct BoxTree<const N: usize> {
    pub(super) bounds: Bounds,
    pub(super) content: Content<N>,
}

pub(super) enum Content<const N: usize> {
    Items(Vec<[u32; N]>),
    Halves(Box<[BoxTree<N>; 2]>),
}

impl<const N: usize> BoxTree<N> {
    /// The tree over one or more items.
    pub(super) fn new(points: &PointSet, items: &mut [[u32; N]]) -> Self {
        let bounds = Bounds::around(points, items.iter().flatten().copied());
        if items.len() <= LEAF_SIZE {
            return Self { bounds, content: Content::Items(items.to_vec()) };
        }
        let size = bounds.high - bounds.low;
        let is_wide = size.x > size.y;
        let middle = split_at_gap(points, items, bounds, !is_wide).unwrap_or_else(|| {
            let (middle, position) = (items.len() / 2, |item: &_| position(points, item, is_wide));
            items.select_nth_unstable_by(middle, |a, b| position(a).total_cmp(&position(b)));
            middle
        });
        let halves: [_; 2] = items.split_at_mut(middle).into();
        let halves = Box::new(halves.map(|half| Self::new(points, half)));
        Self { bounds, content: Content::Halves(halves) }
    }

    /// Whether an item passes `test`. A box that fails `may_hold` is not opened.
    pub(super) fn any(
        &self,
        may_hold: &impl Fn(&Bounds) -> bool,
        test: &impl Fn([u32; N]) -> bool,
    ) -> bool {
        may_hold(&self.bounds)
            && match &self.content {
                Content::Items(items) => items.iter().any(|&item| test(item)),
                Content::Halves(halves) => halves.iter().any(|half| half.any(may_hold, test)),
            }
    }
}

/// The mean of an item's x or y.
fn position<const N: usize>(points: &PointSet, item: &[u32; N], is_x: bool) -> f64 {
    let corners = item.iter().map(|&v| points.exact()[v as usize]);
    corners.map(|point| if is_x { point.x } else { point.y }).sum::<f64>() / N as f64
}

/// If the middle half of the box is empty along one axis, puts the lower items first and counts
/// them. No vertex hides the space between two long rows, so a box around both is always opened.
fn split_at_gap<const N: usize>(
    points: &PointSet,
    items: &mut [[u32; N]],
    bounds: Bounds,
    is_x: bool,
) -> Option<usize> {
    let [low, high] = [bounds.low, bounds.high].map(|point| if is_x { point.x } else { point.y });
    let (centre, reach) = (low.midpoint(high), (high - low) / 4.0);
    let offset = |item: &[u32; N]| position(points, item, is_x) - centre;
    if items.iter().any(|item| offset(item).abs() <= reach) {
        return None;
    }
    let lower = items.iter().filter(|item| offset(item) < 0.0).count();
    // Each side gets a fair share, which keeps the tree shallow.
    (lower.min(items.len() - lower) > items.len() / 32).then(|| {
        items.sort_unstable_by_key(|item| offset(item) > 0.0);
        lower
    })
}

impl BoxTree<2> {
    /// Whether one of the segments and this one meet in one point, which is an end of neither.
    pub(super) fn crosses(&self, points: &PointSet, [a, b]: [u32; 2]) -> bool {
        let span = Bounds::around(points, [a, b]);
        let [from, to] = [a, b].map(|v| points.exact()[v as usize]);
        let separates = |[p, q]: [u32; 2], [r, s]: [u32; 2]| {
            let [first, second] = [r, s].map(|v| points.orientation(p, q, v));
            first != second && first != Orientation::Collinear && second != Orientation::Collinear
        };
        self.any(
            &|bounds| {
                bounds.meets(&span)
                    && bounds.reaches_left(from, to)
                    && bounds.reaches_left(to, from)
            },
            &|other| {
                // A shared end is the common case, and the slow one for the predicate.
                let is_apart = !other.contains(&a) && !other.contains(&b);
                is_apart && separates([a, b], other) && separates(other, [a, b])
            },
        )
    }
}
