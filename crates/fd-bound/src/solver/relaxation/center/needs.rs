//! Cuts on the way to a centre that is not known yet.
//!
//! A cut is found for one centre, and holds for every centre that meets the same condition. So its
//! flips add up to at least its *need*, which is 1 for those centres, at most 0 for the others, and
//! linear in c.
//!
//! | End | Set | The centre |
//! |---|---|---|
//! | Member | Edges | Lacks the first |
//! | Member | Triangles | Has the first |
//! | Centre | Edges | Has them all |
//! | Centre | Triangles | Has none |

use std::borrow::Cow;

use fd_tri::{Edge, Instance, PointSet, Side, Triangle, Triangulation};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::candidates::Candidates;
use super::{CenterRelaxation, Member};
use crate::solver::cuts::{Cut, Cuts, Form, Set};
use crate::solver::ends::Ends;
use crate::solver::triangle::canonical;
use crate::solver::{SharedWatch, Stopped};

/// A cut is added if x falls short of its need by this much.
const VIOLATION: f32 = 0.05;

/// `constant` + `sign` × the sum of c over the `terms`, which are candidates.
#[derive(Clone)]
pub(super) struct Need {
    pub(super) constant: i32,
    pub(super) sign: i32,
    pub(super) terms: Vec<u32>,
}

impl Need {
    pub(super) fn of_all(cuts: &Cuts, candidates: &Candidates) -> Vec<Self> {
        cuts.list().iter().map(|cut| Self::new(cut, candidates)).collect()
    }

    fn new(cut: &Cut, candidates: &Candidates) -> Self {
        let points = &candidates.points;
        let numbers = |triangles: &[Triangle]| {
            triangles.iter().filter_map(|t| candidates.numbers.get(t).copied()).collect()
        };
        let (constant, sign, terms) = match (cut.end, &cut.set) {
            // The way along an edge that the centre lacks leaves through one of its triangles.
            (Side::Start, Set::Edges(edges)) => {
                let [from, to] = rightwards(points, edges[0]);
                let in_the_way = candidates.around(from).filter(|&(_, [right, left])| {
                    points.turns_left(from, right, to) && points.turns_left(from, to, left)
                });
                (0, 1, in_the_way.map(|(number, _)| number).collect())
            }
            (Side::Start, Set::Triangles(triangles)) => (0, 1, numbers(&triangles[..1])),
            // An edge that it has has one of its triangles on the left.
            (Side::Target, Set::Edges(edges)) => {
                let on_the_left = edges.iter().flat_map(|&edge| {
                    let [from, to] = rightwards(points, edge);
                    candidates.around(from).filter(move |(_, [right, _])| *right == to)
                });
                (1 - edges.len() as i32, 1, on_the_left.map(|(number, _)| number).collect())
            }
            (Side::Target, Set::Triangles(triangles)) => (1, -1, numbers(triangles)),
        };
        Self { constant, sign, terms }
    }

    pub(super) fn at(&self, amounts: &[f32]) -> f32 {
        let sum: f32 = self.terms.iter().map(|&term| amounts[term as usize]).sum();
        self.constant as f32 + self.sign as f32 * sum
    }
}

/// The ends of an edge from left to right, or upwards, as the checker reads them.
fn rightwards(points: &PointSet, edge: Edge) -> [u32; 2] {
    let [a, b] = edge.ends();
    let [at_a, at_b] = [a, b].map(|vertex| points.exact()[vertex as usize].x_y());
    if at_a < at_b { [a, b] } else { [b, a] }
}

