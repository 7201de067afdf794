% The lightest subgraph through every third node.
include "../noise.mzn";

int: n = 45;
array [1..n] of var bool: nodes;
array [1..3 * n] of var bool: arcs;
constraint dpath(tails(n), heads(n), 1, n - 1, nodes, arcs);
constraint forall (node in 1..n where node mod 3 = 0) (nodes[node]);
solve :: bool_search(arcs, input_order, indomain_min)
  minimize sum (e in 1..3 * n) (noise(e, 5, 30) * arcs[e]);
