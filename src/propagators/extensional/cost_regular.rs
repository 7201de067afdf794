//! `cost_regular`, on states paired with intervals of cost, after Broman's approximate pairs.
//!
//! Each node of the layered graph gets the interval of costs from the source and that to the
//! sink. A symbol stays if, for one of its edges, the two can add up to a possible total. This
//! is domain consistent on the word while only one bound of the total matters.

use super::layered_graph::{Edge, LayeredGraph, Paths, SOURCE, UNREACHABLE};
use super::regular;
use crate::engine::{
    Atom, Context, Past, Priority, Propagation, Propagator, Status, Subscriptions, View, Wake,
};
use crate::model::{Automaton, Var};
use crate::propagators::poster::{Halt, Poster, Posting};

/// The payloads for the total's two bounds, and for having no path. Any other is the layer that
/// lost a symbol.
const CHEAPEST: u32 = u32::MAX;
const DEAREST: u32 = u32::MAX - 1;
const NO_PATH: u32 = u32::MAX - 2;

pub(in crate::propagators) fn post(
    poster: &mut Poster<'_>,
    word: &[Var],
    automaton: &Automaton,
    costs: &[i64],
    total: Var,
) -> Posting {
    let total = poster.view(total)?;
    if word.is_empty() {
        poster.require(total.equals(0))?;
        return regular::post(poster, word, automaton);
    }
    let word = poster.views(word)?;
    let graph = LayeredGraph::new(poster, &word, automaton, |transition| costs[transition])?;
    let dearest = graph.edges.iter().map(|edge| edge.cost.unsigned_abs()).max().unwrap_or(0);
    if dearest.saturating_mul(word.len() as u64) >= UNREACHABLE as u64 {
        return Err(Halt::Refused("its costs can add up to more than 2^61"));
    }
    poster.engine.add_propagator(CostRegular { graph, word, total, costs: PathCosts::default() });
    Ok(())
}

#[derive(Clone, Copy)]
struct Interval {
    min: i64,
    max: i64,
}

impl Interval {
    const EMPTY: Self = Self { min: UNREACHABLE, max: -UNREACHABLE };

    #[inline]
    fn is_empty(self) -> bool {
        self.min > self.max
    }

    /// Widens to hold `other` shifted by `cost`.
    #[inline]
    fn absorb(&mut self, other: Self, cost: i64) {
        if !other.is_empty() {
            *self =
                Self { min: self.min.min(other.min + cost), max: self.max.max(other.max + cost) };
        }
    }
}

/// By node: the costs of the paths from the source to it, and from it to the sink.
#[derive(Default)]
struct PathCosts {
    before: Vec<Interval>,
    after: Vec<Interval>,
    /// The ids of the symbols that were present, layer by layer, each with its layer.
    present: Vec<(usize, usize)>,
}

impl PathCosts {
    fn compute(
        &mut self,
        graph: &LayeredGraph,
        word: &[View],
        is_present: impl Fn(View, i64) -> bool,
    ) {
        self.present.clear();
        for (layer, &view) in word.iter().enumerate() {
            let ids = graph
                .values
                .ids(layer)
                .filter(|&id| is_present(view, graph.values.value(id as u32)));
            self.present.extend(ids.map(|id| (id, layer)));
        }
        for (intervals, origin) in [(&mut self.before, SOURCE), (&mut self.after, graph.sink())] {
            intervals.clear();
            intervals.resize(graph.node_count, Interval::EMPTY);
            intervals[origin] = Interval { min: 0, max: 0 };
        }
        for edge in self.present.iter().flat_map(|&(id, _)| &graph.edges[graph.edges_with(id)]) {
            let before = self.before[edge.from as usize];
            self.before[edge.to as usize].absorb(before, edge.cost);
        }
        for edge in
            self.present.iter().rev().flat_map(|&(id, _)| &graph.edges[graph.edges_with(id)])
        {
            let after = self.after[edge.to as usize];
            self.after[edge.from as usize].absorb(after, edge.cost);
        }
    }

    /// The costs of the paths that take `edge`, if there are any.
    #[inline]
    fn through(&self, edge: &Edge) -> Option<Interval> {
        let (before, after) = (self.before[edge.from as usize], self.after[edge.to as usize]);
        (!before.is_empty() && !after.is_empty()).then(|| Interval {
            min: before.min + edge.cost + after.min,
            max: before.max + edge.cost + after.max,
        })
    }
}

struct CostRegular {
    graph: LayeredGraph,
    word: Box<[View]>,
    total: View,
    costs: PathCosts,
}

impl Propagator for CostRegular {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(self.total, Wake::Bounds);
        self.word.iter().for_each(|&view| subscriptions.int(view, Wake::Domain));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let Self { graph, word, total, costs } = self;
        costs.compute(graph, word, |view, symbol| context.contains(view, symbol));
        let range = costs.after[SOURCE];
        if range.is_empty() {
            context.assert_lazy(Atom::FALSE, NO_PATH)?;
        }
        context.assert_lazy(total.at_least(range.min), CHEAPEST)?;
        context.assert_lazy(total.at_most(range.max), DEAREST)?;
        let (min, max) = (context.min(*total), context.max(*total));
        for &(id, layer) in &costs.present {
            let mut ranges =
                graph.edges[graph.edges_with(id)].iter().filter_map(|edge| costs.through(edge));
            if !ranges.any(|range| range.min <= max && min <= range.max) {
                context.assert_lazy(
                    word[layer].differs(graph.values.value(id as u32)),
                    layer as u32,
                )?;
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Self { graph, word, total, costs } = self;
        let Some(view) = word.get(payload as usize) else {
            let (sign, budget) = match payload {
                CHEAPEST => (1, total.value_in(atom) - 1),
                DEAREST => (-1, (-*total).value_in(atom) - 1),
                _ => (0, 0),
            };
            return graph.explain(
                word,
                &Paths::<fn(&Edge) -> bool> { sign, budget, through: None },
                past,
                out,
            );
        };
        // Each edge of the symbol was on no path, on too dear ones only, or on too cheap ones
        // only. Edges on no path side with either kind, so that one bound often does for all.
        let id = graph.values.id(payload as usize, view.value_in(atom));
        costs.compute(graph, word, |view, symbol| !past.entails(view.differs(symbol)));
        let max = past.max(*total);
        let sign_of =
            |edge: &Edge| costs.through(edge).map(|range| if range.min > max { 1 } else { -1 });
        let edges = &graph.edges[graph.edges_with(id as usize)];
        let default_sign = edges.iter().find_map(sign_of).unwrap_or(0);
        let is_mixed = edges.iter().any(|edge| sign_of(edge) == Some(-default_sign));
        for sign in [default_sign, -default_sign].into_iter().take(1 + usize::from(is_mixed)) {
            let signed_total = if sign > 0 { *total } else { -*total };
            let budget = if sign == 0 { 0 } else { past.max(signed_total) };
            out.extend((sign != 0).then(|| signed_total.at_most(budget)));
            let accepts =
                |edge: &Edge| edge.value == id && sign_of(edge).unwrap_or(default_sign) == sign;
            graph.explain(
                word,
                &Paths { sign, budget, through: Some((payload as usize, accepts)) },
                past,
                out,
            );
        }
    }
}
