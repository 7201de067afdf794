% Measured from n = 2000.
include "../../globals/noise.mzn";

int: n;
array [int] of int: from = tails(n);
array [int] of int: to = heads(n);
array [1..3 * n, 1..2] of int: arcs = array2d(1..3 * n, 1..2, [
  ends | a in 1..3 * n, ends in [from[a], to[a]]
]);
array [1..n] of int: balance = [5 * ((i = 1) - (i = n div 2)) | i in 1..n];
array [1..3 * n] of var 0..10: flow;
var 0..1000 * n: cost;
constraint network_flow_cost(arcs, balance, [noise(a, 1, 9) | a in 1..3 * n], flow, cost);
solve :: int_search(flow, input_order, indomain_min) satisfy;
