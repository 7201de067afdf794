//! Acyclicity of a large graph, by keeping its nodes in a topological order (Pearce and Kelly, "A
//! Dynamic Topological Sort Algorithm for Directed Acyclic Graphs", JEA 2006). An arc that follows
//! the order costs nothing. One that goes against it is searched from both ends, among the nodes in
//! between. It only fails, with the cycle as the reason. Backtracking leaves the order valid.

use super::{Arc, BACKWARD, FORWARD, Network, Search};
use crate::engine::{
    Advice, Atom, Conflict, Context, Delta, Engine, Priority, Propagation, Propagator, Status,
    Subscriptions,
};

/// No arc from a node to itself can be chosen.
pub(crate) fn post(engine: &mut Engine, network: Network) {
    engine.add_propagator(Topological {
        newly_chosen: (0..network.arcs.len()).collect(),
        ranks: (0..network.nodes.len()).collect(),
        searches: [(); 2].map(|()| Search::new(&network)),
        network,
    });
}

struct Topological {
    network: Network,
    newly_chosen: Vec<usize>,
    /// By node: its place in the order, which all chosen arcs follow but the new ones.
    ranks: Box<[usize]>,
    /// By direction: from the head of a new arc, and from its tail.
    searches: [Search; 2],
}

impl Topological {
    fn insert(&mut self, new: Arc, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.searches[FORWARD].start([new.head]);
        self.searches[BACKWARD].start([new.tail]);
        let mut step = 0;
        while self.searches.iter().any(|search| step < search.reached.len()) {
            for direction in [FORWARD, BACKWARD] {
                if let Some(meeting) = self.expand(new, direction, step, context) {
                    return context.assert_with(Atom::FALSE, |_, because| {
                        because.extend(self.path_through(meeting).chain([new.lit.holds()]));
                    });
                }
            }
            step += 1;
        }
        // The tail's ancestors take the first of the places that both groups had.
        let [mut later, mut nodes] = self.searches.each_ref().map(|search| search.reached.clone());
        context.charge(16 * (nodes.len() + later.len()));
        nodes.sort_unstable_by_key(|&node| self.ranks[node]);
        later.sort_unstable_by_key(|&node| self.ranks[node]);
        nodes.append(&mut later);
        let mut ranks: Vec<usize> = nodes.iter().map(|&node| self.ranks[node]).collect();
        ranks.sort_unstable();
        nodes.into_iter().zip(ranks).for_each(|(node, rank)| self.ranks[node] = rank);
        Ok(())
    }

    /// Goes on from the node that a search reached at `step`. Returns one that both have reached.
    fn expand(
        &mut self,
        new: Arc,
        direction: usize,
        step: usize,
        context: &mut Context<'_>,
    ) -> Option<usize> {
        let Self { network, ranks, searches, .. } = self;
        let node = *searches[direction].reached.get(step)?;
        context.charge(4 + 4 * network.incident[direction][node].len());
        for &index in &network.incident[direction][node] {
            let Arc { tail, head, lit } = network.arcs[index];
            let other = if direction == FORWARD { head } else { tail };
            let is_between =
                [ranks[new.head], ranks[tail], ranks[head], ranks[new.tail]].is_sorted();
            if is_between && context.is_true(lit) && !searches[direction].has_reached(other) {
                searches[direction].reach(other, index);
                if searches[1 - direction].has_reached(other) {
                    return Some(other);
                }
            }
        }
        None
    }

    /// The arcs by which the two searches came to `meeting`.
    fn path_through(&self, meeting: usize) -> impl Iterator<Item = Atom> {
        [FORWARD, BACKWARD].into_iter().flat_map(move |direction| {
            let arc_to =
                move |node: usize| self.network.arcs.get(self.searches[direction].via[node]?);
            let arcs = std::iter::successors(arc_to(meeting), move |arc| {
                arc_to(if direction == FORWARD { arc.tail } else { arc.head })
            });
            arcs.map(|arc| arc.lit.holds())
        })
    }
}

impl Propagator for Topological {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, arc) in self.network.arcs.iter().enumerate() {
            subscriptions.tagged(index).lit(arc.lit);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, arc: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.newly_chosen.push(arc as usize);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        while let Some(arc) = self.newly_chosen.pop().map(|index| self.network.arcs[index]) {
            if context.is_true(arc.lit) && self.ranks[arc.head] < self.ranks[arc.tail] {
                self.insert(arc, context)?;
            }
        }
        Ok(Status::Fixpoint)
    }
}
