//! Hands a statement to the right parser of the `flatzinc` crate.
//!
//! The crate's own entry point tries every kind of statement and builds a tree of errors on the
//! way. Choosing by the first word, with `()` as the error, is several times faster.

use flatzinc::comments::space_or_comment0 as space;
use flatzinc::constraints::constraint_item;
use flatzinc::expressions::{annotations, expr};
use flatzinc::parameters::types::par_type;
use flatzinc::primitive_literals::var_par_identifier;
use flatzinc::solve_items::solve_item;
use flatzinc::variables::types::var_type;
use winnow::combinator::{alt, delimited, opt, preceded};
use winnow::error::ErrMode;
use winnow::{ModalResult, Parser};

use super::convert::{self, Converter};
use super::diagnose::syntax_error;
use crate::flatzinc::Fault;
use crate::flatzinc::syntax::{Declaration, Expr, Item};

pub(super) enum Failure {
    /// The crate cannot parse the text, which may be legal all the same.
    Refused,
    /// The text parses, and is wrong for this reason.
    Invalid(Fault),
}

impl Failure {
    pub(super) fn explain(self, statement: &str) -> Fault {
        match self {
            Self::Refused => syntax_error(statement),
            Self::Invalid(fault) => fault,
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Invalid(fault)
    }
}

impl From<ErrMode<()>> for Failure {
    fn from(_: ErrMode<()>) -> Self {
        Self::Refused
    }
}

pub(super) fn first_word(text: &str) -> &str {
    let end = text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_');
    &text[..end.unwrap_or(text.len())]
}

pub(super) fn item(mut statement: &str, converter: Converter) -> Result<Item, Failure> {
    let input = &mut statement;
    Ok(match first_word(input) {
        "constraint" => converter.constraint(constraint_item::<()>(input)?)?,
        "solve" => converter.solve(solve_item::<()>(input)?)?,
        _ => Item::Declaration(declaration(input, converter)?),
    })
}

/// Parses `text`, which is one annotation with its leading `::`.
pub(super) fn annotation(mut text: &str, converter: Converter) -> Result<Expr, Failure> {
    match annotations::<()>(&mut text)?.pop() {
        Some(annotation) if text.is_empty() => Ok(converter.annotation(annotation)?),
        _ => Err(Failure::Refused),
    }
}

/// Parameters and variables share one shape, `type: name annotations = value;`. Parsing it in
/// parts lets a long array of integers go straight into its final form.
fn declaration(input: &mut &str, converter: Converter) -> Result<Declaration, Failure> {
    let variable_type = opt(var_type::<()>).parse_next(input)?;
    let is_variable = variable_type.is_some();
    let (kind, length) = match variable_type {
        Some(declared) => convert::variable_type(declared)?,
        None => convert::parameter_type(par_type::<()>(input)?)?,
    };
    let name = delimited((space, ':', space), var_par_identifier::<()>, space).parse_next(input)?;
    let annotations = annotations::<()>(input)?;
    let any_value = alt((
        integer_array.map(|values| Ok(Expr::Ints(values.into()))),
        expr.map(|value| converter.expr(value)),
    ));
    let value = opt(preceded((space, '=', space), any_value)).parse_next(input)?;
    (space::<()>, ';').parse_next(input)?;

    let name = converter.identifier(name)?;
    if value.is_none() && !is_variable {
        let fault = Fault::new(format!("the parameter `{name}` has no value"));
        return Err(fault.at_word(name).suggesting_minizinc().into());
    }
    let annotations = converter.annotations(annotations)?;
    Ok(Declaration { name, kind, length, value: value.transpose()?, annotations })
}

/// An array of decimal integers. Tables fill most of a large file, and this loop reads them
/// several times faster than the crate, which gets whatever it turns down.
fn integer_array(input: &mut &str) -> ModalResult<Vec<i64>, ()> {
    let parsed =
        input.strip_prefix('[').and_then(|rest| rest.split_once(']')).and_then(|(list, rest)| {
            let values = list.as_bytes().split(|&byte| byte == b',');
            Some((values.map(decimal).collect::<Option<_>>()?, rest))
        });
    let (values, rest) = parsed.ok_or(ErrMode::Backtrack(()))?;
    *input = rest;
    Ok(values)
}

#[inline]
fn decimal(text: &[u8]) -> Option<i64> {
    let (sign, digits) = match text.trim_ascii() {
        [] | [b'-'] => return None,
        [b'-', digits @ ..] => (-1, digits),
        digits => (1, digits),
    };
    digits.iter().try_fold(0_i64, |value, byte| {
        let digit = byte.is_ascii_digit().then(|| i64::from(byte - b'0'))?;
        value.checked_mul(10)?.checked_add(sign * digit)
    })
}
