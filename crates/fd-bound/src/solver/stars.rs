//! Gives a vertex a [`Star`] once its walks have cost about as much as building one.
//!
//! Both give the same answers, so it does not matter which thread gets there first.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fd_tri::Triangulation;

use super::star::Star;

/// A walk of fewer steps is as quick as a star. One of more counts for no more, so that a few
/// long walks do not claim a star's memory.
const COUNTED_STEPS: std::ops::Range<usize> = 48..512;
/// A star costs this many steps for each point.
const STEPS_PER_POINT: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Stars {
    /// Most regions have no long walk, and need no ledger.
    ledger: OnceLock<Ledger>,
    bytes: AtomicUsize,
}

#[derive(Debug)]
struct Ledger {
    accounts: Vec<Account>,
    vertices: Vec<u32>,
    walls: Vec<[u32; 2]>,
}

#[derive(Debug, Default)]
struct Account {
    steps: AtomicUsize,
    star: OnceLock<Box<Star>>,
}

impl Stars {
    pub(super) fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    #[inline]
    pub(super) fn get(&self, vertex: u32) -> Option<&Star> {
        self.ledger.get()?.accounts[vertex as usize].star.get().map(Box::as_ref)
    }

    /// Notes a walk that the star of `vertex` would have spared.
    #[inline]
    pub(super) fn charge(&self, mesh: &Triangulation, vertex: u32, steps: usize) {
        if steps < COUNTED_STEPS.start {
            return;
        }
        let Ledger { accounts, vertices, walls } = self.ledger.get_or_init(|| Ledger::new(mesh));
        let (account, steps) = (&accounts[vertex as usize], steps.min(COUNTED_STEPS.end));
        let (before, price) =
            (account.steps.fetch_add(steps, Relaxed), STEPS_PER_POINT * accounts.len());
        if (before + 1..=before + steps).contains(&price)
            && let Some(star) = Star::new(mesh.points(), vertex, vertices, walls)
        {
            self.bytes.fetch_add(star.bytes(), Relaxed);
            account.star.get_or_init(|| Box::new(star));
        }
    }
}

impl Ledger {
    fn new(mesh: &Triangulation) -> Self {
        let used = mesh.used_points();
        Self {
            accounts: used.iter().map(|_| Account::default()).collect(),
            vertices: (0..used.len() as u32).filter(|&vertex| used[vertex as usize]).collect(),
            walls: mesh.boundary().chain(mesh.fixed_edges().map(|edge| edge.ends())).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use fd_testkit::{Family, rows};

    use super::*;
    use crate::solver::walk::Walker;

    #[test]
    fn a_star_lists_what_a_walk_does_in_the_same_order() {
        let small = Family::ALL.into_iter().flat_map(|family| family.pairs(20, 5..=14));
        let large = Family::ALL.into_iter().flat_map(|family| family.pairs(3, 60..=120));
        let (mut rng, mut total) = (fastrand::Rng::with_seed(1), 0);
        for pair in small.chain(large).chain(rows(40)) {
            let mesh = pair.instance.start();
            let (walker, ledger) = (Walker::new(mesh), Ledger::new(mesh));
            let star = |vertex| Star::new(mesh.points(), vertex, &ledger.vertices, &ledger.walls);
            let stars: Vec<_> = ledger.vertices.iter().map(|&v| star(v).unwrap()).collect();
            for mut triangle in pair.instance.target().triangles() {
                for _ in 0..20 {
                    triangle.rotate_left(rng.usize(..3));
                    let ([a, b, _], mut walked) = (triangle, Vec::new());
                    walker.walk_from(triangle, &mut Vec::new(), &mut walked);
                    let star = &stars[ledger.vertices.binary_search(&a).unwrap()];
                    if let Some(found) = star.apexes(mesh.points(), triangle) {
                        assert_eq!(Vec::from_iter(found), walked, "{}: {triangle:?}", pair.name);
                        total += walked.len();
                    } else {
                        assert!(!pair.name.contains("two rows"));
                    }
                    triangle = rng.choice(walked).map_or(triangle, |d| [a, d, b]);
                }
            }
        }
        assert!(total > 50_000, "{total}");
    }

    /// The pockets behind its chains have quadratically many triangles, which must not get in the way.
    #[test]
    fn a_star_knows_the_channel_of_a_double_chain() {
        let instance = fd_gen::double_chain(600).unwrap();
        let Ledger { vertices, walls, .. } = Ledger::new(instance.start());
        for a in [1, 150, 298] {
            let star = Star::new(instance.points(), a, &vertices, &walls).unwrap();
            for b in 301..600 {
                let apexes = star.apexes(instance.points(), [a, b, a + 1]).unwrap();
                assert_eq!(Vec::from_iter(apexes), [b - 1]);
            }
        }
    }

    #[test]
    fn only_long_walks_buy_a_star() {
        let (instance, stars) = (fd_gen::two_rows(100).unwrap(), Stars::default());
        (0..1000).for_each(|_| stars.charge(instance.start(), 7, 10));
        stars.charge(instance.start(), 7, 1_000_000);
        assert!(stars.get(7).is_none() && stars.bytes() == 0);
        stars.charge(instance.start(), 7, 400);
        assert!(stars.get(7).is_some() && stars.get(8).is_none() && stars.bytes() > 0);
    }
}
