//! When to restart.

/// The failures in the shortest run.
const UNIT: u64 = 100;

/// Runs of 1, 1, 2, 1, 1, 2, 4, ... units: Luby's sequence, by Knuth's reluctant doubling.
#[derive(Debug)]
pub(super) struct Luby {
    round: u64,
    units: u64,
    failures: u64,
}

impl Luby {
    pub(super) fn new() -> Self {
        Self { round: 1, units: 1, failures: 0 }
    }

    pub(super) fn count_failure(&mut self) {
        self.failures += 1;
    }

    /// Says whether the run is over, and if so begins the next.
    pub(super) fn is_due(&mut self) -> bool {
        if self.failures < self.units * UNIT {
            return false;
        }
        self.failures = 0;
        if self.units == 1 << self.round.trailing_zeros() {
            (self.round, self.units) = (self.round + 1, 1);
        } else {
            self.units *= 2;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_follow_the_luby_sequence() {
        let mut luby = Luby::new();
        let mut run = || {
            let is_over = |_: &u64| {
                luby.count_failure();
                luby.is_due()
            };
            (1..1000).find(is_over).map(|failures| failures / UNIT)
        };
        let runs: Vec<u64> = (0..15).filter_map(|_| run()).collect();
        assert_eq!(runs, [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }
}
