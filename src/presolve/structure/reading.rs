//! Small questions about literals, sums and constraints, answered through the aliases.

use smallvec::SmallVec;

use crate::model::{Constraint, Literal, Model, Var};
use crate::presolve::draft::Draft;

/// A sum whose terms stay below this in all is far from what an engine refuses.
const MAX_SUM: u128 = 1 << 100;

/// The root of a literal, and whether the literal is true at the greater of its two values.
pub(super) type Side = (Var, bool);

/// A literal that is fixed has none.
pub(super) fn side(model: &Model, Literal { var, positive }: Literal) -> Option<Side> {
    Some((model.open_root(var)?, positive == (model.alias(var).scale > 0)))
}

/// The open root behind each mention of a variable, in ascending order.
pub(super) fn mentions(model: &Model, constraint: &Constraint) -> SmallVec<[Var; 8]> {
    let mut roots = SmallVec::new();
    constraint.for_each_var(|var| roots.extend(model.open_root(var)));
    roots.sort_unstable();
    roots
}

/// The least and the greatest value of a sum, unless it is huge.
pub(super) fn sum_bounds(
    draft: &Draft,
    terms: impl IntoIterator<Item = (i64, Var)>,
) -> Option<(i128, i128)> {
    let (mut least, mut greatest, mut magnitude) = (0, 0, 0);
    for (coefficient, var) in terms {
        let ends: [i64; 2] = draft.bounds(var).into();
        let [one, other] = ends.map(|end| i128::from(coefficient) * i128::from(end));
        magnitude += one.unsigned_abs().max(other.unsigned_abs());
        if magnitude > MAX_SUM {
            return None;
        }
        (least, greatest) = (least + one.min(other), greatest + one.max(other));
    }
    Some((least, greatest))
}
