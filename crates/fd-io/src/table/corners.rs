//! A table whose rows are the coordinates of each triangle's or edge's corners.

use super::rows::Table;
use crate::ReadOptions;
use crate::document::{Cells, Document, List, Places};
use crate::error::{Result, refuse};
use crate::options::Role;
use crate::weld::Soup;

/// The mesh, if the table is such a one.
pub(super) fn read(table: &Table, role: Role, options: &ReadOptions) -> Result<Option<Document>> {
    let chosen = if role.is_first() { &options.point_columns } else { &options.vertex_columns };
    if !chosen.is_empty() || table.len() == 0 || options.polygon.is_some() {
        return Ok(None);
    }
    let mut numeric = table.numeric_columns();
    numeric.retain(|&column| !table.is_named_as_index(column));
    if [7, 10].contains(&numeric.len()) && table.counts_rows(numeric[0]) {
        numeric.remove(0);
    }
    // As corners, the `0,1,2,3,4,5` of pandas would be a flat triangle.
    if table.may_have_header
        && numeric.len() >= 6
        && let Some((rest, _)) = table.without_doubtful()
    {
        return read(&rest, role, options);
    }
    let named = named(table);
    if !named.is_empty() {
        // R's deldir rounds the coordinates, but has the vertices' numbers beside them.
        let has_numbers = role == Role::Cells && table.header.iter().any(|name| name == "ind1");
        return if has_numbers { Ok(None) } else { mesh(table, &named).map(Some) };
    }
    let has_fraction = || table.column(numeric[0]).any(|value| value.fract() != 0.0);
    let corners = match (table.corners, numeric.len()) {
        (Some(corners), _) => corners,
        // Two long rows may also be x and y.
        _ if table.len() <= 1 + usize::from(role == Role::Points)
            || table.header.iter().any(|name| name == "x") =>
        {
            return Ok(None);
        }
        (_, 6 | 9) => 3,
        (_, 4) if role.is_first() || has_fraction() => 2,
        _ => return Ok(None),
    };
    let columns = Vec::from_iter(numeric.chunks(numeric.len() / corners).map(Vec::from));
    if table.corners.is_some() {
        return mesh(table, &columns).map(Some);
    }
    // Cells share their corners, as points with colours or normals do not.
    let Ok(mesh) = mesh(table, &columns) else { return Ok(None) };
    let is_joined = mesh.points[0].xy.len() + 4 <= table.len() + 2 * corners;
    let has_filler = role == Role::Points && numeric[2..].iter().any(|&at| table.is_constant(at));
    let note = format!("each row is read as the coordinates of {corners} corners");
    Ok((is_joined && !has_filler).then(|| Document { notes: vec![note], ..mesh }))
}

/// The columns `x1,y1,x2,y2` and so on, or `ax,ay,bx,by`, for each corner.
fn named(table: &Table) -> Vec<Vec<usize>> {
    let find = |axis: char, corner: char| {
        let names =
            [format!("{axis}{corner}"), format!("{axis}_{corner}"), format!("{corner}{axis}")];
        table.header.iter().position(|name| names.contains(name))
    };
    let corner = |corner| Vec::from_iter("xyz".chars().map_while(|axis| find(axis, corner)));
    let corners = Vec::from_iter("01234abcd".chars().map(corner).filter(|axes| axes.len() >= 2));
    if corners.len() >= 2 && !table.header.iter().any(|name| name == "x") {
        corners
    } else {
        Vec::new()
    }
}

fn mesh(table: &Table, corners: &[Vec<usize>]) -> Result<Document> {
    if !(2..=3).contains(&corners.len()) || corners[0].len() < 2 {
        refuse!("its rows are neither triangles nor edges; triangulate the mesh");
    }
    table.check_no_surplus(&table.numeric_columns())?;
    let (mut soup, mut numbers) = (Soup::new(Places::named("vertices"), true), Vec::new());
    for row in 0..table.len() {
        for axes in corners {
            let z = axes.get(2).map(|&z| table.value(row, z)).transpose()?;
            numbers
                .push(soup.vertex((table.value(row, axes[0])?, table.value(row, axes[1])?, z), 0)?);
        }
    }
    Ok(soup.with(vec![List::new(Cells::from_flat(&numbers, corners.len()), table.places.clone())]))
}
