//! The flags and subcommands. `share/minizinc/solvers/rustcp.msc` tells MiniZinc about them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};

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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Switch {
    /// Pause learning while its clauses achieve little
    Auto,
    On,
    Off,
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
    pub(super) free_search: bool,

    /// Print statistics
    #[arg(short, long)]
    pub(super) statistics: bool,

    /// Log progress to standard error; twice for more
    #[arg(short, long, action = ArgAction::Count)]
    pub(super) verbose: u8,

    /// Threads to use; the search runs on one whatever the number
    #[arg(short, long, value_name = "THREADS", default_value_t = 1)]
    pub(super) parallel: u32,

    /// Seed for random choices
    #[arg(short, long, alias = "seed", value_name = "SEED", default_value_t = 0)]
    #[arg(allow_negative_numbers = true)]
    random_seed: i128,

    /// Stop after this much wall time, loading included; 0 means never
    #[arg(short, long, value_name = "MILLISECONDS")]
    time_limit: Option<u64>,

    /// Learn a clause from each conflict
    #[arg(long, value_enum, default_value_t = Switch::Auto)]
    pub(super) learning: Switch,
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

    /// MiniZinc passes seeds both signed and unsigned, so only the low 64 bits count.
    pub(super) fn seed(&self) -> u64 {
        self.random_seed as u64
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis)
    }
}
