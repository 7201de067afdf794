//! The flags and subcommands. `share/minizinc/solvers/rustcp.msc` tells MiniZinc about them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgAction, Args, Parser, Subcommand};
use clap_complete::Shell;

use super::params::PortfolioFlags;
use crate::debug::Session;
use crate::search::{Learning, Limits, Options, Tolerances};

const EXAMPLES: &str = "\
Examples:
  rustcp install                          Register with MiniZinc and its IDE
  minizinc --solver rustcp model.mzn      Solve a MiniZinc model
  rustcp -f -p 0 -t 60000 -i model.fzn    Give compiled FlatZinc a minute on all cores";

/// A clause-learning constraint solver for MiniZinc
#[derive(Parser)]
#[command(name = "rustcp", version, args_conflicts_with_subcommands = true)]
#[command(args_override_self = true, disable_help_subcommand = true, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) flags: Flags,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Register this binary with MiniZinc, for the current user
    Install {
        /// Copy the binary, its library, man page and completions under this folder instead
        #[arg(long, value_name = "FOLDER")]
        prefix: Option<PathBuf>,
    },
    /// Undo `rustcp install`
    Uninstall {
        /// The folder that was given to `rustcp install`
        #[arg(long, value_name = "FOLDER")]
        prefix: Option<PathBuf>,
    },
    /// Print a script that completes flags in a shell
    Completions { shell: Shell },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub(super) struct Flags {
    /// FlatZinc, as text or JSON; without it, or with `-`, standard input
    file: Option<PathBuf>,

    /// Print every solution or, when optimising, every improvement
    #[arg(short, long, help_heading = "Output")]
    pub(super) all_solutions: bool,

    /// Stop a satisfaction problem after this many solutions; 0 means all
    #[arg(short, long, value_name = "COUNT", help_heading = "Output")]
    num_solutions: Option<u64>,

    /// Print every improvement when optimising
    #[arg(short, long, alias = "intermediate-solutions", help_heading = "Output")]
    pub(super) intermediate: bool,

    /// Print statistics
    #[arg(short, long, help_heading = "Output")]
    pub(super) statistics: bool,

    /// Log progress to standard error; twice for more
    #[arg(short, long, action = ArgAction::Count, help_heading = "Output")]
    pub(super) verbose: u8,

    /// Let the solver depart from the search annotation
    #[arg(short, long, help_heading = "Search")]
    free_search: bool,

    /// Threads to use; 0 means one for each core
    #[arg(short, long, value_name = "THREADS", default_value_t = 1, help_heading = "Search")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=Options::MAX_THREADS as i64))]
    parallel: u16,

    /// Make threads wait for each other, so that a run repeats
    #[arg(long, help_heading = "Search")]
    deterministic: bool,

    /// Seed for random choices
    #[arg(short, long, alias = "seed", value_name = "SEED", default_value_t = 0)]
    #[arg(allow_negative_numbers = true, help_heading = "Search")]
    random_seed: i128,

    /// Learn a clause from each conflict; auto pauses while that achieves little
    #[arg(long, value_enum, value_name = "WHEN", default_value_t = Learning::Auto, help_heading = "Search")]
    learning: Learning,

    #[command(flatten, next_help_heading = "Search")]
    pub(super) portfolio: PortfolioFlags,

    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitFlags,

    #[command(flatten, next_help_heading = "Floats")]
    floats: FloatFlags,

    #[command(flatten, next_help_heading = "Debugging a model")]
    pub(super) debugging: DebuggingFlags,
}

#[derive(Args)]
struct LimitFlags {
    /// Stop after this much wall time, loading included; 0 means never
    #[arg(short, long, value_name = "MILLISECONDS")]
    time_limit: Option<u64>,

    /// Shed clauses near this many MB, and stop above it; 0 means never
    #[arg(long, value_name = "MEGABYTES", default_value_t = 0)]
    memory_limit: u64,

    /// Stop after this many decisions; 0 means never
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    node_limit: u64,

    /// Stop after this many failures; 0 means never
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    failure_limit: u64,

    /// Stop after this many restarts; 0 means never
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    restart_limit: u64,
}

#[derive(Args)]
struct FloatFlags {
    /// A float objective is optimal if no solution is better by this much
    #[arg(long, value_name = "GAP", default_value_t = Tolerances::DEFAULT, value_parser = tolerance)]
    absolute_gap: f64,

    /// A float objective is optimal if no solution is better by this part of it
    #[arg(long, value_name = "GAP", default_value_t = Tolerances::DEFAULT, value_parser = tolerance)]
    relative_gap: f64,

    /// Count solutions whose floats differ by less as one
    #[arg(long, value_name = "WIDTH", default_value_t = Tolerances::DEFAULT, value_parser = tolerance)]
    float_precision: f64,
}

#[derive(Args)]
pub(super) struct DebuggingFlags {
    /// If there is no solution, list the constraints to blame
    #[arg(long)]
    pub(super) explain_unsat: bool,

    /// Count the calls, prunings, conflicts and time of the constraints
    #[arg(long)]
    pub(super) profile: bool,

    /// Log each decision, change and failure to standard error
    #[arg(long)]
    trace: bool,

    /// Trace only these variables or arrays, with commas between
    #[arg(long, value_name = "NAMES", default_value = "", hide_default_value = true)]
    pub(super) trace_variables: String,

    /// Trace only the constraints with these names, predicates or lines
    #[arg(long, value_name = "NAMES", default_value = "", hide_default_value = true)]
    pub(super) trace_constraints: String,

    /// Stream the search tree to CP-Profiler on this computer, as the MiniZinc IDE asks
    #[arg(long, value_name = "RUN,PORT")]
    pub(super) cp_profiler: Option<Session>,

    /// In a debug build: name the first step that cuts off the last solution in this output
    #[arg(long, value_name = "FILE", hide = true)]
    pub(super) known_solution: Option<PathBuf>,
}

impl DebuggingFlags {
    pub(super) fn traces(&self) -> bool {
        self.trace || !self.trace_variables.is_empty() || !self.trace_constraints.is_empty()
    }

    pub(super) fn is_on(&self) -> bool {
        self.traces()
            || self.explain_unsat
            || self.profile
            || self.cp_profiler.is_some()
            || self.known_solution.is_some()
    }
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
        Options {
            free: self.free_search,
            learning: self.learning,
            // MiniZinc passes seeds both signed and unsigned, so only the low 64 bits count.
            seed: self.random_seed as u64,
            enumerate: self.solution_limit() != Some(1),
            threads: Options::thread_count(self.parallel.into()),
            deterministic: self.deterministic,
            skipped_rules: self.portfolio.skipped_rules(),
            time_limit: self.time_limit(),
            limits: Limits {
                nodes: limit(self.limits.node_limit),
                failures: limit(self.limits.failure_limit),
                restarts: limit(self.limits.restart_limit),
            },
            tolerances: Tolerances {
                absolute_gap: self.floats.absolute_gap,
                relative_gap: self.floats.relative_gap,
                precision: self.floats.float_precision,
            },
            subsolvers: self.portfolio.subsolvers(),
            params: self.portfolio.overrides(),
            ..Options::default()
        }
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.limits.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis)
    }

    /// In bytes.
    pub(super) fn memory_limit(&self) -> Option<u64> {
        Some(self.limits.memory_limit.saturating_mul(1 << 20)).filter(|&limit| limit > 0)
    }
}
