//! Seeded pairs that are small enough for the oracle.

use std::ops::RangeInclusive;

use fd_tri::{Instance, PointSet};

/// A kind of small instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Uniform points, no three on a line.
    General,
    /// Most of the points of a small grid.
    Collinear,
    /// A strictly convex polygon.
    Convex,
    /// A polygon with up to two fixed edges and, from 7 points on, mostly a hole.
    Holes,
}

/// A member of a [`Family`].
#[derive(Clone, Debug)]
pub struct Pair {
    /// The call that makes it again, for failure messages.
    pub name: String,
    /// The instance.
    pub instance: Instance,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 4] = [Self::General, Self::Collinear, Self::Convex, Self::Holes];

    /// The instance of this size and seed. It needs at least 5 points.
    pub fn instance(self, points: usize, seed: u64) -> Instance {
        let mut rng = fastrand::Rng::with_seed(seed);
        match self {
            Self::General => std::iter::repeat_with(|| fd_gen::random(points, rng.u64(..)))
                .flatten()
                .find(|instance| !has_collinear_triple(instance.points()))
                .unwrap(),
            Self::Collinear => fd_gen::on_points(grid_sample(points, &mut rng), seed).unwrap(),
            Self::Convex => fd_gen::convex(points, seed).unwrap(),
            Self::Holes => {
                let holes = usize::from(points >= 7 && rng.u32(..4) > 0);
                fd_gen::polygon(points, holes, rng.u32(..3) as usize, seed).unwrap()
            }
        }
    }

    /// The pairs with seeds below `count`, which take the sizes in turn.
    pub fn pairs(self, count: u64, sizes: RangeInclusive<usize>) -> impl Iterator<Item = Pair> {
        (0..count).zip(sizes.cycle()).map(move |(seed, points)| Pair {
            name: format!("Family::{self:?}.instance({points}, {seed})"),
            instance: self.instance(points, seed),
        })
    }
}

/// A convex polygon with every diagonal at its first vertex, and then at its last. The one shortest
/// sequence is a chain of `points` − 3 flips.
pub fn two_fans(points: u32) -> Instance {
    let parabola = PointSet::new((0..points).map(f64::from).map(|x| [x, x * x])).unwrap();
    let start: Vec<_> = (1..points - 1).map(|v| [0, v, v + 1]).collect();
    let target: Vec<_> = (0..points - 2).map(|v| [points - 1, v, v + 1]).collect();
    Instance::new(parabola, &start, &target, &[]).unwrap()
}

/// Pairs whose triangles are long and thin: rows, chains and narrow lattices, level and [`slanted`],
/// and a polygon with many holes and fixed edges.
pub fn rows(points: usize) -> impl Iterator<Item = Pair> {
    let level = [
        ("two rows", fd_gen::two_rows(points)),
        ("a double chain", fd_gen::double_chain(points)),
        ("three rows", fd_gen::lattice(points / 3, 3, 1)),
        ("four columns", fd_gen::lattice(4, points / 4, 1)),
        ("a polygon with many walls", fd_gen::polygon(points, points / 10, points / 5, 1)),
    ];
    level.into_iter().flat_map(|(name, instance)| {
        let instance = instance.unwrap();
        let turned = Pair { name: format!("{name}, slanted"), instance: slanted(&instance) };
        [Pair { name: name.into(), instance }, turned]
    })
}

/// The same pair, sheared and turned so that no row follows an axis. Integer coordinates stay
/// integers, so the distance is the same.
pub fn slanted(instance: &Instance) -> Instance {
    let moved = instance.points().exact().iter().map(|p| [3.0 * p.x - p.y, 2.0 * p.x + 5.0 * p.y]);
    let [start, target] =
        [instance.start(), instance.target()].map(|mesh| Vec::from_iter(mesh.triangles()));
    let fixed = Vec::from_iter(instance.start().fixed_edges());
    Instance::new(PointSet::new(moved).unwrap(), &start, &target, &fixed).unwrap()
}

fn has_collinear_triple(points: &PointSet) -> bool {
    let is_flat = |a, b, c| !points.turns_left(a, b, c) && !points.turns_left(a, c, b);
    (0..points.len() as u32).any(|a| (0..a).any(|b| (0..b).any(|c| is_flat(a, b, c))))
}

fn grid_sample(count: usize, rng: &mut fastrand::Rng) -> PointSet {
    let side = count.isqrt() as u32 + 1;
    let mut grid: Vec<[f64; 2]> =
        (0..side * side).map(|v| [v % side, v / side].map(f64::from)).collect();
    PointSet::new((0..count).map(|_| grid.swap_remove(rng.u32(..grid.len() as u32) as usize)))
        .unwrap()
}
