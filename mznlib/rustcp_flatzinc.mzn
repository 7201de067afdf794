% MiniZinc checks the types of a FlatZinc file before it hands it on, so each predicate that rustcp
% reads must be declared without an `include`. These are the ones that the standard library of some
% version lacks. src/flatzinc/tests.rs finds any that is missing.

% Builtins.
predicate int_ge(var int: a, var int: b);
predicate int_gt(var int: a, var int: b);
predicate int_lin_lt(array [int] of int: as, array [int] of var int: bs, int: c);
predicate int_lin_ge(array [int] of int: as, array [int] of var int: bs, int: c);
predicate int_lin_gt(array [int] of int: as, array [int] of var int: bs, int: c);
predicate int_minus(var int: a, var int: b, var int: c);
predicate int_negate(var int: a, var int: b);
predicate bool_ne(var bool: a, var bool: b);
predicate bool_ge(var bool: a, var bool: b);
predicate bool_gt(var bool: a, var bool: b);
predicate bool_lin_ne(array [int] of int: as, array [int] of var bool: bs, int: c);
predicate bool_lin_lt(array [int] of int: as, array [int] of var bool: bs, int: c);
predicate bool_lin_ge(array [int] of int: as, array [int] of var bool: bs, int: c);
predicate bool_lin_gt(array [int] of int: as, array [int] of var bool: bs, int: c);
predicate bool_and(var bool: a, var bool: b);
predicate bool_or(var bool: a, var bool: b);
predicate array_bool_and(array [int] of var bool: xs);
predicate array_bool_or(array [int] of var bool: xs);
predicate array_bool_xor(array [int] of var bool: xs, var bool: c);
predicate set_gt(var set of int: a, var set of int: b);
predicate set_ge(var set of int: a, var set of int: b);
predicate float_ge(var float: a, var float: b);
predicate float_gt(var float: a, var float: b);
predicate float_lin_ge(array [int] of float: as, array [int] of var float: bs, float: c);
predicate float_lin_gt(array [int] of float: as, array [int] of var float: bs, float: c);
predicate float_minus(var float: a, var float: b, var float: c);
predicate float_floor(var float: a, var int: b);
predicate float_ceil(var float: a, var int: b);
predicate float_round(var float: a, var int: b);

