//! Set variables, from FlatZinc and through MiniZinc.

use std::collections::BTreeSet;

use crate::minizinc::{solve, solve_with_library};
use crate::support::*;

type Set = BTreeSet<i64>;

/// The sets in each solution, for a model that prints only sets.
fn sets_in(stdout: &str) -> Vec<Vec<Set>> {
    let set = |text: &str| match text.split_once("..") {
        Some((min, max)) => (min.parse().unwrap()..=max.parse().unwrap()).collect(),
        None => text.split(['{', ',', ' ', '}']).filter_map(|word| word.parse().ok()).collect(),
    };
    let line = |line: &str| Some(set(line.split_once(" = ")?.1.trim_end_matches(';')));
    let mut blocks: Vec<&str> = stdout.split("----------\n").collect();
    blocks.pop();
    blocks.iter().map(|block| block.lines().filter_map(line).collect()).collect()
}

/// Each triple of subsets of 1..3, 2..4 and 1..4 that passes `holds`.
fn triples(holds: fn(&Set, &Set, &Set) -> bool) -> Vec<Vec<Set>> {
    let set = |bits: i64, first: i64| {
        (0..4).filter(|at| bits >> at & 1 == 1).map(|at| first + at).collect()
    };
    let all =
        (0..1 << 10).map(|code| vec![set(code & 7, 1), set(code >> 3 & 7, 2), set(code >> 6, 1)]);
    sorted(all.filter(|sets: &Vec<Set>| holds(&sets[0], &sets[1], &sets[2])).collect())
}

