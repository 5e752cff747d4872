//! Splits an instance wherever a theorem allows, and nowhere else.
//!
//! No flip crosses the boundary or a fixed edge. In a strictly convex polygon with nothing inside,
//! no shortest sequence flips a diagonal that start and target share (Sleator, Tarjan and
//! Thurston, 1988). Anywhere else such an edge may have to be flipped.

use fd_bound::solver::{convex_ring, simple_ring};
use fd_tri::{EdgeId, Flip, HalfEdge, Instance, Triangle, Triangulation};
use rustc_hash::FxHashMap;

use super::piece::Piece;
use crate::Stop;
use crate::control::Control;

/// The parts that need flips, or `None` if the instance is all one part.
type Split = Result<Option<Vec<Piece>>, Stop>;

pub(super) fn split(instance: &Instance, control: &Control) -> Split {
    control.check()?;
    // The usual case, which spares a large mesh the flood.
    if simple_ring(instance.start()).is_some() {
        return cut_convex(instance, control);
    }
    let Some(pieces) = cut(instance, &|mesh, id| mesh.is_fixed(id), control)? else {
        return Ok(None);
    };
    let mut parts = Vec::new();
    for piece in pieces {
        match cut_convex(piece.instance(), control)? {
            Some(smaller) => parts.extend(smaller.into_iter().map(|part| part.within(&piece))),
            None => parts.push(piece),
        }
    }
    Ok(Some(parts))
}

/// Each part's share, in its own numbers, of a sequence that flips no edge of the target.
pub(super) fn share_out(parts: &[Piece], flips: &[Flip]) -> Vec<Vec<Flip>> {
    let mut owners = FxHashMap::default();
    for (number, part) in parts.iter().enumerate() {
        owners.extend(part.outer_necessary_edges().map(|edge| (edge, number)));
    }
    let mut shares = vec![Vec::new(); parts.len()];
    for &flip in flips {
        let owner = owners.remove(&flip.remove()).expect("the edge was necessary, or inserted");
        owners.insert(flip.insert(), owner);
        shares[owner].push(flip);
    }
    parts.iter().zip(shares).map(|(part, share)| part.inner_flips(&share)).collect()
}

fn cut_convex(instance: &Instance, control: &Control) -> Split {
    if convex_ring(instance.start()).is_none() {
        return Ok(None);
    }
    let is_shared = |edge| instance.target_has(edge) && instance.start_index().find(edge).is_some();
    cut(instance, &|mesh, id| is_shared(mesh.edge(id)), control)
}

type IsWall<'a> = dyn Fn(&Triangulation, EdgeId) -> bool + 'a;

/// Cuts along the boundary and the walls, which are edges that start and target share.
fn cut(instance: &Instance, is_wall: &IsWall, control: &Control) -> Split {
    let (start, target) = (instance.start(), instance.target());
    let [mut seen_in_start, mut seen_in_target] =
        [start, target].map(|mesh| vec![false; 2 * mesh.edge_count()]);
    let mut pieces = Vec::new();
    for seed in instance.necessary_edges().iter().map(|id| id.halves()[0]) {
        if seen_in_start[seed.index()] {
            continue;
        }
        let (triangles, wall) = flood(start, seed, is_wall, &mut seen_in_start);
        if pieces.is_empty() && triangles.len() == start.triangles().count() {
            return Ok(None);
        }
        control.check()?;
        let shared =
            instance.target_index().find(start.edge(wall.edge())).expect("walls are shared");
        let [first, second] = shared.halves();
        let wall = if target.origin(first) == start.origin(wall) { first } else { second };
        let (in_target, _) = flood(target, wall, is_wall, &mut seen_in_target);
        pieces.push(Piece::new(instance, &triangles, &in_target));
    }
    Ok(Some(pieces))
}

/// The triangles that can be reached from that of `seed`, and a half-edge on their outline.
fn flood(
    mesh: &Triangulation,
    seed: HalfEdge,
    is_wall: &IsWall,
    seen: &mut [bool],
) -> (Vec<Triangle>, HalfEdge) {
    let (mut triangles, mut pending, mut wall) = (Vec::new(), vec![seed], seed);
    while let Some(first) = pending.pop() {
        let Some([second, third]) = mesh.other_sides(first).filter(|_| !seen[first.index()]) else {
            continue;
        };
        triangles.push([first, second, third].map(|half| mesh.origin(half)));
        for half in [first, second, third] {
            seen[half.index()] = true;
            if mesh.is_boundary(half.edge()) || is_wall(mesh, half.edge()) {
                wall = half;
            } else if !seen[half.twin().index()] {
                pending.push(half.twin());
            }
        }
    }
    (triangles, wall)
}
