//! A table as points: which columns are x and y.

use super::rows::Table;
use crate::document::{Header, Places, Points};
use crate::error::{Result, refuse};
use crate::number;

const X_NAMES: [&str; 7] = ["x", "lon", "lng", "long", "longitude", "easting", "east"];
const Y_NAMES: [&str; 5] = ["y", "lat", "latitude", "northing", "north"];
const Z_NAMES: [&str; 5] = ["z", "height", "elevation", "altitude", "depth"];

const HEADER: &str =
    "whether its first row is a header or a point; say which with --header yes or --header no";
const COMMENTS: &str = "whether its rows that begin with # are comments or points; delete them, or move their labels to the end";
const INDEX: &str =
    "whether its first column is x or numbers the points; name x and y with --point-columns";
const SECOND_INDEX: &str =
    "whether its second column is x or numbers the points; name x and y with --point-columns";
const ACROSS: &str =
    "whether its first row or column is an index or has coordinates; write one point a row";

/// The ways to read the table, the likeliest first.
pub(crate) fn read(table: &Table, chosen: &[String]) -> Result<Vec<Points>> {
    if table.len() == 0 {
        refuse!("it holds no points");
    }
    let mut readings = match layouts(table, chosen) {
        Err(_) if let Some(rest) = table.transposed_below_header() => return read(&rest, chosen),
        readings => readings?,
    };
    if let Some((rest, note)) = table.without_doubtful() {
        readings[0].note = readings[0].note.take().or(table.comment_like_note());
        for mut points in layouts(&rest, chosen).unwrap_or_default() {
            points.omission = Some(if table.may_have_header { HEADER } else { COMMENTS });
            points.header = if table.may_have_header { Header::Numbers } else { points.header };
            readings.push(Points { note: Some(note.clone()), ..points });
        }
    }
    if table.may_state_shape && table.len() > 3 {
        let note = format!("{} is read as the numbers of rows and columns", table.places.of(0));
        for points in layouts(&table.select(1..table.len() as u32), chosen).unwrap_or_default() {
            readings.push(Points { omission: Some(HEADER), note: Some(note.clone()), ..points });
        }
    }
    Ok(readings)
}

fn layouts(table: &Table, chosen: &[String]) -> Result<Vec<Points>> {
    let numeric = table.numeric_columns();
    let is_index = |&column: &usize| table.is_named_as_index(column);
    // Of pandas' unnamed index and an id, the id is what other tables refer to.
    let id = numeric.iter().copied().filter(is_index).min_by_key(|&at| table.name(at) == Some(""));
    if !chosen.is_empty() && !table.is_array {
        let columns = table.named_by("--point-columns", chosen, 2)?;
        return Ok(vec![in_columns(table, id.filter(|id| !columns.contains(id)), &columns)?]);
    }
    table.check_no_surplus(&numeric)?;
    if let (Some(x), Some(y)) = (named(table, &X_NAMES), named(table, &Y_NAMES)) {
        let id = id.or(numeric.first().copied().filter(|&first| first < x.min(y)));
        let columns = Vec::from_iter([x, y].into_iter().chain(named(table, &Z_NAMES)));
        return Ok(vec![in_columns(table, id, &columns)?]);
    }
    let unnamed = Vec::from_iter(numeric.iter().copied().filter(|column| !is_index(column)));
    // Two points have no triangle, and three have only one.
    if (table.len() == 2 && unnamed.len() >= 3) || table.is_wide(&unnamed) {
        let mut readings = read(&table.transposed(unnamed[0])?, &[])?;
        for points in &mut readings {
            points.doubt = points.doubt.and(Some(ACROSS));
            points.omission = points.omission.and(Some(ACROSS));
            points.note.get_or_insert("each of its columns is read as a point".into());
        }
        return Ok(readings);
    }
    if id.is_some() && unnamed.len() >= 2 {
        return Ok(vec![in_columns(table, id, &unnamed)?]);
    }
    if let Some(list) = table.flat(&numeric).filter(|list| list.len() >= 6) {
        return Ok(vec![flat(table, list)?]);
    }
    if table.is_array {
        let fault = |row: &[f64]| !(2..=4).contains(&row.len());
        return match table.rows().position(fault) {
            None => Ok(vec![in_columns(table, None, &[0, 1, 2])?]),
            Some(row) => Err(table.fault_in(row, "a point needs an x and a y, and may have a z")),
        };
    }
    if numeric.len() < 2 {
        return Err(table.too_narrow("an x and a y"));
    }

    let mut readings = vec![in_columns(table, None, &numeric)?];
    if let [first, second, third, ..] = numeric[..]
        && let Some(ids) = table.ids(first)
    {
        let is_index = ids.base().is_some() && !table.is_constant(third);
        let mut indexed = match in_columns(table, Some(first), &numeric[1..]) {
            Err(_) if !is_index => return Ok(readings),
            indexed => indexed?,
        };
        let (first, second) = (first + 1, second + 1);
        indexed.note = Some(format!(
            "column {first} is read as the points' numbers; if it is x, give {first},{second} as --point-columns"
        ));
        indexed.doubt = (!is_index && table.column(first - 1).is_sorted()).then_some(INDEX);
        readings.insert(usize::from(!is_index), indexed);
    }
    // pandas puts its index before a column of ids.
    if let [first, second, _, _, ..] = numeric[..]
        && table.counts_rows(first)
        && table.counts_rows(second)
        && let Ok(points) = in_columns(table, Some(second), &numeric[2..])
    {
        let note = Some("its first two columns of numbers are read as indices".into());
        readings.push(Points { doubt: Some(SECOND_INDEX), note, ..points });
    }
    Ok(readings)
}

