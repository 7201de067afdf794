//! Many threads give the answers of one.

use crate::support::*;

const IN_ORDER: &str = ":: int_search(ALL, first_fail, indomain_min, complete) satisfy";

#[test]
fn no_solution_is_lost_or_repeated() {
    for solve in [IN_ORDER, "satisfy"] {
        let model = queens(9, solve);
        let expected = sorted(all_solutions("", &model));
        assert_eq!(expected.len(), 352);
        for flags in ["", "-f", "--deterministic", "--learning on", "--learning off"] {
            assert!(
                sorted(all_solutions(&format!("-p 16 {flags}"), &model)) == expected,
                "{flags}"
            );
        }
    }
}

#[test]
fn a_number_of_solutions_is_met_exactly() {
    for flags in ["-p 16", "-p 16 --deterministic"] {
        let stdout = rustcp(&format!("-n 100 {flags}"), queens(10, IN_ORDER)).quiet();
        assert!(solutions(&stdout).len() == 100 && !stdout.contains(COMPLETE));
    }
}

#[test]
fn each_solution_improves_up_to_a_proof() {
    for flags in ["-p 16", "-p 16 -f", "-p 0 -f", "-p 16 --learning off"] {
        let found = all_solutions(flags, &golomb(8, 64, "minimize last"));
        assert!(found.is_sorted_by(|first, next| first[7] > next[7]), "{flags}");
        assert_eq!(found.last().unwrap()[7], 34, "{flags}");
        assert!(all_solutions(&format!("{flags} -n 1"), &golomb(8, 33, "satisfy")).is_empty());
    }
}

#[test]
fn a_deterministic_run_repeats() {
    for (flags, model) in [
        ("-f", golomb(9, 81, "minimize last")),
        ("", golomb(8, 64, "minimize last")),
        ("", queens(9, IN_ORDER)),
    ] {
        let trace = || {
            let flags = format!("-a -s -p 5 --deterministic --failure-limit 8000 {flags}");
            let stdout = rustcp(&flags, &model).quiet();
            stdout.lines().filter(|line| !line.contains("Time=")).collect::<Vec<_>>().join("\n")
        };
        assert!(trace() == trace(), "{flags}");
    }
}

#[test]
fn the_time_limit_stops_every_thread() {
    for flags in ["-f", "", "-f --deterministic"] {
        let stdout = rustcp(&format!("-p 16 -t 200 {flags}"), golomb(14, 126, "satisfy")).quiet();
        assert_eq!(stdout, UNKNOWN);
    }
}
