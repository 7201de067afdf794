//! Long sums are split into partial sums, so that learnt clauses can speak of a part's total and
//! not only of its terms (Abío and Stuckey, "Conflict Directed Lazy Decomposition", CP 2012).
//!
//! An eager encoding goes on to a tree of them, whose nodes are added up by clauses: the generalized
//! totalizer (Joshi, Martins and Manquinho, CP 2015).

use crate::encode::encoder::{Encoder, Halt};
use crate::encode::encoding::Encoding;
use crate::engine::{Atom, IntVar, Lit, Store};
use crate::model::IntSet;
use crate::propagators::linear::{IncrementalAtMost, Sum};
use crate::tuning::propagators::{ALWAYS_SPLIT_TERMS, MIN_TOTALIZER_TERMS};

/// Replaces runs of about the square root of the terms by a variable that is at least their total.
/// The sum fits an `i64`.
pub(super) fn split_if_long(encoder: &mut Encoder<'_>, sum: &mut Sum) {
    let Encoding { split_terms, split_cost_terms, .. } = encoder.encoding;
    let (split_terms, split_cost_terms) = match split_terms {
        0 => (ALWAYS_SPLIT_TERMS, ALWAYS_SPLIT_TERMS),
        _ => (split_terms, split_cost_terms),
    };
    if sum.len() < split_terms.min(split_cost_terms) {
        return;
    }
    let cost = encoder.cost();
    let has = |side: Option<IntVar>| sum.ints.iter().any(|term| Some(term.1) == side);
    let (is_cost, run) = (has(cost.map(|cost| -cost)), sum.len().isqrt());
    // No search presses against the half of an equation that limits the cost from above.
    if has(cost) || !is_cost && sum.len() < split_terms {
        return;
    }
    let whole: Vec<_> = sum.ints.extract_if(.., |term| Some(-term.1) == cost).collect();
    let (ints, bools) = (std::mem::take(&mut sum.ints), std::mem::take(&mut sum.bools));
    let ints = ints.chunks(run).map(|ints| Sum { ints: ints.into(), bools: Vec::new(), rhs: 0 });
    let bools =
        bools.chunks(run).map(|bools| Sum { ints: Vec::new(), bools: bools.into(), rhs: 0 });
    for mut part in ints.chain(bools) {
        let store = &mut encoder.engine.store;
        let (least, greatest) = part.int_range(store);
        let total = store.new_int(least as i64, (greatest + part.total_weight()) as i64);
        part.ints.push((1, -total));
        let propagator = IncrementalAtMost::new(&part, Lit::TRUE, store);
        encoder.engine.add_propagator(propagator);
        encoder.partial_costs.extend(is_cost.then_some(total));
        sum.ints.push((1, total));
    }
    sum.ints.extend(whole);
}

/// A term or a total: each of its values above the least, with the atom that it has reached it.
struct Node {
    steps: Vec<(i64, Atom)>,
    /// As a term of the sum, less this much.
    term: Term,
    least: i128,
}

enum Term {
    Int(i128, IntVar),
    Bool(i128, Lit),
}

impl Node {
    fn of_int(coefficient: i128, var: IntVar, store: &Store) -> Self {
        let min = store.min(var);
        let step = |value: i64| (coefficient as i64 * (value - min), var.at_least(value));
        let steps = store.values(var.into()).skip(1).map(step).collect();
        Self { steps, term: Term::Int(coefficient, var), least: coefficient * i128::from(min) }
    }

    fn values(&self) -> impl Iterator<Item = (i64, Atom)> + Clone {
        [(0, Atom::TRUE)].into_iter().chain(self.steps.iter().copied())
    }
}

/// Adds up neighbouring terms by clauses for as long as the totals have few values. The sum fits
/// an `i64`, and its least value is within its limit.
pub(super) fn totalize(encoder: &mut Encoder<'_>, sum: &mut Sum) -> Result<(), Halt> {
    let (width, store) = (encoder.encoding.eager_width, encoder.store());
    if sum.len() < MIN_TOTALIZER_TERMS {
        return Ok(());
    }
    // Totals beyond the limit need not be told apart.
    let too_much = (sum.rhs - sum.int_range(store).0 + 1) as i64;
    let small = sum.ints.extract_if(.., |term| store.size(term.1) <= width);
    let ints = small.map(|(coefficient, var)| Node::of_int(coefficient, var, store));
    let bools = sum.bools.drain(..).map(|(weight, lit)| Node {
        steps: vec![(weight as i64, lit.holds())],
        term: Term::Bool(weight, lit),
        least: 0,
    });
    let (mut nodes, mut finished): (Vec<Node>, _) = (ints.chain(bools).collect(), Vec::new());
    while nodes.len() > 2 {
        let mut layer = std::mem::take(&mut nodes).into_iter();
        while let Some(left) = layer.next() {
            let Some(right) = layer.next() else {
                nodes.push(left);
                break;
            };
            match add(encoder, &left, &right, too_much)? {
                Some(total) => {
                    sum.rhs -= left.least + right.least;
                    nodes.push(total);
                }
                None => finished.extend([left, right]),
            }
        }
    }
    for node in finished.into_iter().chain(nodes) {
        match node.term {
            Term::Int(coefficient, var) => sum.ints.push((coefficient, var)),
            Term::Bool(weight, lit) => sum.bools.push((weight, lit)),
        }
    }
    Ok(())
}

/// A new node that is at least the two together, or `cap`; unless it would have too many values.
fn add(
    encoder: &mut Encoder<'_>,
    left: &Node,
    right: &Node,
    cap: i64,
) -> Result<Option<Node>, Halt> {
    let pairs = left.values().flat_map(|one| right.values().map(move |other| (one, other)));
    let totals = pairs.map(|(one, other)| ((one.0 + other.0).min(cap), [one.1, other.1]));
    let count = (left.steps.len() + 1) * (right.steps.len() + 1);
    if count > encoder.eager_clauses_left {
        return Ok(None);
    }
    let values = IntSet::from_values(totals.clone().map(|total| total.0));
    if values.size() > encoder.encoding.eager_width.into() {
        return Ok(None);
    }
    encoder.eager_clauses_left -= count;
    let var = encoder.engine.store.new_int(0, values.bounds().unwrap_or_default().1);
    encoder.engine.store.restrict(var.into(), values.ranges())?;
    for (total, [one, other]) in totals {
        encoder.clause([!one, !other, var.at_least(total)])?;
    }
    let steps = values.values().skip(1).map(|value| (value, var.at_least(value))).collect();
    Ok(Some(Node { steps, term: Term::Int(1, var), least: 0 }))
}
