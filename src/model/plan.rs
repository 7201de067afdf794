//! What to look for, and in which order.

use super::Var;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    #[default]
    Satisfy,
    Minimize(Var),
    Maximize(Var),
}

impl Goal {
    pub(crate) fn objective(self) -> Option<Var> {
        match self {
            Self::Satisfy => None,
            Self::Minimize(var) | Self::Maximize(var) => Some(var),
        }
    }
}

/// One search annotation: it branches until all of `vars` are fixed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SearchPhase {
    pub(crate) vars: Vec<Var>,
    /// Whether each two of `vars` are the parts of a pair, to be branched on as one.
    pub(crate) is_paired: bool,
    pub(crate) variable_choice: VariableChoice,
    pub(crate) value_choice: ValueChoice,
}

/// MiniZinc's variable selections. Ties go to the first variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableChoice {
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    DomWDeg,
    Impact,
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
