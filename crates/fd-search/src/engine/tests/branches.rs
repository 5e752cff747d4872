//! The tree and its cuts, against breadth-first search and the checker.

use std::collections::BTreeSet;

use fd_bound::solver::{Region, Relaxation};
use fd_proof::{Node, Proof, check};
use fd_testkit::{Pair, bfs_distance, replay};
use fd_tri::{Flip, Instance, PointSet, Side, Triangle, Triangulation};
use rustc_hash::FxHashSet;

use super::pairs;
use crate::engine::tree::{Outcome, Tree};
use crate::{Options, solve};

fn possible_flips(mesh: &Triangulation) -> impl Iterator<Item = (Flip, Triangulation)> {
    mesh.edge_ids().filter(|&id| mesh.peek_flip(id).is_ok()).map(|id| {
        let mut next = mesh.clone();
        (next.flip(id).unwrap(), next)
    })
}

/// The distance by flips that are `permitted`, if they lead to the target at all. Every flip that
/// can be reached is asked about.
fn distance_by(instance: &Instance, mut permitted: impl FnMut(Flip) -> bool) -> Option<usize> {
    let key =
        |mesh: &Triangulation| mesh.edge_ids().map(|id| mesh.edge(id)).collect::<BTreeSet<_>>();
    let mut seen = std::collections::BTreeMap::from([(key(instance.start()), 0)]);
    let mut pending = std::collections::VecDeque::from([(instance.start().clone(), 0)]);
    while let Some((mesh, depth)) = pending.pop_front() {
        for (_, next) in possible_flips(&mesh).filter(|(flip, _)| permitted(*flip)) {
            seen.entry(key(&next)).or_insert_with(|| {
                pending.push_back((next, depth + 1));
                depth + 1
            });
        }
    }
    seen.get(&key(instance.target())).copied()
}

/// A sequence of at most `length` flips, or else the tree that refutes it.
fn search(instance: &Instance, region: &Region, length: usize) -> Result<Vec<Flip>, Vec<Node>> {
    let mut tree = Tree::new(&Relaxation::new(region, instance), length, true);
    loop {
        match tree.step(&mut 0, &mut |_| Ok(())).unwrap() {
            Outcome::Found(flips) if flips.len() <= length => return Ok(flips),
            Outcome::Refuted(nodes) => return Err(nodes.unwrap()),
            _ => {}
        }
    }
}

#[test]
fn with_random_flips_forbidden_the_tree_agrees_with_breadth_first_search() {
    let (mut rng, mut branched, mut detours) = (fastrand::Rng::with_seed(1), 0, 0);
    for (Pair { name, instance }, percent) in
        pairs(400, 7..=9).zip([15, 30, 45].into_iter().cycle())
    {
        let mut all = BTreeSet::new();
        let plain = distance_by(&instance, |flip| {
            all.insert(flip);
            true
        });
        let forbidden: FxHashSet<Flip> =
            all.into_iter().filter(|_| rng.u32(..100) < percent).collect();
        let Some(distance) = distance_by(&instance, |flip| !forbidden.contains(&flip)) else {
            continue;
        };
        let region = Region::new(instance.start()).without(forbidden.iter().copied());
        let flips =
            search(&instance, &region, distance).unwrap_or_else(|_| panic!("{name}: refuted"));
        replay(&instance, &flips).unwrap();
        assert!(
            flips.len() == distance && !flips.iter().any(|flip| forbidden.contains(flip)),
            "{name}"
        );
        let nodes = search(&instance, &region, distance - 1).expect_err(&name);
        branched += usize::from(nodes.len() > 1);
        detours += usize::from(Some(distance) > plain);
    }
    assert!(branched >= 3 && detours > 100, "{branched} trees with branches, {detours} detours");
}

/// Branches at random, and returns the least bound of a leaf.
fn grow(
    mut later: Relaxation,
    depth: usize,
    rng: &mut fastrand::Rng,
    nodes: &mut Vec<Node>,
) -> usize {
    for _ in 0..rng.usize(..3) {
        for _ in 0..6 {
            later.refine(0.1, usize::MAX, &mut |_| Ok(())).unwrap();
        }
        later.separate(rng.bool(), &mut |_| Ok(())).unwrap();
    }
    let end = if rng.bool() { Side::Start } else { Side::Target };
    let flips = possible_flips(later.ends().mesh(end)).map(|(flip, _)| flip);
    let flips: Vec<Flip> = flips.filter(|&flip| later.ends().allows(end, flip)).collect();
    let Some(flip) = rng.choice(flips).filter(|_| depth > 0) else {
        for _ in 0..6 {
            later.refine(0.1, usize::MAX, &mut |_| Ok(())).unwrap();
        }
        let weights = later.rough_weights(&mut |_| Ok(())).unwrap();
        nodes.push(Node::Leaf(weights.cut_certificate()));
        return weights.bound();
    };
    let mut first = later.clone();
    first.advance(end, flip);
    later.postpone(end, flip);
    nodes.push(Node::branch(end, flip));
    (1 + grow(first, depth - 1, rng, nodes)).min(grow(later, depth - 1, rng, nodes))
}

