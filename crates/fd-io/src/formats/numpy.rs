//! NumPy's `.npy` arrays of numbers, and `.npz` archives of them. Nothing is unpickled.

use super::named::{self, Arrays};
use super::stream::{Encoding, Stream, Type};
use crate::document::{Document, Places};
use crate::error::{Result, quote, refuse};
use crate::options::Role;
use crate::table::{self, Table, reshape};
use crate::{ReadOptions, number, packed};

const MAGIC: &[u8] = b"\x93NUMPY";

struct Array {
    shape: Vec<usize>,
    /// The last index runs fastest.
    values: Vec<f64>,
}

struct Archive<'a> {
    members: Vec<(String, Vec<u8>)>,
    options: &'a ReadOptions,
}

pub(crate) fn matches(bytes: &[u8]) -> bool {
    // The name of a zip archive's first file follows its header of 30 bytes.
    let first =
        || bytes.get(30..30 + usize::from(u16::from_le_bytes(*bytes.get(26..)?.first_chunk()?)));
    bytes.starts_with(MAGIC)
        || (packed::is_zip(bytes) && first().is_some_and(|name| name.ends_with(b".npy")))
}

/// The tables of a single array.
pub(crate) fn tables(bytes: &[u8], role: Role, options: &ReadOptions) -> Result<Vec<Table>> {
    Array::read(bytes, options)?.tables(Places::Rows, Some(role))
}

pub(crate) fn read(bytes: &[u8], role: Role, options: &ReadOptions) -> Result<Document> {
    if !packed::is_zip(bytes) {
        return table::document(&tables(bytes, role, options)?, role, options);
    }
    let mut archive = Archive { members: packed::members(bytes)?, options };
    archive
        .members
        .iter_mut()
        .for_each(|(name, _)| name.truncate(name.trim_end_matches(".npy").len()));
    match &archive.members[..] {
        [(name, only)] if !named::is_known(name) => {
            table::document(&tables(only, role, options)?, role, options)
        }
        // Without names that tell, the order is that of the arguments.
        [(name, _), rest @ ..]
            if role != Role::Cells
                && !rest.is_empty()
                && !rest.iter().any(|(name, _)| named::is_known(name)) =>
        {
            let mut document =
                Document::of_points(table::points(&named::rows(&archive, name)?, &[])?);
            for (name, _) in rest {
                let lists = archive
                    .tables(name)?
                    .into_iter()
                    .map(|table| named::list(printable(name), table));
                document.lists.extend(lists.collect::<Result<Vec<_>>>()?);
            }
            document.notes.push(format!(
                "its first array, {}, is read as the points, and the others as triangulations",
                quote(name)
            ));
            Ok(document)
        }
        _ => named::document(&archive, role, options),
    }
}

fn printable(name: &str) -> String {
    quote(name).trim_matches('"').into()
}

impl Archive<'_> {
    fn array(&self, name: &str) -> Result<Array> {
        let bytes =
            self.members.iter().find(|member| member.0 == name).map_or(&[][..], |member| &member.1);
        Array::read(bytes, self.options).map_err(|error| error.at(printable(name)))
    }
}

impl Arrays for Archive<'_> {
    fn names(&self) -> Vec<&str> {
        self.members.iter().map(|(name, _)| &**name).collect()
    }

    fn is_array(&self, name: &str) -> bool {
        self.names().contains(&name)
    }

    fn tables(&self, name: &str) -> Result<Vec<Option<Table>>> {
        let tables = self.array(name)?.tables(Places::Elements(printable(name)), None)?;
        Ok(tables.into_iter().map(Some).collect())
    }

    fn number(&self, name: &str) -> Result<u32> {
        match self.array(name)?.values[..] {
            [value] => number::vertex(value),
            _ => refuse!("{name} should be one number"),
        }
    }
}

impl Array {
    fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            refuse!("it does not begin as a NumPy array does")
        };
        let mut stream = Stream::new(rest, Encoding::Little);
        let length = Type::Unsigned(if stream.take(2)?[0] == 1 { 2 } else { 4 });
        let length = stream.whole(length)?;
        let header = String::from_utf8_lossy(stream.take(length as usize)?).replace([' ', 'L'], "");
        let field =
            |key: &str, end| header.split_once(key).and_then(|(_, rest)| rest.split(end).next());
        let of = match field("'descr':'", '\'').unwrap_or("").as_bytes() {
            [_, b'f', size @ (b'4' | b'8')] => Type::Float((size - b'0').into()),
            [_, b'i', size @ (b'1' | b'2' | b'4' | b'8')] => Type::Signed((size - b'0').into()),
            [_, b'u', size @ (b'1' | b'2' | b'4' | b'8')] => Type::Unsigned((size - b'0').into()),
            _ => refuse!(
                "only arrays of integers, float32 and float64 are read; convert it with astype"
            ),
        };
        let lengths =
            field("'shape':(", ')').map(|shape| shape.split_terminator(',').map(str::parse));
        let Some(Ok(shape)) = lengths.map(Iterator::collect::<Result<Vec<usize>, _>>) else {
            refuse!("its header has no shape; write it again");
        };
        stream.encoding =
            if header.contains("'descr':'>") { Encoding::Big } else { Encoding::Little };
        let mut values =
            stream.numbers(of, shape.iter().fold(1, |all, &length| length.saturating_mul(all)))?;
        if !stream.rest().is_empty() {
            refuse!("more follows its array; save several with numpy.savez");
        } else if shape.len() > 3 {
            refuse!("it has {} axes, where a table has 2", shape.len());
        }
        if header.contains("'fortran_order':True") {
            values = (0..values.len()).map(|at| values[transposed(at, &shape)]).collect();
        }
        if of == Type::Float(4) && !options.exact_doubles {
            number::widen(values.iter_mut());
        }
        Ok(Self { shape, values })
    }

    fn tables(self, places: Places, may_be_corners: Option<Role>) -> Result<Vec<Table>> {
        let table =
            Table::of_array(self.shape.last().map_or(1, |&last| last), self.values, places)?;
        let ends = match self.shape[..] {
            [_, rows, _] => {
                (rows..=table.len()).step_by(rows.max(1)).map(|end| end as u32).collect()
            }
            _ => Vec::new(),
        };
        reshape::split(table, &ends, may_be_corners)
    }
}

/// Where the value at a position in row order stands in column order.
fn transposed(mut at: usize, shape: &[usize]) -> usize {
    shape.iter().rev().fold(0, |position, &length| {
        let index = at % length;
        at /= length;
        position * length + index
    })
}
