//! Floats: each builtin, and each promise in `docs/floats.md`.

use crate::minizinc::solve;
use crate::support::*;

const MODES: [&str; 4] = ["", "-f", "--learning off", "-f -p 3"];

/// The values in each solution, for a model that prints only numbers.
pub fn points(stdout: &str) -> Vec<Vec<f64>> {
    let value = |line: &str| line.split_once(" = ")?.1.trim_end_matches(';').parse().ok();
    let mut blocks: Vec<&str> = stdout.split("----------\n").collect();
    blocks.pop();
    blocks.iter().map(|block| block.lines().filter_map(value).collect()).collect()
}

/// A model on `x`, `y` and `z`, which have no bounds. `constraints` are separated by semicolons.
fn model(constraints: &str, goal: &str) -> String {
    let constraints: String =
        constraints.split(';').map(|one| format!("constraint {one};\n")).collect();
    let is_used = constraints.contains("(i,") || constraints.contains(" i)");
    let domain = if is_used { "int" } else { "1..1000" };
    format!(
        "var float: x :: output_var; var float: y; var float: z; var {domain}: i; var bool: b;
        {constraints} solve {goal};"
    )
}

/// The values of `x` in a search that must run to its end.
#[track_caller]
fn values(flags: &str, constraints: &str, goal: &str) -> Vec<f64> {
    let outcome = rustcp(&format!("-a {flags}"), model(constraints, goal));
    let is_complete = outcome.stdout.ends_with(COMPLETE) || outcome.stdout == UNSATISFIABLE;
    assert!(is_complete && outcome.stderr.is_empty(), "{flags} {constraints}\n{outcome:#?}");
    points(&outcome.stdout).concat()
}

#[track_caller]
fn assert_near(mut found: Vec<f64>, expected: &[f64], tolerance: f64, context: &str) {
    found.sort_by(f64::total_cmp);
    let is_near = |(found, expected): (&f64, &f64)| {
        (found - expected).abs() <= tolerance * expected.abs().max(1.0)
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{context}: {found:?}"
    );
}

