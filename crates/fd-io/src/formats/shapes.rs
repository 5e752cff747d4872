//! The geometries of WKT and GeoJSON, whose coordinates differ only in brackets and commas.

use rustc_hash::FxHashMap;

use crate::document::{Cells, Document, Faces, List, Places, Position};
use crate::error::{Result, refuse};
use crate::limits::{self, MAX_ROWS, MAX_TRIANGULATIONS};
use crate::options::Role;
use crate::scan::Scanner;
use crate::weld::Soup;
use crate::{Plane, ReadOptions, number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Point,
    Line,
    Polygon,
    Collection,
}

/// The kind of geometry with this name, and whether it is a list of such.
pub(super) fn kind(name: &str) -> Option<(Kind, bool)> {
    const KINDS: [(&str, Kind, bool); 11] = [
        ("POLYGON", Kind::Polygon, false),
        ("TRIANGLE", Kind::Polygon, false),
        ("MULTIPOLYGON", Kind::Polygon, true),
        ("TIN", Kind::Polygon, true),
        ("POLYHEDRALSURFACE", Kind::Polygon, true),
        ("POINT", Kind::Point, false),
        ("MULTIPOINT", Kind::Point, true),
        ("LINESTRING", Kind::Line, false),
        ("LINEARRING", Kind::Line, false),
        ("MULTILINESTRING", Kind::Line, true),
        ("GEOMETRYCOLLECTION", Kind::Collection, false),
    ];
    KINDS.iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| (known.1, known.2))
}

/// The triangles and the lines of one triangulation.
struct Group {
    faces: Faces,
    edges: Vec<[u32; 2]>,
    edge_places: Places,
}

#[derive(Default)]
pub(super) struct Shapes {
    soup: Soup,
    groups: Vec<Group>,
    names: FxHashMap<Option<String>, usize>,
    fixed: Vec<[u32; 2]>,
    has_points: bool,
    /// The GeoJSON feature that is being read. In WKT, places are lines.
    pub(super) feature: Option<u32>,
    /// The triangulation that it belongs to.
    pub(super) name: Option<String>,
    pub(super) is_fixed: bool,
    /// Whether a third number is a measure, and not a height.
    pub(super) is_measured: bool,
}

impl Shapes {
    pub(super) fn new(feature: Option<u32>, options: &ReadOptions) -> Self {
        let is_spatial = options.plane.is_some_and(|plane| plane != Plane::Xy);
        Self { soup: Soup::new(places(feature), is_spatial), feature, ..Self::default() }
    }

    pub(super) fn read(&mut self, (kind, is_list): (Kind, bool), text: &mut Scanner) -> Result<()> {
        if is_list {
            return self.list(text, |this, text| this.read((kind, false), text));
        } else if self.is_empty(text) {
            return Ok(());
        }
        let place = self.feature.unwrap_or(text.line);
        self.has_points |= kind == Kind::Point;
        match kind {
            Kind::Point => self.position(text).and_then(|position| self.soup.list(position, place)),
            Kind::Line => {
                for ends in self.path(text)?.windows(2).map(|ends| [ends[0], ends[1]]) {
                    if self.is_fixed {
                        self.fixed.push(ends);
                    } else {
                        let group = self.group()?;
                        group.edges.push(ends);
                        group.edge_places.push(place);
                    }
                }
                Ok(())
            }
            Kind::Polygon | Kind::Collection => {
                let mut corners = None;
                self.list(text, |this, text| match corners.replace(this.path(text)?) {
                    Some(_) => refuse!("this polygon has several rings; triangulate it"),
                    None => Ok(()),
                })?;
                match corners.as_deref().unwrap_or_default() {
                    [] => Ok(()),
                    [ring @ .., last] if ring.first() == Some(last) => {
                        self.group()?.faces.push(ring, place)
                    }
                    open => self.group()?.faces.push(open, place),
                }
            }
        }
    }

