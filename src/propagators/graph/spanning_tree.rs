//! Reachability in a large graph, by a tree of arcs that are still possible. These are the source
//! pointers of answer set solvers (Simons, Niemelä and Soininen, "Extending and Implementing the
//! Stable Model Semantics", 2002). Only the loss of a tree arc makes work: a search backwards from
//! its head, up to the first node that is still in the tree. If that is far, a search forwards from
//! its tail goes to meet it. Backtracking only brings arcs back, so the tree need not be restored.

use super::link_cut::LinkCut;
use super::{Arc, BACKWARD, FORWARD, Network, Search};
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Engine, Lit, Past, Priority, Propagation,
    Propagator, Status, Subscriptions,
};

const NO_SOURCE: i64 = -1;
/// With more orphans than this, it pays to look for them from the nodes that join the tree.
const MANY_ORPHANS: usize = if cfg!(test) { 2 } else { 16 };
/// The nodes that the search backwards goes through alone.
const HEAD_START: usize = if cfg!(test) { 0 } else { 8 };

/// `roots` has a literal for each node, which says that it is the root.
pub(crate) fn post(engine: &mut Engine, network: &Network, roots: &[Lit]) {
    // Against the arcs, any one chosen node must reach the root. This comes first: if the root is
    // cut off, it has to search only the root's side.
    if roots.iter().any(|&root| engine.store.is_open(root)) {
        let arcs = network.arcs.iter().map(|arc| Arc { tail: arc.head, head: arc.tail, ..*arc });
        add(engine, Network::new(roots.into(), arcs.collect()), network.nodes.clone());
    }

    // One more node, with an arc to the root, must reach the chosen nodes.
    let tail = network.nodes.len();
    let entries = roots.iter().enumerate().map(|(head, &lit)| Arc { tail, head, lit });
    let arcs = network.arcs.iter().copied().chain(entries.filter(|arc| arc.lit != Lit::FALSE));
    let nodes = network.nodes.iter().copied().chain([Lit::TRUE]).collect();
    let sources = (0..=tail).map(|node| Lit::TRUE.negated_if(node < tail)).collect();
    add(engine, Network::new(nodes, arcs.collect()), sources);
}

fn add(engine: &mut Engine, network: Network, sources: Box<[Lit]>) {
    let (count, cells) = (network.nodes.len(), &mut engine.store.cells);
    let propagator = SpanningTree {
        sources,
        wanted_source: cells.add([NO_SOURCE]),
        source: None,
        has_run: false,
        parents: vec![None; count].into(),
        trees: LinkCut::new(count),
        cursors: vec![0; count].into(),
        former_parents: (0..count).collect(),
        lost: Vec::new(),
        orphans: (0..count).rev().collect(),
        unreachable: Vec::new(),
        unreachable_count: cells.add([0]),
        is_unreachable: vec![false; count].into(),
        search: Search::new(&network),
        outward: Search::new(&network),
        network,
    };
    engine.add_propagator(propagator);
}

/// Makes the literal of a node false if the source cannot reach it.
struct SpanningTree {
    network: Network,
    /// By node. The first of these to become true makes its node the source.
    sources: Box<[Lit]>,
    wanted_source: Cell,
    /// The node that the tree grows from.
    source: Option<usize>,
    has_run: bool,
    /// By node: the arc from its parent. `trees` has the same forest.
    parents: Box<[Option<usize>]>,
    trees: LinkCut,
    /// By node: where among its entering arcs the next search starts.
    cursors: Box<[usize]>,
    /// By node: the tail of the last arc to its parent that it lost.
    former_parents: Box<[usize]>,
    /// Arcs of the forest that have become false.
    lost: Vec<usize>,
    /// Every node without a parent is the source, or in one of these two lists.
    orphans: Vec<usize>,
    unreachable: Vec<usize>,
    /// How many of `unreachable` still are.
    unreachable_count: Cell,
    is_unreachable: Box<[bool]>,
    search: Search,
    outward: Search,
}

