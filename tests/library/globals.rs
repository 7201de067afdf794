//! Each global constraint has the solutions of its definition.

use rustcp::globals::*;
use rustcp::{Automaton, IntVar, Model};

use crate::support::*;

fn occurrences(values: &[i64], value: i64) -> i64 {
    values.iter().filter(|&&other| other == value).count() as i64
}

#[test]
fn counting() {
    let r = || 0..=3;
    assert_means(
        r(),
        |[x, y, z]| all_different([x + 1, y.into(), z.into()]),
        |[x, y, z]| x + 1 != y && y != z && x + 1 != z,
    );
    assert_means(
        r(),
        |xs: [_; 3]| all_different_except(xs, [0]),
        |xs| (1..4).all(|v| occurrences(&xs, v) < 2),
    );
    assert_means(r(), |xs| !all_equal(xs), |[x, y, z]| x != y || y != z);
    assert_means(
        -1..=2,
        |[a, b, c, d]| inverse([a, b], [c, d]),
        |xs| xs == [0, 1, 0, 1] || xs == [1, 0, 1, 0],
    );
    assert_means(
        r(),
        |[x, y, v, n]| count([x, y], v + 1).equals(n),
        |[x, y, v, n]| occurrences(&[x, y], v + 1) == n,
    );
    assert_means(
        r(),
        |[x, y, z, n]| count_distinct([x, y, z]).equals(n),
        |[x, y, z, n]| (0..4).filter(|v| [x, y, z].contains(v)).count() as i64 == n,
    );
    assert_means(
        r(),
        |[x, y, a, b]| global_cardinality([x, y], &[3, 1], [a, b]),
        |[x, y, a, b]| [3, 1].map(|v| occurrences(&[x, y], v)) == [a, b],
    );
    assert_means(
        r(),
        |[x, y, a, b]| bin_packing([x, y], &[1, 2], [a, b]),
        |[x, y, a, b]| x < 2 && y < 2 && b == x + 2 * y && a + b == 3,
    );
    assert_means(
        -1..=5,
        |[x, y, w, p]| knapsack(&[(1, 2), (2, 1)], [x, y], w, p),
        |[x, y, w, p]| x >= 0 && y >= 0 && w == x + 2 * y && p == 2 * x + y,
    );
    assert_means(
        r(),
        |xs: [_; 4]| sliding_sum(xs, 2, 2..=3),
        |xs| xs.windows(2).all(|w| (2..=3).contains(&(w[0] + w[1]))),
    );
}

#[test]
fn order() {
    let r = || -1..=2;
    assert_means(
        r(),
        |[x, y, i, v]| element([x, y], i).equals(v),
        |[x, y, i, v]| [(0, x), (1, y)].contains(&(i, v)),
    );
    assert_means(
        r(),
        |[x, y, v]| (maximum([x, y]) - minimum([x, y])).equals(v),
        |[x, y, v]| (x - y).abs() == v,
    );
    let first = |xs: [i64; 3], value| xs.iter().position(|&x| Some(x) == value).unwrap() as i64;
    assert_means(
        r(),
        |[x, y, z, i]| arg_max([x, y, z]).equals(i),
        |[x, y, z, i]| first([x, y, z], [x, y, z].into_iter().max()) == i,
    );
    assert_means(
        r(),
        |[x, y, z, i]| arg_min([x, y, z]).equals(i),
        |[x, y, z, i]| first([x, y, z], [x, y, z].into_iter().min()) == i,
    );
    assert_means(r(), |xs: [_; 3]| increasing(xs), |xs| xs.is_sorted());
    assert_means(
        r(),
        |[x, y, a, b]| sort([x, y], [a, b]),
        |[x, y, a, b]| [x.min(y), x.max(y)] == [a, b],
    );
    assert_means(r(), |[x, y, a, b]| lex_less([x, y], [a, b]), |[x, y, a, b]| [x, y] < [a, b]);
    assert_means(
        r(),
        |[x, y, a, b]| lex_less_or_equal([x, y], [a, b]),
        |[x, y, a, b]| [x, y] <= [a, b],
    );
    assert_means(
        r(),
        |xs: [_; 4]| precede(&[2, 0, 1], xs),
        |xs| [2, 0, 1].map(|value| xs.iter().position(|&x| x == value).unwrap_or(4)).is_sorted(),
    );
}

#[test]
fn scheduling() {
    let r = || -1..=2;
    let apart = |a: i64, d: i64, b: i64, e: i64| a + d <= b || b + e <= a;
    assert_means(
        r(),
        |[a, d, b, p]| disjunctive(&[Task::new(a, d), Task::new(b, 2).only_if(p.equals(1))]),
        |[a, d, b, p]| d >= 0 && (d == 0 || p != 1 || apart(a, d, b, 2)),
    );
    assert_means(
        r(),
        |[a, b, p, c]| {
            cumulative(&[Task::new(a, 1), Task::new(b, 2).only_if(p.equals(1))], [1, 2], c)
        },
        |[a, b, p, c]| if p == 1 { c == 2 && apart(a, 1, b, 2) } else { c >= 1 },
    );
    assert_means(
        r(),
        |[x, y, u, v]| {
            no_overlap(&[[Task::new(x, 2), Task::new(y, 1)], [Task::new(u, 1), Task::new(v, 3)]])
        },
        |[x, y, u, v]| apart(x, 2, u, 1) || apart(y, 1, v, 3),
    );
}

