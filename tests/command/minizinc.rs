//! Models solved through MiniZinc, with the checkout's library and configuration.

use std::io::Write;
use std::process::Command;
use std::{env, fs, io, thread};

use crate::support::*;

/// The `minizinc` on the path. Without one, the calling test says that it did not run.
pub fn find_minizinc() -> Option<Command> {
    if Command::new("minizinc").arg("--version").output().is_ok() {
        let mut minizinc = Command::new("minizinc");
        minizinc.env_remove("MZN_SOLVER_PATH");
        return Some(minizinc);
    }
    assert!(env::var_os("RUSTCP_REQUIRE_MINIZINC").is_none(), "`minizinc` is not on the path");
    let test = thread::current().name().unwrap_or_default().to_owned();
    // The test harness hides `eprintln!`, but not a direct write.
    let notice = format!("\nSKIPPED {test}: install MiniZinc to run this test\n");
    io::stderr().write_all(notice.as_bytes()).unwrap();
    None
}

/// Runs MiniZinc on `model`, with the binary under test in place of the release build.
pub fn solve(flags: &str, model: &str) -> Option<Outcome> {
    solve_with_library(true, flags, &format!("include \"rustcp.mzn\"; {model}"))
}

/// Without our library, MiniZinc decomposes every global. Version 2.6.4 ignores `-G std` here.
pub fn solve_with_library(is_ours: bool, flags: &str, model: &str) -> Option<Outcome> {
    let mut minizinc = find_minizinc()?;
    let solvers = format!("{ROOT}/share/minizinc/solvers");
    let configuration = fs::read(format!("{solvers}/rustcp.msc")).unwrap();
    let mut configuration: serde_json::Value = serde_json::from_slice(&configuration).unwrap();
    configuration["executable"] = BINARY.into();
    let library = format!("{solvers}/{}", configuration["mznlib"].as_str().unwrap());
    configuration["mznlib"] = if is_ours { library } else { String::new() }.into();

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("rustcp.msc"), configuration.to_string()).unwrap();
    fs::write(folder.path().join("model.mzn"), format!("include \"globals.mzn\"; {model}"))
        .unwrap();
    minizinc.current_dir(&folder).args(["--solver", "./rustcp.msc", "model.mzn"]);
    Some(run(minizinc.args(flags.split_whitespace())))
}

/// A constraint on `x`, `y` and `z`, the predicate that it compiles to, and when it holds.
type Case = (&'static str, &'static str, fn(i64, i64, i64) -> bool);

