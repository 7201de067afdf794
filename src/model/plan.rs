//! What to look for, and in which order.

use super::vars::{HasVars, Substitution, has_vars};
use super::{Chooser, Custom, IntSet, SetVar, Var};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    #[default]
    Satisfy,
    Minimize(Var),
    Maximize(Var),
}

has_vars!(
    enum Goal {
        Satisfy,
        Minimize(var),
        Maximize(var),
    }
);

impl Goal {
    /// Replaces each variable by its image.
    pub(crate) fn map_vars(&mut self, map: impl FnMut(Var) -> Var) {
        Substitution::apply(self, map);
    }

    pub(crate) fn objective(self) -> Option<Var> {
        match self {
            Self::Satisfy => None,
            Self::Minimize(var) | Self::Maximize(var) => Some(var),
        }
    }

    /// Turns an objective into a cost, for which less is better, or a cost back.
    pub(crate) fn orient(self, value: i64) -> i64 {
        if let Self::Maximize(_) = self { -value } else { value }
    }
}

/// What the annotations on the solve item ask for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// Each runs until its variables are fixed, and then the next.
    pub(crate) search: Vec<Search>,
    pub(crate) restarts: Restarts,
    /// Values to try first.
    pub(crate) warm_start: Vec<(Var, i64)>,
    pub(crate) reconstruction: Option<Reconstruction>,
    pub(crate) hooks: Vec<Hook>,
    pub(crate) symmetries: Vec<Symmetry>,
}

has_vars!(struct Plan { search, warm_start, reconstruction, hooks, symmetries });
has_vars!(struct SearchPhase { vars });
has_vars!(struct Reconstruction { vars });
has_vars!(
    enum Symmetry {
        Variables(vars),
        Values(vars),
    }
);
has_vars!(enum Search {
    Phase(phase),
    Sets(sets, phase),
    Floats { phase },
    Priority { branches },
    Custom(custom),
});
has_vars!(enum Hook {
    Status(var),
    Solution { from, to },
    LastValue { from, to },
    Uniform { to },
    Complete(var),
});

impl Plan {
    /// Calls `visit` on each mention of a variable.
    pub(crate) fn for_each_var(&self, mut visit: impl FnMut(Var)) {
        self.visit(&mut visit);
    }

    /// Replaces each variable by its image.
    pub(crate) fn map_vars(&mut self, map: impl FnMut(Var) -> Var) {
        Substitution::apply(self, map);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Search {
    Phase(SearchPhase),
    /// The phase has the members of the sets.
    Sets(Box<[SetVar]>, SearchPhase),
    /// Runs until no variable is wider than the precision.
    Floats {
        phase: SearchPhase,
        precision: f64,
    },
    /// Chooses among the delegates of the unfinished searches, and runs that one to its end.
    Priority {
        choices: Vec<VariableChoice>,
        branches: Vec<(Var, Vec<Search>)>,
    },
    /// Runs until it has no decision.
    Custom(Custom<dyn Chooser>),
}

impl Search {
    /// Calls `visit` on each variable that it branches on.
    pub(crate) fn for_each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Phase(phase) | Self::Sets(_, phase) | Self::Floats { phase, .. } => {
                phase.vars.iter().copied().for_each(visit)
            }
            Self::Custom(custom) => custom.vars.iter().copied().for_each(visit),
            Self::Priority { branches, .. } => {
                let searches = branches.iter().flat_map(|branch| &branch.1);
                searches.for_each(|search| search.for_each_var(visit));
            }
        }
    }
}

/// Branches until all of `vars` are fixed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SearchPhase {
    pub(crate) vars: Vec<Var>,
    /// Whether each two of `vars` are the parts of a pair, to be branched on as one.
    pub(crate) is_paired: bool,
    /// Each breaks the ties of those before it. Ties that are left go to the first variable.
    pub(crate) variable_choices: Vec<VariableChoice>,
    pub(crate) value_choice: ValueChoice,
}

/// How many failures each run may have before the search starts again.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Restarts {
    #[default]
    Never,
    Constant(u64),
    Linear(u64),
    Geometric {
        base: f64,
        scale: u64,
    },
    Luby(u64),
}

/// At each restart, each variable keeps its value in the best solution with this chance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reconstruction {
    pub(crate) vars: Vec<Var>,
    pub(crate) percent_kept: u8,
    /// Stands in for the best solution until there is one. It may be empty.
    pub(crate) initial: Vec<i64>,
}

/// MiniZinc's `on_restart` predicates. All but the last fix a variable at the start of each run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hook {
    /// How the last run ended.
    Status(Var),
    /// The value of `from` in the last solution.
    Solution { from: Var, to: Var },
    /// The value that `from` had when it was last fixed.
    LastValue { from: Var, to: Var },
    /// If the variable is a float, the ends are codes.
    Uniform { min: i64, max: i64, to: Var },
    /// A solution in which this is true ends the search as complete.
    Complete(Var),
}

/// Swaps that turn any solution into another, as good, and change no other variable of a symmetry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Symmetry {
    /// Of any two of the variables.
    Variables(Vec<Var>),
    /// Of any two of the values, throughout the variables.
    Values(Vec<Var>, IntSet),
}

/// A measure of the trouble that a variable has been in, from the Gecode manual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merit {
    /// The accumulated failure count of its constraints.
    Failures,
    /// How often its domain has been narrowed.
    Action,
    /// Its conflict history: how lately its narrowing went with a failure.
    Conflicts,
}

/// MiniZinc's variable selections, those of Chuffed and Gecode, and ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableChoice {
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    /// The least upper bound.
    SmallestLargest,
    /// The greatest lower bound.
    LargestSmallest,
    Random,
    Occurrence,
    MostConstrained,
    MaxRegret,
    DomWDeg,
    Impact,
    Merit {
        merit: Merit,
        is_per_value: bool,
        is_largest: bool,
    },
}

/// MiniZinc's `indomain_*` and `outdomain_*` value choices. Plain `indomain` is `Min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueChoice {
    Min,
    Max,
    Middle,
    Median,
    Random,
    Split,
    SplitRandom,
    ReverseSplit,
    Interval,
    ExcludeMin,
    ExcludeMax,
    ExcludeMedian,
    ExcludeRandom,
}
