//! Tables as people and spreadsheets save them.

use super::decimal::{DecimalMark, is_meant_as_number};
use super::preamble::Preamble;
use super::records::{self, Records};
use super::rows::Table;
use crate::error::{Error, Result};
use crate::{number, text};

/// How many rows at the end of a table show its shape. Titles stand at the beginning.
const SAMPLE: usize = 25;

pub(crate) fn read(
    text: &str,
    decimal_comma: Option<bool>,
    has_header: Option<bool>,
) -> Result<Table> {
    let sample = sample(text);
    let delimiter = records::delimiter(&sample, text::head(text));
    let mut above = Preamble::new(&sample, delimiter, has_header);
    let has_labels = above.has_labels();
    let records = || Records::new(text, delimiter, has_labels);

    let has_comma = |quoted: &str| is_meant_as_number(quoted) && quoted.contains(',');
    let mut mark = decimal_comma.map_or_else(DecimalMark::default, DecimalMark::forced);
    if decimal_comma.is_none()
        && text.contains(',')
        && (delimiter != b',' || text.split('"').skip(1).any(has_comma))
    {
        let mut row = records();
        while row.advance()? {
            if above.admits(&row) {
                row.fields.iter().for_each(|field| mark.learn(field));
            }
        }
    }

    let (mut table, mut row, mut is_open) = (Table::default(), records(), false);
    table.mark = mark;
    while row.advance()? {
        if is_open && has_open_quote(row.text) {
            let cause = "this ends a quote that a comment opens; put the labels after the numbers";
            return Err(Error::on_line(row.line, cause));
        }
        is_open = row.is_comment && !has_labels && has_open_quote(row.text);
        match (above.admits(&row), table.len()) {
            (false, 0) => above.comment(&row),
            (false, _) => {}
            (true, 0) if !above.ends_at(&row)? => {}
            (true, at) => {
                table.comment_like.extend(row.is_comment.then_some(at as u32));
                push(&mut table, &row).map_err(|error| error.at_line(row.line))?;
            }
        }
    }
    above.finish(table)
}

fn sample(text: &str) -> Vec<&str> {
    let last = |keep: &dyn Fn(&str) -> bool| {
        let lines = text
            .rsplit('\n')
            .filter(|line| keep(line) && line.contains(|c: char| c.is_ascii_digit()));
        let mut lines = Vec::from_iter(lines.take(SAMPLE).map(text::head).map(without_remark));
        // A line with an odd number of quotes may be part of a field.
        if !lines.iter().copied().all(has_open_quote) {
            lines.retain(|line| !has_open_quote(line));
        }
        lines
    };
    let mut sample = last(&|line| !records::is_comment(line));
    let is_header = |line: &str| match records::is_row(line) {
        true => line
            .matches(char::is_numeric)
            .zip("0123456789".matches(char::is_numeric))
            .all(|(a, b)| a == b),
        false => line.contains([',', ';', '\t', '|']) && !records::is_comment(line),
    };
    if !sample.iter().any(|line| records::is_row(line) && !is_header(line)) {
        // Every row may begin with a label such as `#4` or `#ff8800`, or with any below a header.
        let is_headed = text
            .lines()
            .take_while(|line| !records::is_row(line) || !records::is_comment(line))
            .any(is_header);
        let is_label = |line: &str| line.starts_with('#') && !line.starts_with("# ");
        sample.extend(last(&|line| records::is_comment(line) && (is_headed || is_label(line))));
    }
    sample
}

fn without_remark(line: &str) -> &str {
    line.split_once(" # ").map(|(row, _)| row).filter(|row| records::is_row(row)).unwrap_or(line)
}

fn has_open_quote(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
}

fn push(table: &mut Table, row: &Records) -> Result<()> {
    for field in &row.fields {
        let spelled = || is_meant_as_number(field).then(|| table.mark.parse(field).ok())?;
        let value = number::small(field).or_else(spelled).unwrap_or_else(|| table.word(field));
        table.push(value)?;
    }
    table.end_row(row.line)
}
