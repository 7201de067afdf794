predicate rustcp_regular_nfa(
  array [int] of var int: xs, int: Q, set of int: S, array [int] of set of int: d, int: q0,
  set of int: F
);
