//! What the user asks of a search.

use std::sync::Arc;
use std::time::Duration;

use super::counts::Limits;
use super::inspector::Inspector;
use super::params::Override;
use crate::model::float_code;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Whether the search may depart from the model's annotation.
    pub(crate) free: bool,
    pub(crate) learning: Learning,
    pub(crate) seed: u64,
    /// Whether a satisfaction problem goes on after its first solution.
    pub(crate) enumerate: bool,
    /// Zero counts as one.
    pub(crate) threads: usize,
    /// Whether threads wait for each other, so that a run can be repeated.
    pub(crate) deterministic: bool,
    pub(crate) limits: Limits,
    /// The search stops once any of its engines has done this much work.
    pub(crate) work_limit: Option<u64>,
    pub(crate) tolerances: Tolerances,
    /// The rows of the portfolio's table to run. If there are none, the portfolio chooses.
    pub(crate) subsolvers: Vec<String>,
    pub(crate) params: Vec<Override>,
    /// The rules of presolve to leave out.
    pub(crate) skipped_rules: Vec<&'static str>,
    /// Presolve keeps to a tenth of it. It does not stop the search.
    pub(crate) time_limit: Option<Duration>,
    /// A limit on the steps of presolve, in place of the usual one.
    pub(crate) presolve_steps: Option<u64>,
    /// A value for each variable. A debug build fails if anything cuts this solution off.
    pub(crate) known_solution: Option<Arc<[i64]>>,
    pub(crate) inspector: Option<Arc<dyn Inspector>>,
}

impl Options {
    /// More threads than any machine has cores would only use up memory.
    pub(crate) const MAX_THREADS: usize = 1_024;

    /// The threads to use when `asked` are asked for. Zero means one for each core.
    pub(crate) fn thread_count(asked: usize) -> usize {
        match asked {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            _ => asked.min(Self::MAX_THREADS),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Learning {
    #[default]
    Auto,
    On,
    Off,
}

/// How finely floats are told apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerances {
    /// A better objective must be better by both gaps.
    pub(crate) absolute_gap: f64,
    pub(crate) relative_gap: f64,
    /// Solutions whose floats differ by less count as one.
    pub(crate) precision: f64,
}

impl Tolerances {
    pub(crate) const DEFAULT: f64 = 1e-6;

    /// The code of a float that lies one gap from `code`, upwards if `sign` is positive.
    pub(crate) fn step(&self, code: i64, sign: i64) -> i64 {
        let value = float_code::floor(code);
        let gap = self.absolute_gap.max(self.relative_gap * value.abs());
        let stepped = float_code::of(value + sign as f64 * gap);
        if stepped == code { code + 2 * sign } else { stepped }
    }
}

impl Default for Tolerances {
    fn default() -> Self {
        Self { absolute_gap: Self::DEFAULT, relative_gap: Self::DEFAULT, precision: Self::DEFAULT }
    }
}
