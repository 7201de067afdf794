//! Putting steps of the search into the modeller's words.

use crate::flatzinc::{Name, Sources};
use crate::model::Fact;
use crate::search::Cause;

/// The best name of the variable of `fact`, among those that are `wanted`.
pub(super) fn best_name(
    fact: Fact,
    sources: &Sources,
    wanted: impl Fn(&Name) -> bool,
) -> Option<&Name> {
    // Of equals, the one declared first wins.
    sources.names(fact.var).iter().rev().filter(|name| wanted(name)).max_by_key(|name| name.rank())
}

/// The most recognisable of `facts`, which all say the same.
pub(super) fn label(facts: &[Fact], sources: &Sources) -> String {
    let named = facts.iter().filter_map(|&fact| Some((best_name(fact, sources, |_| true)?, fact)));
    let best = named.rev().max_by_key(|(name, _)| name.rank());
    best.map_or_else(|| "(internal)".into(), |(name, fact)| name.state(fact))
}

pub(super) fn clause(literals: &[Vec<Fact>], sources: &Sources) -> String {
    let labels: Vec<_> = literals.iter().map(|facts| label(facts, sources)).collect();
    labels.join(" \\/ ")
}

pub(super) fn cause(cause: Cause, sources: &Sources) -> String {
    match cause {
        Cause::Constraint(index) => sources.origins[index].to_string(),
        Cause::Several => "several constraints together".into(),
        Cause::LearntClause => "a learnt clause".into(),
        Cause::Search => "the search".into(),
    }
}
