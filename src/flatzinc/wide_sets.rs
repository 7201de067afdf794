//! Set variables over a wide universe, which wait until all their constraints have been read. If those
//! show that each has few members, the sets become [lists](super::listed_sets). Otherwise they get a
//! Boolean for each element after all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Position;
use super::listed_sets::{Formulas, ListedSet, Members};
use super::scope::Scope;
use super::syntax::{Call, Declaration, Expr, Item, Kind};
use super::value::{Sort, Value};
use crate::model::{Constraint, Control, IntSet, Literal, MAX_VALUE, SetOperation, SetVar, Var};

/// A universe with more elements than this is wide. `mznlib` has the same limit.
const MAX_NARROW: u128 = 4096;
/// A formula on two lists compares each two slots.
const MAX_SLOTS: u128 = 1024;

#[derive(Default)]
pub(super) struct WideSets {
    /// By name: the place of a set among `universes`.
    numbers: FxHashMap<String, usize>,
    universes: Vec<IntSet>,
    /// The names of the sets, and of the arrays that hold them.
    names: FxHashSet<String>,
    items: Vec<(Item, Position)>,
    /// Those of the names that are to be printed, if their declarations do not say so.
    pub(super) shown: Vec<String>,
}

/// A set in a constraint.
#[derive(Clone)]
enum Operand {
    Wide(usize),
    Plain(SetVar),
}

/// A set in terms of others.
enum Term {
    Values { values: Vec<Var>, present: Vec<Var> },
    Combined(SetOperation, [Operand; 2]),
}

/// A constraint on wide sets.
enum Statement {
    Size(usize, Var),
    Equals(Term, Operand),
    Has(usize, Var, Control),
    /// Each pair is a subset and its superset. All of them are, or else not all.
    Includes(Vec<[Operand; 2]>, bool, Control),
}

/// Where a set gets its slots from.
enum Source {
    /// The index of a statement.
    Definition(usize),
    /// It has at most this many members.
    Size(usize),
}

impl WideSets {
    /// Keeps `item` if it has to wait, and otherwise gives it back.
    pub(super) fn hold(&mut self, item: Item, position: Position) -> Option<Item> {
        match &item {
            Item::Declaration(Declaration {
                name,
                kind: Kind::Set(universe),
                length: None,
                value: None,
                ..
            }) if is_wide(universe) && self.names.insert(name.clone()) => {
                self.numbers.insert(name.clone(), self.universes.len());
                self.universes.push(universe.clone());
            }
            _ if self.names.is_empty() => return Some(item),
            Item::Declaration(Declaration { name, value: Some(value), .. })
                if self.is_in(value) =>
            {
                self.names.insert(name.clone());
            }
            Item::Constraint { call, .. } if call.arguments.iter().any(|expr| self.is_in(expr)) => {
            }
            _ => return Some(item),
        }
        self.items.push((item, position));
        None
    }

    pub(super) fn holds(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    fn is_in(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Name(name) | Expr::Subscript(name, _) => self.holds(name),
            Expr::Array(elements) => elements.iter().any(|element| self.is_in(element)),
            Expr::Call(call) => call.arguments.iter().any(|argument| self.is_in(argument)),
            _ => false,
        }
    }

    /// The items that are left to add. `annotations` are those of the solve item.
    pub(super) fn release(
        mut self,
        annotations: &[Expr],
        scope: &mut Scope,
    ) -> Vec<(Item, Position)> {
        // A search on a set decides its Booleans.
        if annotations.iter().any(|annotation| self.is_in(annotation)) {
            return self.items;
        }
        let Some(lists) = self.list(scope) else { return self.items };
        self.items.retain_mut(|(item, _)| {
            let Item::Declaration(Declaration { name, value, .. }) = item else { return false };
            if let Some(&number) = self.numbers.get(name) {
                let list = Value::ListedSet(Box::new(lists[number].clone()));
                value.get_or_insert(Expr::Resolved(Box::new(list)));
            }
            true
        });
        self.items
    }

