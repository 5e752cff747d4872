//! The `.node`, `.ele`, `.edge` and `.poly` files of Shewchuk's Triangle.

use std::io::{self, Write};

use fd_geom::Point;
use fd_tri::Triangle;

use super::lines::{Sections, Words};
use super::{Export, numbers};
use crate::Numbering;
use crate::document::{Cells, Document, List, Places, Points};
use crate::error::{Result, refuse};
use crate::limits::{MAX_POINTS, MAX_ROWS};
use crate::number::Shortest;
use crate::text::content_lines;

/// The extension of a file whose header matches the numbered rows below it. A `.node` file reads as
/// a `.poly` file that ends early.
pub(crate) fn kind_of(head: &str) -> Option<&'static str> {
    let mut rows =
        content_lines(head).map(|(_, line)| Vec::from_iter(line.split_ascii_whitespace()));
    let header: Vec<u32> =
        rows.next()?.iter().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (kind, width, attributes) = match header[..] {
        [(3..), 2, attributes, markers @ (0 | 1)] => ("poly", 3 + markers, attributes),
        [(1..), corners @ (3 | 6), attributes] => ("ele", 1 + corners, attributes),
        [(3..), markers @ (0 | 1)] => ("edge", 3 + markers, 0),
        _ => return None,
    };
    let rows = Vec::from_iter(rows.take(header[0].min(10) as usize));
    let first = rows.first()?[0].parse::<u32>().ok().filter(|&first| first <= 1)?;
    let is_numbered = |(row, number): (&Vec<&str>, u32)| {
        row.len().checked_sub(width as usize) == Some(attributes as usize)
            && row[0].parse() == Ok(number)
    };
    rows.iter().zip(first..).all(is_numbered).then_some(kind)
}

/// Adds what one file holds to the `mesh`.
pub(crate) fn read(mesh: &mut Document, kind: &str, text: &str) -> Result<()> {
    // As in Triangle itself, a line with no digit is a title.
    let lines = content_lines(text).filter(|(_, line)| line.bytes().any(|b| b.is_ascii_digit()));
    let mut file = Sections(Box::new(lines));
    let mut header = file.header("the header")?;
    match kind {
        "ele" => mesh.lists.push(cells(&mut file, header, 3)?),
        "edge" => mesh.lists.push(cells(&mut file, header, 2)?),
        _ => {
            read_vertices(mesh, &mut file, &mut header)?;
            if kind == "poly"
                && let Ok(header) = file.header("the segments")
            {
                read_outline(mesh, &mut file, header)?;
            }
        }
    }
    file.finish()
}

fn read_vertices(mesh: &mut Document, file: &mut Sections, header: &mut Words) -> Result<()> {
    let count = header.count("vertices", MAX_POINTS)?;
    if !header.is_done() && header.count("dimensions", usize::MAX)? != 2 {
        return Err(header.fault("the dimension must be 2; give a plane mesh"));
    }
    let (mut points, mut first) = (Points::default(), None);
    file.read(header, count, "vertices", |words| {
        let number = words.vertex()?;
        let expected = *first.get_or_insert(number.min(1)) + points.xy.len() as u32;
        if number != expected {
            refuse!("vertex {number} stands where {expected} should; number them in order from 0 or 1, and check the count");
        }
        points.push(words.coordinate("x")?, words.coordinate("y")?, None, words.line)
    })?;
    if mesh.points.is_empty() && count > 0 {
        (mesh.points, mesh.numbering) = (vec![points], first.map(Numbering::counting_from));
    }
    Ok(())
}

/// Numbered rows of triangles, or of edges or segments. Attributes and markers follow the vertices.
fn cells(file: &mut Sections, mut header: Words, corners: usize) -> Result<List> {
    let what = if corners == 3 { "triangles" } else { "edges" };
    let count = header.count(what, MAX_ROWS)?;
    // The corners come first, and the midpoints of six-node elements after them.
    let nodes =
        if corners == 2 || header.is_done() { 3 } else { header.count("nodes", usize::MAX)? };
    if nodes != 3 && nodes != 6 {
        let cause = format!("its elements have {nodes} nodes, but triangles have 3 or 6");
        return Err(header.fault(cause).hint("give a triangle mesh"));
    }
    let (mut numbers, mut places) = (Vec::new(), Places::default());
    file.read(&header, count, what, |words| {
        places.push(words.line);
        words.vertex()?;
        (0..corners).try_for_each(|_| words.vertex().map(|vertex| numbers.push(vertex)))
    })?;
    Ok(List::new(Cells::from_flat(&numbers, corners), places))
}

fn read_outline(mesh: &mut Document, file: &mut Sections, header: Words) -> Result<()> {
    let segments = cells(file, header, 2)?;
    let (ends, _) = segments.readings[0].cells.flat();
    // Triangle skips a segment of no length too.
    mesh.fixed = ends.as_chunks().0.iter().copied().filter(|[a, b]| a != b).collect();
    let mut holes = Vec::new();
    for what in ["holes", "regions"] {
        let Ok(mut header) = file.header(what) else { break };
        let count = header.count(what, MAX_ROWS)?;
        if header.coordinate("").is_ok() {
            let cause =
                format_args!("this should be the number of {what} alone; correct the counts above");
            return Err(header.fault(cause));
        }
        file.read(&header, count, what, |words| {
            if what == "holes" {
                words.next("its number")?;
                holes.push(Point { x: words.coordinate("x")?, y: words.coordinate("y")? });
            }
            Ok(())
        })?;
    }
    mesh.holes = (!mesh.fixed.is_empty()).then_some(holes);
    Ok(())
}

pub(crate) fn write_node(out: &mut dyn Write, export: &Export) -> io::Result<()> {
    writeln!(out, "{} 2 0 0", export.points.len())?;
    (export.points.iter().zip(export.base()..))
        .try_for_each(|(p, number)| writeln!(out, "{number} {} {}", Shortest(p.x), Shortest(p.y)))
}

pub(crate) fn write_ele(
    out: &mut dyn Write,
    export: &Export,
    triangles: &[Triangle],
) -> io::Result<()> {
    writeln!(out, "{} 3 0", triangles.len())?;
    write_numbered(out, triangles, export.base())
}

pub(crate) fn write_poly(out: &mut dyn Write, export: &Export) -> io::Result<()> {
    writeln!(out, "0 2 0 0\n{} 0", export.fixed.len())?;
    write_numbered(out, &export.fixed, export.base())?;
    writeln!(out, "0")
}

fn write_numbered<const N: usize>(
    out: &mut dyn Write,
    cells: &[[u32; N]],
    base: u32,
) -> io::Result<()> {
    (cells.iter().zip(base..))
        .try_for_each(|(&cell, number)| writeln!(out, "{number} {}", numbers(cell, base, " ")))
}
