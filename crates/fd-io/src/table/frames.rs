//! Data frames with keys for their rows and columns, as pandas writes them to JSON.

use std::cmp::Ordering;

use super::Table;
use crate::error::{Result, refuse};
use crate::number;

/// The rows of `table` under the labels `index`.
pub(crate) fn indexed(table: Table, index: &[String]) -> Result<Table> {
    if index.len() != table.len() || table.rows().any(|row| row.len() != table.width()) {
        refuse!("its lists differ in length; give each row the same fields");
    }
    let mut table = table.with_index(index);
    table.is_exact = false;
    Ok(table)
}

/// An object with these `keys`, whose values are either the columns of a frame or its rows.
pub(super) fn oriented(table: Table, keys: &[String]) -> Result<Table> {
    // Columns have names, one of which may be x. Failing that, there are more rows than columns.
    let rank = |names: &[String]| {
        let is_named = names.iter().any(|name| number::small(name).is_none());
        (names.iter().any(|name| name == "x"), is_named && !table.header.is_empty())
    };
    let (by_names, count, width) =
        (rank(keys).cmp(&rank(&table.header)), keys.len(), table.width());
    let table = indexed(table, keys)?;
    let mut table = match by_names.then(width.cmp(&count)) {
        Ordering::Less => table,
        _ => table.transposed(1)?,
    };
    table.is_unoriented = by_names.is_eq() && count.max(width) <= 5;
    Ok(table)
}
