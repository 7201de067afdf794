include "fzn_dreachable_enum.mzn";
include "rustcp_graphs.mzn";

% A connected graph in which each node has two arcs, less one for each end that it is.
predicate rustcp_is_path(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  let {
    array [int] of set of int: leaving = rustcp_groups(from, index_set(ns));
    array [int] of set of int: entering = rustcp_groups(to, index_set(ns));
  } in sink in index_set(ns) /\ fzn_dreachable(from ++ to, to ++ from, source, ns, es ++ es) /\
    forall (n in index_set(ns)) (
      sum (e in leaving[n]) (es[e]) + sum (e in entering[n]) (es[e]) + (source = n) + (sink = n)
        = 2 * ns[n]
    );

predicate fzn_path_reif(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es, var bool: b
) = b <-> rustcp_is_path(from, to, source, sink, ns, es);

predicate fzn_path_imp(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es, var bool: b
) = b -> rustcp_is_path(from, to, source, sink, ns, es);
