//! Choosing the next variable from a list: first-fail, dom/wdeg (Boussemart, Hemery, Lecoutre and
//! Sais, 2004), impact (Refalo, 2004) and the rest of MiniZinc's variable choices.

use std::cmp::Reverse;

use super::tournament::Tournament;
use crate::engine::{Cell, Store};
use crate::model::{Merit, Var, VariableChoice};
use crate::propagators::Operand;
use crate::search::space::Space;
use crate::tuning::large::RANKED_VARS;

/// How much of a list of variables is known to be fixed.
pub(crate) struct FixedPrefix(Cell);

impl FixedPrefix {
    pub(crate) fn new(store: &mut Store) -> Self {
        Self(store.cells.add([0]))
    }

    /// The index of the first operand that is not fixed.
    #[inline]
    pub(crate) fn first_open(&self, operands: &[Operand], store: &mut Store) -> Option<usize> {
        let start = store.cells.get(self.0) as usize;
        let skipped =
            operands[start..].iter().take_while(|operand| operand.is_fixed(store)).count();
        if skipped > 0 {
            store.cells.set(self.0, (start + skipped) as i64);
        }
        Some(start + skipped).filter(|&index| index < operands.len())
    }
}

/// How much of the search space a decision on each variable has removed, on average.
struct Impacts {
    averages: Vec<f64>,
    /// The variable of the last decision, and the logarithm of the space and the number of
    /// failures before it.
    pending: Option<(usize, f64, u64)>,
}

impl Impacts {
    const NEWEST_WEIGHT: f64 = 0.25;

    /// Credits the last decision with having left a space of this logarithm, or none if it failed.
    fn settle(&mut self, log_space: f64, failures: u64) {
        if let Some((index, before, earlier_failures)) = self.pending.take() {
            let left = (log_space - before).min(0.0).exp();
            let impact = if failures > earlier_failures { 1.0 } else { 1.0 - left };
            self.averages[index] += Self::NEWEST_WEIGHT * (impact - self.averages[index]);
        }
    }
}

/// Variables to fix, and the order in which to take them.
pub(crate) struct VariableOrder {
    operands: Vec<Operand>,
    /// By operand: the number of constraints on it.
    degrees: Vec<u32>,
    choices: Vec<VariableChoice>,
    fixed: FixedPrefix,
    impacts: Impacts,
    /// The indices that the choices so far could not tell apart.
    ties: Vec<usize>,
    /// For a long list with one choice that [`key`] knows.
    tournament: Option<Box<Tournament>>,
}

/// A variable as [`VariableOrder::new`] takes it.
pub(super) fn candidate(var: Var, space: &Space<'_>) -> (Operand, u32) {
    (space.operand(var), space.problem.degrees[var.index()])
}

impl VariableOrder {
    /// Takes the model's `vars` by one choice, and breaks ties by their order.
    pub(crate) fn of_vars(vars: &[Var], choice: VariableChoice, space: &mut Space<'_>) -> Self {
        Self::new(vars.iter().map(|&var| candidate(var, space)).collect(), &[choice], space)
    }

    /// Each variable comes with its number of constraints. Each choice breaks earlier ties.
    pub(super) fn new(
        vars: Vec<(Operand, u32)>,
        choices: &[VariableChoice],
        space: &mut Space<'_>,
    ) -> Self {
        let Space { engine, scores, .. } = space;
        let (operands, degrees): (Vec<_>, _) = vars.into_iter().unzip();
        let mut impacts = Impacts { averages: Vec::new(), pending: None };
        for choice in choices {
            match *choice {
                VariableChoice::DomWDeg => scores.track(Merit::Failures, engine),
                VariableChoice::Merit { merit, .. } => scores.track(merit, engine),
                // An untried variable counts as having full impact, so that each gets its turn.
                VariableChoice::Impact => impacts.averages = vec![1.0; operands.len()],
                _ => {}
            }
        }
        let choices =
            choices.iter().copied().take_while(|&choice| choice != VariableChoice::InputOrder);
        let fixed = FixedPrefix::new(&mut engine.store);
        let choices: Vec<_> = choices.collect();
        let is_keyed = matches!(choices[..], [choice] if has_key(choice));
        let tournament = (is_keyed && RANKED_VARS.is_passed_by(operands.len()))
            .then(|| Box::new(Tournament::new(&operands, &mut engine.store)));
        Self { operands, degrees, choices, fixed, impacts, ties: Vec::new(), tournament }
    }

    /// The variable to branch on, unless all are fixed.
    #[inline]
    pub(crate) fn select(&mut self, space: &mut Space<'_>) -> Option<Operand> {
        let Some(first) = self.fixed.first_open(&self.operands, &mut space.engine.store) else {
            self.impacts.settle(0.0, space.counts.failures);
            return None;
        };
        if self.choices.is_empty() {
            return Some(self.operands[first]);
        }
        if RANKED_VARS.is_passed_by(self.operands.len())
            && let Some(index) = self.select_without_scan(first, space)
        {
            return Some(self.operands[index]);
        }
        let index = self.select_by_scan(first, space);
        Some(self.operands[index])
    }

    fn select_without_scan(&mut self, first: usize, space: &mut Space<'_>) -> Option<usize> {
        let Self { operands, degrees, choices, tournament, .. } = self;
        if choices[0] == VariableChoice::Random {
            let mut draws = (first..operands.len()).map(|_| space.rng.usize(first..operands.len()));
            return draws.find(|&index| !operands[index].is_fixed(&space.engine.store));
        }
        let tournament = tournament.as_mut()?;
        let failures = space.counts.failures * u64::from(choices[0] == VariableChoice::DomWDeg);
        let changed = tournament.note_changes(failures, &mut space.engine.store);
        space.charge(changed as u64 / 2);
        let index =
            tournament.winner(|index| key(choices[0], operands[index], degrees[index], space));
        #[cfg(test)]
        assert_eq!(index, self.select_by_scan(first, space));
        Some(index)
    }

