//! The Challenge's classes, told apart by a solver's flags.

use crate::record::Solver;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Fixed,
    Free,
    Parallel,
}

impl Class {
    pub(crate) fn of(solver: &Solver) -> Self {
        let parallel = |pair: &[String]| matches!(&*pair[0], "-p" | "--parallel") && pair[1] != "1";
        if solver.arguments.windows(2).any(parallel) {
            Class::Parallel
        } else if solver.arguments.iter().any(|argument| frees_search(argument)) {
            Class::Free
        } else {
            Class::Fixed
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Class::Fixed => "Fixed search",
            Class::Free => "Free search",
            Class::Parallel => "Parallel search",
        }
    }
}

/// Whether two solvers differ only in that one has free search.
pub(crate) fn are_twins(a: &Solver, b: &Solver) -> bool {
    let kept = |argument: &&String| !frees_search(argument);
    Class::of(a) != Class::of(b)
        && a.arguments.iter().filter(kept).eq(b.arguments.iter().filter(kept))
}

fn frees_search(argument: &str) -> bool {
    matches!(argument, "-f" | "--free-search")
}
