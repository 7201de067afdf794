% Reachability and trees under a condition. Nodes and arcs count from one.

include "rustcp_groups.mzn";
include "rustcp_natives.mzn";
include "rustcp_stand_ins.mzn";

predicate rustcp_is_subgraph(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es
) = forall (e in index_set(es)) (es[e] -> ns[from[e]] /\ ns[to[e]]);

% For each node, the least of its own `toll`, and another's toll plus the steps from there along
% chosen arcs. These are Bellman's equations. Steps are positive, so they have just one solution.
function array [int] of var int: rustcp_distances(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: es,
  array [int] of var int: toll
) :: promise_total =
  let {
    int: far = ub_array(toll);
    array [int] of set of int: entering = rustcp_groups(to, index_set(toll));
    array [index_set(toll)] of var 0..far: distance;
    constraint forall (n in index_set(toll)) (
      distance[n] = min([toll[n]] ++ [
        distance[from[e]] + 1 + far * (not es[e]) | e in entering[n] where from[e] != n
      ])
    );
  } in distance;

% The distances decide `b`. The native constraint adds strength once `b` holds.
predicate rustcp_reachable_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root, var bool: b
) =
  if length(ns) > 0 then
    let {
      int: far = length(ns);
      array [int] of var int: distance =
        rustcp_distances(from, to, es, [far * (root != n) | n in index_set(ns)]);
    } in b <-> root in index_set(ns) /\ rustcp_is_subgraph(from, to, ns, es) /\
      forall (n in index_set(ns)) ((root = n -> ns[n]) /\ (ns[n] -> distance[n] < far))
  endif /\ rustcp_reachable_imp(from, to, ns, es, root, b);

% Where `b` is false, the native constraint sees the first node alone.
predicate rustcp_reachable_imp(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root, var bool: b
) =
  if length(ns) = 0 \/ rustcp_is_false(b) then
    not b
  else
    rustcp_reachable(
      from, to, [if n = 1 then b -> ns[n] else b /\ ns[n] endif | n in index_set(ns)],
      [b /\ e | e in es], rustcp_stand_in(b, root, index_set(ns), 1)
    )
  endif;

predicate rustcp_is_dtree(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root
) =
  let {
    array [int] of set of int: entering = rustcp_groups(to, index_set(ns));
  } in rustcp_reachable(from, to, ns, es, root) /\
    forall (n in index_set(ns)) (sum (e in entering[n]) (es[e]) + (root = n) = ns[n]);

predicate rustcp_dtree_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root, var bool: b
) = b <-> rustcp_is_dtree(from, to, ns, es, root);

predicate rustcp_dtree_imp(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns,
  array [int] of var bool: es, var int: root, var bool: b
) = b -> rustcp_is_dtree(from, to, ns, es, root);