% Globals.
predicate rustcp_partition_set(array [int] of var set of int: xs, set of int: universe);
predicate rustcp_all_disjoint(array [int] of var set of int: xs);
predicate fzn_partition_set(array [int] of var set of int: xs, set of int: universe);
predicate fzn_all_disjoint(array [int] of var set of int: xs);
predicate fzn_all_different_int(array [int] of var int: xs);
predicate rustcp_all_different_except(array [int] of var int: xs, set of int: except);
predicate rustcp_inverse(
  array [int] of var int: xs, int: x_first, array [int] of var int: ys, int: y_first
);
predicate rustcp_loads(
  array [int] of var int: xs, array [int] of int: weights, array [int] of int: values,
  array [int] of var int: totals
);
predicate rustcp_nvalue(var int: n, array [int] of var int: xs);
predicate rustcp_sort(array [int] of var int: xs, array [int] of var int: ys);
predicate rustcp_lex_int(array [int] of var int: xs, array [int] of var int: ys, bool: strict);
predicate rustcp_lex_bool(array [int] of var bool: xs, array [int] of var bool: ys, bool: strict);
predicate fzn_value_precede_int(int: before, int: after, array [int] of var int: xs);
predicate fzn_cumulative(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var int: resource,
  var int: capacity
);
predicate rustcp_no_overlap(
  array [int] of var int: starts, array [int] of var int: sizes, array [int] of var bool: present,
  bool: strict
);
predicate rustcp_circuit(array [int] of var int: xs, int: first);
predicate rustcp_subcircuit(array [int] of var int: xs, int: first);
predicate rustcp_dtree(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root
);
predicate rustcp_reachable(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root
);
predicate rustcp_network_flow(
  array [int] of int: from, array [int] of int: to, array [int] of int: balance,
  array [int] of var int: flow, array [int] of int: weight, var int: total_cost
);
predicate rustcp_acyclic(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es
);
predicate rustcp_regular(
  array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F
);
predicate rustcp_regular_set(
  array [int] of var int: xs, int: Q, set of int: S, array [int] of int: d, int: q0, set of int: F
);
predicate rustcp_cost_regular(
  array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F,
  array [int] of int: cost, var int: total_cost
);
predicate rustcp_regular_nfa(
  array [int] of var int: xs, int: Q, set of int: S, array [int] of set of int: d, int: q0,
  set of int: F
);
predicate rustcp_mdd(
  array [int] of var int: xs, int: N, array [int] of int: from, array [int] of set of int: label,
  array [int] of int: to
);
predicate rustcp_cost_mdd(
  array [int] of var int: xs, int: N, array [int] of int: from, array [int] of set of int: label,
  array [int] of int: to, array [int] of int: cost, var int: total_cost
);
predicate rustcp_flat_step(
  var int: state, var int: cost, var int: symbol, var int: next_state, var int: next_cost, int: Q,
  set of int: S, array [int] of int: d, array [int] of int: c
);
predicate rustcp_pair(var int: first, var int: second);
predicate rustcp_table_wildcard(
  array [int] of var int: xs, array [int] of int: tuples, array [int] of bool: wildcards
);
predicate rustcp_table_int(array [int] of var int: xs, array [int] of int: tuples);
predicate rustcp_table_bool(array [int] of var bool: xs, array [int] of bool: tuples);
predicate fzn_on_restart_status(var int: s);
predicate fzn_on_restart_complete(var bool: marker);
predicate fzn_on_restart_sol_int(var int: input, var int: out);
predicate fzn_on_restart_sol_bool(var bool: input, var bool: out);
predicate fzn_on_restart_last_val_int(var int: input, var int: out);
predicate fzn_on_restart_last_val_bool(var bool: input, var bool: out);
predicate fzn_on_restart_uniform_int(int: low, int: high, var int: out);
predicate fzn_on_restart_sol_float(var float: input, var float: out);
predicate fzn_on_restart_last_val_float(var float: input, var float: out);
predicate fzn_on_restart_uniform_float(float: low, float: high, var float: out);
predicate range_size_fzn(var int: x, var int: rs);