impl CenterRelaxation<'_> {
    /// Adds cuts that x violates, among those that hold for `center`. Returns whether it found any.
    pub fn separate(
        &mut self,
        center: &Triangulation,
        form: Form,
        watch: &SharedWatch,
    ) -> Result<bool, Stopped> {
        let (candidates, edges) = (&self.candidates, self.candidates.edges());
        let bytes = self.bytes();
        let separate = |member: &mut Member| {
            watch(bytes)?;
            member.aim_at(center);
            let found =
                member.add_cuts(member.relaxation.violated_cuts(form), (candidates, &edges));
            member.relaxation.program.b.fill(0.0);
            Ok(found)
        };
        let found = self.members.par_iter_mut().map(separate).collect::<Result<Vec<bool>, _>>()?;
        let cuts = self.relaxations().flat_map(|way| way.cuts.list());
        let named = cuts.flat_map(|cut| match (cut.end, &cut.set) {
            (Side::Start, Set::Triangles(triangles)) => &triangles[..1],
            (Side::Target, Set::Triangles(triangles)) => triangles,
            (_, Set::Edges(_)) => &[],
        });
        let mut new =
            Vec::from_iter(named.copied().filter(|t| !candidates.numbers.contains_key(t)));
        new.sort_unstable();
        new.dedup();
        self.admit(&new, watch)?;
        self.disturb();
        Ok(found.contains(&true))
    }
}

impl Member<'_> {
    /// Makes the program look like that of a pair, for the search for cuts.
    fn aim_at(&mut self, center: &Triangulation) {
        let way = &mut self.relaxation;
        let start = way.ends.instance().start().clone();
        for (mesh, sign) in [(&start, -1.0), (center, 1.0)] {
            let triangles = Vec::from_iter(mesh.triangles().map(canonical));
            for row in way.rows.find_or_add(&triangles, &mut way.program) {
                way.program.b[row as usize] += sign;
            }
        }
        let instance = Instance::from_triangulations(start, center.clone());
        way.ends = Ends::new(Cow::Owned(instance.expect("the centre is of the same region")));
    }

    /// Keeps those of the sets that x violates, and returns whether there are any.
    fn add_cuts(
        &mut self,
        (sets, work): (Vec<(Side, Set)>, usize),
        (candidates, edges): (&Candidates, &FxHashMap<Edge, f32>),
    ) -> bool {
        let way = &mut self.relaxation;
        way.work += work;
        if sets.is_empty() {
            return false;
        }
        let mut cuts = way.cuts.take(&way.program);
        let old = cuts.len();
        for (end, mut set) in sets {
            if end == Side::Start {
                put_surest_first(&mut set, &way.ends, candidates, edges);
            }
            if !cuts.iter().any(|(cut, _)| cut.end == end && cut.set == set) {
                // The bound rests on this test, and not on how the cut was found.
                cuts.extend(Some(way.new_cut((end, set))).filter(|(cut, _)| cut.holds(&way.ends)));
            }
        }
        way.install_cuts(cuts);
        let sums = Need::of_all(&way.cuts, candidates).into_iter().zip(way.program.cut_sums());
        let mut surpluses = sums.map(|(need, sum)| sum - need.at(&candidates.amounts)).enumerate();
        let (mut cuts, mut is_new) = (way.cuts.take(&way.program), false);
        cuts.retain_mut(|(cut, price)| {
            let (position, surplus) = surpluses.next().expect("a sum for each cut");
            is_new |= position >= old && surplus < -VIOLATION;
            if position < old { cut.age(*price, surplus) } else { surplus < -VIOLATION }
        });
        way.install_cuts(cuts);
        self.needs = Need::of_all(&way.cuts, candidates);
        is_new
    }
}

/// Begins a cut at the member with the edge that is surest to go, or the triangle surest to come.
fn put_surest_first(
    set: &mut Set,
    ends: &Ends,
    candidates: &Candidates,
    amounts: &FxHashMap<Edge, f32>,
) {
    fn put_first<T>(items: &mut [T], score: impl Fn(&T) -> f32) {
        let scores = items.iter().map(score).enumerate();
        let best = scores.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at);
        items[..=best].rotate_right(1);
    }
    match set {
        Set::Edges(edges) => put_first(edges, |&edge| {
            f32::from(ends.must_go(Side::Start, edge)) - amounts.get(&edge).unwrap_or(&0.0)
        }),
        Set::Triangles(triangles) => put_first(triangles, |triangle| {
            candidates.numbers.get(triangle).map_or(0.0, |&at| candidates.amounts[at as usize])
        }),
    }
}
