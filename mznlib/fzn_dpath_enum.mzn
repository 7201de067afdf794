include "fzn_dtree_enum.mzn";

predicate fzn_dpath(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  fzn_dtree(from, to, source, ns, es) /\ fzn_dtree(to, from, sink, ns, es);
