//! Globals on sets, which are bit masks here.

use super::{Global, are_distinct, count, each_pair};
use crate::argument::*;
use crate::draw::*;

pub const GLOBALS: &[Global] = &[
    ("all_different_set", "all_different", |draw| {
        call("all_different(#)", [sets(draw).1], |[sets]| are_distinct(sets))
    }),
    ("all_disjoint", "all_disjoint", |draw| {
        call("all_disjoint(#)", [sets(draw).1], |[sets]| share_at_most(0, sets))
    }),
    ("at_most1", "at_most1", |draw| {
        call("at_most1(#)", [sets(draw).1], |[sets]| share_at_most(1, sets))
    }),
    ("disjoint", "disjoint", |draw| {
        call("disjoint(#, #)", several(draw), |[s, t]| s[0] & t[0] == 0)
    }),
    ("symdiff", "disjoint", |draw| {
        call("(# symdiff #) = #", several(draw), |[s, t, result]| s[0] ^ t[0] == result[0])
    }),
    ("array_int_union", "disjoint", |draw| values(draw, false)),
    ("array_opt_int_union", "disjoint", |draw| values(draw, true)),
    ("partition_set", "partition_set", partition),
    ("global_cardinality_set", "global_cardinality", cardinality),
    ("int_set_channel", "int_set_channel", int_set_channel),
    ("inverse_set", "inverse_set", inverse_set),
    ("link_set_to_booleans", "link_set_to_booleans", link),
    ("range", "range", |draw| mapping(draw, "range")),
    ("roots", "roots", |draw| mapping(draw, "roots")),
    ("sum_pred", "sum_pred", sum_pred),
    ("sum_set", "sum_set", sum_set),
    ("seq_precede_chain_set", "seq_precede_chain", seq_precede_chain),
    ("value_precede_set", "value_precede", value_precede),
    ("value_precede_chain_set", "value_precede_chain", value_precede_chain),
    ("rustcp_convex_hull", "rustcp", convex_hull),
    ("rustcp_sequence", "rustcp", sequence),
];

/// The possible elements, and an array of sets of them.
fn sets(draw: &mut Draw) -> (Span, Argument) {
    let elements = draw.span(1..=3);
    (elements, draw.list(0..=3, elements.sets()))
}

fn several<const N: usize>(draw: &mut Draw) -> [Argument; N] {
    let of = draw.span(1..=3).sets();
    [(); N].map(|()| draw.one(of))
}

fn share_at_most(most: u32, sets: &[i64]) -> bool {
    each_pair(sets.len(), |i, j| (sets[i] & sets[j]).count_ones() <= most)
}

fn union(sets: &[i64]) -> i64 {
    sets.iter().fold(0, |all, set| all | set)
}

fn values(draw: &mut Draw, are_optional: bool) -> Call {
    let elements = draw.span(1..=3);
    let values = draw.list(1..=3, elements.values().optional_if(are_optional));
    call("array2set(#) = #", [values, draw.one(elements.sets())], |[values, set]| {
        mask(values.present()) == set[0]
    })
}

fn partition(draw: &mut Draw) -> Call {
    let (elements, sets) = sets(draw);
    call("partition_set(#, #)", [sets, draw.data(&[], elements.sets())], |[sets, whole]| {
        share_at_most(0, sets) && union(sets) == whole[0]
    })
}

fn cardinality(draw: &mut Draw) -> Call {
    let ((elements, sets), places) = (sets(draw), draw.span(0..=2));
    let arguments = [sets, draw.data(&[places], elements.values()), draw.array(places, int(0..=2))];
    call("global_cardinality(#, #, #)", arguments, |[sets, cover, counts]| {
        (0..cover.len()).all(|i| counts[i] == count(sets, |set| has(set, cover[i])))
    })
}

/// Whether the sets of each array list the places of the other that list them.
fn are_inverse(one: (Span, &[i64]), other: (Span, &[i64])) -> bool {
    [(one, other), (other, one)].into_iter().all(|((places, there), (targets, back))| {
        places.range().zip(there).all(|(index, &set)| {
            members(set).all(|x| targets.place(x).is_some_and(|place| has(back[place], index)))
        })
    })
}

fn int_set_channel(draw: &mut Draw) -> Call {
    let (one, other) = (draw.span(0..=3), draw.span(0..=2));
    let (values, elements) = (draw.around(other), draw.around(one).span.sets());
    let arguments = [draw.array(one, values), draw.array(other, elements)];
    call("int_set_channel(#, #)", arguments, move |[xs, sets]| {
        let singletons: Vec<i64> = xs.iter().map(|&x| mask([x])).collect();
        are_inverse((one, &singletons), (other, sets))
    })
}

