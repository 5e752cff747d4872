//! Compressed bytes, and the files that are known but not read.

use std::io::Read;

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use rawzip::{CompressionMethod, ZipArchive};

use crate::error::{Error, Result, refuse};
use crate::limits::MAX_FILE_BYTES;

const BY_OGR: &str = "convert it with `ogr2ogr -f GeoJSON out.geojson FILE`";
const BY_MESHIO: &str = "convert it with `meshio convert FILE out.vtk`";
const AS_CSV: &str = "save it as CSV";
const UNPACK: &str = "unpack it first; only gzip is read";

/// The first bytes, what they show, and the remedy.
const FOREIGN: [(&[u8], &str, &str); 30] = [
    (b"\0\0\x27\x0a", "a Shapefile", BY_OGR),
    (b"SQLite format 3\0", "a GeoPackage or another SQLite database", BY_OGR),
    (b"fgb\x03", "a FlatGeobuf file", BY_OGR),
    (b"PAR1", "a Parquet file", AS_CSV),
    (b"ARROW1", "an Arrow or Feather file", AS_CSV),
    (b"\xd0\xcf\x11\xe0", "an xls spreadsheet or an office document", AS_CSV),
    (b"\x89HDF", "an HDF5 file", BY_MESHIO),
    (b"CDF\x01", "a netCDF file", BY_MESHIO),
    (b"CDF\x02", "a netCDF file", BY_MESHIO),
    (b"MeshVersionFormatted", "a Medit mesh", BY_MESHIO),
    (b"*HEADING", "an Abaqus mesh", BY_MESHIO),
    (b"<dolfin", "a DOLFIN mesh", BY_MESHIO),
    (b"<Xdmf", "an XDMF mesh", BY_MESHIO),
    (b"NDIME=", "an SU2 mesh", BY_MESHIO),
    (b"$ Nastran", "a Nastran mesh", BY_MESHIO),
    (b"Begin ModelPartData", "a Kratos mesh", BY_MESHIO),
    (b"<svg", "an SVG picture", "give the mesh that it shows"),
    (b"%%MatrixMarket", "a Matrix Market file", "write its rows with numpy.savetxt"),
    (b"MATLAB ", "a MATLAB file", "write its arrays with writematrix"),
    (b"RDX", "R data", "write it with write.csv"),
    (b"X\n\0\0\0", "R data", "write it with write.csv"),
    (b"\x80\x04\x95", "a Python pickle", "write its arrays with numpy.savez"),
    (b"\x80\x05\x95", "a Python pickle", "write its arrays with numpy.savez"),
    (b"glTF", "a glTF scene", "export it as OBJ or PLY"),
    (b"BLENDER", "a Blender file", "export it as OBJ or PLY"),
    (b"BZh91AY", "compressed with bzip2", UNPACK),
    (b"\xfd7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"{\\rtf", "rich text", "save it as plain text"),
    (b"%PDF", "a PDF document", "save the numbers as plain text"),
];

pub(crate) fn refuse_foreign(bytes: &[u8]) -> Result<()> {
    let has = |name: &str| bytes.windows(name.len()).any(|window| window == name.as_bytes());
    let (what, remedy) = match FOREIGN.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
        // MATLAB's header is text, and so might a title be.
        Some(&(magic, what, remedy)) if magic != b"MATLAB " || has("MAT-file") => (what, remedy),
        _ if !is_zip(bytes) => return Ok(()),
        _ if has("xl/workbook") => ("an xlsx spreadsheet", AS_CSV),
        _ if has("opendocument.spreadsheet") => ("an ods spreadsheet", AS_CSV),
        _ if has(".shp") => ("a zipped Shapefile", BY_OGR),
        _ => ("a zip archive or a spreadsheet", "unpack it, or save it as CSV"),
    };
    refuse!("it is {what}, which flipdist does not read; {remedy}")
}

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// What gzip holds. Other bytes stay as they are.
pub(crate) fn gunzip(bytes: Vec<u8>) -> Result<Vec<u8>> {
    if bytes.starts_with(b"\x1f\x8b") {
        return unpack(MultiGzDecoder::new(&bytes[..]), MAX_FILE_BYTES);
    }
    Ok(bytes)
}

/// All that `reader` gives, if that is within the `room` that the limit on a file's size leaves.
pub(crate) fn unpack(reader: impl Read, room: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(room + 1).read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.len() as u64 > room {
        refuse!("unpacked, it is larger than {} GB, the limit", MAX_FILE_BYTES / 1_000_000_000);
    }
    Ok(bytes)
}

/// The names and contents of a zip archive's files.
pub(crate) fn members(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let (mut entries, mut members, mut room) = (archive.entries(), Vec::new(), MAX_FILE_BYTES);
    while let Some(entry) = entries.next_entry().map_err(damaged)? {
        let stored = archive.get_entry(entry.wayfinder()).map_err(damaged)?;
        let reader: Box<dyn Read> = match entry.compression_method() {
            CompressionMethod::STORE => Box::new(stored.data()),
            _ => Box::new(DeflateDecoder::new(stored.data())),
        };
        let content = unpack(stored.verifying_reader(reader), room)?;
        room -= content.len() as u64;
        members.push((String::from_utf8_lossy(entry.file_path().as_ref()).into(), content));
    }
    Ok(members)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::foreign(format_args!("it cannot be unpacked: {cause}")).hint("write it again")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unpacking_stops_at_the_limit() {
        assert_eq!(unpack(&b"four"[..], 4).unwrap(), b"four");
        let error = unpack(std::io::repeat(b'0'), 4).unwrap_err();
        assert!(error.to_string().contains("unpacked, it is larger"), "{error}");
    }
}
