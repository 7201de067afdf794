//! `--subsolvers`, `--params`, each subsolver's statistics, and `--known-solution`.

use std::collections::BTreeSet;

use crate::support::*;

fn ruler() -> String {
    golomb(7, 40, "minimize last")
}

/// The subsolvers that the statistics name.
fn contributors(stdout: &str) -> BTreeSet<&str> {
    let keys =
        stdout.lines().filter_map(|line| line.strip_prefix("%%%mzn-stat: ")?.split_once('='));
    keys.filter_map(|(key, _)| key.strip_suffix("_cpuTime")).collect()
}

#[test]
fn the_statistics_end_with_each_subsolver_that_was_asked_for() {
    let stdout = rustcp("-s --subsolvers lcg_chb,dfs --params turn_work=100", ruler()).quiet();
    assert_eq!(contributors(&stdout), ["dfs", "lcg_chb"].into());
    assert!(stdout.contains(COMPLETE) && statistic(&stdout, "objective") == 25);
    let sum =
        |figure| ["dfs", "lcg_chb"].map(|name| statistic(&stdout, &format!("{name}_{figure}")));
    assert_eq!(sum("solutions").iter().sum::<i64>(), statistic(&stdout, "solutions"));
    assert!(sum("bounds").iter().sum::<i64>() > 0 && sum("work").iter().all(|&work| work > 0));
}

#[test]
fn parameters_reach_all_subsolvers_or_the_one_that_is_named() {
    let restarts = |params: &str| {
        let flags = format!("-s --subsolvers lcg --without focused --params share=1,{params}");
        statistic(&rustcp(&flags, ruler()).quiet(), "restarts")
    };
    assert!(restarts("luby_unit=1") > 2 * restarts(""));
    assert_eq!(restarts("lcg.luby_unit=1"), restarts("luby_unit=1"));
    assert_eq!(restarts("lns.luby_unit=1"), restarts(""));
}

#[test]
fn a_search_ends_whatever_is_left_to_run_it() {
    for flags in ["--subsolvers lns", "-f --params share=0", "--subsolvers lcg --learning off"] {
        let outcome = rustcp(flags, ruler());
        assert!(outcome.stdout.contains("last = 25;") && outcome.stdout.ends_with(COMPLETE));
        assert_eq!(outcome.stderr.contains("`lcg` does not suit"), flags.contains("off"));
    }
    let listing = rustcp("-a --subsolvers lcg", queens(6, "satisfy"));
    assert!(
        solutions(&listing.stdout).len() == 4
            && listing.stderr.contains("only the subsolver `dfs`")
    );
}

#[test]
fn a_wrong_name_or_value_is_refused_with_the_right_ones() {
    for (flags, message) in [
        ("--subsolvers lcg,lsn", "there is no subsolver `lsn`; there are lcg,"),
        ("--params lsn.share=1", "there is no subsolver `lsn`"),
        ("--params vsid_decay=0.9", "the nearest is `vsids_decay`"),
        ("--params vsids_decay=2", "a number from 0.5 to 1"),
    ] {
        let outcome = rustcp(flags, ruler());
        assert!(
            outcome.status.code() == Some(2) && outcome.stderr.contains(message),
            "{outcome:?}"
        );
    }
}

#[test]
fn each_listed_subsolver_and_default_is_accepted() {
    let list = rustcp("--list-params", "").quiet();
    let (subsolvers, params) = list.split_once("Parameters:").unwrap();
    let column = |text: &str| {
        let words = text.lines().skip(1).filter_map(|line| line.split_whitespace().next());
        words.collect::<Vec<_>>().join(",")
    };
    assert!(column(subsolvers).starts_with("lcg,") && column(params).contains(",luby_unit=100,"));
    let flags = format!("--subsolvers {} --params {}", column(subsolvers), column(params));
    assert!(rustcp(&flags, ruler()).stdout.ends_with(COMPLETE));
}

#[test]
fn each_name_for_without_is_accepted() {
    let message = rustcp("--without nothing", "").stderr;
    let names = message.split_once("possible values:").unwrap().1.split_once(']').unwrap().0;
    let names: Vec<_> = names.split(',').map(str::trim).collect();
    assert!(["cores", "symmetry", "vivification"].iter().all(|name| names.contains(name)));
    assert!(names.iter().enumerate().all(|(place, name)| !names[..place].contains(name)));
    let stdout = rustcp(&format!("-f --without {}", names.join(",")), ruler()).quiet();
    assert!(stdout.contains("last = 25;") && stdout.ends_with(COMPLETE));
}

#[cfg(debug_assertions)]
#[test]
fn a_known_solution_is_read_from_earlier_output() {
    const MODEL: &str = "var 1..5: x :: output_var; var bool: b :: output_var;
        var set of 1..4: s :: output_var; var 1..5: y; var 1..5: z;
        array [1..2] of var int: a :: output_array([1..2]) = [y, 7];
        constraint set_card(s, x); constraint int_lt(x, y); constraint int_eq_reif(y, z, b);
        solve maximize x;";
    let check = |output: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, output).unwrap();
        rustcp(&format!("-a --known-solution {}", file.path().display()), MODEL)
    };
    let output = rustcp("-a", MODEL).quiet();
    assert_eq!(check(&output).quiet(), output);
    assert_eq!(check("x = 2; b = true; s = {1, 3};\na = array1d(1..2, [4, 7]);").quiet(), output);
    let wrong = check("x = 3; b = true; s = {1, 3};\na = array1d(1..2, [4, 7]);");
    assert!(wrong.status.code() == Some(1) && wrong.stderr.contains("set_card"), "{wrong:?}");
    assert!(check("x = 2; b = 3;").stderr.contains("expected a value of `b`"));
}