type Case = (&'static str, fn(&Set, &Set, &Set) -> bool);

#[test]
fn each_builtin_means_what_it_says() {
    let cases: &[Case] = &[
        ("set_eq(a, b)", |a, b, _| a == b),
        ("set_ne(a, c)", |a, _, c| a != c),
        ("set_subset(a, c)", |a, _, c| a.is_subset(c)),
        ("set_superset(a, b)", |a, b, _| b.is_subset(a)),
        ("set_subset_reif(a, 2..1000000000000, false)", |a, _, _| a.contains(&1)),
        ("set_lt(a, c)", |a, _, c| a < c),
        ("set_le(b, c)", |_, b, c| b <= c),
        ("set_gt(a, {1, 3})", |a, _, _| a > &[1, 3].into()),
        ("set_ge_reif(a, c, false)", |a, _, c| a < c),
        ("set_card(c, 2)", |_, _, c| c.len() == 2),
        ("set_in(2, a)", |a, _, _| a.contains(&2)),
        ("set_in_reif(i, c, false)", |_, _, c| !(c.contains(&1) && c.contains(&2))),
        ("set_union(a, b, c)", |a, b, c| &(a | b) == c),
        ("set_intersect(a, b, c)", |a, b, c| &(a & b) == c),
        ("set_diff(a, b, c)", |a, b, c| &(a - b) == c),
        ("set_symdiff(a, b, c)", |a, b, c| &(a ^ b) == c),
        ("array_var_set_element(i, [a, b], c)", |a, b, c| a == c || b == c),
        ("array_set_element(i, [{}, 2..3], c)", |_, _, c| c.is_empty() || c == &[2, 3].into()),
    ];
    for (constraint, holds) in cases {
        let model = format!(
            "var set of 1..3: a :: output_var; var set of {{2, 3, 4}}: b :: output_var;
            var set of 1..4: c :: output_var; var 1..2: i; constraint {constraint}; solve satisfy;"
        );
        assert!(sorted(sets_in(&rustcp("-a", model).quiet())) == triples(*holds), "{constraint}");
    }
}

/// Over a universe of 10^12, so that a Boolean for each element would be refused.
#[test]
fn wide_sets_with_few_members_mean_what_narrow_ones_do() {
    let cases: &[Case] = &[
        ("set_eq(a, b)", |a, b, _| a == b),
        ("set_ne(a, c)", |a, _, c| a != c),
        ("set_eq_reif(a, {1, 3}, false)", |a, _, _| a != &[1, 3].into()),
        ("set_ne_imp(a, b, false)", |_, _, _| true),
        ("set_superset(a, b)", |a, b, _| b.is_subset(a)),
        ("set_subset_reif(a, 2..1000000000000, false)", |a, _, _| a.contains(&1)),
        ("set_subset(2..3, c)", |_, _, c| c.contains(&2) && c.contains(&3)),
        ("set_card(c, 2)", |_, _, c| c.len() == 2),
        ("set_in(2, a)", |a, _, _| a.contains(&2)),
        ("set_in_reif(1000000000001, a, false)", |_, _, _| true),
        ("set_in_reif(i, c, false)", |_, _, c| !(c.contains(&1) && c.contains(&2))),
        ("set_union(a, b, c)", |a, b, c| &(a | b) == c),
        ("set_intersect(a, b, c)", |a, b, c| &(a & b) == c),
        ("set_intersect(3..9000, b, c)", |_, b, c| &(b - &[2].into()) == c),
        ("set_diff(a, b, c)", |a, b, c| &(a - b) == c),
        ("set_diff(1..4, b, c)", |_, b, c| &(&(1..=4).collect() - b) == c),
        ("set_symdiff(a, b, c)", |a, b, c| &(a ^ b) == c),
        ("set_union(a, b, 1..3)", |a, b, _| (a | b) == [1, 2, 3].into()),
        ("set_intersect(a, narrow, c); constraint set_eq(narrow, b)", |a, b, c| &(a & b) == c),
        ("set_diff(c, a, narrow); constraint set_card(narrow, 1)", |a, _, c| {
            (c - a).len() == 1 && !(c - a).contains(&1)
        }),
        ("set_union(a, c, c)", |a, _, c| a.is_subset(c)),
        ("set_union(a, b, c); constraint set_diff(a, b, c)", |a, b, c| b.is_empty() && a == c),
        ("rustcp_set_of_values([i, 2, 4], [true, true, p], c)", |_, _, c| {
            c.contains(&2) && !c.contains(&3)
        }),
    ];
    let sets = [("a", "1..3"), ("b", "2..4"), ("c", "1..4")];
    let declared = sets.map(|(set, _)| {
        format!("var set of 1..1000000000000: {set} :: output_var; var 0..4: size_{set};")
    });
    let confined = sets.map(|(set, range)| {
        format!("constraint set_card({set}, size_{set}); constraint set_subset({set}, {range});")
    });
    let (declared, confined) = (declared.concat(), confined.concat());
    for (constraint, holds) in cases {
        let model = format!(
            "{declared} var 1..2: i; var bool: p; var set of 2..4: narrow;
            {confined} constraint {constraint}; solve satisfy;"
        );
        assert!(sorted(sets_in(&rustcp("-a", model).quiet())) == triples(*holds), "{constraint}");
    }
}

#[test]
fn wide_sets_are_printed_in_arrays_and_from_json() {
    let model = r#"{"variables": {"s": {"type": "set of int", "domain": [[1, 1000000000000]]},
            "x": {"type": "int", "domain": [[7, 7], [5000000, 5000000]]}},
        "arrays": {"both": {"a": ["s", {"set": [[1, 2]]}]}},
        "constraints": [{"id": "rustcp_set_of_values", "args": [["x", 7], [true, true], "s"]},
            {"id": "set_card", "args": ["s", 2]}],
        "output": ["both"], "solve": {"method": "satisfy"}}"#;
    assert_eq!(
        rustcp("-a", model).quiet(),
        format!("both = [{{7, 5000000}}, 1..2];\n----------\n{COMPLETE}")
    );
}

#[test]
fn a_wide_set_that_cannot_be_listed_gets_its_booleans() {
    let model = "var set of 1..5000: s :: output_var; var 1..2: x; var bool: p;
        constraint rustcp_set_of_values([x, 4000], [true, p], s); constraint set_lt({1}, s);
        solve satisfy;";
    let expected: [&[i64]; 3] = [&[1, 4000], &[2], &[2, 4000]];
    let expected = expected.map(|set| vec![set.iter().copied().collect::<Set>()]);
    assert_eq!(sorted(sets_in(&rustcp("-a", model).quiet())), expected);
}

