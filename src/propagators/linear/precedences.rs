//! All the differences of a model as one graph, in the manner of Feydy, Schutt and Stuckey, "Global
//! Difference Constraint Propagation for Finite Domain Solvers", PPDP 2008.
//!
//! A bound that rises scans its arcs in one array, where a propagator for each arc would be queued
//! and called. A cycle is explained by its conditions alone, whatever the bounds.

use super::difference::{Difference, REFUTED};
use crate::engine::{
    Advice, Atom, Cause, Conflict, Context, Delta, Engine, Inequality, IntVar, Lit, Past, Priority,
    Propagation, Propagator, Status, Store, Subscriptions, Wake,
};

/// Any other payload is an edge's own, plus its index times [`KINDS`].
const CYCLE: u32 = u32::MAX;
const KINDS: u32 = REFUTED + 1;
/// A bound that rises this often in one wave, and twice as often and so on, may be on a cycle.
const SUSPECT_RISES: u32 = if cfg!(test) { 1 } else { 4 };
const MAX_CYCLE_LENGTH: usize = 256;
/// Fewer differences than this stay propagators of their own.
const MIN_GRAPH_EDGES: usize = if cfg!(test) { 2 } else { 32 };

pub(crate) fn post_precedences(engine: &mut Engine, edges: Vec<(Difference, Cause)>) {
    if edges.len() < MIN_GRAPH_EDGES {
        for (edge, cause) in edges {
            engine.attribute_to(cause);
            engine.add_propagator(edge);
        }
        return;
    }
    let (edges, causes): (Vec<Difference>, Vec<Cause>) = edges.into_iter().unzip();
    let node_count = 2 * engine.store.int_count();
    let mut arcs: Vec<Arc> = (0..edges.len()).flat_map(|edge| Arc::both(&edges, edge)).collect();
    arcs.sort_by_key(|arc| node(arc.tail));
    let starts = (0..=node_count).map(|index| arcs.partition_point(|arc| node(arc.tail) < index));
    let starts: Box<[u32]> = starts.map(|start| start as u32).collect();
    let mut risen: Vec<IntVar> = arcs.iter().map(|arc| arc.tail).collect();
    risen.dedup();
    engine.add_propagator(Precedences {
        edges: edges.into(),
        arcs: arcs.into(),
        starts,
        risen,
        is_risen: vec![true; node_count].into(),
        activated: Vec::new(),
        pushes: vec![Push::default(); node_count].into(),
        wave: 1,
        cycle: Vec::new(),
    });
    engine.attribute_parts(KINDS, causes);
}

#[inline]
fn node(var: IntVar) -> usize {
    2 * var.index() + usize::from(var.is_negated())
}

/// One direction of an edge: the least `tail` bounds `other` from above.
#[derive(Clone, Copy)]
struct Arc {
    tail: IntVar,
    other: IntVar,
    condition: Lit,
    payload: u32,
    limit: i64,
}

impl Arc {
    fn both(edges: &[Difference], edge: usize) -> [Self; 2] {
        let Difference { vars, limit, condition } = edges[edge];
        [0, 1].map(|pruned| Self {
            tail: vars[1 - pruned],
            other: vars[pruned],
            condition,
            payload: KINDS * edge as u32 + pruned as u32,
            limit,
        })
    }
}

/// The last time that the graph raised a bound.
#[derive(Clone, Copy, Default)]
struct Push {
    payload: u32,
    wave: u32,
    /// How often it has done so in that wave.
    count: u32,
}

struct Precedences {
    edges: Box<[Difference]>,
    /// By tail. `starts` has the first of each node.
    arcs: Box<[Arc]>,
    starts: Box<[u32]>,
    /// What is left to scan. After a failure these hold more than they must, which does no harm.
    risen: Vec<IntVar>,
    is_risen: Box<[bool]>,
    activated: Vec<u32>,
    pushes: Box<[Push]>,
    /// A wave is a series of runs that each raise a bound.
    wave: u32,
    /// The conditions of the cycle that failed last.
    cycle: Vec<Atom>,
}

