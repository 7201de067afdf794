//! Whether an assignment satisfies a model. This is the meaning of each constraint, and it
//! shares no code with the propagators, so that a fault in one cannot print a wrong answer.

pub(super) mod floats;
mod globals;
mod sets;

use std::cmp::Ordering;

use super::{
    Automaton, Constraint, Control, IntSet, Literal, Model, Operation, Relation, Table, Transition,
    Var,
};

/// The first thing that an assignment gets wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    Domain(Var),
    /// An index into [`Model::constraints`].
    Constraint(usize),
}

impl Model {
    /// Checks `values`, which has one value for each variable.
    pub(crate) fn check(&self, values: &[i64]) -> Result<(), Violation> {
        let outside = |&var: &Var| !self.domain(var).contains(values[var.index()]);
        if let Some(var) = self.vars().find(outside) {
            return Err(Violation::Domain(var));
        }
        match self.constraints.iter().position(|constraint| !constraint.holds(values)) {
            Some(index) => Err(Violation::Constraint(index)),
            None => Ok(()),
        }
    }
}

impl Constraint {
    pub(crate) fn holds(&self, values: &[i64]) -> bool {
        let assignment = Assignment(values);
        let Some(condition) = assignment.evaluate(self) else {
            return false;
        };
        match self.control() {
            _ if matches!(self, Self::Float { .. }) => condition,
            Control::Always => condition,
            Control::If(literal) => condition || !assignment.is_true(literal),
            Control::Iff(literal) => condition == assignment.is_true(literal),
        }
    }
}

#[derive(Clone, Copy)]
struct Assignment<'a>(&'a [i64]);

impl Assignment<'_> {
    fn value(self, var: Var) -> i64 {
        self.0[var.index()]
    }

    fn values(self, vars: &[Var]) -> impl Iterator<Item = i64> {
        vars.iter().map(move |&var| self.value(var))
    }

    fn is_true(self, literal: Literal) -> bool {
        (self.value(literal.var) == 1) == literal.positive
    }

    /// The truth of a constraint apart from its control, or `None` if a part of it is undefined.
    fn evaluate(self, constraint: &Constraint) -> Option<bool> {
        let is_true = |literal: &Literal| self.is_true(*literal);
        Some(match constraint {
            Constraint::Linear { terms, relation, rhs, .. } => {
                let sum = terms.iter().try_fold(0_i128, |sum, &(coefficient, var)| {
                    sum.checked_add(i128::from(coefficient) * i128::from(self.value(var)))
                })?;
                match relation {
                    Relation::Le => sum <= *rhs,
                    Relation::Eq => sum == *rhs,
                    Relation::Ne => sum != *rhs,
                }
            }
            Constraint::Clause { literals, .. } => literals.iter().any(is_true),
            Constraint::Conjunction { literals, .. } => literals.iter().all(is_true),
            Constraint::Xor { literals, .. } => {
                literals.iter().fold(false, |odd, literal| odd != is_true(literal))
            }
            Constraint::Member { var, set, .. } => set.contains(self.value(*var)),
            Constraint::Arithmetic { operation, left, right, result } => {
                apply(*operation, self.value(*left), self.value(*right))? == self.value(*result)
            }
            Constraint::Abs { var, result } => {
                self.value(*var).checked_abs()? == self.value(*result)
            }
            Constraint::Maximum { vars, result } => self.values(vars).max()? == self.value(*result),
            Constraint::Minimum { vars, result } => self.values(vars).min()? == self.value(*result),
            Constraint::Element { index, first, array, result } => {
                let index = offset(self.value(*index), *first, array.len())?;
                self.value(array[index]) == self.value(*result)
            }
            Constraint::Element2d { row, column, grid, result } => {
                let row = offset(self.value(*row), grid.first_row, grid.rows())?;
                let column = offset(self.value(*column), grid.first_column, grid.columns)?;
                self.value(grid.cells[row * grid.columns + column]) == self.value(*result)
            }
            Constraint::AllDifferent { vars, except, .. } => self.are_distinct(vars, except),
            Constraint::Inverse { arrays, firsts } => {
                let [one, other] = [0, 1].map(|side| (&arrays[side][..], firsts[side]));
                self.points_back(one, other) && self.points_back(other, one)
            }
            Constraint::Custom(custom) => {
                custom.code.holds(&Vec::from_iter(self.values(&custom.vars)))
            }
            Constraint::Loads(loads) => self.has_loads(loads),
            Constraint::ValueCount { vars, count } => {
                IntSet::from_values(self.values(vars)).size() as i64 == self.value(*count)
            }
            Constraint::Lex { pairs, is_strict } => {
                let side = |side: usize| pairs.iter().map(move |pair| self.value(pair[side]));
                if *is_strict { side(0).lt(side(1)) } else { side(0).le(side(1)) }
            }
            Constraint::NoOverlap(boxes) => self.are_apart(boxes),
            Constraint::Circuit { successors, first, is_partial } => {
                self.is_circuit(successors, *first, *is_partial)?
            }
            Constraint::Reachable { graph, root } => self.is_reachable(graph, *root)?,
            Constraint::Flows(flows) => self.is_balanced(flows)?,
            Constraint::Acyclic(graph) => self.is_acyclic(graph),
            Constraint::Table { vars, table, .. } => self.matches(vars, table),
            Constraint::Regular { word, automaton, .. } => {
                self.accepting_costs(automaton, word).next().is_some()
            }
            Constraint::CostRegular { word, automaton, total, .. } => {
                self.accepting_costs(automaton, word).next()? == i128::from(self.value(*total))
            }
            Constraint::Step { before, symbol, after, automaton } => {
                let state = offset(self.value(before[0]), 1, automaton.accepting.len())?;
                let taken = moves(automaton, state as u32, self.value(*symbol)).next()?;
                self.value(after[0]) == i64::from(taken.to) + 1
                    && self.value(before[1]).checked_add(taken.cost)? == self.value(after[1])
            }
            Constraint::Pair { .. } => true,
            Constraint::Set { constraint, .. } => self.sets_agree(constraint)?,
            Constraint::Float { constraint, control } => self.floats_agree(constraint, *control),
            Constraint::Cumulative { tasks, capacity } => self.fits(tasks, self.value(*capacity)),
        })
    }

    fn matches(self, vars: &[Var], table: &Table) -> bool {
        if table.has_wildcards() {
            let agrees = |(value, &cell): (i64, &i64)| cell == value || cell == Table::WILDCARD;
            return table.rows().any(|row| self.values(vars).zip(row).all(agrees));
        }
        let (mut low, mut high) = (0, table.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.values(vars).cmp(table.row(middle).iter().copied()) {
                Ordering::Less => high = middle,
                Ordering::Equal => return true,
                Ordering::Greater => low = middle + 1,
            }
        }
        false
    }

    /// For each accepting state that a run on `word` can end in, the cost of one such run.
    fn accepting_costs(self, automaton: &Automaton, word: &[Var]) -> impl Iterator<Item = i128> {
        let (mut runs, mut longer) = (vec![(automaton.start, 0)], Vec::new());
        for symbol in self.values(word) {
            for (state, cost) in runs.drain(..) {
                let taken = moves(automaton, state, symbol);
                longer.extend(taken.map(|taken| (taken.to, cost + i128::from(taken.cost))));
            }
            longer.sort_unstable();
            longer.dedup_by_key(|run| run.0);
            std::mem::swap(&mut runs, &mut longer);
        }
        runs.into_iter().filter(|run| automaton.accepting[run.0 as usize]).map(|run| run.1)
    }
}

