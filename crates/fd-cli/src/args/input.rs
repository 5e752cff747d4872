//! The files to read, and the flags that settle what they leave open.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint, value_parser};
use fd_io::{Format, Plane, ReadOptions, Source};

const READING: &str = "Reading (needed only where a message asks for it)";

#[derive(Args)]
pub(crate) struct InputArgs {
    /// One file with points and triangulations, POINTS START TARGET, or two meshes or trees.
    /// `delaunay` may stand for START or TARGET, and `-` for standard input
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::FilePath)]
    pub(crate) inputs: Vec<OsString>,
    /// Take triangulations I and J, counted from 0, of an input with several [default: 0 1]
    #[arg(long, num_args = 2, value_names = ["I", "J"], action = clap::ArgAction::Set)]
    pair: Option<Vec<usize>>,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

impl InputArgs {
    pub(crate) fn sources(&self) -> Result<Vec<Source>> {
        sources(&self.inputs)
    }

    pub(crate) fn pair(&self) -> Option<[usize; 2]> {
        self.pair.as_deref()?.try_into().ok()
    }
}

#[derive(Args)]
pub(crate) struct CollectionArgs {
    /// POINTS T1 T2 ..., one file with several triangulations, whole meshes or trees, or a folder
    /// of such files
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub(crate) inputs: Vec<OsString>,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

#[derive(Args)]
pub(crate) struct ReadArgs {
    /// Edges that may not be flipped, two vertices a line
    #[arg(long, value_name = "FILE")]
    fixed: Option<PathBuf>,
    /// There are no points: the inputs are diagonals or triangles of a convex polygon with N vertices
    #[arg(long, value_name = "N")]
    polygon: Option<u32>,
    /// Take coordinates as the exact values of their doubles, never as short decimals
    #[arg(long)]
    exact_doubles: bool,
    /// The input's format [default: by name and content]
    #[arg(long, value_name = "FORMAT", value_parser = Self::among(&[Format::ALL, Format::READ_ONLY].concat()), help_heading = READING)]
    input_format: Option<Format>,
    /// The number of the first point
    #[arg(long, value_name = "0|1", help_heading = READING)]
    #[arg(value_parser = value_parser!(u32).range(0..=1))]
    index_base: Option<u32>,
    /// The decimal mark in tables
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// Whether the table of points, or one that begins with 0,1,2, has a row of column names
    #[arg(long, value_name = "yes|no", hide_possible_values = true, help_heading = READING)]
    header: Option<YesOrNo>,
    /// The columns with the coordinates, by name or by position from 1
    #[arg(long, value_name = "X,Y", value_delimiter = ',', help_heading = READING)]
    point_columns: Option<Vec<String>>,
    /// The columns with the vertices, by name or by position from 1
    #[arg(long, value_name = "A,B[,C]", value_delimiter = ',', help_heading = READING)]
    vertex_columns: Option<Vec<String>>,
    /// The plane to read from points in space [default: the one they lie in, or else xy]
    #[arg(long, value_name = "PLANE", help_heading = READING)]
    plane: Option<Axes>,
    /// Let the segments of a .poly file be flipped
    #[arg(long, help_heading = READING)]
    ignore_segments: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum Axes {
    Xy,
    Xz,
    Yz,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum YesOrNo {
    Yes,
    No,
}

impl ReadArgs {
    /// The formats that can be written.
    pub(crate) fn formats() -> impl TypedValueParser<Value = Format> {
        Self::among(Format::ALL)
    }

    fn among(formats: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
        PossibleValuesParser::new(formats.iter().map(|format| format.name()))
            .try_map(|name| name.parse::<Format>())
    }

    pub(crate) fn options(&self) -> ReadOptions {
        fn set<T>(
            o: ReadOptions,
            value: Option<T>,
            f: fn(ReadOptions, T) -> ReadOptions,
        ) -> ReadOptions {
            value.into_iter().fold(o, f)
        }
        let plane = self.plane.map(|axes| match axes {
            Axes::Xy => Plane::Xy,
            Axes::Xz => Plane::Xz,
            Axes::Yz => Plane::Yz,
        });
        let is_comma = self.decimal.map(|mark| mark == DecimalMark::Comma);
        let has_header = self.header.map(|header| header == YesOrNo::Yes);
        let options = ReadOptions::new()
            .ignore_segments(self.ignore_segments)
            .exact_doubles(self.exact_doubles);
        let options = set(options, self.polygon, ReadOptions::polygon);
        let options = set(options, plane, ReadOptions::plane);
        let options = set(options, self.fixed.as_ref().map(Source::file), ReadOptions::fixed);
        let options = set(options, self.input_format, ReadOptions::format);
        let options = set(options, self.index_base, ReadOptions::index_base);
        let options = set(options, is_comma, ReadOptions::decimal_comma);
        let options = set(options, has_header, ReadOptions::header);
        let options = set(options, self.point_columns.clone(), ReadOptions::point_columns);
        set(options, self.vertex_columns.clone(), ReadOptions::vertex_columns)
    }
}

/// A folder stands for its files.
pub(crate) fn sources(arguments: &[OsString]) -> Result<Vec<Source>> {
    let mut sources = Vec::new();
    for (place, argument) in arguments.iter().enumerate() {
        if !Path::new(argument).is_dir() {
            sources.push(source(argument, Source::argument)?);
            continue;
        }
        // In `POINTS FOLDER`, the points may well lie in the folder.
        let named: Vec<_> = arguments[..place].iter().flat_map(std::fs::canonicalize).collect();
        let is_new = |path: &PathBuf| !path.canonicalize().is_ok_and(|path| named.contains(&path));
        sources.extend(fd_study::files_in(argument)?.into_iter().filter(is_new).map(Source::file));
    }
    Ok(sources)
}

/// Standard input for `-`, and else what `otherwise` makes of the argument.
pub(crate) fn source<'a>(
    argument: &'a OsStr,
    otherwise: impl FnOnce(&'a OsStr) -> Source,
) -> Result<Source> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if argument != "-" {
        return Ok(otherwise(argument));
    }
    ensure!(!IS_TAKEN.swap(true, Ordering::Relaxed), "only one argument can be `-`");
    Ok(Source::reader("standard input", std::io::stdin())?)
}
