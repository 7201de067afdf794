//! A set as a short list of integers, which costs the same over any universe. Each *slot* of the list
//! holds a member, or a value above all members if it is vacant. Each variable that a formula adds is a
//! function of the slots, so no solution is added or repeated.

use std::sync::Arc;

use crate::model::{
    Constraint, Control, IntSet, Literal, Model, Relation, SetConstraint, SetVar, Strength, Var,
};

#[derive(Clone, Debug)]
pub(crate) struct ListedSet {
    pub(super) slots: Arc<[Var]>,
    pub(super) vacant: i64,
    /// Whether the members come first, each once and in ascending order. The set then decides the slots.
    is_sorted: bool,
}

impl ListedSet {
    /// Its value in a solution.
    pub(super) fn value(&self, values: &[i64]) -> IntSet {
        let held = self.slots.iter().map(|slot| values[slot.index()]);
        IntSet::from_values(held.filter(|&value| value != self.vacant))
    }
}

/// What a formula on sets takes.
#[derive(Clone)]
pub(super) enum Members {
    Listed(ListedSet),
    /// A constant, or a set with a Boolean for each element.
    Plain(SetVar),
}

/// Adds formulas on sets to a model.
pub(super) struct Formulas<'a> {
    pub(super) model: &'a mut Model,
    /// The value of a vacant slot.
    pub(super) vacant: i64,
}

