//! Challenge-style benchmarking of MiniZinc solvers; `docs/benchmarking.md` is the manual.
//!
//! `run` turns `instances` into `record`s and appends them to a `store`. `score` judges and
//! compares records, and `report` presents the scores.

mod instances;
mod record;
mod report;
mod run;
mod score;
mod store;

use std::process::ExitCode;

use clap::Parser;

/// Runs MiniZinc solvers on a set of instances and scores them as the MiniZinc Challenge does.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Run solvers on instances, or resume an interrupted run
    Run(Box<run::Options>),
    /// Score the results in one or more folders and write report.html
    Report(report::Options),
}

/// How a command ended; the value is the exit code.
#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    WrongAnswer = 1,
    Error = 2,
    Interrupted = 130,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(options) => run::run(&options),
        Command::Report(options) => report::report(&options),
    };
    let exit = outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        Exit::Error
    });
    ExitCode::from(exit as u8)
}
