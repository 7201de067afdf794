//! Each operator means what it does in Rust.

use rustcp::{
    BoolExpr, FloatExpr, FloatVar, IntExpr, IntSet, IntVar, Model, Number, SetExpr, SetVar, Solver,
    Status, globals,
};

use crate::support::*;

#[test]
fn integer_arithmetic() {
    let r = || -3..=3;
    assert_means(
        r(),
        |[x, y, z]| (2 * x - y * 3 + 1).equals(-z),
        |[x, y, z]| 2 * x - y * 3 + 1 == -z,
    );
    assert_means(r(), |[x, y, z]| ((x + 1) * y).equals(1 - z), |[x, y, z]| (x + 1) * y == 1 - z);
    assert_means(r(), |[x, y, z]| (x / y).equals(z), |[x, y, z]| x.checked_div(y) == Some(z));
    assert_means(r(), |[x, y]| (3 / x).equals(y), |[x, y]| 3_i64.checked_div(x) == Some(y));
    assert_means(r(), |[x, y, z]| (x % y).equals(z), |[x, y, z]| x.checked_rem(y) == Some(z));
    assert_means(r(), |[x, y]| (x - 1).abs().equals(y.pow(2)), |[x, y]| (x - 1).abs() == y * y);
    assert_means(
        r(),
        |xs: [_; 3]| xs.iter().sum::<IntExpr>().equals(2),
        |[x, y, z]| x + y + z == 2,
    );
    assert_means(r(), |[x, y]| (x + y + x - y).is_in([-2, 1, 4]), |[x, _]| x == -1 || x == 2);
    assert_means(r(), |[x, y]| (x / y).at_least(0) | y.equals(0), |[x, y]| y != 0 && x / y >= 0);
}

#[test]
fn comparisons_hold_and_can_be_negated() {
    type Case = (fn(IntVar, IntVar) -> BoolExpr, fn(&i64, &i64) -> bool);
    let cases: [Case; 6] = [
        (IntVar::equals, i64::eq),
        (IntVar::differs_from, i64::ne),
        (IntVar::at_most, i64::le),
        (IntVar::less_than, i64::lt),
        (IntVar::at_least, i64::ge),
        (IntVar::greater_than, i64::gt),
    ];
    for (compare, holds) in cases {
        assert_means(0..=2, |[x, y]| compare(x, y), |[x, y]| holds(&x, &y));
        assert_means(0..=2, |[x, y]| !compare(x, y), |[x, y]| !holds(&x, &y));
    }
}

#[test]
fn logic() {
    type Case = (fn(BoolExpr, BoolExpr) -> BoolExpr, fn(bool, bool) -> bool);
    let cases: [Case; 7] = [
        (|p, q| p & q, |p, q| p & q),
        (|p, q| p | q, |p, q| p | q),
        (|p, q| p ^ q, |p, q| p ^ q),
        (|p, q| p.implies(q), |p, q| !p | q),
        (|p, q| p.equals(q), |p, q| p == q),
        (|p, q| (p & true | false) & !q, |p, q| p & !q),
        (|p, q| (3 * p - q).equals(2), |p, q| p & q),
    ];
    for (join, holds) in cases {
        let joined = |x: IntVar, y: IntVar| join(x.at_least(1), y.at_most(1));
        assert_means(0..=2, |[x, y]| joined(x, y), |[x, y]| holds(x >= 1, y <= 1));
        assert_means(
            0..=2,
            |[x, y, z]| z.equals(joined(x, y)),
            |[x, y, z]| z == i64::from(holds(x >= 1, y <= 1)),
        );
    }
    let none: [bool; 0] = [];
    assert_means(0..=1, |[x]| x.equals(BoolExpr::all(none)), |[x]| x == 1);
    assert_means(0..=1, |[x]| x.equals(BoolExpr::any(none)), |[x]| x == 0);
}