impl Precedences {
    #[inline(always)]
    fn relax(&mut self, arc: Arc, room: i64, context: &mut Context<'_>) -> Result<(), Conflict> {
        if context.is_false(arc.condition) || context.max(arc.other) <= room {
            return Ok(());
        }
        if context.min(arc.other) > room {
            let refuted = arc.payload / KINDS * KINDS + REFUTED;
            return context.assert_lazy(!arc.condition.holds(), refuted);
        }
        if context.is_true(arc.condition) { self.push(arc, room, context) } else { Ok(()) }
    }

    fn push(&mut self, arc: Arc, room: i64, context: &mut Context<'_>) -> Result<(), Conflict> {
        let push = &mut self.pushes[node(-arc.other)];
        let count = if push.wave == self.wave { push.count.wrapping_add(1) } else { 1 };
        *push = Push { payload: arc.payload, wave: self.wave, count };
        if count >= SUSPECT_RISES
            && count.is_power_of_two()
            && self.is_on_cycle(-arc.other, context)
        {
            return context.assert_lazy(Atom::FALSE, CYCLE);
        }
        context.assert_lazy(arc.other.at_most(room), arc.payload)
    }

    /// Whether the arcs that last raised `start`, its tail and so on add up to a contradiction.
    #[cold]
    fn is_on_cycle(&mut self, start: IntVar, context: &mut Context<'_>) -> bool {
        self.cycle.clear();
        let (mut var, mut total) = (start, 0);
        while self.cycle.len() < MAX_CYCLE_LENGTH {
            context.charge(4);
            let Push { payload, wave, count } = self.pushes[node(var)];
            let edge = &self.edges[(payload / KINDS) as usize];
            if wave != self.wave || count == 0 || !context.is_true(edge.condition) {
                break;
            }
            self.cycle.push(edge.condition.holds());
            total += i128::from(edge.limit);
            var = edge.vars[1 - (payload % KINDS) as usize];
            if var == start {
                return total < 0;
            }
        }
        false
    }

    fn scan(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        while let Some(edge) = self.activated.pop() {
            for arc in Arc::both(&self.edges, edge as usize) {
                self.relax(arc, arc.limit - context.min(arc.tail), context)?;
            }
        }
        while let Some(tail) = self.risen.pop() {
            self.is_risen[node(tail)] = false;
            let places = self.starts[node(tail)] as usize..self.starts[node(tail) + 1] as usize;
            context.charge(2 + places.len());
            let min = context.min(tail);
            for place in places {
                let arc = self.arcs[place];
                self.relax(arc, arc.limit - min, context)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Precedences {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for arcs in self.arcs.chunk_by(|one, other| one.tail == other.tail) {
            subscriptions.tagged(0).int(arcs[0].tail, Wake::Min);
        }
        for (index, edge) in self.edges.iter().enumerate() {
            subscriptions.tagged(index).lit(edge.condition);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn advise(&mut self, tag: u32, delta: Delta, _: &mut Advice<'_>) -> bool {
        match delta {
            Delta::Raised { var, .. } => {
                if !std::mem::replace(&mut self.is_risen[node(var)], true) {
                    self.risen.push(var);
                }
            }
            _ => self.activated.push(tag),
        }
        true
    }

    /// Scans one layer, so that the clauses have their say before the next.
    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let before = context.changes();
        let outcome = self.scan(context);
        if outcome.is_err() || context.changes() == before {
            self.wave = self.wave.wrapping_add(1);
        }
        outcome.map(|()| Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        if payload == CYCLE {
            out.extend(&self.cycle);
        } else {
            self.edges[(payload / KINDS) as usize].explain(atom, payload % KINDS, past, out);
        }
    }

    fn part(&self, payload: u32) -> Option<[Atom; 3]> {
        let edge = self.edges.get((payload / KINDS) as usize);
        Some(edge.map_or([Atom::TRUE; 3], |Difference { vars, condition, .. }| {
            [vars[0].at_least(0), vars[1].at_least(0), condition.holds()]
        }))
    }

    fn inequality(&self, raised: IntVar, store: &Store) -> Option<Inequality> {
        let push = self.pushes.get(node(raised)).filter(|push| push.count > 0)?;
        self.edges[(push.payload / KINDS) as usize].inequality(raised, store)
    }
}
