% What the reified decision diagrams share.

include "rustcp_groups.mzn";

% For each edge, whether a path from the root that spells the word so far takes it.
function array [int] of var bool: rustcp_edges_taken(
  array [int] of var int: xs, array [int] of int: level, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: to
) :: promise_total =
  let {
    array [int] of var int: word = array1d(xs);
    array [int] of set of int: entering = rustcp_groups(to, index_set(level));
    array [index_set(level)] of var bool: is_reached;
    array [int] of var bool: is_taken =
      [is_reached[from[e]] /\ word[level[from[e]]] in label[e] | e in index_set(from)];
    constraint forall (n in index_set(level)) (
      is_reached[n] <-> n = 1 \/ exists (e in entering[n]) (is_taken[e])
    );
  } in is_taken;
