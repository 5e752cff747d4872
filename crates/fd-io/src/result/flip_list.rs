//! Flips as text or as an array, one in each row.

use fd_dag::Claim;

use super::stored::claim;
use crate::document::Places;
use crate::error::{Error, Result, counted};
use crate::source::Array;
use crate::table::{self, Table};
use crate::{ReadOptions, number};

/// The flips, and in a text the line of each.
pub(super) type Listed = (Vec<Claim>, Vec<u32>);

fn is_like_header(line: &str) -> bool {
    let names =
        Vec::from_iter(line.split([',', ';', '\t']).map(|name| name.trim_matches([' ', '"'])));
    names == ["0", "1"] || names == ["0", "1", "2", "3"]
}

/// If it `may_have_header`, a first row `0,1` is the one that pandas writes.
pub(super) fn read(text: &str, options: &ReadOptions, may_have_header: bool) -> Result<Listed> {
    let table = table::delimited(&spaced(text), options.decimal_comma, None)?;
    let Places::Lines(lines) = &table.places else { unreachable!("it is text") };
    let first_line = lines.first().and_then(|&line| text.split('\n').nth(line as usize - 1));
    let has_header =
        may_have_header && table.header.is_empty() && first_line.is_some_and(is_like_header);
    // Each row may begin with a word such as `flip`, and with its number if that leaves a flip.
    let mut first = table.numeric_columns().first().map_or(0, |&column| column.min(1));
    let run = |row: usize, first: usize| {
        table.row(row).iter().skip(first).take_while(|v| !v.is_nan()).count()
    };
    // One row of three bare numbers is as likely a mistake as a numbered flip.
    let is_bare = || text.trim().chars().all(|c| c.is_ascii_digit() || " \t,".contains(c));
    let is_in_doubt = table.len() == 1 && run(0, first) == 3 && is_bare();
    first += usize::from(
        table.counts_rows(first)
            && !is_in_doubt
            && (0..table.len()).all(|row| run(row, first) % 2 == 1 && run(row, first) > 1),
    );
    let order = column_order(&table, first);

    let (mut listed, mut numbers) = (Listed::default(), Vec::new());
    for (row, &line) in lines.iter().enumerate().skip(has_header.into()) {
        if table.is_comment_like(row) {
            continue;
        }
        // Words may follow a whole flip. One that stands for a number is named as the fault.
        let count = run(row, first);
        let next_but_one = table.row(row).get(first + count + 1);
        let is_whole =
            count == 4 || (count == 2 && next_but_one.is_none_or(|value| value.is_nan()));
        let end = table.row(row).len().min(first + count + usize::from(!is_whole));
        numbers.clear();
        for column in first..end {
            numbers.push(table.vertex(row, column)?);
        }
        if let Ok(columns) = <[u32; 4]>::try_from(&numbers[..]) {
            numbers.copy_from_slice(&order.map(|at| columns[at]));
        }
        let claim = claim(&numbers).ok_or_else(|| table.blame(row, bad_width(numbers.len())))?;
        listed.extend([(claim, line)]);
    }
    Ok(listed)
}

/// The four columns from `first` on, with those that the header gives to the inserted edge last.
fn column_order(table: &Table, first: usize) -> [usize; 4] {
    let is_inserted = |name: &str| {
        ["c", "d"].contains(&name) || ["insert", "new"].iter().any(|stem| name.starts_with(stem))
    };
    let mut order = [0, 1, 2, 3];
    order.sort_by_key(|at| table.name(first + at).is_some_and(is_inserted));
    order
}

/// Puts a space for whatever people write between vertices, as in `0-2 -> 1-3` or `(0, 2) (1, 3)`.
/// Vertices are whole numbers, so a comma is a decimal mark only between semicolons or quotes.
fn spaced(text: &str) -> String {
    // In a list of tuples on one line, each tuple is a flip.
    let is_list = text.starts_with("[(") && !text.trim_end().contains('\n');
    let text = if is_list {
        &text.replace(if text.starts_with("[((") { "))," } else { ")," }, "\n")
    } else {
        text
    };
    let mut spaced = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let keeps_commas = line.contains([';', '"']) && line.contains(",0");
        let mut previous = ' ';
        let mut chars = line.chars().peekable();
        while let Some(c) = chars.next() {
            let next = chars.peek().copied().unwrap_or(' ');
            let is_between = match c {
                ',' => !keeps_commas || !previous.is_ascii_digit() || !next.is_ascii_digit(),
                '-' => previous.is_ascii_digit() || !next.is_ascii_digit(),
                ';' | '>' | '=' | ':' | '|' | '(' | ')' | '[' | ']' | '\u{2192}' => true,
                _ => false,
            };
            spaced.push(if is_between { ' ' } else { c });
            previous = c;
        }
    }
    spaced
}

pub(super) fn of_array(array: &Array) -> Result<Listed> {
    let mut claims = Vec::new();
    for (at, row) in array.values.chunks(array.columns.max(1)).enumerate() {
        let numbers: Result<Vec<u32>> = row.iter().map(|&value| number::vertex(value)).collect();
        let claim = numbers.and_then(|numbers| claim(&numbers).ok_or_else(|| bad_width(row.len())));
        claims.push(claim.map_err(|error| error.at(format_args!("row {at}")))?);
    }
    Ok((claims, Vec::new()))
}

fn bad_width(count: usize) -> Error {
    Error::new(format_args!(
        "this flip has {}; write `a b`, the edge removed, or `a b c d`, removed and then inserted",
        counted(count, "number")
    ))
}