    #[inline]
    fn select_by_scan(&mut self, first: usize, space: &mut Space<'_>) -> usize {
        let (operands, store) = (&self.operands, &space.engine.store);
        self.ties.clear();
        self.ties.extend((first..operands.len()).filter(|&index| !operands[index].is_fixed(store)));
        space.charge(self.ties.len() as u64 / 4);
        self.break_ties(space)
    }

    /// The best of `candidates`, which are indices of variables that may be fixed.
    pub(super) fn select_among(&mut self, candidates: &[usize], space: &mut Space<'_>) -> usize {
        candidates.clone_into(&mut self.ties);
        self.break_ties(space)
    }

    #[inline]
    fn break_ties(&mut self, space: &mut Space<'_>) -> usize {
        let Self { operands, degrees, impacts, ties, .. } = self;
        let (engine, store) = (&space.engine, &space.engine.store);
        let size = |index: usize| operands[index].size(store);
        let merit_of = |merit, index: usize| {
            space.scores.get(merit, operands[index].subject(store), degrees[index], engine)
        };
        let mut log_space = None;
        for choice in &self.choices {
            match *choice {
                VariableChoice::InputOrder => break,
                VariableChoice::FirstFail => keep_least(ties, size),
                VariableChoice::AntiFirstFail => keep_least(ties, |index| Reverse(size(index))),
                VariableChoice::Smallest => keep_least(ties, |index| operands[index].min(store)),
                VariableChoice::Largest => {
                    keep_least(ties, |index| Reverse(operands[index].max(store)))
                }
                VariableChoice::SmallestLargest => {
                    keep_least(ties, |index| operands[index].max(store))
                }
                VariableChoice::LargestSmallest => {
                    keep_least(ties, |index| Reverse(operands[index].min(store)))
                }
                VariableChoice::Random => {
                    ties[0] = ties[space.rng.usize(..ties.len())];
                    ties.truncate(1);
                }
                VariableChoice::Occurrence => keep_least(ties, |index| Reverse(degrees[index])),
                VariableChoice::MostConstrained => {
                    keep_least(ties, |index| (size(index), Reverse(degrees[index])));
                }
                VariableChoice::MaxRegret => keep_least(ties, |index| {
                    let min = operands[index].min(store);
                    Reverse(
                        operands[index].next_value(store, min + 1).map(|next| next.abs_diff(min)),
                    )
                }),
                VariableChoice::DomWDeg => {
                    keep_least(ties, |index| size(index) as f64 / merit_of(Merit::Failures, index));
                }
                VariableChoice::Merit { merit, is_per_value, is_largest } => {
                    keep_least(ties, |index| {
                        let divisor = if is_per_value { size(index) as f64 } else { 1.0 };
                        merit_of(merit, index) / if is_largest { -divisor } else { divisor }
                    })
                }
                VariableChoice::Impact => {
                    let log_size = (0..operands.len()).map(|index| (size(index) as f64).ln()).sum();
                    impacts.settle(*log_space.insert(log_size), space.counts.failures);
                    keep_least(ties, |index| -impacts.averages[index]);
                }
            }
        }
        impacts.pending = log_space.map(|log_size| (ties[0], log_size, space.counts.failures));
        ties[0]
    }
}

fn has_key(choice: VariableChoice) -> bool {
    use VariableChoice::{Impact, InputOrder, Merit, Random};
    !matches!(choice, InputOrder | Random | Impact | Merit { .. })
}

/// A number that is least for the open variable that `choice` takes.
fn key(choice: VariableChoice, operand: Operand, degree: u32, space: &Space<'_>) -> Option<u128> {
    let store = &space.engine.store;
    let (min, max) = (operand.min(store), operand.max(store));
    if min == max {
        return None;
    }
    let rank = |value: i64| value.abs_diff(i64::MIN);
    let first = match choice {
        VariableChoice::FirstFail | VariableChoice::MostConstrained => operand.size(store),
        VariableChoice::AntiFirstFail => !operand.size(store),
        VariableChoice::Smallest => rank(min),
        VariableChoice::Largest => !rank(max),
        VariableChoice::SmallestLargest => rank(max),
        VariableChoice::LargestSmallest => !rank(min),
        VariableChoice::Occurrence => (!degree).into(),
        VariableChoice::MaxRegret => !operand.next_value(store, min + 1)?.abs_diff(min),
        // Positive floats order as their bits do.
        VariableChoice::DomWDeg => {
            let failures =
                space.scores.get(Merit::Failures, operand.subject(store), degree, &space.engine);
            (operand.size(store) as f64 / failures).to_bits()
        }
        _ => unreachable!("{choice:?} has no key"),
    };
    let second = if choice == VariableChoice::MostConstrained { !degree } else { 0 };
    Some(u128::from(first) << 32 | u128::from(second))
}

/// Keeps the indices with the least key, in their order. There is at least one.
#[inline]
fn keep_least<K: PartialOrd>(indices: &mut Vec<usize>, key: impl Fn(usize) -> K) {
    let (mut least, mut kept) = (key(indices[0]), 1);
    for place in 1..indices.len() {
        let key = key(indices[place]);
        if key <= least {
            kept = if key < least { 0 } else { kept };
            indices[kept] = indices[place];
            (least, kept) = (key, kept + 1);
        }
    }
    indices.truncate(kept);
}