#[test]
fn the_values_of_wide_integers_make_a_set() {
    let model = "array [1..2] of var 1..1000000000: x; var opt 1..1000000000: y;
        constraint array2set(x) union array2set([y]) = {5, 999999999} /\\ card(array2set(x)) = 1;
        output [\"\\(x[1]) \\(x[2]) \\(y);\"];";
    let Some(outcome) = solve("-a", model) else { return };
    let stdout = outcome.quiet();
    let found = sorted(stdout.lines().filter(|line| line.ends_with(';')).collect());
    assert_eq!(found, ["5 5 999999999;", "999999999 999999999 5;"]);
}

fn is_before(left: &Set, right: &Set) -> bool {
    left.iter().all(|low| right.iter().all(|high| low < high))
}

fn hull(set: &Set) -> Set {
    set.first().zip(set.last()).into_iter().flat_map(|(&min, &max)| min..=max).collect()
}

const THREE_SETS: &str = "var set of 1..3: a; var set of 2..4: b; var set of 1..4: c;";

#[test]
fn array_operations_convexity_and_sequences_mean_what_they_say() {
    let cases: &[Case] = &[
        ("c = array_union([a, b, {1}])", |a, b, c| &(&(a | b) | &[1].into()) == c),
        ("b = array_intersect([a, c, 2..3])", |a, b, c| &(&(a & c) & &[2, 3].into()) == b),
        ("rustcp_convex(c)", |_, _, c| &hull(c) == c),
        ("not rustcp_convex(c)", |_, _, c| &hull(c) != c),
        ("rustcp_convex_hull(c, a)", |a, _, c| &hull(c) == a),
        ("rustcp_convex_hull(c intersect {1, 4}, b)", |_, b, c| &hull(&(c & &[1, 4].into())) == b),
        ("rustcp_sequence([a, b, c])", |a, b, c| is_before(a, b) && is_before(&(a | b), c)),
        ("not rustcp_sequence([a, b], c)", |a, b, c| !is_before(a, b) || &(a | b) != c),
    ];
    for (constraint, holds) in cases {
        let model = format!("{THREE_SETS} constraint {constraint};");
        let Some(outcome) = solve("-a --non-unique", &model) else { return };
        assert!(sorted(sets_in(&outcome.quiet())) == triples(*holds), "{constraint}");
    }
}

#[test]
fn each_global_agrees_with_the_standard_library() {
    for constraint in [
        "partition_set([a, b, c], 1..4)",
        "all_disjoint([a, b, c])",
        "disjoint(a, c) /\\ not disjoint(b, c)",
        "let { array [1..4] of var 1..3: x } in int_set_channel(x, [a, b, c])",
    ] {
        let model = format!("{THREE_SETS} constraint {constraint};");
        let found =
            |is_ours| Some(sorted(sets_in(&solve_with_library(is_ours, "-a", &model)?.quiet())));
        let Some(expected) = found(false) else { return };
        assert!(!expected.is_empty() && found(true) == Some(expected), "{constraint}");
    }
}

#[test]
fn cardinalities_alone_refute_a_pigeonhole() {
    for constraint in
        ["fzn_all_disjoint([a, b])", "set_intersect(a, b, {})", "set_symdiff(a, b, 1..60)"]
    {
        let model = format!(
            "var set of 1..60: a; var set of 1..60: b; constraint {constraint};
            constraint set_card(a, 31); constraint set_card(b, 30); solve satisfy;"
        );
        let stdout = rustcp("-s", model).quiet();
        assert!(stdout.starts_with(UNSATISFIABLE) && statistic(&stdout, "nodes") == 0, "{stdout}");
    }
}

#[test]
fn set_search_follows_its_choices() {
    let first = |annotation: &str| {
        let model = format!(
            "var set of 1..5: a :: output_var; var set of {{1, 3, 9}}: b :: output_var;
            constraint set_card(a, 1); constraint set_card(b, 1); constraint set_ne(a, b);
            solve :: {annotation} satisfy;"
        );
        sets_in(&rustcp("", model).quiet()).concat().into_iter().flatten().collect::<Vec<_>>()
    };
    for (choices, expected) in [
        ("input_order, indomain_min", [1, 3]),
        ("first_fail, indomain_min", [2, 1]),
        ("largest, indomain_min", [2, 1]),
        ("input_order, indomain_max", [5, 9]),
        ("input_order, outdomain_min", [5, 9]),
        ("anti_first_fail, indomain_median", [3, 1]),
    ] {
        assert_eq!(
            first(&format!("set_search([a, b], {choices}, complete)")),
            expected,
            "{choices}"
        );
    }
    assert_eq!(first("warm_start([a, b], [{4}, {3}])"), [4, 3]);
}

#[test]
fn json_sets_are_read_and_printed() {
    let model = r#"{"variables": {
            "copy": {"type": "set of int", "domain": [[-5, 1000]], "rhs": "s"},
            "s": {"type": "set of int", "domain": [[-5, -5], [7, 7], [1000000000000, 1000000000000]]}},
        "arrays": {"both": {"a": ["s", {"set": [[1, 2]]}]}},
        "constraints": [{"id": "set_card", "args": ["s", 2]}],
        "output": ["both"], "solve": {"method": "satisfy"}}"#;
    assert_eq!(
        rustcp("-a", model).quiet(),
        format!("both = [{{-5, 7}}, 1..2];\n----------\n{COMPLETE}")
    );
}
