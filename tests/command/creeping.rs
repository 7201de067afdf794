//! Wide domains are not refuted one value at a time.

use crate::support::*;

/// The first solution, within a number of failures far below the width of the domains.
fn first_solution(flags: &str, model: &str) -> Vec<Vec<i64>> {
    solutions(&rustcp(&format!("--failure-limit 500 {flags}"), model).quiet())
}

#[test]
fn a_variable_whose_values_fail_in_turn_is_bisected() {
    // The way from 0 to 50,000 by a stop. Bounds alone do not see that it is that long.
    let model = "var 0..60000: total :: output_var;
        var 0..60000: there; var 0..60000: onward; var 0..50000: stop;
        constraint int_lin_le([1, -1], [stop, there], 0);
        constraint int_lin_le([-1, -1], [stop, onward], -50000);
        constraint int_lin_eq([1, 1, -1], [there, onward, total], 0);
        solve satisfy;";
    for flags in ["", "-f", "--learning off"] {
        assert_eq!(first_solution(flags, model), [[50_000]], "{flags}");
    }
}

#[test]
fn a_cycle_rules_out_every_value_that_closes_it_and_no_other() {
    // `scale * gap` must make up for the 10^9 between x and y.
    for (scale, least_gap) in [(1, 1_000_000_000), (7, 142_857_143)] {
        let model = format!(
            "var 0..2000000000: gap :: output_var;
            var 0..1000000000000000: x; var 0..1000000000000000: y;
            constraint int_lin_le([1, -1, -{scale}], [y, x, gap], 0);
            constraint int_lin_le([1, -1], [x, y], -1000000000);
            solve :: int_search([gap], input_order, indomain_min, complete) satisfy;"
        );
        assert_eq!(first_solution("", &model), [[least_gap]]);
    }
}
