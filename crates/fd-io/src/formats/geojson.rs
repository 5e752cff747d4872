//! Geometries as GeoJSON (RFC 7946), in one text, a list, or a sequence of texts.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::json_syntax::explain;
use super::shapes::{self, Kind, Shapes};
use super::{Export, bracketed, joined};
use crate::ReadOptions;
use crate::document::Document;
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{Capped, MAX_ROWS};
use crate::options::Role;
use crate::scan::Scanner;

type Objects<'a> = Capped<Object<'a>, MAX_ROWS>;

/// Any GeoJSON object. The coordinates wait until the type is known, which may come after them.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(rename = "type", borrow)]
    kind: Cow<'a, str>,
    #[serde(borrow)]
    features: Option<Objects<'a>>,
    geometries: Option<Objects<'a>>,
    geometry: Option<Box<Object<'a>>>,
    coordinates: Option<&'a RawValue>,
    properties: Option<Properties>,
}

#[derive(Deserialize)]
struct Properties {
    /// Features with the same value make up one triangulation.
    triangulation: Option<Box<Value>>,
    fixed: Option<Box<Value>>,
}

/// Whether the text has a `"type"` that only GeoJSON has.
pub(crate) fn matches(head: &str) -> bool {
    let is_known = |rest: &str| {
        let name = rest.trim_start().strip_prefix(':').and_then(|rest| rest.split('"').nth(1));
        name.is_some_and(|name| name.starts_with("Feature") || shapes::kind(name).is_some())
    };
    head.split("\"type\"").skip(1).any(is_known)
}

pub(crate) fn read(text: &str, role: Role, options: &ReadOptions) -> Result<Document> {
    // A sequence of texts may put a record separator before each.
    let text: Cow<str> =
        if text.starts_with('\x1e') { text.replace('\x1e', " ").into() } else { text.into() };
    let mut shapes = Shapes::new(Some(0), options);
    let mut add_all = |object: &Object| {
        let features = object.features.as_ref().map_or(std::slice::from_ref(object), |all| &all.0);
        features.iter().try_for_each(|feature| add_feature(&mut shapes, feature))
    };
    let explain = |error| explain(&error, &text);
    if text.trim_start().starts_with('[') {
        serde_json::from_str::<Objects>(&text).map_err(explain)?.0.iter().try_for_each(add_all)?;
    } else {
        let mut objects = serde_json::Deserializer::from_str(&text).into_iter();
        objects.try_for_each(|object| add_all(&object.map_err(explain)?))?;
    }
    Ok(shapes.finish(role))
}

fn add_feature(shapes: &mut Shapes, feature: &Object) -> Result<()> {
    let (place, properties) = (shapes.feature.unwrap_or(0), feature.properties.as_ref());
    shapes.name = properties.and_then(|p| p.triangulation.as_deref()).map(Value::to_string);
    let fixed = properties.and_then(|p| p.fixed.as_deref());
    shapes.is_fixed = fixed.is_some_and(|fixed| *fixed == true || *fixed == 1);
    add(shapes, feature).map_err(|error| error.at(format_args!("feature {place}")))?;
    shapes.feature = Some(place + 1);
    Ok(())
}

/// serde_json has limited the depth of `object`, and so of this recursion.
fn add(shapes: &mut Shapes, object: &Object) -> Result<()> {
    match (shapes::kind(&object.kind), object.coordinates) {
        _ if object.kind == "Feature" => {
            object.geometry.iter().try_for_each(|inner| add(shapes, inner))
        }
        (Some((Kind::Collection, _)), _) => {
            object.geometries.iter().flat_map(|all| &all.0).try_for_each(|inner| add(shapes, inner))
        }
        (Some(kind), Some(coordinates)) => {
            shapes.read(kind, &mut Scanner::new(coordinates.get())).map_err(|error| {
                Error::new(format_args!("in the coordinates of a {}: {error}", object.kind))
            })
        }
        (Some(_), None) => refuse!("the field \"coordinates\" is missing"),
        (None, _) => refuse!("{} is no GeoJSON geometry; give polygons", quote(&object.kind)),
    }
}

/// The points come first, so that they keep their numbers.
pub(crate) fn write(out: &mut dyn Write, export: &Export) -> io::Result<()> {
    let position = |vertex: usize| bracketed(export.position(vertex, ","));
    let mut separator = "";
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    let mut feature = |properties: &str, kind: &str, coordinates: &dyn std::fmt::Display| {
        let before = std::mem::replace(&mut separator, ",");
        write!(out, "{before}\n{{\"type\":\"Feature\",\"properties\":{{{properties}}},")?;
        write!(out, r#""geometry":{{"type":"{kind}","coordinates":[{coordinates}]}}}}"#)
    };
    feature("", "MultiPoint", &joined((0..export.points.len()).map(position), ","))?;
    for (at, triangles) in export.triangulations.iter().enumerate() {
        let properties = format!(r#""triangulation":{at}"#);
        for &triangle in triangles {
            let ring = bracketed(joined(Export::ring(triangle).map(position), ","));
            feature(&properties, "Polygon", &ring)?;
        }
    }
    for ends in &export.fixed {
        let line = joined(ends.iter().map(|&vertex| position(vertex as usize)), ",");
        feature(r#""fixed":true"#, "LineString", &line)?;
    }
    writeln!(out, "\n]}}")
}
