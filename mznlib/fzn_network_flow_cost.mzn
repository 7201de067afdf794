include "rustcp_natives.mzn";

predicate rustcp_network_flow(
  array [int] of int: from, array [int] of int: to, array [int] of int: balance,
  array [int] of var int: flow, array [int] of int: weight, var int: total_cost
);

predicate fzn_network_flow_cost(
  array [int, 1..2] of int: arcs, array [int] of int: balance, array [int] of int: weight,
  array [int] of var int: flow, var int: total_cost
) =
  rustcp_network_flow(
    rustcp_from_one([arcs[a, 1] | a in index_set_1of2(arcs)], index_set(balance)),
    rustcp_from_one([arcs[a, 2] | a in index_set_1of2(arcs)], index_set(balance)),
    array1d(balance), array1d(flow), array1d(weight), total_cost
  );
