//! Decimal commas and digit grouping. What one number leaves open, the others may settle.

use crate::error::{Result, quote, refuse};
use crate::number;

/// What a table's numbers show of its decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DecimalMark {
    /// Some number can only have a decimal point.
    point: bool,
    /// Some number can only have a decimal comma.
    comma: bool,
    /// Points group thousands, as in `1.234,5`.
    points_group: bool,
    is_forced: bool,
}

impl DecimalMark {
    pub(super) fn forced(comma: bool) -> Self {
        Self { point: !comma, comma, points_group: comma, is_forced: true }
    }

    pub(super) fn learn(&mut self, field: &str) {
        let own = own_mark(field).filter(|_| is_meant_as_number(field));
        self.point |= own == Some('.');
        self.comma |= own == Some(',');
        self.points_group |= own == Some(',') && field.contains('.');
    }

    pub(super) fn parse(self, field: &str) -> Result<f64> {
        match field
            .bytes()
            .any(|b| matches!(b, b',' | b' ' | b'\'' | b'd' | b'D') || (b == b'.' && self.comma))
        {
            _ if field.is_empty() => refuse!("a number is missing; fill it in"),
            false if let Ok(value) = number::parse(field) => return Ok(value),
            _ if !is_meant_as_number(field) => return Err(number::not_a_number(field)),
            _ => {}
        }
        let decimal = match (own_mark(field).filter(|_| !self.is_forced), self.point, self.comma) {
            (Some(own), ..) => own,
            (None, ..) if !field.contains([',', '.']) => '.',
            (None, true, false) => '.',
            (None, false, true) if self.points_group || field.contains(',') => ',',
            _ => refuse!(
                "{} may have three decimals or a thousands separator; name the decimal mark with \
                 --decimal comma or --decimal point",
                quote(field)
            ),
        };
        let plain = plain(field, decimal).filter(|plain| plain.parse::<f64>().is_ok());
        number::parse(&plain.ok_or_else(|| number::not_a_number(field))?)
    }
}

/// Whether a field has only what numbers have, in any convention.
pub(super) fn is_meant_as_number(field: &str) -> bool {
    match field.strip_prefix(['+', '-', '\'']).unwrap_or(field).as_bytes() {
        all @ ([b'0'..=b'9', ..] | [b'.' | b'-', b'0'..=b'9', ..]) => {
            all.last().is_some_and(|last| last.is_ascii_digit() || *last == b'.')
                && all.windows(2).all(|pair| match pair[1] {
                    b'0'..=b'9' | b'.' | b',' | b'\'' | b' ' | b'e' | b'E' | b'd' | b'D' => true,
                    b'+' | b'-' => pair[0].is_ascii_alphabetic(),
                    _ => false,
                })
        }
        word => ["nan", "inf", "infinity"].iter().any(|w| word.eq_ignore_ascii_case(w.as_bytes())),
    }
}

/// Whether a field is one number with one of the decimal marks.
pub(super) fn is_number(field: &str) -> bool {
    let parses = |mark| plain(field, mark).is_some_and(|plain| plain.parse::<f64>().is_ok());
    is_meant_as_number(field) && (field.parse::<f64>().is_ok() || parses('.') || parses(','))
}

/// The decimal mark, if the number alone settles it. `1,234` does not.
fn own_mark(field: &str) -> Option<char> {
    let last = field.rfind([',', '.'])?;
    let (mark, other) = if field[last..].starts_with(',') { (',', '.') } else { ('.', ',') };
    if field[..last].contains(mark) {
        Some(other)
    } else if field[..last].contains([other, ' ', '\''])
        || !is_grouped(field.trim_start_matches(['+', '-']))
    {
        Some(mark)
    } else {
        None
    }
}

/// Whether `whole` is digits in groups of three, or of two and three as in India.
fn is_grouped(whole: &str) -> bool {
    let groups: Vec<&str> = whole.split([',', '.', ' ', '\'']).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && middle.iter().all(|group| (2..=3).contains(&group.len()))
        && last.len() == 3
}

/// The number with a decimal point, no grouping, and `e` for Fortran's `D`.
fn plain(field: &str, decimal: char) -> Option<String> {
    let unsigned = field.trim_start_matches(['+', '-']);
    let sign = &field[..field.len() - unsigned.len()];
    let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let is_group_mark = |c| ",. '".contains(c);
    if whole.contains(is_group_mark) && !is_grouped(whole) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    Some(
        format!("{sign}{}{point}{fraction}", whole.replace(is_group_mark, ""))
            .replace(['d', 'D'], "e"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(row: &str, forced: Option<bool>) -> Result<Vec<f64>> {
        let mut mark = DecimalMark::default();
        row.split(';').for_each(|field| mark.learn(field));
        let mark = forced.map_or(mark, DecimalMark::forced);
        row.split(';').map(|field| mark.parse(field)).collect()
    }

    #[test]
    fn the_other_numbers_settle_a_mark() {
        assert_eq!(read("1,234;0,5", None).unwrap(), [1.234, 0.5]);
        assert_eq!(read("1,234;0.5", None).unwrap(), [1234.0, 0.5]);
        assert_eq!(read("1.234;2.000,5", None).unwrap(), [1234.0, 2000.5]);
        assert_eq!(read("1.234;2.345", None).unwrap(), [1.234, 2.345]);
        assert_eq!(read("-1 234,5;1'000;1,5D+01", None).unwrap(), [-1234.5, 1000.0, 15.0]);
    }

    #[test]
    fn what_stays_open_needs_the_flag() {
        for row in ["1,234;2", "1.234;0,5"] {
            assert!(read(row, None).unwrap_err().to_string().contains("--decimal"), "{row}");
        }
        assert_eq!(read("1,234;2", Some(true)).unwrap(), [1.234, 2.0]);
        assert_eq!(read("1,234;2", Some(false)).unwrap(), [1234.0, 2.0]);
        assert!(read("1,5", Some(false)).is_err());
        assert!(read("1 2", None).is_err());
    }
}
