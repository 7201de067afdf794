//! The conflict graph: pairs of literals that are never both true (Atamtürk, Nemhauser and Savelsbergh,
//! "Conflict graphs in solving integer programming problems", 2000). Cliques are kept whole.

use super::data::Range;
use super::exact::Inequality;

/// Edges beyond this many are forgotten.
const MAX_EDGES: usize = 2_000_000;

/// A 0-1 column with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(u32);

impl Literal {
    pub(super) fn new(column: usize, value: bool) -> Self {
        Self(2 * column as u32 + u32::from(value))
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn column(self) -> usize {
        self.index() / 2
    }

    pub(super) fn is_positive(self) -> bool {
        self.0 % 2 == 1
    }

    pub(super) fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(super) fn value(self, values: &[f64]) -> f64 {
        if self.is_positive() { values[self.column()] } else { 1.0 - values[self.column()] }
    }
}

pub(super) fn at_most_one(literals: &[Literal]) -> Inequality {
    let terms = literals
        .iter()
        .map(|literal| (literal.column(), if literal.is_positive() { 1 } else { -1 }));
    let negative = literals.iter().filter(|literal| !literal.is_positive()).count();
    let mut inequality = Inequality { terms: terms.collect(), bound: 1 - negative as i128 };
    inequality.merge_terms();
    inequality
}

#[derive(Clone, Debug, Default)]
pub(super) struct Conflicts {
    /// By literal.
    edges: Vec<Vec<Literal>>,
    edge_count: usize,
    cliques: Vec<Vec<Literal>>,
    /// By literal: the cliques that hold it.
    memberships: Vec<Vec<u32>>,
    /// By literal and by clique: the last `stamp` that marked it.
    literal_marks: Vec<u64>,
    clique_marks: Vec<u64>,
    stamp: u64,
    pub(super) steps: u64,
}

impl Conflicts {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            edges: vec![Vec::new(); 2 * columns],
            memberships: vec![Vec::new(); 2 * columns],
            literal_marks: vec![0; 2 * columns],
            ..Self::default()
        }
    }

    pub(super) fn add_edge(&mut self, a: Literal, b: Literal) {
        if self.edge_count < MAX_EDGES && a.column() != b.column() {
            self.edges[a.index()].push(b);
            self.edges[b.index()].push(a);
            self.edge_count += 1;
        }
    }

    /// Forgets the cliques, which are about to be read from the rows again, and repeated or settled edges.
    pub(super) fn tidy(&mut self, ranges: &[Range]) {
        self.steps += (self.edges.len() + 4 * self.edge_count) as u64;
        for (index, edges) in self.edges.iter_mut().enumerate() {
            edges.retain(|other| {
                ranges[index / 2].is_binary() && ranges[other.column()].is_binary()
            });
            edges.sort_unstable();
            edges.dedup();
        }
        self.edge_count = self.edges.iter().map(Vec::len).sum::<usize>() / 2;
        self.cliques.clear();
        self.clique_marks.clear();
        self.memberships.iter_mut().for_each(Vec::clear);
    }

    fn add_clique(&mut self, clique: Vec<Literal>) {
        self.steps += 2 * clique.len() as u64;
        if let [a, b] = clique[..] {
            return self.add_edge(a, b);
        }
        for literal in &clique {
            self.memberships[literal.index()].push(self.cliques.len() as u32);
        }
        self.cliques.push(clique);
        self.clique_marks.push(0);
    }

    /// Adds the cliques of a knapsack: its heaviest items, and each lighter one with those that it excludes.
    pub(super) fn add_knapsack(&mut self, items: &mut [(Literal, i128)], capacity: i128) {
        items.sort_by_key(|item| -item.1);
        let heavy =
            1 + items.windows(2).take_while(|pair| pair[0].1 + pair[1].1 > capacity).count();
        if heavy < 2 {
            return;
        }
        self.add_clique(items[..heavy].iter().map(|item| item.0).collect());
        let mut room = 8 * items.len();
        for light in &items[heavy..] {
            let excluded = items[..heavy].partition_point(|item| item.1 + light.1 > capacity);
            if excluded == 0 || excluded > room {
                break;
            }
            room -= excluded;
            self.add_clique(items[..excluded].iter().chain([light]).map(|item| item.0).collect());
        }
    }

    pub(super) fn edges(&self, literal: Literal) -> &[Literal] {
        &self.edges[literal.index()]
    }

    pub(super) fn memberships(&self, literal: Literal) -> &[u32] {
        &self.memberships[literal.index()]
    }

    /// The neighbours of a literal, some of them more than once.
    pub(super) fn neighbours(&self, literal: Literal) -> impl Iterator<Item = Literal> {
        let in_cliques =
            self.memberships(literal).iter().flat_map(|&clique| &self.cliques[clique as usize]);
        self.edges(literal).iter().chain(in_cliques).copied().filter(move |&other| other != literal)
    }

    fn degree(&self, literal: Literal) -> usize {
        let in_cliques =
            self.memberships(literal).iter().map(|&clique| self.cliques[clique as usize].len());
        self.edges(literal).len() + in_cliques.sum::<usize>()
    }

    fn retain_neighbours(&mut self, literal: Literal, candidates: &mut Vec<Literal>) {
        self.stamp += 1;
        let (edges, cliques) = (&self.edges[literal.index()], &self.memberships[literal.index()]);
        edges.iter().for_each(|other| self.literal_marks[other.index()] = self.stamp);
        cliques.iter().for_each(|&clique| self.clique_marks[clique as usize] = self.stamp);
        self.steps += 1 + (edges.len() + cliques.len()) as u64 / 4;
        candidates.retain(|other| {
            let cliques = &self.memberships[other.index()];
            self.steps += 1 + cliques.len() as u64 / 4;
            other.column() != literal.column()
                && (self.literal_marks[other.index()] == self.stamp
                    || cliques
                        .iter()
                        .any(|&clique| self.clique_marks[clique as usize] == self.stamp))
        });
    }

    /// Grows a clique greedily, until it is maximal or `longest`, or `steps` has reached `deadline`.
    pub(super) fn extend(
        &mut self,
        clique: &mut Vec<Literal>,
        ranges: &[Range],
        longest: usize,
        deadline: u64,
    ) {
        let Some(&rarest) = clique.iter().min_by_key(|&&literal| self.degree(literal)) else {
            return;
        };
        let mut candidates: Vec<_> = self.neighbours(rarest).collect();
        let memberships: usize = clique.iter().map(|&member| self.memberships(member).len()).sum();
        self.steps += (candidates.len() + clique.len() + memberships / 2) as u64;
        self.stamp += 1;
        clique.iter().for_each(|member| self.literal_marks[member.index()] = self.stamp);
        candidates.retain(|other| {
            ranges[other.column()].is_binary()
                && std::mem::replace(&mut self.literal_marks[other.index()], self.stamp)
                    != self.stamp
        });
        let mut checked = 0;
        while !candidates.is_empty() && self.steps < deadline && clique.len() < longest {
            if checked == clique.len() {
                // Always taking the first would put the same few literals in every clique.
                clique.push(candidates.swap_remove(self.stamp as usize % candidates.len()));
            }
            self.retain_neighbours(clique[checked], &mut candidates);
            checked += 1;
        }
    }
}
