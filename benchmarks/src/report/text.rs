//! Scores as plain text.

use std::io::{self, Write};

use super::{TALLIES, objections, tallies};
use crate::record::{Check, Ending, Record};
use crate::score::{Comparison, Standing};

pub(super) fn write(out: &mut impl Write, comparison: &Comparison) -> io::Result<()> {
    for (run, word, reason) in objections(comparison) {
        let (label, name) = (&run.record.solver.label, &run.record.instance.name);
        writeln!(
            out,
            "{}: {}",
            word.to_uppercase(),
            printable(&format!("{label} on {name}: {reason}"))
        )?;
    }
    writeln!(out, "{}", coverage(comparison))?;
    for (title, standings) in comparison.standings() {
        writeln!(out)?;
        write_table(out, &score_table(comparison, title, &standings))?;
        if standings.len() > 1 {
            writeln!(out)?;
            write_table(out, &share_table(comparison, &standings))?;
        }
    }
    Ok(())
}

pub(super) fn coverage(comparison: &Comparison) -> String {
    let scored = format!("Instances scored: {}.", comparison.rows.len());
    match comparison.partial_rows.len() {
        0 => scored,
        count => format!("{scored} Left out until every solver has run them: {count}."),
    }
}

/// One run on one line.
pub(crate) fn describe(record: &Record) -> String {
    let Record { solver, instance, result, .. } = record;
    let mut text = format!("{} on {}: {}", solver.label, instance.name, result.status.name());
    text.extend(result.objective().map(|objective| format!(" at {objective}")));
    text += &format!(", {:.2} s", result.time_s);
    text.extend(remarks(record).iter().flat_map(|remark| ["; ", remark]));
    printable(&text)
}

/// What went amiss in a run or in its check.
pub(super) fn remarks(record: &Record) -> Vec<String> {
    let ending = match (record.result.ending, &record.result.error) {
        (Ending::Normal, _) => None,
        (ending, Some(error)) => Some(format!("{}: {error}", ending.name())),
        (ending, None) => Some(ending.name().to_owned()),
    };
    let check = match &record.check {
        Some(Check::Unchecked { reason, .. }) => Some(format!("unchecked: {reason}")),
        Some(Check::Invalid { .. }) => Some("invalid solution".to_owned()),
        Some(Check::Valid) | None => None,
    };
    ending.into_iter().chain(check).collect()
}

fn score_table(comparison: &Comparison, title: &str, standings: &[Standing]) -> Vec<Vec<String>> {
    let headings =
        [title, "Complete", "Incomplete", "Area"].into_iter().chain(TALLIES.map(|t| t.0));
    let mut table = vec![headings.map(str::to_owned).collect()];
    for &Standing { solver, complete, incomplete, area } in standings {
        let mut row = vec![printable(&comparison.solvers[solver].label)];
        row.extend([complete, incomplete, area].map(|score| format!("{score:.2}")));
        row.extend(tallies(comparison, solver).map(|count| count.to_string()));
        table.push(row);
    }
    table
}

fn share_table(comparison: &Comparison, standings: &[Standing]) -> Vec<Vec<String>> {
    let label = |standing: &Standing| printable(&comparison.solvers[standing.solver].label);
    let corner = "Share (95%) against".to_owned();
    let mut table = vec![[corner].into_iter().chain(standings.iter().map(label)).collect()];
    for standing in standings {
        let cells = standings.iter().map(|rival| {
            (comparison.share(standing.solver, rival.solver))
                .map_or("-".to_owned(), |s| format!("{:.2} ({})", s.value, s.interval()))
        });
        table.push([label(standing)].into_iter().chain(cells).collect());
    }
    table
}

fn write_table(out: &mut impl Write, table: &[Vec<String>]) -> io::Result<()> {
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max();
    for row in table {
        for (column, cell) in row.iter().enumerate() {
            let width = width(column).unwrap_or(0);
            if column == 0 {
                write!(out, "{cell:width$}")?
            } else {
                write!(out, "  {cell:>width$}")?
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Keeps text from files from steering the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
