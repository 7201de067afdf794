//! A list for each small number, all in one array.

use std::ops::Index;

pub(super) struct Lists<T> {
    /// By key, and one more: where its items begin.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Each entry is a key below `keys`, and an item. The items of a key keep their order.
    pub(super) fn new(keys: usize, entries: &[(usize, T)]) -> Self {
        let mut starts = vec![0; keys + 1];
        entries.iter().for_each(|entry| starts[entry.0] += 1);
        for key in 1..=keys {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); entries.len()];
        for &(key, item) in entries.iter().rev() {
            starts[key] -= 1;
            items[starts[key] as usize] = item;
        }
        Self { starts, items }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