impl Formulas<'_> {
    pub(super) fn list(&self, slots: impl IntoIterator<Item = Var>) -> ListedSet {
        ListedSet { slots: slots.into_iter().collect(), vacant: self.vacant, is_sorted: false }
    }

    /// Any set of up to `most` elements of `universe`.
    pub(super) fn free(&mut self, universe: &IntSet, most: usize) -> ListedSet {
        let slots: Vec<Var> = (0..most).map(|_| self.new_slot(universe)).collect();
        for pair in slots.windows(2) {
            let is_taken = self.is_taken(pair[1]);
            self.add(difference([pair[0], pair[1]], Relation::Le, 0, Control::Always));
            self.add(difference([pair[0], pair[1]], Relation::Le, -1, Control::If(is_taken)));
        }
        ListedSet { is_sorted: true, ..self.list(slots) }
    }

    /// The same set, in slots that have only one way to hold it.
    pub(super) fn sorted(&mut self, set: &ListedSet) -> ListedSet {
        if set.is_sorted {
            return set.clone();
        }
        let domains: Vec<_> =
            set.slots.iter().map(|&slot| self.model.domain(slot).clone()).collect();
        let (universe, mut sorted) = (IntSet::union(&domains), Vec::new());
        for _ in 0..set.slots.len() {
            let above = |&slot: &Var| {
                sorted.last().map_or(slot, |&last| {
                    let is_above =
                        self.truth(|iff| difference([last, slot], Relation::Le, -1, iff));
                    self.slot_if(slot, is_above)
                })
            };
            let vars = set.slots.iter().map(above).collect();
            sorted.push(self.new_slot(&universe));
            self.add(Constraint::Minimum { vars, result: sorted[sorted.len() - 1] });
        }
        ListedSet { is_sorted: true, ..self.list(sorted) }
    }

    /// A slot that holds `value` if `condition` is true, and is otherwise vacant.
    pub(super) fn slot_if(&mut self, value: Var, condition: Literal) -> Var {
        let slot = self.new_slot(&self.model.domain(value).clone());
        let set = IntSet::range(self.vacant, self.vacant);
        self.add(difference([slot, value], Relation::Eq, 0, Control::If(condition)));
        self.add(Constraint::Member { var: slot, set, control: Control::If(!condition) });
        slot
    }

    /// The slots of the values that are `present`, each of which must then lie in `universe`.
    pub(super) fn values(
        &mut self,
        values: &[Var],
        present: &[Var],
        universe: &IntSet,
    ) -> ListedSet {
        let slot = |(&var, &present): (&Var, &Var)| {
            let (set, condition) = (universe.clone(), present.into());
            self.add(Constraint::Member { var, set, control: Control::If(condition) });
            let is_sure = self.model.domain(present).fixed() == Some(1);
            if is_sure { var } else { self.slot_if(var, condition) }
        };
        let slots: Vec<Var> = values.iter().zip(present).map(slot).collect();
        self.list(slots)
    }

    pub(super) fn slots(&mut self, set: &Members) -> Vec<Var> {
        match set {
            Members::Listed(set) => set.slots.to_vec(),
            Members::Plain(set) => {
                let slot = |element: i64| {
                    let value = self.model.new_var(IntSet::range(element, element));
                    set.member(element).map_or(value, |member| self.slot_if(value, member.into()))
                };
                set.possible().values().map(slot).collect()
            }
        }
    }

    /// The slots of the members of `set` that `other` has too, or of those that it lacks.
    pub(super) fn filter(&mut self, set: &Members, other: &Members, is_shared: bool) -> Vec<Var> {
        let slots = self.slots(set);
        let keep = |slot| {
            let has = self.has(other, slot);
            self.slot_if(slot, if is_shared { has } else { !has })
        };
        slots.into_iter().map(keep).collect()
    }

    /// The literal that says that `element` is in `set`.
    pub(super) fn has(&mut self, set: &Members, element: Var) -> Literal {
        match set {
            Members::Listed(set) => {
                let literals = [self.is_taken(element), self.is_among(element, &set.slots)].into();
                self.truth(|control| Constraint::Conjunction { literals, control })
            }
            Members::Plain(set) => {
                let constraint = Box::new(SetConstraint::Contains { set: set.clone(), element });
                self.truth(|control| Constraint::Set { constraint, control })
            }
        }
    }

    /// Literals that are all true exactly if `set` is a subset of `other`.
    pub(super) fn inclusions(&mut self, set: &Members, other: &Members) -> Vec<Literal> {
        let slots = self.slots(set);
        let is_included = |slot| {
            let literals = [!self.is_taken(slot), self.has(other, slot)].into();
            self.truth(|control| Constraint::Clause { literals, control })
        };
        slots.into_iter().map(is_included).collect()
    }

    /// The constraint that `set` has `size` members.
    pub(super) fn has_size(&mut self, set: &ListedSet, size: Var) -> Constraint {
        let mut terms = vec![(-1, size)];
        for (place, &slot) in set.slots.iter().enumerate() {
            let mut counts = self.is_taken(slot);
            if !set.is_sorted {
                let literals = [counts, !self.is_among(slot, &set.slots[..place])].into();
                counts = self.truth(|control| Constraint::Conjunction { literals, control });
            }
            terms.push((1, counts.var));
        }
        Constraint::equation(terms, 0, Control::Always)
    }

    /// Keeps the members of `set` within `universe`.
    pub(super) fn confine(&mut self, set: &ListedSet, universe: &IntSet) {
        for &var in set.slots.iter() {
            let set = self.or_vacant(universe);
            self.add(Constraint::Member { var, set, control: Control::Always });
        }
    }

    /// A new literal that is true exactly when `condition` holds.
    pub(super) fn truth(&mut self, condition: impl FnOnce(Control) -> Constraint) -> Literal {
        let literal = self.model.new_var(IntSet::range(0, 1)).into();
        self.add(condition(Control::Iff(literal)));
        literal
    }

    pub(super) fn add(&mut self, constraint: Constraint) {
        self.model.constraints.push(constraint);
    }

    fn is_taken(&mut self, var: Var) -> Literal {
        let set = IntSet::range(i64::MIN, self.vacant - 1);
        self.truth(|control| Constraint::Member { var, set, control })
    }

    fn is_among(&mut self, var: Var, slots: &[Var]) -> Literal {
        let equals = |&slot: &Var| self.truth(|iff| difference([var, slot], Relation::Eq, 0, iff));
        let literals = slots.iter().map(equals).collect();
        self.truth(|control| Constraint::Clause { literals, control })
    }

    fn or_vacant(&self, values: &IntSet) -> IntSet {
        IntSet::from_ranges(values.ranges().iter().copied().chain([(self.vacant, self.vacant)]))
    }

    fn new_slot(&mut self, values: &IntSet) -> Var {
        self.model.new_var(self.or_vacant(values))
    }
}

/// `left - right relation rhs`.
fn difference(
    [left, right]: [Var; 2],
    relation: Relation,
    rhs: i128,
    control: Control,
) -> Constraint {
    let terms = [(1, left), (-1, right)].into();
    Constraint::Linear { terms, relation, rhs, control, strength: Strength::Default }
}
