//! The kinds of neighbourhood: which variables each frees.

use std::sync::Arc;

use fastrand::Rng;

use super::graph::Graph;
use super::variables::Variables;
use crate::local::Advice;
use crate::model::{Model, Var};
use crate::search::{Params, Solution};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Random,
    /// Variables that are near each other in the constraint graph.
    Graph,
    /// Variables with values close together, such as a window of time.
    Window,
    /// Stretches of a circuit.
    Route,
    /// Those behind a few constraints.
    Constraint,
    /// The tasks of a few resources.
    Resource,
    /// Those behind the terms of the cost that are furthest from their bounds.
    Cost,
    /// Rows and columns of the model's arrays.
    Array,
    /// All that take a few values, such as the contents of some bins.
    Value,
    /// Those in which two good solutions differ (Rothberg, 2007).
    Difference,
    /// Many, of which only a few may change (Fischetti and Lodi, 2003).
    LocalBranching,
}

impl Kind {
    pub(super) const ALL: [Self; 11] = [
        Self::Random,
        Self::Graph,
        Self::Window,
        Self::Route,
        Self::Constraint,
        Self::Resource,
        Self::Cost,
        Self::Array,
        Self::Value,
        Self::Difference,
        Self::LocalBranching,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::Graph => "graph",
            Self::Window => "window",
            Self::Route => "route",
            Self::Constraint => "constraint",
            Self::Resource => "resource",
            Self::Cost => "cost",
            Self::Array => "array",
            Self::Value => "value",
            Self::Difference => "difference",
            Self::LocalBranching => "local branching",
        }
    }

    /// Whether it is switched on, and the model has something for it.
    pub(super) fn applies(self, variables: &Variables, advice: &Advice, params: &Params) -> bool {
        let applies = match self {
            Self::Random => params.lns_random,
            Self::Graph => params.lns_graph,
            Self::Window => params.lns_windows,
            Self::Route => params.lns_routes && !variables.circuits.is_empty(),
            Self::Constraint => params.lns_constraints,
            Self::Resource => params.lns_resources && variables.resources.len() > 1,
            Self::Cost => {
                params.lns_costs && advice.cost_terms.len() + advice.bottlenecks.len() > 0
            }
            Self::Array => params.lns_arrays,
            Self::Value => params.lns_values,
            Self::Difference => params.lns_differences,
            Self::LocalBranching => params.lns_local_branching,
        };
        applies && !variables.vars.is_empty()
    }
}

/// A neighbourhood while it is being drawn.
pub(super) struct Draw<'a> {
    pub(super) variables: &'a Variables,
    pub(super) graph: &'a mut Graph,
    pub(super) model: &'a Model,
    pub(super) advice: &'a Advice,
    pub(super) solution: &'a Solution,
    pub(super) elite: &'a [Arc<Solution>],
    pub(super) rng: &'a mut Rng,
    pub(super) chosen: Chosen,
}

/// The places that have been freed.
pub(super) struct Chosen {
    is_free: Vec<bool>,
    /// How many more are wanted.
    wanted: usize,
    has_companions: bool,
    pub(super) steps: u64,
}

impl Chosen {
    pub(super) fn new(fraction: f64, variables: &Variables) -> Self {
        let count = variables.vars.len();
        let wanted = ((fraction * count as f64).ceil() as usize).max(2).min(count);
        Self { is_free: vec![false; count], wanted, has_companions: false, steps: 4 * count as u64 }
    }

    /// Frees a place, and says whether more are wanted.
    fn add(&mut self, first: u32, variables: &Variables) -> bool {
        let mut place = first as usize;
        loop {
            let is_new = !std::mem::replace(&mut self.is_free[place], true);
            self.wanted = self.wanted.saturating_sub(is_new.into());
            place = variables.companions[place] as usize;
            if !self.has_companions || place == first as usize {
                return self.wanted > 0;
            }
        }
    }
}

