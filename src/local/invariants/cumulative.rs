//! `cumulative`. The violation is the area of the profile above the capacity. A task's change
//! looks only at the windows that it leaves and enters, whatever the horizon.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{Task, Var};

pub(super) struct Cumulative {
    tasks: Box<[Task]>,
    capacity: Var,
    /// For each task, its start, end and demand as last counted. Then the capacity, the violation,
    /// and the last task to add to that.
    cells: usize,
    /// The times at which the load changes, and by how much.
    events: Vec<(i64, i64)>,
}

impl Cumulative {
    /// No duration, demand or capacity can be negative.
    pub(super) fn new(tasks: &[Task], capacity: Var, state: &mut State) -> Self {
        let cells = state.allocate(3 * tasks.len() + 3);
        Self { tasks: tasks.into(), capacity, cells, events: Vec::new() }
    }

    fn counted(&self, task: usize, state: &State) -> [i64; 3] {
        std::array::from_fn(|part| state.get(self.cells + 3 * task + part))
    }

    fn count(&self, task: usize, state: &mut State) {
        let Task { start, duration, demand } = self.tasks[task];
        let parts =
            [state.value(start), state.value(start) + state.value(duration), state.value(demand)];
        (0..3).for_each(|part| state.set(self.cells + 3 * task + part, parts[part]));
    }

    /// The cells of the capacity, the violation and the culprit.
    fn totals(&self) -> [usize; 3] {
        std::array::from_fn(|part| self.cells + 3 * self.tasks.len() + part)
    }

    /// The pieces of the profile within a window, without one task: begin, end and load.
    fn profile(
        &mut self,
        without: Option<usize>,
        (from, to): (i64, i64),
        state: &mut State,
    ) -> impl DoubleEndedIterator<Item = (i64, i64, i64)> + use<'_> {
        self.events.clear();
        self.events.extend([(from, 0), (to, 0)]);
        for (task, cells) in
            state.slice(self.cells, 3 * self.tasks.len()).chunks_exact(3).enumerate()
        {
            let (start, end) = (cells[0].max(from), cells[1].min(to));
            if start < end && cells[2] > 0 && Some(task) != without {
                self.events.extend([(start, cells[2]), (end, -cells[2])]);
            }
        }
        state.steps += (self.tasks.len() / 2 + 6 * self.events.len()) as u64;
        self.events.sort_unstable_by_key(|event| event.0);
        (1..self.events.len()).for_each(|at| self.events[at].1 += self.events[at - 1].1);
        let pieces = self.events.windows(2).map(|pair| (pair[0].0, pair[1].0, pair[0].1));
        pieces.filter(|piece| piece.0 < piece.1)
    }

    /// What a task adds to the violation.
    fn blame(&mut self, task: usize, state: &mut State) -> i64 {
        let ([start, end, demand], capacity) =
            (self.counted(task, state), state.get(self.totals()[0]));
        if demand == 0 {
            return 0;
        }
        let pieces = self.profile(Some(task), (start, end), state);
        pieces
            .map(|(from, to, load)| (to - from) * (load + demand - capacity).clamp(0, demand))
            .sum()
    }

    fn horizon(&self, state: &State) -> (i64, i64) {
        let tasks = (0..self.tasks.len()).map(|task| self.counted(task, state));
        tasks.fold((0, 0), |(from, to), [start, end, _]| (from.min(start), to.max(end)))
    }

    fn recount(&mut self, state: &mut State) {
        let capacity = state.value(self.capacity);
        let pieces = self.profile(None, self.horizon(state), state);
        let area = pieces.map(|(from, to, load)| (to - from) * (load - capacity).max(0)).sum();
        state.set(self.totals()[0], capacity);
        state.set(self.totals()[1], area);
    }

    /// The first start from `near` on, or else back, at which the task overloads nothing.
    fn slide(&mut self, task: usize, near: i64, is_later: bool, state: &mut State) -> Option<i64> {
        let ([start, end, demand], var) = (self.counted(task, state), self.tasks[task].start);
        let ((min, max), length) = (state.bounds(var), end - start);
        let room = state.value(self.capacity) - demand;
        let window = if is_later { (near, max + length) } else { (min, near + length) };
        let mut full = self.profile(Some(task), window, state).filter(|piece| piece.2 > room);
        let mut at = near;
        while let Some((from, to, _)) = if is_later { full.next() } else { full.next_back() } {
            if from >= at + length || to <= at {
                break;
            }
            at = if is_later { to } else { from - length };
        }
        state.allows(var, at).then_some(at)
    }

    /// A task that runs at `time`, and `is_wanted`.
    fn running(
        &self,
        time: i64,
        state: &mut State,
        is_wanted: impl Fn(usize, &State) -> bool,
    ) -> Option<usize> {
        state.find(self.tasks.len(), |task, state| {
            let [start, end, demand] = self.counted(task, state);
            (demand > 0 && (start..end).contains(&time) && is_wanted(task, state)).then_some(task)
        })
    }

    /// A time in the window at which the load is too high, and that load.
    fn overload(&mut self, window: (i64, i64), state: &mut State) -> Option<(i64, i64)> {
        let capacity = state.value(self.capacity);
        let pieces = self.profile(None, window, state).filter(|piece| piece.2 > capacity);
        let pieces: Vec<_> = pieces.map(|piece| (piece.0, piece.2)).collect();
        state.rng.choice(pieces)
    }
}

