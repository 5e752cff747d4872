//! Requests that no instance can meet.

const MAX_POINTS: usize = 10_000_000;
const MAX_FLIPS: usize = 100_000_000;

/// Why the requested instance cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A count is too small or too large.
    #[error("the number of {what} must be from {min} to {max}, not {value}")]
    #[non_exhaustive]
    OutOfRange {
        /// What is counted.
        what: &'static str,
        /// The count that was asked for.
        value: usize,
        /// The smallest count allowed.
        min: usize,
        /// The largest count allowed.
        max: usize,
    },
    /// The points all lie on one line.
    #[error("the points lie on one line, so they have no triangulation")]
    Collinear,
    /// Flips were asked for, but the triangulation allows none.
    #[error("no edge can be flipped; use more points or another seed")]
    Rigid,
    /// The holes do not fit between the points.
    #[error("found no room for {holes} holes among {points} points; use more points")]
    #[non_exhaustive]
    NoRoom {
        /// The number of holes.
        holes: usize,
        /// The number of points.
        points: usize,
    },
    /// The family has no member of this size.
    #[error("this family has no pair of {points} points; use {below} or {above}")]
    #[non_exhaustive]
    NoSuchSize {
        /// The number of points that was asked for.
        points: usize,
        /// The nearest smaller size.
        below: usize,
        /// The nearest larger size.
        above: usize,
    },
}

pub(crate) fn check_count(
    what: &'static str,
    value: usize,
    min: usize,
    max: usize,
) -> Result<(), Error> {
    (min..=max).contains(&value).then_some(()).ok_or(Error::OutOfRange { what, value, min, max })
}

pub(crate) fn check_points(points: usize, min: usize) -> Result<(), Error> {
    check_count("points", points, min, MAX_POINTS)
}

pub(crate) fn check_flips(flips: usize) -> Result<(), Error> {
    check_count("flips", flips, 0, MAX_FLIPS)
}