    fn group(&mut self) -> Result<&mut Group> {
        let at = *self.names.entry(self.name.clone()).or_insert(self.groups.len());
        if at == self.groups.len() {
            limits::check(at + 1, MAX_TRIANGULATIONS, "triangulations")?;
            let (faces, edge_places) =
                (Faces::with_places(places(self.feature)), places(self.feature));
            self.groups.push(Group { faces, edges: Vec::new(), edge_places });
        }
        Ok(&mut self.groups[at])
    }

    fn brackets(&self) -> [u8; 2] {
        if self.feature.is_some() { *b"[]" } else { *b"()" }
    }

    /// Takes `EMPTY` or `[]`.
    fn is_empty(&self, text: &mut Scanner) -> bool {
        if text.peek() == Some(b'(') {
            return false;
        }
        let mut after = *text;
        let word = after.next();
        let is_empty = word.eq_ignore_ascii_case("EMPTY") || (word == "[" && after.take(b']'));
        if is_empty {
            *text = after;
        }
        is_empty
    }

    fn list(
        &mut self,
        text: &mut Scanner,
        mut item: impl FnMut(&mut Self, &mut Scanner) -> Result<()>,
    ) -> Result<()> {
        if self.is_empty(text) {
            return Ok(());
        }
        text.expect(self.brackets()[0])?;
        item(self, text)?;
        while text.take(b',') {
            item(self, text)?;
        }
        text.expect(self.brackets()[1])
    }

    fn path(&mut self, text: &mut Scanner) -> Result<Vec<u32>> {
        let mut vertices = Vec::new();
        self.list(text, |this, text| {
            let position = this.position(text)?;
            vertices.push(this.soup.vertex(position, this.feature.unwrap_or(text.line))?);
            limits::check(vertices.len(), MAX_ROWS, "corners")
        })?;
        Ok(vertices)
    }

    /// Two to four numbers. In WKT only a point has brackets of its own.
    fn position(&self, text: &mut Scanner) -> Result<Position> {
        let ([open, close], is_json) = (self.brackets(), self.feature.is_some());
        let is_bracketed =
            if is_json { text.expect(open).map(|()| true)? } else { text.take(open) };
        let mut values = [None; 4];
        for value in &mut values {
            if text.peek().is_some_and(|byte| byte != close && byte != b',') {
                let is_quoted = is_json && text.take(b'"');
                *value = Some(number::parse(text.next())?);
                _ = (is_quoted && text.take(b'"'), is_json && text.take(b','));
            }
        }
        let [Some(x), Some(y), z, _] = values else { refuse!("a point needs an x and a y") };
        if is_bracketed {
            text.expect(close)?;
        }
        Ok((x, y, z.filter(|_| !self.is_measured)))
    }

    /// Lines are the edges of a triangulation, unless there are polygons or only points are wanted.
    pub(super) fn finish(self, role: Role) -> Document {
        let has_faces = self.groups.iter().any(|group| !group.faces.triangles.is_empty());
        let skips_lines = has_faces || (role == Role::Points && self.has_points);
        let is_noted = skips_lines && self.groups.iter().any(|group| !group.edges.is_empty());
        let list = |mut group: Group| match skips_lines {
            true => (!group.faces.triangles.is_empty()).then(|| group.faces.into()),
            false => {
                group.edges.extend(&self.fixed);
                self.fixed.iter().for_each(|_| group.edge_places.push(0));
                Some(List::new(Cells::Edges(group.edges), group.edge_places))
            }
        };
        let mut document = self.soup.with(self.groups.into_iter().filter_map(list).collect());
        document.notes.extend(is_noted.then(|| {
            "its lines are ignored, but for GeoJSON's with the property \"fixed\": true".into()
        }));
        Document { fixed: self.fixed, ..document }
    }
}

fn places(feature: Option<u32>) -> Places {
    if feature.is_some() { Places::Features(Vec::new()) } else { Places::default() }
}