#[test]
fn the_library_passes_constraints_on_whole() {
    let cases: &[Case] = &[
        ("all_different([x, y, z])", "fzn_all_different_int", |x, y, z| x != y && y != z && x != z),
        ("table([x, y], [|0, 1|2, 3|])", "rustcp_table_int", |x, y, _| x % 2 == 0 && y == x + 1),
        ("table([x > 1, y > 1], [|true, false|])", "rustcp_table_bool", |x, y, _| x > 1 && y <= 1),
        ("regular([x, y], 2, 2, [|2, 0|0, 1|], 1, {1})", "rustcp_regular", |x, y, _| {
            (x, y) == (1, 2)
        }),
        (
            "regular([x], 1, 0..1, array2d(1..1, 0..1, [1, 0]), 1, {1})",
            "rustcp_regular_set",
            |x, _, _| x == 0,
        ),
        (
            "cost_regular([x], 1, 2, [|1, 1|], 1, {1}, [|3, 0|], z)",
            "rustcp_cost_regular",
            |x, _, z| [(1, 3), (2, 0)].contains(&(x, z)),
        ),
        ("not table([x, y], [|0, 1|2, 3|])", "rustcp_table_int_reif", |x, y, _| {
            x % 2 == 1 || y != x + 1
        }),
        ("z = 0 \\/ table([x > 1, y > 1], [|true, false|])", "rustcp_table_bool_", |x, y, z| {
            z == 0 || x > 1 && y <= 1
        }),
        ("table([x, y], [|0, <>|<>, 3|])", "rustcp_table_wildcard", |x, y, _| x == 0 || y == 3),
        ("z = 0 \\/ table([x, y], [|0, <>|1, 3|])", "", |x, y, z| {
            z == 0 || x == 0 || (x, y) == (1, 3)
        }),
        (
            "table([x, if z > 0 then y else <> endif], [|0, <>|2, 3|])",
            "rustcp_table_wildcard",
            |x, y, z| x == 0 || x == 2 && (z == 0 || y == 3),
        ),
        (
            "regular_nfa([x, y], 2, 2, [|{1, 2}, {}|{}, {2}|], 1, {2})",
            "rustcp_regular_nfa",
            |x, y, _| x == 1 && (1..=2).contains(&y),
        ),
        ("mdd([x, y], 2, [1, 2], 2, [1, 2], [{0, 2}, {3}], [2, 0])", "rustcp_mdd", |x, y, _| {
            x % 2 == 0 && y == 3
        }),
        ("mdd_nondet([x], 1, [1], 2, [1, 1], [0..1, 1..2], [0, 0])", "rustcp_mdd", |x, _, _| x < 3),
        (
            "cost_mdd([x], 1, [1], 2, [1, 1], [0..1, {3}], [2, 0], [0, 0], z) :: rustcp_exact_pairs",
            "rustcp_cost_mdd",
            |x, _, z| x < 2 && z == 2 || (x, z) == (3, 0),
        ),
        (
            "rustcp_pair(y, z) /\\ rustcp_step(1, 1, x, y, z, [|2, 1|0, 0|], [|2, -1|0, 0|])",
            "rustcp_flat_step",
            |x, y, z| [(1, 2, 3), (2, 1, 0)].contains(&(x, y, z)),
        ),
        ("not rustcp_step(1, 1, x, y, z, [|2, 0|0, 0|], [|2, 0|0, 0|])", "", |x, y, z| {
            (x, y, z) != (1, 2, 3)
        }),
        ("not sliding_sum(2, 4, 2, [x, y, z])", "", |x, y, z| {
            !(2..=4).contains(&(x + y)) || !(2..=4).contains(&(y + z))
        }),
        ("cumulative([x, y, z], [1, 1, 1], [1, 1, 1], 2)", "fzn_cumulative", |x, y, z| {
            x != y || y != z
        }),
        ("max([x, y, z]) = 2", "array_int_maximum", |x, y, z| x.max(y).max(z) == 2),
        ("min([x, y, z]) = 2", "array_int_minimum", |x, y, z| x.min(y).min(z) == 2),
        ("array1d(0..1, [y, z])[x] = 3", "rustcp_int_element", |x, y, z| {
            (x, y) == (0, 3) || (x, z) == (1, 3)
        }),
        ("array2d(0..1, 2..3, [z, 1, 2, 3])[x, y] = 1", "rustcp_int_element2d", |x, y, z| {
            x == 0 && (y == 3 || (y, z) == (2, 1))
        }),
        ("x in {0, 2} \\/ y in {0, 3}", "set_in_", |x, y, _| x % 2 == 0 || y % 3 == 0),
    ];
    for (constraint, predicate, holds) in cases {
        let model = format!("var 0..3: x; var 0..3: y; var 0..3: z; constraint {constraint};");
        let Some(compiled) = solve("-c --output-fzn-to-stdout", &model) else { return };
        assert!(compiled.quiet().contains(&format!("constraint {predicate}")), "{constraint}");
        let mut expected = assignments(&[&[0, 1, 2, 3][..]; 3]);
        expected.retain(|values| holds(values[0], values[1], values[2]));
        let found = solutions(&solve("-a --non-unique", &model).unwrap().quiet());
        assert_eq!(sorted(found), expected, "{constraint}");
    }
}

#[test]
fn pairs_are_searched_in_lexicographic_order() {
    for form in ["exact_pairs", "approximate_pairs", "separate_integers"] {
        let model = format!(
            "var 1..2: x; var 1..3: y; constraint x != y /\\ rustcp_pair(x, y) :: rustcp_{form};
            solve :: rustcp_pair_search([x], [y], input_order, indomain_max) satisfy;"
        );
        let Some(outcome) = solve("-a --non-unique", &model) else { return };
        assert_eq!(solutions(&outcome.quiet()), [[2, 3], [2, 1], [1, 3], [1, 2]], "{form}");
    }
}

