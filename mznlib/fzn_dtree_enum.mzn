include "fzn_dreachable_enum.mzn";

predicate fzn_dtree(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) =
  fzn_dreachable(from, to, root, ns, es) /\
  forall (n in index_set(ns)) (
    sum (e in index_set(es) where to[e] = n) (es[e]) + (root = n) = ns[n]
  );
