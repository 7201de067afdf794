//! Each predicate has exactly the solutions that brute force finds.

use crate::support::{all_solutions, assignments, sorted};

/// The variables that a call may mention: integers `x`, `y`, `z` and Booleans `p`, `q`, `r`.
const VARIABLES: [(&str, &[i64]); 6] = [
    ("x", &[-3, -2, -1, 0, 1, 2, 3]),
    ("y", &[-2, -1, 0, 1, 2, 3]),
    ("z", &[-8, -2, -1, 0, 1, 2, 3, 4, 9]),
    ("p", &[0, 1]),
    ("q", &[0, 1]),
    ("r", &[0, 1]),
];

/// The values of [`VARIABLES`].
type Values = [i64; 6];

/// A call, and when it holds.
type Case = (&'static str, fn(Values) -> bool);

/// Compares the solver with `holds`. If the call mentions `control`, that is the second argument.
fn check(call: &str, holds: impl Fn(Values, bool) -> bool) {
    let mentions = |name: &str| call.split(['(', ')', '[', ']', ',', ' ']).any(|word| word == name);
    let mut model = String::new();
    let mut domains = Vec::new();
    for (name, domain) in VARIABLES.into_iter().chain([("control", &[0, 1][..])]) {
        let domain = if mentions(name) { domain } else { &[1] };
        let listed = format!("{domain:?}").replace('[', "{").replace(']', "}");
        let kind = if domain == [0, 1] { "bool" } else { &listed };
        model += &format!("var {kind}: {name} :: output_var;\n");
        domains.push(domain);
    }
    model += &format!("constraint {call};\nsolve satisfy;\n");

    let mut expected = assignments(&domains);
    expected.retain(|values| holds(values[..6].try_into().unwrap(), values[6] == 1));
    for flags in ["--learning on", "--learning off"] {
        assert_eq!(sorted(all_solutions(flags, &model)), expected, "{call} with {flags}");
    }
}

fn check_plain(cases: &[Case]) {
    for (call, holds) in cases {
        check(call, |values, _| holds(values));
    }
}

fn check_every_form(cases: &[Case]) {
    check_plain(cases);
    for (call, holds) in cases {
        let form = |suffix| call.replacen('(', suffix, 1).replace(')', ", control)");
        check(&form("_reif("), |values, control| control == holds(values));
        check(&form("_imp("), |values, control| !control || holds(values));
    }
}

fn at(array: &[i64], first: i64, index: i64) -> Option<i64> {
    array.get(usize::try_from(index - first).ok()?).copied()
}

fn power(base: i64, exponent: i64) -> Option<i64> {
    let magnitude = base.pow(exponent.unsigned_abs() as u32);
    if exponent >= 0 { Some(magnitude) } else { 1_i64.checked_div(magnitude) }
}

#[test]
fn comparisons() {
    check_every_form(&[
        ("int_eq(x, y)", |[x, y, ..]| x == y),
        ("int_ne(x, y)", |[x, y, ..]| x != y),
        ("int_le(x, y)", |[x, y, ..]| x <= y),
        ("int_lt(x, y)", |[x, y, ..]| x < y),
        ("int_ge(x, y)", |[x, y, ..]| x >= y),
        ("int_gt(x, y)", |[x, y, ..]| x > y),
        ("int_lt(1, x)", |[x, ..]| 1 < x),
        ("int_gt(1, x)", |[x, ..]| 1 > x),
        ("int_lt(x, x)", |_| false),
        ("int_le(2, 2)", |_| true),
        ("int_le(x, 100000000000000000000)", |_| true),
        ("int_eq(x, 9223372036854775807)", |_| false),
        ("set_in(x, {-3, 0, 1})", |[x, ..]| [-3, 0, 1].contains(&x)),
        ("set_in(x, -infinity..1)", |[x, ..]| x <= 1),
        ("set_in(x, 2..infinity)", |[x, ..]| x >= 2),
        ("set_in(x, {})", |_| false),
    ]);
}

#[test]
fn sums() {
    check_every_form(&[
        ("int_lin_eq([2, -3, 1], [x, y, z], 1)", |[x, y, z, ..]| 2 * x - 3 * y + z == 1),
        ("int_lin_ne([2, -3], [x, y], 1)", |[x, y, ..]| 2 * x - 3 * y != 1),
        ("int_lin_le([2, -3], [x, y], 1)", |[x, y, ..]| 2 * x - 3 * y <= 1),
        ("int_lin_lt([2, -3], [x, y], 1)", |[x, y, ..]| 2 * x - 3 * y < 1),
        ("int_lin_ge([2, -3], [x, y], 1)", |[x, y, ..]| 2 * x - 3 * y >= 1),
        ("int_lin_gt([2, -3], [x, y], 1)", |[x, y, ..]| 2 * x - 3 * y > 1),
        ("int_lin_le([1, 2, 0, 1], [x, 3, y, x], 4)", |[x, ..]| 2 * x + 6 <= 4),
        ("int_lin_le([], [], -1)", |_| false),
        ("int_plus(x, y, z)", |[x, y, z, ..]| x + y == z),
        ("int_minus(x, y, z)", |[x, y, z, ..]| x - y == z),
        ("int_negate(x, y)", |[x, y, ..]| -x == y),
        ("bool2int(p, x)", |[x, _, _, p, ..]| p == x),
        ("bool_lin_eq([2, -1], [p, q], x)", |[x, _, _, p, q, _]| 2 * p - q == x),
        ("bool_lin_ne([2, -1], [p, q], 1)", |[.., p, q, _]| 2 * p - q != 1),
        ("bool_lin_le([2, -1], [p, q], 1)", |[.., p, q, _]| 2 * p - q <= 1),
        ("bool_lin_lt([2, -1], [p, q], 1)", |[.., p, q, _]| 2 * p - q < 1),
        ("bool_lin_ge([2, -1], [p, q], 1)", |[.., p, q, _]| 2 * p - q >= 1),
        ("bool_lin_gt([2, -1], [p, true], 0)", |[.., p, _, _]| 2 * p - 1 > 0),
    ]);
}

#[test]
fn arithmetic() {
    check_every_form(&[
        ("int_times(x, y, z)", |[x, y, z, ..]| x * y == z),
        ("int_times(x, x, z)", |[x, _, z, ..]| x * x == z),
        ("int_div(z, y, x)", |[x, y, z, ..]| z.checked_div(y) == Some(x)),
        ("int_div(x, 0, y)", |_| false),
        ("int_mod(z, y, x)", |[x, y, z, ..]| z.checked_rem(y) == Some(x)),
        ("int_pow(x, y, z)", |[x, y, z, ..]| power(x, y) == Some(z)),
        ("int_pow_fixed(x, 3, z)", |[x, _, z, ..]| x * x * x == z),
        ("int_pow_fixed(x, -1, z)", |[x, _, z, ..]| power(x, -1) == Some(z)),
        ("int_abs(x, z)", |[x, _, z, ..]| x.abs() == z),
        ("int_max(x, y, z)", |[x, y, z, ..]| x.max(y) == z),
        ("int_min(x, y, z)", |[x, y, z, ..]| x.min(y) == z),
        ("array_int_maximum(z, [x, y, 0])", |[x, y, z, ..]| x.max(y).max(0) == z),
        ("array_int_minimum(z, [x, y, 2])", |[x, y, z, ..]| x.min(y).min(2) == z),
        ("array_int_maximum(z, [])", |_| false),
    ]);
}

#[test]
fn logic() {
    check_every_form(&[
        ("bool_eq(p, q)", |[.., p, q, _]| p == q),
        ("bool_ne(p, q)", |[.., p, q, _]| p != q),
        ("bool_not(p, q)", |[.., p, q, _]| p != q),
        ("bool_le(p, q)", |[.., p, q, _]| p <= q),
        ("bool_lt(p, q)", |[.., p, q, _]| p < q),
        ("bool_ge(p, q)", |[.., p, q, _]| p >= q),
        ("bool_gt(p, q)", |[.., p, q, _]| p > q),
        ("bool_and(p, q)", |[.., p, q, _]| p & q == 1),
        ("bool_or(p, q)", |[.., p, q, _]| p | q == 1),
        ("bool_xor(p, q)", |[.., p, q, _]| p ^ q == 1),
        ("bool_and(p, q, r)", |[.., p, q, r]| p & q == r),
        ("bool_or(p, q, r)", |[.., p, q, r]| p | q == r),
        ("bool_xor(p, q, r)", |[.., p, q, r]| p ^ q == r),
        ("bool_clause([p, false], [q, r])", |[.., p, q, r]| p == 1 || q & r == 0),
        ("bool_clause([], [])", |_| false),
        ("array_bool_and([p, q, true])", |[.., p, q, _]| p & q == 1),
        ("array_bool_or([p, q])", |[.., p, q, _]| p | q == 1),
        ("array_bool_xor([p, q, r])", |[.., p, q, r]| p ^ q ^ r == 1),
        ("array_bool_and([p, q], r)", |[.., p, q, r]| p & q == r),
        ("array_bool_and([], r)", |[.., r]| r == 1),
        ("array_bool_or([p, q], r)", |[.., p, q, r]| p | q == r),
        ("array_bool_xor([p, q], r)", |[.., p, q, r]| p ^ q == r),
    ]);
}

#[test]
fn elements() {
    check_every_form(&[
        ("array_int_element(x, [9, -1], z)", |[x, _, z, ..]| at(&[9, -1], 1, x) == Some(z)),
        ("array_int_element(x, [], z)", |_| false),
        ("array_bool_element(x, [true, false], p)", |[x, _, _, p, ..]| {
            at(&[1, 0], 1, x) == Some(p)
        }),
        ("array_var_int_element(x, [y, 4, x], z)", |[x, y, z, ..]| at(&[y, 4, x], 1, x) == Some(z)),
        ("array_var_bool_element(x, [p, q], r)", |[x, .., p, q, r]| at(&[p, q], 1, x) == Some(r)),
        ("array_var_int_element_nonshifted(x, [y], z)", |[x, y, z, ..]| x == 1 && y == z),
        ("array_var_bool_element_nonshifted(x, [p], q)", |[x, .., p, q, _]| x == 1 && p == q),
        ("rustcp_int_element(x, -1..0, [y, 4], z)", |[x, y, z, ..]| at(&[y, 4], -1, x) == Some(z)),
        ("rustcp_bool_element(x, 2..3, [p, q], r)", |[x, .., p, q, r]| {
            at(&[p, q], 2, x) == Some(r)
        }),
        ("rustcp_int_element2d(x, y, -1..0, 1..3, [1, 2, 3, 4, 9, x], z)", |[x, y, z, ..]| {
            (x == -1 && at(&[1, 2, 3], 1, y) == Some(z))
                || (x == 0 && at(&[4, 9, x], 1, y) == Some(z))
        }),
        ("rustcp_bool_element2d(x, y, 0..1, 2..2, [p, q], r)", |[x, y, _, p, q, r]| {
            y == 2 && at(&[p, q], 0, x) == Some(r)
        }),
        ("rustcp_int_element2d(x, y, 1..2, 1..0, [], z)", |_| false),
    ]);
}

#[test]
fn globals() {
    check_every_form(&[("rustcp_table_int([x, y], [3, 3, 1, 2, 1, 2])", |[x, y, ..]| {
        [(1, 2), (3, 3)].contains(&(x, y))
    })]);
    check_plain(&[
        ("fzn_all_different_int([x, y, z, 1])", |[x, y, z, ..]| {
            x != y && x != z && y != z && ![x, y, z].contains(&1)
        }),
        ("fzn_all_different_int([x, y]) :: domain", |[x, y, ..]| x != y),
        ("fzn_all_different_int([x, y]) :: bounds", |[x, y, ..]| x != y),
        ("fzn_all_different_int([x, x]) :: value_propagation", |_| false),
        ("int_lin_eq([2, 1, -1], [x, y, z], 0) :: domain", |[x, y, z, ..]| 2 * x + y == z),
        ("rustcp_table_int([x, y], [1, 2, -3, 0, 7, 1])", |[x, y, ..]| {
            [(1, 2), (-3, 0)].contains(&(x, y))
        }),
        ("rustcp_table_int([x], [])", |_| false),
        ("rustcp_table_bool([p, q], [true, false, true, true])", |[.., p, _, _]| p == 1),
        // Symbol 1 stays in the state, 2 moves on, and 3 is allowed only in the second state.
        ("rustcp_regular([x, y], 2, 3, [1, 2, 0, 2, 0, 2], 1, {2})", |[x, y, ..]| {
            [(1, 2), (2, 1), (2, 3)].contains(&(x, y))
        }),
        ("rustcp_regular_set([x, y], 2, -1..1, [1, 2, 0, 2, 0, 2], 1, {2})", |[x, y, ..]| {
            [(-1, 0), (0, -1), (0, 1)].contains(&(x, y))
        }),
        ("rustcp_regular([], 2, 1, [2, 2], 1, {2})", |_| false),
        ("rustcp_cost_regular([x, y], 1, 2, [1, 1], 1, {1}, [-1, 2], z)", |[x, y, z, ..]| {
            at(&[-1, 2], 1, x).zip(at(&[-1, 2], 1, y)).is_some_and(|(a, b)| a + b == z)
        }),
        ("rustcp_regular_nfa([x, y], 2, 1..2, [{1, 2}, {}, {}, {2}], 1, {2})", |[x, y, ..]| {
            x == 1 && (1..=2).contains(&y)
        }),
        (
            "rustcp_mdd([x, y], 9, [1, 1, 9, 2], [{1, 3}, -1..1, {0}, {2}], [9, 2, 0, 0])",
            |[x, y, ..]| (x == 1 || x == 3) && y == 0 || x.abs() <= 1 && y == 2,
        ),
        ("rustcp_cost_mdd([x], 1, [1, 1], [-3..0, {2}], [0, 0], [-1, 3], z)", |[x, _, z, ..]| {
            x <= 0 && z == -1 || (x, z) == (2, 3)
        }),
        ("rustcp_flat_step(x, 1, 0, y, z, 2, 0..0, [2, 1], [1, -2])", |[x, y, z, ..]| {
            [(1, 2, 2), (2, 1, -1)].contains(&(x, y, z))
        }),
        ("rustcp_pair(x, y) :: rustcp_exact_pairs", |_| true),
        (
            "rustcp_table_wildcard([x, y], [1, 0, 0, 2], [false, true, true, false])",
            |[x, y, ..]| x == 1 || y == 2,
        ),
        ("rustcp_table_int([x], [-9223372036854775808, 1])", |[x, ..]| x == 1),
        ("fzn_cumulative([x, 0], [y, 2], [2, 1], z)", |[x, y, z, ..]| {
            let load = |t| 2 * i64::from(x <= t && t < x + y) + i64::from((0..2).contains(&t));
            y >= 0 && (-3..6).all(|t| load(t) <= z)
        }),
    ]);
}

#[test]
fn a_right_hand_side_may_be_as_large_as_128_bits_allow() {
    check_plain(&[
        ("int_lin_le([2, 3], [x, y], 170141183460469231731687303715884105727)", |_| true),
        ("int_lin_le([2, 3], [x, y], -170141183460469231731687303715884105727)", |_| false),
        ("int_lin_eq([2, 3], [x, y], -170141183460469231731687303715884105727)", |_| false),
        ("int_lin_ne([2, 3], [x, y], 170141183460469231731687303715884105727)", |_| true),
    ]);
}
