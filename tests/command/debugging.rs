//! `-v`, `--trace`, `--profile` and `--explain-unsat`.

use crate::minizinc::solve;
use crate::support::*;

/// Trying `x = 1` fails, because `y` and `z` are then both 2.
pub const DETOUR: &str = r#"var 1..3: x :: output_var;
var 1..2: y :: output_var;
var 1..2: z :: output_var;
var 1..3: w;
array [1..2] of var int: pair :: output_array([4..5]) = [w, 7];
constraint fzn_all_different_int([x, y, z]) :: mzn_constraint_name("apart") :: value_propagation;
constraint int_lin_le([1, 1, 1], [x, y, w], 6);
solve :: int_search([x, y, w], input_order, indomain_min, complete) satisfy;"#;

#[track_caller]
fn log(flags: &str, model: &str) -> String {
    let outcome = rustcp(flags, model);
    assert!(outcome.status.success(), "{outcome:#?}");
    outcome.stderr
}

#[track_caller]
fn assert_lines_in_order(text: &str, wanted: &[&str]) {
    let mut lines = text.lines();
    for line in wanted {
        assert!(lines.any(|found| found.contains(line)), "no `{line}` in its place in\n{text}");
    }
}

#[test]
fn verbose_summarises_the_model_and_follows_the_search() {
    let text = log("-v", &golomb(6, 30, "minimize last"));
    let wanted = ["minimise: 21 integers", "presolve leaves", "objective 20", "objective 17"];
    assert_lines_in_order(&text, &wanted);
    let improvement = text.lines().find(|line| line.contains("objective 18")).unwrap();
    for part in ["bound", "gap", "conflicts", "found by"] {
        assert!(improvement.contains(part), "{text}");
    }
    assert!(
        text.contains("objective 17  bound 17  gap 0.0%") && text.ends_with("complete\n"),
        "{text}"
    );
}

#[test]
fn the_trace_tells_what_happened_and_why() {
    let wanted = [
        "decide x = 1 (level 1)",
        ", by \"apart\"",
        "fail, by \"apart\"",
        "learn x ",
        "decide pair[4] = 1",
        "solution",
    ];
    assert_lines_in_order(&log("--trace", DETOUR), &wanted);
}

#[test]
fn the_trace_can_be_filtered() {
    let changes = |flags: &str| -> Vec<String> {
        log(flags, DETOUR)
            .lines()
            .filter_map(|line| line.strip_prefix("  "))
            .map(String::from)
            .collect()
    };
    let everything = changes("--trace");
    for (flags, mark) in [
        ("--trace-variables z", "z "),
        ("--trace-variables pair", "pair[4] "),
        ("--trace-constraints apart", "by \"apart\""),
        ("--trace-constraints int_lin_le", "by int_lin_le on FlatZinc line 7"),
    ] {
        let wanted: Vec<_> =
            everything.iter().filter(|line| line.contains(mark)).cloned().collect();
        assert!((1..everything.len()).contains(&wanted.len()), "{mark}: {everything:#?}");
        assert_eq!(changes(flags), wanted);
    }
    for flag in ["--trace-variables", "--trace-constraints"] {
        let outcome = rustcp(&format!("{flag} nothing"), DETOUR);
        assert!(!outcome.status.success() && outcome.stderr.contains("`nothing`"), "{outcome:#?}");
    }
}

