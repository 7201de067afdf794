//! Union-find over affine relations. The parent links are the model's own aliases.

use num_integer::Integer;

use crate::model::{Alias, IntSet, MAX_VALUE, Model, Var};

/// The variables that share a root.
#[derive(Clone, Copy, Debug)]
struct Class {
    size: u32,
    /// No scale or offset in the class has a larger magnitude.
    max_scale: u32,
    max_offset: i64,
}

impl Class {
    /// What it becomes if its root is a function of another.
    fn mapped(self, scale: i64, offset: i64) -> Option<Self> {
        let max_scale = u32::try_from(scale.unsigned_abs()).ok()?.checked_mul(self.max_scale)?;
        let max_offset = (offset.checked_abs()?.checked_mul(self.max_scale.into())?)
            .checked_add(self.max_offset)
            .filter(|&offset| offset <= MAX_VALUE)?;
        Some(Self { max_scale, max_offset, ..self })
    }
}

pub(super) struct AffineClasses {
    /// By root.
    classes: Vec<Class>,
}

impl AffineClasses {
    /// Gives each variable of `model` an entry among its aliases.
    pub(super) fn new(model: &mut Model) -> Self {
        model.aliases = model.vars().map(|var| model.alias(var)).collect();
        let mut classes = vec![Class { size: 0, max_scale: 1, max_offset: 0 }; model.domains.len()];
        for alias in &model.aliases {
            let class = &mut classes[alias.root.index()];
            class.size += 1;
            class.max_scale = class.max_scale.max(alias.scale.unsigned_abs() as u32);
            class.max_offset = class.max_offset.max(alias.offset.abs());
        }
        Self { classes }
    }

    /// Gives a new variable a class of its own.
    pub(super) fn add(&mut self, model: &mut Model, var: Var) {
        model.aliases.push(Alias::of(var));
        self.classes.push(Class { size: 1, max_scale: 1, max_offset: 0 });
    }

    /// Points each variable straight at its root. Call it after merging, before the model is read.
    pub(super) fn flatten(&self, model: &mut Model) {
        for var in model.vars() {
            find(model, var);
        }
    }

    /// Merges two classes if the equation makes one root an integer function of the other.
    pub(super) fn equate(
        &mut self,
        model: &mut Model,
        terms: [(i64, Var); 2],
        mut rhs: i128,
    ) -> Option<()> {
        let mut sides = [(0, terms[0].1); 2];
        for (side, (coefficient, var)) in sides.iter_mut().zip(terms) {
            let (coefficient, alias) = (i128::from(coefficient), find(model, var));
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
        self.attach(model, child, Alias { root, scale, offset })
    }

    /// Whether the class of the root `child` stays within the limits under this scale and offset.
    pub(super) fn can_attach(&self, child: Var, scale: i64, offset: i64) -> bool {
        self.classes[child.index()].mapped(scale, offset).is_some()
    }

    /// Makes the root `child` an alias of another root, unless that is beyond the limits.
    pub(super) fn attach(&mut self, model: &mut Model, child: Var, alias: Alias) -> Option<()> {
        let joining = self.classes[child.index()].mapped(alias.scale, alias.offset)?;
        let class = &mut self.classes[alias.root.index()];
        class.size += joining.size;
        class.max_scale = class.max_scale.max(joining.max_scale);
        class.max_offset = class.max_offset.max(joining.max_offset);
        model.aliases[child.index()] = alias;
        let allowed = preimage(model.domain(child), alias);
        model.domains[alias.root.index()] = model.domain(alias.root).intersection(&allowed);
        Some(())
    }
}

/// Resolves `var`, and shortens its path to one step.
fn find(model: &mut Model, var: Var) -> Alias {
    let mut path = Vec::new();
    let mut top = var;
    while model.alias(model.alias(top).root).root != model.alias(top).root {
        path.push(top);
        top = model.alias(top).root;
    }
    for &member in path.iter().rev() {
        let (outer, inner) = (model.alias(member), model.alias(model.alias(member).root));
        // The limits on a class keep this from overflowing.
        model.aliases[member.index()] = Alias {
            root: inner.root,
            scale: outer.scale * inner.scale,
            offset: outer.scale * inner.offset + outer.offset,
        };
    }
    model.alias(var)
}

/// The values of the root at which `alias` lies in `set`.
pub(super) fn preimage(set: &IntSet, alias: Alias) -> IntSet {
    let (scale, offset) = (i128::from(alias.scale), i128::from(alias.offset));
    let narrow = |value: i128| value.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
    IntSet::from_ranges(set.ranges().iter().map(|&(min, max)| {
        let (from, to) = if scale > 0 { (min, max) } else { (max, min) };
        let (from, to) = (i128::from(from) - offset, i128::from(to) - offset);
        (narrow(Integer::div_ceil(&from, &scale)), narrow(Integer::div_floor(&to, &scale)))
    }))
}

/// The values of `alias` while its root lies in `set`. Those of a wide root keep their gaps filled.
pub(super) fn image(set: &IntSet, alias: Alias) -> IntSet {
    const MAX_LISTED: u128 = 1 << 10;
    let map = |value: i64| value.wrapping_mul(alias.scale).wrapping_add(alias.offset);
    if alias.scale.abs() > 1 && set.size() <= MAX_LISTED {
        return set.values().map(map).collect();
    }
    let ends = set.ranges().iter().map(|&(min, max)| (map(min), map(max)));
    IntSet::from_ranges(ends.map(|(from, to)| (from.min(to), from.max(to))))
}
