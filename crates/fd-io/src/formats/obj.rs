//! Wavefront OBJ.

use std::borrow::Cow;
use std::io::{self, Write};

use fd_tri::Triangle;

use super::lines::Words;
use super::{Export, numbers};
use crate::Numbering;
use crate::document::{Document, Faces, Points};
use crate::error::{Result, quote, refuse};
use crate::text::content_lines;
use crate::weld::welded;

/// Whether a statement says nothing about the triangles in the plane.
fn is_ignored(keyword: &str) -> bool {
    let all = "vt vn vp vc p o g s mg usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj end";
    all.split(' ').any(|known| known == keyword)
}

pub(crate) fn matches(head: &str) -> bool {
    let keywords =
        || content_lines(head).filter_map(|(_, line)| line.split_ascii_whitespace().next());
    keywords().find(|keyword| !is_ignored(keyword)) == Some("v")
        && keywords().filter(|&keyword| keyword == "v").count() >= 3
}

pub(crate) fn read(text: &str) -> Result<Document> {
    let (mut points, mut faces, mut corners) = (Points::default(), Faces::default(), Vec::new());
    let (mut lines, mut has_lines) = (content_lines(text), false);
    while let Some((line, statement)) = lines.next() {
        let mut statement = Cow::from(statement);
        while statement.ends_with('\\') {
            statement.to_mut().pop();
            statement.to_mut().extend([" ", lines.next().map_or("", |(_, next)| next)]);
        }
        let mut words = Words::new((line, &statement));
        let keyword = words.next("a statement").map_err(|error| error.at_line(line))?;
        has_lines |= keyword == "l";
        let mut read = || match keyword {
            "v" => words.position().and_then(|(x, y, z)| points.push(x, y, z, line)),
            "f" | "fo" => {
                corners.clear();
                while !words.is_done() {
                    corners.push(corner(words.next("a corner")?, points.xy.len())?);
                }
                faces.push(&corners, line)
            }
            _ if keyword == "l" || is_ignored(keyword) => Ok(()),
            other => refuse!(
                "{} is no statement of a polygon mesh; correct it, or begin the line with #",
                quote(other)
            ),
        };
        read().map_err(|error| error.at_line(line))?;
    }
    let mut document = welded(points, faces, Numbering::counting_from(1));
    let note = "its lines (l) are ignored; --fixed lists edges that may not be flipped";
    document.notes.extend(has_lines.then(|| note.into()));
    Ok(document)
}

/// `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative `v` counts back from the latest.
fn corner(word: &str, vertices_so_far: usize) -> Result<u32> {
    let index = word.split('/').next().and_then(|index| index.parse::<i64>().ok());
    let forward = |index: i64| if index < 0 { vertices_so_far as i64 + 1 + index } else { index };
    match index.map(forward).map(u32::try_from) {
        Some(Ok(number @ 1..)) => Ok(number),
        _ => refuse!("{} names no vertex; OBJ counts from 1, or back from -1", quote(word)),
    }
}

pub(crate) fn write(
    out: &mut dyn Write,
    export: &Export,
    triangles: &[Triangle],
) -> io::Result<()> {
    (0..export.points.len())
        .try_for_each(|vertex| writeln!(out, "v {}", export.position_in_space(vertex)))?;
    triangles.iter().try_for_each(|&triangle| writeln!(out, "f {}", numbers(triangle, 1, " ")))
}
