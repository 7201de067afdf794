//! Vivification (Luo, Li, Xiao, Manyà and Lü, "An Effective Learnt Clause Minimization Approach for
//! CDCL SAT Solvers", IJCAI 2017): the literals of a clause are made false one by one, with all
//! propagators at work. Those that lead to the first contradiction make a shorter clause.

use std::cmp::Reverse;

use crate::engine::clauses::{Nogood, Tier};
use crate::engine::{Engine, Lit};

/// This many of the best clauses are sorted together, so that neighbours share their decisions.
const BATCH: usize = 128;

impl Engine {
    /// Goes on until the work reaches `end`. The clauses are in the database, or follow from it.
    pub(super) fn vivify(&mut self, nogoods: &mut [Nogood], end: u64) {
        let is_candidate =
            |nogood: &&mut Nogood| !nogood.grade.is_vivified && nogood.lits.len() > 2;
        let mut candidates: Vec<&mut Nogood> = nogoods.iter_mut().filter(is_candidate).collect();
        candidates.sort_by_cached_key(|nogood| {
            let is_kept = nogood.grade.tier(&self.settings) > Tier::Local;
            Reverse((is_kept && self.settings.vivify_tiers_first, nogood.activity.to_bits()))
        });
        let mut counts = vec![0_u32; 2 * self.store.bool_count()];
        let mut assumed = Vec::new();
        self.vsids.is_saving_phases = false;
        'batches: for batch in candidates.chunks_mut(BATCH) {
            batch.iter().flat_map(|nogood| &nogood.lits).for_each(|lit| counts[lit.side()] += 1);
            for nogood in batch.iter_mut() {
                nogood.lits.sort_unstable_by_key(|&lit| (Reverse(counts[lit.side()]), lit));
                self.store.steps += 8 * nogood.lits.len() as u64;
            }
            batch.sort_unstable_by(|one, other| one.lits.cmp(&other.lits));
            for nogood in batch {
                if self.work() >= end || self.is_stopped() {
                    break 'batches;
                }
                nogood.grade.is_vivified = true;
                let needed = self.needed_literals(&nogood.lits, &mut assumed);
                if let Some(needed) = needed.filter(|needed| needed.len() < nogood.lits.len()) {
                    self.counters.vivified += (nogood.lits.len() - needed.len()) as u64;
                    self.export(&needed, needed.len().saturating_sub(1) as u32);
                    nogood.lits = needed;
                }
            }
        }
        self.backtrack(0);
        self.vsids.is_saving_phases = true;
    }

    /// Some of `lits` that cannot all be false. `assumed` has the literal that each level made false.
    fn needed_literals(&mut self, lits: &[Lit], assumed: &mut Vec<Lit>) -> Option<Vec<Lit>> {
        let mut level = 0;
        for &lit in lits {
            let is_false_by = |level: usize| {
                self.store.is_false(lit)
                    && self.store.event(self.store.cause(lit)).level as usize <= level
            };
            if is_false_by(level) {
                continue;
            }
            if assumed.get(level) == Some(&lit) {
                level += 1;
                continue;
            }
            self.backtrack(level as u32);
            assumed.truncate(level);
            let literal_of = |assumed: &[Lit], level: u32| assumed[level as usize - 1];
            if self.store.is_true(lit) {
                let levels = self.levels_behind(lit.holds()).into_iter();
                return Some(levels.map(|level| literal_of(assumed, level)).chain([lit]).collect());
            }
            self.decide(!lit.holds());
            assumed.push(lit);
            if self.propagate().is_err() {
                let levels = self.levels_behind_conflict().into_iter();
                let needed = levels.map(|level| literal_of(assumed, level)).collect();
                self.backtrack(level as u32);
                assumed.pop();
                return Some(needed);
            }
            level += 1;
        }
        None
    }
}