impl SpanningTree {
    fn detach(&mut self, node: usize) {
        if self.parents[node].take().is_some() {
            self.trees.cut(node);
        }
    }

    fn attach(&mut self, index: usize) {
        let Arc { tail, head, .. } = self.network.arcs[index];
        self.detach(head);
        self.trees.link(head, tail);
        self.parents[head] = Some(index);
    }

    fn is_orphan(&self, node: usize) -> bool {
        self.parents[node].is_none() && !self.is_unreachable[node] && Some(node) != self.source
    }

    /// Makes orphans of the nodes whose place has been lost, or may have come back.
    fn catch_up(&mut self, context: &mut Context<'_>) {
        if !std::mem::replace(&mut self.has_run, true)
            && let Some(node) = self.sources.iter().position(|&lit| context.is_true(lit))
        {
            context.cells_mut().set(self.wanted_source, node as i64);
        }
        for node in self.unreachable.drain(context.cells.get(self.unreachable_count) as usize..) {
            self.is_unreachable[node] = false;
            self.orphans.push(node);
        }
        while let Some(index) = self.lost.pop() {
            let Arc { tail, head, lit } = self.network.arcs[index];
            if self.parents[head] == Some(index) && context.is_false(lit) {
                self.former_parents[head] = tail;
                self.detach(head);
                self.orphans.push(head);
            }
        }
        let wanted = usize::try_from(context.cells.get(self.wanted_source)).ok();
        if wanted != self.source {
            self.orphans.extend(std::mem::replace(&mut self.source, wanted));
            wanted.into_iter().for_each(|source| self.detach(source));
        }
    }

    fn is_attached(&mut self, node: usize) -> bool {
        Some(self.trees.root(node)) == self.source
    }

    /// Searches for an arc that leaves the source's tree, and from which `search` leads to `orphan`.
    fn find_entry(&mut self, orphan: usize, context: &mut Context<'_>) -> Option<usize> {
        self.search.start([orphan]);
        self.outward.start([]);
        for step in 0.. {
            if let Some(entry) = self.step_backwards(*self.search.reached.get(step)?, context) {
                return Some(entry);
            }
            let Some(step) = step.checked_sub(HEAD_START) else { continue };
            if step == 0 {
                let former = self.former_parents[orphan];
                let start = if self.is_attached(former) { Some(former) } else { self.source };
                self.outward.start(start);
            }
            if let Some(&node) = self.outward.reached.get(step)
                && let Some(meeting) = self.step_forwards(node, context)
            {
                return Some(self.trace_back(meeting));
            }
        }
        None
    }

    fn step_backwards(&mut self, node: usize, context: &mut Context<'_>) -> Option<usize> {
        let (cursor, degree) = (self.cursors[node], self.network.incident[BACKWARD][node].len());
        for place in (cursor..degree).chain(0..cursor) {
            let index = self.network.incident[BACKWARD][node][place];
            let Arc { tail, lit, .. } = self.network.arcs[index];
            context.charge(2);
            if context.is_false(lit) || self.search.has_reached(tail) || self.is_unreachable[tail] {
                continue;
            }
            context.charge(40);
            if self.outward.has_reached(tail) || self.is_attached(tail) {
                self.cursors[node] = place;
                return Some(if self.outward.has_reached(tail) {
                    self.trace_back(index)
                } else {
                    index
                });
            }
            self.search.reach(tail, index);
        }
        None
    }

    /// Returns an arc from `node` to one that the search backwards has reached, if there is one.
    fn step_forwards(&mut self, node: usize, context: &mut Context<'_>) -> Option<usize> {
        for &index in &self.network.incident[FORWARD][node] {
            let Arc { head, lit, .. } = self.network.arcs[index];
            context.charge(4);
            if context.is_false(lit) || self.outward.has_reached(head) {
                continue;
            } else if self.search.has_reached(head) {
                return Some(index);
            }
            self.outward.reach(head, index);
        }
        None
    }

