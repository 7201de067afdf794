//! What each predicate means: one table from name and arity to a constraint.
//!
//! The table lists plain forms only. `p_reif` and `p_imp` are `p` with one more argument, and
//! [`reify`] derives them.

mod arguments;
mod builtins;
mod extensional;
mod floats;
mod globals;
mod hooks;
mod infinity;
mod reify;
mod sets;
mod shared;

use rustc_hash::FxHashMap;

use super::annotations::Hints;
use super::error::closest;
use super::scope::Scope;
use super::syntax::{Call, Expr};
use super::value::Sort::{Bool, Float, Int};
use super::{Checked, Fault};
use crate::model::Operation::{Div, Mod, Pow, Times};
use crate::model::{
    Constraint, Control, FloatOperation, Function, Graph, Literal, Order, SetOperation, SetRelation,
};
use arguments::Arguments;
use builtins::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use floats::Rounding;
use shared::Shared;

type Builder = fn(&mut Arguments) -> Checked<Constraint>;

#[rustfmt::skip]
const PREDICATES: &[(&str, usize, Builder)] = &[
    ("int_eq", 2, |call| call.compare(Int, Eq)),
    ("int_ne", 2, |call| call.compare(Int, Ne)),
    ("int_le", 2, |call| call.compare(Int, Le)),
    ("int_lt", 2, |call| call.compare(Int, Lt)),
    ("int_ge", 2, |call| call.compare(Int, Ge)),
    ("int_gt", 2, |call| call.compare(Int, Gt)),
    ("int_lin_eq", 3, |call| call.weighted_sum(Int, Eq)),
    ("int_lin_ne", 3, |call| call.weighted_sum(Int, Ne)),
    ("int_lin_le", 3, |call| call.weighted_sum(Int, Le)),
    ("int_lin_lt", 3, |call| call.weighted_sum(Int, Lt)),
    ("int_lin_ge", 3, |call| call.weighted_sum(Int, Ge)),
    ("int_lin_gt", 3, |call| call.weighted_sum(Int, Gt)),
    ("int_plus", 3, |call| call.equation(&[(1, Int), (1, Int), (-1, Int)], 0)),
    ("int_minus", 3, |call| call.equation(&[(1, Int), (-1, Int), (-1, Int)], 0)),
    ("int_negate", 2, |call| call.equation(&[(1, Int), (1, Int)], 0)),
    ("int_times", 3, |call| call.arithmetic(Times)),
    ("int_div", 3, |call| call.arithmetic(Div)),
    ("int_mod", 3, |call| call.arithmetic(Mod)),
    ("int_pow", 3, |call| call.arithmetic(Pow)),
    ("int_pow_fixed", 3, |call| call.arithmetic(Pow)),
    ("int_abs", 2, |call| call.abs()),
    ("int_max", 3, |call| call.extremum(true)),
    ("int_min", 3, |call| call.extremum(false)),
    ("array_int_maximum", 2, |call| call.extremum(true)),
    ("array_int_minimum", 2, |call| call.extremum(false)),
    ("set_in", 2, |call| call.member()),

    ("bool2int", 2, |call| call.equation(&[(1, Bool), (-1, Int)], 0)),
    ("bool_not", 2, |call| call.equation(&[(1, Bool), (1, Bool)], 1)),
    ("bool_ne", 2, |call| call.equation(&[(1, Bool), (1, Bool)], 1)),
    ("bool_eq", 2, |call| call.compare(Bool, Eq)),
    ("bool_le", 2, |call| call.compare(Bool, Le)),
    ("bool_lt", 2, |call| call.compare(Bool, Lt)),
    ("bool_ge", 2, |call| call.compare(Bool, Ge)),
    ("bool_gt", 2, |call| call.compare(Bool, Gt)),
    ("bool_lin_eq", 3, |call| call.weighted_sum(Bool, Eq)),
    ("bool_lin_ne", 3, |call| call.weighted_sum(Bool, Ne)),
    ("bool_lin_le", 3, |call| call.weighted_sum(Bool, Le)),
    ("bool_lin_lt", 3, |call| call.weighted_sum(Bool, Lt)),
    ("bool_lin_ge", 3, |call| call.weighted_sum(Bool, Ge)),
    ("bool_lin_gt", 3, |call| call.weighted_sum(Bool, Gt)),
    ("bool_clause", 2, |call| call.clause()),
    ("bool_and", 2, |call| call.connect_two(builtins::and)),
    ("bool_and", 3, |call| call.connect_two(builtins::and)),
    ("bool_or", 2, |call| call.connect_two(builtins::or)),
    ("bool_or", 3, |call| call.connect_two(builtins::or)),
    ("bool_xor", 2, |call| call.connect_two(builtins::xor)),
    ("bool_xor", 3, |call| call.connect_two(builtins::xor)),
    ("array_bool_and", 1, |call| call.connect(builtins::and)),
    ("array_bool_and", 2, |call| call.connect(builtins::and)),
    ("array_bool_or", 1, |call| call.connect(builtins::or)),
    ("array_bool_or", 2, |call| call.connect(builtins::or)),
    ("array_bool_xor", 1, |call| call.connect(builtins::xor)),
    ("array_bool_xor", 2, |call| call.connect(builtins::xor)),

    ("array_int_element", 3, |call| call.element(Int)),
    ("array_bool_element", 3, |call| call.element(Bool)),
    ("array_var_int_element", 3, |call| call.element(Int)),
    ("array_var_bool_element", 3, |call| call.element(Bool)),
    ("array_var_int_element_nonshifted", 3, |call| call.element(Int)),
    ("array_var_bool_element_nonshifted", 3, |call| call.element(Bool)),
    ("rustcp_int_element", 4, |call| call.offset_element(Int)),
    ("rustcp_bool_element", 4, |call| call.offset_element(Bool)),
    ("rustcp_int_element2d", 6, |call| call.element2d(Int)),
    ("rustcp_bool_element2d", 6, |call| call.element2d(Bool)),

    ("set_eq", 2, |call| call.compare_sets(SetRelation::Equal, [0, 1])),
    ("set_ne", 2, |call| call.compare_sets(SetRelation::NotEqual, [0, 1])),
    ("set_subset", 2, |call| call.compare_sets(SetRelation::Subset, [0, 1])),
    ("set_superset", 2, |call| call.compare_sets(SetRelation::Subset, [1, 0])),
    ("set_lt", 2, |call| call.compare_sets(SetRelation::Less, [0, 1])),
    ("set_le", 2, |call| call.compare_sets(SetRelation::LessOrEqual, [0, 1])),
    ("set_gt", 2, |call| call.compare_sets(SetRelation::Less, [1, 0])),
    ("set_ge", 2, |call| call.compare_sets(SetRelation::LessOrEqual, [1, 0])),
    ("set_card", 2, |call| call.cardinality()),
    ("set_union", 3, |call| call.combine_two(SetOperation::Union)),
    ("set_intersect", 3, |call| call.combine_two(SetOperation::Intersection)),
    ("set_diff", 3, |call| call.combine_two(SetOperation::Difference)),
    ("set_symdiff", 3, |call| call.combine_two(SetOperation::SymmetricDifference)),
    ("array_set_element", 3, |call| call.set_element()),
    ("array_var_set_element", 3, |call| call.set_element()),
    ("array_var_set_element_nonshifted", 3, |call| call.set_element()),
    ("rustcp_set_of_values", 3, |call| call.set_of_values()),
    ("rustcp_partition_set", 2, |call| call.partition()),
    ("rustcp_all_disjoint", 1, |call| call.disjoint()),
    ("fzn_partition_set", 2, |call| call.partition()),
    ("fzn_all_disjoint", 1, |call| call.disjoint()),

    ("float_eq", 2, |call| call.compare_floats(Eq)),
    ("float_ne", 2, |call| call.compare_floats(Ne)),
    ("float_le", 2, |call| call.compare_floats(Le)),
    ("float_lt", 2, |call| call.compare_floats(Lt)),
    ("float_ge", 2, |call| call.compare_floats(Ge)),
    ("float_gt", 2, |call| call.compare_floats(Gt)),
    ("float_lin_eq", 3, |call| call.float_sum(Eq)),
    ("float_lin_ne", 3, |call| call.float_sum(Ne)),
    ("float_lin_le", 3, |call| call.float_sum(Le)),
    ("float_lin_lt", 3, |call| call.float_sum(Lt)),
    ("float_lin_ge", 3, |call| call.float_sum(Ge)),
    ("float_lin_gt", 3, |call| call.float_sum(Gt)),
    ("float_plus", 3, |call| call.float_plus(1.0)),
    ("float_minus", 3, |call| call.float_plus(-1.0)),
    ("float_times", 3, |call| call.float_arithmetic(FloatOperation::Times)),
    ("float_div", 3, |call| call.float_arithmetic(FloatOperation::Div)),
    ("float_pow", 3, |call| call.float_arithmetic(FloatOperation::Pow)),
    ("float_sqrt", 2, |call| call.function(Function::Power(0.5))),
    ("float_abs", 2, |call| call.function(Function::Abs)),
    ("float_exp", 2, |call| call.function(Function::Exp)),
    ("float_ln", 2, |call| call.function(Function::Ln)),
    ("float_log2", 2, |call| call.function(Function::Log2)),
    ("float_log10", 2, |call| call.function(Function::Log10)),
    ("float_sin", 2, |call| call.function(Function::Sin)),
    ("float_cos", 2, |call| call.function(Function::Cos)),
    ("float_tan", 2, |call| call.function(Function::Tan)),
    ("float_asin", 2, |call| call.function(Function::Asin)),
    ("float_acos", 2, |call| call.function(Function::Acos)),
    ("float_atan", 2, |call| call.function(Function::Atan)),
    ("float_sinh", 2, |call| call.function(Function::Sinh)),
    ("float_cosh", 2, |call| call.function(Function::Cosh)),
    ("float_tanh", 2, |call| call.function(Function::Tanh)),
    ("float_asinh", 2, |call| call.function(Function::Asinh)),
    ("float_acosh", 2, |call| call.function(Function::Acosh)),
    ("float_atanh", 2, |call| call.function(Function::Atanh)),
    ("float_max", 3, |call| call.float_extremum(true)),
    ("float_min", 3, |call| call.float_extremum(false)),
    ("array_float_maximum", 2, |call| call.float_extremum(true)),
    ("array_float_minimum", 2, |call| call.float_extremum(false)),
    ("array_float_element", 3, |call| call.float_element()),
    ("array_var_float_element", 3, |call| call.float_element()),
    ("array_var_float_element_nonshifted", 3, |call| call.float_element()),
    ("int2float", 2, |call| call.int_to_float()),
    ("float_floor", 2, |call| call.rounding(Rounding::Down)),
    ("float_ceil", 2, |call| call.rounding(Rounding::Up)),
    ("float_round", 2, |call| call.rounding(Rounding::Nearest)),
    ("float_in", 3, |call| call.float_member()),
    ("float_dom", 2, |call| call.float_member()),
    ("float_set_in", 2, |call| call.float_member()),

    ("fzn_all_different_int", 1, |call| call.all_different()),
    ("rustcp_all_different_except", 2, |call| call.all_different()),
    ("rustcp_inverse", 4, |call| call.inverse()),
    ("rustcp_loads", 4, |call| call.loads()),
    ("rustcp_nvalue", 2, |call| call.value_count()),
    ("rustcp_lex_int", 3, |call| call.lex(Int)),
    ("rustcp_lex_bool", 3, |call| call.lex(Bool)),
    ("fzn_value_precede_int", 3, |call| {
        let (before, after, vars) = (call.integer(0)?, call.integer(1)?, call.owned_vars(2, Int)?);
        Ok(Constraint::Order(Order::ValuePrecede { before, after, vars }))
    }),
    ("rustcp_sort", 2, |call| call.sort()),
    ("fzn_cumulative", 4, |call| call.cumulative()),
    ("rustcp_no_overlap", 4, |call| call.no_overlap()),
    ("rustcp_circuit", 2, |call| call.circuit(false)),
    ("rustcp_subcircuit", 2, |call| call.circuit(true)),
    ("rustcp_reachable", 5, |call| call.reachable()),
    ("rustcp_dtree", 5, |call| call.directed_tree()),
    ("rustcp_network_flow", 6, |call| call.network_flow()),
    ("rustcp_acyclic", 4, |call| Ok(Constraint::Graph(Graph::Acyclic(call.subgraph()?)))),

    ("rustcp_regular", 6, |call| call.regular()),
    ("rustcp_regular_set", 6, |call| call.regular()),
    ("rustcp_cost_regular", 8, |call| call.cost_regular()),
    ("rustcp_regular_nfa", 6, |call| call.regular_nfa()),
    ("rustcp_mdd", 5, |call| call.mdd()),
    ("rustcp_cost_mdd", 7, |call| call.cost_mdd()),
    ("rustcp_flat_step", 9, |call| call.step()),
    ("rustcp_pair", 2, |call| call.pair()),
    ("rustcp_table_wildcard", 3, |call| call.wildcard_table()),
    ("rustcp_table_int", 2, |call| call.table(Int)),
    ("rustcp_table_bool", 2, |call| call.table(Bool)),

    ("fzn_on_restart_status", 1, |call| call.status_hook()),
    ("fzn_on_restart_complete", 1, |call| call.complete_hook()),
    ("fzn_on_restart_sol_int", 2, |call| call.solution_hook(Int)),
    ("fzn_on_restart_sol_bool", 2, |call| call.solution_hook(Bool)),
    ("fzn_on_restart_last_val_int", 2, |call| call.last_value_hook(Int)),
    ("fzn_on_restart_last_val_bool", 2, |call| call.last_value_hook(Bool)),
    ("fzn_on_restart_uniform_int", 3, |call| call.uniform_hook(Int)),
    ("fzn_on_restart_sol_float", 2, |call| call.solution_hook(Float)),
    ("fzn_on_restart_last_val_float", 2, |call| call.last_value_hook(Float)),
    ("fzn_on_restart_uniform_float", 3, |call| call.uniform_hook(Float)),
    ("range_size_fzn", 2, |call| call.range_size()),
];

