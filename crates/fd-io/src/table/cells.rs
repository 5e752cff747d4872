//! A table as triangles or edges: which columns are the vertices.

use super::rows::Table;
use crate::document::{Cells, List, Origin, Reading, Rows, Trust};
use crate::error::Result;
use crate::number;

const WEIGHT_NAMES: [&str; 5] = ["weight", "length", "distance", "area", "marker"];
const TOO_WIDE: &str = "there are more than 3 columns that could be vertices; triangulate the mesh, or \
    name the vertices' columns with --vertex-columns, such as --vertex-columns 1,2,3";

pub(crate) fn read(table: &Table, chosen: &[String]) -> Result<List> {
    let mut readings = match layouts(table, chosen) {
        Err(_) if let Some(rest) = table.transposed_below_header() => return read(&rest, chosen),
        readings => readings?,
    };
    let is_stated = readings[0].trust == Trust::Stated;
    if table.may_have_header && is_stated {
        readings[0].rows =
            Rows::MayHaveHeader { is_unlikely: table.is_blank || table.has_labelled_first };
    }
    readings[0].note = readings[0].note.take().or(table.comment_like_note());
    if let Some((rest, note)) = table.without_doubtful() {
        for mut own in layouts(&rest, chosen).unwrap_or_default() {
            own.rows =
                if own.trust == Trust::Stated || !is_stated { Rows::Fewer } else { own.rows };
            own.note = Some(own.note.map_or(note.clone(), |own| format!("{note}, and {own}")));
            readings.push(own);
        }
    }
    let origin = if table.is_array { Origin::Other } else { Origin::Table };
    Ok(List { readings, origin, element: None })
}

/// The ways to read the table, the likeliest first, and at least one.
fn layouts(table: &Table, chosen: &[String]) -> Result<Vec<Reading>> {
    let stated = |columns: &[usize]| in_columns(table, columns);
    if table.len() == 0 {
        // Three points have no edges but those of their hull.
        return Ok(vec![stated(&[0, 1])?]);
    } else if !chosen.is_empty() && !table.is_array {
        return Ok(vec![stated(&table.named_by("--vertex-columns", chosen, 3)?)?]);
    }
    let numeric = table.numeric_columns();
    if let Some(list) = table.flat(&numeric).filter(|list| list.len() > 4 || table.len() == 3) {
        return flat(table, list);
    }
    let is_transposed = table.is_wide(&numeric) || table.is_unoriented;
    let mut attempts = match is_transposed.then(|| across(table, &numeric)) {
        Some(Ok(readings)) => readings.into_iter().map(Ok).collect(),
        other => Vec::from_iter(other.and_then(Result::err).map(Err)),
    };
    if !table.is_array || !table.header.is_empty() {
        table.check_no_surplus(&numeric)?;
        attempts.extend(choices(table, numeric)?);
    } else if !is_transposed {
        attempts.push(stated(&array_columns(table)?));
    }
    match attempts.first() {
        Some(Err(error)) if attempts.iter().all(Result::is_err) => Err(error.clone()),
        Some(_) => Ok(attempts.into_iter().flatten().collect()),
        None => Err(table.fault_in(0, TOO_WIDE)),
    }
}

/// The readings by the columns that may be the vertices.
fn choices(table: &Table, mut numeric: Vec<usize>) -> Result<Vec<Result<Reading>>> {
    let is_weight = |at| table.name(at).is_some_and(|name| WEIGHT_NAMES.contains(&name));
    let is_index = |at| {
        table.is_named_as_index(at) && (table.counts_rows(at) || !table.is_named_as_index(at + 1))
    };
    numeric.retain(|&column| !is_weight(column));
    while numeric.len() > 2 && is_index(numeric[0]) {
        numeric.remove(0);
    }
    let (stated, guess) =
        (|at: &[usize]| in_columns(table, at), |at: &[usize]| guess(table, at, &numeric));
    let is_fraction =
        |at| 2 * table.column(at).filter(|v| v.fract().abs() > 0.0).count() > table.len();
    let has_vertex =
        |at| !is_weight(at) && table.column(at).any(|value| number::as_vertex(value).is_some());
    // Among quadrilaterals, a triangle leaves the fourth column empty or has -1 there.
    let is_padded = |at| {
        has_vertex(at) && table.rows().any(|row| row.get(at).is_none_or(|&value| value == -1.0))
    };
    Ok(match (&numeric[..], &alike(table)[..]) {
        ([] | [_], _) => {
            return Err(table.too_narrow("the three vertices of a triangle or the two of an edge"));
        }
        ([_, _], _) => vec![stated(&numeric)],
        (_, [group]) if group.len() == 3 => vec![stated(group), guess(&numeric[..3])],
        (_, [group]) if group.len() == 2 => vec![guess(group), guess(&numeric[..3])],
        (_, [group])
            if group[3..]
                .iter()
                .any(|&at| has_vertex(at) && numeric.get(2) < Some(&at) && !is_fraction(at)) =>
        {
            Vec::new()
        }
        // The neighbours of each triangle may stand beside its vertices.
        (_, groups @ [_, _, ..]) if groups.iter().any(|group| group.len() == 3) => {
            let triples = groups.iter().map(Vec::as_slice).filter(|group| group.len() == 3);
            triples.chain([&numeric[..3]]).map(guess).collect()
        }
        (&[_, _, third, ..], _) if is_padded(third + 1) => Vec::new(),
        (&[first, _, last], _) => {
            // In a few rows, the first vertices of faulty triangles may count up by chance.
            let indexed =
                (table.len() >= 5 && table.counts_rows(first)).then(|| guess(&numeric[1..]));
            let weighted = is_fraction(last).then(|| guess(&numeric[..2]));
            [stated(&numeric)].into_iter().chain(indexed).chain(weighted).collect()
        }
        // A row number, or the count of corners that OFF, PLY and VTK put first.
        (&[first, ..], _) if table.counts_rows(first) || table.column(first).all(|v| v == 3.0) => {
            let weighted = is_fraction(numeric[3]).then(|| guess(&numeric[1..3]));
            [guess(&numeric[1..4]), guess(&numeric[..3])].into_iter().chain(weighted).collect()
        }
        (&[_, _, _, fourth], _) if is_fraction(fourth) => vec![guess(&numeric[..3])],
        _ if !table.header.is_empty() => vec![guess(&numeric[..3]), guess(&numeric[1..4])],
        _ => Vec::new(),
    })
}

