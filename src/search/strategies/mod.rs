//! The ways to search. Each works in short episodes, so that several can share a thread.

mod cores;
mod learner;
mod neighbourhoods;
mod probing;
mod script;
mod stride;
mod tree;

pub(super) use cores::objective_terms;

use super::Component;
use super::explorer::{Explorer, Halt};

pub(super) trait Strategy {
    /// Searches for a while, and says whether that improved the solution or the bound.
    fn episode(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt>;

    fn is_useful(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Depth-first search that follows the annotation, or enumerates.
    Tree,
    /// The annotation, with the restarts that the model asks for.
    Script,
    /// Clause learning with restarts. Variants differ in their mix of heuristics.
    Learner {
        variant: usize,
    },
    Neighbourhoods,
    Cores,
}

impl Role {
    pub(super) fn start(self, explorer: &mut Explorer<'_>) -> Box<dyn Strategy> {
        let has_readers = match self {
            Self::Tree | Self::Script => explorer.link.has_other_threads(),
            Self::Learner { .. } | Self::Cores => true,
            Self::Neighbourhoods => false,
        };
        if has_readers && explorer.problem.options.uses(Component::Sharing) {
            explorer.engine.export_clauses_on(explorer.common);
        }
        match self {
            Self::Tree => Box::new(tree::Tree::new(explorer)),
            Self::Script => Box::new(script::Script::new(explorer)),
            Self::Learner { variant } => Box::new(learner::Learner::new(variant, explorer)),
            Self::Neighbourhoods => Box::new(neighbourhoods::Neighbourhoods::new(explorer)),
            Self::Cores => Box::new(cores::Cores::new(explorer)),
        }
    }
}
