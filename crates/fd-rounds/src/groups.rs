//! Many short lists in one allocation.

/// For each key below a count, the values that were listed with it, in order.
pub(crate) struct Groups<T> {
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    pub(crate) fn new(keys: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let filler = pairs.clone().next();
        let mut values = filler.map_or(Vec::new(), |(_, value)| vec![value; starts[keys + 1]]);
        pairs.for_each(|(key, value)| {
            let next = &mut starts[key as usize + 1];
            values[*next] = value;
            *next += 1;
        });
        Self { starts, values }
    }

    pub(crate) fn of(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize]..self.starts[key as usize + 1]]
    }
}
