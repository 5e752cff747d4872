//! Many short lists in one allocation.

/// For each key below a count, such as a vertex, the values that were listed with it.
///
/// ```
/// let groups = fd_tri::Groups::new(3, [(2, 'b'), (0, 'c'), (2, 'a')].into_iter());
/// assert_eq!([0, 1, 2, 3].map(|key| groups.of(key)), [&['c'][..], &[], &['b', 'a'], &[]]);
/// ```
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// A counting sort, which keeps the order of each key's values.
    ///
    /// # Panics
    /// If a key is not below `keys`, or there are 2^32 pairs or more.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let (mut starts, mut count) = (vec![0_u32; keys + 2], 0_u32);
        pairs.clone().for_each(|(key, _)| {
            count = count.checked_add(1).expect("there are fewer than 2^32 pairs");
            starts[key as usize + 2] += 1;
        });
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let filler = pairs.clone().next();
        let mut values = filler.map_or(Vec::new(), |(_, value)| vec![value; count as usize]);
        pairs.for_each(|(key, value)| {
            let next = &mut starts[key as usize + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        starts.pop();
        Self { starts, values }
    }

    /// The values of a key. One that is out of range has none.
    #[inline]
    pub fn of(&self, key: u32) -> &[T] {
        match self.starts.get(key as usize..).and_then(<[u32]>::first_chunk) {
            Some(&[from, to]) => &self.values[from as usize..to as usize],
            None => &[],
        }
    }

    /// The same, with each key's values sorted.
    pub(crate) fn sorted(mut self) -> Self
    where
        T: Ord,
    {
        for range in self.starts.windows(2) {
            self.values[range[0] as usize..range[1] as usize].sort_unstable();
        }
        self
    }
}
