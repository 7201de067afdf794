include "fzn_dag.mzn";
include "rustcp_graphs.mzn";

% A node's depth is the longest walk to it, cut off at the number of nodes. Only a cycle gets there.
predicate fzn_dag_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) =
  let {
    int: limit = length(ns);
    array [int] of set of int: entering = rustcp_groups(to, index_set(ns));
    array [index_set(ns)] of var 0..limit: depth;
  } in forall (n in index_set(ns)) (
    depth[n] = min(limit, max([0] ++ [
      depth[from[e]] + 1 - (limit + 1) * (not es[e]) | e in entering[n]
    ]))
  ) /\ (b <-> rustcp_is_subgraph(from, to, ns, es) /\ forall (d in depth) (d < limit)) /\
    fzn_dag_imp(from, to, ns, es, b);

predicate fzn_dag_imp(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = if not rustcp_is_false(b) then fzn_dag(from, to, ns, arrayXd(es, [b /\ e | e in es])) endif;
