//! The flags and subcommands. `share/minizinc/solvers/rustcp.msc` tells MiniZinc about them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgAction, Args, Parser, Subcommand};

use crate::search::{Component, Learning, Limits, Options, Tolerances};

/// More threads than any machine has cores would only use up memory.
const MAX_THREADS: i64 = 1_024;

/// A clause-learning constraint solver for MiniZinc
#[derive(Parser)]
#[command(name = "rustcp", version, args_conflicts_with_subcommands = true)]
#[command(args_override_self = true, disable_help_subcommand = true)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) flags: Flags,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Register this binary with MiniZinc, for the current user
    Install,
    /// Undo `rustcp install`
    Uninstall,
}

#[derive(Args)]
pub(super) struct Flags {
    /// FlatZinc, as text or JSON; without it, or with `-`, standard input
    file: Option<PathBuf>,

    /// Print every solution or, when optimising, every improvement
    #[arg(short, long)]
    pub(super) all_solutions: bool,

    /// Stop a satisfaction problem after this many solutions; 0 means all
    #[arg(short, long, value_name = "COUNT")]
    num_solutions: Option<u64>,

    /// Print every improvement when optimising
    #[arg(short, long, alias = "intermediate-solutions")]
    pub(super) intermediate: bool,

    /// Let the solver depart from the search annotation
    #[arg(short, long)]
    free_search: bool,

    /// Print statistics
    #[arg(short, long)]
    pub(super) statistics: bool,

    /// Log progress to standard error; twice for more
    #[arg(short, long, action = ArgAction::Count)]
    pub(super) verbose: u8,

    /// Threads to use; 0 means one for each core
    #[arg(short, long, value_name = "THREADS", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(..=MAX_THREADS))]
    parallel: u16,

    /// Make threads wait for each other, so that a run repeats
    #[arg(long)]
    deterministic: bool,

    /// Seed for random choices
    #[arg(short, long, alias = "seed", value_name = "SEED", default_value_t = 0)]
    #[arg(allow_negative_numbers = true)]
    random_seed: i128,

    /// Stop after this much wall time, loading included; 0 means never
    #[arg(short, long, value_name = "MILLISECONDS")]
    time_limit: Option<u64>,

    /// Learn a clause from each conflict
    #[arg(long, value_enum, default_value_t = Learning::Auto)]
    learning: Learning,

    /// Search the model as it is written
    #[arg(long)]
    no_presolve: bool,

    /// Stop after this many decisions; 0 means never
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    node_limit: u64,

    /// Stop after this many failures; 0 means never
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    failure_limit: u64,

    /// Stop after this many restarts; 0 means never
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    restart_limit: u64,

    /// A float objective is optimal if no solution is better by this much
    #[arg(long, value_name = "GAP", default_value_t = Tolerances::DEFAULT, value_parser = tolerance)]
    absolute_gap: f64,

    /// A float objective is optimal if no solution is better by this part of it
    #[arg(long, value_name = "GAP", default_value_t = Tolerances::DEFAULT, value_parser = tolerance)]
    relative_gap: f64,

    /// Count solutions whose floats differ by less as one
    #[arg(long, value_name = "WIDTH", default_value_t = Tolerances::DEFAULT, value_parser = tolerance)]
    float_precision: f64,

    /// Switch off parts of the solver, to measure them; the names can change in any release
    #[arg(long, value_enum, value_delimiter = ',', hide = true)]
    without: Vec<Component>,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..f64::MAX).contains(value))
        .ok_or("expected a number that is not negative")
}

impl Flags {
    /// The file to read, unless it is standard input.
    pub(super) fn file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Whether the user asked for no input in particular.
    pub(super) fn input_is_implicit(&self) -> bool {
        self.file.is_none()
    }

    /// How many solutions of a satisfaction problem to print, unless all are wanted.
    pub(super) fn solution_limit(&self) -> Option<u64> {
        match self.num_solutions {
            Some(count) => (count > 0).then_some(count),
            None => (!self.all_solutions).then_some(1),
        }
    }

    pub(super) fn search_options(&self) -> Options {
        let limit = |count| if count == 0 { u64::MAX } else { count };
        let presolve = Component::PRESOLVE.iter().filter(|_| self.no_presolve);
        Options {
            free: self.free_search,
            learning: self.learning,
            // MiniZinc passes seeds both signed and unsigned, so only the low 64 bits count.
            seed: self.random_seed as u64,
            enumerate: self.solution_limit() != Some(1),
            threads: match self.parallel {
                0 => std::thread::available_parallelism().map_or(1, usize::from),
                threads => threads.into(),
            },
            deterministic: self.deterministic,
            limits: Limits {
                nodes: limit(self.node_limit),
                failures: limit(self.failure_limit),
                restarts: limit(self.restart_limit),
            },
            tolerances: Tolerances {
                absolute_gap: self.absolute_gap,
                relative_gap: self.relative_gap,
                precision: self.float_precision,
            },
            switched_off: self.without.iter().chain(presolve).copied().collect(),
        }
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis)
    }
}
