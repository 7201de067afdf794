//! Splits a relaxation into parts that share no column, each with a simplex of its own. Where
//! several have a part of the cost, each part gets a variable, about which the search can learn.

use num_integer::Integer;

use super::matrix::Matrix;
use super::objective::Cost;
use crate::base::UnionFind;
use crate::engine::{Engine, IntVar};
use crate::propagators::lp::{Affine, Block, Objective, Range, Row, Source, Structure, WholeCost};
use crate::propagators::{Operand, Real, add_at_most};

/// Smaller parts are gathered until they have this many terms, or this part of all.
const MIN_ENTRIES: usize = 200;
const MAX_BLOCKS: usize = 64;

/// The variable that is to be least.
#[derive(Clone, Copy)]
pub(super) enum Total {
    Int(Operand),
    Float(Real),
}

#[derive(Default)]
struct Part {
    sources: Vec<Source>,
    ranges: Vec<Range>,
    rows: Vec<Row>,
    structures: Vec<Structure>,
    costs: Vec<(usize, i64)>,
}

/// The blocks, and what the cost has besides their parts of it.
pub(super) fn split(
    matrix: Matrix,
    cost: Option<(Cost, Total)>,
    engine: &mut Engine,
) -> (Vec<Block>, f64) {
    let terms = cost.as_ref().map_or(&[][..], |cost| &cost.0.terms);
    let can_split_cost = cost.as_ref().is_some_and(|cost| fits_integers(&matrix, &cost.0));
    let parts = gather(matrix, terms, can_split_cost);
    let costed = parts.iter().filter(|part| !part.costs.is_empty());
    let (mut objectives, constant) = match &cost {
        None => (Vec::new(), 0.0),
        Some((cost, total)) => match as_source(*total) {
            Some((source, scale, offset))
                if costed.clone().count() == 1 && !(can_split_cost && is_coarse(cost, *total)) =>
            {
                let Cost { constant, divisor, .. } = *cost;
                let terms = costed.flat_map(|part| part.costs.clone()).collect();
                let limit = i128::from(divisor) * i128::from(offset) - constant;
                let objective =
                    divisor.checked_mul(scale).filter(|&all| all <= 1 << 50).map(|divisor| {
                        Objective { terms, divisor, limit, total: source, weight: scale as f64 }
                    });
                (objective.into_iter().collect(), offset as f64)
            }
            _ if can_split_cost => {
                let objectives = add_totals(costed, cost, *total, engine);
                (objectives, cost.constant as f64 / cost.divisor as f64)
            }
            _ => (Vec::new(), 0.0),
        },
    };
    objectives.reverse();
    let block = |Part { sources, ranges, rows, structures, costs }| {
        let objective = objectives.pop_if(|_| !costs.is_empty());
        Block::new(sources, ranges, rows, structures, objective, &engine.store)
    };
    (parts.into_iter().map(block).collect(), constant)
}

/// The total as `scale * source + offset`.
fn as_source(total: Total) -> Option<(Source, i64, i64)> {
    Some(match total {
        Total::Float(real) => (Source::Float(real), 1, 0),
        Total::Int(Operand::Int(view)) => (Source::Int(view.var()), view.scale(), view.offset()),
        Total::Int(Operand::Bool { lit, low, high }) => {
            (Source::Atom(lit.holds()), high.checked_sub(low)?, low)
        }
    })
}

/// Whether the terms of `cost` are on integers of the engine, and their sum is far from overflow.
fn fits_integers(matrix: &Matrix, cost: &Cost) -> bool {
    let reach = |&(column, factor): &(usize, i64)| match matrix.ranges[column] {
        Range { min, max, is_integer: true } => factor.abs() as f64 * min.abs().max(max.abs()),
        _ => f64::INFINITY,
    };
    cost.terms.iter().map(reach).sum::<f64>() + (cost.constant as f64).abs() < 1e14
}

/// Whether the sum moves in larger steps than the total, so that rounding it gains something.
fn is_coarse(cost: &Cost, total: Total) -> bool {
    match total {
        Total::Float(_) => true,
        Total::Int(Operand::Int(view)) => gcd(&cost.terms) / view.scale() > cost.divisor,
        Total::Int(Operand::Bool { .. }) => false,
    }
}

fn gcd(terms: &[(usize, i64)]) -> i64 {
    terms.iter().fold(0, |gcd, term| term.1.gcd(&gcd))
}

