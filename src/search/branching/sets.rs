//! `set_search`: picks a set by its undecided elements, and takes one of them in or leaves it out.

use super::variable_order::FixedPrefix;
use crate::engine::{Atom, Cell, Store};
use crate::model::{Merit, SetVar, ValueChoice, VariableChoice};
use crate::propagators::Operand;
use crate::search::space::Space;

pub(super) struct SetSearch {
    /// The members of all the sets in a row, and by member its element and the end of its set.
    members: Vec<Operand>,
    elements: Vec<(i64, usize)>,
    degrees: Vec<u32>,
    fixed: FixedPrefix,
    /// The members from here to the end of its set are fixed.
    fixed_suffix: Cell,
    variable_choices: Vec<VariableChoice>,
    value_choice: ValueChoice,
}

impl SetSearch {
    pub(super) fn new(
        sets: &[SetVar],
        variable_choices: &[VariableChoice],
        value_choice: ValueChoice,
        space: &mut Space<'_>,
    ) -> Self {
        let (mut members, mut elements, mut degrees) = (Vec::new(), Vec::new(), Vec::new());
        for set in sets {
            let end = members.len() + set.members.len();
            for &(element, var) in set.members.iter() {
                members.push(space.operand(var));
                elements.push((element, end));
                degrees.push(space.problem.degrees[var.index()]);
            }
        }
        for merit in variable_choices.iter().filter_map(|&choice| merit_of(choice)) {
            space.scores.track(merit, &mut space.engine);
        }
        let fixed = FixedPrefix::new(&mut space.engine.store);
        Self {
            members,
            elements,
            degrees,
            fixed,
            fixed_suffix: space.engine.store.cells.add([0]),
            variable_choices: variable_choices.into(),
            value_choice,
        }
    }

    pub(super) fn decide(&self, space: &mut Space<'_>) -> Option<Atom> {
        let first = self.fixed.first_open(&self.members, &mut space.engine.store)?;
        let is_in_order = self
            .variable_choices
            .first()
            .is_none_or(|&choice| choice == VariableChoice::InputOrder);
        use ValueChoice::*;
        let leaves_out =
            matches!(self.value_choice, ExcludeMin | ExcludeMax | ExcludeMedian | ExcludeRandom);
        let decision = |member: usize| self.members[member].at_least(1).negated_if(leaves_out);
        // The usual choices need no list of what is open, which for a large set is most of the work.
        match self.value_choice {
            _ if !is_in_order || self.variable_choices.contains(&VariableChoice::Random) => {}
            Min | Split | Interval | ExcludeMin => return Some(decision(first)),
            Max | ReverseSplit | ExcludeMax => {
                return Some(decision(self.last_open(first, &mut space.engine.store)));
            }
            _ => {}
        }
        let end = if is_in_order { self.elements[first].1 } else { self.members.len() };
        let is_open = |&index: &usize| !self.members[index].is_fixed(&space.engine.store);
        let open: Vec<usize> = (first..end).filter(is_open).collect();
        let sets = open.chunk_by(|&one, &next| self.elements[one].1 == self.elements[next].1);
        let is_random = self.variable_choices.contains(&VariableChoice::Random);
        let seed = if is_random { space.rng.u64(..) } else { 0 };
        let keys = |set| self.variable_choices.iter().map(move |&choice| (choice, set));
        let keys = |set| keys(set).map(|(choice, set)| self.key(choice, set, seed, space));
        let set = sets.reduce(|best, set| if keys(set).lt(keys(best)) { set } else { best })?;

        let place = match self.value_choice {
            Min | Split | Interval | ExcludeMin => 0,
            Max | ReverseSplit | ExcludeMax => set.len() - 1,
            Middle | Median | ExcludeMedian => (set.len() - 1) / 2,
            Random | SplitRandom | ExcludeRandom => space.rng.usize(..set.len()),
        };
        Some(decision(set[place]))
    }

    /// The last open member of the set whose first open one is `first`.
    fn last_open(&self, first: usize, store: &mut Store) -> usize {
        let known = store.cells.get(self.fixed_suffix) as usize;
        let end = if known > first { known } else { self.elements[first].1 };
        let last =
            (first..end).rfind(|&index| !self.members[index].is_fixed(store)).unwrap_or(first);
        store.cells.set(self.fixed_suffix, last as i64 + 1);
        last
    }

    /// The set with the least key is chosen. `open` has the indices of its undecided members.
    fn key(&self, choice: VariableChoice, open: &[usize], seed: u64, space: &Space<'_>) -> f64 {
        let (size, element) =
            (open.len() as f64, |place: usize| self.elements[open[place]].0 as f64);
        let total = |merit| {
            let of = |&index: &usize| {
                let subject = self.members[index].subject(&space.engine.store);
                space.scores.get(merit, subject, self.degrees[index], &space.engine)
            };
            open.iter().map(of).sum::<f64>()
        };
        match choice {
            VariableChoice::InputOrder => open[0] as f64,
            VariableChoice::FirstFail | VariableChoice::MostConstrained => size,
            VariableChoice::AntiFirstFail => -size,
            VariableChoice::Smallest => element(0),
            VariableChoice::Largest => -element(open.len() - 1),
            VariableChoice::SmallestLargest => element(open.len() - 1),
            VariableChoice::LargestSmallest => -element(0),
            VariableChoice::Random => fastrand::Rng::with_seed(seed ^ open[0] as u64).f64(),
            VariableChoice::Occurrence => -f64::from(self.degrees[open[0]]),
            VariableChoice::MaxRegret => element(0) - element(1.min(open.len() - 1)),
            VariableChoice::DomWDeg | VariableChoice::Impact => size / total(Merit::Failures),
            VariableChoice::Merit { merit, is_per_value, is_largest } => {
                total(merit) / if is_per_value { size } else { 1.0 }
                    * if is_largest { -1.0 } else { 1.0 }
            }
        }
    }
}

fn merit_of(choice: VariableChoice) -> Option<Merit> {
    match choice {
        VariableChoice::DomWDeg | VariableChoice::Impact => Some(Merit::Failures),
        VariableChoice::Merit { merit, .. } => Some(merit),
        _ => None,
    }
}
