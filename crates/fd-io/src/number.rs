//! Numbers as text, in both directions, with no silent loss.

use std::fmt::{self, Display};

use crate::error::{Error, Result, quote};

/// Every integer below this size is a double.
const EXACT_BELOW: f64 = (1_u64 << 53) as f64;

/// A number in the usual notation. NaN and infinity pass: the caller knows what they would mean.
#[inline]
pub(crate) fn parse(text: &str) -> Result<f64> {
    if let Some(value) = small(text) {
        return Ok(value);
    }
    check_loss(text, text.parse().map_err(|_| not_a_number(text))?)
}

/// The value of a few plain digits. Most numbers of a mesh are such.
#[inline]
pub(crate) fn small(text: &str) -> Option<f64> {
    let digit =
        |sum: u32, byte: u8| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'));
    (1..=9).contains(&text.len()).then(|| text.bytes().try_fold(0, digit))?.map(f64::from)
}

/// Turns 32-bit floats into the decimals that they stand for, if all are so short that they tell.
/// As a double, the float 0.1 is 0.10000000149, which would bend a lattice in tenths.
pub(crate) fn widen<'a>(values: impl Iterator<Item = &'a mut f64>) {
    let values = Vec::from_iter(values);
    let decimal = |value: &&mut f64| {
        let decimal: f64 = format!("{value:.5e}").parse().ok()?;
        // A float holds a whole number as it is.
        (value.fract() == 0.0)
            .then_some(**value)
            .or((decimal as f32 == **value as f32).then_some(decimal))
    };
    if let Some(decimals) = values.iter().map(decimal).collect::<Option<Vec<f64>>>() {
        values.into_iter().zip(decimals).for_each(|(value, decimal)| *value = decimal);
    }
}

pub(crate) fn not_a_number(text: &str) -> Error {
    Error::new(format_args!("{} is not a number; correct it", quote(text)))
}

/// Refuses `value` if it is a rounded integer, or a zero that `text` is not.
fn check_loss(text: &str, value: f64) -> Result<f64> {
    if value == 0.0 {
        let mantissa = text.split(['e', 'E']).next().unwrap_or(text);
        if mantissa.contains(|c| matches!(c, '1'..='9')) {
            let cause = format_args!("{} is too small for a double", quote(text));
            return Err(Error::new(cause).hint("rescale the points"));
        }
    } else if value.abs() >= EXACT_BELOW && value.is_finite() && !text.contains(['e', 'E']) {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = whole.trim_start_matches(['+', '-', '0']);
        if fraction.bytes().all(|digit| digit == b'0') && digits != format!("{:.0}", value.abs()) {
            return Err(inexact(quote(text)));
        }
    }
    Ok(value)
}

pub(crate) fn from_integer(integer: i128) -> Result<f64> {
    let value = integer as f64;
    if value as i128 == integer && integer != i128::MAX { Ok(value) } else { Err(inexact(integer)) }
}

fn inexact(integer: impl Display) -> Error {
    Error::new(format_args!(
        "a double cannot hold the integer {integer}; move or scale the points to sizes up to 2^53"
    ))
}

/// The whole number that `value` is, if no other one rounds to it.
pub(crate) fn as_integer(value: f64) -> Option<i64> {
    (value.abs() < EXACT_BELOW && value.fract() == 0.0).then_some(value as i64)
}

pub(crate) fn as_vertex(value: f64) -> Option<u32> {
    (f64::from(value as u32) == value).then_some(value as u32)
}

pub(crate) fn vertex(value: f64) -> Result<u32> {
    as_vertex(value).ok_or_else(|| {
        Error::new(format_args!(
            "{} is not a vertex number; those are whole numbers from 0 or 1",
            Shortest(value)
        ))
    })
}

pub(crate) fn parse_vertex(text: &str) -> Result<u32> {
    text.parse().or_else(|_| vertex(parse(text)?))
}

/// Displays a double in the shortest form that reads back as the same double.
pub(crate) struct Shortest(pub(crate) f64);

impl Display for Shortest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(value) = *self;
        match as_integer(value) {
            Some(integer) => write!(f, "{integer}"),
            None => write!(f, "{value:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_exact_or_refused() {
        assert_eq!(parse("9007199254740992"), Ok(9_007_199_254_740_992.0));
        assert_eq!(parse("-1180591620717411303424"), Ok(-(2.0_f64.powi(70))));
        for lossy in
            ["9007199254740993", "-9007199254740993.00", "1180591620717411303425", "1e-999"]
        {
            assert!(parse(lossy).is_err(), "{lossy}");
        }
        assert!(from_integer((1 << 53) + 1).is_err());
    }

    #[test]
    fn what_is_written_reads_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let value = (rng.f64() - 0.5) * 2.0_f64.powi(rng.i32(-100..100));
            assert_eq!(parse(&Shortest(value).to_string()), Ok(value));
        }
    }
}
