//! Draws linear constraints, so that those that differ only in how they are written look alike.

use super::alphabets::compared_roots;
use super::canvas::{Canvas, Tag};
use crate::model::{Constraint, Control, Relation};
use crate::presolve::normal_form::{NormalForm, normal_form};
use crate::presolve::symmetry::group::Node;

/// Gives `None` if the numbers overflow.
pub(super) fn draw(canvas: &mut Canvas<'_>, constraint: &Constraint) -> Option<()> {
    let mut form = normal_form(canvas.model, constraint)?;
    let mut control = constraint.control();
    if let (Relation::Ne, Control::Iff(literal)) = (form.relation, control) {
        (form.relation, control) = (Relation::Eq, Control::Iff(!literal));
    }
    let node = match draw_on_names(canvas, &form) {
        Some(node) => node,
        None if form.relation == Relation::Le => draw_sum(canvas, &form, 1)?,
        None => {
            // An equation has no sign of its own. If neither stands out, it is drawn with both.
            let [plain, negated] = [1, -1].map(|sign| signature(canvas, &form, sign));
            let node = draw_sum(canvas, &form, if plain? <= negated? { 1 } else { -1 })?;
            if plain == negated {
                let twin = draw_sum(canvas, &form, -1)?;
                canvas.edge(node, twin, Tag::Negation);
                canvas.link_control(twin, control);
            }
            node
        }
    };
    canvas.link_control(node, control);
    Some(())
}

/// Draws `x = v`, `x = y` and their negations, where the values may be renamed.
fn draw_on_names(canvas: &mut Canvas<'_>, form: &NormalForm) -> Option<Node> {
    if let [(coefficient, root)] = form.terms[..]
        && form.relation != Relation::Le
        && canvas.number(root).is_none()
    {
        let is_whole = form.rhs.checked_rem(coefficient)? == 0;
        let colour = canvas.colour(Tag::Test, [form.relation as u8]);
        let node = canvas.node(colour);
        if let Some(atom) = canvas.atom(root, form.rhs / coefficient).filter(|_| is_whole) {
            canvas.edge(node, atom, Tag::Operand);
        }
        return Some(node);
    }
    let roots = compared_roots(form)?;
    let alphabet = canvas.alphabet(roots.into_iter())?;
    let colour = canvas.colour(Tag::Comparison, [form.relation as u8]);
    let node = canvas.node(colour);
    roots.into_iter().for_each(|root| canvas.link_name(node, Tag::Operand, Some(alphabet), root));
    Some(node)
}

/// Of the constraint times `sign`: its right-hand side once each number counts from its least value
/// and each other term from its own, and the sum of the numbers' coefficients.
fn signature(canvas: &Canvas<'_>, form: &NormalForm, sign: i128) -> Option<(i128, i128)> {
    let (mut rhs, mut total) = (form.rhs.checked_mul(sign)?, 0_i128);
    for &(coefficient, root) in &form.terms {
        let (coefficient, is_number) = (sign * coefficient, canvas.number(root).is_some());
        let (min, max) = canvas.model.domain(root).bounds()?;
        let origin = if is_number || coefficient > 0 { min } else { max };
        rhs = rhs.checked_sub(coefficient.checked_mul(origin.into())?)?;
        total = total.checked_add(if is_number { coefficient } else { 0 })?;
    }
    Some((rhs, total))
}

fn draw_sum(canvas: &mut Canvas<'_>, form: &NormalForm, sign: i128) -> Option<Node> {
    let (rhs, _) = signature(canvas, form, sign)?;
    let colour = canvas.colour(Tag::Linear, [form.relation as i128, rhs]);
    let node = canvas.node(colour);
    for &(coefficient, root) in &form.terms {
        let coefficient = sign * coefficient;
        if let Some(number) = canvas.number(root) {
            let label = canvas.colour(Tag::Operand, [coefficient]);
            canvas.edge(node, number, label);
        }
        let (min, max) = canvas.model.domain(root).bounds()?;
        let origin = i128::from(if coefficient > 0 { min } else { max });
        for (atom, value) in canvas.atoms(root).filter(|atom| atom.1 != origin) {
            let label = canvas.colour(Tag::Operand, [coefficient.checked_mul(value - origin)?]);
            canvas.edge(node, atom, label);
        }
    }
    Some(node)
}
