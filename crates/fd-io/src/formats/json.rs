//! Instances in flipdist's own JSON, in that of CG:SHOP 2026, and under other programs' names.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use fd_geom::Point;
use fd_tri::{Edge, Triangle};
use serde::de::IgnoredAny;

use super::json_syntax::{Items, explain, items};
use super::named::{self, Arrays};
use super::{Export, bracketed, geojson, joined, numbers};
use crate::document::Document;
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{self, MAX_TRIANGULATIONS};
use crate::number::{self, Shortest};
use crate::options::Role;
use crate::table::{self, Table, lists, reshape};
use crate::{ReadOptions, text};

const VERSION: u32 = 1;
const CGSHOP_INSTANCE: &str = "CGSHOP2026_Instance";

/// The fields of an object in `text`, without those that are null.
struct Fields<'a> {
    text: &'a str,
    values: Items<'a>,
}

pub(crate) fn read(text: &str, role: Role, options: &ReadOptions) -> Result<Document> {
    if text.trim_start().starts_with(['\x1e', '[']) {
        return geojson::read(text, role, options);
    }
    let malformed = || match serde_json::from_str::<BTreeMap<String, IgnoredAny>>(text) {
        Err(error) => explain(&error, text),
        Ok(_) => Error::new("this is not valid JSON"),
    };
    let (fields, rest) = Fields::of(text, text).ok_or_else(malformed)?;
    let has = |name: &str| fields.get(name).is_some();
    let has_points = ["points", "points_x"].iter().any(|name| fields.is_array(name));
    let is_geojson = ["features", "geometry", "geometries", "coordinates"].into_iter().any(has);
    if is_geojson
        && (fields.string("type").is_some_and(|kind| kind.starts_with("Feature"))
            || (!has_points && has("type")))
    {
        return geojson::read(text, role, options);
    } else if let Some(kind) = fields.result_kind() {
        return Err(Error::not_an_instance(kind));
    } else if !has_points && has("flips") {
        return Err(Error::not_an_instance("a solution"));
    }
    let is_alone = rest.trim_ascii().is_empty();
    if !named::is_instance(&fields.names()) {
        // Several objects are the rows of a table.
        let alone = || fields.table(text, "table").ok().filter(|table| table.len() > 1);
        let tables = if is_alone { alone().map(|own| vec![own]) } else { lists::read(text, role)? };
        if let Some(tables) = tables {
            return table::document(&tables, role, options);
        }
    }
    if !is_alone {
        return Err(malformed());
    }
    fields.check()?;
    Ok(Document { uid: fields.string("instance_uid"), ..named::document(&fields, role, options)? })
}

/// What a text is, if it is a result of another command than `solve`.
pub(crate) fn result_kind(text: &str) -> Option<&'static str> {
    Fields::of(text, text)?.0.result_kind()
}

impl<'a> Fields<'a> {
    /// Those of the object with which `part` of the text begins, and what follows it.
    fn of(text: &'a str, part: &'a str) -> Option<(Self, &'a str)> {
        let (mut values, rest) = items(part)?;
        values.retain(|(_, value)| *value != "null");
        Some((Self { text, values }, rest))
    }

    fn get(&self, name: &str) -> Option<&'a str> {
        self.values.iter().find(|(own, _)| own == name).map(|&(_, value)| value)
    }

    /// R's jsonlite puts a single value into a list.
    fn scalar(&self, name: &str) -> Option<&str> {
        Some(self.get(name)?.trim_matches(|c: char| "[]".contains(c) || c.is_whitespace()))
    }

    fn string(&self, name: &str) -> Option<String> {
        serde_json::from_str(self.scalar(name)?).ok()
    }

    fn result_kind(&self) -> Option<&'static str> {
        let kinds = [("paths", "a result of `center`"), ("rounds", "a result of `rounds`")];
        let (_, kind) = kinds.into_iter().find(|(name, _)| self.is_array(name))?;
        (!named::is_instance(&self.names()) && !self.is_array("flips")).then_some(kind)
    }

    /// Refuses a later version, another content type, and a second field of one name.
    fn check(&self) -> Result<()> {
        let version = self.scalar("version").and_then(|version| version.parse().ok());
        limits::check_version(version.unwrap_or(0), VERSION)?;
        let kind = self.string("content_type").unwrap_or_default();
        if kind.starts_with("CG") && kind != CGSHOP_INSTANCE {
            refuse!("its content_type is {}, and only {CGSHOP_INSTANCE} is read", quote(&kind));
        }
        let is_second = |(name, value): &&(String, &str)| {
            named::is_known(name) && self.get(name).map(str::as_ptr) != Some(value.as_ptr())
        };
        self.values.iter().find(is_second).map_or(Ok(()), |(name, value)| {
            let place =
                text::place_of(self.text, value.as_ptr().addr() - self.text.as_ptr().addr());
            Err(Error::new(format_args!("duplicate field `{name}`; keep one")).at(place))
        })
    }

    /// The table that `part` is. pandas may put its rows into `data`, with their names beside them.
    fn table(&self, part: &'a str, name: &str) -> Result<Table> {
        let frame = part.trim_start().starts_with('{').then(|| Self::of(self.text, part)).flatten();
        let frame = frame.filter(|(own, _)| own.get("columns").or(own.get("schema")).is_some());
        let Some((data, frame)) = frame.and_then(|(own, _)| Some((own.get("data")?, own))) else {
            return lists::read_json(self.text, part, name);
        };
        let labels = |name| {
            let label = |(_, label): (_, &str)| label.trim_matches('"').to_lowercase();
            Some(Vec::from_iter(items(frame.get(name)?)?.0.into_iter().map(label)))
        };
        let mut table = lists::read_json(self.text, data, "data")?;
        table.header = labels("columns").unwrap_or(table.header);
        let positions = || (0..table.len()).map(|row| row.to_string()).collect();
        let index = labels("index").unwrap_or_else(positions);
        reshape::indexed(table, &index)
    }
}

