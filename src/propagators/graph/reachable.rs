//! Reachability, explained by cuts (Bayless, Bayless, Hoos and Hu, "SAT Modulo Monotonic Theories",
//! AAAI 2015). A node that no possible root reaches is left out, and a root must reach the chosen
//! nodes.

use super::{BACKWARD, FORWARD, Network, Search};
use crate::engine::{
    Atom, Context, Engine, Past, Priority, Propagation, Propagator, Status, Subscriptions, View,
    Wake,
};

/// Set in the payload that removes a root because of a node. Without it, the node is removed.
const ROOT: u32 = 1 << 31;

pub(crate) fn post(engine: &mut Engine, network: Network, root: View) {
    engine.add_propagator(Reachable { search: Search::new(&network), network, root });
}

pub(crate) fn is_root(root: View, node: usize) -> Atom {
    root.equals(node as i64 + 1)
}

struct Reachable {
    network: Network,
    root: View,
    search: Search,
}

impl Propagator for Reachable {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(self.root, Wake::Any);
        self.network.nodes.iter().for_each(|&node| subscriptions.lit(node));
        self.network.arcs.iter().for_each(|arc| subscriptions.lit(!arc.lit));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        context.charge(4 * (self.network.nodes.len() + self.network.arcs.len()));
        let Self { network, root, search } = self;
        if !context.is_fixed(*root)
            && let Some(chosen) = network.nodes.iter().position(|&node| context.is_true(node))
        {
            search.run(network, [chosen], BACKWARD, |arc| !context.is_false(arc));
            for node in (0..network.nodes.len()).filter(|&node| !search.has_reached(node)) {
                context.assert_lazy(!is_root(*root, node), ROOT | chosen as u32)?;
            }
        }
        let roots = context.values(*root).map(|value| value as usize - 1);
        search.run(network, roots, FORWARD, |arc| !context.is_false(arc));
        for (index, node) in
            network.nodes.iter().enumerate().filter(|&(index, _)| !search.has_reached(index))
        {
            context.assert_lazy(!node.holds(), index as u32)?;
        }
        Ok(Status::Again)
    }

    fn explanation_work(&self, _: usize) -> usize {
        self.network.arcs.len()
    }

    fn explain(&mut self, _: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Self { network, root, search } = self;
        let node = (payload & !ROOT) as usize;
        search.run(network, [node], BACKWARD, |arc| !past.is_true(!arc));
        out.extend(search.absent_entries(network));
        if payload & ROOT == 0 {
            out.extend(search.reached.iter().map(|&inside| !is_root(*root, inside)));
        } else {
            out.push(network.nodes[node].holds());
        }
    }
}