fn moves(automaton: &Automaton, state: u32, symbol: i64) -> impl Iterator<Item = &Transition> {
    automaton.leaving(state).iter().filter(move |each| (each.first..=each.last).contains(&symbol))
}

/// The position of `index` among `length` indices that begin at `first`.
fn offset(index: i64, first: i64, length: usize) -> Option<usize> {
    usize::try_from(index.checked_sub(first)?).ok().filter(|&offset| offset < length)
}

fn apply(operation: Operation, left: i64, right: i64) -> Option<i64> {
    match operation {
        Operation::Times => left.checked_mul(right),
        Operation::Div => left.checked_div(right),
        Operation::Mod => left.checked_rem(right),
        Operation::Pow => match (left, right) {
            (_, 0) | (1, _) => Some(1),
            (-1, _) => Some(if right % 2 == 0 { 1 } else { -1 }),
            (0, ..0) => None,
            (0, _) | (_, ..0) => Some(0),
            _ => left.checked_pow(u32::try_from(right).ok()?),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_follows_minizinc() {
        assert_eq!(apply(Operation::Div, -7, 2), Some(-3));
        assert_eq!(apply(Operation::Mod, -7, 2), Some(-1));
        assert_eq!(apply(Operation::Mod, 7, -2), Some(1));
        assert_eq!(apply(Operation::Div, 1, 0), None);
        assert_eq!(apply(Operation::Pow, 0, 0), Some(1));
        assert_eq!(apply(Operation::Pow, 0, -1), None);
        assert_eq!(apply(Operation::Pow, 2, -1), Some(0));
        assert_eq!(apply(Operation::Pow, -1, -3), Some(-1));
        assert_eq!(apply(Operation::Pow, 2, 63), None);
    }

    #[test]
    fn a_violation_names_its_variable_or_constraint() {
        let mut model = Model::default();
        let [var, result] = [(); 2].map(|()| model.new_var(IntSet::range(-3, 3)));
        model.constraints.push(Constraint::Abs { var, result });
        assert_eq!(model.check(&[-2, 2]), Ok(()));
        assert_eq!(model.check(&[-2, -2]), Err(Violation::Constraint(0)));
        assert_eq!(model.check(&[4, 4]), Err(Violation::Domain(var)));
    }
}
