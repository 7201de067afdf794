//! Keeping a run within `--memory-limit`.

/// Above this part of the limit, learnt clauses are shed whenever memory has grown.
const SHEDDING_PERCENT: u64 = 80;
/// Growth of less than this part of the limit is noise.
const NOISE_PERCENT: u64 = 1;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Pressure {
    Bearable,
    High,
    TooHigh,
}

pub(super) struct Gauge {
    limit: u64,
    /// The use above which clauses are next shed.
    threshold: u64,
}

impl Gauge {
    pub(super) fn new(limit: u64) -> Self {
        Self { limit, threshold: limit / 100 * SHEDDING_PERCENT }
    }

    pub(super) fn read(&mut self, bytes: u64) -> Pressure {
        if bytes > self.limit {
            Pressure::TooHigh
        } else if bytes > self.threshold {
            self.threshold = bytes + self.limit / 100 * NOISE_PERCENT;
            Pressure::High
        } else {
            Pressure::Bearable
        }
    }
}

/// The physical memory of this process, in bytes, if the system tells.
pub(super) fn in_use() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64)
}

#[cfg(test)]
mod tests {
    use super::Pressure::*;
    use super::*;

    #[test]
    fn clauses_go_first_and_only_while_memory_grows() {
        let mut gauge = Gauge::new(1_000);
        let pressures = [500, 810, 815, 700, 850, 1_001].map(|bytes| gauge.read(bytes));
        assert_eq!(pressures, [Bearable, High, Bearable, Bearable, High, TooHigh]);
    }
}
