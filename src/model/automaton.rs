//! Finite automata with costs. A decision diagram is one whose states are its nodes.

/// From `from`, each symbol in `first..=last` can lead to `to`, at a cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition {
    pub(crate) from: u32,
    pub(crate) first: i64,
    pub(crate) last: i64,
    pub(crate) to: u32,
    pub(crate) cost: i64,
}

/// States count from zero.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Automaton {
    /// In ascending order.
    transitions: Vec<Transition>,
    /// By state, and one more: where its transitions begin.
    firsts: Vec<usize>,
    pub(crate) start: u32,
    /// One flag for each state.
    pub(crate) accepting: Vec<bool>,
}

impl Automaton {
    pub(crate) fn new(mut transitions: Vec<Transition>, start: u32, accepting: Vec<bool>) -> Self {
        transitions.sort_unstable();
        let first = |state: u32| transitions.partition_point(|each| each.from < state);
        let firsts = (0..=accepting.len() as u32).map(first).collect();
        Self { transitions, firsts, start, accepting }
    }

    pub(crate) fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    pub(crate) fn leaving(&self, state: u32) -> &[Transition] {
        &self.transitions[self.firsts[state as usize]..self.firsts[state as usize + 1]]
    }

    /// A state from which one symbol has two transitions, if there is one.
    pub(crate) fn ambiguous_state(&self) -> Option<u32> {
        let overlap =
            |pair: &&[Transition]| pair[0].from == pair[1].from && pair[1].first <= pair[0].last;
        self.transitions.windows(2).find(overlap).map(|pair| pair[0].from)
    }
}
