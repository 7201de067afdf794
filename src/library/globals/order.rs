//! Extremes, look-ups and orders.

use super::{all_different, call, invalid};
use crate::flatzinc::{Kind, Sort};
use crate::library::expressions::{int_array, int_list};
use crate::library::term::Term;
use crate::library::{BoolExpr, Constraint, IntExpr, Ints};
use crate::model::IntSet;

/// `items[index]`. A model that uses it requires the index to be in range.
pub fn element(items: impl Ints, index: impl Into<IntExpr>) -> IntExpr {
    let items = int_list(items);
    let indices = Term::set((0..items.len() as i64).into());
    let arguments = [index.into().term(), indices, int_array(items)];
    IntExpr::of(Term::function("rustcp_int_element", arguments, Sort::Int))
}

/// The greatest of `items`. A model that uses it requires there to be one.
pub fn maximum(items: impl Ints) -> IntExpr {
    extremum("array_int_maximum", items)
}

/// The least of `items`. A model that uses it requires there to be one.
pub fn minimum(items: impl Ints) -> IntExpr {
    extremum("array_int_minimum", items)
}

/// The first index of the [`maximum`].
pub fn arg_max(items: impl Ints) -> IntExpr {
    let items = int_list(items);
    first_index(&items, maximum(&items))
}

/// The first index of the [`minimum`].
pub fn arg_min(items: impl Ints) -> IntExpr {
    let items = int_list(items);
    first_index(&items, minimum(&items))
}

/// Whether no item is less than the one before it.
pub fn increasing(items: impl Ints) -> BoolExpr {
    BoolExpr::all(int_list(items).windows(2).map(|pair| pair[0].clone().at_most(&pair[1])))
}

/// `sorted` is `items` in ascending order.
pub fn sort(items: impl Ints, sorted: impl Ints) -> Constraint {
    let (items, sorted) = (int_list(items), int_list(sorted));
    if items.len() != sorted.len() {
        return invalid(format!("{} items cannot be sorted into {}", items.len(), sorted.len()));
    }
    let place = |_| IntExpr::of(Term::fresh(Kind::Int(IntSet::range(0, items.len() as i64 - 1))));
    let places: Vec<IntExpr> = items.iter().map(place).collect();
    let moves = items.iter().zip(&places).map(|(item, place)| element(&sorted, place).equals(item));
    all_different(&places).and(BoolExpr::all(moves)).and(increasing(&sorted))
}

/// `smaller` comes before `larger`, as words do in a dictionary.
pub fn lex_less(smaller: impl Ints, larger: impl Ints) -> Constraint {
    call("rustcp_lex_int", [int_array(smaller), int_array(larger), Term::flag(true)])
}

/// Like [`lex_less`], but they may be equal.
pub fn lex_less_or_equal(smaller: impl Ints, larger: impl Ints) -> Constraint {
    call("rustcp_lex_int", [int_array(smaller), int_array(larger), Term::flag(false)])
}

/// Whether each of `values` occurs in `items` only after the one before it has.
pub fn precede(values: &[i64], items: impl Ints) -> BoolExpr {
    let items = int_list(items);
    let in_order = |pair: &[i64]| {
        let earlier: Vec<_> = items.iter().map(|item| item.clone().equals(pair[0])).collect();
        let follows = |(place, item): (usize, &IntExpr)| {
            item.clone().equals(pair[1]).implies(BoolExpr::any(&earlier[..place]))
        };
        BoolExpr::all(items.iter().enumerate().map(follows))
    };
    BoolExpr::all(values.windows(2).map(in_order))
}

fn extremum(predicate: &'static str, items: impl Ints) -> IntExpr {
    let result = Term::fresh(Kind::any(Sort::Int));
    IntExpr::of(result.clone().defined_by(call(predicate, [result, int_array(items)]).0))
}

/// The first place of `value`, which is among `items`.
fn first_index(items: &[IntExpr], value: IntExpr) -> IntExpr {
    let length = items.len() as i64;
    let place_or_end = |(place, item)| length + (place - length) * value.clone().equals(item);
    minimum((0..length).zip(items).map(place_or_end))
}
