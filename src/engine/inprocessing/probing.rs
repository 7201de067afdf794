//! Probing (Savelsbergh, "Preprocessing and Probing Techniques for Mixed Integer Programming
//! Problems", 1994): both values of a Boolean are tried. One that fails is ruled out, what follows
//! from both holds at the root, and a Boolean that follows each with another value is equivalent.

use crate::engine::reason::Reason;
use crate::engine::{Atom, Engine, Exhausted, Lit};

impl Engine {
    /// Probes an open literal of the model, and says whether that narrowed a domain. Call it at a
    /// fixpoint of the root, and propagate afterwards.
    pub(crate) fn probe(&mut self, lit: Lit) -> Result<bool, Exhausted> {
        self.vsids.is_saving_phases = false;
        let result = self.probe_both_values(lit);
        self.vsids.is_saving_phases = true;
        result
    }

    fn probe_both_values(&mut self, lit: Lit) -> Result<bool, Exhausted> {
        if !self.survives(lit)? {
            return Ok(true);
        }
        let implied = self.store.summarise(1, 1);
        self.backtrack(0);
        if !self.survives(!lit)? {
            return Ok(true);
        }
        let (mut common, mut equivalent) = (Vec::new(), Vec::new());
        for atom in implied {
            match atom {
                Atom::Ge(var, bound) => common.push(var.at_least(bound.min(self.store.min(var)))),
                _ if self.store.entails(atom) => common.push(atom),
                Atom::Lit(other) if self.store.is_false(other) && self.settings.equivalences => {
                    let reason = self.store.event(self.store.cause(other)).reason;
                    equivalent.push((other, reason == Reason::Binary(!lit)));
                }
                _ => {}
            }
        }
        self.backtrack(0);
        common.retain(|&atom| !self.store.entails(atom));
        for (other, is_direct) in equivalent {
            if self.inprocessing.equivalences.add(lit, other) && !is_direct {
                for clause in [[!lit, other], [lit, !other]] {
                    self.import(&clause.map(Lit::holds)).map_err(|_| Exhausted)?;
                }
            }
        }
        common.iter().try_for_each(|&atom| self.require(atom)).map_err(|_| Exhausted)?;
        Ok(!common.is_empty())
    }

    /// Decides `lit`. If that fails, it learns from the conflict, and is back at the root.
    fn survives(&mut self, lit: Lit) -> Result<bool, Exhausted> {
        self.decide(lit.holds());
        match self.propagate() {
            Ok(()) => Ok(true),
            Err(_) => self.resolve_conflict().map(|()| false),
        }
    }
}