impl Arrays for Fields<'_> {
    fn names(&self) -> Vec<&str> {
        self.values.iter().map(|(name, _)| &**name).collect()
    }

    fn is_array(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value.starts_with(['[', '{']))
    }

    fn tables(&self, name: &str) -> Result<Vec<Option<Table>>> {
        let table = |name: &str, part| match part {
            "\"delaunay\"" | "[\"delaunay\"]" => Ok(None),
            part => self.table(part, name).map(Some),
        };
        let value = self.get(name).unwrap_or_default();
        if name != "triangulations" {
            return Ok(vec![table(name, value)?]);
        }
        let Some((all, _)) = items(value).filter(|_| value.starts_with('[')) else {
            return Err(Error::new("this should be a list").at(name));
        };
        limits::check(all.len(), MAX_TRIANGULATIONS, name)?;
        (0..).zip(all).map(|(at, (_, part))| table(&format!("{name}[{at}]"), part)).collect()
    }

    fn number(&self, name: &str) -> Result<u32> {
        let text = self.scalar(name).unwrap_or("").trim_matches('"');
        number::parse_vertex(text).map_err(|error| error.at(name))
    }
}

fn cell_list<const N: usize>(cells: &[[u32; N]], base: u32) -> impl Display {
    bracketed(joined(cells.iter().map(move |&cell| bracketed(numbers(cell, base, ","))), ","))
}

pub(crate) fn write(out: &mut dyn Write, export: &Export) -> io::Result<()> {
    let base = export.numbering.first().unwrap_or(0);
    write!(out, "{{\n  \"format\": \"flipdist-instance\",\n  \"version\": {VERSION}")?;
    if let Some(uid) = export.uid {
        write!(out, ",\n  \"instance_uid\": {}", serde_json::to_string(uid)?)?;
    }
    if base != 0 {
        write!(out, ",\n  \"index_base\": {base}")?;
    }
    let points = (0..export.points.len()).map(|vertex| bracketed(export.position(vertex, ",")));
    write!(out, ",\n  \"points\": [{}]", joined(points, ","))?;
    match &export.triangulations[..] {
        [only] => write!(out, ",\n  \"triangles\": {}", cell_list(only, base))?,
        [start, target] => {
            write!(out, ",\n  \"start\": {}", cell_list(start, base))?;
            write!(out, ",\n  \"target\": {}", cell_list(target, base))?;
        }
        all => {
            let lists = all.iter().map(|triangles| cell_list(triangles, base));
            write!(out, ",\n  \"triangulations\": [\n    {}\n  ]", joined(lists, ",\n    "))?;
        }
    }
    if !export.fixed.is_empty() {
        write!(out, ",\n  \"fixed\": {}", cell_list(&export.fixed, base))?;
    }
    writeln!(out, "\n}}")
}

pub(crate) fn write_cgshop(out: &mut dyn Write, export: &Export, uid: &str) -> io::Result<()> {
    let edges: Vec<Vec<[u32; 2]>> =
        export.triangulations.iter().map(|list| edges_of(list)).collect();
    writeln!(out, "{{\n  \"content_type\": \"{CGSHOP_INSTANCE}\",")?;
    writeln!(out, "  \"instance_uid\": {},", serde_json::to_string(uid)?)?;
    let axis =
        |of: fn(&Point) -> f64| joined(export.points.iter().map(move |p| Shortest(of(p))), ",");
    writeln!(out, "  \"points_x\": [{}],", axis(|point| point.x))?;
    writeln!(out, "  \"points_y\": [{}],", axis(|point| point.y))?;
    let lists = edges.iter().map(|edges| cell_list(edges, 0));
    writeln!(out, "  \"triangulations\": [\n    {}\n  ]\n}}", joined(lists, ",\n    "))
}

fn edges_of(triangles: &[Triangle]) -> Vec<[u32; 2]> {
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut edges: Vec<[u32; 2]> = sides.map(|ends| Edge::from(ends).ends()).collect();
    edges.sort_unstable();
    edges.dedup();
    edges
}
