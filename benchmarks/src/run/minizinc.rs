//! Everything that is asked of the `minizinc` executable.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use serde::Deserialize;

use super::options::SolverSpec;
use super::supervise::{End, Finished, Limits, supervise};
use super::transcript::Transcript;
use crate::record::{Goal, Solver};

/// Time after the limit for a solver to print its statistics and leave.
const GRACE: Duration = Duration::from_secs(1);
const QUERY_TIME_LIMIT: Duration = Duration::from_secs(120);

pub(super) struct MiniZinc<'a> {
    pub(super) executable: &'a Path,
    pub(super) memory_bytes: Option<u64>,
    pub(super) cancelled: &'a AtomicBool,
}

pub(super) struct InstalledSolver {
    pub(super) solver: Solver,
    standard_flags: Vec<String>,
}

impl InstalledSolver {
    /// The flags, of those it has, that make the solver print statistics and improving solutions.
    pub(super) fn reporting_flags(&self, goal: Goal) -> Vec<&'static str> {
        let supported = |flag: &&str| self.standard_flags.iter().any(|known| known == flag);
        // On a satisfaction problem, `-a` would ask for every solution.
        let improving = ["-i", "-a"].into_iter().find(supported).filter(|_| goal != Goal::Satisfy);
        improving.into_iter().chain(["-s"]).collect()
    }
}

impl MiniZinc<'_> {
    pub(super) fn version(&self) -> Result<String> {
        let banner = self.query(Command::new(self.executable).arg("--version"))?;
        let version = banner.lines().find_map(|line| line.split_once("version "));
        let (_, version) =
            version.with_context(|| format!("{} names no version", self.executable.display()))?;
        Ok(version.to_owned())
    }

    pub(super) fn find_solver(&self, spec: &SolverSpec) -> Result<InstalledSolver> {
        #[derive(Deserialize)]
        struct Configuration {
            id: String,
            version: String,
            #[serde(default, rename = "stdFlags")]
            standard_flags: Vec<String>,
        }
        let Configuration { id, version, standard_flags } = self
            .query(Command::new(self.executable).args(["--solver-json", &spec.name]))
            .and_then(|text| Ok(serde_json::from_str(&text)?))
            .with_context(|| format!("MiniZinc cannot load the solver {}", spec.name))?;
        let arguments = [&spec.name].into_iter().chain(&spec.flags).cloned().collect();
        let solver = Solver { label: spec.label.clone(), id, version, arguments };
        Ok(InstalledSolver { solver, standard_flags })
    }

    pub(super) fn goal(&self, solver: &Solver, files: &[PathBuf]) -> Result<Goal> {
        let flags = ["--model-interface-only"];
        let (transcript, finished) = self.solve(solver, &flags, files, QUERY_TIME_LIMIT)?;
        transcript.goal.ok_or_else(|| anyhow!(explain(&transcript, &finished)))
    }

    pub(super) fn solve(
        &self,
        solver: &Solver,
        flags: &[&str],
        files: &[PathBuf],
        time_limit: Duration,
    ) -> Result<(Transcript, Finished)> {
        let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
        let mut command = Command::new(self.executable);
        command.env("TMPDIR", scratch.path()).arg("--json-stream");
        command.arg("--solver").args(&solver.arguments).args(flags);
        // Unlike JSON, data syntax keeps index sets, so a solution can be given back as it is.
        command.args(["--output-mode", "dzn", "--output-objective", "--only-sections", "dzn"]);
        command.args(["--time-limit", &time_limit.as_millis().to_string()]).args(files);
        let limits = Limits {
            time: time_limit + GRACE,
            memory_bytes: self.memory_bytes,
            cancelled: self.cancelled,
        };
        let mut transcript = Transcript::new(time_limit);
        let finished =
            supervise(&mut command, limits, |time, line| transcript.read_line(time, line))?;
        Ok((transcript, finished))
    }

    fn query(&self, command: &mut Command) -> Result<String> {
        let limits =
            Limits { time: QUERY_TIME_LIMIT, memory_bytes: None, cancelled: self.cancelled };
        let mut text = String::new();
        let finished = supervise(command, limits, |_, line| text.extend([line, "\n"]))?;
        match finished.end {
            End::Exited(status) if status.success() => Ok(text),
            _ => Err(anyhow!(explain(&Transcript::default(), &finished))),
        }
    }
}

/// Why a run gave no final answer.
pub(super) fn explain(transcript: &Transcript, finished: &Finished) -> String {
    let cause = match (finished.end, &transcript.error) {
        (End::OutOfMemory, _) => return "out of memory".to_owned(),
        (_, Some(error)) => error.trim().chars().take(400).collect(),
        (End::Exited(status), None) if !status.success() => status.to_string(),
        _ => return "out of time".to_owned(),
    };
    match finished.usage.stderr_tail.join(" ") {
        stderr if stderr.is_empty() => cause,
        stderr => format!("{cause} ({stderr})"),
    }
}
