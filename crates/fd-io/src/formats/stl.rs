//! STL, text and binary. Each facet has the coordinates of its corners.

use super::stream::{Encoding, Stream, Type};
use crate::ReadOptions;
use crate::document::{Document, Faces, Places};
use crate::error::{Result, refuse};
use crate::weld::Soup;

const HEADER: usize = 80;

/// A binary file may begin with anything, even `solid`, but its count gives its length.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let count =
        bytes.get(HEADER..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count));
    count.is_some_and(|count| 84 + 50 * u64::from(count) == bytes.len() as u64)
}

pub(crate) fn matches(head: &[u8]) -> bool {
    let mut stream = Stream::new(head, Encoding::Text);
    let is_solid = stream.word().eq_ignore_ascii_case("solid");
    stream.line();
    is_solid && stream.word().eq_ignore_ascii_case("facet")
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut soup = Soup::new(Places::named("vertices"), true);
    let mut faces = Faces::with_places(Places::named("facets"));
    let mut add = |corners: [[f64; 3]; 3]| {
        let [a, b, c] = corners.map(|[x, y, z]| soup.vertex((x, y, Some(z)), 0));
        faces.push(&[a?, b?, c?], 0)
    };
    if is_binary(bytes) {
        // Each facet has a normal, three corners and two bytes of colour.
        for facet in bytes[HEADER + 4..].chunks(50) {
            let floats = facet[12..].as_chunks().0;
            add([0, 3, 6]
                .map(|x| [x, x + 1, x + 2].map(|at| f32::from_le_bytes(floats[at]).into())))?;
        }
        soup.points.widen(options);
    } else if bytes.contains(&0) {
        refuse!("its length is not that of the facets that it announces; it may be cut short");
    } else {
        let mut stream = Stream::new(bytes, Encoding::Text);
        solids(&mut stream, add).map_err(|error| stream.blame(error))?;
    }
    Ok(soup.with(vec![faces.into()]))
}

fn solids(stream: &mut Stream, mut add: impl FnMut([[f64; 3]; 3]) -> Result<()>) -> Result<()> {
    while !stream.rest().trim_ascii_start().is_empty() {
        stream.expect("solid")?;
        stream.line();
        while !stream.clone().word().eq_ignore_ascii_case("endsolid") {
            ["facet", "normal"].iter().try_for_each(|word| stream.expect(word))?;
            let _normal = [(); 3].map(|()| stream.word());
            ["outer", "loop"].iter().try_for_each(|word| stream.expect(word))?;
            let mut corners = [[0.0; 3]; 3];
            for corner in &mut corners {
                stream.expect("vertex")?;
                corner
                    .iter_mut()
                    .try_for_each(|at| stream.number(Type::Float(8)).map(|value| *at = value))?;
            }
            ["endloop", "endfacet"].iter().try_for_each(|word| stream.expect(word))?;
            add(corners)?;
        }
        stream.word();
        stream.line();
    }
    Ok(())
}
