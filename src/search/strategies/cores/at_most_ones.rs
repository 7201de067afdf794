//! Finds terms of which at most one can be zero. Cores would take many rounds to count them.

use std::cmp::Reverse;

use super::terms::Terms;
use crate::engine::Subject;
use crate::search::explorer::{Explorer, Halt};
use crate::tuning::search::AT_MOST_ONE_WORK;

/// Call it at a fixpoint of the root.
pub(super) fn merge(terms: &mut Terms, explorer: &mut Explorer<'_>) -> Result<(), Halt> {
    let rivals = find_rivals(terms, explorer)?;
    let mut seeds: Vec<usize> = (0..rivals.len()).collect();
    // A term with few rivals has few cliques to choose from, so it chooses first.
    seeds.sort_by_key(|&seed| (Reverse(terms.list[seed].weight), rivals[seed].len()));
    let end = explorer.engine.work() + AT_MOST_ONE_WORK;
    for seed in seeds {
        while terms.list[seed].weight > 0 && explorer.engine.work() < end {
            let mut candidates = rivals[seed].clone();
            candidates.retain(|&rival| terms.list[rival].weight > 0);
            candidates.sort_by_key(|&rival| (terms.list[rival].weight, rivals[rival].len()));
            let mut clique = vec![seed];
            while let Some(member) = candidates.pop() {
                explorer.engine.counters.other_work += candidates.len() as u64 + 1;
                clique.push(member);
                candidates.retain(|candidate| rivals[member].binary_search(candidate).is_ok());
            }
            if clique.len() < 2 {
                break;
            }
            terms.merge(&clique, clique.len() as i64 - 1, &mut explorer.engine);
        }
    }
    Ok(())
}

/// By term, in order: the others that propagation shows cannot be zero with it.
fn find_rivals(terms: &Terms, explorer: &mut Explorer<'_>) -> Result<Vec<Vec<usize>>, Halt> {
    let store = &explorer.engine.store;
    let mut by_subject = vec![None; Subject::count(store)];
    for (index, term) in terms.list.iter().enumerate() {
        by_subject[term.operand.subject(store).index()] = Some(index);
    }
    let mut rivals = vec![Vec::new(); terms.list.len()];
    let end = explorer.engine.work() + AT_MOST_ONE_WORK;
    for (index, term) in terms.list.iter().enumerate() {
        let (atom, store) = (term.is_free(), &explorer.engine.store);
        if explorer.engine.work() >= end || store.entails(atom) || store.entails(!atom) {
            continue;
        }
        explorer.decide(atom);
        if explorer.propagate()? {
            let engine = &explorer.engine;
            let changed = engine.recent_changes().filter_map(|var| *by_subject.get(var.index())?);
            for other in changed.filter(|&other| engine.store.entails(!terms.list[other].is_free()))
            {
                rivals[index].push(other);
                rivals[other].push(index);
            }
        }
        explorer.engine.return_to_root();
        explorer.settle()?;
    }
    for list in &mut rivals {
        list.sort_unstable();
        list.dedup();
    }
    Ok(rivals)
}
