//! Restart annotations, the `on_restart` predicates, and limits on the search.

use crate::support::*;

/// A Golomb ruler of seven marks, whose least length is 25.
fn ruler(annotation: &str) -> String {
    golomb(7, 49, &format!(":: {annotation} minimize last"))
}

#[test]
fn restarts_keep_the_search_complete_even_without_learning() {
    for annotation in [
        "restart_constant(3)",
        "restart_linear(2)",
        "restart_geometric(1.5, 2)",
        "restart_luby(2)",
        "relax_and_reconstruct([m1, m2, m3, m4, m5], 60)",
    ] {
        for flags in ["", "--learning off", "-p 2"] {
            let stdout = rustcp(&format!("-s {flags}"), ruler(annotation)).quiet();
            assert!(stdout.contains(COMPLETE), "{annotation} {flags}");
            assert_eq!(statistic(&stdout, "objective"), 25);
            assert!(statistic(&stdout, "restarts") > 5);
        }
    }
}

#[test]
fn runs_are_as_long_as_the_annotation_says() {
    let restarts = |annotation: &str| {
        let model = golomb(12, 84, &format!(":: {annotation} satisfy"));
        statistic(&rustcp("-s --failure-limit 1000", model).quiet(), "restarts")
    };
    assert_eq!(restarts("restart_none"), 0);
    assert_eq!(restarts("restart_constant(300)"), 3);
    assert_eq!(restarts("restart_linear(60)"), 5);
    assert_eq!(restarts("restart_geometric(3.0, 20)"), 4);
    assert_eq!(restarts("restart_luby(110)"), 6);
}

#[test]
fn a_limit_stops_the_search_without_a_proof() {
    for (flag, name) in [("node", "nodes"), ("failure", "failures"), ("restart", "restarts")] {
        let stdout = rustcp(&format!("-f -s --{flag}-limit 40"), golomb(12, 84, "satisfy")).quiet();
        assert!(stdout.starts_with(UNKNOWN), "{stdout}");
        assert_eq!(statistic(&stdout, name), 40);
    }
}

#[test]
fn a_limit_keeps_the_best_solution_and_a_true_bound() {
    let stdout = rustcp("-f -s --failure-limit 300", golomb(10, 100, "minimize last")).quiet();
    assert!(solutions(&stdout).len() == 1 && !stdout.contains(COMPLETE), "{stdout}");
    assert!((9..=55).contains(&statistic(&stdout, "objectiveBound")));
}

#[test]
fn a_reconstruction_starts_from_its_initial_values() {
    let model = queens(6, ":: relax_and_reconstruct(ALL, 100, [4, 1, 5, 2, 6, 3]) satisfy");
    assert_eq!(solutions(&rustcp("", model).quiet()), [[4, 1, 5, 2, 6, 3]]);
}

#[test]
fn hooks_pass_values_from_one_run_to_the_next() {
    for hook in ["sol", "last_val"] {
        let model = format!(
            "var 1..5: status :: output_var; var 0..99: x :: output_var; var 0..99: before;
            var bool: is_later; var bool: is_done;
            constraint fzn_on_restart_status(status);
            constraint fzn_on_restart_{hook}_int(x, before);
            constraint int_ne_reif(status, 1, is_later);
            constraint int_lin_eq_imp([1, -1], [x, before], 3, is_later);
            constraint int_le_reif(9, x, is_done);
            constraint fzn_on_restart_complete(is_done);
            solve :: int_search([x], input_order, indomain_min, complete) maximize x;"
        );
        assert_eq!(all_solutions("", &model), [[1, 0], [4, 3], [4, 6], [4, 9]], "{hook}");
    }
}

#[test]
fn a_random_hook_stays_in_its_range_and_follows_the_seed() {
    let model = "var 0..99: x :: output_var; constraint fzn_on_restart_uniform_int(5, 7, x);
        solve satisfy;";
    let draw = |seed| solutions(&rustcp(&format!("-r {seed}"), model).quiet())[0][0];
    let mut values = sorted((0..20).map(draw).collect());
    values.dedup();
    assert_eq!(values, [5, 6, 7]);
}
