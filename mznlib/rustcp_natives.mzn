% The native constraints that several files of this library share. Arrays count from one.

include "rustcp_redundant.mzn";

predicate rustcp_inverse(
  array [int] of var int: xs, int: x_first, array [int] of var int: ys, int: y_first
);
predicate rustcp_loads(
  array [int] of var int: xs, array [int] of int: weights, array [int] of int: values,
  array [int] of var int: totals
);
predicate rustcp_lex_int(array [int] of var int: xs, array [int] of var int: ys, bool: strict);
predicate rustcp_lex_bool(array [int] of var bool: xs, array [int] of var bool: ys, bool: strict);
predicate rustcp_no_overlap(
  array [int] of var int: starts, array [int] of var int: sizes, array [int] of var bool: present,
  bool: strict
);
predicate rustcp_reachable(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root
);
predicate rustcp_dtree(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root
);
predicate rustcp_regular_nfa(
  array [int] of var int: xs, int: Q, set of int: S, array [int] of set of int: d, int: q0,
  set of int: F
);
predicate rustcp_mdd(
  array [int] of var int: xs, int: N, array [int] of int: from, array [int] of set of int: label,
  array [int] of int: to
);

function int: rustcp_first(set of int: indices) =
  if card(indices) = 0 then 1 else min(indices) endif;

% Node numbers as they are when the nodes count from one.
function array [int] of int: rustcp_from_one(array [int] of int: ends, set of int: nodes) =
  [node + 1 - min(nodes) | node in ends];
