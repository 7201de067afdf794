//! Finds Booleans that are the direct encoding of an integer (Walsh, "SAT v CSP", CP 2000), and
//! defines each as `x = v`. An engine then makes them the integer's own literals.
//!
//! One of the Booleans is true, and either each implies a value, or an equation sums them up to one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::reading::{Side, side};
use crate::model::{Constraint, Control, IntSet, Literal, Model, Relation, Var};
use crate::presolve::draft::Draft;
use crate::presolve::normal_form::normal_form;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "value-encodings",
    apply: define_literals,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// An integer with two values is an alias of a Boolean already.
const MIN_VALUES: usize = 3;

/// Literals on different roots, of which one is true.
struct Choice {
    literals: Vec<Literal>,
    sides: Vec<Side>,
    /// Whether only one is.
    is_exclusive: bool,
}

/// By literal of a choice, the value that it gives to `integer`. No two are the same.
struct Encoding {
    integer: Var,
    values: Vec<i64>,
    /// The constraints that say so.
    sources: Vec<usize>,
}

impl Encoding {
    fn new(integer: Var, values: Vec<i64>, sources: Vec<usize>) -> Option<Self> {
        let are_distinct =
            IntSet::from_values(values.iter().copied()).size() == values.len() as u128;
        are_distinct.then_some(Self { integer, values, sources })
    }
}

/// By a literal and an integer: the value that the literal implies, and the constraint that does.
#[derive(Default)]
struct Implications {
    values: FxHashMap<(Side, Var), (i64, usize)>,
    /// By literal: the first integer that it gives a value.
    integers: FxHashMap<Side, Var>,
    /// The roots of the Booleans that stand for a statement about some integer.
    atoms: FxHashSet<Var>,
}

fn define_literals(draft: &mut Draft) -> Changes {
    let numbered = draft.model.constraints.iter().enumerate();
    let choices: Vec<(usize, Choice)> =
        numbered.filter_map(|(index, each)| Some((index, choice(draft, each)?))).collect();
    if choices.is_empty() {
        return Ok(0);
    }
    let (mut implications, mut occurrences) = (Implications::new(&draft.model), None);
    let (mut found, mut replaced) = (Vec::new(), FxHashSet::default());
    for (index, choice) in choices {
        let encoding = implications.encoding(&choice).or_else(|| {
            // A Boolean can be the literal of only one integer.
            let is_free = !choice.sides.iter().any(|side| implications.atoms.contains(&side.0));
            (choice.is_exclusive && is_free).then_some(())?;
            let occurrences = occurrences.get_or_insert_with(|| Occurrences::new(&draft.model));
            by_equation(draft, occurrences, &choice)
        });
        if let Some(encoding) = encoding {
            implications.atoms.extend(choice.sides.iter().map(|side| side.0));
            replaced.insert(index);
            found.push((index, choice, encoding));
        }
    }
    for (index, choice, Encoding { integer, values, sources }) in &found {
        draft.restrict(*integer, &values.iter().copied().collect())?;
        for (&literal, &value) in choice.literals.iter().zip(values) {
            let definition = Constraint::equation([(1, *integer)], value, Control::Iff(literal));
            draft.add_constraint(definition, *index);
        }
        replaced.extend(sources);
    }
    draft.remove_constraints(replaced);
    Ok(found.len())
}

fn choice(draft: &Draft, constraint: &Constraint) -> Option<Choice> {
    let (literals, is_exclusive) = match constraint {
        Constraint::Clause { literals, control: Control::Always }
            if literals.len() >= MIN_VALUES =>
        {
            (literals.to_vec(), false)
        }
        Constraint::Linear {
            terms, relation: Relation::Eq, rhs, control: Control::Always, ..
        } if terms.len() >= MIN_VALUES => {
            ([1, -1].into_iter().find_map(|sign| exactly_one(draft, terms, *rhs, sign))?, true)
        }
        _ => return None,
    };
    let sides = literals.iter().map(|&literal| side(&draft.model, literal));
    let sides: Vec<Side> = sides.collect::<Option<_>>()?;
    let mut roots: Vec<Var> = sides.iter().map(|side| side.0).collect();
    roots.sort_unstable();
    let is_choice = roots.is_sorted_by(|a, b| a < b) && !draft.model.touches_float(constraint);
    is_choice.then_some(Choice { literals, sides, is_exclusive })
}

/// The literals, if the equation times `sign` says that exactly one of them is true.
fn exactly_one(draft: &Draft, terms: &[(i64, Var)], rhs: i128, sign: i64) -> Option<Vec<Literal>> {
    let literal = |&(coefficient, var): &(i64, Var)| {
        let suits = coefficient.unsigned_abs() == 1 && draft.bounds(var) == (0, 1);
        suits.then_some(Literal { var, positive: coefficient == sign })
    };
    let literals: Vec<Literal> = terms.iter().map(literal).collect::<Option<_>>()?;
    let negated = literals.iter().filter(|literal| !literal.positive).count() as i128;
    (rhs == i128::from(sign) * (1 - negated)).then_some(literals)
}