    /// Extends the search backwards along the one forwards, from the arc at which they meet.
    fn trace_back(&mut self, mut index: usize) -> usize {
        loop {
            let tail = self.network.arcs[index].tail;
            if self.is_attached(tail) {
                return index;
            }
            self.search.reach(tail, index);
            index = self.outward.via[tail].expect("the search started in the tree");
        }
    }

    /// Adds to the tree the path that the last search found, from `entry` on.
    fn graft(&mut self, entry: usize, context: &mut Context<'_>) {
        let (mut index, mut joined) = (entry, Vec::new());
        while index != Search::SOURCE {
            self.attach(index);
            let head = self.network.arcs[index].head;
            joined.extend((self.orphans.len() > MANY_ORPHANS).then_some(head));
            index = self.search.via[head].expect("the search reached it");
            context.charge(80);
        }
        let mut next = 0;
        while let Some(&node) = joined.get(next) {
            next += 1;
            for place in 0..self.network.incident[FORWARD][node].len() {
                let index = self.network.incident[FORWARD][node][place];
                let Arc { head, lit, .. } = self.network.arcs[index];
                context.charge(8);
                if self.is_orphan(head) && !context.is_false(lit) {
                    self.attach(index);
                    joined.push(head);
                }
            }
        }
    }

    /// No arc enters the nodes that the last search reached, so they are left out.
    fn give_up(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let first = self.unreachable.len();
        self.unreachable.extend(&self.search.reached);
        context.cells_mut().set(self.unreachable_count, self.unreachable.len() as i64);
        for place in first..self.unreachable.len() {
            let node = self.unreachable[place];
            self.is_unreachable[node] = true;
            self.detach(node);
            for place in 0..self.network.incident[FORWARD][node].len() {
                let index = self.network.incident[FORWARD][node][place];
                let head = self.network.arcs[index].head;
                if self.parents[head] == Some(index) {
                    self.detach(head);
                    self.orphans.push(head);
                }
            }
        }
        let mut nodes = self.unreachable[first..].iter();
        nodes.try_for_each(|&node| {
            context.assert_lazy(!self.network.nodes[node].holds(), node as u32)
        })
    }
}

impl Propagator for SpanningTree {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        let losses = self.network.arcs.iter().map(|arc| !arc.lit);
        for (tag, lit) in losses.chain(self.sources.iter().copied()).enumerate() {
            subscriptions.tagged(tag).lit(lit);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn advise(&mut self, tag: u32, _: Delta, store: &mut Advice<'_>) -> bool {
        let Some(arc) = self.network.arcs.get(tag as usize) else {
            let is_first = store.cells.get(self.wanted_source) == NO_SOURCE;
            if is_first {
                let node = tag as usize - self.network.arcs.len();
                store.cells_mut().set(self.wanted_source, node as i64);
            }
            return is_first;
        };
        if self.parents[arc.head] == Some(tag as usize) {
            self.lost.push(tag as usize);
        }
        !self.lost.is_empty()
            || !self.orphans.is_empty()
            || self.unreachable.len() as i64 > store.cells.get(self.unreachable_count)
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        self.catch_up(context);
        while let Some(node) = self.orphans.pop_if(|_| self.source.is_some()) {
            if self.is_orphan(node) {
                match self.find_entry(node, context) {
                    Some(entry) => self.graft(entry, context),
                    None => self.give_up(context)?,
                }
            }
        }
        Ok(Status::Again)
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        atoms + 4 * self.search.reached.len()
    }

    fn explain(&mut self, _: Atom, node: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        self.search.run(&self.network, [node as usize], BACKWARD, |arc| !past.is_true(!arc));
        out.extend(self.search.absent_entries(&self.network));
        out.extend(self.source.map(|source| self.sources[source].holds()));
    }
}
