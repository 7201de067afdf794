//! `x + y <= limit`. With `y` negated this is a precedence, the commonest linear constraint.

use crate::engine::{
    Atom, Context, Inequality, IntVar, Lit, Past, Priority, Propagation, Propagator, Status, Store,
    Subscriptions, View, Wake,
};

/// The payload for making the condition false. Those below it name the variable that was pruned.
pub(super) const REFUTED: u32 = 2;

/// `condition -> vars[0] + vars[1] <= limit`, where no sum overflows.
pub(crate) struct Difference {
    pub(crate) vars: [IntVar; 2],
    pub(crate) limit: i64,
    pub(crate) condition: Lit,
}

impl Propagator for Difference {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.condition(self.condition);
        self.vars.iter().for_each(|&var| subscriptions.int(var, Wake::Min));
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let [x, y] = self.vars;
        let (min_x, min_y) = (context.min(x), context.min(y));
        if min_x + min_y > self.limit {
            context.assert_lazy(!self.condition.holds(), REFUTED)?;
        } else if context.is_true(self.condition) {
            context.assert_lazy(x.at_most(self.limit - min_y), 0)?;
            context.assert_lazy(y.at_most(self.limit - min_x), 1)?;
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        if payload == REFUTED {
            // The slack goes to the later bound, in the hope that an earlier one will do.
            let mut bounds = self.vars.map(|var| (var, past.min(var)));
            bounds.sort_unstable_by_key(|&(var, min)| past.since(var.at_least(min)));
            let [(early, min), (late, _)] = bounds;
            out.extend([early.at_least(min), late.at_least(self.limit + 1 - min)]);
        } else {
            let (pruned, other) = (self.vars[payload as usize], self.vars[1 - payload as usize]);
            let max = -View::from(-pruned).value_in(atom);
            out.extend([other.at_least(self.limit - max), self.condition.holds()]);
        }
    }

    fn inequality(&self, _: IntVar, _: &Store) -> Option<Inequality> {
        Some(Inequality {
            terms: self.vars.map(|var| (1, var)).to_vec(),
            limit: self.limit.into(),
            conditions: vec![self.condition.holds()],
        })
    }
}