impl Implications {
    fn new(model: &Model) -> Self {
        let mut implications = Self::default();
        for (index, constraint) in model.constraints.iter().enumerate() {
            let Constraint::Linear { terms, relation, control, .. } = constraint else { continue };
            if let (1, Control::Iff(literal)) = (terms.len(), control) {
                implications.atoms.extend(model.open_root(literal.var));
            }
            let cause = match (terms.len(), relation, *control) {
                (1, Relation::Eq, Control::If(literal) | Control::Iff(literal)) => literal,
                (1, Relation::Ne, Control::Iff(literal)) => !literal,
                _ => continue,
            };
            if let Some(side) = side(model, cause)
                && let Some(form) = normal_form(model, constraint)
                && let [(coefficient, integer)] = form.terms[..]
                && let Some(value) = exact_quotient(form.rhs, coefficient)
                && !model.touches_float(constraint)
            {
                implications.values.insert((side, integer), (value, index));
                implications.integers.entry(side).or_insert(integer);
            }
        }
        implications
    }

    /// Literals that imply different values exclude each other, even if only a clause joins them.
    fn encoding(&self, choice: &Choice) -> Option<Encoding> {
        let integer = *self.integers.get(&choice.sides[0])?;
        let implied = choice.sides.iter().map(|&side| self.values.get(&(side, integer)).copied());
        let (values, sources) = implied.collect::<Option<_>>()?;
        Encoding::new(integer, values, sources)
    }
}

fn exact_quotient(dividend: i128, divisor: i128) -> Option<i64> {
    (dividend.checked_rem(divisor)? == 0).then(|| (dividend / divisor).try_into().ok())?
}

fn by_equation(draft: &mut Draft, occurrences: &Occurrences, choice: &Choice) -> Option<Encoding> {
    // The equation leaves out at most one of the Booleans, or two would give the same value.
    let mut candidates = choice.sides[..2].iter().flat_map(|side| occurrences.of(side.0));
    let length = choice.sides.len();
    candidates.find_map(|index| match &draft.model.constraints[index] {
        Constraint::Linear { terms, relation: Relation::Eq, control: Control::Always, .. }
            if (length..=length + 1).contains(&terms.len()) =>
        {
            draft.spend(8 * length).then(|| solve_equation(&draft.model, index, choice))?
        }
        _ => None,
    })
}

/// Solves an equation on the Booleans of `choice` and one integer, for each way to choose.
fn solve_equation(model: &Model, index: usize, choice: &Choice) -> Option<Encoding> {
    let constraint = &model.constraints[index];
    let form = normal_form(model, constraint).filter(|_| !model.touches_float(constraint))?;
    let mut coefficients: FxHashMap<Var, i128> =
        form.terms.iter().map(|&(coefficient, root)| (root, coefficient)).collect();
    // What is left for the integer if no literal is true, and what each takes of that if it is.
    let (mut rest, mut shares) = (form.rhs, Vec::new());
    for &(root, is_high) in &choice.sides {
        let (coefficient, (min, max)) =
            (coefficients.remove(&root).unwrap_or(0), model.domain(root).bounds()?);
        let (if_false, if_true) = if is_high { (min, max) } else { (max, min) };
        rest = rest.checked_sub(coefficient.checked_mul(if_false.into())?)?;
        shares.push(coefficient.checked_mul(i128::from(if_true) - i128::from(if_false))?);
    }
    let [(integer, coefficient)] = Vec::from_iter(coefficients)[..] else { return None };
    if model.domain(integer).size() < MIN_VALUES as u128 {
        return None;
    }
    let values = shares.iter().map(|&share| exact_quotient(rest.checked_sub(share)?, coefficient));
    Encoding::new(integer, values.collect::<Option<_>>()?, vec![index])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Strength;
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn encodings(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let literals = case.many(3..=4, |case| match case.rng.u32(..8) {
            0 => case.literal(),
            _ => Literal { var: case.interval(0..=1), positive: case.rng.bool() },
        });
        let term = |weight: i64, literal: &Literal| {
            (if literal.positive { weight } else { -weight }, literal.var)
        };
        for _ in 0..case.pick(&[1, 1, 2]) {
            let sign = case.pick(&[1, -1]);
            let negated = literals.iter().filter(|literal| !literal.positive).count() as i64;
            let rhs = sign * (case.pick(&[1, 1, 1, 1, 2]) - negated);
            let choice = match case.rng.u32(..4) {
                0 => Constraint::Clause { literals: literals[..].into(), control: Control::Always },
                _ => Constraint::equation(
                    literals.iter().map(|each| term(sign, each)),
                    rhs,
                    Control::Always,
                ),
            };
            case.add(choice);

            let (integer, factor) = (case.int_in(-1..=3), case.pick(&[1, 1, -1, 2]));
            let mut values = [-1, 0, 1, 2, case.pick(&[3, 2])];
            case.rng.shuffle(&mut values);
            if case.rng.bool() {
                let terms = literals.iter().zip(values).map(|(each, value)| term(value, each));
                let terms = terms.filter(|term| term.0 != 0).chain([(factor, integer)]);
                case.add(Constraint::equation(terms, sign, Control::Always));
                continue;
            }
            for (&literal, value) in literals.iter().zip(values) {
                let (relation, control) = case.pick(&[
                    (Relation::Eq, Control::If(literal)),
                    (Relation::Eq, Control::If(literal)),
                    (Relation::Eq, Control::Iff(literal)),
                    (Relation::Ne, Control::Iff(!literal)),
                    (Relation::Ne, Control::If(!literal)),
                ]);
                let (terms, rhs) = ([(factor, integer)].into(), value.into());
                case.add(Constraint::Linear {
                    terms,
                    relation,
                    rhs,
                    control,
                    strength: Strength::Default,
                });
            }
        }
        case.finish()
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, encodings);
    }
}
