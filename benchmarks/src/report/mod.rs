//! The `report` command.

mod csv;
mod instance_table;
mod page;
mod plots;
mod text;

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

pub(crate) use self::text::describe;
use crate::score::{Comparison, Run, Verdict};
use crate::{Exit, store};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Folders of results; report.html is written into the first
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Also write one row a run to this file [default: results.csv in the first folder]
    #[arg(long, value_name = "FILE")]
    csv: Option<Option<PathBuf>>,
}

/// The kinds of run that are counted for each solver, with their headings.
type Tally = (&'static str, fn(&Run) -> bool);
const TALLIES: [Tally; 5] = [
    ("Solved", Run::is_solved),
    ("Settled", Run::is_complete),
    ("Wrong", Run::is_wrong),
    ("Failed", Run::has_failed),
    ("Unchecked", Run::is_unchecked),
];

fn tallies(comparison: &Comparison, solver: usize) -> [usize; TALLIES.len()] {
    TALLIES.map(|(_, counts)| comparison.runs_of(solver).filter(|run| counts(run)).count())
}

pub(crate) fn report(options: &Options) -> Result<Exit> {
    let mut records = Vec::new();
    for folder in &options.folders {
        records.extend(store::read_folder(folder)?);
    }
    let home = &options.folders[0];
    ensure!(!records.is_empty(), "{}: no results", home.display());
    let comparison = Comparison::new(records)?;

    let mut files = vec![(home.join("report.html"), page::render(&comparison)?.into_bytes())];
    if let Some(path) = options.csv.clone() {
        files.push((path.unwrap_or_else(|| home.join("results.csv")), csv::render(&comparison)?));
    }
    let exit = summarise(&comparison)?;
    for (path, contents) in files {
        fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("Wrote {}", path.display());
    }
    Ok(exit)
}

/// Prints the scores, and tells whether every answer stands.
pub(crate) fn summarise(comparison: &Comparison) -> Result<Exit> {
    match text::write(&mut io::stdout().lock(), comparison).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        printed => printed.context("cannot print the scores")?,
    }
    let all_stand = comparison.all_runs().all(|run| run.verdict == Verdict::Stands);
    Ok(if all_stand { Exit::Success } else { Exit::WrongAnswer })
}

/// The runs whose answers do not stand, each with a word for that and the reason.
fn objections(comparison: &Comparison) -> impl Iterator<Item = (&Run, &'static str, &str)> {
    comparison.all_runs().filter_map(|run| objection(run).map(|(word, why)| (run, word, why)))
}

fn objection(run: &Run) -> Option<(&'static str, &str)> {
    match &run.verdict {
        Verdict::Stands => None,
        Verdict::Disputed(reason) => Some(("disputed", reason)),
        Verdict::Wrong(reason) => Some(("wrong", reason)),
    }
}