#[test]
fn routes_and_flows() {
    let tours = [[1, 2, 0], [2, 0, 1]];
    let partial = [[0, 1, 2], [1, 0, 2], [2, 1, 0], [0, 2, 1]];
    assert_means(-1..=3, circuit, |next| tours.contains(&next));
    assert_means(-1..=3, subcircuit, |next| tours.contains(&next) || partial.contains(&next));
    assert_means(
        0..=4,
        |[a, b, c, cost]| {
            network_flow(&[2, 0, -2], &[(0, 1), (1, 2), (0, 2)], [a, b, c], &[1, 0, 2], cost)
        },
        |[a, b, c, cost]| a == b && a + c == 2 && cost == a + 2 * c,
    );
}

const ENDS: [(usize, usize); 5] = [(0, 1), (1, 2), (2, 0), (0, 2), (3, 2)];

type Definition = fn(&[usize], &[(usize, usize)]) -> bool;

/// Checks a constraint on four nodes and the arcs of `ENDS`.
#[track_caller]
fn assert_graphs(post: fn(&Subgraph) -> rustcp::Constraint, holds: Definition) {
    let graph = |flags: [IntVar; 9]| {
        let flags = flags.map(|flag| flag.equals(1));
        post(&Subgraph::new(&flags[..4], &ENDS, &flags[4..]))
    };
    assert_means(0..=1, graph, |flags| {
        let nodes: Vec<_> = (0..4).filter(|&node| flags[node] == 1).collect();
        let arcs: Vec<_> = (0..5).filter(|&arc| flags[4 + arc] == 1).map(|arc| ENDS[arc]).collect();
        arcs.iter().all(|(tail, head)| nodes.contains(tail) && nodes.contains(head))
            && holds(&nodes, &arcs)
    });
}

fn reached(root: usize, arcs: &[(usize, usize)]) -> Vec<usize> {
    let step = |nodes: Vec<usize>, _| {
        let is_next = |node| arcs.iter().any(|arc| nodes.contains(&arc.0) && arc.1 == node);
        (0..4).filter(|&node| nodes.contains(&node) || is_next(node)).collect()
    };
    (0..4).fold(vec![root], step)
}

fn is_connected(nodes: &[usize], arcs: &[(usize, usize)]) -> bool {
    let both: Vec<_> = arcs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    nodes.first().is_some_and(|&root| reached(root, &both) == nodes)
}

#[test]
fn subgraphs() {
    assert_graphs(|graph| reachable(graph, 1), |nodes, arcs| reached(1, arcs) == nodes);
    assert_graphs(connected, is_connected);
    assert_graphs(acyclic, |_, arcs| arcs.iter().all(|arc| !reached(arc.1, arcs).contains(&arc.0)));
    assert_graphs(tree, |nodes, arcs| is_connected(nodes, arcs) && arcs.len() + 1 == nodes.len());
    assert_graphs(
        |graph| directed_tree(graph, 0),
        |nodes, arcs| reached(0, arcs) == nodes && arcs.len() + 1 == nodes.len(),
    );
    assert_graphs(
        |graph| path(graph, 0, 2),
        |nodes, arcs| {
            (nodes == [0, 2] && arcs == [(0, 2)])
                || (nodes == [0, 1, 2] && arcs == [(0, 1), (1, 2)])
        },
    );
}

/// A symbol of 0 or 1 costs its value plus one. Two ones may not follow each other, or end a word.
fn shifts() -> Automaton {
    Automaton::with_costs(1, [1], [(1, 0, 1, 1), (1, 1, 2, 2), (2, 0, 1, 1), (2, 0, 1, 1)])
}

#[test]
fn tables_and_automata() {
    let rows = [[0, 1], [2, 2]];
    assert_means(0..=2, |xs| table(xs, &rows), |xs| rows.contains(&xs));
    assert_means(0..=2, |xs| !table(xs, &rows), |xs| !rows.contains(&xs));
    assert_means(0..=1, |[x]| x.equals(table([0; 0], &[[0; 0]])), |[x]| x == 1);
    assert_means(0..=1, |[x]| x.equals(table([x], &[[0; 1]; 0])), |[x]| x == 0);
    assert_means(
        0..=2,
        |xs| table_with_wildcards(xs, &[[None, Some(1)], [Some(2), None]]),
        |[x, y]| y == 1 || x == 2,
    );

    let ends_in_one_zero = Automaton::new(1, [3], [(1, 0, 1), (1, 1, 1), (1, 1, 2), (2, 0, 3)]);
    assert_means(
        0..=2,
        |word| regular(word, &ends_in_one_zero),
        |[x, y, z]| x < 2 && [y, z] == [1, 0],
    );
    assert_means(
        0..=5,
        |[x, y, z, total]| cost_regular([x, y, z], &shifts(), total),
        |[x, y, z, total]| x + y < 2 && z == 0 && total == 3 + x + y,
    );
}

#[test]
fn steps_between_pairs() {
    let mut model = Model::new();
    let pairs =
        [model.pair_var([1], [0]), model.pair_var(1..=2, 0..9), model.pair_var(1..=2, 0..9)];
    for ends in pairs.windows(2) {
        let symbol = model.bool_var();
        model.post(step(ends[0], symbol, ends[1], &shifts()));
    }
    model.post(pairs[2].second().equals(3) & pairs[0].first().equals(1));
    let mut found = all(&model, &pairs[1..]);
    found.sort();
    assert_eq!(found, [[(1, 1), (2, 3)], [(2, 2), (1, 3)]]);
}
