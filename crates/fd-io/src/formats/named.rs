//! Arrays with names, as a JSON object and NumPy's `.npz` hold them.

use crate::document::{Cells, Document, List, Origin, Places, Points};
use crate::error::{Error, Result, quote, refuse};
use crate::options::Role;
use crate::table::{self, Table};
use crate::{Numbering, ReadOptions};

const POINTS: [&str; 8] =
    ["points", "vertices", "nodes", "coords", "coordinates", "xy", "positions", "Points"];
const AXES: [[&str; 2]; 2] = [["points_x", "points_y"], ["x", "y"]];
const LISTS: [&str; 4] = ["start", "target", "triangulations", "triangles"];
/// Other programs' names for the one triangulation, in order of precedence.
const OTHER_LISTS: [&str; 9] = [
    "simplices",
    "faces",
    "cells",
    "elements",
    "indices",
    "ConnectivityList",
    "edges",
    "links",
    "diagonals",
];
const SETTINGS: [&str; 3] = ["fixed", "segments", "index_base"];
const LIKE_FIXED: [&str; 4] = ["fix", "constr", "segment", "hole"];

pub(super) trait Arrays {
    fn names(&self) -> Vec<&str>;
    fn is_array(&self, name: &str) -> bool;
    /// The table of that name, or those in a list of them. `None` stands for `delaunay`.
    fn tables(&self, name: &str) -> Result<Vec<Option<Table>>>;
    fn number(&self, name: &str) -> Result<u32>;
}

pub(super) fn is_known(name: &str) -> bool {
    let all = [&POINTS[..], AXES.as_flattened(), &LISTS, &OTHER_LISTS, &SETTINGS];
    all.iter().any(|names| names.contains(&name))
}

/// Whether these are the parts of an instance, and not the columns of one table.
pub(super) fn is_instance(names: &[&str]) -> bool {
    let is_column =
        |name| AXES[1].contains(&name) || (name == "target" && names.contains(&"source"));
    names.iter().any(|&name| is_known(name) && !is_column(name))
}

fn only(arrays: &impl Arrays, name: &str) -> Result<Option<Table>> {
    let further = |_| Error::new("this should have rows and columns, and no further axis").at(name);
    <[_; 1]>::try_from(arrays.tables(name)?).map(|[only]| only).map_err(further)
}

pub(super) fn rows(arrays: &impl Arrays, name: &str) -> Result<Table> {
    only(arrays, name)?.ok_or_else(|| Error::new("this should be a list").at(name))
}

pub(super) fn document(
    arrays: &impl Arrays,
    role: Role,
    options: &ReadOptions,
) -> Result<Document> {
    let names = arrays.names();
    let has = |name: &str| names.contains(&name);
    let rows = |name: &str| rows(arrays, name);
    let is_cgshop = !has("points") && has("points_x");
    let points_name = POINTS.into_iter().find(|name| arrays.is_array(name) && !is_cgshop);
    let points = match (points_name, AXES.into_iter().find(|[x, y]| arrays.is_array(x) && has(y))) {
        (Some(name), _) => table::points(&rows(name)?, &[])?,
        (None, Some([x, y])) => vec![of_axes([rows(x)?, rows(y)?], format!("{x} and {y}"))?],
        (None, None) if role.is_first() => return Err(missing("points", &names)),
        (None, None) => Vec::new(),
    };
    // Beside "points", other names are other fields if triangulations follow in further files.
    let is_own = points_name == Some("points");
    let other = OTHER_LISTS
        .into_iter()
        .find(|name| arrays.is_array(name) && !(is_own && role == Role::Points));
    let one = |name: &str| only(arrays, name).and_then(|table| list(name.into(), table));
    let mut lists = match LISTS.map(has) {
        [false, false, true, _] => {
            let all = arrays.tables(LISTS[2])?.into_iter().enumerate();
            all.map(|(at, table)| list(format!("triangulations[{at}]"), table))
                .collect::<Result<_>>()?
        }
        [_, _, true, _] => {
            refuse!("it has both \"triangulations\" and a start or target; keep one")
        }
        [true, true, ..] => vec![one("start")?, one("target")?],
        [true, ..] => return Err(missing("target", &names)),
        [_, true, ..] => return Err(missing("start", &names)),
        [.., true] => vec![one("triangles")?],
        _ if points.is_empty() && other.is_none() => return Err(missing("triangles", &names)),
        _ => Vec::from_iter(other.map(one).transpose()?),
    };
    if is_cgshop {
        lists.iter_mut().for_each(|list| list.origin = Origin::Cgshop);
    }
    let (fixed, notes) = fixed_edges(&names, points_name, options);
    let base = has("index_base").then(|| arrays.number("index_base")).transpose()?;
    Ok(Document {
        points,
        lists,
        fixed: fixed.map_or(Ok(Vec::new()), |name| table::edges(&[rows(name)?]))?,
        numbering: base.or(is_cgshop.then_some(0)).map(Numbering::counting_from),
        notes,
        ..Document::default()
    })
}

/// The name of the edges that may not be flipped, and the notes on them.
fn fixed_edges(
    names: &[&str],
    points_name: Option<&str>,
    options: &ReadOptions,
) -> (Option<&'static str>, Vec<String>) {
    let has_fixed = names.contains(&"fixed");
    // Python's `triangle` calls its points "vertices", and its fixed edges "segments".
    if points_name == Some("vertices") && names.contains(&"segments") && !has_fixed {
        let note = "fixing its segments; --ignore-segments frees them".into();
        return if options.ignore_segments {
            (None, vec![])
        } else {
            (Some("segments"), vec![note])
        };
    }
    // Ignoring a misspelt "fixed" would change the distance without a word.
    let is_like = |name: &str| LIKE_FIXED.iter().any(|stem| name.to_lowercase().contains(stem));
    let notes = names.iter().filter(|&&name| name != "fixed" && is_like(name)).map(|name| {
        let name = quote(name);
        format!("the field {name} is ignored; edges that may not be flipped go in \"fixed\"")
    });
    (has_fixed.then_some("fixed"), notes.collect())
}

pub(super) fn list(name: String, table: Option<Table>) -> Result<List> {
    match table {
        Some(table) => Ok(List { element: Some(name), ..table::cells(&table, &[])? }),
        None => Ok(List::element(name, Cells::Delaunay)),
    }
}

fn of_axes([xs, ys]: [Table; 2], name: String) -> Result<Points> {
    if xs.len() != 1 || ys.len() != 1 || xs.width() != ys.width() || xs.header != ys.header {
        refuse!("{name} differ in length, or are no lists of numbers; give both for each point");
    }
    let mut points = Points::with_places(Places::Elements(name));
    (0..xs.width()).try_for_each(|at| points.push(xs.value(0, at)?, ys.value(0, at)?, None, 0))?;
    Ok(points)
}

fn missing(field: &str, names: &[&str]) -> Error {
    let others = Vec::from_iter(names.iter().take(5).map(|name| quote(name))).join(", ");
    Error::new(format_args!(
        "the field \"{field}\" is missing; an instance has \"points\", \"start\" and \"target\", and this has {}",
        if names.is_empty() { "no fields" } else { &others }
    ))
}
