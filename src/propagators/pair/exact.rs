//! An exact pair: a set of pairs, kept as an integer that numbers them.

use super::Move;
use crate::propagators::poster::{Halt, Poster, Posting};
use crate::propagators::{Operand, table};

#[derive(Debug)]
pub(in crate::propagators) struct ExactPair {
    /// An index into `values`.
    pub(super) code: Operand,
    values: Vec<[i64; 2]>,
}

impl ExactPair {
    /// `values` are distinct and in ascending order.
    pub(in crate::propagators) fn new(
        poster: &mut Poster<'_>,
        values: Vec<[i64; 2]>,
    ) -> Result<Self, Halt> {
        let last = values.len().checked_sub(1).ok_or(Halt::Unsatisfiable)?;
        Ok(Self { code: poster.new_int(0, last as i64).into(), values })
    }

    /// Makes `parts` equal the two parts of the pair.
    pub(in crate::propagators) fn channel(
        &self,
        poster: &mut Poster<'_>,
        parts: [Operand; 2],
    ) -> Posting {
        let rows =
            (0..).zip(&self.values).flat_map(|(code, &[first, second])| [code, first, second]);
        table::post_rows(poster, &[self.code, parts[0], parts[1]], rows.collect())
    }

    /// Requires one of `moves` to lead from this pair to `after`.
    pub(in crate::propagators) fn post_step(
        &self,
        poster: &mut Poster<'_>,
        symbol: Operand,
        after: &Self,
        moves: &[Move],
    ) -> Posting {
        let rows = (0..).zip(&self.values).flat_map(|(code, &[state, cost])| {
            Move::leaving(moves, state).filter_map(move |step| {
                let next = after.values.binary_search(&[step.to, cost.checked_add(step.cost)?]);
                Some([code, step.symbol, next.ok()? as i64])
            })
        });
        table::post_rows(poster, &[self.code, symbol, after.code], rows.flatten().collect())
    }
}
