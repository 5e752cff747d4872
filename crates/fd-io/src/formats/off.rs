//! Geomview's Object File Format.

use std::io::{self, Write};

use fd_tri::Triangle;

use super::lines::{Sections, Words};
use super::{Export, numbers, write_lines};
use crate::Numbering;
use crate::document::{Document, Faces, Points};
use crate::error::{Error, Result};
use crate::limits::{MAX_POINTS, MAX_ROWS};
use crate::text::content_lines;
use crate::weld::welded;

/// The prefixes of `[ST][C][N][4][n]OFF`, and what follows it on the line.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let at =
        line.as_bytes().windows(3).take(7).position(|word| word.eq_ignore_ascii_case(b"OFF"))?;
    let (prefix, rest) = (&line[..at], line[at + 3..].trim_start());
    let is_keyword = prefix.chars().all(|c| "STCN4n".contains(c))
        && (rest.is_empty() || rest == "BINARY" || rest.starts_with(|c: char| c.is_ascii_digit()));
    is_keyword.then_some((prefix, rest))
}

/// qhull's `o` writes the dimension in place of the keyword. The counts tell that from a table.
fn is_qhull(text: &str) -> bool {
    let mut lines = content_lines(text).map(|(_, line)| line);
    let mut counts = || {
        lines.next().filter(|line| ["2", "3"].contains(line))?;
        let counts = lines.next()?.split_ascii_whitespace().map(|word| word.parse::<u32>().ok());
        <[u32; 3]>::try_from(counts.collect::<Option<Vec<_>>>()?).ok()
    };
    counts().is_some_and(|[vertices, faces, _]| {
        let is_face = |line: &str| line.split_ascii_whitespace().count() > 3;
        let rest = lines.skip(vertices as usize);
        faces > 0 && rest.map(is_face).eq(std::iter::repeat_n(true, faces as usize))
    })
}

pub(crate) fn matches(text: &str) -> bool {
    content_lines(text).next().is_some_and(|(_, line)| keyword(line).is_some()) || is_qhull(text)
}

pub(crate) fn read(text: &str) -> Result<Document> {
    let mut lines = content_lines(text);
    let (line, first) = lines.next().ok_or_else(|| Error::new("it is empty"))?;
    // The keyword is optional, and some writers put the counts on its line.
    let is_qhull = is_qhull(text);
    let (prefix, rest) = keyword(first).unwrap_or((if is_qhull { "n" } else { "" }, first));
    if rest == "BINARY" || prefix.contains('4') {
        let cause = "binary and homogeneous OFF are not read; export plain OFF";
        return Err(Error::on_line(line, cause));
    }
    let mut file = Sections(Box::new(lines));
    let mut header =
        if rest.is_empty() { file.header("the counts")? } else { Words::new((line, rest)) };
    // qhull's third coordinate lifts the points onto a paraboloid.
    let has_heights = !prefix.contains('n') || (header.count("dimensions", 3)? == 3 && !is_qhull);
    if header.is_done() {
        header = file.header("the counts")?;
    }
    let vertex_count = header.count("vertices", MAX_POINTS)?;
    let face_count = header.count("faces", MAX_ROWS)?;

    let (mut points, mut faces) = (Points::default(), Faces::default());
    file.read(&header, vertex_count, "vertices", |words| {
        let (x, y, z) = words.position()?;
        points.push(x, y, z.filter(|_| has_heights), words.line)
    })?;
    file.read(&header, face_count, "faces", |words| match words.vertex()? {
        3 => faces.push(&[words.vertex()?, words.vertex()?, words.vertex()?], words.line),
        corners => Err(Faces::not_a_triangle(corners as usize)),
    })?;
    file.finish()?;
    Ok(welded(points, faces, Numbering::default()))
}

pub(crate) fn write(
    out: &mut dyn Write,
    export: &Export,
    triangles: &[Triangle],
) -> io::Result<()> {
    writeln!(out, "OFF\n{} {} 0", export.points.len(), triangles.len())?;
    write_lines(out, (0..export.points.len()).map(|vertex| export.position_in_space(vertex)))?;
    triangles.iter().try_for_each(|&triangle| writeln!(out, "3 {}", numbers(triangle, 0, " ")))
}
