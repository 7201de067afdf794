//! `element` for models with so many long look-ups that a literal for each index would not fit. An
//! array is stored once, and a look-up moves bounds, so it costs the same in an array of any length.

pub(crate) mod constants;
pub(crate) mod variables;

use crate::engine::View;

/// A view whose lower bound is the lower bound (side 0) or the upper bound (side 1) of `view`.
#[inline]
fn facing(view: View, side: usize) -> View {
    if side == 0 { view } else { -view }
}
