//! Sparse vectors, and two ways to keep many of them in one allocation.

/// A non-zero of a sparse vector.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    index: u32,
    pub(super) value: f64,
}

impl Entry {
    pub(super) fn new(index: usize, value: f64) -> Self {
        Self { index: index as u32, value }
    }

    pub(super) fn index(self) -> usize {
        self.index as usize
    }
}

/// Drops the items from `first` on for which `keep` is false.
pub(super) fn retain_from<T>(items: &mut Vec<T>, first: usize, keep: &[bool]) {
    let mut flags = keep.iter();
    items.extract_if(first.., |_| flags.next() == Some(&false)).for_each(drop);
}

/// Sparse vectors end to end. Only the last one can grow.
#[derive(Clone, Debug)]
pub(super) struct Packed {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Default for Packed {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Packed {
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn get(&self, vector: usize) -> &[Entry] {
        &self.entries[self.starts[vector] as usize..self.starts[vector + 1] as usize]
    }

    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Adds to the vector that `close` will end.
    pub(super) fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
    }

    pub(super) fn close(&mut self) {
        self.starts.push(self.entries.len() as u32);
    }

    pub(super) fn push_vector(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.entries.extend(entries);
        self.close();
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.entries.truncate(self.starts[len] as usize);
    }

    pub(super) fn retain(&mut self, keep: &[bool]) {
        let first = keep.iter().take_while(|&&is_kept| is_kept).count();
        let (mut len, mut start) = (first, self.starts[first] as usize);
        for (vector, &is_kept) in keep.iter().enumerate().skip(first) {
            let end = self.starts[vector + 1] as usize;
            if is_kept {
                self.entries.copy_within(start..end, self.starts[len] as usize);
                self.starts[len + 1] = self.starts[len] + (end - start) as u32;
                len += 1;
            }
            start = end;
        }
        self.truncate(len);
    }

    /// Becomes the transpose of `other`, whose indices are below `len`.
    pub(super) fn transpose(&mut self, other: &Self, len: usize) {
        self.starts.clear();
        self.starts.resize(len + 2, 0);
        other.entries.iter().for_each(|entry| self.starts[entry.index() + 2] += 1);
        (2..len + 2).for_each(|index| self.starts[index] += self.starts[index - 1]);
        self.entries.resize(other.entries.len(), Entry::default());
        for vector in 0..other.len() {
            for entry in other.get(vector) {
                let next = &mut self.starts[entry.index() + 1];
                self.entries[*next as usize] = Entry::new(vector, entry.value);
                *next += 1;
            }
        }
        self.starts.pop();
    }
}

#[derive(Clone, Copy, Debug)]
struct Span {
    start: u32,
    end: u32,
    limit: u32,
}

/// Lists that can all grow. One that outgrows its room moves to the end.
#[derive(Clone, Debug, Default)]
pub(super) struct Lists<T> {
    spans: Vec<Span>,
    items: Vec<T>,
    /// How many of `items` are given to lists.
    used: usize,
}

impl<T: Copy + Default> Lists<T> {
    /// Starts again with one empty list for each capacity.
    pub(super) fn reset(&mut self, capacities: impl IntoIterator<Item = usize>) {
        self.spans.clear();
        let mut used = 0;
        self.spans.extend(capacities.into_iter().map(|capacity| {
            let start = used;
            used += capacity as u32;
            Span { start, end: start, limit: used }
        }));
        self.used = 0;
        self.reserve(used as usize);
    }

    fn reserve(&mut self, capacity: usize) -> Span {
        let start = self.used as u32;
        self.used += capacity;
        if self.items.len() < self.used {
            self.items.resize(self.used, T::default());
        }
        Span { start, end: start, limit: self.used as u32 }
    }

    pub(super) fn add_list(&mut self) {
        self.spans.push(Span { start: 0, end: 0, limit: 0 });
    }

    pub(super) fn truncate(&mut self, lists: usize) {
        self.spans.truncate(lists);
    }

    #[inline]
    pub(super) fn len(&self, list: usize) -> usize {
        (self.spans[list].end - self.spans[list].start) as usize
    }

    #[inline]
    pub(super) fn get(&self, list: usize) -> &[T] {
        let Span { start, end, .. } = self.spans[list];
        &self.items[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn get_mut(&mut self, list: usize) -> &mut [T] {
        let Span { start, end, .. } = self.spans[list];
        &mut self.items[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn push(&mut self, list: usize, item: T) {
        if self.spans[list].end == self.spans[list].limit {
            self.relocate(list);
        }
        let span = &mut self.spans[list];
        self.items[span.end as usize] = item;
        span.end += 1;
    }

    #[cold]
    fn relocate(&mut self, list: usize) {
        let Span { start, end, .. } = self.spans[list];
        let room = self.reserve(2 * (end - start) as usize + 4);
        self.items.copy_within(start as usize..end as usize, room.start as usize);
        self.spans[list] = Span { end: room.start + end - start, ..room };
    }

    pub(super) fn pop(&mut self, list: usize) {
        self.spans[list].end -= 1;
    }

    /// Takes out the first item that matches, and puts the last in its place.
    #[inline]
    pub(super) fn remove(&mut self, list: usize, matches: impl Fn(&T) -> bool) -> Option<T> {
        let items = self.get_mut(list);
        let at = items.iter().position(matches)?;
        let item = items[at];
        items[at] = items[items.len() - 1];
        self.pop(list);
        Some(item)
    }
}

/// A set of small numbers, as a list.
#[derive(Clone, Debug, Default)]
pub(super) struct IndexSet {
    members: Vec<u32>,
    is_member: Vec<bool>,
}

impl IndexSet {
    /// Makes room for the numbers below `len`, and drops any others.
    pub(super) fn resize(&mut self, len: usize) {
        if len < self.is_member.len() {
            self.members.retain(|&member| (member as usize) < len);
        }
        self.is_member.resize(len, false);
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub(super) fn insert(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_member[index], true) {
            self.members.push(index as u32);
        }
    }

    pub(super) fn pop(&mut self) -> Option<usize> {
        let index = self.members.pop()? as usize;
        self.is_member[index] = false;
        Some(index)
    }

    #[inline]
    pub(super) fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        let (members, is_member) = (&mut self.members[..], &mut self.is_member[..]);
        let mut len = 0;
        for at in 0..members.len() {
            let member = members[at];
            let is_kept = keep(member as usize);
            is_member[member as usize] = is_kept;
            members[len] = member;
            len += usize::from(is_kept);
        }
        self.members.truncate(len);
    }
}
