//! Constraints on how often values occur.

use std::ops::RangeInclusive;

use super::{call, invalid};
use crate::flatzinc::Kind;
use crate::library::expressions::{int_array, int_list, set_array};
use crate::library::term::Term;
use crate::library::{BoolExpr, Constraint, IntExpr, Ints, SetExpr, Sets};
use crate::model::IntSet;

/// No two of `items` are equal.
pub fn all_different(items: impl Ints) -> Constraint {
    call("fzn_all_different_int", [int_array(items)])
}

/// No two of `items` are equal, unless their value is in `except`.
pub fn all_different_except(items: impl Ints, except: impl Into<IntSet>) -> Constraint {
    call("rustcp_all_different_except", [int_array(items), Term::set(except.into())])
}

/// Whether `items` have one value.
pub fn all_equal(items: impl Ints) -> BoolExpr {
    BoolExpr::all(int_list(items).windows(2).map(|pair| pair[0].clone().equals(&pair[1])))
}

/// `forth[i] == j` exactly when `back[j] == i`, and each entry is an index of the other array.
pub fn inverse(forth: impl Ints, back: impl Ints) -> Constraint {
    let (forth, back) = (int_list(forth), int_list(back));
    call("rustcp_inverse", [int_array(&forth), Term::int(0), int_array(&back), Term::int(0)])
        .and(are_indices(&forth, back.len()))
        .and(are_indices(&back, forth.len()))
}

/// How many of `items` equal `value`.
pub fn count(items: impl Ints, value: impl Into<IntExpr>) -> IntExpr {
    let value = IntExpr::of(value.into().term());
    items.into_iter().map(|item| item.into().equals(&value)).sum()
}

/// How many different values `items` have.
pub fn count_distinct(items: impl Ints) -> IntExpr {
    let items = int_list(items);
    let count = Term::fresh(Kind::Int(IntSet::range(0, items.len() as i64)));
    IntExpr::of(count.clone().defined_by(call("rustcp_nvalue", [count, int_array(items)]).0))
}

/// `counts[i]` of `items` equal `values[i]`.
pub fn global_cardinality(items: impl Ints, values: &[i64], counts: impl Ints) -> Constraint {
    let items = int_list(items);
    let (weights, values) =
        (Term::constants(vec![1; items.len()]), Term::constants(values.to_vec()));
    call("rustcp_loads", [int_array(items), weights, values, int_array(counts)])
}

/// Item `i` goes in bin `bins[i]`, and the weights in bin `b` add up to `loads[b]`.
pub fn bin_packing(bins: impl Ints, weights: &[i64], loads: impl Ints) -> Constraint {
    let (bins, loads) = (int_list(bins), int_list(loads));
    let (weights, indices) =
        (Term::constants(weights.to_vec()), Term::constants(0..loads.len() as i64));
    call("rustcp_loads", [int_array(&bins), weights, indices, int_array(&loads)])
        .and(are_indices(&bins, loads.len()))
}

/// No amount is negative, and together they have the `weight` and the `profit`. Each of `goods` is
/// the weight and profit of one unit.
pub fn knapsack(
    goods: &[(i64, i64)],
    amounts: impl Ints,
    weight: impl Into<IntExpr>,
    profit: impl Into<IntExpr>,
) -> Constraint {
    let amounts = int_list(amounts);
    if amounts.len() != goods.len() {
        return invalid(format!("{} amounts for {} goods", amounts.len(), goods.len()));
    }
    let total = |part: fn(&(i64, i64)) -> i64| -> IntExpr {
        goods.iter().zip(&amounts).map(|(good, amount)| part(good) * amount.clone()).sum()
    };
    Constraint::from(BoolExpr::all(amounts.iter().map(|amount| amount.clone().at_least(0))))
        .and(total(|good| good.0).equals(weight))
        .and(total(|good| good.1).equals(profit))
}

/// Whether the sum of each `length` consecutive items is in `allowed`.
pub fn sliding_sum(items: impl Ints, length: usize, allowed: RangeInclusive<i64>) -> BoolExpr {
    if length == 0 {
        return allowed.contains(&0).into();
    }
    BoolExpr::all(int_list(items).windows(length).map(|window| {
        let sum: IntExpr = window.iter().sum();
        sum.clone().at_least(*allowed.start()) & sum.at_most(*allowed.end())
    }))
}

/// No element is in two of `sets`.
pub fn all_disjoint(sets: impl Sets) -> Constraint {
    call("fzn_all_disjoint", [set_array(sets)])
}

/// Each element of `whole` is in exactly one of `parts`, and they have no others.
pub fn partition(parts: impl Sets, whole: impl Into<SetExpr>) -> Constraint {
    call("fzn_partition_set", [set_array(parts), whole.into().0])
}

/// Whether `items[i] == j` exactly when `sets[j]` contains `i`, with all of them indices.
pub fn channel(items: impl Ints, sets: impl Sets) -> BoolExpr {
    let (items, sets) = (int_list(items), Vec::from_iter(sets.into_iter().map(Into::into)));
    let links = (0..).zip(&sets).flat_map(|(j, set): (i64, &SetExpr)| {
        let link = move |(i, item): (i64, &IntExpr)| {
            item.clone().equals(j).equals(set.clone().contains(i))
        };
        (0..).zip(&items).map(link).chain([set.clone().is_subset(0..items.len() as i64)])
    });
    BoolExpr::all(links) & are_indices(&items, sets.len())
}

fn are_indices(items: &[IntExpr], length: usize) -> BoolExpr {
    BoolExpr::all(items.iter().map(|item| item.clone().is_in(0..length as i64)))
}