/// Sets are written as masks of their elements.
#[track_caller]
fn assert_sets_mean<C: Into<rustcp::Constraint>>(
    post: fn([SetVar; 3]) -> C,
    holds: fn([u8; 3]) -> bool,
) {
    let mut model = Model::new();
    let sets = [model.set_var(0..3), model.set_var([0, 2]), model.set_var(0..3)];
    model.post(post(sets));
    let mask = |set: &IntSet| set.values().map(|element| 1 << element).sum::<u8>();
    let mut found: Vec<_> =
        all(&model, &sets).iter().map(|sets| [0, 1, 2].map(|i| mask(&sets[i]))).collect();
    found.sort_unstable();
    let every = (0..8)
        .flat_map(|a| [0, 1, 4, 5].into_iter().flat_map(move |b| (0..8).map(move |c| [a, b, c])));
    assert_eq!(found, Vec::from_iter(every.filter(|&masks| holds(masks))));
}

#[test]
fn sets() {
    assert_sets_mean(|[a, b, c]| (a | b).equals(c), |[a, b, c]| a | b == c);
    assert_sets_mean(|[a, b, c]| (a & b).differs_from(c), |[a, b, c]| a & b != c);
    assert_sets_mean(|[a, b, c]| !(a - b).is_subset(c), |[a, b, c]| a & !b & !c != 0);
    assert_sets_mean(
        |[a, b, _]| (b ^ a ^ [1]).size().equals(1),
        |[a, b, _]| (a ^ b ^ 2).count_ones() == 1,
    );
    assert_sets_mean(|[a, b, _]| a.contains(b.size()), |[a, b, _]| a >> b.count_ones() & 1 == 1);
    assert_sets_mean(|[a, ..]| a.less_than([0, 2]), |[a, ..]| [0, 1, 3, 7].contains(&a));
    assert_sets_mean(|[a, ..]| (SetExpr::from(1..=5) & a).equals([2]), |[a, ..]| a & 6 == 4);
    assert_sets_mean(globals::all_disjoint, |[a, b, c]| a & b | a & c | b & c == 0);
    assert_sets_mean(
        |[a, b, c]| globals::partition([a, b], c),
        |[a, b, c]| a & b == 0 && a | b == c,
    );
    assert_sets_mean(|[a, b, _]| globals::channel([1, 0], [a, b]), |[a, b, _]| (a, b) == (2, 1));
}

#[test]
fn float_functions() {
    type Case = (fn(FloatVar) -> FloatExpr, fn(f64) -> f64);
    macro_rules! named {
        ($($name:ident)*) => { [$((FloatVar::$name as _, f64::$name as _)),*] };
    }
    let named: [Case; 16] =
        named!(abs sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh);
    let others: [Case; 6] = [
        (|x| (x + 1.0).acosh() - x.atanh(), |x| (x + 1.0).acosh() - x.atanh()),
        (|x| 1.0 / x - x / 4.0, |x| 1.0 / x - x / 4.0),
        (|x| -x * (2.0 * x), |x| -x * (2.0 * x)),
        (|x| x.powf(2.5), |x| x.powf(2.5)),
        (|x| [x.min(0.1), x.max(0.1)].iter().sum::<FloatExpr>() * x, |x| (0.1 + x) * x),
        (|x| (100 * x.floor() + 10 * x.ceil() + (x * 6.0).round()).to_float(), |_| 14.0),
    ];
    for (index, (expression, value)) in named.into_iter().chain(others).enumerate() {
        let mut model = Model::new();
        let (x, y) = (model.float_var(0.625..=0.625), model.float_var(..));
        model.post(y.equals(expression(x)));
        let solution = Solver::new().solve(&model).unwrap().solution.unwrap();
        assert!((solution.value(y) - value(0.625)).abs() < 1e-8, "case {index}");
    }
}

#[test]
fn floats_mix_with_integers() {
    let mut model = Model::new();
    let (count, width) = (model.int_var(1..=9), model.float_var(0.0..));
    model.post((count.to_float() * 1.5 + width).at_most(10.0));
    model.post(width.at_least(2.0) | count.equals(1));
    model.maximize_float(2.0 * count.to_float() + width);
    let outcome = Solver::new().solve(&model).unwrap();
    let best = outcome.solution.unwrap();
    assert_eq!((outcome.status, best.value(count)), (Status::Optimal, 5));
    assert!(matches!(best.objective(), Some(Number::Float(value)) if (value - 12.5).abs() < 1e-4));
}
