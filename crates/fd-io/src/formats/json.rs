//! Instances in flipdist's own JSON, in that of CG:SHOP 2026, and under other programs' names.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use fd_tri::{Edge, Triangle};
use serde::de::{self, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::json_values::{check_version, explain};
use super::named::{self, Arrays};
use super::{Export, bracketed, geojson, joined, numbers};
use crate::ReadOptions;
use crate::document::Document;
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{Capped, MAX_TRIANGULATIONS};
use crate::number::Shortest;
use crate::options::Role;
use crate::table::{Table, lists};

const VERSION: u32 = 1;
const CGSHOP_INSTANCE: &str = "CGSHOP2026_Instance";

/// The fields of the first object, each still as its text.
struct Fields<'a> {
    text: &'a str,
    values: BTreeMap<String, &'a RawValue>,
}

pub(crate) fn read(text: &str, role: Role, options: &ReadOptions) -> Result<Document> {
    if text.trim_start().starts_with(['\x1e', '[']) {
        return geojson::read(text, role, options);
    }
    let mut stream = serde_json::Deserializer::from_str(text);
    let fields = Fields {
        text,
        values: stream
            .deserialize_map(Distinct)
            .map_err(|error| check_version(text, VERSION).err().unwrap_or(explain(&error, text)))?,
    };
    let has = |name: &str| fields.values.contains_key(name);
    let has_points = ["points", "points_x"].iter().any(|name| fields.is_array(name));
    let is_geojson = ["features", "geometry", "geometries", "coordinates"].into_iter().any(has);
    if is_geojson
        && (fields.string("type").is_some_and(|kind| kind.starts_with("Feature"))
            || (!has_points && has("type")))
    {
        return geojson::read(text, role, options);
    } else if !has_points && has("flips") {
        return Err(Error::not_an_instance());
    }
    stream.end().map_err(|error| explain(&error, text))?;
    match (fields.scalar("version").and_then(|v| v.parse().ok()), fields.string("content_type")) {
        (Some(version), _) if version > VERSION.into() => {
            Err(Error::newer_version(version, VERSION))
        }
        (_, Some(other)) if other.starts_with("CG") && other != CGSHOP_INSTANCE => {
            refuse!("its content_type is {}, and only {CGSHOP_INSTANCE} is read", quote(&other))
        }
        _ => Ok(Document {
            uid: fields.string("instance_uid"),
            ..named::document(&fields, role, options)?
        }),
    }
}

/// Collects an object's fields, and refuses a second of one name.
struct Distinct;

impl<'de> Visitor<'de> for Distinct {
    type Value = BTreeMap<String, &'de RawValue>;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an object with \"points\", \"start\" and \"target\"")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut values = Self::Value::new();
        while let Some((name, value)) = map.next_entry::<String, &RawValue>()? {
            if value.get() != "null"
                && values.insert(name.clone(), value).is_some()
                && named::is_known(&name)
            {
                return Err(de::Error::custom(format_args!("duplicate field `{name}`")));
            }
        }
        Ok(values)
    }
}

impl Fields<'_> {
    /// R's jsonlite puts a single value into a list.
    fn scalar(&self, name: &str) -> Option<&str> {
        Some(
            self.values
                .get(name)?
                .get()
                .trim_matches(|c: char| "[]".contains(c) || c.is_whitespace()),
        )
    }

    fn string(&self, name: &str) -> Option<String> {
        serde_json::from_str(self.scalar(name)?).ok()
    }

    fn parse(&self, name: &str, value: &RawValue) -> Result<Option<Table>> {
        match value.get() {
            "\"delaunay\"" | "[\"delaunay\"]" => Ok(None),
            part => lists::read_json(self.text, part, name).map(Some),
        }
    }
}

impl Arrays for Fields<'_> {
    fn names(&self) -> Vec<&str> {
        self.values.keys().map(String::as_str).collect()
    }

    fn is_array(&self, name: &str) -> bool {
        self.values.get(name).is_some_and(|value| value.get().starts_with(['[', '{']))
    }

    fn table(&self, name: &str) -> Result<Option<Table>> {
        self.parse(name, self.values[name])
    }

    fn tables(&self, name: &str) -> Result<Vec<Option<Table>>> {
        let all: Capped<&RawValue, MAX_TRIANGULATIONS> =
            serde_json::from_str(self.values[name].get())
                .map_err(|error| Error::foreign(error).at(name))?;
        (all.0.iter().enumerate())
            .map(|(at, value)| self.parse(&format!("{name}[{at}]"), value))
            .collect()
    }

    fn number(&self, name: &str) -> Result<u32> {
        crate::number::parse_vertex(self.scalar(name).unwrap_or("").trim_matches('"'))
            .map_err(|error| error.at(name))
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
    writeln!(
        out,
        "  \"points_x\": [{}],",
        joined(export.points.iter().map(|p| Shortest(p.x)), ",")
    )?;
    writeln!(
        out,
        "  \"points_y\": [{}],",
        joined(export.points.iter().map(|p| Shortest(p.y)), ",")
    )?;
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