#[test]
fn sets_are_searched_and_printed() {
    let model = "array [0..1] of var set of 1..3: s; array [1..0] of var set of 1..3: none;
        var 0..1: i;
        constraint card(s[0]) = 2 /\\ s[i] = {3};
        solve :: set_search(s, input_order, indomain_max, complete) satisfy;
        output [\"\\(i) \\(max(s[0])) \\(min(s[0])) \\(none)\"];";
    let Some(outcome) = solve("", model) else { return };
    assert_eq!(outcome.quiet(), "1 3 2 []\n----------\n");
}

#[test]
fn a_symmetric_difference_has_a_cardinality() {
    let model = "var set of 1..3: a; var set of 2..4: b;
        solve maximize card(a symdiff b) - card(a); output [show(b intersect {4})];";
    let Some(outcome) = solve("", model) else { return };
    assert_eq!(outcome.quiet(), format!("4..4\n----------\n{COMPLETE}"));
}

#[test]
fn including_nosets_changes_no_answer() {
    for (constraint, count) in [
        ("disjoint(a, b)", 27),
        ("all_disjoint([a, b])", 27),
        ("partition_set([a, b], 1..3)", 8),
        ("card(a symdiff b) = 1", 24),
        ("rustcp_convex(a) /\\ a = b", 7),
        ("set2bools(a)[2] /\\ set2bools(b, 0..4) = array1d(0..4, [i = 1 | i in 0..4])", 4),
        ("card(a) = sum(set2bools({1, 3})) + sum(set2bools({1, 3}, 2..4)) /\\ a = b", 1),
        ("sum(setarray2bools([a, {}, b])) = 1", 6),
    ] {
        let model = format!(
            "include \"nosets.mzn\"; var set of 1..3: a; var set of 1..3: b;
            constraint {constraint};"
        );
        let Some(outcome) = solve("-a --non-unique", &model) else { return };
        assert_eq!(outcome.quiet().matches("----------").count(), count, "{constraint}");
    }
}

#[test]
fn the_library_declares_our_search_annotations() {
    let merits = ["afc", "action", "chb"].into_iter().flat_map(|merit| {
        ["min", "max", "size_min", "size_max"].map(|end| format!("rustcp_{merit}_{end}"))
    });
    let model = format!(
        "include \"chuffed.mzn\"; var 1..3: x; var 1..3: y; constraint x != y;
        solve :: priority_search([y, x], [
                int_search([y], rustcp_tie_break([{}]), indomain_max),
                int_search([x], input_order, indomain_max)
            ], input_order, complete)
            :: rustcp_interchangeable_values([x, y], 1..3)
            :: rustcp_interchangeable_variables([x, y])
            :: relax_and_reconstruct([x, y], 50, [1, 2]) satisfy;",
        merits.collect::<Vec<_>>().join(", ")
    );
    let Some(outcome) = solve("-a --non-unique", &model) else { return };
    assert_eq!(solutions(&outcome.quiet()), [[2, 3]]);
}

#[test]
fn every_declared_flag_is_accepted() {
    let flags = "-n 2 -f -s -p 2 -r 3 --time-limit 50000 --learning off --deterministic \
        --no-presolve --node-limit 99 --failure-limit 99 --restart-limit 99 \
        --absolute-gap 0.1 --relative-gap 0.1 --float-precision 0.1";
    let Some(outcome) = solve(flags, "var 1..5: x;") else { return };
    let stdout = outcome.quiet();
    assert!(solutions(&stdout).len() == 2 && stdout.contains("mzn-stat: nodes="), "{stdout}");
}

#[test]
fn only_a_redundant_global_is_marked_as_such() {
    let model = "array [1..3] of var 0..9: s; constraint disjunctive(s, [2, 3, 4]);
        constraint redundant_constraint(disjunctive(s, [2, 2, 4]));";
    let Some(outcome) = solve("-c --output-fzn-to-stdout --no-output-ozn", model) else { return };
    let calls = outcome.stdout.lines().filter(|line| line.starts_with("constraint rustcp_no"));
    assert_eq!(Vec::from_iter(calls.map(|line| line.contains("rustcp_redundant"))), [false, true]);
}