/// The calls, prunings and conflicts in each row of a profile that has `heading`.
fn profile_rows(profile: &str, heading: &str) -> Vec<Vec<i64>> {
    let rows = profile.lines().filter(|line| line.ends_with(heading) && !line.contains("calls"));
    rows.map(|row| row.split_whitespace().take(3).map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

#[test]
fn the_profile_accounts_for_every_call_and_conflict() {
    let outcome = rustcp("-s --profile", golomb(7, 40, "minimize last"));
    let rows = profile_rows(&outcome.stderr, "");
    let total = |column: usize| rows.iter().map(|row| row[column]).sum::<i64>();
    assert_eq!(total(0), statistic(&outcome.stdout, "propagations"), "{outcome:#?}");
    assert_eq!(total(2), statistic(&outcome.stdout, "failures"), "{outcome:#?}");

    let profile = log("--profile", DETOUR);
    let named = profile_rows(&profile, "  apart");
    assert!(named.len() == 1 && named[0].iter().all(|&count| count > 0), "{profile}");
    assert_eq!(named, profile_rows(&profile, "  fzn_all_different_int"));
}

#[test]
fn watching_does_not_change_the_search() {
    let model = golomb(7, 40, "minimize last");
    for search in ["", "-f", "--learning off"] {
        let run = |flags: &str| {
            let stdout = rustcp(&format!("-a -s {search} {flags}"), &model).stdout;
            (solutions(&stdout), statistic(&stdout, "nodes"), statistic(&stdout, "failures"))
        };
        assert_eq!(run("--profile --trace-variables last --explain-unsat"), run(""));
    }
}

fn blamed(stdout: &str) -> Vec<&str> {
    stdout.lines().filter_map(|line| line.strip_prefix("%   ")).collect()
}

#[test]
fn an_explanation_has_no_solution_and_no_needless_part() {
    let (mut rng, mut explained) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..30 {
        let constraint = |index| {
            let (kind, [a, b, c]) =
                (["le", "eq", "ne"][rng.usize(..3)], [(); 3].map(|()| rng.u8(..4)));
            let rhs = rng.i8(-1..=2);
            format!(
                "constraint int_lin_{kind}([1, 1, -2], [x{a}, x{b}, x{c}], {rhs}) :: mzn_constraint_name(\"{index}\");"
            )
        };
        let constraints: Vec<String> = (0..8).map(constraint).collect();
        let model = |chosen: &[usize]| {
            let body: String = chosen.iter().map(|&index| constraints[index].as_str()).collect();
            format!("var 0..3: x0; var 0..3: x1; var 0..3: x2; var 0..3: x3; {body} solve satisfy;")
        };
        let stdout = rustcp("--explain-unsat", model(&Vec::from_iter(0..8))).quiet();
        let core: Vec<usize> =
            blamed(&stdout).iter().map(|name| name.trim_matches('"').parse().unwrap()).collect();
        assert_eq!(stdout.starts_with(UNSATISFIABLE), !core.is_empty(), "{stdout}");
        if !core.is_empty() {
            explained += usize::from(core.len() > 1);
            assert_eq!(rustcp("", model(&core)).quiet(), UNSATISFIABLE);
            for spared in 0..core.len() {
                let rest = [&core[..spared], &core[spared + 1..]].concat();
                assert_eq!(rustcp("", model(&rest)).quiet(), "----------\n", "{stdout}");
            }
        }
    }
    assert!(explained >= 10, "only {explained} cases are of interest");
}

#[test]
fn out_of_time_the_explanation_says_that_it_may_be_too_large() {
    // Counting the distances refutes this at once. Without the limit on `last`, nothing does soon.
    let hard = golomb(20, 282, "satisfy").replace("int_eq(m0, 0)", "int_le(last, 150)");
    let stdout = rustcp("--explain-unsat -t 2000", hard).quiet();
    assert!(
        stdout.starts_with(UNSATISFIABLE) && stdout.ends_with("may not be minimal.\n"),
        "{stdout}"
    );
    assert!(!blamed(&stdout).is_empty());
}

#[test]
fn a_model_with_restart_hooks_is_not_explained() {
    let model = "var 0..9: x; constraint fzn_on_restart_uniform_int(5, 5, x);
        constraint int_le(x, 3); constraint int_le(4, x); solve satisfy;";
    let stdout = rustcp("--explain-unsat", model).quiet();
    assert_eq!(
        stdout,
        format!("{UNSATISFIABLE}% A model that uses on_restart cannot be explained.\n")
    );
}

#[test]
fn through_minizinc_an_explanation_has_names_and_lines() {
    let model = "array [1..4] of var 1..4: seat;
        constraint :: \"one seat each\" all_different(seat);
        constraint :: \"hosts apart\" abs(seat[1] - seat[2]) >= 3;
        constraint forall (g in 3..4) (seat[g] < seat[g - 2]);";
    let Some(outcome) = solve("--explain-unsat --keep-paths -g", model) else { return };
    let wanted = [
        "\"hosts apart\" at model.mzn:3",
        "the constraint at model.mzn:4 with g=3",
        "the constraint at model.mzn:4 with g=4",
    ];
    assert_eq!(blamed(&outcome.stdout), wanted, "{outcome:#?}");
}
