//! Final conflict analysis, as in MiniSat's `analyzeFinal`: it traces an atom back to the decisions
//! that it follows from. Under assumptions, those are an unsatisfiable core.

use super::{Analyser, Explainer, Seen};
use crate::engine::atom::Atom;
use crate::engine::reason::Reason;
use crate::engine::store::ROOT;

impl Analyser {
    /// The levels whose decisions imply `atom`, which is true, or else the conflict; from the deepest
    /// up. No level may hold an atom without a reason besides its decision.
    pub(in crate::engine) fn analyse_final(
        &mut self,
        atom: Option<Atom>,
        explainer: &mut Explainer<'_>,
    ) -> Vec<u32> {
        let store = explainer.store;
        self.begin(store, ROOT + 1);
        match atom {
            Some(atom) => self.atoms.push(atom),
            None => explainer.conflict(&mut self.atoms),
        }
        let latest = self.atoms.iter().map(|&atom| store.position(atom)).max();
        let (mut position, mut levels) = (latest.unwrap_or(ROOT), Vec::new());
        self.require_atoms(ROOT, store);
        while self.unresolved > 0 {
            self.step_back(&mut position);
            self.seen[position as usize] = Seen::No;
            let event = store.event(position);
            if event.reason == Reason::Assumed {
                levels.push(event.level);
            } else {
                self.atoms.clear();
                explainer.event(position, self.needs[position as usize].atom, &mut self.atoms);
                self.require_atoms(ROOT, store);
            }
        }
        levels
    }
}