    /// Makes a list for each set and posts the constraints, unless that cannot be done for all.
    fn list(&self, scope: &mut Scope) -> Option<Vec<ListedSet>> {
        let calls = self.items.iter().filter_map(|(item, _)| match item {
            Item::Constraint { call, .. } => Some(call),
            _ => None,
        });
        let statements: Vec<_> = calls.map(|call| self.read(call, scope)).collect::<Option<_>>()?;
        let (sources, sizes) = self.sources(&statements, scope)?;
        let mut listed: Vec<&Operand> = Vec::new();
        for statement in &statements {
            match statement {
                Statement::Equals(term, set) => {
                    size_of(term, &sizes)?;
                    listed.extend(term.listed().iter().chain([set]));
                }
                Statement::Includes(pairs, ..) => listed.extend(pairs.iter().map(|pair| &pair[0])),
                Statement::Size(..) | Statement::Has(..) => {}
            }
        }
        let mut greatest =
            self.universes.iter().filter_map(IntSet::bounds).map(|ends| ends.1).max()?;
        for operand in listed {
            if let Operand::Plain(set) = operand {
                let set = &set.possible();
                (set.size() <= MAX_SLOTS && is_within_reach(set)).then_some(())?;
                greatest = set.bounds().map_or(greatest, |ends| ends.1.max(greatest));
            }
        }
        let formulas = Formulas { model: &mut scope.model, vacant: greatest + 1 };
        let lists = vec![None; sizes.len()];
        let universes = &self.narrowed_universes(&statements);
        Some(Builder { formulas, universes, lists }.build(statements, sources))
    }

    /// Without the elements that a superset rules out, which a search would have to try one by one.
    fn narrowed_universes(&self, statements: &[Statement]) -> Vec<IntSet> {
        let mut universes = self.universes.clone();
        for statement in statements {
            let Statement::Includes(pairs, true, Control::Always) = statement else { continue };
            for pair in pairs {
                if let [Operand::Wide(set), Operand::Plain(superset)] = pair {
                    universes[*set] = universes[*set].intersection(&superset.possible());
                }
            }
        }
        universes
    }

    fn read(&self, call: &Call, scope: &mut Scope) -> Option<Statement> {
        let (mut name, mut arguments) = (call.name.as_str(), &call.arguments[..]);
        let var = |expr: &Expr, sort: Sort, scope: &mut Scope| {
            scope.evaluate(expr).and_then(|value| scope.var(&value, sort)).ok()
        };
        let mut control = Control::Always;
        for (suffix, form) in [("_reif", Control::Iff as fn(Literal) -> _), ("_imp", Control::If)] {
            if let Some((plain, (last, rest))) =
                call.name.strip_suffix(suffix).zip(arguments.split_last())
            {
                (name, arguments, control) =
                    (plain, rest, form(var(last, Sort::Bool, scope)?.into()));
            }
        }
        let wide = |expr: &Expr| self.numbers.get(expr.as_annotation()?.0).copied();
        let operand = |expr: &Expr, scope: &mut Scope| match wide(expr) {
            Some(number) => Some(Operand::Wide(number)),
            None => {
                scope.evaluate(expr).and_then(|set| scope.set_var(&set)).ok().map(Operand::Plain)
            }
        };
        let mut operands =
            |[left, right]: [&Expr; 2]| Some([operand(left, scope)?, operand(right, scope)?]);
        Some(match (name, arguments) {
            ("set_in", [element, set]) => {
                Statement::Has(wide(set)?, var(element, Sort::Int, scope)?, control)
            }
            ("set_subset", [small, large]) | ("set_superset", [large, small]) => {
                Statement::Includes(vec![operands([small, large])?], true, control)
            }
            ("set_eq" | "set_ne", [left, right]) => {
                let pairs = vec![operands([left, right])?, operands([right, left])?];
                Statement::Includes(pairs, name == "set_eq", control)
            }
            _ if control != Control::Always => return None,
            ("set_card", [set, size]) => Statement::Size(wide(set)?, var(size, Sort::Int, scope)?),
            ("rustcp_set_of_values", [values, present, set]) => {
                let [values, present] =
                    [(values, Sort::Int), (present, Sort::Bool)].map(|(expr, sort)| {
                        scope.evaluate(expr).and_then(|value| scope.vars(&value, sort)).ok()
                    });
                let (values, present) = (values?.to_vec(), present?.to_vec());
                (values.len() == present.len()).then_some(())?;
                Statement::Equals(Term::Values { values, present }, operand(set, scope)?)
            }
            (_, [left, right, result]) => {
                let term = Term::Combined(operation(name)?, operands([left, right])?);
                Statement::Equals(term, operand(result, scope)?)
            }
            _ => return None,
        })
    }

