//! Gmsh's `.msh` files of versions 2 and 4.1, text and binary.

use super::stream::{Encoding, Stream, Type};
use crate::Numbering;
use crate::document::{Document, Faces, Places, Points};
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{self, MAX_ROWS};
use crate::weld::welded;

const INT: Type = Type::Signed(4);
const DOUBLE: Type = Type::Float(8);

struct Reader<'a> {
    stream: Stream<'a>,
    /// The type of counts and tags in version 4.
    size: Option<Type>,
    points: Points,
    tags: Vec<u32>,
    faces: Faces,
}

pub(crate) fn matches(bytes: &[u8]) -> bool {
    ["$MeshFormat", "$Comments"].iter().any(|word| bytes.starts_with(word.as_bytes()))
}

pub(crate) fn read(bytes: &[u8]) -> Result<Document> {
    let mut reader = Reader {
        stream: Stream::new(bytes, Encoding::Text),
        size: None,
        points: Points::with_places(Places::named("nodes")),
        tags: Vec::new(),
        faces: Faces::with_places(Places::named("triangles")),
    };
    reader.sections().map_err(|error| reader.stream.blame(error))?;
    let numbering = Numbering::from_ids(&reader.tags)
        .ok_or_else(|| Error::new("it has no nodes, or two with one tag"))?;
    Ok(welded(reader.points, reader.faces, numbering))
}

impl Reader<'_> {
    fn sections(&mut self) -> Result<()> {
        loop {
            let word = self.stream.word();
            let Some(name) = word.strip_prefix('$') else {
                return if word.is_empty() {
                    Ok(())
                } else {
                    refuse!("{} begins no section; correct it", quote(word))
                };
            };
            self.stream.line();
            let end = format!("$End{name}");
            match (name, self.size) {
                ("MeshFormat", _) => self.format()?,
                ("Nodes", None) => self.old_nodes()?,
                ("Nodes", Some(size)) => self.nodes(size)?,
                ("Elements", None) => self.old_elements()?,
                ("Elements", Some(size)) => self.elements(size)?,
                // The format has readers skip the sections that they do not know.
                _ => {
                    while self.stream.line() != end.as_bytes() {
                        if self.stream.rest().is_empty() {
                            refuse!(
                                "it ends inside of the section {}; it may be cut short",
                                quote(name)
                            );
                        }
                    }
                    continue;
                }
            }
            self.stream.expect(&end)?;
        }
    }

    fn format(&mut self) -> Result<()> {
        let (version, is_binary, size) =
            (self.stream.word(), self.stream.count()? == 1, self.stream.count()?);
        self.size = match (version, size) {
            ("2" | "2.0" | "2.1" | "2.2", _) => None,
            ("4.1", 4 | 8) => Some(Type::Unsigned(size)),
            _ => refuse!(
                "version {} is not read; save it with `gmsh FILE -save -format msh41`",
                quote(version)
            ),
        };
        if is_binary {
            self.stream.line();
            self.stream.encoding =
                if self.stream.take(4)?[0] == 1 { Encoding::Little } else { Encoding::Big };
        }
        Ok(())
    }

    fn position(&mut self, parameters: u32) -> Result<()> {
        let mut next = || self.stream.number(DOUBLE);
        self.points.push(next()?, next()?, Some(next()?), 0)?;
        self.stream.numbers(DOUBLE, parameters as usize).map(drop)
    }

    fn old_count(&mut self) -> Result<usize> {
        let count = self.stream.count();
        self.stream.end_keywords();
        count
    }

    fn old_nodes(&mut self) -> Result<()> {
        (0..self.old_count()?).try_for_each(|_| {
            self.tags.push(self.stream.whole(INT)?);
            self.position(0)
        })
    }

    /// The number of blocks. The total and the range of the tags follow from the blocks.
    fn blocks(&mut self, size: Type) -> Result<u32> {
        let blocks = self.stream.whole(size)?;
        self.stream.numbers(size, 3).map(|_| blocks)
    }

    /// A block's dimension, its third field, and its count.
    fn block(&mut self, size: Type) -> Result<[u32; 3]> {
        let (dimension, _entity) = (self.stream.whole(INT)?, self.stream.number(INT)?);
        Ok([dimension, self.stream.whole(INT)?, self.stream.whole(size)?])
    }

    fn nodes(&mut self, size: Type) -> Result<()> {
        (0..self.blocks(size)?).try_for_each(|_| {
            let [dimension, is_parametric, count] = self.block(size)?;
            (0..count).try_for_each(|_| self.stream.whole(size).map(|tag| self.tags.push(tag)))?;
            (0..count)
                .try_for_each(|_| self.position(if is_parametric == 0 { 0 } else { dimension }))
        })
    }

    fn old_elements(&mut self) -> Result<()> {
        let (mut left, is_text) = (self.old_count()?, self.stream.encoding == Encoding::Text);
        while left > 0 {
            // Text has the number, type and count of tags of each element. Binary has a type, a
            // count of elements and a count of tags for each run of them.
            let [first, second, tags] =
                [self.stream.whole(INT)?, self.stream.whole(INT)?, self.stream.whole(INT)?];
            let (kind, count) = if is_text { (second, 1) } else { (first, second.max(1)) };
            for _ in 0..count {
                self.stream.numbers(INT, tags as usize + usize::from(!is_text))?;
                self.element(kind, INT)?;
            }
            left = left.saturating_sub(count as usize);
        }
        Ok(())
    }

    fn elements(&mut self, size: Type) -> Result<()> {
        (0..self.blocks(size)?).try_for_each(|_| {
            let [_, kind, count] = self.block(size)?;
            limits::check(count as usize, MAX_ROWS, "elements")?;
            (0..count)
                .try_for_each(|_| self.stream.number(size).and_then(|_| self.element(kind, size)))
        })
    }

    /// Points and lines are skipped. A triangle of higher order has its corners first.
    fn element(&mut self, kind: u32, of: Type) -> Result<()> {
        let (is_triangle, nodes) = match kind {
            15 => (false, 1),
            1 => (false, 2),
            8 => (false, 3),
            26..=28 => (false, kind - 22),
            2 => (true, 3),
            9 => (true, 6),
            20..=25 => (true, [9, 10, 12, 15, 15, 21][kind as usize - 20]),
            3 | 10 | 16 => return Err(Faces::not_a_triangle(4)),
            _ => refuse!("elements of type {kind} are no triangles; give a plane triangle mesh"),
        };
        let mut corners = [0; 3];
        for at in 0..nodes as usize {
            *corners.get_mut(at).unwrap_or(&mut 0) = self.stream.whole(of)?;
        }
        // Version 2 repeats an element for each physical group that has it.
        let is_repeat = self.size.is_none() && self.faces.triangles.last() == Some(&corners);
        if is_triangle && !is_repeat { self.faces.push(&corners, 0) } else { Ok(()) }
    }
}