/// The column called `x`, or else the only one with such a word in its name, as `x (m)` has.
fn named(table: &Table, names: &[&str]) -> Option<usize> {
    let exact = names.iter().find_map(|name| table.header.iter().position(|own| own == name));
    exact.or_else(|| {
        let has_word =
            |own: &str| own.split(|c: char| !c.is_alphabetic()).any(|w| names.contains(&w));
        let mut columns = (0..table.header.len()).filter(|&at| has_word(&table.header[at]));
        columns.next().filter(|_| columns.next().is_none())
    })
}

/// x, y and perhaps z in the first of `columns`.
fn in_columns(table: &Table, id: Option<usize>, columns: &[usize]) -> Result<Points> {
    let (x, y) = (columns[0], columns[1]);
    let note = format!("x and y are read from columns {} and {}", x + 1, y + 1);
    let mut points = Points {
        ids: id.and_then(|column| table.ids(column)),
        are_ids_named: id
            .is_some_and(|at| table.is_named_as_index(at) && table.name(at) != Some("")),
        note: (columns.len() > 3 || (table.header.is_empty() && y > x + 1))
            .then(|| note + "; --point-columns names others"),
        header: match table.header.first() {
            Some(name) if number::small(name).is_some() => Header::Numbers,
            Some(_) if table.is_blank => Header::BlankNames,
            None if !table.is_array => Header::Absent,
            _ => Header::Other,
        },
        ..Points::with_places(Places::Rows)
    };
    for row in 0..table.len() {
        let z = columns.get(2).and_then(|&z| table.row(row).get(z).copied());
        points.push(table.value(row, x)?, table.value(row, y)?, z, 0)?;
    }
    Ok(Points { places: table.places.clone(), ..points })
}

/// `x y x y ...`, or `x y z ...` if every third number is the same.
fn flat(table: &Table, list: &[f64]) -> Result<Points> {
    let is_level = |at: usize| list.chunks(3).all(|point| point.get(at) == Some(&list[at]));
    let size =
        if list.len() >= 9 && list.len().is_multiple_of(3) && (0..3).any(is_level) { 3 } else { 2 };
    if !list.len().is_multiple_of(size) {
        refuse!("its {} numbers are no pairs of x and y; write one point a row", list.len());
    }
    let note = Some(format!("it is read as a flat list, with {size} numbers for each point"));
    Ok(Points { note, ..in_columns(&table.folded(list, size, "points"), None, &[0, 1, 2])? })
}
