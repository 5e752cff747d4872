//! VTK's XML files `.vtu` and `.vtp`, with arrays as text, in base64 or appended, and with zlib.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::bufread::ZlibDecoder;
use roxmltree::Node;

use super::stream::{Encoding, Stream, Type};
use super::vtk_cells::{Grid, POLYGON, STRIP};
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{self, MAX_FIELDS, MAX_FILE_BYTES};
use crate::packed;

/// The parser recurses, and a mesh needs few elements.
const MAX_DEPTH: usize = 64;

struct File<'a> {
    encoding: Encoding,
    /// The type of the lengths before each array.
    header: Type,
    is_compressed: bool,
    appended: &'a [u8],
    is_raw: bool,
}

fn find(bytes: &[u8], text: &str) -> Option<usize> {
    bytes.windows(text.len()).position(|window| window == text.as_bytes())
}

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(b"<") && find(&bytes[..bytes.len().min(1000)], "<VTKFile").is_some()
}

pub(super) fn read(bytes: &[u8]) -> Result<Grid> {
    // Appended data is no XML.
    let (head, tail) = bytes.split_at(find(bytes, "<AppendedData").unwrap_or(bytes.len()));
    let (tag, appended) = tail.split_at(find(tail, "_").map_or(0, |at| at + 1));
    let text = String::from_utf8_lossy(head) + if tail.is_empty() { "" } else { "</VTKFile>" };
    check_depth(&text)?;
    let xml = roxmltree::Document::parse(&text)
        .map_err(|error| Error::foreign(error).hint("this is not valid XML"))?;
    let root = xml.root_element();
    let file = File {
        encoding: if root.attribute("byte_order") == Some("BigEndian") {
            Encoding::Big
        } else {
            Encoding::Little
        },
        header: Type::Unsigned(if root.attribute("header_type") == Some("UInt64") { 8 } else { 4 }),
        is_compressed: match root.attribute("compressor").unwrap_or("") {
            "" => false,
            "vtkZLibDataCompressor" => true,
            other => {
                refuse!("the compressor {} is not read; write it with zlib or none", quote(other))
            }
        },
        appended,
        is_raw: find(tag, "raw").is_some(),
    };
    if !matches!(root.attribute("type"), Some("UnstructuredGrid" | "PolyData")) {
        refuse!("this type of VTK file has no triangles; give an UnstructuredGrid or PolyData");
    }
    let mut grid = Grid::default();
    for part in root
        .descendants()
        .filter(|node| node.parent().is_some_and(|parent| parent.has_tag_name("Piece")))
    {
        let line = || xml.text_pos_at(part.range().start).row;
        file.add(&mut grid, part).map_err(|error| error.at_line(line()))?;
    }
    Ok(grid)
}

fn check_depth(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['?', '!'])) {
        // A `/>` inside of quotes closes nothing.
        let is_empty =
            tag.split('"').step_by(2).any(|part| part.contains("/>")) && !tag.contains('\'');
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!is_empty)
        };
        limits::check(depth, MAX_DEPTH, "levels of XML")?;
    }
    Ok(())
}

impl File<'_> {
    fn add(&self, grid: &mut Grid, part: Node) -> Result<()> {
        let mut arrays = part.children().filter(|node| node.has_tag_name("DataArray"));
        let named = |name| match arrays.clone().find(|array| array.attribute("Name") == Some(name))
        {
            Some(array) => self.numbers(array),
            None => Ok(Vec::new()),
        };
        let kind = match part.tag_name().name() {
            "Cells" => None,
            "Polys" => Some(POLYGON),
            "Strips" => Some(STRIP),
            "Points" => {
                let Some(array) = arrays
                    .next()
                    .filter(|array| array.attribute("NumberOfComponents") == Some("3"))
                else {
                    refuse!("the points must be an array with 3 components");
                };
                let is_narrow = array.attribute("type") == Some("Float32")
                    && array.attribute("format") != Some("ascii");
                return grid.set_points(&self.numbers(array)?, is_narrow);
            }
            _ => return Ok(()),
        };
        let ends = named("offsets")?;
        let types = kind.map_or_else(|| named("types"), |kind| Ok(vec![kind; ends.len()]))?;
        grid.add(&ends, &named("connectivity")?, &types)
    }

    fn numbers(&self, array: Node) -> Result<Vec<f64>> {
        let name = array.attribute("type").unwrap_or("");
        let Some(of) = Type::sized(name) else {
            refuse!("numbers of type {} are not read", quote(name))
        };
        let text = String::from_iter(
            array.children().filter(Node::is_text).filter_map(|node| node.text()),
        );
        let (bytes, encoding) = match array.attribute("format") {
            Some("binary") => (self.unpack(&decode(text.as_bytes())?)?, self.encoding),
            Some("appended") => (self.unpack(&self.appended(array)?)?, self.encoding),
            _ => (text.trim().into(), Encoding::Text),
        };
        let (mut stream, mut values) = (Stream::new(&bytes, encoding), Vec::new());
        while !stream.rest().is_empty() {
            values.push(stream.number(of)?);
            limits::check(values.len(), MAX_FIELDS, "numbers")?;
        }
        Ok(values)
    }

    /// The appended data from the array's offset on.
    fn appended(&self, array: Node) -> Result<Cow<'_, [u8]>> {
        let offset = |node: Node| node.attribute("offset")?.trim().parse::<usize>().ok();
        let start = offset(array).unwrap_or(usize::MAX);
        let end =
            array.document().descendants().filter_map(offset).filter(|&next| next > start).min();
        match self.appended.get(start..end.unwrap_or(self.appended.len())) {
            Some(bytes) if self.is_raw => Ok(bytes.into()),
            Some(text) => Ok(decode(&text[..find(text, "<").unwrap_or(text.len())])?.into()),
            None => refuse!("an array's offset is beyond the appended data; it may be cut short"),
        }
    }

    /// An array has its length first, or the lengths of its compressed blocks.
    fn unpack(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut stream = Stream::new(bytes, self.encoding);
        let count = stream.whole(self.header)? as usize;
        if !self.is_compressed {
            return stream.take(count).map(Vec::from);
        }
        let mut content = Vec::new();
        for length in stream.numbers(self.header, count + 2)?.into_iter().skip(2) {
            let block = ZlibDecoder::new(stream.take(length as usize)?);
            content.extend(packed::unpack(block, MAX_FILE_BYTES - content.len() as u64)?);
        }
        Ok(content)
    }
}

/// The lengths and the content may be encoded apart, each with its own padding.
fn decode(text: &[u8]) -> Result<Vec<u8>> {
    let text = Vec::from_iter(text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()));
    let mut bytes = Vec::new();
    for part in text.chunk_by(|&a, &b| a != b'=' || b == b'=') {
        BASE64_STANDARD
            .decode_vec(part, &mut bytes)
            .map_err(|error| Error::foreign(error).hint("this is not valid base64"))?;
    }
    Ok(bytes)
}
