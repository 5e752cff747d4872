//! The syntax of JSON. Items stay text until their names tell what they are.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::error::Error;

/// Keys and values. In a list, the keys are empty.
pub(super) type Items<'a> = Vec<(String, &'a str)>;

/// The items of the object or list with which `text` begins, and what follows it. `None` if that
/// is not valid JSON.
pub(super) fn items(text: &str) -> Option<(Items<'_>, &str)> {
    let is_object = after(text, '{').is_some();
    let [open, close] = if is_object { ['{', '}'] } else { ['[', ']'] };
    let (mut rest, mut items) = (after(text, open)?, Vec::new());
    while after(rest, close).is_none() {
        if !items.is_empty() {
            rest = after(rest, ',')?;
        }
        let mut key = String::new();
        if is_object {
            key = serde_json::from_str(take_value(&mut rest)?).ok()?;
            rest = after(rest, ':')?;
        }
        items.push((key, take_value(&mut rest)?));
    }
    Some((items, after(rest, close)?))
}

fn after(text: &str, mark: char) -> Option<&str> {
    text.trim_ascii_start().strip_prefix(mark)
}

fn take_value<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_ascii_start();
    let any = || <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(text)).ok();
    let value;
    (value, *rest) = text.split_at(length_of_numbers(text).or_else(|| Some(any()?.get().len()))?);
    Some(value)
}

/// The error with its place, and with the remedy for what other languages allow and JSON does not.
pub(crate) fn explain(error: &serde_json::Error, text: &str) -> Error {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or("");
    let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
    let begins = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
    let hint = if error.is_eof() {
        "the file may be cut short"
    } else if error.is_data() {
        ""
    } else if begins(&["NaN", "Inf", "inf", "an"]) {
        "NaN and infinity are not allowed; correct the number"
    } else if begins(&["//", "/*", "#", "```"]) {
        "JSON has no comments; remove it"
    } else if begins(&["'", "\u{201c}", "\u{201d}", "\u{201e}", "\u{2018}"]) {
        "JSON needs straight double quotes"
    } else if rest.starts_with(|c: char| !c.is_ascii()) {
        "replace the typographic character there by a plain one"
    } else {
        "this is not valid JSON"
    };
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let found =
        Error::foreign(cause).at(format_args!("line {}, column {}", error.line(), error.column()));
    if hint.is_empty() { found } else { found.hint(hint) }
}

/// The length of a list that has only numbers and such lists. It checks the commas and brackets,
/// and leaves the digits to whoever reads them, which is several times as fast as serde_json.
fn length_of_numbers(text: &str) -> Option<usize> {
    let (mut depth, mut state) = (1_usize, State::Opening);
    for (at, &byte) in text.strip_prefix('[')?.as_bytes().iter().enumerate() {
        state = NEXT[state as usize][byte as usize];
        if state as u8 >= State::Opening as u8 {
            match state {
                State::Opening => depth += 1,
                State::Closing if depth > 1 => depth -= 1,
                State::Closing => return Some(at + 2),
                _ => return None,
            }
        }
    }
    None
}

/// Where the latest byte stands in a list of numbers.
#[derive(Clone, Copy)]
enum State {
    InNumber,
    BeforeFirst,
    BeforeNext,
    AfterValue,
    Opening,
    Closing,
    Other,
}

const NEXT: [[State; 256]; 7] = {
    use State::*;
    let states = [InNumber, BeforeFirst, BeforeNext, AfterValue, Opening, Closing];
    let (mut table, mut at) = ([[Other; 256]; 7], 0);
    while at < 256 * states.len() {
        table[at / 256][at % 256] = match (at as u8, states[at / 256]) {
            (b'0'..=b'9' | b'-', InNumber | BeforeFirst | BeforeNext | Opening) => InNumber,
            (b'.' | b'e' | b'E' | b'+', InNumber) => InNumber,
            (b',', InNumber | AfterValue | Closing) => BeforeNext,
            (b'[', BeforeFirst | BeforeNext | Opening) => Opening,
            (b']', InNumber | AfterValue | Closing | BeforeFirst | Opening) => Closing,
            (b' ' | b'\n' | b'\t', InNumber | AfterValue | Closing) => AfterValue,
            (b' ' | b'\n' | b'\t', BeforeFirst | Opening) => BeforeFirst,
            (b' ' | b'\n' | b'\t', BeforeNext) => BeforeNext,
            _ => Other,
        };
        at += 1;
    }
    table
};
