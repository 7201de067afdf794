//! Comparisons of two small domains as clauses, in the order encoding (Tamura, Taga, Kitagawa and
//! Banbara, "Compiling Finite Linear CSP into SAT", Constraints 2009) and the direct one. Each
//! function says whether the domains were small enough.

use crate::encode::encoder::{Encoder, Halt};
use crate::engine::{Atom, Lit, View};
use crate::propagators::linear::Difference;

pub(super) fn difference(encoder: &mut Encoder<'_>, edge: &Difference) -> Result<bool, Halt> {
    let [x, y] = edge.vars.map(View::from);
    for_each_value(encoder, [x, y], edge.condition, |value| {
        [!x.at_least(value), y.at_most(edge.limit - value)]
    })
}

pub(super) fn equal(
    encoder: &mut Encoder<'_>,
    [x, y]: [View; 2],
    condition: Lit,
) -> Result<bool, Halt> {
    Ok(for_each_value(encoder, [x, y], condition, |value| [x.differs(value), y.equals(value)])?
        && for_each_value(encoder, [y, x], condition, |value| [y.differs(value), x.equals(value)])?)
}

pub(super) fn not_equal(
    encoder: &mut Encoder<'_>,
    [x, y]: [View; 2],
    condition: Lit,
) -> Result<bool, Halt> {
    for_each_value(encoder, [x, y], condition, |value| [x.differs(value), y.differs(value)])
}

/// Under `condition`, a clause for each value of the first view.
fn for_each_value(
    encoder: &mut Encoder<'_>,
    views: [View; 2],
    condition: Lit,
    clause: impl Fn(i64) -> [Atom; 2],
) -> Result<bool, Halt> {
    let [count, other] = views.map(|view| encoder.store().size(view));
    if count.max(other) > encoder.encoding.eager_width || count > encoder.eager_clauses_left as u64
    {
        return Ok(false);
    }
    encoder.eager_clauses_left -= count as usize;
    for value in encoder.store().values(views[0]).collect::<Vec<_>>() {
        encoder.clause(clause(value).into_iter().chain([!condition.holds()]))?;
    }
    Ok(true)
}