    /// The sets in an order in which they can be listed, and by set the number of its slots.
    fn sources(
        &self,
        statements: &[Statement],
        scope: &Scope,
    ) -> Option<(Sources, Vec<Option<u128>>)> {
        let (mut sources, mut sizes) = (Vec::new(), vec![None; self.universes.len()]);
        // A set is free only if nothing defines it, or if the definitions go round in a circle.
        let mut is_defined = vec![false; sizes.len()];
        for statement in statements {
            if let Statement::Equals(_, Operand::Wide(set)) = statement {
                is_defined[*set] = true;
            }
        }
        let mut may_free_any = false;
        while sources.len() < sizes.len() {
            let before = sources.len();
            for (index, statement) in statements.iter().enumerate() {
                let found = match *statement {
                    Statement::Equals(ref term, Operand::Wide(set)) => {
                        size_of(term, &sizes).map(|size| (set, size, Source::Definition(index)))
                    }
                    Statement::Size(set, size) if may_free_any || !is_defined[set] => {
                        let most =
                            scope.model.domain(size).bounds().map_or(0, |ends| ends.1.max(0));
                        let slots = most as u128;
                        let is_few =
                            slots <= MAX_SLOTS && 16 * slots.pow(2) <= self.universes[set].size();
                        is_few.then_some((set, slots, Source::Size(most as usize)))
                    }
                    _ => None,
                };
                if let Some((set, size, source)) = found.filter(|found| sizes[found.0].is_none()) {
                    sizes[set] = Some(size);
                    sources.push((set, source));
                }
            }
            if sources.len() == before && std::mem::replace(&mut may_free_any, true) {
                return None;
            }
        }
        Some((sources, sizes))
    }
}

/// Sets, each with its source.
type Sources = Vec<(usize, Source)>;

fn is_wide(universe: &IntSet) -> bool {
    universe.size() > MAX_NARROW && is_within_reach(universe)
}

/// Whether a variable can take each element, and a value above them.
fn is_within_reach(set: &IntSet) -> bool {
    set.bounds().is_none_or(|(min, max)| -MAX_VALUE < min && max < MAX_VALUE - 1)
}

fn operation(name: &str) -> Option<SetOperation> {
    Some(match name {
        "set_union" => SetOperation::Union,
        "set_intersect" => SetOperation::Intersection,
        "set_diff" => SetOperation::Difference,
        "set_symdiff" => SetOperation::SymmetricDifference,
        _ => return None,
    })
}

impl Term {
    /// The operands whose slots it takes.
    fn listed(&self) -> &[Operand] {
        match self {
            Self::Values { .. } => &[],
            Self::Combined(SetOperation::Intersection, sets @ [Operand::Plain(_), _]) => &sets[1..],
            Self::Combined(SetOperation::Intersection | SetOperation::Difference, sets) => {
                &sets[..1]
            }
            Self::Combined(_, sets) => sets,
        }
    }
}

