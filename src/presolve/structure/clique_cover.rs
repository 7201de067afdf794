//! Covers the edges of a graph with cliques, each grown greedily from edges that are in none yet
//! (Kou, Stockmeyer and Wong, "Covering edges by cliques with regard to keyword conflicts and
//! intersection graphs", 1978).

use rustc_hash::FxHashMap;

use crate::presolve::draft::Draft;

const STEPS_PER_LOOK_UP: usize = 2;

/// Two vertices, the lesser first.
pub(super) type Edge = [usize; 2];

pub(super) fn edge(one: usize, other: usize) -> Edge {
    [one.min(other), one.max(other)]
}

/// The edges between all of `vertices`.
pub(super) fn edges(vertices: &[usize]) -> impl Iterator<Item = Edge> {
    let numbered = vertices.iter().enumerate();
    numbered.flat_map(|(place, &one)| vertices[..place].iter().map(move |&other| edge(one, other)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    /// It is in a clique that has been grown, so it need not be a seed.
    Tried,
    /// It is in the clique with this number, and perhaps in earlier ones.
    Taken(usize),
}

pub(super) struct CliqueCover {
    /// By vertex, in ascending order.
    neighbours: Vec<Vec<usize>>,
    states: FxHashMap<Edge, State>,
    taken: usize,
}

impl CliqueCover {
    /// No edge is a loop, but one may come twice.
    pub(super) fn new(vertices: usize, edges: impl IntoIterator<Item = Edge>) -> Self {
        let states: FxHashMap<_, _> = edges.into_iter().map(|edge| (edge, State::Open)).collect();
        let mut neighbours = vec![Vec::new(); vertices];
        for &[one, other] in states.keys() {
            neighbours[one].push(other);
            neighbours[other].push(one);
        }
        neighbours.iter_mut().for_each(|list| list.sort_unstable());
        Self { neighbours, states, taken: 0 }
    }

    /// A maximal clique around the clique `seed`, with the lowest vertices that fit. There is none
    /// if all edges of the seed have been tried, or if the steps have run out.
    pub(super) fn grow(&mut self, draft: &mut Draft, seed: &[usize]) -> Option<Vec<usize>> {
        if draft.steps_left() == 0 || edges(seed).all(|edge| self.states[&edge] != State::Open) {
            return None;
        }
        let lists = seed.iter().map(|&vertex| &self.neighbours[vertex]);
        let mut candidates = lists.min_by_key(|list| list.len())?.clone();
        let (mut clique, mut next) = (seed.to_vec(), 0);
        while let Some(&member) = clique.get(next) {
            draft.spend(STEPS_PER_LOOK_UP * (candidates.len() + clique.len())).then_some(())?;
            candidates.retain(|&candidate| self.states.contains_key(&edge(member, candidate)));
            next += 1;
            if next == clique.len() {
                clique.extend(candidates.first());
            }
        }
        for edge in edges(&clique) {
            self.states.entry(edge).and_modify(|state| {
                if *state == State::Open {
                    *state = State::Tried;
                }
            });
        }
        clique.sort_unstable();
        Some(clique)
    }

    pub(super) fn take(&mut self, clique: &[usize]) {
        self.states.extend(edges(clique).map(|edge| (edge, State::Taken(self.taken))));
        self.taken += 1;
    }

    /// How many of its edges are in no clique that was taken.
    pub(super) fn new_edges(&self, clique: &[usize]) -> usize {
        edges(clique).filter(|edge| !matches!(self.states[edge], State::Taken(_))).count()
    }

    /// Whether `clique` is known to lie within a single one that was taken.
    pub(super) fn is_within_one(&self, clique: &[usize]) -> bool {
        let mut states = edges(clique).map(|edge| self.states[&edge]);
        states.next().is_some_and(|first| {
            matches!(first, State::Taken(_)) && states.all(|state| state == first)
        })
    }
}
