//! The best assignment so far, kept up to date by copying only what has changed since.

pub(super) struct Record {
    pub(super) values: Vec<i64>,
    /// The number of violated constraints, and then the cost.
    pub(super) quality: (usize, i64),
    /// The indices of the variables that may differ from the present assignment, each once.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl Record {
    pub(super) const WORST: (usize, i64) = (usize::MAX, i64::MAX);

    pub(super) fn new(vars: usize) -> Self {
        let stale = (0..vars as u32).collect();
        Self { values: vec![0; vars], quality: Self::WORST, stale, is_stale: vec![true; vars] }
    }

    /// Takes note that a cell has been written, which need not be one of its variables.
    #[inline]
    pub(super) fn touch(&mut self, cell: u32) {
        if let Some(is_stale @ false) = self.is_stale.get_mut(cell as usize) {
            *is_stale = true;
            self.stale.push(cell);
        }
    }

    pub(super) fn offer(&mut self, values: &[i64], quality: (usize, i64)) {
        if quality < self.quality {
            self.quality = quality;
            for index in self.stale.drain(..).map(|index| index as usize) {
                (self.values[index], self.is_stale[index]) = (values[index], false);
            }
        }
    }
}