/// The number of slots of `term`, if its sets have theirs and they are not too many.
fn size_of(term: &Term, sizes: &[Option<u128>]) -> Option<u128> {
    let size = |operand: &Operand| match operand {
        Operand::Wide(set) => sizes[*set],
        Operand::Plain(set) => Some(set.sure.size() + set.members.len() as u128),
    };
    let slots = match term {
        Term::Values { values, .. } => values.len() as u128,
        Term::Combined(_, [left, right]) => {
            size(left).and(size(right)).and(term.listed().iter().map(size).sum())?
        }
    };
    (slots <= MAX_SLOTS).then_some(slots)
}

struct Builder<'a> {
    formulas: Formulas<'a>,
    universes: &'a [IntSet],
    lists: Vec<Option<ListedSet>>,
}

impl Builder<'_> {
    fn build(mut self, statements: Vec<Statement>, sources: Sources) -> Vec<ListedSet> {
        let mut statements: Vec<_> = statements.into_iter().map(Some).collect();
        for (set, source) in sources {
            self.lists[set] = Some(match source {
                Source::Size(most) => self.formulas.free(&self.universes[set], most),
                Source::Definition(index) => match statements[index].take() {
                    Some(Statement::Equals(term, set)) => self.evaluate(&term, &set),
                    _ => unreachable!("a definition is an equation, and is used once"),
                },
            });
        }
        for statement in statements.into_iter().flatten() {
            let constraint = self.constraint(statement);
            self.formulas.add(constraint);
        }
        self.lists.into_iter().flatten().collect()
    }

    fn list(&self, set: usize) -> ListedSet {
        self.lists[set].clone().expect("the sources are in order")
    }

    fn members(&self, operand: &Operand) -> Members {
        match operand {
            Operand::Wide(set) => Members::Listed(self.list(*set)),
            Operand::Plain(set) => Members::Plain(set.clone()),
        }
    }

    /// The list for `term`, which is to equal the set `result`.
    fn evaluate(&mut self, term: &Term, result: &Operand) -> ListedSet {
        let (operation, [left, right]) = match term {
            Term::Values { values, present } => {
                let universe = match result {
                    Operand::Wide(set) => self.universes[*set].clone(),
                    Operand::Plain(set) => set.possible(),
                };
                return self.formulas.values(values, present, &universe);
            }
            Term::Combined(operation, sets) => {
                (operation, sets.each_ref().map(|set| self.members(set)))
            }
        };
        let formulas = &mut self.formulas;
        let slots = match (operation, &left) {
            (SetOperation::Union, _) => [formulas.slots(&left), formulas.slots(&right)].concat(),
            (SetOperation::Intersection, Members::Plain(_)) => formulas.filter(&right, &left, true),
            (SetOperation::Intersection, _) => formulas.filter(&left, &right, true),
            (SetOperation::Difference, _) => formulas.filter(&left, &right, false),
            (SetOperation::SymmetricDifference, _) => {
                [formulas.filter(&left, &right, false), formulas.filter(&right, &left, false)]
                    .concat()
            }
        };
        formulas.list(slots)
    }

    fn constraint(&mut self, statement: Statement) -> Constraint {
        let (pairs, holds, control) = match statement {
            Statement::Size(set, size) => return self.formulas.has_size(&self.list(set), size),
            Statement::Has(set, element, control) => {
                let literals =
                    [self.formulas.has(&Members::Listed(self.list(set)), element)].into();
                return Constraint::Conjunction { literals, control };
            }
            Statement::Equals(term, set) => {
                let (left, right) =
                    (Members::Listed(self.evaluate(&term, &set)), self.members(&set));
                (vec![[left.clone(), right.clone()], [right, left]], true, Control::Always)
            }
            Statement::Includes(pairs, holds, control) => {
                let members = |pair: &[Operand; 2]| pair.each_ref().map(|set| self.members(set));
                (pairs.iter().map(members).collect(), holds, control)
            }
        };
        let literals =
            pairs.iter().flat_map(|[small, large]| self.formulas.inclusions(small, large));
        if holds {
            Constraint::Conjunction { literals: literals.collect(), control }
        } else {
            Constraint::Clause { literals: literals.map(|literal| !literal).collect(), control }
        }
    }
}