/// The groups of columns whose names count up, as `v1,v2,v3` and `a,b,c` do, but for coordinates.
fn alike(table: &Table) -> Vec<Vec<usize>> {
    let follows = |&a: &usize, &b: &usize| {
        let [a, b] = [a, b].map(|at| table.header[at].as_bytes().split_last());
        matches!((a, b), (Some((a, stem)), Some((b, same))) if stem == same && b.wrapping_sub(*a) == 1 && *b < b'x')
    };
    let columns = Vec::from_iter(0..table.header.len());
    let is_coordinate = |group: &[usize]| table.header[group[0]].starts_with(['x', 'y']);
    columns
        .chunk_by(follows)
        .filter(|group| group.len() > 1 && !is_coordinate(group))
        .map(Vec::from)
        .collect()
}

fn array_columns(table: &Table) -> Result<Vec<usize>> {
    let width = table.width();
    let Some(row) = table.rows().position(|row| row.len() != width || !(2..=3).contains(&width))
    else {
        return Ok((0..width).collect());
    };
    let cause = match table.row(row).len() {
        2 | 3 => "this list mixes triangles and edges; correct it".into(),
        other => format!("a triangle has 3 vertices and an edge 2, but this has {other}"),
    };
    Err(table.fault_in(row, cause))
}

fn in_columns(table: &Table, columns: &[usize]) -> Result<Reading> {
    let mut numbers = Vec::with_capacity(table.len() * columns.len());
    for (row, fields) in table.rows().enumerate() {
        for &column in columns {
            let plain = fields.get(column).and_then(|&field| number::as_vertex(field));
            numbers.push(plain.map_or_else(|| table.vertex(row, column), Ok)?);
        }
    }
    let cells = Cells::from_flat(&numbers, columns.len());
    Ok(Reading::new(cells, table.places.clone()))
}

/// A choice of `columns` among the `numeric` ones.
fn guess(table: &Table, columns: &[usize], numeric: &[usize]) -> Result<Reading> {
    let could_be_vertices = |&&at: &&usize| {
        let is_filler = table.len() >= 5 && table.is_constant(at);
        !columns.contains(&at) && !is_filler && !table.column(at).any(|v| v.fract().abs() > 0.0)
    };
    let largest = |&at: &usize| table.column(at).filter_map(number::as_vertex).max();
    let dropped = numeric.iter().filter(could_be_vertices).filter_map(largest).min();
    let positions = Vec::from_iter(columns.iter().map(|at| (at + 1).to_string())).join(",");
    let cells = if columns.len() == 2 { "edges" } else { "triangles" };
    let note = format!("{cells} are read from columns {positions}; --vertex-columns names others");
    Ok(Reading { trust: Trust::Guess(dropped), note: Some(note), ..in_columns(table, columns)? })
}

/// A row for each corner, as MATLAB has it.
fn across(table: &Table, numeric: &[usize]) -> Result<Vec<Reading>> {
    let first = numeric.first().map_or(0, |&first| first.max(table.is_named_as_index(0).into()));
    let mut readings = read(&table.transposed(first)?, &[])?.readings;
    for reading in &mut readings {
        reading.trust = Trust::Guess(Some(0));
        reading.note = Some("each of its columns is read as a triangle or an edge".into());
    }
    Ok(readings)
}

/// Three numbers for each triangle, perhaps after a 3 as VTK has it. A fan may have its 3s by chance.
fn flat(table: &Table, list: &[f64]) -> Result<Vec<Reading>> {
    let is_counted = list.chunks(4).all(|cell| matches!(cell, [3.0, _, _, _]));
    let sizes = [is_counted.then_some(4), list.len().is_multiple_of(3).then_some(3)];
    if sizes == [None; 2] {
        let cause =
            format!("a flat list has 3 numbers for each triangle, but this has {}", list.len());
        return Err(table.fault_in(0, cause).hint("write one triangle or edge a row"));
    }
    let reading = |size: usize| {
        let rows = table.folded(list, size, "triangles");
        Ok(Reading {
            trust: Trust::Guess(None),
            ..in_columns(&rows, &[size - 3, size - 2, size - 1])?
        })
    };
    sizes.into_iter().flatten().map(reading).collect()
}
