//! Singleton columns (Andersen and Andersen, 1995): takes out the variables that only one row has.
//!
//! The slack of an equation leaves up to two inequalities, and none if it is implied free. That of
//! an inequality goes to its best end. A row goes with a reifying Boolean that nothing reads.

use super::pool::Pool;
use super::row::{Row, Term, is_range, replace};
use crate::model::{Control, Relation, Strength, Var};
use crate::presolve::draft::Draft;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "singletons",
    apply: remove_singletons,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

fn remove_singletons(draft: &mut Draft) -> Changes {
    let (occurrences, is_protected) = (Occurrences::new(&draft.model), draft.protected());
    let mut counts: Vec<usize> = draft.model.vars().map(|var| occurrences.of(var).len()).collect();
    let mut edits = Vec::new();
    // A definition tends to come before its uses, so this way a whole chain can go.
    for index in (0..draft.model.constraints.len()).rev() {
        let (model, constraint) = (&draft.model, &draft.model.constraints[index]);
        let is_lone = |root: Var| counts[root.index()] == 1 && !is_protected[root.index()];
        let mut has_lone = false;
        constraint.for_each_var(|var| has_lone |= is_lone(model.alias(var).root));
        let Some(row) = has_lone.then(|| Row::read(model, constraint)).flatten() else { continue };
        let Some(rest) = without_singletons(draft, &row, is_lone) else { continue };
        for term in &row.terms {
            counts[term.root.index()] = counts[term.root.index()] + rest.len() - 1;
        }
        if let Some(root) = row.control_root(&draft.model).filter(|_| rest.len() > 1) {
            counts[root.index()] += 1;
        }
        edits.push((index, rest.iter().map(Row::to_constraint).collect()));
    }
    Ok(replace(draft, edits))
}

/// Eliminates what it can of the lone roots of `row`, and returns the rows that take its place.
fn without_singletons(
    draft: &mut Draft,
    row: &Row,
    is_lone: impl Fn(Var) -> bool,
) -> Option<Vec<Row>> {
    let model = &draft.model;
    let control = row.control_root(model);
    let is_slack = |term: &Term| is_lone(term.root) && Some(term.root) != control;
    let mut slacks: Vec<Term> = row.terms.iter().copied().filter(is_slack).collect();
    match (row.control, row.relation) {
        (Control::Iff(literal), _) => {
            let root = control.filter(|&root| is_lone(root) && row.term(root).is_none())?;
            let row = row.clone();
            draft.eliminate([root], move |values| {
                values.set(literal.var, (row.holds(values) == literal.positive).into());
            });
            Some(Vec::new())
        }
        (_, Relation::Le) if !slacks.is_empty() => {
            let mut rest = without(row, &slacks);
            rest.rhs -= slacks.iter().map(Term::least).sum::<i64>();
            draft.eliminate(roots(&slacks), move |values| {
                slacks.iter().for_each(|term| values.set(term.root, term.least() / term.weight));
            });
            Some(vec![rest])
        }
        // The search looks for the objective's terms in its equation.
        (_, Relation::Eq) if !row.has_objective(model) => {
            slacks.retain(|term| is_range(model, term.root));
            open_equation(draft, row, Pool::gather(slacks))
        }
        _ => None,
    }
}

fn open_equation(draft: &mut Draft, row: &Row, slack: Pool) -> Option<Vec<Row>> {
    let rest = Row { relation: Relation::Le, ..without(row, &slack.terms) };
    let mut sides = vec![
        Row { rhs: rest.rhs - slack.least, ..rest.clone() },
        Row { rhs: rest.rhs - slack.greatest, ..rest.clone() }.times(-1),
    ];
    sides.retain(|side| side.greatest() > side.rhs);
    if slack.terms.is_empty() || row.strength == Strength::Domain && !sides.is_empty() {
        return None;
    }
    draft.eliminate(roots(&slack.terms), move |values| slack.share_out(rest.slack(values), values));
    Some(sides)
}

fn roots(terms: &[Term]) -> Vec<Var> {
    terms.iter().map(|term| term.root).collect()
}

fn without(row: &Row, terms: &[Term]) -> Row {
    let (mut rest, mut gone) = (row.clone(), roots(terms));
    gone.sort_unstable();
    rest.terms.retain(|term| gone.binary_search(&term.root).is_err());
    rest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::{definitions, sparse_rows};

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| if seed % 4 == 0 { definitions(seed) } else { sparse_rows(seed) });
    }
}
