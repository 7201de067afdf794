//! Ties together the columns of each integer, once all constraints have asked for theirs.
//!
//! The columns for `x >= v` cut the domain into segments, and those for `x = v` take values out of
//! them. Each part gets a share that is not negative, and `x` lies between the means of their ends.
//! That is the convex hull, whichever of the atoms there are.

use super::builder::{Builder, Cases, Encoding};
use super::matrix::Matrix;
use super::sum::Sum;
use crate::engine::{Atom, IntVar, Store, View};
use crate::propagators::Operand;

pub(super) fn link(builder: &mut Builder<'_>) {
    let choices = std::mem::take(&mut builder.choices);
    for (operand, cases) in &choices {
        // A column for each value says more than the mean does.
        if !builder.is_encoded(*operand) {
            let value = builder.value(*operand);
            let mean = cases.iter().map(|(value, case)| case.clone() * i128::from(*value));
            builder.equal(value, mean.sum());
        }
    }
    for (operand, cases) in choices {
        if let Operand::Int(view) = operand {
            link_atoms_to_cases(builder, view, cases);
        }
    }
    for (var, encoding) in std::mem::take(&mut builder.encodings) {
        link_encoding(&mut builder.matrix, var, &encoding, builder.store);
    }
}

/// Each atom of `view` is the sum of the cases in which it holds.
fn link_atoms_to_cases(builder: &mut Builder<'_>, view: View, mut cases: Cases) {
    let var = view.var().positive();
    let Some(encoding) = builder.encodings.get(&var).filter(|_| builder.store.size(var) > 2) else {
        return;
    };
    // From here on the cases have values of `var`. Those that it cannot take never hold.
    let mut impossible = Sum::default();
    cases.retain_mut(|(value, case)| match view.equals(*value) {
        Atom::Eq(_, inner) if builder.store.contains(var, inner) => {
            *value = inner;
            true
        }
        _ => {
            impossible = std::mem::take(&mut impossible) + case.clone();
            false
        }
    });
    cases.sort_by_key(|case| case.0);
    let from = |value: i64| cases.partition_point(|case| case.0 < value);
    let total = |cases: &[(i64, Sum)]| cases.iter().map(|case| case.1.clone()).sum::<Sum>();
    let has_room = builder.has_room((encoding.at_least.len() * cases.len()) as u64);
    let matrix = &mut builder.matrix;
    matrix.between(None, impossible, Some(0));
    for (&value, atom) in &encoding.equal {
        matrix.equal(atom.clone(), total(&cases[from(value)..from(value + 1)]));
    }
    for (&value, atom) in encoding.at_least.iter().filter(|_| has_room) {
        matrix.equal(atom.clone(), total(&cases[from(value)..]));
    }
}

fn link_encoding(matrix: &mut Matrix, var: IntVar, encoding: &Encoding, store: &Store) {
    if encoding.equal.is_empty() && encoding.at_least.is_empty() {
        return;
    }
    let first = [(store.min(var), Sum::constant(1))];
    let inner = encoding.at_least.iter().map(|(&value, atom)| (value, atom.clone()));
    let last = [(store.max(var) + 1, Sum::default())];
    let thresholds: Vec<(i64, Sum)> = first.into_iter().chain(inner).chain(last).collect();
    let (mut least, mut most) = (Vec::new(), Vec::new());
    for pair in thresholds.windows(2) {
        let (start, end) = (pair[0].0, pair[1].0);
        let taken = encoding.equal.range(start..end);
        let means = taken.clone().map(|(&value, atom)| atom.clone() * i128::from(value));
        least.extend(means.clone());
        most.extend(means);
        let rest =
            pair[0].1.clone() - pair[1].1.clone() - taken.map(|each| each.1.clone()).sum::<Sum>();
        // The least value in the segment that has no column, on one side of the variable.
        let first_left = |side: IntVar, from: i64| {
            let next = |&value: &i64| store.next_value(side, value + 1);
            let values = std::iter::successors(store.next_value(side, from), next);
            let values = values.map(|value| if side.is_negated() { -value } else { value });
            let mut values = values.take_while(|value| (start..end).contains(value));
            values.find(|value| !encoding.equal.contains_key(value))
        };
        match first_left(var, start).zip(first_left(-var, 1 - end)) {
            Some((low, high)) => {
                least.push(rest.clone() * i128::from(low));
                most.push(rest.clone() * i128::from(high));
                matrix.between(Some(0), rest, None)
            }
            None => matrix.between(Some(0), rest, Some(0)),
        };
    }
    let Some(value) = encoding.column.map(Sum::column) else { return };
    let [least, most]: [Sum; 2] = [least, most].map(|parts| parts.into_iter().sum());
    if least.clone().normalised() == most.clone().normalised() {
        matrix.equal(value, least);
    } else {
        matrix.at_most(least, value.clone());
        matrix.at_most(value, most);
    }
}
