//! A flip sequence seen as triangles being made and used up.

use fd_tri::{Flip, Triangle};
use rustc_hash::{FxHashMap, FxHashSet};

/// The two triangles that `flip` removes, each with its vertices ascending.
pub(super) fn removed(flip: Flip) -> [Triangle; 2] {
    let [a, b] = flip.remove().ends();
    flip.insert().ends().map(|c| ascending([a, b, c]))
}

/// The two triangles that `flip` creates, each with its vertices ascending.
pub(super) fn created(flip: Flip) -> [Triangle; 2] {
    removed(flip.reversed())
}

pub(super) fn ascending([a, b, c]: Triangle) -> Triangle {
    let (low, high) = (a.min(b).min(c), a.max(b).max(c));
    [low, a ^ b ^ c ^ low ^ high, high]
}

/// The sequence that undoes `flips`.
pub(super) fn backwards(flips: &[Flip]) -> impl Iterator<Item = Flip> {
    flips.iter().rev().map(|flip| flip.reversed())
}

/// For each flip, the earlier flips that made the triangles which it removes.
pub(super) fn makers(flips: &[Flip]) -> Vec<[Option<u32>; 2]> {
    let mut maker = FxHashMap::default();
    let link = |(&flip, at): (&Flip, u32)| {
        let makers = removed(flip).map(|triangle| maker.remove(&triangle));
        maker.extend(created(flip).map(|triangle| (triangle, at)));
        makers
    };
    flips.iter().zip(0..).map(link).collect()
}

/// The flips in rounds, each as early as possible.
pub(crate) fn in_rounds(flips: &[Flip]) -> Vec<Vec<Flip>> {
    let (mut rounds, mut places): (Vec<Vec<Flip>>, Vec<usize>) = Default::default();
    for (&flip, makers) in flips.iter().zip(makers(flips)) {
        let place = makers.iter().flatten().map(|&at| places[at as usize] + 1).max().unwrap_or(0);
        rounds.resize(rounds.len().max(place + 1), Vec::new());
        rounds[place].push(flip);
        places.push(place);
    }
    rounds
}

/// Drops every flip that is undone before anything else touches it.
pub(super) fn without_detours(flips: Vec<Flip>) -> Vec<Flip> {
    let mut maker: FxHashMap<Triangle, usize> = FxHashMap::default();
    let mut kept: Vec<Option<(Flip, [Option<usize>; 2])>> = Vec::with_capacity(flips.len());
    for flip in flips {
        let makers = removed(flip).map(|triangle| maker.remove(&triangle));
        let made_by = match makers {
            [Some(first), Some(second)] if first == second => {
                kept[first].take().expect("it made them").1
            }
            _ => {
                kept.push(Some((flip, makers)));
                [Some(kept.len() - 1); 2]
            }
        };
        maker.extend(
            created(flip).into_iter().zip(made_by).filter_map(|(made, by)| Some((made, by?))),
        );
    }
    kept.into_iter().flatten().map(|(flip, _)| flip).collect()
}

/// The triangles that the flips find there, and those that they leave in their place.
pub(super) fn net_change(flips: impl Iterator<Item = Flip>) -> [Vec<Triangle>; 2] {
    let (mut before, mut after) = (Vec::new(), FxHashSet::default());
    for flip in flips {
        before.extend(removed(flip).into_iter().filter(|triangle| !after.remove(triangle)));
        after.extend(created(flip));
    }
    [before, after.into_iter().collect()]
}
