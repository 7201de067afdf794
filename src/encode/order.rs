//! Orders on sequences.

use crate::encode::encoder::{Encoded, Encoder};
use crate::model::{Order, Var};
use crate::propagators::{Operand, order, sort};

pub(super) fn post(encoder: &mut Encoder<'_>, global: &Order) -> Encoded {
    match global {
        Order::Lex { pairs, is_strict } => post_lex(encoder, pairs, *is_strict),
        Order::ValuePrecede { before, after, vars } => {
            let operands = encoder.operands(vars);
            let store = &mut encoder.engine.store;
            let lits = |var: &Operand| [*before, *after].map(|value| store.lit(var.equals(value)));
            let places = operands.iter().map(lits).collect();
            order::post_value_precede(encoder.engine, places);
            Ok(())
        }
        Order::Sort { vars, sorted } => {
            let (vars, sorted) = (encoder.views(vars)?, encoder.views(sorted)?);
            sort::post(encoder.engine, vars, sorted);
            Ok(())
        }
    }
}

fn post_lex(encoder: &mut Encoder<'_>, pairs: &[[Var; 2]], is_strict: bool) -> Encoded {
    let mut views = Vec::with_capacity(pairs.len());
    for &[small, large] in pairs {
        let pair = [encoder.view(small)?, encoder.view(large)?];
        if pair[0] != pair[1] {
            views.push(pair);
        }
    }
    order::post_lex(encoder.engine, views.into(), is_strict);
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::model::{Constraint, Order};
    use crate::testing::{Claim, check_global};

    #[test]
    fn value_precede() {
        check_global(|case| {
            let [before, after] = [(); 2].map(|()| case.rng.i64(0..=2));
            let vars = case.many(0..=7, |case| case.int_in(0..=2)).into();
            case.add(Constraint::Order(Order::ValuePrecede { before, after, vars }));
            Claim::Domain
        });
    }
}
