//! Giving a solution back to the model.
//!
//! A solution includes its `_objective`, so the question put to the checker is whether the model
//! allows these values with this objective. Compilation alone decides that unless the model hides
//! variables from its output, and then the checker searches for those.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::minizinc::{MiniZinc, explain};
use crate::record::{Check, Solver, Status};

/// The files of an instance, and a solution.
type Question = (Vec<PathBuf>, String);

pub(super) struct Checker<'a> {
    minizinc: &'a MiniZinc<'a>,
    solver: &'a Solver,
    time_limit: Duration,
    /// Each answer has its own lock, so a repeated question waits for the first to be answered.
    answers: Mutex<HashMap<Question, Arc<Mutex<Option<Check>>>>>,
}

enum Reply {
    Accepted,
    Rejected,
    Undecided(String),
}

impl<'a> Checker<'a> {
    pub(super) fn new(minizinc: &'a MiniZinc, solver: &'a Solver, time_limit: Duration) -> Self {
        Self { minizinc, solver, time_limit, answers: Mutex::default() }
    }

    pub(super) fn check(&self, files: &[PathBuf], solution: &str) -> Result<Check> {
        let slot = {
            let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
            Arc::clone(answers.entry((files.to_vec(), solution.to_owned())).or_default())
        };
        let mut answer = slot.lock().unwrap_or_else(PoisonError::into_inner);
        match &*answer {
            Some(check) => Ok(check.clone()),
            None => Ok(answer.insert(self.decide(files, solution)?).clone()),
        }
    }

    /// Data is the quick way to accept, but cannot reject: it turns a value outside its domain
    /// into an error, and changes what `lb`, `ub` and `dom` say. Constraints do neither.
    fn decide(&self, files: &[PathBuf], solution: &str) -> Result<Check> {
        let deadline = Instant::now() + self.time_limit;
        let mut reply = self.ask(files, "solution.dzn", solution, deadline)?;
        if !matches!(reply, Reply::Accepted) {
            reply = self.ask(files, "solution.mzn", &as_constraints(solution), deadline)?;
        }
        let solution = solution.to_owned();
        Ok(match reply {
            Reply::Accepted => Check::Valid,
            Reply::Rejected if has_floats(&solution) => {
                let reason = "rejected, but rounding of floats may be the cause".to_owned();
                Check::Unchecked { reason, solution }
            }
            Reply::Rejected => Check::Invalid { solution },
            Reply::Undecided(reason) => Check::Unchecked { reason, solution },
        })
    }

    fn ask(&self, files: &[PathBuf], name: &str, text: &str, deadline: Instant) -> Result<Reply> {
        let time_left = deadline.saturating_duration_since(Instant::now());
        // To MiniZinc, a limit of zero milliseconds is no limit.
        if time_left.as_millis() == 0 {
            return Ok(Reply::Undecided("out of time".to_owned()));
        }
        let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
        let path = scratch.path().join(name);
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;

        let mut flags = vec!["--allow-multiple-assignments"];
        // The standard decompositions share no propagator with the solvers under test.
        let names_library = |flag: &String| flag.starts_with("-G") || flag == "--globals-dir";
        if !self.solver.arguments.iter().any(names_library) {
            flags.extend(["-G", "std"]);
        }
        let files = [files, &[path]].concat();
        let (transcript, finished) = self.minizinc.solve(self.solver, &flags, &files, time_left)?;
        Ok(match transcript.status {
            Status::Optimal | Status::Satisfied => Reply::Accepted,
            Status::Unsatisfiable if transcript.error.is_none() => Reply::Rejected,
            _ => Reply::Undecided(explain(&transcript, &finished)),
        })
    }
}

fn as_constraints(solution: &str) -> String {
    let assignments = solution.split_terminator(";\n").filter(|text| !text.trim().is_empty());
    assignments.flat_map(|assignment| ["constraint ", assignment, ";\n"]).collect()
}

fn has_floats(solution: &str) -> bool {
    let is_float = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit()) && word.contains(['.', 'e', 'E'])
    };
    let words = solution.split(|c: char| !c.is_alphanumeric() && c != '.' && c != '_');
    words.flat_map(|word| word.split("..")).any(is_float)
}

#[cfg(test)]
mod tests {
    use super::has_floats;

    #[test]
    fn ranges_and_names_are_not_floats() {
        assert!(!has_floats("s = 1..3;\nx_1e = [-2, 30];\nb = true;\n"));
        assert!(has_floats("x = [1, -0.25];\n"));
        assert!(has_floats("x = 1e-07;\n"));
    }
}
