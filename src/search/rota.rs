//! A bandit that shares counted work among alternatives, with more for those that lately won.

use crate::tuning::search::{MEMORY_FRACTION, MEMORY_WORK, Share};

#[derive(Debug)]
struct Entry {
    share: Share,
    /// The work that it has had, divided by its share at the time. The lowest goes next.
    clock: f64,
    wins: f64,
}

#[derive(Debug, Default)]
pub(super) struct Rota {
    entries: Vec<Entry>,
    total_work: f64,
}

impl Rota {
    /// Adds an alternative that counts as having had `work` already.
    pub(super) fn add(&mut self, share: Share, work: u64) {
        self.entries.push(Entry { share, clock: work as f64 / share.least, wins: 0.0 });
    }

    /// The index of the alternative to run next. Those that are not ready save up nothing.
    pub(super) fn next(&mut self, is_ready: impl Fn(usize) -> bool) -> Option<usize> {
        let ready = self.entries.iter().enumerate().filter(|&(index, _)| is_ready(index));
        let (index, now) =
            ready.map(|(index, entry)| (index, entry.clock)).min_by(|a, b| a.1.total_cmp(&b.1))?;
        self.entries.iter_mut().for_each(|entry| entry.clock = entry.clock.max(now));
        Some(index)
    }

    pub(super) fn record(&mut self, index: usize, work: u64, has_won: bool) {
        let work = work.max(1) as f64;
        self.total_work += work;
        // Wins come further apart as a run goes on, so they are remembered for longer.
        let memory = MEMORY_FRACTION * self.total_work + MEMORY_WORK;
        self.entries.iter_mut().for_each(|entry| entry.wins *= memory / (memory + work));
        self.entries[index].wins += f64::from(has_won);
        let all_wins: f64 = self.entries.iter().map(|entry| entry.wins).sum();
        let Entry { share, clock, wins } = &mut self.entries[index];
        *clock += work / (share.least + share.bonus * *wins / (all_wins + 1.0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of a thousand equal turns the first of two alternatives gets.
    fn turns_of_first(rota: &mut Rota, winner: Option<usize>) -> usize {
        let turn = |_: &u32| {
            let index = rota.next(|_| true).unwrap();
            rota.record(index, 1_000_000, winner == Some(index));
            index == 0
        };
        (0..1000).filter(turn).count()
    }

    #[test]
    fn work_follows_the_wins_and_returns_to_the_shares() {
        let mut rota = Rota::default();
        [1.0, 3.0].into_iter().for_each(|least| rota.add(Share { least, bonus: 8.0 }, 0));
        assert!(turns_of_first(&mut rota, None).abs_diff(250) <= 1);
        assert!(turns_of_first(&mut rota, Some(0)) > 700);
        let later = (0..30).map(|_| turns_of_first(&mut rota, None)).last().unwrap();
        assert!(later.abs_diff(250) < 10);
    }
}
