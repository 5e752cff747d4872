//! Rows of numbers, whether from delimited text, printed lists, JSON or arrays, and their meaning.

mod cells;
mod corners;
mod decimal;
mod delimited;
pub(crate) mod lists;
mod points;
mod preamble;
mod records;
pub(crate) mod reshape;
mod rows;

pub(crate) use records::{is_row, split_header};
pub(crate) use rows::Table;

use crate::ReadOptions;
use crate::document::{Cells, Document, List};
use crate::error::{Result, refuse};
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

/// The note for fixed edges that begin with `0,1`. No triangulation could show that to be a header.
pub(crate) fn doubtful_edge_note(tables: &[Table]) -> Option<String> {
    let table = tables.first().filter(|table| table.may_have_header && !table.is_blank)?;
    let place = table.places.of(0);
    Some(format!("{place} fixes the edge 0-1; delete it if it is the header that pandas writes"))
}

/// Tables that can only be edges.
pub(crate) fn edges(tables: &[Table]) -> Result<Vec<[u32; 2]>> {
    let mut all = Vec::new();
    for table in tables {
        // Nothing would show later that an edge was fixed or freed by mistake.
        if let Some(row) = (0..table.len()).find(|&row| table.is_comment_like(row)) {
            let cause = "this may be a comment or an edge; delete it, or begin it otherwise";
            return Err(table.fault_in(row, cause));
        } else if table.is_unoriented {
            refuse!("its keys may be those of rows or of columns; write a list of edges");
        }
        let mut readings = cells(table, &[])?.readings.into_iter();
        let edges = readings.find_map(|reading| match reading.cells {
            Cells::Edges(edges) => Some(edges),
            _ => None,
        });
        let cause = "fixed edges have 2 columns, for two vertices a row; correct it";
        all.extend(edges.ok_or_else(|| table.fault_in(0, cause))?);
    }
    Ok(all)
}
