//! Checks that no flip gains more weight than the scale.

use std::cell::LazyCell;

use fd_tri::{Edge, Flip, Triangle};
use rayon::prelude::*;

use super::CheckError;
use super::apexes::Corner;
use super::region::Region;
use super::table::{Entry, SHARE, Table};
use crate::Certificate;

/// The bound that weights alone prove for the region.
pub(super) fn check(region: &Region, certificate: &Certificate) -> Result<usize, CheckError> {
    let table = Table::new(region.points, certificate)?;
    check_gains(region, &table)?;
    let total = |list: &[Triangle]| -> i128 {
        list.par_iter().with_min_len(SHARE).map(|&t| table.weight(t)).sum()
    };
    Ok(flips_for((total(&region.target) - total(&region.start)).abs(), table.scale))
}

/// The flips that it takes to gain `total`, at a positive `scale` for each.
pub(super) fn flips_for(total: i128, scale: i64) -> usize {
    let flips = total.max(0).unsigned_abs().div_ceil(scale.unsigned_abs().into());
    flips.try_into().unwrap_or(usize::MAX)
}

pub(super) fn check_gains(region: &Region, table: &Table) -> Result<(), CheckError> {
    let fault = table.fans().find_map_first(|mut run| {
        let mut corner = Corner::new(region, 0);
        run.find_map(|fan| {
            corner.move_to(fan[0].0[0]);
            steep_flip(region, table, fan, &mut corner)
        })
    });
    fault.map_or(Ok(()), Err)
}

/// A flip of the fan's side that breaks the claim, and gains most by one of the fan's triangles.
///
/// A gain above the scale S has four terms. The largest, t, is above S / 4. If it is above S, the
/// triangle is heavy, and the region is searched for its flips. Otherwise the second largest is
/// above (S − t) / 3, so its triangle has a weight too, and names the fourth corner.
fn steep_flip(
    region: &Region,
    table: &Table,
    fan: &[Entry],
    corner: &mut Corner,
) -> Option<CheckError> {
    let ([a, b, _], scale) = (fan[0].0, table.scale);
    let is_heavy = |weight: i64| weight.unsigned_abs() > scale.unsigned_abs();
    let heavy_tips = fan.iter().filter(|entry| is_heavy(entry.1)).map(|entry| entry.0[2]);
    let all_apexes = LazyCell::new(|| corner.across(b, heavy_tips));
    let mut partners = Vec::new();
    let mut large = fan.iter().filter(|entry| entry.1.unsigned_abs() > scale.unsigned_abs() / 4);
    large.find_map(|&(triangle @ [_, _, c], weight)| {
        if is_heavy(weight) && all_apexes.is_empty() {
            return None;
        }
        let fans = table.around(triangle);
        let apexes: &[u32] = if is_heavy(weight) {
            &all_apexes
        } else {
            list_partners(weight, scale, fans, &mut partners);
            &partners
        };
        table.find_gain(weight.into(), fans, apexes, |at, gain| {
            // The geometry costs more than the sum, and matters only if the sum is too large.
            (gain.abs() > scale.into() && region.allows_flip([a, apexes[at], b, c])).then(|| {
                let flip = Flip::new(Edge::new(a, b), Edge::new(c, apexes[at]));
                let flip = if gain > 0 { flip } else { flip.reversed() };
                CheckError::SteepFlip { flip, gain: gain.abs(), scale }
            })
        })
    })
}

/// The tips of the triangles that could give the second largest term, if `weight` gives the largest.
fn list_partners(weight: i64, scale: i64, fans: [&[Entry]; 3], partners: &mut Vec<u32>) {
    let (low, high) = ((scale - weight.abs()) / 3 + 1, weight.abs());
    partners.clear();
    // A triangle on the same diagonal helps if it has the same sign, and the others if they do not.
    for (fan, is_positive) in fans.into_iter().zip([weight > 0, weight < 0, weight < 0]) {
        let range = if is_positive { low..=high } else { -high..=-low };
        partners.extend(fan.iter().filter(|entry| range.contains(&entry.1)).map(|e| e.0[2]));
    }
    partners.sort_unstable();
    partners.dedup();
}
