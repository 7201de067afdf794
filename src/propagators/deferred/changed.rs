//! The entries of a constraint that a run has yet to look at.

/// After a failure it may hold entries that are as they were, which costs only a look.
pub(super) struct Changed {
    indices: Vec<u32>,
    is_listed: Box<[bool]>,
}

impl Changed {
    pub(super) fn all(count: usize) -> Self {
        Self { indices: (0..count as u32).rev().collect(), is_listed: vec![true; count].into() }
    }

    #[inline]
    pub(super) fn push(&mut self, index: u32) {
        if !std::mem::replace(&mut self.is_listed[index as usize], true) {
            self.indices.push(index);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<usize> {
        let index = self.indices.pop()? as usize;
        self.is_listed[index] = false;
        Some(index)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.indices.iter().map(|&index| index as usize)
    }
}
