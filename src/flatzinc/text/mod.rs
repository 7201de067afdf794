//! FlatZinc text, read one statement at a time with the `flatzinc` crate.

mod convert;
mod diagnose;
mod literals;
mod normalise;
mod parse;
mod plain;
mod split;
mod tokens;

use std::io::BufRead;

use super::loader::Loader;
use super::syntax::Item;
use super::{Checked, Position, ReadError};
use convert::Converter;
use normalise::Normalised;
use parse::Failure;
use split::Splitter;

/// Gives each statement of `input` to `loader`, and returns where the input ends.
pub(super) fn read(input: impl BufRead, loader: &mut Loader) -> Result<Position, ReadError> {
    let mut splitter = Splitter::new(input);
    while let Some((start, statement)) = splitter.next_statement()? {
        if !is_predicate_declaration(&statement) {
            loader.add(read_item(&statement), &statement, start)?;
        }
    }
    Ok(splitter.position())
}

/// The registry knows each signature, so a declaration only needs to end where it should. One
/// that lacks its semicolon would otherwise swallow the next statement.
fn is_predicate_declaration(statement: &str) -> bool {
    parse::first_word(statement) == "predicate"
        && statement.split_once(')').is_some_and(|(_, rest)| rest.trim_start() == ";")
}

fn read_item(statement: &str) -> Checked<Item> {
    plain::item(statement).map_or_else(|| read_any_item(statement), Ok)
}

fn read_any_item(statement: &str) -> Checked<Item> {
    match parse::item(statement, Converter::default()) {
        Ok(item) => return Ok(item),
        Err(Failure::Invalid(fault)) => return Err(fault),
        Err(Failure::Refused) => {}
    }
    let Normalised { text, stand_ins, domain } = normalise::normalise(statement)?;
    let item = parse::item(&text, Converter::new(&stand_ins));
    let mut item = item.map_err(|failure| failure.explain(statement))?;
    if let (Item::Declaration(declaration), Some(domain)) = (&mut item, domain) {
        declaration.kind = declaration.kind.with_domain(domain)?;
    }
    Ok(item)
}
