//! The formats and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, quote};

/// A file format for instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// flipdist's own JSON.
    Json,
    /// flipdist's own compact format, `.fdb`.
    Binary,
    /// Tables of points, triangles or edges.
    Table,
    /// The JSON of the CG:SHOP 2026 challenge.
    Cgshop,
    /// The `.node`, `.ele` and `.poly` files of Shewchuk's Triangle.
    Triangle,
    /// Geomview's Object File Format.
    Off,
    /// Wavefront OBJ.
    Obj,
    /// Triangles as GeoJSON polygons.
    GeoJson,
    /// Triangles as well-known text.
    Wkt,
    /// Binary trees as parenthesised words: `((aa)a)a`.
    Word,
    /// Ordered binary trees in Newick notation: `((a,b),c);`.
    Newick,
    /// Binary trees as SageMath prints them: `[., [., .]]`.
    Sage,
    /// Binary trees as nested lists: `[[1, 2], 3]`.
    Nested,
    /// Binary trees as Dyck words: `(())()`.
    Dyck,
    /// The trees of a NEXUS file.
    Nexus,
    /// The Stanford polygon format.
    Ply,
    /// Triangles for stereolithography.
    Stl,
    /// VTK's legacy and XML files.
    Vtk,
    /// Gmsh's `.msh` files.
    Gmsh,
    /// NumPy's `.npy` and `.npz` files.
    Numpy,
}

impl Format {
    /// Every format that is both read and written.
    pub const ALL: &[Self] = &[
        Self::Json,
        Self::Binary,
        Self::Table,
        Self::Cgshop,
        Self::Triangle,
        Self::Off,
        Self::Obj,
        Self::GeoJson,
        Self::Wkt,
        Self::Word,
        Self::Newick,
        Self::Sage,
    ];

    /// Every format that is read but not written.
    pub const READ_ONLY: &[Self] = &[
        Self::Nested,
        Self::Dyck,
        Self::Nexus,
        Self::Ply,
        Self::Stl,
        Self::Vtk,
        Self::Gmsh,
        Self::Numpy,
    ];

    /// The name that flags use for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Binary => "binary",
            Self::Table => "table",
            Self::Cgshop => "cgshop",
            Self::Triangle => "triangle",
            Self::Off => "off",
            Self::Obj => "obj",
            Self::GeoJson => "geojson",
            Self::Wkt => "wkt",
            Self::Word => "word",
            Self::Newick => "newick",
            Self::Sage => "sage",
            Self::Nested => "nested",
            Self::Dyck => "dyck",
            Self::Nexus => "nexus",
            Self::Ply => "ply",
            Self::Stl => "stl",
            Self::Vtk => "vtk",
            Self::Gmsh => "gmsh",
            Self::Numpy => "numpy",
        }
    }

    /// The format that a file's extension stands for.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Some(match extension(path).as_str() {
            "json" => Self::Json,
            "fdb" | "bin" | "bincode" => Self::Binary,
            "csv" | "tsv" | "txt" | "dat" | "xy" | "xyz" => Self::Table,
            "node" | "ele" | "edge" | "poly" => Self::Triangle,
            "off" => Self::Off,
            "obj" => Self::Obj,
            "geojson" => Self::GeoJson,
            "wkt" => Self::Wkt,
            "tree" | "trees" => Self::Word,
            "nwk" | "newick" | "tre" => Self::Newick,
            "sage" => Self::Sage,
            "dyck" => Self::Dyck,
            "nex" | "nexus" | "nxs" => Self::Nexus,
            "ply" => Self::Ply,
            "stl" => Self::Stl,
            "vtk" | "vtu" | "vtp" => Self::Vtk,
            "msh" => Self::Gmsh,
            "npy" | "npz" => Self::Numpy,
            _ => return None,
        })
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The separator of a table with this name.
pub(crate) fn delimiter(path: &Path) -> &'static str {
    match extension(path).as_str() {
        "csv" => ",",
        "tsv" => "\t",
        _ => " ",
    }
}

/// The name of a file without its folder and extension.
pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name, or one of its extensions.
    fn from_str(name: &str) -> Result<Self, Error> {
        let all = || Self::ALL.iter().chain(Self::READ_ONLY).copied();
        let named = all().find(|f| f.name().eq_ignore_ascii_case(name));
        named.or_else(|| Self::of_path(Path::new(&format!("file.{name}")))).ok_or_else(|| {
            let names: Vec<&str> = all().map(Self::name).collect();
            Error::new(format_args!(
                "{} is no format; choose from {}",
                quote(name),
                names.join(", ")
            ))
        })
    }
}
