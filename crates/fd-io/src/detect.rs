//! Tells a file's format. Content decides where it is unmistakable, and then the name.

use std::path::Path;

use crate::format::extension;
use crate::formats::{binary, geojson, gmsh, numpy, obj, off, ply, stl, tree, triangle, vtk, wkt};
use crate::options::Role;
use crate::table::{self, lists};
use crate::{Format, text};

/// The format, if the bytes must not be decoded as text.
pub(crate) fn of_bytes(name: &Path, bytes: &[u8]) -> Option<Format> {
    let head = &bytes[..bytes.len().min(1 << 16)];
    let has = |mark: &str| head.windows(mark.len()).any(|window| window == mark.as_bytes());
    match of_header(bytes) {
        _ if binary::matches(bytes) => Some(Format::Binary),
        _ if numpy::matches(bytes) => Some(Format::Numpy),
        _ if stl::is_binary(bytes) => Some(Format::Stl),
        Some(Format::Ply) if has("format binary") => Some(Format::Ply),
        Some(Format::Vtk) if has("\nBINARY") || has("\nbinary") || has("<VTKFile") => {
            Some(Format::Vtk)
        }
        Some(Format::Gmsh) if has("\x01\0\0\0") || has("\0\0\0\x01") => Some(Format::Gmsh),
        // One that is cut short. Text in UTF-16 has its zeros apart.
        _ => Format::of_path(name).filter(|&format| format == Format::Stl && has("\0\0\0\0")),
    }
}

fn of_header(bytes: &[u8]) -> Option<Format> {
    let all = [
        (Format::Ply, ply::matches(bytes)),
        (Format::Vtk, vtk::matches(bytes)),
        (Format::Gmsh, gmsh::matches(bytes)),
    ];
    all.into_iter().find_map(|(format, is_it)| is_it.then_some(format))
}

/// The kinds of JSON count as [`Format::Json`], and all trees as [`Format::Word`]: their readers
/// tell them apart.
pub(crate) fn of_text(name: &Path, text: &str, role: Role) -> Format {
    let (head, named) = (text::head(text.trim_start()), Format::of_path(name));
    let has_rows = || text::content_lines(head).any(|(_, line)| table::is_row(line));
    let is_features = || head.strip_prefix('[').is_some_and(is_json) && geojson::matches(head);
    match named {
        _ if let Some(format) = of_header(head.as_bytes()) => format,
        _ if is_json(head) || is_features() => Format::Json,
        _ if stl::matches(head.as_bytes()) => Format::Stl,
        _ if off::matches(text) => Format::Off,
        _ if obj::matches(head) => Format::Obj,
        Some(Format::Word | Format::Newick | Format::Sage | Format::Dyck | Format::Nexus) => {
            Format::Word
        }
        _ if wkt::matches(head) => Format::Wkt,
        Some(Format::Json | Format::GeoJson) if !head.starts_with('[') && !has_rows() => {
            Format::Json
        }
        // A list of edges may have this extension too.
        _ if extension(name) == "edge" && triangle::kind_of(head).is_none() => Format::Table,
        Some(named @ (Format::Off | Format::Obj | Format::Wkt | Format::Triangle)) => named,
        Some(named @ (Format::Ply | Format::Stl | Format::Vtk | Format::Gmsh))
            if !head.starts_with(char::is_numeric) =>
        {
            named
        }
        _ if lists::matches(head, role) => Format::Table,
        _ if role != Role::Cells && tree::is_dyck(head) => Format::Word,
        _ if tree::matches(head, has_rows()) => Format::Word,
        _ if triangle::kind_of(head).is_some() => Format::Triangle,
        _ => Format::Table,
    }
}

/// Whether the text opens an object, perhaps after comments. A set opens as `{0, 1}` or `{(0, 1)}`.
pub(crate) fn is_json(text: &str) -> bool {
    let is_remark = |line: &&str| ["#", "//", "/*", "```"].iter().any(|m| line.starts_with(m));
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_remark(line));
    let mut marks = lines.flat_map(str::chars).filter(|&c| !c.is_whitespace() && c != '\x1e');
    let is_set = text.trim_start().starts_with("{frozenset");
    marks.next() == Some('{')
        && !is_set
        && marks.next().is_none_or(|c| !c.is_ascii_digit() && !"{([-".contains(c))
}
