//! Shortens a sequence where it has slack, by solving a window around each such place afresh.

use fd_bound::solver::Stopped;
use fd_tri::{Flip, Instance};
use rayon::prelude::*;

use super::piece::Piece;
use super::sequence::{net_change, without_detours};
use super::window::{Links, Replacement};

/// The slack that makes a flip the centre of a window.
const WASTEFUL: f32 = 0.1;
/// Slacks are about 0 or more, so a window with less than this in all cannot get shorter.
const ROOM_FOR_A_FLIP: f32 = 0.9;
/// The work of a pass for each flip, apart from its windows.
pub(super) const FLIP_WORK: usize = 200;

/// Given a window as an instance and its sequence, finds one no longer, and tells the work.
pub(super) type Solve<'a> =
    dyn Fn(&Instance, Vec<Flip>) -> Result<(Vec<Flip>, usize), Stopped> + Sync + 'a;

/// One pass over the sequence, with disjoint windows of about `size` flips. Returns the new
/// sequence and the work.
pub(super) fn repair(
    instance: &Instance,
    (flips, slacks): (&[Flip], &[f32]),
    size: usize,
    solve: &Solve,
) -> Result<(Vec<Flip>, usize), Stopped> {
    let links = Links::new(flips);
    let shorten = |window: Vec<u32>| {
        let inside: Vec<Flip> = window.iter().map(|&at| flips[at as usize]).collect();
        let [before, after] = net_change(inside.iter().copied());
        if before.is_empty() {
            return Ok((Some(Replacement { window, flips: Vec::new() }), 0));
        }
        let piece = Piece::new(instance, &before, &after);
        let (better, work) = solve(piece.instance(), piece.inner_flips(&inside))?;
        let flips: Vec<Flip> = piece.outer_flips(&better).collect();
        Ok(((flips.len() < window.len()).then_some(Replacement { window, flips }), work))
    };
    let results: Result<Vec<_>, Stopped> =
        windows(&links, slacks, size).into_par_iter().with_max_len(1).map(shorten).collect();
    let (replacements, work): (Vec<_>, Vec<usize>) = results?.into_iter().unzip();
    let shorter = links.replace(flips, replacements.into_iter().flatten().collect());
    Ok((without_detours(shorter), work.into_iter().sum::<usize>() + FLIP_WORK * flips.len()))
}

/// Disjoint windows, around the flips with the most slack first.
fn windows(links: &Links, slacks: &[f32], size: usize) -> Vec<Vec<u32>> {
    let slack = |at: u32| slacks[at as usize];
    let mut centres: Vec<u32> =
        (0..slacks.len() as u32).filter(|&at| slack(at) > WASTEFUL).collect();
    centres.sort_by(|&a, &b| slack(b).total_cmp(&slack(a)));
    let (mut is_taken, mut is_tried) = (vec![false; slacks.len()], vec![false; slacks.len()]);
    let mut windows = Vec::new();
    for centre in centres {
        if is_taken[centre as usize] || is_tried[centre as usize] {
            continue;
        }
        let mut members = links.around(centre, size, |at| !is_taken[at as usize]);
        members.iter().take(size / 3).for_each(|&at| is_tried[at as usize] = true);
        let mut window = links.window(&members);
        while window.len() > 2 * size || window.iter().any(|&at| is_taken[at as usize]) {
            members.truncate(members.len() * 2 / 3);
            window = links.window(&members);
        }
        if window.len() > 1 && window.iter().map(|&at| slack(at)).sum::<f32>() >= ROOM_FOR_A_FLIP {
            window.iter().for_each(|&at| is_taken[at as usize] = true);
            windows.push(window);
        }
    }
    windows
}
