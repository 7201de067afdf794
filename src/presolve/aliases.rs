//! Finds variables that are affine functions of others, so that they can share one.

use num_integer::Integer;

use crate::model::{Constraint, Control, IntSet, MAX_VALUE, Model, Relation, Var};

/// `scale * root + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alias {
    pub(crate) root: Var,
    pub(crate) scale: i64,
    pub(crate) offset: i64,
}

/// The variables that share a root.
#[derive(Clone, Copy, Debug)]
struct Class {
    size: u32,
    /// No scale or offset in the class has a larger magnitude.
    max_scale: u32,
    max_offset: i64,
}

#[derive(Debug)]
pub(crate) struct Aliases {
    parents: Vec<Alias>,
    /// By root.
    classes: Vec<Class>,
    /// By root: the values that suit every variable in its class.
    domains: Vec<IntSet>,
}

impl Aliases {
    /// Each variable by itself, with `domains`, which lie within [`MAX_VALUE`].
    pub(super) fn new(model: &Model, domains: Vec<IntSet>) -> Self {
        Self {
            parents: model.vars().map(|root| Alias { root, scale: 1, offset: 0 }).collect(),
            classes: vec![Class { size: 1, max_scale: 1, max_offset: 0 }; domains.len()],
            domains,
        }
    }

    /// Merges the variables that the equations of `model` tie together, and says for each
    /// constraint whether that takes care of it.
    pub(super) fn merge_equations(&mut self, model: &Model) -> Vec<bool> {
        let merge = |constraint: &Constraint| match constraint {
            Constraint::Linear {
                terms,
                relation: Relation::Eq,
                rhs,
                control: Control::Always,
                ..
            } => terms[..].try_into().is_ok_and(|terms| self.equate(terms, *rhs).is_some()),
            _ => false,
        };
        let merged = model.constraints.iter().map(merge).collect();
        self.flatten(model);
        merged
    }

    /// Points each variable straight at its root, as [`get`](Self::get) needs after a merge.
    pub(super) fn flatten(&mut self, model: &Model) {
        for var in model.vars() {
            self.find(var);
        }
    }

    pub(super) fn fix(&mut self, root: Var, value: i64) {
        self.domains[root.index()] = IntSet::range(value, value);
    }

    pub(crate) fn get(&self, var: Var) -> Alias {
        self.parents[var.index()]
    }

    pub(crate) fn domain(&self, root: Var) -> &IntSet {
        &self.domains[root.index()]
    }

    /// Resolves `var`, and shortens its path to one step.
    fn find(&mut self, var: Var) -> Alias {
        let mut path = Vec::new();
        let mut top = var;
        while self.get(self.get(top).root).root != self.get(top).root {
            path.push(top);
            top = self.get(top).root;
        }
        for &member in path.iter().rev() {
            let (outer, inner) = (self.get(member), self.get(self.get(member).root));
            // The limits on a class keep this from overflowing.
            self.parents[member.index()] = Alias {
                root: inner.root,
                scale: outer.scale * inner.scale,
                offset: outer.scale * inner.offset + outer.offset,
            };
        }
        self.get(var)
    }

    /// Merges two classes if the equation makes one root an integer function of the other.
    pub(super) fn equate(&mut self, terms: [(i64, Var); 2], mut rhs: i128) -> Option<()> {
        let mut sides = [(0, terms[0].1); 2];
        for (side, (coefficient, var)) in sides.iter_mut().zip(terms) {
            let (coefficient, alias) = (i128::from(coefficient), self.find(var));
            rhs = rhs.checked_sub(coefficient * i128::from(alias.offset))?;
            *side = (coefficient * i128::from(alias.scale), alias.root);
        }
        if sides[0].1 == sides[1].1 || sides.iter().any(|side| side.0 == 0) {
            return None;
        }
        let divisor = sides[0].0.gcd(&sides[1].0);
        sides.sort_by_key(|&(coefficient, root)| {
            (coefficient.abs(), self.classes[root.index()].size)
        });
        let [(unit, child), (other, root)] = sides;
        if unit.abs() != divisor || rhs % divisor != 0 {
            return None;
        }
        let scale = i64::try_from(-other / unit).ok()?;
        let offset = i64::try_from(rhs.checked_div(unit)?).ok()?;
        self.attach(child, Alias { root, scale, offset })
    }

    fn attach(&mut self, child: Var, alias: Alias) -> Option<()> {
        let (joining, class) = (self.classes[child.index()], &mut self.classes[alias.root.index()]);
        let max_scale =
            u32::try_from(alias.scale.unsigned_abs()).ok()?.checked_mul(joining.max_scale)?;
        let max_offset = (alias.offset.checked_abs()?.checked_mul(joining.max_scale.into())?)
            .checked_add(joining.max_offset)
            .filter(|&offset| offset <= MAX_VALUE)?;
        class.size += joining.size;
        class.max_scale = class.max_scale.max(max_scale);
        class.max_offset = class.max_offset.max(max_offset);
        self.parents[child.index()] = alias;
        let allowed = preimage(&self.domains[child.index()], alias);
        let domain = &mut self.domains[alias.root.index()];
        *domain = domain.intersection(&allowed);
        Some(())
    }
}

/// The values of the root at which `alias` lies in `set`.
fn preimage(set: &IntSet, alias: Alias) -> IntSet {
    let (scale, offset) = (i128::from(alias.scale), i128::from(alias.offset));
    let narrow = |value: i128| value.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
    IntSet::from_ranges(set.ranges().iter().map(|&(min, max)| {
        let (from, to) = if scale > 0 { (min, max) } else { (max, min) };
        let (from, to) = (i128::from(from) - offset, i128::from(to) - offset);
        (narrow(Integer::div_ceil(&from, &scale)), narrow(Integer::div_floor(&to, &scale)))
    }))
}