#[test]
fn each_function_works_forwards_and_backwards() {
    type Function = (&'static str, fn(f64) -> f64);
    #[rustfmt::skip]
    let functions: &[Function] = &[
        ("abs", f64::abs), ("sqrt", f64::sqrt), ("exp", f64::exp), ("ln", f64::ln),
        ("log2", f64::log2), ("log10", f64::log10), ("sin", f64::sin), ("cos", f64::cos),
        ("tan", f64::tan), ("asin", f64::asin), ("acos", f64::acos), ("atan", f64::atan),
        ("sinh", f64::sinh), ("cosh", f64::cosh), ("tanh", f64::tanh), ("asinh", f64::asinh),
        ("acosh", f64::acosh), ("atanh", f64::atanh),
    ];
    for (name, function) in functions {
        let argument = if *name == "acosh" { 1.3 } else { 0.7 };
        let image = function(argument);
        assert_near(
            values("", &format!("float_{name}({argument}, x)"), "satisfy"),
            &[image],
            1e-12,
            name,
        );
        let inverse = format!("float_{name}(x, {image:?}); float_in(x, 0.0, 1.5)");
        assert_near(values("", &inverse, "satisfy"), &[argument], 1e-11, name);
    }
}

#[test]
fn all_isolated_solutions_are_listed_once() {
    use std::f64::consts::{PI, SQRT_2};
    let cases: &[(&str, &[f64])] = &[
        ("float_times(x, x, 2.0)", &[-SQRT_2, SQRT_2]),
        ("float_times(x, x, y); float_eq(x, y)", &[0.0, 1.0]),
        ("float_times(x, y, 6.0); float_plus(x, y, 5.0)", &[2.0, 3.0]),
        ("float_sin(x, 0.0); float_in(x, -4.0, 7.0)", &[-PI, 0.0, PI, 2.0 * PI]),
        ("float_div(1.0, x, -4.0)", &[-0.25]),
        ("float_pow(x, 3.0, -8.0)", &[-2.0]),
        ("float_pow(2.0, x, 32.0)", &[5.0]),
        ("float_pow(-2.0, x, y); float_in(x, 0.5, 3.5); float_le(y, 0.0)", &[1.0, 3.0]),
        ("float_minus(x, 1.5, y); float_abs(y, 2.0)", &[-0.5, 3.5]),
        ("float_max(x, 1.0, 3.0)", &[3.0]),
        ("float_min(1.0, 2.0, y); array_float_maximum(x, [y, -3.0])", &[1.0]),
        ("array_float_minimum(x, [2.5, -3.0])", &[-3.0]),
        ("array_float_element(i, [2.5, -1e-9, 2.5, 7e20], x)", &[-1e-9, 2.5, 7e20]),
        ("array_var_float_element(i, [y, 0.5], x); float_sqrt(y, 3.0)", &[0.5, 9.0]),
        (
            "int2float(i, y); float_lin_eq([2.0, -1.0], [x, y], 0.0); float_in(x, 0.1, 1.2)",
            &[0.5, 1.0],
        ),
        ("float_dom(x, [1.0, 1.0, 2.5, 2.5]); float_ne(x, 1.0)", &[2.5]),
        ("float_set_in(x, {0.5, 4.0}); float_in_reif(x, 0.0, 1.0, false)", &[4.0]),
        ("float_floor(-2.5, i); int2float(i, x)", &[-3.0]),
        ("float_ceil(-2.5, i); int2float(i, x)", &[-2.0]),
        (
            "float_set_in(y, {-2.5, 0.49, 1.5}); float_round(y, i); int2float(i, x)",
            &[-3.0, 0.0, 2.0],
        ),
        ("float_eq(x, 0.3); float_plus(0.1, 0.2, x)", &[0.3]),
    ];
    for (constraints, expected) in cases {
        for flags in MODES {
            assert_near(values(flags, constraints, "satisfy"), expected, 1e-9, constraints);
        }
    }
}

#[test]
fn what_is_impossible_is_refuted() {
    for constraints in [
        "float_lt(x, 1.0); float_ge(x, 1.0)",
        "float_lt(x, y); float_le(y, x)",
        "float_lt(x, y); float_lt(y, z); float_lt(z, x)",
        "float_eq(x, y); float_ne(x, y)",
        "float_plus(x, y, 1.0); float_lin_lt([3.0, 3.0], [x, y], 3.0)",
        "float_gt(x, 0.0); float_gt(y, 0.0); float_lin_le([1.0, 1.0], [x, y], 0.0)",
        "float_lin_le([0.3, -0.7], [x, y], -1.1); float_lin_le([-0.2, 0.1], [x, y], -1.3); \
            float_lin_le([0.1, 0.9], [x, y], 0.1)",
        "float_ge(x, 1.0); float_lin_le([2.0, -1.0], [x, y], 0.0); float_lin_le([2.0, -1.0], [y, x], 0.0)",
        "float_gt(x, 0.0); float_le(x, 1.0); float_lin_le([1.0, -0.5], [x, y], 0.0); float_le(y, x)",
        "int2float(3, x); float_lin_gt([0.1], [x], 0.3)",
        "float_lin_eq([4.92, 1.33, -9.42], [x, y, z], 55.24); \
            float_lin_eq([6.396, 1.729, -12.246], [x, y, z], 70.122)",
        "float_exp(y, x); float_in(y, -900.0, -800.0); float_le(x, 0.0)",
        "float_exp(y, x); float_in(y, -500.0, -400.0); float_ge(x, 1e-170)",
        "float_times(x, x, -1e-9)",
        "float_div(x, y, z); float_eq(y, 0.0)",
        "float_ln(x, y); float_le(x, 0.0)",
        "float_sqrt(9.0, x); float_gt(x, 3.0)",
        "float_log10(100.0, x); float_ne(x, 2.0)",
    ] {
        for flags in ["", "--learning off", "-p 3"] {
            assert_eq!(
                rustcp(flags, model(constraints, "satisfy")).quiet(),
                UNSATISFIABLE,
                "{constraints}"
            );
        }
    }
}

#[test]
fn optima_are_found_within_the_gap() {
    for (constraints, optimum) in [
        ("float_in(x, -3.5, 8.0)", -3.5),
        ("float_lt(2.0, x)", 2.0),
        ("float_lt(y, x); float_lin_le([-0.3], [y], 0.6)", -2.0),
        ("float_dom(x, [1.0, 2.0, 4.0, 5.0]); float_lin_le([-2.0], [x], -5.0)", 4.0),
        ("float_times(y, z, 9.0); float_plus(y, z, x); float_le(0.0, y)", 6.0),
        ("float_times(y, y, z); float_plus(y, z, x)", -0.25),
        ("float_cos(y, z); float_plus(y, z, x); float_in(y, -2.0, 9.0)", -2.416_146_836_547),
        ("float_lin_eq([0.7, 1.0], [y, z], 1.7); float_max(y, z, x); float_in(y, -9.0, 9.0)", 1.0),
        ("float_exp(x, y); float_in(x, -800.0, 0.0); float_lt(0.0, y)", -800.0),
        ("float_exp(x, y); float_in(x, -800.0, 0.0); float_le(1e-170, y)", -391.439_465_809),
        ("float_exp(y, z); float_ln(z, x); float_in(y, -600.0, -400.0)", -600.0),
        (
            "int2float(i, y); float_in(y, 0.0, 5.0); float_in(x, 0.0, 100.0); float_in(z, 0.0, 100.0); \
            float_lin_eq([0.4, 5.2, 2.0], [x, z, y], 90.8); float_lin_eq([1.7, 7.3, 8.5], [x, z, y], 163.9)",
            7.0,
        ),
        (
            "float_le(0.0, y); float_lin_eq([1.7, -9.4], [y, z], -25380000.0); \
            float_lin_le([7.7, -5.1], [y, z], -13770000.0); float_lin_eq([5.3, -4.4, -1.0], [y, z, x], 0.0)",
            -11_880_000.0,
        ),
        ("int2float(i, y); float_minus(y, 2.3, z); float_abs(z, x)", 0.3),
        (
            "float_le_reif(y, 1.0, b); float_lin_le_reif([1.0, -1.0], [y, x], -4.0, b); \
            float_in(y, 0.0, 3.0); float_le(y, x)",
            1.0,
        ),
    ] {
        for flags in MODES {
            let found = values(flags, constraints, "minimize x");
            assert!(found.is_sorted_by(|first, next| first > next) && found.len() < 200);
            assert_near(
                found.last().into_iter().copied().collect(),
                &[optimum],
                1.01e-6,
                constraints,
            );
        }
    }
}

/// The first solution's `x`.
#[track_caller]
fn first_value(flags: &str, model: &str) -> f64 {
    let stdout = rustcp(flags, model).quiet();
    *points(&stdout).concat().first().unwrap_or_else(|| panic!("{flags} {model}\n{stdout}"))
}

#[test]
fn tiny_values_keep_their_digits_until_they_underflow() {
    for (constraints, expected) in [
        ("float_exp(-400.0, x)", (-400_f64).exp()),
        ("float_exp(-720.0, x)", 0.0),
        ("float_exp(-2000.0, x)", 0.0),
        ("float_exp(-2000.0, x); float_lt(0.0, x)", 1e-308),
        ("float_exp(-2000.0, y); float_plus(x, y, 0.0); float_ne(x, 0.0)", -1e-308),
        ("float_exp(x, 1e-200)", 1e-200_f64.ln()),
        ("float_exp(-600.0, y); float_sqrt(y, x)", (-300_f64).exp()),
        ("float_exp(-600.0, y); float_exp(-601.0, z); float_div(y, z, x)", 1_f64.exp()),
        ("float_pow(-0.1, 201.0, x)", -1e-201),
        ("float_pow(-0.1, 401.0, x)", 0.0),
        ("float_times(1e-100, -3e-100, y); float_div(y, 1e50, x)", -3e-250),
        ("float_times(1e-200, 1e-200, x)", 0.0),
        ("array_float_element(2, [1.0, 2.5e-200], x)", 2.5e-200),
        ("float_lin_eq([1.0, 0.001], [x, -1e-321], 0.0); float_eq(x, 0.0)", 0.0),
        ("array_float_element(2, [1.0, 1e-320], x); float_lt(0.0, x)", 1e-308),
        ("float_lin_eq([1.0, 1e-30], [x, 1e-300], 0.0); float_eq(x, 0.0)", 0.0),
    ] {
        for flags in MODES {
            let found = first_value(flags, &model(constraints, "satisfy"));
            assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{constraints}: {found:e}");
        }
    }
}

#[test]
fn a_whole_range_of_arguments_may_underflow() {
    for constraints in [
        "float_exp(x, y); float_in(x, -800.0, -400.0)",
        "float_exp(x, y); float_in(x, -900.0, -800.0); float_lt(0.0, y)",
        "float_exp(x, y); float_in(x, -800.0, -400.0); float_lt(z, y); float_le(0.0, z)",
        "float_exp(x, y); float_in(x, -2000.0, -600.0); float_ln(y, z)",
        "float_pow(2.0, x, y); float_in(x, -2000.0, -600.0); float_times(y, y, z)",
        "float_pow(x, -101.0, y); float_in(x, -2000.0, -400.0)",
    ] {
        for flags in MODES {
            assert!(first_value(flags, &model(constraints, "satisfy")) <= -400.0);
        }
    }
}

#[test]
fn chains_of_products_and_quotients_decay_to_zero() {
    const LINKS: i32 = 110;
    for (operation, rates, rate) in [
        ("times", "0.0001..0.001", 0.001),
        ("times", "-0.002..-0.001", -0.001),
        ("div", "500.0..1000.0", 0.001),
        ("div", "-2000.0..-1000.0", -0.001_f64),
    ] {
        let declare = |link| format!("var float: x{link} :: output_var;");
        let join = |link| format!("constraint float_{operation}(x{}, rate, x{link});", link - 1);
        let model = format!(
            "var {rates}: rate; {} constraint float_eq(x0, 5.0); {} solve maximize rate;",
            (0..=LINKS).map(declare).collect::<String>(),
            (1..=LINKS).map(join).collect::<String>(),
        );
        let stdout = rustcp("--absolute-gap 0", &model).quiet();
        assert!(stdout.ends_with(COMPLETE), "{stdout}");
        let chain = points(&stdout).concat();
        let expected = 5.0 * rate.powi(81);
        assert!((chain[81] / expected - 1.0).abs() < 1e-3 && chain[110] == 0.0, "{stdout}");
    }
}

#[test]
fn underflow_is_not_mistaken_for_a_solution() {
    for constraints in [
        "float_lt(0.0, x); float_le(x, 0.5); float_times(x, x, y); float_le(x, y)",
        "float_exp(x, y); float_in(x, -900.0, -800.0); float_ln(y, z)",
    ] {
        let outcome = rustcp("", model(constraints, "satisfy"));
        assert!(outcome.stdout == UNKNOWN && outcome.stderr.contains("range"), "{outcome:#?}");
    }
}

#[test]
fn the_gaps_say_when_to_stop() {
    let constraints = "float_cos(y, z); float_plus(y, z, x); float_in(y, -2.0, 9.0)";
    for (flags, gap) in
        [("--absolute-gap 0.5", 0.5), ("--absolute-gap 0 --relative-gap 1e-8", 1e-7)]
    {
        let stdout = rustcp(&format!("-s {flags}"), model(constraints, "maximize x")).quiet();
        let bound: f64 = stdout
            .rsplit("objectiveBound=")
            .next()
            .unwrap()
            .lines()
            .next()
            .unwrap()
            .parse()
            .unwrap();
        let (best, optimum) = (points(&stdout)[0][0], 9.0 + 9_f64.cos());
        assert!(bound >= optimum && (0.5 * gap..1.01 * gap).contains(&(bound - best)), "{stdout}");
    }
}

#[test]
fn a_strict_inequality_is_strict_in_what_is_printed() {
    let found =
        points(&rustcp("", model("float_lt(1.0, x); float_lt(x, 1.00001)", "satisfy")).quiet());
    assert!(found[0][0] > 1.0 && found[0][0] < 1.00001);
}

#[test]
fn lost_precision_is_unknown_and_never_unsatisfiable() {
    let outcome = rustcp("", model("float_lt(1.0, x); float_lt(x, 1.0000000000000002)", "satisfy"));
    assert!(outcome.stdout == UNKNOWN && outcome.stderr.contains("precision"), "{outcome:#?}");
}

#[test]
fn an_overflow_is_an_error() {
    for (constraints, goal) in
        [("float_exp(1000.0, x)", "satisfy"), ("float_le(y, x)", "maximize x")]
    {
        let outcome = rustcp("", model(constraints, goal));
        assert!(
            outcome.status.code() == Some(1) && outcome.stderr.contains("float overflow"),
            "{outcome:#?}"
        );
    }
}

#[test]
fn float_search_splits_to_its_precision() {
    let search =
        |choice| format!(":: float_search([x], 0.1, input_order, {choice}, complete) satisfy");
    let rising = values("", "float_in(x, 0.0, 2.0)", &search("indomain_split"));
    assert!(
        rising.is_sorted() && (10..=21).contains(&rising.len()) && rising[0] < 0.1,
        "{rising:?}"
    );
    assert!(values("", "float_in(x, 0.0, 2.0)", &search("indomain_reverse_split"))[0] > 1.9);
    assert!(values("--float-precision 0.5", "float_in(x, 0.0, 2.0)", "satisfy").len() <= 5);
}

#[test]
fn later_goals_keep_a_float_goal_within_its_gap() {
    let goals = ":: goal_hierarchy([float_max_goal(z), min_goal(x)]) satisfy";
    let found =
        values("", "float_plus(x, y, z); float_in(z, 0.0, 0.7); float_in(y, 0.0, 0.3)", goals);
    assert_near(found[found.len() - 1..].into(), &[0.4], 3e-6, goals);
}

#[test]
fn json_floats_may_have_gaps_and_whole_literals() {
    let model = r#"{"variables": {"x": {"type": "float", "domain": [[-1, 0.5], [2, 1e21]]}},
        "constraints": [{"id": "float_lin_le", "args": [[-2], ["x"], -2]}],
        "output": ["x"], "solve": {"method": "maximize", "objective": "x"}}"#;
    assert_eq!(
        rustcp("", model.replace("maxi", "mini")).quiet(),
        format!("x = 2.0;\n----------\n{COMPLETE}")
    );
    assert!(rustcp("--absolute-gap 0 --relative-gap 0", model).quiet().starts_with("x = 1.0e21;"));
}

#[test]
fn a_mixed_model_runs_through_minizinc() {
    let model =
        "array [0..1, 0..1] of var 0.0..1.0 union 3.0..4.5: grid; var 0..1: i; var float: x;
        constraint x = grid[i, 1 - i] * (1 + i) /\\ sum(grid) <= 2.9; solve maximize x;
        output [\"\\(i) \" ++ show_float(0, 3, x)];";
    let Some(outcome) = solve("", model) else { return };
    assert_eq!(outcome.quiet(), format!("1 2.000\n----------\n{COMPLETE}"));
}
