//! Pair variables (Broman, 2014), and one step of an automaton between two of them.
//!
//! A pair is built from the engine's integers. So it has its own domain, events and trail, and
//! clauses can speak of it.

mod approximate;
mod approximate_step;
mod exact;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::automaton::MAX_COST;
use super::linear::{self, Sum};
use super::poster::{Halt, Poster, Posting};
use super::{Operand, table};
use crate::engine::Store;
use crate::model::{Automaton, PairForm, Var};
use approximate::ApproximatePair;

use crate::tuning::propagators::MAX_DEFAULT_EXACT;
pub(super) use exact::ExactPair;

const MAX_EXACT: u128 = 1 << 20;

/// One way to take a step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) from: i64,
    pub(super) symbol: i64,
    pub(super) to: i64,
    pub(super) cost: i64,
}

impl Move {
    /// The moves from `state`, among moves that are sorted by where they start.
    pub(super) fn leaving(moves: &[Self], state: i64) -> impl Iterator<Item = &Self> {
        moves[moves.partition_point(|step| step.from < state)..]
            .iter()
            .take_while(move |step| step.from == state)
    }
}

/// The pair variables so far, by their parts.
#[derive(Debug, Default)]
pub(crate) struct Pairs {
    /// The forms that the model asked for.
    tied: FxHashMap<[Operand; 2], PairForm>,
    exact: FxHashMap<[Operand; 2], Rc<ExactPair>>,
    approximate: FxHashMap<[Operand; 2], Rc<ApproximatePair>>,
}

impl Pairs {
    /// The integer that numbers the values of an exact pair, in lexicographic order.
    pub(crate) fn code(&self, parts: [Operand; 2]) -> Option<Operand> {
        self.exact.get(&parts).map(|pair| pair.code)
    }
}

fn size(parts: [Operand; 2], store: &Store) -> u128 {
    parts.iter().map(|part| u128::from(part.size(store))).product()
}

/// `form`, or the next weaker one that all of `pairs` are small enough for.
fn feasible_form(form: PairForm, pairs: &[[Operand; 2]], store: &Store) -> PairForm {
    match form {
        PairForm::Exact if pairs.iter().all(|&parts| size(parts, store) <= MAX_EXACT) => form,
        PairForm::Exact | PairForm::Approximate
            if pairs.iter().all(|&parts| approximate::fits(parts, store)) =>
        {
            PairForm::Approximate
        }
        _ => PairForm::Separate,
    }
}

pub(super) fn tie(poster: &mut Poster<'_>, parts: [Var; 2], form: Option<PairForm>) -> Posting {
    let parts = parts.map(|var| poster.operand(var));
    let is_small = size(parts, poster.store()) <= MAX_DEFAULT_EXACT;
    let form = form.unwrap_or(if is_small { PairForm::Exact } else { PairForm::Approximate });
    poster.pairs.tied.insert(parts, form);
    // The search may branch on an exact pair, even if no step uses it.
    if feasible_form(form, &[parts], poster.store()) == PairForm::Exact {
        exact_pair(poster, parts)?;
    }
    Ok(())
}

fn exact_pair(poster: &mut Poster<'_>, parts: [Operand; 2]) -> Result<Rc<ExactPair>, Halt> {
    if !poster.pairs.exact.contains_key(&parts) {
        let store = poster.store();
        let with_first = |first| parts[1].values(store).map(move |second| [first, second]);
        let values = parts[0].values(store).flat_map(with_first).collect();
        let pair = ExactPair::new(poster, values)?;
        pair.channel(poster, parts)?;
        poster.pairs.exact.insert(parts, Rc::new(pair));
    }
    Ok(Rc::clone(&poster.pairs.exact[&parts]))
}

fn approximate_pair(
    poster: &mut Poster<'_>,
    parts: [Operand; 2],
) -> Result<Rc<ApproximatePair>, Halt> {
    if !poster.pairs.approximate.contains_key(&parts) {
        let pair = ApproximatePair::new(poster, parts)?;
        poster.pairs.approximate.insert(parts, pair);
    }
    Ok(Rc::clone(&poster.pairs.approximate[&parts]))
}

/// A step takes the form of the pairs that it connects.
pub(super) fn post_step(
    poster: &mut Poster<'_>,
    before: [Var; 2],
    symbol: Var,
    after: [Var; 2],
    automaton: &Automaton,
) -> Posting {
    let [before, after] = [before, after].map(|parts| parts.map(|var| poster.operand(var)));
    let (symbol, store) = (poster.operand(symbol), poster.store());
    let moves = automaton.transitions().iter().flat_map(|each| {
        let (from, to, cost) = (i64::from(each.from) + 1, i64::from(each.to) + 1, each.cost);
        let symbols = symbol.values_within(store, each.first, each.last);
        symbols.map(move |symbol| Move { from, symbol, to, cost })
    });
    let is_possible =
        |step: &Move| before[0].contains(store, step.from) && after[0].contains(store, step.to);
    let moves: Vec<Move> = moves.filter(is_possible).collect();
    if moves.iter().any(|step| step.cost.unsigned_abs() >= MAX_COST as u64) {
        return Err(Halt::Refused("it has a cost of 2^58 or more"));
    }
    let form = [after, before].iter().find_map(|parts| poster.pairs.tied.get(parts).copied());
    post_moves(poster, before, symbol, after, moves, form.unwrap_or(PairForm::Separate))
}

/// Requires one of `moves`, which are sorted by where they start, to lead from `before` to `after`.
pub(super) fn post_moves(
    poster: &mut Poster<'_>,
    before: [Operand; 2],
    symbol: Operand,
    after: [Operand; 2],
    moves: Vec<Move>,
    form: PairForm,
) -> Posting {
    match feasible_form(form, &[before, after], poster.store()) {
        PairForm::Exact => {
            let (before, after) = (exact_pair(poster, before)?, exact_pair(poster, after)?);
            before.post_step(poster, symbol, &after, &moves)
        }
        PairForm::Approximate => {
            let ends = [approximate_pair(poster, before)?, approximate_pair(poster, after)?];
            approximate_step::post(poster, ends, symbol, &moves)
        }
        PairForm::Separate => {
            // The two halves share only the price, so together they are domain consistent.
            let costs = moves.iter().map(|step| step.cost);
            let (min, max) = costs.clone().min().zip(costs.max()).ok_or(Halt::Unsatisfiable)?;
            let price = poster.new_int(min, max).into();
            let rows = moves.iter().flat_map(|step| [step.from, step.symbol, step.to, step.cost]);
            table::post_rows(poster, &[before[0], symbol, after[0], price], rows.collect())?;
            let sum = Sum::new([(1, before[1]), (1, price), (-1, after[1])], 0, poster.store())?;
            linear::post_domain(poster, sum)
        }
    }
}
