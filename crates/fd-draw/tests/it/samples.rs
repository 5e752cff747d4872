//! Instances with sequences to draw.

use fd_dag::{Dag, Paths};
use fd_testkit::case;
use fd_tri::{Collection, Edge, Flip, Instance, PointSet, Triangle, Triangulation};

/// Text that would end any element or attribute that took it for markup.
pub(crate) const HOSTILE: &str =
    "</script></title><script>window.injected=1</script>\"'&amp;{data}<!--";

/// Figure 1 of the paper.
pub(crate) fn worked_example() -> (Instance, Dag) {
    let instance = case("worked-example").instance;
    let removed = [[0, 5], [0, 6], [0, 8], [0, 10], [0, 9], [0, 7], [1, 4], [2, 4], [0, 4]];
    let dag = Dag::new(&instance, removed.map(Edge::from)).unwrap();
    (instance, dag)
}

/// The instance whose target is where so many random flips lead from `start`.
pub(crate) fn walk(start: &Triangulation, length: usize) -> (Instance, Dag) {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut mesh, mut flips) = (start.clone(), Vec::new());
    let ids: Vec<_> = mesh.edge_ids().collect();
    while flips.len() < length {
        flips.extend(mesh.flip(ids[rng.usize(..ids.len())]));
    }
    let instance = Instance::from_triangulations(start.clone(), mesh).unwrap();
    let dag = Dag::new(&instance, &flips).unwrap();
    (instance, dag)
}

/// For each length, where so many random flips lead from `center`, and the way back.
pub(crate) fn star(center: &Triangulation, lengths: &[usize]) -> (Collection, Paths) {
    let arm = |&length: &usize| {
        let (instance, dag) = walk(center, length);
        let round =
            |round: &Vec<usize>| round.iter().map(|&at| dag.flips()[at].reversed()).collect();
        (instance.target().clone(), dag.rounds().iter().rev().map(round).collect())
    };
    let (members, back): (_, Vec<Vec<Vec<Flip>>>) = lengths.iter().map(arm).unzip();
    let collection = Collection::new(members).unwrap();
    let paths = Paths::replay(&collection, back).unwrap();
    (collection, paths)
}

pub(crate) fn delaunay(points: usize) -> Triangulation {
    fd_gen::flips_apart(points, 0, 1).unwrap().start().clone()
}

/// The tree in which every right child is a leaf.
pub(crate) fn comb(leaves: u32) -> Triangulation {
    let corner = |v| (f64::from(v) + 0.5) * std::f64::consts::TAU / f64::from(leaves + 1);
    let points = PointSet::new((0..=leaves).map(corner).map(|angle| [-angle.sin(), angle.cos()]));
    let fan: Vec<Triangle> = (1..leaves).map(|v| [0, v, v + 1]).collect();
    Triangulation::new(points.unwrap(), &fan, &[]).unwrap()
}
