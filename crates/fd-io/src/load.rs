//! Reads each source into a [`Document`], in the role that its position gives it.

use std::path::{Path, PathBuf};

use crate::document::{Cells, Document, List, Origin, Places, Points};
use crate::error::{Error, Result, counted, refuse};
use crate::format::extension;
use crate::formats::{
    binary, geojson, gmsh, json, numpy, obj, off, ply, stl, tree, triangle, vtk, wkt,
};
use crate::limits::MAX_POINTS;
use crate::options::Role;
use crate::source::{Array, Content, is_diagonals};
use crate::table::{self, Table};
use crate::{Format, ReadOptions, Source, detect, text};

pub(crate) struct Loader<'a> {
    options: &'a ReadOptions,
    /// Every file that was opened.
    pub(crate) paths: Vec<PathBuf>,
    /// Whether a first `.node` or `.poly` file stands for the mesh beside it, as in `a.node b.node`,
    /// or only for points, as in `a.node a.ele b.ele`.
    is_first_a_mesh: bool,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self { options, paths: Vec::new(), is_first_a_mesh: true }
    }

    /// Every source's name and content, after those of the polygon if there is one.
    pub(crate) fn documents(&mut self, sources: Vec<Source>) -> Vec<(String, Result<Document>)> {
        let mut documents = Vec::from_iter(self.options.polygon.map(polygon));
        let is_given = |source: &Source| !matches!(source.content, Content::Delaunay);
        self.is_first_a_mesh = match sources.iter().filter(|source| is_given(source)).nth(1) {
            Some(next) => ["node", "poly"].contains(&&*extension(unpacked(&next.name))),
            None => sources.len() <= 2,
        };
        let mut role = match sources.len() {
            _ if self.options.polygon.is_some() => Role::Cells,
            ..=2 => Role::PointsOrMesh,
            _ => Role::Points,
        };
        for source in sources {
            let (name, leads) = (source.name.clone(), role.is_first() && is_given(&source));
            let document = self.document(source, role).map_err(|error| error.in_file(&name));
            role = match document.as_ref().ok().and_then(|document| document.lists.first()) {
                _ if !leads => role,
                Some(List { origin: Origin::Tree(_), .. }) => Role::Tree,
                Some(_) => Role::Mesh,
                None => Role::Cells,
            };
            documents.push((name, document));
        }
        documents
    }

    /// Adds the edges that the options fix.
    pub(crate) fn fix_edges(&mut self, document: &mut Document) -> Result<()> {
        let (Some(source), options) = (self.options.fixed.clone(), self.options) else {
            return Ok(());
        };
        self.paths.extend(source.path().map(PathBuf::from));
        let tables = match source.content {
            Content::Array(array) => of_array(array),
            content => options.bytes_of(content).and_then(|bytes| match numpy::matches(&bytes) {
                true => numpy::tables(&bytes, Role::Cells, options),
                false => table::parse(&text::plain(text::decode(bytes)?), Role::Cells, options),
            }),
        };
        let blame = |error: Error| error.in_file(&source.name);
        let tables = tables.map_err(blame)?;
        document.fixed.extend(table::edges(&tables).map_err(blame)?);
        let note = table::doubtful_edge_note(&tables);
        document.notes.extend(note.map(|note| format!("{}: {note}", source.name)));
        Ok(())
    }

    fn document(&mut self, source: Source, role: Role) -> Result<Document> {
        let name = source.name.clone();
        let mut document = self.parse(source, role)?;
        for (at, points) in document.points.iter_mut().enumerate() {
            document.notes.extend(points.project(self.options.plane).filter(|_| at == 0));
        }
        document.notes.iter_mut().for_each(|note| *note = format!("{name}: {note}"));
        document.notes.append(&mut document.remarks);
        Ok(document)
    }

    fn parse(&mut self, source: Source, role: Role) -> Result<Document> {
        let (options, path, name) =
            (self.options, source.path().map(PathBuf::from), unpacked(&source.name));
        self.paths.extend(path.clone());
        let of_tables = |tables: Vec<Table>| table::document(&tables, role, options);
        let bytes = match source.content {
            Content::Delaunay => {
                return Ok(Document::of_lists(vec![List::new(Cells::Delaunay, Places::Rows)]));
            }
            Content::Array(array) => return of_array(array).and_then(of_tables),
            Content::Tree(text) if options.polygon.is_some() => {
                return table::parse(&text::plain(text), role, options).and_then(of_tables);
            }
            // As Newick without its brackets, `0-2, 0-3` would be a tree with two leaves.
            Content::Tree(text) if is_diagonals(&text) => {
                refuse!("these are diagonals; give the number of vertices with --polygon N")
            }
            Content::Tree(text) => return tree::read(&text::plain(text), options.format),
            content => options.bytes_of(content)?,
        };
        let forced = options.format;
        let stored =
            detect::of_bytes(name, &bytes).filter(|&own| forced.is_none_or(|forced| forced == own));
        if let Some(format) =
            stored.or(forced.filter(|f| matches!(f, Format::Binary | Format::Numpy)))
        {
            return read_bytes(format, &bytes, role, options);
        }
        let text = text::decode(bytes)?;
        if text.trim().is_empty() && role.is_first() {
            refuse!("it is empty");
        }
        let format = forced.unwrap_or_else(|| detect::of_text(name, &text, role));
        let is_json = matches!(format, Format::Json | Format::Cgshop | Format::GeoJson);
        let text = if is_json { text } else { text::plain(text) };
        match format {
            Format::Json | Format::Cgshop => json::read(&text, role, options),
            Format::GeoJson => geojson::read(&text, role, options),
            Format::Wkt => wkt::read(&text, role, options),
            Format::Table => table::parse(&text, role, options).and_then(of_tables),
            Format::Off => off::read(&text),
            Format::Obj => obj::read(&text),
            Format::Triangle => self.triangle(&text, name, path.as_deref(), role),
            Format::Ply | Format::Stl | Format::Vtk | Format::Gmsh => {
                read_bytes(format, text.trim_start().as_bytes(), role, options)
            }
            _ => tree::read(&text, forced),
        }
    }

    /// Reads one of Triangle's files, and those beside `path` that complete it.
    fn triangle(
        &mut self,
        text: &str,
        name: &Path,
        path: Option<&Path>,
        role: Role,
    ) -> Result<Document> {
        let named =
            ["node", "ele", "edge", "poly"].into_iter().find(|&kind| kind == extension(name));
        let kind = named.or_else(|| triangle::kind_of(text::head(text))).unwrap_or("poly");
        let mut mesh = Document::default();
        triangle::read(&mut mesh, kind, text)?;
        let is_mesh = !mesh.lists.is_empty() || !role.is_first() || self.is_first_a_mesh;
        for other in ["node", "ele", "poly"].into_iter().filter(|&other| other != kind) {
            let is_wanted = match other {
                "node" => mesh.points.is_empty(),
                "ele" => is_mesh && mesh.lists.is_empty(),
                _ => is_mesh && !self.options.ignore_segments,
            };
            let stem = path.map(|path| {
                if extension(path) == "gz" { path.with_extension("") } else { path.into() }
            });
            let plain = stem.filter(|_| is_wanted).map(|stem| stem.with_extension(other));
            let mut beside =
                plain.iter().flat_map(|plain| [plain.clone(), plain.with_added_extension("gz")]);
            let Some(beside) = beside.find(|beside| self.options.has_file(beside)) else {
                continue;
            };
            (self.options.bytes_of(Content::File(beside.clone())).and_then(text::decode))
                .and_then(|text| triangle::read(&mut mesh, other, &text::plain(text)))
                .map_err(|error| error.in_file(beside.display()))?;
            if other == "poly" && !mesh.fixed.is_empty() {
                let (segments, file) = (counted(mesh.fixed.len(), "segment"), beside.display());
                mesh.notes
                    .push(format!("fixing {segments} from {file}; --ignore-segments frees them"));
            }
            self.paths.push(beside);
        }
        if mesh.lists.is_empty() && !role.is_first() {
            refuse!("it holds no triangles; give an .ele file, or put one beside it");
        } else if self.options.ignore_segments {
            (mesh.fixed, mesh.holes) = (Vec::new(), None);
        }
        Ok(mesh)
    }
}

