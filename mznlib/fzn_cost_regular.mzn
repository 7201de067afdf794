predicate rustcp_cost_regular(
  array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F,
  array [int] of int: cost, var int: total_cost
);

predicate fzn_cost_regular(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0,
  set of int: F, array [int, int] of int: cost, var int: total_cost
) = rustcp_cost_regular(xs, Q, S, array1d(d), q0, F, array1d(cost), total_cost);
