% The cheapest flow in which some pipes exclude each other.
include "../noise.mzn";

int: n = 30;
array [1..3 * n] of var 0..4: flow;
array [int, int] of int: arcs =
  array2d(1..3 * n, 1..2, [[tails(n)[e], heads(n)[e]][side] | e in 1..3 * n, side in 1..2]);
array [int] of int: supply = [[2, 0, -2][node mod 3 + 1] | node in 1..n];
constraint forall (e in 1..3 * n where e mod 3 = 0) (flow[e] = 0 \/ flow[e - 1] = 0);
var int: cost;
constraint network_flow_cost(arcs, supply, [noise(e, 5, 30) | e in 1..3 * n], flow, cost);
solve :: int_search(flow, input_order, indomain_min) minimize cost;
