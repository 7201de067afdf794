include "fzn_dreachable_enum.mzn";

% Any chosen node will do as the root. With the first, the solver has no choice to search.
predicate fzn_connected(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es
) =
  let {
    var index_set(ns): root;
  } in forall (n in index_set(ns)) (ns[n] -> root <= n) /\
    fzn_dreachable(from ++ to, to ++ from, root, ns, es ++ es);