fn inverse_set(draw: &mut Draw) -> Call {
    let (one, other) = (draw.span(0..=2), draw.span(0..=2));
    let arguments = [(one, other), (other, one)].map(|(indices, elements)| {
        let of = draw.around(elements).span.sets();
        draw.array(indices, of)
    });
    call("inverse_set(#, #)", arguments, move |[f, g]| are_inverse((one, f), (other, g)))
}

fn link(draw: &mut Draw) -> Call {
    let elements = draw.span(1..=3);
    let arguments = [draw.one(elements.sets()), draw.array(elements, boolean())];
    call("link_set_to_booleans(#, #)", arguments, |[set, flags]| {
        flags.indexed().all(|(element, flag)| has(set[0], element) == (flag == 1))
    })
}

fn mapping(draw: &mut Draw, name: &'static str) -> Call {
    let (places, values) = (draw.span(1..=3), draw.span(1..=3));
    let xs = draw.around(values);
    let arguments = [draw.array(places, xs), draw.one(places.sets()), draw.one(values.sets())];
    call(format!("{name}(#, #, #)"), arguments, move |[xs, from, image]| {
        if name == "range" {
            image[0] == mask(members(from[0]).filter_map(|index| xs.at(index)))
        } else {
            from[0] == mask(xs.indexed().filter(|&(_, x)| has(image[0], x)).map(|(index, _)| index))
        }
    })
}

fn sum_pred(draw: &mut Draw) -> Call {
    let (places, elements) = (draw.span(1..=3), draw.span(1..=3));
    let (indices, sets) = (draw.around(places), draw.data(&[places], elements.sets()));
    let arguments =
        [draw.one(indices), sets, draw.data(&[elements], int(-1..=2)), draw.one(int(-1..=3))];
    call("sum_pred(#, #, #, #)", arguments, |[index, sets, weights, total]| {
        let sum = |set| members(set).filter_map(|element| weights.at(element)).sum();
        sets.at(index[0]).map(sum) == Some(total[0])
    })
}

fn sum_set(draw: &mut Draw) -> Call {
    let (places, elements) = (draw.span(0..=3), draw.span(1..=3));
    let [values, weights] = [elements.values(), int(-1..=2)].map(|of| draw.data(&[places], of));
    let arguments = [values, weights, draw.one(elements.sets()), draw.one(int(-1..=3))];
    call("sum_set(#, #, #, #)", arguments, |[values, weights, set, total]| {
        let chosen = (0..values.len()).filter(|&i| has(set[0], values[i]));
        total[0] == chosen.map(|i| weights[i]).sum::<i64>()
    })
}

fn seq_precede_chain(draw: &mut Draw) -> Call {
    let of = draw.pick(&[span(1..=3), span(0..=2), span(-2..=-1)]).sets();
    call("seq_precede_chain(#)", [draw.list(0..=3, of)], |[sets]| {
        (0..sets.len()).all(|i| members(sets[i]).all(|x| x <= 1 || has(union(&sets[..i]), x - 1)))
    })
}

fn precedes(before: i64, after: i64, sets: &[i64]) -> bool {
    let deciding = sets.iter().find(|&&set| has(set, before) != has(set, after));
    deciding.is_none_or(|&set| has(set, before))
}

fn value_precede(draw: &mut Draw) -> Call {
    let (elements, sets) = sets(draw);
    let [before, after] = [(); 2].map(|()| draw.data(&[], elements.values()));
    call("value_precede(#, #, #)", [before, after, sets], |[before, after, sets]| {
        precedes(before[0], after[0], sets)
    })
}

fn value_precede_chain(draw: &mut Draw) -> Call {
    let ((elements, sets), places) = (sets(draw), draw.span(0..=3));
    let order = draw.data(&[places], elements.values());
    call("value_precede_chain(#, #)", [order, sets], |[order, sets]| {
        order.windows(2).all(|pair| precedes(pair[0], pair[1], sets))
    })
}

fn convex_hull(draw: &mut Draw) -> Call {
    let of = draw.range(1..=3).sets();
    call("rustcp_convex_hull(#, #)", [draw.one(of), draw.one(of)], |[set, hull]| {
        let ends = members(set[0]).min().zip(members(set[0]).max());
        hull[0] == ends.map_or(0, |(first, last)| mask(first..=last))
    })
}

fn sequence(draw: &mut Draw) -> Call {
    let of = draw.range(1..=3).sets();
    call("rustcp_sequence(#, #)", [draw.list(0..=3, of), draw.one(of)], |[sets, all]| {
        sets.iter().flat_map(|&set| members(set)).is_sorted_by(|one, next| one < next)
            && all[0] == union(sets)
    })
}
