//! Automata, for the constraints on words.

use std::sync::Arc;

use crate::flatzinc::Checked;
use crate::model::{self, Transition};

/// States are kept in an array, so their numbers cost memory.
const MAX_STATE: u32 = 10_000_000;

/// A finite automaton for [`regular`](super::globals::regular),
/// [`cost_regular`](super::globals::cost_regular) and [`step`](super::globals::step). A decision
/// diagram is one whose states are its nodes.
///
/// States count from one. Clones share their memory.
#[derive(Clone, Debug)]
pub struct Automaton(Result<Arc<model::Automaton>, String>);

impl Automaton {
    /// Each transition is `(from, symbol, to)`. Several may leave a state on one symbol.
    pub fn new(
        start: u32,
        accepting: impl IntoIterator<Item = u32>,
        transitions: impl IntoIterator<Item = (u32, i64, u32)>,
    ) -> Self {
        let free = transitions.into_iter().map(|(from, symbol, to)| (from, symbol, to, 0));
        Self::with_costs(start, accepting, free)
    }

    /// Each transition is `(from, symbol, to, cost)`.
    pub fn with_costs(
        start: u32,
        accepting: impl IntoIterator<Item = u32>,
        transitions: impl IntoIterator<Item = (u32, i64, u32, i64)>,
    ) -> Self {
        Self(build(start, &Vec::from_iter(accepting), Vec::from_iter(transitions)))
    }

    pub(super) fn any(&self) -> Checked<Arc<model::Automaton>> {
        Ok(self.0.clone()?)
    }

    pub(super) fn deterministic(&self) -> Checked<Arc<model::Automaton>> {
        let automaton = self.any()?;
        match automaton.ambiguous_state() {
            Some(index) => {
                Err(format!("two transitions leave state {} on one symbol", index + 1).into())
            }
            None => Ok(automaton),
        }
    }
}

fn build(
    start: u32,
    accepting: &[u32],
    mut transitions: Vec<(u32, i64, u32, i64)>,
) -> Result<Arc<model::Automaton>, String> {
    let ends = transitions.iter().flat_map(|&(from, _, to, _)| [from, to]);
    let states = ends.chain(accepting.iter().copied()).chain([start]);
    if let Some(state) = states.clone().find(|state| !(1..=MAX_STATE).contains(state)) {
        return Err(format!("the state {state} is not in 1..={MAX_STATE}"));
    }
    let mut flags = vec![false; states.max().unwrap_or(start) as usize];
    accepting.iter().for_each(|&state| flags[state as usize - 1] = true);
    transitions.sort_unstable();
    transitions.dedup();
    let transitions = transitions.into_iter().map(|(from, symbol, to, cost)| Transition {
        from: from - 1,
        first: symbol,
        last: symbol,
        to: to - 1,
        cost,
    });
    Ok(Arc::new(model::Automaton::new(transitions.collect(), start - 1, flags)))
}