% Reified forms that the compiler does not reach for. rustcp_half_reified.mzn has the others.
predicate int_ge_reif(var int: a, var int: b, var bool: r);
predicate int_ge_imp(var int: a, var int: b, var bool: r);
predicate int_gt_reif(var int: a, var int: b, var bool: r);
predicate int_gt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_lt_reif(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_lt_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_ge_reif(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_ge_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_gt_reif(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_gt_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_plus_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_plus_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_minus_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_minus_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_negate_reif(var int: a, var int: b, var bool: r);
predicate int_negate_imp(var int: a, var int: b, var bool: r);
predicate int_times_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_times_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_div_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_div_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_mod_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_mod_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_pow_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_pow_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_pow_fixed_reif(var int: a, int: b, var int: c, var bool: r);
predicate int_pow_fixed_imp(var int: a, int: b, var int: c, var bool: r);
predicate int_abs_reif(var int: a, var int: b, var bool: r);
predicate int_abs_imp(var int: a, var int: b, var bool: r);
predicate int_max_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_max_imp(var int: a, var int: b, var int: c, var bool: r);
predicate int_min_reif(var int: a, var int: b, var int: c, var bool: r);
predicate int_min_imp(var int: a, var int: b, var int: c, var bool: r);
predicate bool2int_reif(var bool: a, var int: b, var bool: r);
predicate bool2int_imp(var bool: a, var int: b, var bool: r);
predicate bool_not_reif(var bool: a, var bool: b, var bool: r);
predicate bool_not_imp(var bool: a, var bool: b, var bool: r);
predicate bool_ne_reif(var bool: a, var bool: b, var bool: r);
predicate bool_ne_imp(var bool: a, var bool: b, var bool: r);
predicate bool_ge_reif(var bool: a, var bool: b, var bool: r);
predicate bool_ge_imp(var bool: a, var bool: b, var bool: r);
predicate bool_gt_reif(var bool: a, var bool: b, var bool: r);
predicate bool_gt_imp(var bool: a, var bool: b, var bool: r);
predicate bool_lin_eq_reif(
  array [int] of int: as, array [int] of var bool: bs, var int: c, var bool: r
);
predicate bool_lin_eq_imp(
  array [int] of int: as, array [int] of var bool: bs, var int: c, var bool: r
);
predicate bool_lin_ne_reif(
  array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r
);
predicate bool_lin_ne_imp(array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r);
predicate bool_lin_le_reif(
  array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r
);
predicate bool_lin_le_imp(array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r);
predicate bool_lin_lt_reif(
  array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r
);
predicate bool_lin_lt_imp(array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r);
predicate bool_lin_ge_reif(
  array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r
);
predicate bool_lin_ge_imp(array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r);
predicate bool_lin_gt_reif(
  array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r
);
predicate bool_lin_gt_imp(array [int] of int: as, array [int] of var bool: bs, int: c, var bool: r);
predicate bool_clause_imp(array [int] of var bool: xs, array [int] of var bool: ys, var bool: r);
predicate bool_and_reif(var bool: a, var bool: b, var bool: r);
predicate bool_and_imp(var bool: a, var bool: b, var bool: r);
predicate bool_and_reif(var bool: a, var bool: b, var bool: c, var bool: r);
predicate bool_and_imp(var bool: a, var bool: b, var bool: c, var bool: r);
predicate bool_or_reif(var bool: a, var bool: b, var bool: r);
predicate bool_or_imp(var bool: a, var bool: b, var bool: r);
predicate bool_or_reif(var bool: a, var bool: b, var bool: c, var bool: r);
predicate bool_or_imp(var bool: a, var bool: b, var bool: c, var bool: r);
predicate bool_xor_reif(var bool: a, var bool: b, var bool: c, var bool: r);
predicate bool_xor_imp(var bool: a, var bool: b, var bool: c, var bool: r);
predicate array_bool_and_reif(array [int] of var bool: xs, var bool: r);
predicate array_bool_and_imp(array [int] of var bool: xs, var bool: r);
predicate array_bool_and_reif(array [int] of var bool: xs, var bool: c, var bool: r);
predicate array_bool_and_imp(array [int] of var bool: xs, var bool: c, var bool: r);
predicate array_bool_or_reif(array [int] of var bool: xs, var bool: r);
predicate array_bool_or_imp(array [int] of var bool: xs, var bool: r);
predicate array_bool_or_reif(array [int] of var bool: xs, var bool: c, var bool: r);
predicate array_bool_or_imp(array [int] of var bool: xs, var bool: c, var bool: r);
predicate array_bool_xor_reif(array [int] of var bool: xs, var bool: r);
predicate array_bool_xor_imp(array [int] of var bool: xs, var bool: r);
predicate array_bool_xor_reif(array [int] of var bool: xs, var bool: c, var bool: r);
predicate array_bool_xor_imp(array [int] of var bool: xs, var bool: c, var bool: r);
predicate array_int_element_reif(var int: idx, array [int] of int: xs, var int: y, var bool: r);
predicate array_int_element_imp(var int: idx, array [int] of int: xs, var int: y, var bool: r);
predicate array_bool_element_reif(var int: idx, array [int] of bool: xs, var bool: y, var bool: r);
predicate array_bool_element_imp(var int: idx, array [int] of bool: xs, var bool: y, var bool: r);
predicate array_var_int_element_reif(
  var int: idx, array [int] of var int: xs, var int: y, var bool: r
);
predicate array_var_int_element_imp(
  var int: idx, array [int] of var int: xs, var int: y, var bool: r
);
predicate array_var_bool_element_reif(
  var int: idx, array [int] of var bool: xs, var bool: y, var bool: r
);
predicate array_var_bool_element_imp(
  var int: idx, array [int] of var bool: xs, var bool: y, var bool: r
);
predicate array_var_int_element_nonshifted_reif(
  var int: idx, array [int] of var int: xs, var int: y, var bool: r
) =
  rustcp_int_element_reif(idx, index_set(xs), array1d(xs), y, r);
predicate array_var_int_element_nonshifted_imp(
  var int: idx, array [int] of var int: xs, var int: y, var bool: r
) =
  rustcp_int_element_imp(idx, index_set(xs), array1d(xs), y, r);
predicate array_var_bool_element_nonshifted_reif(
  var int: idx, array [int] of var bool: xs, var bool: y, var bool: r
) =
  rustcp_bool_element_reif(idx, index_set(xs), array1d(xs), y, r);
predicate array_var_bool_element_nonshifted_imp(
  var int: idx, array [int] of var bool: xs, var bool: y, var bool: r
) =
  rustcp_bool_element_imp(idx, index_set(xs), array1d(xs), y, r);
predicate rustcp_int_element_reif(
  var int: idx, set of int: indices, array [int] of var int: xs, var int: y, var bool: r
);
predicate rustcp_int_element_imp(
  var int: idx, set of int: indices, array [int] of var int: xs, var int: y, var bool: r
);
predicate rustcp_bool_element_reif(
  var int: idx, set of int: indices, array [int] of var bool: xs, var bool: y, var bool: r
);
predicate rustcp_bool_element_imp(
  var int: idx, set of int: indices, array [int] of var bool: xs, var bool: y, var bool: r
);
predicate rustcp_int_element2d_reif(
  var int: idx1, var int: idx2, set of int: rows, set of int: columns, array [int] of var int: xs,
  var int: y, var bool: r
);
predicate rustcp_int_element2d_imp(
  var int: idx1, var int: idx2, set of int: rows, set of int: columns, array [int] of var int: xs,
  var int: y, var bool: r
);
predicate rustcp_bool_element2d_reif(
  var int: idx1, var int: idx2, set of int: rows, set of int: columns, array [int] of var bool: xs,
  var bool: y, var bool: r
);
predicate rustcp_bool_element2d_imp(
  var int: idx1, var int: idx2, set of int: rows, set of int: columns, array [int] of var bool: xs,
  var bool: y, var bool: r
);
predicate set_gt_reif(var set of int: a, var set of int: b, var bool: r);
predicate set_gt_imp(var set of int: a, var set of int: b, var bool: r);
predicate set_ge_reif(var set of int: a, var set of int: b, var bool: r);
predicate set_ge_imp(var set of int: a, var set of int: b, var bool: r);
predicate set_card_reif(var set of int: s, var int: n, var bool: r);
predicate set_card_imp(var set of int: s, var int: n, var bool: r);
predicate float_ge_reif(var float: a, var float: b, var bool: r);
predicate float_ge_imp(var float: a, var float: b, var bool: r);
predicate float_gt_reif(var float: a, var float: b, var bool: r);
predicate float_gt_imp(var float: a, var float: b, var bool: r);
predicate float_lin_ge_reif(
  array [int] of float: as, array [int] of var float: bs, float: c, var bool: r
);
predicate float_lin_ge_imp(
  array [int] of float: as, array [int] of var float: bs, float: c, var bool: r
);
predicate float_lin_gt_reif(
  array [int] of float: as, array [int] of var float: bs, float: c, var bool: r
);
predicate float_lin_gt_imp(
  array [int] of float: as, array [int] of var float: bs, float: c, var bool: r
);
predicate float_plus_reif(var float: a, var float: b, var float: c, var bool: r);
predicate float_plus_imp(var float: a, var float: b, var float: c, var bool: r);
predicate float_minus_reif(var float: a, var float: b, var float: c, var bool: r);
predicate float_minus_imp(var float: a, var float: b, var float: c, var bool: r);
predicate float_set_in_reif(var float: x, set of float: s, var bool: r);
predicate float_set_in_imp(var float: x, set of float: s, var bool: r);
predicate rustcp_table_wildcard_reif(
  array [int] of var int: xs, array [int] of int: tuples, array [int] of bool: wildcards,
  var bool: r
);
predicate rustcp_table_wildcard_imp(
  array [int] of var int: xs, array [int] of int: tuples, array [int] of bool: wildcards,
  var bool: r
);
predicate rustcp_table_int_reif(
  array [int] of var int: xs, array [int] of int: tuples, var bool: b
);
predicate rustcp_table_int_imp(array [int] of var int: xs, array [int] of int: tuples, var bool: b);
predicate rustcp_table_bool_reif(
  array [int] of var bool: xs, array [int] of bool: tuples, var bool: b
);
predicate rustcp_table_bool_imp(
  array [int] of var bool: xs, array [int] of bool: tuples, var bool: b
);
