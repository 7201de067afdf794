//! Time limits, signals and closed pipes.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::*;

/// A first ruler is found at once, and the best is out of any solver's reach.
fn endless_optimisation() -> String {
    golomb(20, 1000, "minimize last")
}

#[track_caller]
fn assert_one_unproved_ruler(stdout: &str) {
    assert!(stdout.ends_with("----------\n"), "{stdout}");
    assert_eq!(solutions(stdout).iter().map(Vec::len).collect::<Vec<_>>(), [20]);
}

#[test]
fn the_time_limit_prints_the_best_solution() {
    assert_one_unproved_ruler(&rustcp("-t 3000", endless_optimisation()).quiet());
}

#[test]
fn the_memory_limit_prints_the_best_solution() {
    let outcome = rustcp("--memory-limit 1", endless_optimisation());
    assert!(
        outcome.status.success() && outcome.stderr.contains("at the memory limit"),
        "{outcome:#?}"
    );
    if outcome.stdout != UNKNOWN {
        assert_one_unproved_ruler(&outcome.stdout);
    }
    assert!(
        rustcp("--memory-limit 4000", golomb(6, 30, "minimize last")).quiet().ends_with(COMPLETE)
    );
}

#[test]
fn the_time_limit_without_a_solution_is_unknown() {
    let one_too_short = golomb(20, 282, "satisfy");
    let stdout = rustcp("-s -t 200", one_too_short).quiet();
    assert!(stdout.starts_with(UNKNOWN) && stdout.ends_with("%%%mzn-stat-end\n"), "{stdout}");
}

#[test]
fn the_time_limit_applies_while_waiting_for_input() {
    let (silent_input, _writer) = std::io::pipe().unwrap();
    assert_eq!(run(Command::new(BINARY).args(["-t", "50"]).stdin(silent_input)).quiet(), UNKNOWN);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let stderr = file_with("");
    let mut child = Command::new(BINARY)
        .arg("-a")
        .stdin(file_with("var 1..1000000000: x :: output_var; solve satisfy;"))
        .stdout(Stdio::piped())
        .stderr(stderr.try_clone().unwrap())
        .spawn()
        .unwrap();
    let first_line = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first_line.unwrap().unwrap().starts_with("x = "));
    assert!(wait(&mut child).success());
    assert_eq!(content(stderr), "");
}

#[cfg(unix)]
mod signals {
    use std::io::Write;
    use std::process::Child;

    use super::*;

    fn send(signal: &str, child: &Child) {
        run(Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", child.id()))).quiet();
    }

    #[test]
    fn a_signal_prints_the_best_solution() {
        for signal in ["INT", "TERM"] {
            let stdout = file_with("");
            let mut child = Command::new(BINARY)
                .args(["-v", "-t", "120000"])
                .stdin(file_with(endless_optimisation()))
                .stdout(stdout.try_clone().unwrap())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap();
            let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
            assert!(log.any(|line| line.unwrap().contains("found by")));
            drop(log);
            send(signal, &child);
            assert!(wait(&mut child).success());
            assert_one_unproved_ruler(&content(stdout));
        }
    }

    #[test]
    fn a_signal_while_loading_is_unknown() {
        let stdout = file_with("");
        let mut command = Command::new(BINARY);
        command.stdin(Stdio::piped()).stdout(stdout.try_clone().unwrap());
        let mut child = command.spawn().unwrap();
        // This is more than a pipe holds, so the solver is reading once it is written.
        let comments = "% nothing yet\n".repeat(100_000);
        child.stdin.as_mut().unwrap().write_all(comments.as_bytes()).unwrap();
        send("TERM", &child);
        assert!(wait(&mut child).success());
        assert_eq!(content(stdout), UNKNOWN);
    }
}
