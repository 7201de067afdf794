//! FlatZinc text, read one statement at a time with the `flatzinc` crate.

mod convert;
mod normalise;
mod parse;
mod split;

use std::io::BufRead;

use super::loader::Loader;
use super::syntax::Item;
use super::{Checked, ReadError};
use convert::Converter;
use parse::Failure;
use split::Splitter;

/// Gives each statement of `input` to `loader`, and returns the line of the last one.
pub(super) fn read(input: impl BufRead, loader: &mut Loader) -> Result<u32, ReadError> {
    let mut splitter = Splitter::new(input);
    let mut last_line = 1;
    while let Some((line, statement)) = splitter.next_statement()? {
        last_line = line;
        if !is_predicate_declaration(&statement) {
            let added = read_item(&statement).and_then(|item| loader.add(item, line));
            added.map_err(|cause| ReadError::at(line, cause))?;
        }
    }
    Ok(last_line)
}

/// The registry knows each signature, so a declaration only needs to end where it should. One
/// that lacks its semicolon would otherwise swallow the next statement.
fn is_predicate_declaration(statement: &str) -> bool {
    parse::first_word(statement) == "predicate"
        && statement.split_once(')').is_some_and(|(_, rest)| rest.trim_start() == ";")
}

fn read_item(statement: &str) -> Checked<Item> {
    match parse::item(statement, Converter::default()) {
        Ok(item) => return Ok(item),
        Err(Failure::Invalid(cause)) => return Err(cause),
        Err(Failure::Refused) => {}
    }
    let (text, stand_ins) = normalise::normalise(statement)?;
    parse::item(&text, Converter::new(&stand_ins)).map_err(|failure| failure.explain(statement))
}

/// The start of `statement`, on one line.
fn excerpt(statement: &str) -> String {
    const LENGTH: usize = 80;
    let start: String = statement.chars().take(LENGTH).collect();
    let ellipsis = if start.len() < statement.len() { "..." } else { "" };
    start.split_whitespace().collect::<Vec<_>>().join(" ") + ellipsis
}