impl Invariant for Cumulative {
    fn inputs(&self) -> Vec<Var> {
        let parts = self.tasks.iter().flat_map(|task| [task.start, task.duration, task.demand]);
        parts.chain([self.capacity]).collect()
    }

    fn reset(&mut self, state: &mut State) {
        (0..self.tasks.len()).for_each(|task| self.count(task, state));
        self.recount(state);
    }

    fn update(&mut self, slot: usize, _: i64, state: &mut State) -> bool {
        let (task, [_, area, culprit]) = (slot / 3, self.totals());
        if task == self.tasks.len() {
            self.recount(state);
            return true;
        }
        let before = if state.get(area) == 0 { 0 } else { self.blame(task, state) };
        self.count(task, state);
        let after = self.blame(task, state);
        state.add(area, after - before);
        if after > 0 {
            state.set(culprit, task as i64);
        }
        after != before
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.get(self.totals()[1])
    }

    fn unit(&self, state: &State) -> f64 {
        let area =
            |task: &Task| state.bounds(task.duration).1 as f64 * state.bounds(task.demand).1 as f64;
        (self.tasks.iter().map(area).sum::<f64>() / (2 * self.tasks.len() + 1) as f64).max(1.0)
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let [start, end, _] = self.counted(state.get(self.totals()[2]) as usize, state);
        let nearby = self.overload((start, end), state);
        let (time, load) = nearby.or_else(|| self.overload(self.horizon(state), state))?;
        let can_move = |task: usize, state: &State| state.can_move(self.tasks[task].start);
        let task = self
            .running(time, state, can_move)
            .or_else(|| self.running(time, state, |_, _| true))?;
        let Task { start, duration, demand } = self.tasks[task];
        let (now, excess) = (state.value(start), load - state.value(self.capacity));
        state.find(6, |way, state| match way {
            0 => state.wish(self.capacity, load),
            1 => state.wish(demand, state.value(demand) - excess),
            2 => state.wish(duration, time - now),
            _ if !state.can_move(start) => None,
            _ => {
                let is_later = state.rng.bool();
                let fit = self.slide(task, now, is_later, state);
                let fit = fit.or_else(|| self.slide(task, now, !is_later, state));
                fit.map(|at| (start, at)).or_else(|| state.random_wish(start))
            }
        })
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.tasks.iter().map(|task| task.start).collect()
    }

    /// Shifts the task to where it fits, or lets it change places with one that is in its way.
    fn complete(&mut self, task: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        let ([start, end, _], var) = (self.counted(task, state), self.tasks[task].start);
        match state.rng.u8(..4) {
            0 => {}
            1 => {
                let Some(other) = self.running(value, state, |other, _| other != task) else {
                    return;
                };
                let [its_start, its_end, _] = self.counted(other, state);
                let (mine, its) = match start < its_start {
                    true => (its_end - (end - start), start),
                    false => (its_start, end - (its_end - its_start)),
                };
                out.extend([(var, mine), (self.tasks[other].start, its)]);
            }
            _ => {
                let onward = self.slide(task, value, value > start, state);
                let fit = onward.or_else(|| self.slide(task, value, value < start, state));
                out.extend(fit.filter(|&at| at != start).map(|at| (var, at)));
            }
        }
    }
}
