//! The searches and each kind of bound against a breadth-first search over rounds.

mod bounds;
pub(crate) mod oracle;
mod proofs;
mod schedules;

use fd_search::Options;
use fd_search::internal::Limits;
use fd_testkit::{Family, Pair};
use fd_tri::Instance;

use crate::end::End;
use crate::watch::Watch;

/// So many pairs of each family.
fn pairs(count: u64, sizes: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Pair> {
    Family::ALL.into_iter().flat_map(move |family| family.pairs(count, sizes.clone()))
}

/// Runs `test` with no limits.
fn with_ends<T>(instance: &Instance, test: impl FnOnce(&[End; 2], Watch) -> T) -> T {
    test(&End::both(instance), Watch::new(&Limits::new(&Options::new())))
}
