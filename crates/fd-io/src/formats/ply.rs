//! The Stanford polygon format, text and binary.

use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{DefaultElement, ElementDef, Encoding as Stored, PropertyType, ScalarType};

use super::stream::{Encoding, Stream, Type};
use crate::document::{Document, Faces, Places, Points};
use crate::error::{Error, Result, quote, refuse};
use crate::{Numbering, ReadOptions, number};

pub(crate) fn matches(bytes: &[u8]) -> bool {
    let mut stream = Stream::new(bytes, Encoding::Text);
    bytes.starts_with(b"ply")
        && stream.word() == "ply"
        && ["format", "comment"].contains(&stream.word())
}

/// The library reads the header. It would round text to 32-bit floats, and skip the end of a line
/// that has too many numbers.
pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut reader = Reader::new(bytes);
    let header =
        Parser::<DefaultElement>::new().read_header(&mut reader).map_err(Error::foreign)?;
    let mut stream = Stream::new(
        bytes,
        match header.encoding {
            Stored::Ascii => Encoding::Text,
            Stored::BinaryBigEndian => Encoding::Big,
            Stored::BinaryLittleEndian => Encoding::Little,
        },
    );
    stream.take(bytes.len() - reader.get_ref().len())?;
    let mut points = Points::with_places(Places::Elements("vertex".into()));
    let mut faces = Faces::with_places(Places::Elements("face".into()));
    for element in header.elements.values() {
        read_element(&mut stream, element, &mut points, &mut faces)
            .map_err(|error| stream.blame(error))?;
    }
    if !stream.rest().trim_ascii().is_empty() {
        stream.word();
        return Err(
            stream.blame(Error::new("there is more than the header announces; correct its counts"))
        );
    }
    let x = header.elements.get("vertex").and_then(|vertex| vertex.properties.get("x"));
    if stream.encoding != Encoding::Text
        && x.is_some_and(|x| x.data_type == PropertyType::Scalar(ScalarType::Float))
    {
        points.widen(options);
    }
    Ok(Document::welded(points, faces, Numbering::default()))
}

fn read_element(
    stream: &mut Stream,
    element: &ElementDef,
    points: &mut Points,
    faces: &mut Faces,
) -> Result<()> {
    let position =
        |names: &[&str]| element.properties.keys().position(|name| names.contains(&&**name));
    let wanted = match &*element.name {
        "vertex" => [position(&["x"]), position(&["y"]), position(&["z"])],
        "face" => [position(&["vertex_indices", "vertex_index"]), None, None],
        "tristrips" => refuse!("triangle strips are not read; write faces"),
        _ => [None; 3],
    };
    let mut values = vec![Vec::new(); element.properties.len()];
    // Without properties, any count of elements takes no room.
    for _ in 0..if values.is_empty() { 0 } else { element.count } {
        for (property, values) in element.properties.values().zip(&mut values) {
            let (count, of) = match &property.data_type {
                PropertyType::Scalar(of) => (1, of),
                PropertyType::List(length, of) => (stream.whole(stored(length))?, of),
            };
            values.clear();
            (0..count)
                .try_for_each(|_| stream.number(stored(of)).map(|value| values.push(value)))?;
        }
        if stream.encoding == Encoding::Text && !stream.line().is_empty() {
            refuse!("this line has more numbers than the header announces; correct it");
        }
        match (&*element.name, wanted.map(|at| at.map(|at| &values[at][..]))) {
            ("vertex", [Some(&[x]), Some(&[y]), z]) => {
                points.push(x, y, z.and_then(<[f64]>::first).copied(), 0)?
            }
            ("face", [Some(&[a, b, c]), ..]) => {
                faces.push(&[number::vertex(a)?, number::vertex(b)?, number::vertex(c)?], 0)?
            }
            ("face", [Some(corners), ..]) => return Err(Faces::not_a_triangle(corners.len())),
            (name @ ("vertex" | "face"), _) => refuse!(
                "a vertex needs x and y, and a face vertex_indices, but {} lacks them",
                quote(name)
            ),
            _ => {}
        }
    }
    Ok(())
}

fn stored(of: &ScalarType) -> Type {
    match of {
        ScalarType::Char => Type::Signed(1),
        ScalarType::UChar => Type::Unsigned(1),
        ScalarType::Short => Type::Signed(2),
        ScalarType::UShort => Type::Unsigned(2),
        ScalarType::Int => Type::Signed(4),
        ScalarType::UInt => Type::Unsigned(4),
        ScalarType::Float => Type::Float(4),
        ScalarType::Double => Type::Float(8),
    }
}
