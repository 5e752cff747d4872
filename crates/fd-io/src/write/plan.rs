//! The files that a format needs for an input, and what it cannot hold.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fd_tri::Triangulation;

use crate::error::{Error, Result, counted};
use crate::format::{delimiter, stem};
use crate::formats::{
    Export, binary, geojson, json, numbers, obj, off, triangle, wkt, write_lines,
};
use crate::trees::Notation;
use crate::{Format, Trees};

type Content<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>;
type MeshWriter = fn(&mut dyn Write, &Export, &[[u32; 3]]) -> io::Result<()>;

pub(super) struct Plan<'a> {
    pub(super) export: &'a Export<'a>,
    pub(super) meshes: &'a [&'a Triangulation],
    pub(super) path: &'a Path,
    pub(super) format: Format,
}

impl<'a> Plan<'a> {
    fn notation(&self) -> Option<Notation> {
        Notation::of(self.format)
    }

    /// Refuses what would read back as another instance.
    pub(super) fn check(&self) -> Result<()> {
        if !Format::ALL.contains(&self.format) {
            let cause = format_args!(
                "{} is read but not written; choose another format with --to",
                self.format
            );
            return Err(Error::new(cause));
        }
        if self.notation().is_some() && self.export.trees.is_empty() {
            return Err(Error::new(
                "only trees can be written as trees; choose another format with --to",
            ));
        }
        let is_integer = |value: f64| value.fract() == 0.0 && value.abs() < 1e15;
        let obstacle = match self.format {
            Format::Cgshop
                if !self.export.points.iter().all(|p| is_integer(p.x) && is_integer(p.y)) =>
            {
                "has only integer coordinates below 10^15; scale the points"
            }
            Format::Cgshop if !fills_hull(self.meshes[0]) => {
                "triangulates the convex hull of all its points"
            }
            _ => return Ok(()),
        };
        Err(Error::new(format_args!("a CG:SHOP instance {obstacle}"))
            .hint("--to json holds any instance"))
    }

    /// `mesh.off` becomes `mesh.start.off`.
    fn beside(&self, part: &str) -> PathBuf {
        match self.path.extension() {
            Some(extension) => self.path.with_extension(part).with_added_extension(extension),
            None => self.path.with_added_extension(part),
        }
    }

    fn part_name(&self, position: usize) -> String {
        match (self.meshes.len(), position) {
            (2, 0) => "start".into(),
            (2, _) => "target".into(),
            _ => position.to_string(),
        }
    }

    pub(super) fn files(&self) -> Vec<(PathBuf, Content<'a>)> {
        let (export, meshes) = (self.export, self.meshes);
        let one = |content: Content<'a>| vec![(self.path.to_owned(), content)];
        let mesh_files = export.triangulations.iter().enumerate().map(|(at, triangles)| {
            (
                if meshes.len() == 1 { self.path.into() } else { self.beside(&self.part_name(at)) },
                triangles,
            )
        });
        let each = |write: MeshWriter| {
            let file = |(path, triangles): (PathBuf, &'a Vec<_>)| {
                (
                    path,
                    Box::new(move |out: &mut dyn Write| write(out, export, triangles)) as Content,
                )
            };
            mesh_files.clone().map(file).collect::<Vec<_>>()
        };
        match self.format {
            Format::Json => one(Box::new(|out| json::write(out, export))),
            Format::Binary => one(Box::new(|out| binary::write_instance(out, export))),
            Format::GeoJson => one(Box::new(|out| geojson::write(out, export))),
            Format::Cgshop => {
                let uid = export.uid.map_or_else(|| stem(self.path), String::from);
                one(Box::new(move |out| json::write_cgshop(out, export, &uid)))
            }
            Format::Word | Format::Newick | Format::Sage => {
                let notation = self.notation().unwrap_or(Notation::Word);
                let text = move |(own, mesh): (&Trees, &&Triangulation)| {
                    Trees { notation, ..own.clone() }.text(mesh)
                };
                one(Box::new(move |out| {
                    write_lines(out, export.trees.iter().zip(meshes).map(text))
                }))
            }
            Format::Off => each(off::write),
            Format::Obj => each(obj::write),
            Format::Wkt => each(wkt::write),
            Format::Triangle => each(triangle::write_ele)
                .into_iter()
                .flat_map(|ele| self.triangle_files(ele))
                .collect(),
            _ => self.tables(),
        }
    }

