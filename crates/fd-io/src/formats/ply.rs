//! The Stanford polygon format, text and binary.

use super::stream::{Encoding, Stream, Type};
use crate::document::{Document, Faces, Places, Points};
use crate::error::{Error, Result, quote, refuse};
use crate::weld::welded;
use crate::{Numbering, ReadOptions, number};

struct Element<'a> {
    name: &'a str,
    count: usize,
    properties: Vec<Property<'a>>,
}

struct Property<'a> {
    name: &'a str,
    /// The type of its length, if it is a list.
    length: Option<Type>,
    of: Type,
}

pub(crate) fn matches(bytes: &[u8]) -> bool {
    let mut stream = Stream::new(bytes, Encoding::Text);
    bytes.starts_with(b"ply")
        && stream.word() == "ply"
        && ["format", "comment"].contains(&stream.word())
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut stream = Stream::new(bytes, Encoding::Text);
    let elements = header(&mut stream).map_err(|error| stream.blame(error))?;
    let mut points = Points::with_places(Places::named("vertex"));
    let mut faces = Faces::with_places(Places::named("face"));
    for element in &elements {
        read_element(&mut stream, element, &mut points, &mut faces)
            .map_err(|error| stream.blame(error))?;
    }
    if !stream.rest().trim_ascii().is_empty() {
        stream.word();
        return Err(
            stream.blame(Error::new("there is more than the header announces; correct its counts"))
        );
    }
    let mut of_vertices =
        elements.iter().filter(|own| own.name == "vertex").flat_map(|own| &own.properties);
    if stream.encoding != Encoding::Text
        && of_vertices.any(|own| (own.name, own.of) == ("x", Type::Float(4)))
    {
        points.widen(options);
    }
    Ok(welded(points, faces, Numbering::default()))
}

/// Reads up to the data, and tells `stream` its encoding.
fn header<'a>(stream: &mut Stream<'a>) -> Result<Vec<Element<'a>>> {
    let (mut elements, mut encoding) = (Vec::<Element>::new(), None);
    stream.expect("ply")?;
    loop {
        match (stream.word(), elements.last_mut()) {
            ("comment" | "obj_info", _) => _ = stream.line(),
            ("format", _) => {
                encoding = Some(match (stream.word(), stream.word()) {
                    ("ascii", _) => Encoding::Text,
                    ("binary_little_endian", _) => Encoding::Little,
                    ("binary_big_endian", _) => Encoding::Big,
                    (other, _) => refuse!("{} is no format of PLY; correct it", quote(other)),
                })
            }
            ("element", _) => {
                let (name, count) = (stream.word(), stream.count()?);
                elements.push(Element { name, count, properties: Vec::new() });
            }
            ("property", Some(element)) => {
                let (length, of) = match stream.word() {
                    "list" => (Some(stored(stream.word())?), stored(stream.word())?),
                    word => (None, stored(word)?),
                };
                element.properties.push(Property { name: stream.word(), length, of });
            }
            ("end_header", _) if let Some(encoding) = encoding => {
                stream.line();
                stream.encoding = encoding;
                return Ok(elements);
            }
            ("", _) => refuse!("it ends inside of its header; it may be cut short"),
            (other, _) => {
                refuse!("{} does not belong here in the header; correct it", quote(other))
            }
        }
    }
}

fn read_element(
    stream: &mut Stream,
    element: &Element,
    points: &mut Points,
    faces: &mut Faces,
) -> Result<()> {
    let position =
        |names: &[&str]| element.properties.iter().position(|own| names.contains(&own.name));
    let wanted = match element.name {
        "vertex" => [position(&["x"]), position(&["y"]), position(&["z"])],
        "face" => [position(&["vertex_indices", "vertex_index"]), None, None],
        "tristrips" => refuse!("triangle strips are not read; write faces"),
        _ => [None; 3],
    };
    let mut values = vec![Vec::new(); element.properties.len()];
    // Without properties, any count of elements takes no room.
    for _ in 0..if values.is_empty() { 0 } else { element.count } {
        for (property, values) in element.properties.iter().zip(&mut values) {
            let count = property.length.map_or(Ok(1), |length| stream.whole(length))?;
            values.clear();
            (0..count)
                .try_for_each(|_| stream.number(property.of).map(|value| values.push(value)))?;
        }
        if stream.encoding == Encoding::Text && !stream.line().is_empty() {
            refuse!("this line has more numbers than the header announces; correct it");
        }
        match (element.name, wanted.map(|at| at.map(|at| &values[at][..]))) {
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

fn stored(name: &str) -> Result<Type> {
    Ok(match name {
        "char" => Type::Signed(1),
        "uchar" => Type::Unsigned(1),
        "short" => Type::Signed(2),
        "ushort" => Type::Unsigned(2),
        "int" => Type::Signed(4),
        "uint" => Type::Unsigned(4),
        "float" => Type::Float(4),
        "double" => Type::Float(8),
        _ if let Some(sized) = Type::sized(name) => sized,
        _ => refuse!("{} is no type of PLY; correct it", quote(name)),
    })
}
