//! Constraints on thousands of variables, whose filtering is deferred.

use crate::support::*;

const COUNT: i64 = 3_000;

/// The first solution of `constraint` on an array `x` of variables in `1..COUNT`. The search must
/// reach it without a failure, as it would if every value were removed at once.
fn first_solution(constraint: &str, choices: &str) -> Vec<i64> {
    let names: Vec<String> = (0..COUNT).map(|index| format!("x{index}")).collect();
    let vars: String =
        names.iter().map(|name| format!("var 1..{COUNT}: {name} :: output_var;\n")).collect();
    let model = format!(
        "{vars}array [1..{COUNT}] of var int: x = [{}];\nconstraint {constraint};\n\
         solve :: int_search(x, {choices}, complete) satisfy;",
        names.join(",")
    );
    let stdout = rustcp("-s --no-presolve", model).quiet();
    assert_eq!(statistic(&stdout, "failures"), 0, "{constraint} by {choices}");
    let value = |line: &str| line.split_once(" = ")?.1.strip_suffix(';')?.parse().ok();
    stdout.lines().filter_map(value).collect()
}

#[test]
fn each_value_choice_passes_over_the_values_that_are_taken() {
    let permutation = |choices: &str| first_solution("fzn_all_different_int(x)", choices);
    assert!(permutation("input_order, indomain_min").into_iter().eq(1..=COUNT));
    assert!(permutation("input_order, indomain_split").into_iter().eq(1..=COUNT));
    assert!(permutation("input_order, indomain_max").into_iter().eq((1..=COUNT).rev()));
    for choices in ["first_fail, indomain_median", "random_order, indomain_random"] {
        assert!(sorted(permutation(choices)).into_iter().eq(1..=COUNT));
    }
}

#[test]
fn a_circuit_closes_last() {
    let successors = first_solution("rustcp_circuit(x, 1)", "input_order, indomain_min");
    assert!(successors.into_iter().eq((2..=COUNT).chain([1])));
}

#[test]
fn an_inverse_of_itself_pairs_the_ends() {
    let partners = first_solution("rustcp_inverse(x, 1, x, 1)", "input_order, indomain_max");
    assert!(partners.into_iter().eq((1..=COUNT).rev()));
}

#[test]
fn values_repeat_until_the_rest_must_differ() {
    let values = first_solution("rustcp_nvalue(1000, x)", "input_order, indomain_min");
    assert!(values.into_iter().eq((1..=COUNT).map(|place| (place - 2_000).max(1))));
}

#[test]
fn bins_fill_in_turn() {
    let bins: Vec<i64> = (1..=COUNT / 10).collect();
    let (weights, loads) = (vec![1; COUNT as usize], vec![10; bins.len()]);
    let constraint = format!("rustcp_loads(x, {weights:?}, {bins:?}, {loads:?})");
    let values = first_solution(&constraint, "input_order, indomain_min");
    assert!(values.into_iter().eq((0..COUNT).map(|item| item / 10 + 1)));
}