type Reification = fn(Literal) -> Control;

const SUFFIXES: [(&str, Reification); 2] = [("_reif", Control::Iff), ("_imp", Control::If)];

pub(super) struct Registry {
    builders: FxHashMap<(&'static str, usize), Builder>,
    shared: Shared,
    warning: Option<Fault>,
}

impl Default for Registry {
    fn default() -> Self {
        let builders = PREDICATES.iter().map(|&(name, arity, builder)| ((name, arity), builder));
        Self { builders: builders.collect(), shared: Shared::default(), warning: None }
    }
}

impl Registry {
    /// Adds the constraints that `call` stands for to the model.
    pub(super) fn post(&mut self, call: &Call, hints: Hints, scope: &mut Scope) -> Checked<()> {
        // MiniZinc wraps `array_bool_or` so when it hands a FlatZinc file on.
        if let ("mzn_deprecate", [_, _, _, Expr::Call(call)]) = (&*call.name, &call.arguments[..]) {
            return self.post(call, hints, scope);
        }
        let (name, reification) = split_suffix(&call.name);
        let extra = usize::from(reification.is_some());
        let arity = call.arguments.len().checked_sub(extra);
        let Some((arity, builder)) =
            arity.and_then(|arity| Some((arity, *self.builders.get(&(name, arity))?)))
        else {
            return Err(explain_unknown(call, name, extra));
        };

        let exprs = &call.arguments;
        let mut arguments = Arguments {
            exprs,
            arity,
            hints,
            scope,
            shared: &mut self.shared,
            warning: &mut self.warning,
        };
        let posted = builder(&mut arguments).and_then(|constraint| match reification {
            None => {
                arguments.scope.model.constraints.push(constraint);
                Ok(())
            }
            Some(control) => {
                let control = control(arguments.literal(arity)?);
                reify::post(constraint, control, &mut arguments.scope.model)
            }
        });
        posted.map_err(|fault| fault.in_item(&call.name))
    }

