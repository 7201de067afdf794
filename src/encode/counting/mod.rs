//! Constraints on how often each value is taken.

pub(super) mod all_different;
mod inverse;
mod loads;
mod nvalue;

use super::encoder::{Encoded, Encoder};
use crate::model::Counting;

pub(super) fn post(encoder: &mut Encoder<'_>, global: &Counting) -> Encoded {
    match global {
        Counting::AllDifferent { vars, except, strength } => {
            all_different::post(encoder, vars, except, *strength)
        }
        Counting::Inverse { arrays, firsts } => inverse::post(encoder, arrays, *firsts),
        Counting::Loads(loads) => loads::post(encoder, loads),
        Counting::ValueCount { vars, count } => nvalue::post(encoder, vars, *count),
    }
}
