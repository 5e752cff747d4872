//! Random cuts and trees, against their definitions and against breadth-first search.

use std::collections::BTreeMap;

use fastrand::Rng;
use fd_testkit::{Family, Pair, bfs_distance};
use fd_tri::Side;

use super::definitions::{State, at_scale, five_edges, other};
use crate::{CheckError, Cut, CutCertificate, Node, Proof, check};

fn pairs(count: u64, sizes: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Pair> {
    Family::ALL.into_iter().flat_map(move |family| family.pairs(count, sizes.clone()))
}

fn random_end(rng: &mut Rng) -> Side {
    if rng.bool() { Side::Start } else { Side::Target }
}

/// A true cut, which may list an item twice. There is none if the ends are the same.
fn random_cut(state: &State, rng: &mut Rng) -> Option<Cut> {
    let (end, price, share) = (random_end(rng), rng.i64(0..1000), rng.f64().powi(3));
    if rng.bool() {
        let mut edges = vec![rng.choice(state.missing(end))?];
        edges.extend(state.edges(end).into_iter().filter(|_| rng.f64() < share));
        for &(_, flip) in state.postponed.iter().filter(|(at, _)| *at == end) {
            // All five edges, or all but one, or none.
            let left_out = rng.usize(..15);
            let five = five_edges(flip).into_iter().enumerate();
            edges.extend(five.filter(|&(at, _)| at != left_out && left_out < 12).map(|e| e.1));
        }
        return Some(Cut::edges(end, edges, price));
    }
    let own = state.triangles(end);
    let foreign = |list: Vec<_>| Vec::from_iter(list.into_iter().filter(|t| !own.contains(t)));
    let mut triangles = vec![rng.choice(foreign(state.triangles(other(end))))?];
    triangles.extend(foreign(state.all_triangles()).into_iter().filter(|_| rng.f64() < share));
    triangles.iter_mut().for_each(|triangle| rng.shuffle(triangle));
    Some(Cut::triangles(end, triangles, price))
}

fn random_cuts(state: &State, count: usize, rng: &mut Rng) -> Vec<Cut> {
    (0..count).filter_map(|_| random_cut(state, rng)).collect()
}

fn random_leaf(state: &State, rng: &mut Rng) -> (CutCertificate, i64) {
    let (share, size) = (rng.f64().powi(4), rng.choice([10, 300, 1000]).unwrap());
    // A weight that all triangles share changes no gain, but makes each of them heavy.
    let base = if rng.u32(..4) == 0 { 100_000 } else { 0 };
    let mut weights = BTreeMap::new();
    for triangle in state.all_triangles() {
        let weight = base + if rng.f64() < share { rng.i64(-size..size) } else { 0 };
        weights.extend((weight != 0).then_some((triangle, weight)));
    }
    state.tightest(weights, random_cuts(state, rng.usize(1..6), rng))
}

/// A leaf with the smallest scale that is true of it, and its bound.
struct Found {
    position: usize,
    certificate: CutCertificate,
    bound: usize,
}

/// Grows a random tree. `leaf` gets a state and the number of flips made on the way to it.
fn random_tree(
    root: State,
    mut branches: usize,
    rng: &mut Rng,
    leaf: impl Fn(&State, usize, &mut Rng) -> (CutCertificate, i64),
) -> (Vec<Node>, Vec<Found>) {
    let (mut nodes, mut leaves, mut pending) = (Vec::new(), Vec::new(), vec![(root, 0)]);
    while let Some((state, made)) = pending.pop() {
        let end = random_end(rng);
        let goes_on = branches > 0 && (pending.is_empty() || rng.u32(..5) < 2);
        if let Some(flip) = rng.choice(state.choices(end)).filter(|_| goes_on) {
            let [first, second] = state.children(end, flip);
            pending.extend([(second, made), (first, made + 1)]);
            nodes.push(Node::branch(end, flip));
            branches -= 1;
            continue;
        }
        let (certificate, total) = leaf(&state, made, rng);
        let scale = certificate.weights().scale().max(1);
        let by_weights = (total.max(0) as usize).div_ceil(scale as usize);
        let bound = made + by_weights.max(state.missing(Side::Start).len());
        nodes.push(Node::Leaf(at_scale(&certificate, scale)));
        leaves.push(Found { position: nodes.len() - 1, certificate, bound });
    }
    (nodes, leaves)
}

fn proof_of(nodes: Vec<Node>) -> Proof {
    match &nodes[..] {
        [Node::Leaf(certificate)] => Proof::Cuts(Some(certificate.clone())),
        _ => Proof::Branches(Some(nodes)),
    }
}

#[test]
fn every_leaf_passes_at_its_highest_load_and_fails_just_below() {
    let (mut rng, mut overpriced) = (Rng::with_seed(1), 0);
    for Pair { name, instance } in pairs(40, 5..=14).chain(pairs(2, 22..=23)) {
        let root = State::new(&instance);
        for branches in [0, 0, 0, 2, 8] {
            let (nodes, leaves) = random_tree(root.clone(), branches, &mut rng, |state, _, rng| {
                random_leaf(state, rng)
            });
            let least = leaves.iter().map(|leaf| leaf.bound).min().unwrap();
            assert_eq!(check(&instance, &proof_of(nodes.clone())), Ok(least), "{name}");
            for Found { position, certificate, .. } in leaves {
                let (mut nodes, highest) = (nodes.clone(), certificate.weights().scale());
                nodes[position] = Node::Leaf(at_scale(&certificate, highest - 1));
                let load = match check(&instance, &proof_of(nodes)).expect_err(&name) {
                    CheckError::InNode { position: at, error } if at == position => *error,
                    error => error,
                };
                match load {
                    CheckError::Overpriced { gain, prices, .. } => {
                        assert_eq!(gain + prices, highest.into(), "{name}");
                        overpriced += 1;
                    }
                    CheckError::SteepFlip { gain, .. } => {
                        assert_eq!(gain, highest.into(), "{name}")
                    }
                    other => assert!(highest <= 1, "{other} in {name}"),
                }
            }
        }
    }
    assert!(overpriced > 1000, "{overpriced}");
}

/// Each leaf tries for one more than the distance. Many get there, but never all of a tree.
#[test]
fn no_tree_proves_more_than_the_distance() {
    let (mut rng, mut by_postponing) = (Rng::with_seed(2), 0);
    for Pair { name, instance } in pairs(40, 5..=8) {
        let (root, distance) = (State::new(&instance), bfs_distance(&instance));
        let leaf = |state: &State, made: usize, rng: &mut Rng| {
            let whole = [Side::Start, Side::Target].map(|end| Cut::edges(end, state.edges(end), 0));
            let mut cuts = random_cuts(state, 12, rng);
            cuts.extend(whole.into_iter().take(cuts.len()));
            state.solve(&cuts, (distance + 1).saturating_sub(made), 150)
        };
        for branches in [0, 1, 3, 10] {
            let (nodes, leaves) = random_tree(root.clone(), branches, &mut rng, leaf);
            assert!(check(&instance, &proof_of(nodes)).unwrap() <= distance, "{name}");
            // The last leaf has the ends of the root.
            by_postponing += usize::from(leaves[leaves.len() - 1].bound > distance);
        }
    }
    assert!(by_postponing > 100, "{by_postponing}");
}
