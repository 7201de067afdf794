//! `inverse`. With a literal for each pair of indices, unit propagation does all that channelling
//! can. With too many pairs for that, it is a channel and an `all_different` on each side.

use super::all_different;
use crate::encode::encoder::{Encoded, Encoder};
use crate::model::{IntSet, Strength, Var};
use crate::propagators::{Operand, deferred};
use crate::tuning::large::INVERSE_PAIRS;

struct Array {
    entries: Vec<Operand>,
    first: i64,
}

impl Array {
    fn last(&self) -> i64 {
        self.first + (self.entries.len() as i64 - 1)
    }

    fn others(&self) -> IntSet {
        IntSet::range(self.first, self.last()).complement()
    }
}

pub(super) fn post(encoder: &mut Encoder<'_>, vars: &[Box<[Var]>; 2], firsts: [i64; 2]) -> Encoded {
    let arrays =
        [0, 1].map(|side| Array { entries: encoder.operands(&vars[side]), first: firsts[side] });
    if vars.iter().any(|array| array.is_empty()) {
        return Ok(());
    }
    let is_large = [0, 1].map(|side| {
        let sizes = arrays[side].entries.iter().map(|entry| entry.size(encoder.store()));
        let pairs = sizes.map(|size| size.min(vars[1 - side].len() as u64)).sum();
        INVERSE_PAIRS.is_passed_by_pairs(pairs, vars[side].len())
    });
    match is_large {
        [true, true] => return post_deferred(encoder, vars, &arrays),
        [false, true] => transpose(encoder, &arrays[0], &arrays[1])?,
        [true, false] => transpose(encoder, &arrays[1], &arrays[0])?,
        [false, false] => {}
    }
    for (own, other) in [(&arrays[0], &arrays[1]), (&arrays[1], &arrays[0])] {
        for (index, entry) in (own.first..).zip(&own.entries) {
            let values = entry.values_within(encoder.store(), other.first, other.last());
            for value in values.collect::<Vec<_>>() {
                let partner = other.entries[(value - other.first) as usize];
                encoder.implies(entry.equals(value), partner.equals(index))?;
            }
        }
    }
    Ok(())
}

/// Leaves each entry of `dense` only the indices of `sparse` that can point back at it.
fn transpose(encoder: &mut Encoder<'_>, sparse: &Array, dense: &Array) -> Encoded {
    let mut ranges = vec![sparse.others().ranges().to_vec(); dense.entries.len()];
    for (index, entry) in (sparse.first..).zip(&sparse.entries) {
        for value in entry.values_within(encoder.store(), dense.first, dense.last()) {
            ranges[(value - dense.first) as usize].push((index, index));
        }
    }
    let mut entries = dense.entries.iter().zip(ranges);
    entries.try_for_each(|(&entry, ranges)| encoder.restrict(entry, &IntSet::from_ranges(ranges)))
}

fn post_deferred(
    encoder: &mut Encoder<'_>,
    vars: &[Box<[Var]>; 2],
    arrays: &[Array; 2],
) -> Encoded {
    let views = [encoder.views(&vars[0])?, encoder.views(&vars[1])?];
    for (own, other) in views.iter().zip(arrays.iter().rev()) {
        let (store, indices) = (encoder.store(), other.first..=other.last());
        let mut bounds = own.iter().flat_map(|&view| [store.min(view), store.max(view)]);
        let is_total = bounds.all(|bound| indices.contains(&bound));
        let except = if is_total { IntSet::default() } else { other.others() };
        all_different::post_deferred(encoder, own, &except, Strength::Default);
        all_different::post_filter(encoder, own, &except, Strength::Default);
    }
    let firsts = arrays.each_ref().map(|array| array.first);
    deferred::inverse::post(encoder.engine, &views, firsts, &mut encoder.deferral.vacancies);
    Ok(())
}
