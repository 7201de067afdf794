//! FlatZinc in, FlatZinc's output protocol out.
//!
//! Both formats, [`text`] and [`json`], become the items of [`syntax`]. The [`loader`] turns each
//! item into a part of the model as soon as it is read, and asks the [`registry`] what a
//! predicate means.

mod annotations;
mod json;
mod loader;
mod output;
mod plan;
mod registry;
mod scope;
mod syntax;
mod text;

use std::io::{self, BufRead, Read};

use crate::model::Model;
use loader::Loader;
pub(crate) use output::{Layout, SOLUTION_END, StatisticsBlock, Status, float_literal};

/// A model, with what it takes to talk about it in the terms of its file.
pub(crate) struct Instance {
    pub(crate) model: Model,
    pub(crate) layout: Layout,
    /// The line that each of the model's constraints came from.
    pub(crate) lines: Vec<u32>,
}

/// Why an input was refused.
#[derive(Debug)]
pub(crate) struct ReadError {
    pub(crate) line: Option<u32>,
    pub(crate) cause: String,
}

impl ReadError {
    fn at(line: u32, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self { line: None, cause: error.to_string() }
    }
}

/// A result whose error is a cause, in words. The caller knows the line.
type Checked<T> = Result<T, String>;

/// Reads FlatZinc text or FlatZinc JSON, whichever `input` holds.
pub(crate) fn read(mut input: impl BufRead) -> Result<Instance, ReadError> {
    let opening = read_opening(&mut input)?;
    let input = opening.as_slice().chain(input);
    let mut loader = Loader::default();
    let last_line = match opening.trim_ascii_start() {
        [] => return Err(ReadError::at(1, "the input is empty")),
        [b'{', ..] => json::read(input, &mut loader)?,
        _ => text::read(input, &mut loader)?,
    };
    loader.finish().map_err(|cause| ReadError::at(last_line, cause))
}

/// Reads past a byte-order mark, and returns enough of what follows to tell the formats apart.
fn read_opening(input: &mut impl Read) -> Result<Vec<u8>, ReadError> {
    let mut opening = Vec::new();
    input.take(3).read_to_end(&mut opening)?;
    match opening[..] {
        [0xEF, 0xBB, 0xBF] => opening.clear(),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
            return Err(ReadError::at(1, "the input is UTF-16 or UTF-32; save it as UTF-8"));
        }
        _ => {}
    }
    while opening.last().is_none_or(u8::is_ascii_whitespace) {
        if input.take(1).read_to_end(&mut opening)? == 0 {
            break;
        }
    }
    Ok(opening)
}
