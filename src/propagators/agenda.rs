//! The parts of a large constraint that wait to be looked at, each listed once.

pub(super) struct Agenda {
    waiting: Vec<u32>,
    is_waiting: Box<[bool]>,
}

impl Agenda {
    /// One on which all of `count` parts wait.
    pub(super) fn full(count: usize) -> Self {
        Self { waiting: (0..count as u32).rev().collect(), is_waiting: vec![true; count].into() }
    }

    #[inline]
    pub(super) fn push(&mut self, part: usize) {
        if !std::mem::replace(&mut self.is_waiting[part], true) {
            self.waiting.push(part as u32);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<usize> {
        let part = self.waiting.pop()? as usize;
        self.is_waiting[part] = false;
        Some(part)
    }
}
