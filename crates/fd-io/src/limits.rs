//! How large input may be. Lists grow as they are read, never by a count that a file states.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};

use crate::error::{Result, refuse};

/// Below 2^32, so that lines and fields can be counted in 32 bits.
pub(crate) const MAX_FILE_BYTES: u64 = 4_000_000_000;
/// Also bounds the leaves and the depth of a tree.
pub(crate) const MAX_POINTS: usize = 20_000_000;
/// Triangles, edges, flips or weights in one list.
pub(crate) const MAX_ROWS: usize = 100_000_000;
pub(crate) const MAX_COLUMNS: usize = 1_000;
pub(crate) const MAX_FIELDS: usize = 4 * MAX_ROWS;
pub(crate) const MAX_TRIANGULATIONS: usize = 1_000_000;

#[inline]
pub(crate) fn check(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        refuse!("there are more than {limit} {what}, the limit");
    }
    Ok(())
}

pub(crate) fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        refuse!("it is larger than {} GB, the limit", MAX_FILE_BYTES / 1_000_000_000);
    }
    Ok(())
}

pub(crate) fn check_version(found: u64, known: u32) -> Result<()> {
    if found > known.into() {
        refuse!(
            "it has format version {found}, but this flipdist reads up to version {known}; \
             upgrade flipdist"
        );
    }
    Ok(())
}

/// A list that refuses to be deserialized beyond `LIMIT` items.
#[derive(serde::Serialize)]
#[serde(transparent)]
pub(crate) struct Capped<T, const LIMIT: usize>(pub(crate) Vec<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for Capped<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Items<T, const LIMIT: usize>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for Items<T, LIMIT> {
            type Value = Capped<T, LIMIT>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a list")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
                let mut items = Vec::new();
                while let Some(item) = seq.next_element()? {
                    items.push(item);
                    check(items.len(), LIMIT, "items in the list").map_err(de::Error::custom)?;
                }
                Ok(Capped(items))
            }
        }

        deserializer.deserialize_seq(Items(PhantomData))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_stops_at_its_limit() {
        assert_eq!(serde_json::from_str::<Capped<u8, 2>>("[1, 2]").unwrap().0, [1, 2]);
        let error = serde_json::from_str::<Capped<u8, 2>>("[1, 2, 3, never read").err().unwrap();
        assert!(error.to_string().contains("more than 2 items"), "{error}");
    }
}