/// Gives each part a variable that its sum cannot exceed, and makes those a bound on `total`.
fn add_totals<'a>(
    parts: impl Iterator<Item = &'a Part>,
    cost: &Cost,
    total: Total,
    engine: &mut Engine,
) -> Vec<Objective> {
    let (mut objectives, mut totals) = (Vec::new(), Vec::new());
    for Part { costs, ranges, .. } in parts {
        let step = gcd(costs);
        let terms: Vec<_> = costs.iter().map(|&(column, factor)| (column, factor / step)).collect();
        let end = |sign: i64| -> i64 {
            let end = |&(column, factor): &(usize, i64)| {
                let Range { min, max, .. } = ranges[column];
                factor * (if factor * sign > 0 { max } else { min }) as i64
            };
            terms.iter().map(end).sum()
        };
        let var = engine.store.new_int(end(-1), end(1));
        totals.push((step, var));
        let weight = step as f64 / cost.divisor as f64;
        objectives.push(Objective { terms, divisor: 1, limit: 0, total: Source::Int(var), weight });
    }
    match total {
        Total::Int(total) => {
            let terms = totals.into_iter().map(|(step, var)| (step, Operand::Int(var.into())));
            add_at_most(engine, terms.chain([(-cost.divisor, total)]), -cost.constant);
        }
        Total::Float(total) => {
            let step = gcd(&cost.terms);
            let count =
                if let [(_, only)] = totals[..] { only } else { add_count(&totals, step, engine) };
            let (constant, divisor) = (cost.constant as i64, cost.divisor);
            engine.add_propagator(WholeCost { step, count, constant, divisor, cost: total });
        }
    }
    objectives
}

/// A variable that the sum of `totals`, in units of `step`, cannot exceed.
fn add_count(totals: &[(i64, IntVar)], step: i64, engine: &mut Engine) -> IntVar {
    let terms = totals.iter().map(|&(weight, var)| (weight / step, Operand::Int(var.into())));
    let [least, most] = [Operand::min, Operand::max]
        .map(|end| terms.clone().map(|(weight, var)| weight * end(var, &engine.store)).sum());
    let count = engine.store.new_int(least, most);
    add_at_most(engine, terms.chain([(-1, Operand::Int(count.into()))]), 0);
    count
}

fn expressions(structure: &mut Structure) -> Vec<&mut Affine> {
    match structure {
        Structure::Circuit { arcs, .. } => arcs.iter_mut().map(|arc| &mut arc.2).collect(),
        Structure::Reachable { roots, nodes, arcs } => {
            arcs.iter_mut().map(|arc| &mut arc.2).chain(roots).chain(nodes).collect()
        }
        Structure::Resource { tasks, capacity } => {
            let parts = tasks.iter_mut().flat_map(|task| {
                [&mut task.start, &mut task.duration, &mut task.demand, &mut task.present]
            });
            parts.chain([capacity]).collect()
        }
        Structure::AllDifferent(members) => members.iter_mut().collect(),
    }
}

fn columns_of(structure: &mut Structure) -> Vec<usize> {
    expressions(structure)
        .into_iter()
        .flat_map(|each| each.terms.iter().map(|term| term.0))
        .collect()
}

/// The connected parts, with small ones gathered. Columns in no row and without a cost are left out.
fn gather(mut matrix: Matrix, costs: &[(usize, i64)], can_split_cost: bool) -> Vec<Part> {
    let count = matrix.ranges.len();
    let (mut groups, mut entries) = (UnionFind::new(count), vec![0; count]);
    let mut connect = |columns: &mut dyn Iterator<Item = usize>| {
        let mut first = None;
        for column in columns {
            groups.join(column, *first.get_or_insert(column));
            entries[column] += 1;
        }
    };
    matrix.rows.iter().for_each(|row| connect(&mut row.terms.iter().map(|term| term.0)));
    matrix.structures.iter_mut().for_each(|each| connect(&mut columns_of(each).into_iter()));
    for costs in costs.chunks(if can_split_cost { 1 } else { usize::MAX }) {
        connect(&mut costs.iter().map(|term| term.0));
    }

    let mut sizes = vec![0; count];
    (0..count).for_each(|column| sizes[groups.find(column)] += entries[column]);
    let mut leaders: Vec<usize> = (0..count).filter(|&leader| sizes[leader] > 0).collect();
    leaders.sort_by_key(|&leader| std::cmp::Reverse(sizes[leader]));
    let (enough, mut left) =
        (MIN_ENTRIES.max(matrix.entries / MAX_BLOCKS), sizes.iter().sum::<usize>());
    let (mut parts, mut part_of, mut filled) = (Vec::<Part>::new(), vec![0; count], usize::MAX);
    for leader in leaders {
        if parts.is_empty() || filled >= enough && left >= enough {
            parts.push(Part::default());
            filled = 0;
        }
        part_of[leader] = parts.len() - 1;
        (filled, left) = (filled + sizes[leader], left - sizes[leader]);
    }

    let mut places = vec![(0, 0); count];
    for column in (0..count).filter(|&column| entries[column] > 0) {
        let number = part_of[groups.find(column)];
        places[column] = (number, parts[number].ranges.len());
        parts[number].sources.push(matrix.sources[column]);
        parts[number].ranges.push(matrix.ranges[column]);
    }
    let renumber =
        |terms: &mut [(usize, i64)]| terms.iter_mut().for_each(|term| term.0 = places[term.0].1);
    for mut row in matrix.rows {
        let part = &mut parts[places[row.terms[0].0].0];
        renumber(&mut row.terms);
        part.rows.push(row);
    }
    for mut structure in matrix.structures {
        let Some(&first) = columns_of(&mut structure).first() else { continue };
        expressions(&mut structure).into_iter().for_each(|each| renumber(&mut each.terms));
        parts[places[first].0].structures.push(structure);
    }
    for &(column, factor) in costs {
        parts[places[column].0].costs.push((places[column].1, factor));
    }
    parts
}
