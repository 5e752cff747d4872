//! Moves the centre: a flip there is one more at the end of every path, or one less.

use fastrand::Rng;
use fd_tri::PointSet;

use super::history::Chains;
use super::mesh::{Mesh, Pair, Pentagon, Side};
use super::path::Path;
use super::rule::{Load, Rule};

/// Tries about two flips for each edge of these faces. Returns the work.
pub(super) fn shift(
    center: &mut Mesh,
    faces: &[usize],
    points: &PointSet,
    paths: &mut [Path],
    rule: &Rule,
    rng: &mut Rng,
) -> usize {
    let (mut pentagons, mut detours) = (Vec::new(), Vec::new());
    for _ in 0..3 * faces.len() {
        let side = Side::all_of(faces[rng.usize(..faces.len())])[rng.usize(..3)];
        let Some(pair) = center.pair(side).filter(|pair| pair.is_convex(points)) else { continue };
        let around = (0..4).filter_map(|outer| center.pentagon(&pair, outer, points));
        pentagons.clear();
        pentagons.extend(around.map(|pentagon| pentagon.mirrored()));
        detours.clear();
        let (mut old, mut new) = (Load::NONE, Load::NONE);
        for path in paths.iter() {
            let [one, other] = pair.faces().map(|face| path.history.chains(path.nodes[face]));
            let (chains, detour) = best_way(path, &pair, &pentagons);
            (old, new) = (old.and(path.load(one.and(other))), new.and(path.load(chains)));
            detours.push(detour);
        }
        if rule.accepts(old, new, 1.0, rng) {
            paths.iter_mut().zip(&detours).for_each(|(path, detour)| follow(path, &pair, *detour));
            center.flip(&pair);
        }
    }
    faces.len() * paths.len() / 2
}

/// The lightest chains that the pair can have after its flip, and the pentagon that the path then
/// has to go round the other way, if any.
fn best_way(path: &Path, pair: &Pair, pentagons: &[Pentagon]) -> (Chains, Option<Pentagon>) {
    let (history, nodes) = (&path.history, pair.faces().map(|face| path.nodes[face]));
    let [one, other] = history.peek(nodes);
    let mut best = (one.and(other), None);
    for pentagon in pentagons {
        let nodes = pentagon.faces.map(|face| path.nodes[face]);
        if let (count @ 1..=3, from) = history.unwind(nodes, pentagon) {
            let [a, b, c] = history.wind(from, 4 - count);
            let mut chains = a.and(b).and(c);
            // The third triangle stays, and only its change counts.
            chains.weight -= history.chains(nodes[2]).weight;
            if chains.weight < best.0.weight {
                best = (chains, Some(*pentagon));
            }
        }
    }
    best
}

fn follow(path: &mut Path, pair: &Pair, detour: Option<Pentagon>) {
    if let Some(pentagon) = detour {
        let nodes = path.history.circle(pentagon.faces.map(|face| path.nodes[face]), &pentagon);
        pentagon.faces.into_iter().zip(nodes).for_each(|(face, node)| path.nodes[face] = node);
    }
    let [one, other] = pair.faces();
    let nodes = [path.nodes[one], path.nodes[other]];
    [path.nodes[one], path.nodes[other]] = path.history.flip(nodes, pair);
}
