//! The command line: flags, logging, signals and installation.

mod flags;
mod install;
mod manual;
mod memory;
mod params;
mod progress;
mod report;
mod solve;
mod watchdog;

use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use log::{Level, LevelFilter};

use flags::{Cli, Command};

/// The checkout's configuration. Only its two paths differ once installed.
const CONFIGURATION: &str = include_str!("../../share/minizinc/solvers/rustcp.msc");

/// Runs the `rustcp` command with the arguments of this process.
///
/// After solving it ends the process itself, because freeing a large model takes a while.
pub fn run() -> ExitCode {
    let started = Instant::now();
    let cli = Cli::parse();
    start_logging(cli.flags.verbose);
    let outcome = match cli.command {
        Some(Command::Install { prefix }) => install::install(prefix.as_deref()),
        Some(Command::Uninstall { prefix }) => install::uninstall(prefix.as_deref()),
        Some(Command::Completions { shell }) => Ok(manual::completions(shell)),
        Some(Command::Man) => Ok(manual::man_page()),
        None if cli.flags.portfolio.list_params => Ok(params::list()),
        None => solve::solve(&cli.flags, started),
    };
    match outcome {
        Ok(summary) => {
            // The work is done, so it does not matter if nobody is listening.
            let _ = write!(std::io::stdout(), "{summary}");
            ExitCode::SUCCESS
        }
        Err(cause) => {
            log::error!("{cause}");
            ExitCode::FAILURE
        }
    }
}

fn start_logging(verbosity: u8) {
    let level = match verbosity {
        0 => LevelFilter::Warn,
        1 => LevelFilter::Info,
        _ => LevelFilter::Debug,
    };
    env_logger::Builder::new()
        .filter_level(level)
        .format(|out, record| {
            let label = match record.level() {
                Level::Error => "error: ",
                Level::Warn => "warning: ",
                _ => "",
            };
            writeln!(out, "rustcp: {label}{}", record.args())
        })
        .init();
}
