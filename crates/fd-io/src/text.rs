//! Turns bytes into text with `\n` line ends, however they were saved.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::packed;

pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    packed::refuse_foreign(&bytes)?;
    let mut text = to_unicode(bytes)?;
    // DOS ends a file with Ctrl-Z, and some writers pad with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    if let Some(at) = text.find('\0') {
        let cause =
            "there is a zero byte, so this is neither text nor a binary format that flipdist reads";
        return Err(Error::new(cause).at(place_of(&text, at)));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.starts_with('\u{feff}') {
        text = text.trim_start_matches('\u{feff}').to_owned();
    }
    Ok(without_fence(text))
}

/// Text that was copied from Markdown may come with its code fence. Line numbers are kept.
fn without_fence(text: String) -> String {
    let inside = text.strip_prefix("```").and_then(|rest| rest.trim_end().strip_suffix("```"));
    inside.and_then(|inside| Some(inside[inside.find('\n')?..].to_owned())).unwrap_or(text)
}

fn to_unicode(bytes: Vec<u8>) -> Result<String> {
    let damaged = |name| Error::new(format_args!("it is damaged {name} text; save it again"));
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let (units, rest) = bytes.as_chunks();
        let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
        text.filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-32"))
    };
    let strictly = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        text.map(String::from).ok_or_else(|| damaged(encoding.name()))
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [(1..), 0, 0, 0, (1..), 0, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, (1..), ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [(1..), 0, (1..), 0, ..] => strictly(UTF_16LE),
        [0xfe, 0xff, ..] | [0, (1..), 0, (1..), ..] => strictly(UTF_16BE),
        // Code pages agree on digits and punctuation, so the choice shows only in titles and labels.
        _ => Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(without_bom(error.as_bytes())).0.into()
        })),
    }
}

fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)
}

/// Replaces the look-alikes that word processors and input methods put for ASCII characters.
pub(crate) fn plain(text: String) -> String {
    if text.is_ascii() {
        return text;
    }
    let replace = |c| match c {
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' => None,
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2212}' | '\u{2010}'..='\u{2014}' => Some('-'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{201c}'..='\u{201e}' => Some('"'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0),
        _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
        _ => Some(c),
    };
    text.chars().filter_map(replace).collect()
}

/// The lines that hold more than a `#` comment, without it, each with its number from 1.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    (text.split('\n').zip(1..))
        .map(|(line, number)| {
            let end = line.bytes().position(|byte| byte == b'#').unwrap_or(line.len());
            (number, line[..end].trim_ascii())
        })
        .filter(|(_, line)| !line.is_empty())
}

/// The first 64 KiB or so, which is enough to tell a format.
pub(crate) fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(1 << 16)]
}

/// The line and column, from 1, of a byte offset.
pub(crate) fn place_of(text: &str, offset: usize) -> String {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap_or(before).chars().count() + 1;
    format!("line {line}, column {column}")
}