fn read_bytes(format: Format, bytes: &[u8], role: Role, options: &ReadOptions) -> Result<Document> {
    match format {
        Format::Numpy => numpy::read(bytes, role, options),
        Format::Ply => ply::read(bytes, options),
        Format::Stl => stl::read(bytes, options),
        Format::Vtk => vtk::read(bytes, options),
        Format::Gmsh => gmsh::read(bytes),
        _ => binary::read_instance(bytes),
    }
}

/// The name without `.gz`.
fn unpacked(name: &str) -> &Path {
    Path::new(name.strip_suffix(".gz").unwrap_or(name))
}

fn polygon(vertices: u32) -> (String, Result<Document>) {
    let document = match vertices as usize {
        3..=MAX_POINTS => Ok(Document::of_points(vec![Points::polygon(vertices)])),
        _ => Err(Error::new(format_args!("--polygon takes from 3 to {MAX_POINTS} vertices"))),
    };
    ("the polygon".into(), document)
}

/// An array in memory means what it is documented to mean.
fn of_array(Array { columns, values }: Array) -> Result<Vec<Table>> {
    if !values.is_empty() && !(2..=3).contains(&columns) {
        refuse!(
            "the array has {columns} columns, but points have 2, or 3 with z, triangles have 3, and \
             edges 2; transpose or slice it"
        );
    }
    Ok(vec![Table::of_array(columns, values, Places::Rows)?])
}