    /// What the user should know about the call that was posted last.
    pub(super) fn take_warning(&mut self) -> Option<Fault> {
        self.warning.take()
    }
}

/// The name and arity of each plain form.
#[cfg(all(test, unix))]
pub(super) fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    PREDICATES.iter().map(|&(name, arity, _)| (name, arity))
}

fn split_suffix(name: &str) -> (&str, Option<Reification>) {
    let strip = |&(suffix, control)| Some((name.strip_suffix::<&str>(suffix)?, Some(control)));
    SUFFIXES.iter().find_map(strip).unwrap_or((name, None))
}

/// Says why no builder fits `call`, which has `extra` arguments more than its `plain` form.
fn explain_unknown(call: &Call, plain: &str, extra: usize) -> Fault {
    let namesakes = PREDICATES.iter().filter(|entry| entry.0 == plain);
    let arities: Vec<_> = namesakes.map(|entry| (entry.1 + extra).to_string()).collect();
    let (name, given) = (&call.name, call.arguments.len());
    let recompile = "was the model compiled for another solver? Compile it with `--solver rustcp`";
    let (cause, guess) = match arities.join(" or ").as_str() {
        "" => {
            let guess = closest(plain, PREDICATES.iter().map(|entry| entry.0));
            (format!("unknown predicate `{name}`"), guess)
        }
        arities => (format!("`{name}` takes {arities} arguments, but is given {given}"), None),
    };
    let guess = guess.map(|known| format!(", or write `{known}{}`", &name[plain.len()..]));
    Fault::new(cause).at_word(name).hint(format!("{recompile}{}", guess.unwrap_or_default()))
}
