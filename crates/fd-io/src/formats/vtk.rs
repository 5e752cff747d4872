//! VTK's legacy files, text and binary: unstructured grids and polygonal data.

use super::stream::{Encoding, Stream, Type};
use super::vtk_cells::{Grid, POLYGON, STRIP};
use super::vtk_xml;
use crate::ReadOptions;
use crate::document::Document;
use crate::error::{Result, quote, refuse};
use crate::number;

const INT: Type = Type::Signed(4);

pub(crate) fn matches(bytes: &[u8]) -> bool {
    bytes.get(..14).is_some_and(|head| head.eq_ignore_ascii_case(b"# vtk DataFile"))
        || vtk_xml::matches(bytes)
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    if vtk_xml::matches(bytes) {
        return Ok(vtk_xml::read(bytes)?.finish(options));
    }
    let mut stream = Stream::new(bytes, Encoding::Text);
    Ok(grid(&mut stream).map_err(|error| stream.blame(error))?.finish(options))
}

fn grid(stream: &mut Stream) -> Result<Grid> {
    let (_version, _title) = (stream.line(), stream.line());
    match &*stream.word().to_uppercase() {
        "ASCII" => {}
        "BINARY" => stream.encoding = Encoding::Big,
        other => {
            refuse!("{} stands where ASCII or BINARY should; correct the header", quote(other))
        }
    }
    stream.expect("DATASET")?;
    let kind = stream.word().to_uppercase();
    if !["UNSTRUCTURED_GRID", "POLYDATA"].contains(&&*kind) {
        refuse!(
            "a dataset {} has no triangles; give an UNSTRUCTURED_GRID or POLYDATA",
            quote(&kind)
        );
    }
    let (mut grid, mut untyped) = (Grid::default(), None);
    loop {
        match &*stream.word().to_uppercase() {
            "POINTS" => {
                let count = stream.count()?;
                let (of, values) = array(stream, 3 * count)?;
                grid.set_points(
                    &values,
                    of == Type::Float(4) && stream.encoding != Encoding::Text,
                )?;
            }
            "CELLS" => untyped = Some(cells(stream)?),
            "CELL_TYPES" => {
                let count = stream.count()?;
                stream.end_keywords();
                let (ends, vertices) = untyped.take().unwrap_or_default();
                grid.add(&ends, &vertices, &stream.numbers(INT, count)?)?;
            }
            "POLYGONS" => cells(stream)
                .and_then(|(ends, all)| grid.add(&ends, &all, &vec![POLYGON; ends.len()]))?,
            "TRIANGLE_STRIPS" => cells(stream)
                .and_then(|(ends, all)| grid.add(&ends, &all, &vec![STRIP; ends.len()]))?,
            "VERTICES" | "LINES" => drop(cells(stream)?),
            "METADATA" => skip_metadata(stream),
            "FIELD" => skip_field(stream)?,
            // Only values at the points and cells follow.
            "" | "POINT_DATA" | "CELL_DATA" if untyped.is_none() => return Ok(grid),
            "" | "POINT_DATA" | "CELL_DATA" => {
                refuse!("CELL_TYPES is missing; it may be cut short")
            }
            other => refuse!("{} is no keyword of VTK; check the counts above", quote(other)),
        }
    }
}

/// The name of a type, and then `count` numbers.
fn array(stream: &mut Stream, count: usize) -> Result<(Type, Vec<f64>)> {
    let of = match &*stream.word().to_lowercase() {
        "float" => Type::Float(4),
        "double" => Type::Float(8),
        "char" | "unsigned_char" => Type::Unsigned(1),
        "short" | "unsigned_short" => Type::Signed(2),
        "int" | "unsigned_int" | "vtkidtype" => INT,
        "long" | "unsigned_long" => Type::Signed(8),
        name if let Some(sized) = name.strip_prefix("vtktype").and_then(Type::sized) => sized,
        other => {
            refuse!("numbers of type {} are not read; write the mesh without them", quote(other))
        }
    };
    stream.end_keywords();
    Ok((of, stream.numbers(of, count)?))
}

/// Where each cell ends, and the vertices of all.
fn cells(stream: &mut Stream) -> Result<(Vec<f64>, Vec<f64>)> {
    let (count, size) = (stream.count()?, stream.count()?);
    stream.end_keywords();
    if stream.rest().trim_ascii_start().starts_with(b"OFFSETS") {
        stream.word();
        let mut ends = array(stream, count)?.1;
        if ends.drain(..count.min(1)).any(|first| first != 0.0) {
            refuse!("the offsets must begin with 0; correct them");
        }
        stream.expect("CONNECTIVITY")?;
        return Ok((ends, array(stream, size)?.1));
    }
    // Before version 5, each cell begins with its length.
    let (mut ends, mut vertices) = (Vec::new(), Vec::new());
    for _ in 0..count {
        let length = number::vertex(stream.number(INT)?)?;
        vertices.extend(stream.numbers(INT, length as usize)?);
        ends.push(vertices.len() as f64);
    }
    if vertices.len() + count != size {
        refuse!(
            "the cells have {} numbers, where {size} are announced; correct the counts",
            vertices.len() + count
        );
    }
    Ok((ends, vertices))
}

/// It ends at an empty line.
fn skip_metadata(stream: &mut Stream) {
    stream.line();
    while !stream.line().is_empty() {}
}

fn skip_field(stream: &mut Stream) -> Result<()> {
    stream.word();
    for _ in 0..stream.count()? {
        if stream.word() == "METADATA" {
            skip_metadata(stream);
            stream.word();
        }
        let count = stream.count()?.saturating_mul(stream.count()?);
        if stream.clone().word() == "string" {
            stream.line();
            (0..count).try_for_each(|_| skip_string(stream))?;
        } else {
            array(stream, count)?;
        }
    }
    Ok(())
}

/// In text it has a line. In binary its length comes first, and two bits say how long that is.
fn skip_string(stream: &mut Stream) -> Result<()> {
    if stream.encoding == Encoding::Text && !stream.rest().is_empty() {
        stream.line();
        return Ok(());
    }
    let first = stream.take(1)?[0];
    let others = stream.take([7, 3, 1, 0][usize::from(first >> 6)])?;
    let length =
        others.iter().fold(usize::from(first & 63), |sum, &byte| sum << 8 | usize::from(byte));
    stream.take(length).map(drop)
}
