//! Which atoms cannot be true together. If one of two such is at least the other, the other is false.

use rustc_hash::FxHashMap;

use crate::model::{Constraint, Control, Literal, Model, Relation, Var};
use crate::presolve::normal_form::normal_form;
use crate::presolve::symmetry::group::{Node, Permutation};
use crate::presolve::symmetry::points::Point;

/// A root and one of its values.
type Atom = (Var, i64);

/// An atom keeps this many of its at-most-ones, so that a query is quick.
const MAX_GROUPS: usize = 64;

pub(super) struct Exclusions<'a> {
    points: &'a [Point],
    /// By atom that moves: the indices of the constraints that are at-most-ones on it, ascending.
    groups: FxHashMap<Atom, Vec<usize>>,
}

impl<'a> Exclusions<'a> {
    pub(super) fn new(model: &Model, points: &'a [Point], generators: &[Permutation]) -> Self {
        let moved = generators.iter().flatten().map(|&(node, _)| points[node as usize]);
        let booleans = moved.filter(|point| matches!(point, Point::Atom { whole: None, .. }));
        let mut groups: FxHashMap<Atom, Vec<usize>> =
            booleans.map(|atom| ((atom.root(), atom.value()), Vec::new())).collect();
        for (index, constraint) in model.constraints.iter().enumerate() {
            for atom in at_most_one(model, constraint).into_iter().flatten() {
                if let Some(list) = groups.get_mut(&atom).filter(|list| list.len() < MAX_GROUPS) {
                    list.push(index);
                }
            }
        }
        Self { points, groups }
    }

    /// Whether two different points are known to be atoms that exclude each other.
    pub(super) fn has(&self, one: Node, other: Node) -> bool {
        let [one, other] = [one, other].map(|node| self.points[node as usize]);
        let groups = |atom: Point| {
            self.groups.get(&(atom.root(), atom.value())).map_or(&[][..], Vec::as_slice)
        };
        let others = groups(other);
        matches!((one, other), (Point::Atom { .. }, Point::Atom { .. }))
            && (one.root() == other.root()
                || groups(one).iter().any(|group| others.binary_search(group).is_ok()))
    }
}

/// Atoms of which the constraint lets at most one be true.
fn at_most_one(model: &Model, constraint: &Constraint) -> Option<Vec<Atom>> {
    match constraint {
        Constraint::Clause { literals, control: Control::Always } if literals.len() == 2 => {
            literals.iter().map(|&literal| atom_of(model, !literal)).collect()
        }
        Constraint::Linear { relation: Relation::Le, control: Control::Always, .. } => {
            heavy_atoms(model, constraint, 1)
        }
        Constraint::Linear { relation: Relation::Eq, control: Control::Always, .. } => {
            let sides = [1, -1].into_iter().filter_map(|sign| heavy_atoms(model, constraint, sign));
            sides.max_by_key(Vec::len)
        }
        _ => None,
    }
}

fn atom_of(model: &Model, literal: Literal) -> Option<Atom> {
    let root = model.open_root(literal.var)?;
    let (min, max) = model.domain(root).bounds()?;
    Some((root, if literal.positive == (model.alias(literal.var).scale > 0) { max } else { min }))
}

/// In a sum times `sign`, the extreme values that each take more than half of the slack.
fn heavy_atoms(model: &Model, constraint: &Constraint, sign: i128) -> Option<Vec<Atom>> {
    let form = normal_form(model, constraint)?;
    let (mut slack, mut weighted) = (form.rhs.checked_mul(sign)?, Vec::new());
    for (coefficient, root) in form.terms {
        let (coefficient, (min, max)) = (sign * coefficient, model.domain(root).bounds()?);
        let (light, heavy) = if coefficient > 0 { (min, max) } else { (max, min) };
        slack = slack.checked_sub(coefficient.checked_mul(light.into())?)?;
        let weight = coefficient.checked_mul(i128::from(heavy) - i128::from(light))?;
        weighted.push((weight, (root, heavy)));
    }
    Some(weighted.into_iter().filter(|term| term.0 > slack / 2).map(|term| term.1).collect())
}
