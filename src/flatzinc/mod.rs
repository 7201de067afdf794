//! FlatZinc in, FlatZinc's output protocol out.
//!
//! Both formats, [`text`] and [`json`], become the items of [`syntax`]. The [`loader`] turns each
//! item into a part of the model as soon as it is read, and asks the [`registry`] what a
//! predicate means.

mod annotations;
mod comments;
mod encoding;
mod error;
mod infinite_sets;
mod json;
mod listed_sets;
mod loader;
mod output;
mod plan;
mod registry;
mod scope;
mod sources;
mod syntax;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod text;
mod value;
mod wide_sets;

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use crate::model::Model;
pub(crate) use error::{Checked, Fault, Position, ReadError, minizinc_hint};
pub(crate) use loader::Loader;
pub(crate) use output::{Layout, SOLUTION_END, StatisticsBlock, Status, float_literal};
pub(crate) use sources::{Name, Origin, Sources};
pub(crate) use syntax::{Kind, float_codes};
pub(crate) use value::{Sort, Value};

const TRUNCATED: &str = "the file may have been cut short; compile the model again";

/// A model, with what it takes to talk about it in the terms of its file.
pub(crate) struct Instance {
    pub(crate) model: Model,
    pub(crate) layout: Layout,
    /// Where each of the model's constraints came from.
    pub(crate) positions: Vec<Position>,
    /// Empty, unless the loader was asked to keep them.
    pub(crate) sources: Arc<Sources>,
}

/// Gives FlatZinc text or FlatZinc JSON, whichever `input` holds, to `loader`. Warnings call it `file`.
pub(crate) fn read(
    mut input: impl BufRead,
    file: &str,
    loader: &mut Loader,
) -> Result<(), ReadError> {
    let mut opening = encoding::read_start(&mut input)?;
    let first = first_code(&mut opening, &mut input)?;
    let input = opening.as_slice().chain(input);
    let end =
        if first == Some(b'{') { json::read(input, loader) } else { text::read(input, loader) }?;
    loader.warnings().iter().for_each(|warning| log::warn!("{}", warning.describe(file)));
    let fault = match first {
        None => Fault::new("the input is empty").hint("check that MiniZinc compiled the model"),
        Some(_) if loader.has_solve_item() => return Ok(()),
        Some(_) => Fault::new("the input ends without a solve item").hint(TRUNCATED),
    };
    Err(fault.locate("", end))
}

/// Reads into `opening` until that has a byte that is neither space nor comment, and returns it.
fn first_code(opening: &mut Vec<u8>, input: &mut impl Read) -> io::Result<Option<u8>> {
    loop {
        let is_at_end = input.take(opening.len() as u64 + 64).read_to_end(opening)? == 0;
        let mut code = opening.clone();
        comments::blank_out(&mut code);
        match code.trim_ascii_start() {
            [] | [b'/'] if !is_at_end => {}
            code => return Ok(code.first().copied()),
        }
    }
}
