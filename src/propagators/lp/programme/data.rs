//! What a programme is made of.

/// No coefficient is larger, and a bound beyond it counts as infinite.
pub(crate) const MAX_MAGNITUDE: i64 = 1 << 50;

/// A row is an equation if its bounds are closer than its largest coefficient by this many bits.
const ROUNDED_BITS: u32 = 28;

/// What a column can be in any solution. An integer's ends are whole or infinite. A continuous
/// column's are any doubles, taken as exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) is_integer: bool,
}

impl Range {
    pub(super) fn is_binary(self) -> bool {
        self.is_integer && self.min == 0.0 && self.max == 1.0
    }

    pub(super) fn is_fixed_integer(self) -> bool {
        self.is_integer && self.min == self.max
    }

    /// The same range, widened so that no finite end is beyond [`MAX_MAGNITUDE`].
    pub(super) fn widened(self) -> Self {
        let limit = MAX_MAGNITUDE as f64;
        let min = if self.min < -limit { f64::NEG_INFINITY } else { self.min.min(limit) };
        let max = if self.max > limit { f64::INFINITY } else { self.max.max(-limit) };
        Self { min, max, ..self }
    }
}

/// `lower <= sum(coefficient * column) <= upper`, exactly. Coefficients are whole on continuous columns too.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    /// (column, coefficient): sorted by column, each once, none zero.
    pub(crate) terms: Vec<(usize, i64)>,
    pub(crate) lower: Option<i128>,
    pub(crate) upper: Option<i128>,
}

impl Row {
    /// The row that nothing satisfies.
    pub(super) fn contradiction() -> Self {
        Self { terms: Vec::new(), lower: None, upper: Some(-1) }
    }

    /// Whether its bounds are equal, or as near as those of an equation that was rounded outwards.
    pub(super) fn is_equation(&self) -> bool {
        let Some((lower, upper)) = self.lower.zip(self.upper) else { return false };
        lower == upper
            || self
                .terms
                .iter()
                .any(|term| i128::from(term.1.abs() >> ROUNDED_BITS) >= upper - lower)
    }

    pub(super) fn activity(&self, values: &[f64]) -> f64 {
        activity(&self.terms, values)
    }
}

/// `constant + sum(coefficient * column)`. A literal is `column` or `1 - column`, or a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Affine {
    pub(crate) terms: Vec<(usize, i64)>,
    pub(crate) constant: i64,
}

impl Affine {
    pub(super) fn value(&self, values: &[f64]) -> f64 {
        self.constant as f64 + activity(&self.terms, values)
    }
}

fn activity(terms: &[(usize, i64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(column, coefficient)| coefficient as f64 * values[column]).sum()
}

/// What a global constraint knows beyond its rows. All its expressions are whole-valued.
#[derive(Clone, Debug)]
pub(crate) enum Structure {
    /// Arcs are (tail, head, 0-1 expression). Each node has one chosen arc out and one in (the rows say
    /// so). Loops mark nodes that are left out, and the other chosen arcs form one cycle. A full circuit
    /// has no loops.
    Circuit { nodes: usize, arcs: Vec<(usize, usize, Affine)> },
    /// Each chosen node is reached by chosen arcs from the one node whose `roots` entry is one. All are
    /// 0-1 expressions, and `roots` and `nodes` are by node.
    Reachable { roots: Vec<Affine>, nodes: Vec<Affine>, arcs: Vec<(usize, usize, Affine)> },
    /// Cumulative, or disjunctive with capacity one: the tasks that run at any time fit the capacity.
    Resource { tasks: Vec<Task>, capacity: Affine },
    /// The expressions all differ.
    AllDifferent(Vec<Affine>),
}

/// Duration, demand and capacity are never negative. `present` is a 0-1 expression.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub(crate) start: Affine,
    pub(crate) duration: Affine,
    pub(crate) demand: Affine,
    pub(crate) present: Affine,
}

/// Where a cut comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Gomory,
    Mir,
    Cover,
    FlowCover,
    Clique,
    ZeroHalf,
    ImpliedBound,
    Subtour,
    Connectivity,
    Energy,
    AllDifferent,
}

impl Family {
    pub(crate) const ALL: [Self; 11] = [
        Self::Gomory,
        Self::Mir,
        Self::Cover,
        Self::FlowCover,
        Self::Clique,
        Self::ZeroHalf,
        Self::ImpliedBound,
        Self::Subtour,
        Self::Connectivity,
        Self::Energy,
        Self::AllDifferent,
    ];

    /// Its name in statistics.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gomory => "gomory",
            Self::Mir => "mir",
            Self::Cover => "cover",
            Self::FlowCover => "flowCover",
            Self::Clique => "clique",
            Self::ZeroHalf => "zeroHalf",
            Self::ImpliedBound => "impliedBound",
            Self::Subtour => "subtour",
            Self::Connectivity => "connectivity",
            Self::Energy => "energy",
            Self::AllDifferent => "allDifferent",
        }
    }
}

/// Where a round of separation takes place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Round {
    Root,
    /// Only cheap searches, and few cuts.
    Tree,
}