impl Draw<'_> {
    /// The variables to free, and those to keep.
    pub(super) fn split(&mut self, kind: Kind) -> (Vec<Var>, Vec<Var>) {
        self.chosen.has_companions = self.rng.bool();
        match kind {
            Kind::Random | Kind::LocalBranching => {}
            Kind::Graph => self.by_graph(),
            Kind::Window => self.by_window(),
            Kind::Route => self.by_route(),
            Kind::Constraint => self.by_constraints(),
            Kind::Resource => self.by_resources(),
            Kind::Cost => self.by_cost(),
            Kind::Array => self.by_arrays(),
            Kind::Value => self.by_values(),
            Kind::Difference => self.by_difference(),
        }
        let all = self.shuffled(0..self.variables.vars.len() as u32);
        self.add_all(all.iter().copied());
        let vars = |is_free: bool| {
            let places = all.iter().map(|&place| place as usize);
            let places = places.filter(|&place| self.chosen.is_free[place] == is_free);
            places.map(|place| self.variables.vars[place]).collect()
        };
        (vars(true), vars(false))
    }

    fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        self.rng.shuffle(&mut items);
        self.chosen.steps += items.len() as u64;
        items
    }

    fn value(&self, place: u32) -> i64 {
        self.solution.values[self.variables.vars[place as usize].index()]
    }

    /// Frees places for as long as more are wanted, and says whether that is still so.
    fn add_all(&mut self, mut places: impl Iterator<Item = u32>) -> bool {
        self.chosen.wanted > 0 && places.all(|place| self.chosen.add(place, self.variables))
    }

    /// Frees up to `count` variables near `seed` in the graph.
    fn spread(&mut self, seed: Var, count: usize) -> bool {
        let Self { variables, graph, chosen, rng, model, .. } = self;
        let last = chosen.wanted.saturating_sub(count);
        if let Some(root) = model.open_root(seed).filter(|_| chosen.wanted > 0) {
            chosen.steps += graph.walk(root, rng, |node| {
                variables
                    .place(node)
                    .into_iter()
                    .for_each(|place| _ = chosen.add(place, variables));
                chosen.wanted > last
            });
        }
        chosen.wanted > 0
    }

    /// Frees a variable, or else one that is near it.
    fn add_nearest(&mut self, var: Var) -> bool {
        let place = self.model.open_root(var).and_then(|root| self.variables.place(root.index()));
        match place {
            Some(place) => self.add_all([place].into_iter()),
            None => self.spread(var, 1),
        }
    }

    /// Frees one to three runs of neighbours in a list.
    fn add_runs(&mut self, list: &[Var]) {
        for runs in (1..=self.rng.usize(1..=3)).rev() {
            let last = self.chosen.wanted - self.chosen.wanted.div_ceil(runs);
            let (before, after) = list.split_at(self.rng.usize(..list.len().max(1)));
            let mut run = after.iter().chain(before);
            run.all(|&var| self.add_nearest(var) && self.chosen.wanted > last);
        }
    }

    fn by_graph(&mut self) {
        self.chosen.has_companions = false;
        let seeds = self.shuffled(self.variables.vars.iter().copied());
        seeds.into_iter().take(20).all(|seed| self.spread(seed, usize::MAX));
    }

    fn by_window(&mut self) {
        let variables = self.variables;
        let array =
            self.rng.choice(&variables.arrays).filter(|array| array.len() > self.chosen.wanted);
        let mut places =
            self.shuffled(array.or(variables.arrays.last()).into_iter().flatten().copied());
        places.sort_by_key(|&place| self.value(place));
        self.add_runs(&Vec::from_iter(places.iter().map(|&place| variables.vars[place as usize])));
    }

    /// The nodes that the tour leaves out are strewn among the others.
    fn by_route(&mut self) {
        let (successors, first) =
            self.rng.choice(&self.variables.circuits).expect("the kind applies");
        let next = |node: usize| (self.solution.values[successors[node].index()] - first) as usize;
        let (visited, skipped): (Vec<_>, Vec<_>) =
            (0..successors.len()).partition(|&node| next(node) != node);
        let tour = std::iter::successors(visited.first().copied(), |&node| Some(next(node)));
        let mut nodes: Vec<_> = tour.take(visited.len()).enumerate().collect();
        nodes.extend(skipped.into_iter().map(|node| (self.rng.usize(..=visited.len()), node)));
        nodes.sort_by_key(|node| node.0);
        self.add_runs(&Vec::from_iter(nodes.into_iter().map(|node| successors[node.1])));
    }

    /// Of three constraints, the widest is taken, since most only define a variable.
    fn by_constraints(&mut self) {
        let model = self.model;
        for _ in 0..2 * self.chosen.wanted {
            let scopes = [(); 3].map(|()| {
                let mut scope = Vec::new();
                if let Some(constraint) = self.rng.choice(&model.constraints) {
                    constraint.for_each_var(|var| scope.extend(model.open_root(var)));
                }
                self.chosen.steps += 10 + scope.len() as u64;
                scope
            });
            let scope = self.shuffled(scopes.into_iter().max_by_key(Vec::len).unwrap_or_default());
            if !scope.into_iter().all(|var| self.add_nearest(var)) {
                break;
            }
        }
    }

    /// Of a resource that is too large, it takes tasks that are close in time.
    fn by_resources(&mut self) {
        for starts in self.shuffled(&self.variables.resources) {
            let mut starts = starts.clone();
            starts.sort_by_key(|var| self.solution.values[var.index()]);
            let count = starts.len().min(self.chosen.wanted.div_ceil(self.rng.usize(1..=2)));
            let first = self.rng.usize(..=starts.len() - count);
            if !starts[first..][..count].iter().all(|&var| self.add_nearest(var)) {
                break;
            }
        }
    }

    /// A term's chance follows its regret (Lombardi and Schaus, "Cost impact guided LNS", 2014).
    fn by_cost(&mut self) {
        let Advice { cost_terms, bottlenecks, .. } = self.advice;
        let cost =
            |&(weight, var): &(i64, Var)| weight as f64 * self.solution.values[var.index()] as f64;
        let regret = |term: &(i64, Var)| {
            let (min, max) = self.model.domain(term.1).bounds().unwrap_or_default();
            cost(term) - term.0 as f64 * if term.0 > 0 { min } else { max } as f64
        };
        let mut seeds: Vec<(f64, Var)> = Vec::new();
        for (terms, constant) in bottlenecks {
            let slack =
                self.solution.cost as f64 - *constant as f64 - terms.iter().map(cost).sum::<f64>();
            seeds.extend(
                terms.iter().map(|term| ((regret(term) + 1.0) / (1.0 + slack).powi(2), term.1)),
            );
        }
        if seeds.is_empty() {
            seeds.extend(cost_terms.iter().map(|term| (regret(term), term.1)));
        }
        seeds.retain(|seed| seed.0 > 0.0);
        seeds.iter_mut().for_each(|seed| seed.0 = -self.rng.f64().ln() / seed.0);
        seeds.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        self.chosen.steps += 8 * seeds.len() as u64;
        let each = self.chosen.wanted.div_ceil(1 << self.rng.u32(..4));
        seeds.into_iter().take(50).all(|seed| self.spread(seed.1, each));
    }

    /// Indices of one dimension, in a row or at random. Without arrays, runs of the list itself.
    fn by_arrays(&mut self) {
        let variables = self.variables;
        self.chosen.has_companions = false;
        let Some(dimension) = self.rng.choice(&variables.dimensions) else {
            return self.add_runs(&variables.vars);
        };
        let mut slices: Vec<&Vec<u32>> = dimension.slices.iter().collect();
        match self.rng.bool() {
            true => self.rng.shuffle(&mut slices),
            false => slices.rotate_left(self.rng.usize(..dimension.slices.len())),
        }
        // Where a slice is large, the same stretch of several is better than all of one.
        let (most, from) = (self.chosen.wanted.div_ceil(self.rng.usize(1..=4)), self.rng.f64());
        slices.into_iter().all(|slice| {
            let first = (from * slice.len().saturating_sub(most) as f64) as usize;
            self.add_all(slice[first..].iter().copied().take(most))
        });
    }

    fn by_values(&mut self) {
        let array = self.rng.choice(&self.variables.arrays).expect("the last array has them all");
        let mut places = self.shuffled(array.iter().copied());
        places.sort_by_key(|&place| self.value(place));
        let groups = places.chunk_by(|&one, &other| self.value(one) == self.value(other));
        let groups = self.shuffled(Vec::from_iter(groups));
        // It takes at least two values to exchange anything.
        let most = self.chosen.wanted.div_ceil(2);
        groups.into_iter().all(|group| self.add_all(group.iter().copied().take(most)));
    }

    fn by_difference(&mut self) {
        let Some(other) = self.rng.choice(self.elite) else { return };
        let (vars, values) = (&self.variables.vars, &self.solution.values);
        let differs = |var: &Var| other.values[var.index()] != values[var.index()];
        let differences: Vec<Var> = vars.iter().copied().filter(differs).collect();
        self.add_runs(&differences);
    }
}
