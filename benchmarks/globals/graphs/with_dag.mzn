% The heaviest subgraph without a cycle.
include "../noise.mzn";

int: n = 22;
array [1..n] of var bool: nodes;
array [1..3 * n] of var bool: arcs;
constraint dag(tails(n), heads(n), nodes, arcs) /\ forall(nodes);
solve :: bool_search(arcs, input_order, indomain_max)
  maximize sum (e in 1..3 * n) (noise(e, 5, 30) * arcs[e]);
