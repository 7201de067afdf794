//! A multi-armed bandit that shares counted work among alternatives, with more for those that lately
//! won. It is stride scheduling (Waldspurger and Weihl, 1995) with shares that adapt.

/// A win is remembered for this part of all the work so far, plus this much.
const MEMORY_FRACTION: f64 = 0.2;
const MEMORY_WORK: f64 = 1e6;

/// An alternative's part of the work, relative to the others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    /// It is positive.
    pub(crate) least: f64,
    /// What it gets on top if all the recent wins are its own.
    pub(crate) bonus: f64,
}

#[derive(Debug)]
struct Arm {
    share: Share,
    /// The work that it has had, divided by its share at the time. The lowest goes next.
    clock: f64,
    wins: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Bandit {
    arms: Vec<Arm>,
    total_work: f64,
}

impl Bandit {
    /// Adds an alternative that counts as having had `work` already.
    pub(crate) fn add(&mut self, share: Share, work: u64) {
        self.arms.push(Arm { share, clock: work as f64 / share.least, wins: 0.0 });
    }

    pub(crate) fn set_share(&mut self, index: usize, share: Share) {
        self.arms[index].share = share;
    }

    /// The index of the alternative to run next. Those that are not ready save up nothing.
    pub(crate) fn next(&mut self, is_ready: impl Fn(usize) -> bool) -> Option<usize> {
        let ready = self.arms.iter().enumerate().filter(|&(index, _)| is_ready(index));
        let (index, now) =
            ready.map(|(index, arm)| (index, arm.clock)).min_by(|a, b| a.1.total_cmp(&b.1))?;
        self.arms.iter_mut().for_each(|arm| arm.clock = arm.clock.max(now));
        Some(index)
    }

    pub(crate) fn record(&mut self, index: usize, work: u64, has_won: bool) {
        self.record_gain(index, work, has_won.into());
    }

    /// A usual win has a `gain` of one.
    pub(crate) fn record_gain(&mut self, index: usize, work: u64, gain: f64) {
        let work = work.max(1) as f64;
        self.total_work += work;
        // Wins come further apart as a run goes on, so they are remembered for longer.
        let memory = MEMORY_FRACTION * self.total_work + MEMORY_WORK;
        self.arms.iter_mut().for_each(|arm| arm.wins *= memory / (memory + work));
        self.arms[index].wins += gain;
        let all_wins: f64 = self.arms.iter().map(|arm| arm.wins).sum();
        let Arm { share, clock, wins } = &mut self.arms[index];
        *clock += work / (share.least + share.bonus * *wins / (all_wins + 1.0));
    }
}

/// Rates the drops of a cost against the recent ones, so that creeping earns little.
#[derive(Debug, Default)]
pub(crate) struct Gains {
    usual: f64,
}

impl Gains {
    /// A running mean of the drops, or zero before the first.
    pub(crate) fn usual(&self) -> f64 {
        self.usual
    }

    /// The gain to record for a drop.
    pub(crate) fn rate(&mut self, drop: u64) -> f64 {
        let drop = drop.max(1) as f64;
        self.usual = if self.usual == 0.0 { drop } else { self.usual.powf(0.8) * drop.powf(0.2) };
        (drop / self.usual).clamp(0.1, 10.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of a thousand equal turns the first of two alternatives gets.
    fn turns_of_first(bandit: &mut Bandit, winner: Option<usize>) -> usize {
        let turn = |_: &u32| {
            let index = bandit.next(|_| true).unwrap();
            bandit.record(index, 1_000_000, winner == Some(index));
            index == 0
        };
        (0..1000).filter(turn).count()
    }

    #[test]
    fn work_follows_the_wins_and_returns_to_the_shares() {
        let mut bandit = Bandit::default();
        [1.0, 3.0].into_iter().for_each(|least| bandit.add(Share { least, bonus: 8.0 }, 0));
        assert!(turns_of_first(&mut bandit, None).abs_diff(250) <= 1);
        assert!(turns_of_first(&mut bandit, Some(0)) > 700);
        let later = (0..30).map(|_| turns_of_first(&mut bandit, None)).last().unwrap();
        assert!(later.abs_diff(250) < 10);
    }
}