#[test]
fn the_checker_confirms_the_leaves_of_any_tree() {
    let (mut rng, mut tight) = (fastrand::Rng::with_seed(2), 0);
    for Pair { name, instance } in pairs(40, 6..=11) {
        let (region, mut nodes) = (Region::new(instance.start()), Vec::new());
        let bound = grow(Relaxation::new(&region, &instance), 4, &mut rng, &mut nodes);
        let confirmed = check(&instance, &Proof::Branches(Some(nodes))).expect(&name);
        let distance = bfs_distance(&instance);
        assert!((bound..=distance).contains(&confirmed), "{name}");
        tight += usize::from(bound == distance);
    }
    assert!(tight > 50, "{tight}");
}

#[test]
fn a_start_whose_flips_are_all_postponed_is_a_dead_end() {
    for Pair { name, instance } in pairs(5, 6..=9) {
        let region = Region::new(instance.start());
        let mut relaxation = Relaxation::new(&region, &instance);
        possible_flips(instance.start())
            .for_each(|(flip, _)| relaxation.postpone(Side::Start, flip));
        relaxation.enclose_start();
        let mut rounds =
            (0..2000).filter_map(|_| relaxation.refine(0.05, 30, &mut |_| Ok(())).unwrap());
        assert!(rounds.any(|weights| weights.bound() >= 30), "{name}");
    }
}

/// A channel between two chains of `length` points, with a cap that sees all of it and an ear on
/// each side of the cap. The quick way through the channel removes the cap's triangle and makes it
/// again. Only then may it be flipped with an ear, although that flip is possible much earlier.
fn channel_with_ears(length: u32) -> Instance {
    let chain = |sign: f64| {
        let middle = f64::from(length - 1);
        (0..length).map(move |i| {
            let x = f64::from(2 * i) - middle;
            [100.0 * (x + middle), sign * (1000.0 + x * x)]
        })
    };
    let ends = [[-1000.0, 0.0], [-300.0, 2000.0], [-300.0, -2000.0]];
    let points = PointSet::new(chain(1.0).chain(chain(-1.0)).chain(ends)).unwrap();
    let (upper, lower, cap) = (0, length, 2 * length);
    let mesh = |below_upper: u32, above_lower: u32, [near, far, ear, other_ear]: [u32; 4]| {
        let fan =
            |apex: u32, first: u32| (first + 1..first + length).map(move |v| [apex, v - 1, v]);
        let ears = [[ear, near, far], [ear, cap, far], [other_ear, cap, far]];
        fan(below_upper, upper)
            .chain(fan(above_lower, lower))
            .chain(ears)
            .collect::<Vec<Triangle>>()
    };
    let start = mesh(lower, lower - 1, [upper, lower, cap + 1, cap + 2]);
    let target = mesh(cap - 1, upper, [lower, upper, cap + 2, cap + 1]);
    Instance::new(points, &start, &target, &[]).unwrap()
}

#[test]
fn channels_whose_weights_fall_short_are_proved_with_a_certificate() {
    let mut beyond_weights = 0;
    for (seed, length) in (0..120).zip([6, 7].into_iter().cycle()) {
        let channel = channel_with_ears(length);
        let [start, target] = [(channel.start(), seed % 4), (channel.target(), seed / 4 % 4)]
            .map(|(mesh, flips)| fd_gen::walk(mesh, flips, seed as u64).unwrap());
        let instance = Instance::from_triangulations(start, target).unwrap();
        let solution = solve(&instance, &Options::new().certificate(true));
        assert_eq!(check(&instance, solution.proof()).ok(), solution.distance(), "seed {seed}");
        if solution.upper_bound() > fd_bound::lower_bound(&instance).0 {
            assert_eq!(solution.distance(), Some(bfs_distance(&instance)), "seed {seed}");
            beyond_weights += 1;
        }
    }
    assert!(beyond_weights > 20, "{beyond_weights}");
}
