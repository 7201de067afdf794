//! `nvalue`: a literal for each value that says whether it is taken, and their sum. With too
//! many pairs of a variable and a value for that, the filtering is deferred.

use crate::encode::boolean::link;
use crate::encode::encoder::{Encoded, Encoder};
use crate::encode::linear::post_views;
use crate::engine::{Lit, View};
use crate::model::{Relation, Var};
use crate::propagators::counting::{choice_count, nvalue};
use crate::propagators::{Operand, deferred};
use crate::tuning::large::COUNTED_PAIRS;

pub(super) fn post(encoder: &mut Encoder<'_>, vars: &[Var], count: Var) -> Encoded {
    let (views, count) = (encoder.views(vars)?, encoder.view(count)?);
    if COUNTED_PAIRS.is_passed_by_pairs(choice_count(&views, encoder.store()), views.len()) {
        encoder.require(count.at_least(1))?;
        deferred::nvalue::post(encoder.engine, &views, count, &mut encoder.deferral.vacancies);
    } else {
        post_literals(encoder, &views, count)?;
    }
    encoder.require(count.at_most(views.len() as i64))?;
    nvalue::post(encoder.engine, views, count);
    Ok(())
}

fn post_literals(encoder: &mut Encoder<'_>, views: &[View], count: View) -> Encoded {
    let store = encoder.store();
    let mut choices: Vec<(i64, View)> =
        views.iter().flat_map(|&view| store.values(view).map(move |value| (value, view))).collect();
    choices.sort_by_key(|choice| choice.0);
    let mut terms = vec![(-1, count.into())];
    for takers in choices.chunk_by(|a, b| a.0 == b.0) {
        let lits: Vec<Lit> = takers
            .iter()
            .map(|&(value, view)| encoder.engine.store.lit(view.equals(value)))
            .collect();
        let is_taken = encoder.new_bool();
        link(encoder, &lits, is_taken, !is_taken)?;
        terms.push((1, Operand::indicator(is_taken)));
    }
    post_views(encoder, terms, Relation::Eq, 0, Lit::TRUE)
}
