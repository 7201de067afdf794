//! Solutions, status lines, statistics and the standard flags.

use std::process::Command;

use crate::support::*;

const THREE: &str = "var 1..3: x :: output_var;
    solve :: int_search([x], input_order, indomain_min, complete) satisfy;";

const CLIMB: &str = "var 1..3: x :: output_var;
    solve :: int_search([x], input_order, indomain_min, complete) maximize x;";

/// What printing the values `1..=count` of `x` looks like.
fn first(count: i64) -> String {
    (1..=count).map(|x| format!("x = {x};\n----------\n")).collect()
}

#[test]
fn the_example_is_solved_from_its_file() {
    let example = format!("{ROOT}/examples/send_more_money.fzn");
    let stdout = run(Command::new(BINARY).arg("-a").arg(example)).quiet();
    assert_eq!(solutions(&stdout), [[9, 5, 6, 7, 1, 0, 8, 2]]);
}

#[test]
fn flags_choose_how_many_solutions_to_print() {
    for flags in ["", "-", "-i", "-n 1", "-p 4", "-t 0", "-t 18446744073709551615"] {
        assert_eq!(rustcp(flags, THREE).quiet(), first(1), "{flags}");
    }
    for flags in ["-n 2", "-a -n 2", "--num-solutions 2", "-n 1 -n 2"] {
        assert_eq!(rustcp(flags, THREE).quiet(), first(2), "{flags}");
    }
    for flags in ["-a", "--all-solutions", "-n 0", "-n 9"] {
        assert_eq!(rustcp(flags, THREE).quiet(), first(3) + COMPLETE, "{flags}");
    }
}

#[test]
fn optimising_prints_improvements_only_on_request() {
    for flags in ["", "-n 1", "-f", "--learning off"] {
        assert_eq!(rustcp(flags, CLIMB).quiet(), "x = 3;\n----------\n==========\n", "{flags}");
    }
    for flags in ["-a", "-i", "--intermediate"] {
        assert_eq!(rustcp(flags, CLIMB).quiet(), first(3) + COMPLETE, "{flags}");
    }
}

#[test]
fn the_shortest_ruler_is_found_and_proved() {
    for flags in ["", "-f", "--learning off"] {
        let stdout = rustcp(flags, golomb(6, 36, "minimize last")).quiet();
        assert!(stdout.ends_with("last = 17;\n----------\n==========\n"), "{flags}: {stdout}");
    }
}

#[test]
fn a_constant_objective_is_optimal_at_once() {
    let model = "int: fee = 4; var 1..1: x :: output_var; solve minimize fee;";
    assert_eq!(rustcp("-a", model).quiet(), first(1) + COMPLETE);
}

#[test]
fn contradictions_are_unsatisfiable_and_not_errors() {
    for declarations in [
        "var 1..3: x; constraint int_lt(3, x);",
        "var 1..0: x :: output_var;",
        "var {}: x;",
        "var 1..3: x = 4;",
        "var 1..3: x; var 5..6: y = x;",
        "array [1..2] of var 1..3: xs = [1, 4];",
        "var set of 1..2: s = {3};",
    ] {
        assert_eq!(rustcp("", format!("{declarations} solve satisfy;")).quiet(), UNSATISFIABLE);
    }
}

#[test]
fn every_kind_of_output_is_printed() {
    let model = "var -5..-5: x :: output_var;
        var bool: p :: output_var;
        var int: seven :: output_var = 7;
        array [1..4] of var int: grid :: output_array([0..1, 3..4]) = [x, 2, seven, x];
        array [1..2] of var bool: flags :: output_array([1..2]) = [p, false];
        array [1..0] of var set of int: none :: output_array([1..0]) = [];
        array [1..3] of var set of int: sets :: output_array([1..3]) = [{}, {1, 3}, 2..4];
        constraint bool_clause([p], []);
        solve satisfy;";
    let expected = "x = -5;\np = true;\nseven = 7;
grid = array2d(0..1, 3..4, [-5, 2, 7, -5]);
flags = array1d(1..2, [true, false]);
none = array1d(1..0, []);
sets = array1d(1..3, [{}, {1, 3}, 2..4]);
----------\n";
    assert_eq!(rustcp("", model).quiet(), expected);
}

#[test]
fn hidden_variables_do_not_repeat_a_solution() {
    let model = "var 1..2: x :: output_var; var 1..5: y; constraint int_le(x, y); solve satisfy;";
    assert_eq!(sorted(all_solutions("", model)), [[1], [2]]);
}

#[test]
fn statistics_have_the_standard_names() {
    let stdout = rustcp("-s", CLIMB).quiet();
    let (_, closing) = stdout.split_once(COMPLETE).unwrap();
    let figure = |name: &str| -> f64 {
        let prefix = format!("%%%mzn-stat: {name}=");
        let value = closing.lines().find_map(|line| line.strip_prefix(&prefix));
        value.unwrap_or_else(|| panic!("no {name} in {closing}")).parse().unwrap()
    };
    assert_eq!((figure("objective"), figure("solutions")), (3.0, 3.0));
    for name in ["nodes", "failures", "restarts", "nogoods", "peakDepth", "initTime", "solveTime"] {
        assert!(figure(name) >= 0.0);
    }
    assert!(closing.ends_with("%%%mzn-stat-end\n"));
}

#[test]
fn logging_stays_off_standard_output() {
    let outcome = rustcp("-v", THREE);
    assert_eq!(outcome.stdout, first(1));
    assert!(outcome.stderr.contains("satisfy: 1 integers"), "{outcome:#?}");
}

#[test]
fn seeds_may_be_signed_or_unsigned() {
    for seed in ["-1", "0", "18446744073709551615"] {
        assert_eq!(rustcp(&format!("-r {seed}"), THREE).quiet(), first(1));
    }
}

#[test]
fn a_bad_flag_is_named() {
    for (flags, named) in [("--fast", "--fast"), ("-n many", "many"), ("--learning yes", "yes")] {
        let outcome = rustcp(flags, THREE);
        assert!(!outcome.status.success() && outcome.stderr.contains(named), "{outcome:#?}");
    }
}

#[test]
fn help_completions_and_the_man_page_know_the_flags() {
    for request in ["--help", "man", "completions bash", "completions zsh", "completions fish"] {
        let text = rustcp(request, "").quiet().replace("\\-", "-");
        assert!(text.contains("explain-unsat") && text.contains("time-limit"), "{request}: {text}");
    }
    let help = rustcp("--help", "").quiet();
    for heading in ["Output:", "Search:", "Limits:", "Debugging a model:", "Examples:"] {
        assert!(help.lines().any(|line| line == heading), "{help}");
    }
}