    fn triangle_files(&self, (path, ele): (PathBuf, Content<'a>)) -> Vec<(PathBuf, Content<'a>)> {
        let export = self.export;
        let named = |extension| match Format::of_path(&path) {
            Some(Format::Triangle) => path.with_extension(extension),
            _ => path.with_added_extension(extension),
        };
        let mut files: Vec<(PathBuf, Content)> = vec![
            (named("node"), Box::new(|out| triangle::write_node(out, export))),
            (named("ele"), ele),
        ];
        // An older .poly file would be read with the new mesh.
        if !export.fixed.is_empty() || named("poly").exists() {
            files.push((named("poly"), Box::new(|out| triangle::write_poly(out, export))));
        }
        files
    }

    /// With headers, so that nothing has to be guessed in reading them back.
    fn tables(&self) -> Vec<(PathBuf, Content<'a>)> {
        let (export, gap) = (self.export, delimiter(self.path));
        let has_ids = export.numbering.first() != Some(0)
            || self.meshes[0].used_points().first() == Some(&false);
        let points: Content = Box::new(move |out| {
            let names = ["id", "x", "y", "z"];
            writeln!(
                out,
                "{}",
                names[usize::from(!has_ids)..4 - usize::from(export.heights.is_empty())].join(gap)
            )?;
            (0..export.points.len()).try_for_each(|vertex| {
                if has_ids {
                    write!(out, "{}{gap}", export.numbering.outer(vertex as u32))?;
                }
                writeln!(out, "{}", export.position(vertex, gap))
            })
        });
        let mut files = vec![(self.beside("points"), points)];
        for (at, triangles) in export.triangulations.iter().enumerate() {
            files.push((
                self.beside(&self.part_name(at)),
                Box::new(move |out| write_cells(out, export, triangles, gap)),
            ));
        }
        if !export.fixed.is_empty() {
            files.push((
                self.beside("fixed"),
                Box::new(move |out| write_cells(out, export, &export.fixed, gap)),
            ));
        }
        files
    }

    pub(super) fn losses(&self) -> Vec<String> {
        let Self { export, format, .. } = *self;
        let mut notes = Vec::new();
        let fixed = counted(export.fixed.len(), "fixed edge");
        match format {
            _ if export.fixed.is_empty() => {}
            Format::Table => notes.push(format!(
                "pass {} with --fixed to keep its {fixed}",
                self.beside("fixed").display()
            )),
            Format::Off | Format::Obj | Format::Wkt | Format::Cgshop => {
                notes.push(format!("{format} cannot hold the {fixed}, so the distance may change"));
            }
            _ => {}
        }
        if [Format::Cgshop, Format::Triangle].contains(&format)
            && export.heights.iter().any(|&z| z != 0.0)
        {
            notes.push(format!("{format} cannot hold z"));
        }
        let first = match format {
            Format::Binary | Format::Table => export.numbering.first(),
            Format::Json => export.numbering.first().or(Some(0)),
            Format::Triangle => Some(export.base()),
            Format::Obj => Some(1),
            _ => Some(0),
        };
        if let Some(first) = first.filter(|_| first != export.numbering.first()) {
            notes.push(format!(
                "the vertices keep their order, but {format} numbers them from {first}"
            ));
        }
        notes
    }
}

fn write_cells<const N: usize>(
    out: &mut dyn Write,
    export: &Export,
    cells: &[[u32; N]],
    gap: &'static str,
) -> io::Result<()> {
    writeln!(out, "{}", ["a", "b", "c"][..N].join(gap))?;
    write_lines(
        out,
        cells.iter().map(|cell| numbers(cell.map(|v| export.numbering.outer(v)), 0, gap)),
    )
}

/// Whether the mesh uses every point, and is one piece whose boundary never turns right.
fn fills_hull(mesh: &Triangulation) -> bool {
    let points = mesh.points();
    let mut next = vec![u32::MAX; points.len()];
    let is_simple = mesh
        .boundary()
        .all(|[from, to]| std::mem::replace(&mut next[from as usize], to) == u32::MAX);
    is_simple
        && !mesh.used_points().contains(&false)
        && points.len() + mesh.triangles().count() == mesh.edge_count() + 1
        && mesh.boundary().all(|[a, b]| !points.turns_left(b, a, next[b as usize]))
}
