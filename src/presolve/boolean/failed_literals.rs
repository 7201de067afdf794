//! Probing (Savelsbergh, 1994): propagates each value of a Boolean in turn. A value that fails is
//! removed, what both values rule out is removed, and a variable that each fixes to a different
//! value becomes an alias of the Boolean.

use super::atoms::Subjects;
use super::booleans::Booleans;
use super::links::Link;
use super::probe_order::ProbeOrder;
use super::propagator::Propagator;
use crate::model::{IntSet, Literal, Var};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "failed-literals",
    apply: probe_all,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// It stops after this many steps without a find, and one more for each constraint.
const PATIENCE: usize = 100_000;
/// One value is propagated for at most this many steps.
const MAX_BRANCH_STEPS: usize = 20_000;
/// Each find buys this many steps beyond the patience, so that rare finds do not keep it going.
const STEPS_PER_FIND: usize = 10_000;

struct Prober<'a> {
    propagator: Propagator<'a>,
    subjects: Subjects,
    /// It stops once the domains count this many steps.
    limit: usize,
    links: Vec<Link>,
    /// By root: whether one of those links defines it.
    is_linked: Vec<bool>,
}

fn probe_all(draft: &mut Draft) -> Changes {
    let (model, booleans) = (&draft.model, Booleans::new(draft));
    if booleans.count() == 1 {
        return Ok(0);
    }
    let mut order = ProbeOrder::new(model, &booleans);
    let mut prober = Prober {
        propagator: Propagator::new(model),
        subjects: Subjects::new(model),
        limit: draft.steps_left().try_into().unwrap_or(usize::MAX),
        links: Vec::new(),
        is_linked: vec![false; model.domains.len()],
    };
    prober.propagator.propagate(0, prober.limit)?;
    let patience = PATIENCE + model.constraints.len();
    let (mut credit, mut finds) = (patience, 0);
    while credit > 0
        && prober.steps() < prober.limit
        && let Some(lit) = order.next()
    {
        let before = prober.steps();
        let found = prober.probe(booleans.literal(lit))?;
        let steps = prober.steps() - before;
        order.report(steps, found > 0);
        credit = (credit + found * STEPS_PER_FIND).saturating_sub(steps).min(patience);
        finds += found;
    }

    let Prober { propagator: Propagator { domains, .. }, mut subjects, links, .. } = prober;
    let steps = domains.steps;
    // Without a find, bounds have at most crept on from where `propagation` left them.
    let narrowed = if finds > 0 { domains.into_changes() } else { Vec::new() };
    // A call that finds nothing is not worth repeating often.
    draft.spend(if finds > 0 { steps } else { steps.max((draft.steps_left() / 4 * 3) as usize) });
    let changes = narrowed.len();
    narrowed.into_iter().for_each(|(root, domain)| draft.model.domains[root.index()] = domain);
    let merged = links.into_iter().filter(|&link| subjects.merge(draft, link)).count();
    if merged > 0 {
        draft.classes.flatten(&mut draft.model);
    }
    Ok(changes + merged)
}

impl Prober<'_> {
    fn steps(&self) -> usize {
        self.propagator.domains.steps
    }

    /// Returns the number of finds.
    fn probe(&mut self, literal: Literal) -> Result<usize, Infeasible> {
        let domains = &self.propagator.domains;
        let (mark, links, root) =
            (domains.mark(), self.links.len(), domains.model.alias(literal.var).root);
        if domains.truth(literal).is_some() || self.is_linked[root.index()] {
            return Ok(0);
        }
        match self.branch(literal) {
            None => self.propagator.domains.assign(literal, false)?,
            Some(on) => match self.branch(!literal) {
                None => self.propagator.domains.assign(literal, true)?,
                Some(off) => self.join(literal, &on, off)?,
            },
        }
        self.propagator.propagate(mark, self.limit)?;
        Ok(self.propagator.domains.mark() - mark + self.links.len() - links)
    }

    /// The roots that `literal` narrows, in order and with their domains, or `None` if it fails.
    fn branch(&mut self, literal: Literal) -> Option<Vec<(Var, IntSet)>> {
        let (mark, limit) = (self.propagator.domains.mark(), self.steps() + MAX_BRANCH_STEPS);
        let outcome = (self.propagator.domains.assign(literal, true))
            .and_then(|()| self.propagator.propagate(mark, limit));
        let mut narrowed = Vec::new();
        self.propagator.domains.undo(mark, |root, domain| narrowed.push((root, domain)));
        self.propagator.domains.steps += 3 * narrowed.len();
        outcome.ok()?;
        narrowed.sort_by_key(|change| change.0);
        narrowed.dedup_by_key(|change| change.0);
        Some(narrowed)
    }

    /// Keeps what holds whether `literal` is `on` or `off`.
    fn join(
        &mut self,
        literal: Literal,
        on: &[(Var, IntSet)],
        off: Vec<(Var, IntSet)>,
    ) -> Result<(), Infeasible> {
        let domains = &mut self.propagator.domains;
        let (own, subject) =
            (domains.model.alias(literal.var).root, self.subjects.of(domains.model, literal.var));
        for (var, if_off) in off {
            let Ok(place) = on.binary_search_by_key(&var, |change| change.0) else { continue };
            let if_on = &on[place].1;
            let stays_apart =
                subject.zip(self.subjects.of(domains.model, var)).is_some_and(|(a, b)| a != b);
            if let (Some(when_off), Some(when_on)) = (if_off.fixed(), if_on.fixed())
                && when_off != when_on
                && var != own
                && !stays_apart
            {
                self.links.push(Link { var, values: [when_off, when_on], literal });
                self.is_linked[var.index()] = true;
            }
            domains.restrict(var, &IntSet::union(&[if_off, if_on.clone()]))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Alias, Constraint, Control, Model};
    use crate::presolve::Settings;
    use crate::presolve::boolean::generators::{arithmetic, logic};
    use crate::presolve::check_rule::check_rule;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| if seed % 5 == 0 { arithmetic(seed) } else { logic(seed) });
    }

    #[test]
    fn both_values_together_narrow_one_integer_and_define_another() {
        let mut model = Model::default();
        let b = model.new_var(IntSet::range(0, 1));
        let [x, y] = [(); 2].map(|()| model.new_var(IntSet::range(0, 20)));
        let (on, off) = (Literal::from(b), !Literal::from(b));
        let cases = [(on, x, 2..=4), (off, x, 5..=9), (on, y, 7..=7), (off, y, 3..=3)];
        for (literal, var, values) in cases {
            let (set, control) = (values.into(), Control::If(literal));
            model.constraints.push(Constraint::Member { var, set, control });
        }
        let mut draft = Draft::new(model, &Settings::ALL);
        probe_all(&mut draft).unwrap();
        assert_eq!(draft.bounds(x), (2, 9));
        assert_eq!(draft.model.alias(y), Alias { root: b, scale: 4, offset: 3 });
    }
}
