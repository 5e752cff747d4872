//! Rows of numbers, whether from delimited text, printed lists, JSON or arrays, and their meaning.

mod cells;
mod corners;
mod decimal;
mod delimited;
pub(crate) mod frames;
pub(crate) mod lists;
mod points;
mod preamble;
mod records;
mod rows;

pub(crate) use records::{is_row, split_header};
pub(crate) use rows::Table;

use crate::ReadOptions;
use crate::document::{Cells, Document, List};
use crate::error::{Error, Result, refuse};
use crate::limits::{self, MAX_TRIANGULATIONS};
use crate::number;
use crate::options::Role;

pub(crate) use cells::read as cells;
pub(crate) use delimited::read as delimited;
pub(crate) use points::read as points;

/// The one table of a text, or its several lists.
pub(crate) fn parse(text: &str, role: Role, options: &ReadOptions) -> Result<Vec<Table>> {
    match lists::read(text, role)? {
        Some(tables) => Ok(tables),
        None => {
            let header = options.header.filter(|_| role.is_first());
            Ok(vec![delimited(text, options.decimal_comma, header)?])
        }
    }
}

/// The lists of rows that end at `ends`. They are triangulations, unless `may_be_corners` and they
/// have the shape of `points[triangles]`.
pub(crate) fn split(
    table: Table,
    ends: &[u32],
    may_be_corners: Option<Role>,
) -> Result<Vec<Table>> {
    let (&[size, _, ..], width) = (ends, table.width()) else { return Ok(vec![table]) };
    let is_even = ends.iter().zip(1..).all(|(&end, at)| u64::from(end) == at * u64::from(size))
        && table.rows().all(|row| row.len() == width);
    let has_fraction = || table.values.iter().any(|&value| number::as_vertex(value).is_none());
    if is_even
        && [size as usize, width].iter().all(|length| (1..=3).contains(length))
        && may_be_corners.is_some_and(|role| role != Role::Cells || has_fraction())
    {
        let mut cells = table.folded(&table.values, size as usize * width, "triangles");
        cells.places = table.places.select(ends.iter().map(|end| end - 1));
        cells.corners = Some(size as usize);
        return Ok(vec![cells]);
    }
    limits::check(ends.len(), MAX_TRIANGULATIONS, "triangulations")?;
    Ok([0].iter().chain(ends).zip(ends).map(|(&start, &end)| table.select(start..end)).collect())
}

/// Triangles by their corners, or else points in the first source and cells in the others.
pub(crate) fn document(tables: &[Table], role: Role, options: &ReadOptions) -> Result<Document> {
    if let [table] = tables
        && let Some(mesh) = corners::read(table, role, options)?
    {
        return Ok(mesh);
    }
    match tables {
        _ if !role.is_first() => {
            let lists = tables.iter().map(|table| cells(table, &options.vertex_columns));
            Ok(Document::of_lists(lists.collect::<Result<Vec<List>>>()?))
        }
        // After the points, TOPCOM's input lists their symmetries.
        [table, rest @ ..] if rest.iter().all(|rest| rest.permutes(table.len())) => {
            Ok(Document::of_points(points(table, &options.point_columns)?))
        }
        _ => refuse!(
            "it holds {} lists, but the points are one; give them first, in a file of their own",
            tables.len()
        ),
    }
}

/// Tables that can only be edges.
pub(crate) fn edges(tables: &[Table]) -> Result<Vec<[u32; 2]>> {
    let mut all = Vec::new();
    for table in tables {
        // Nothing would show later that an edge was fixed or freed by mistake.
        if let Some(row) = (0..table.len()).find(|&row| table.is_marked(row)) {
            let cause = "this may be a comment or an edge; delete it, or begin it otherwise";
            return Err(table.blame(row, Error::new(cause)));
        } else if table.is_unoriented {
            refuse!("its keys may be those of rows or of columns; write a list of edges");
        }
        let mut readings = cells(table, &[])?.readings.into_iter();
        let edges = readings.find_map(|reading| match reading.cells {
            Cells::Edges(edges) => Some(edges),
            _ => None,
        });
        let fault = || {
            table.blame(
                0,
                Error::new("fixed edges have 2 columns, for two vertices a row; correct it"),
            )
        };
        all.extend(edges.ok_or_else(fault)?);
    }
    Ok(all)
}
