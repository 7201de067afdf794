% Measured from n = 1000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..4: x;
array [1..12, 1..4] of int: next = array2d(1..12, 1..4, [
  if s = q mod 4 + 1 then 0 else noise(q, s, 12) endif | q in 1..12, s in 1..4
]);
array [1..12, 1..4] of int: price = array2d(1..12, 1..4, [noise(k, 1, 9) | k in 1..48]);
var 0..5 * n: cost;
constraint cost_regular(x, 12, 4, next, 1, 1..12, price, cost);
solve :: int_search(x, input_order, indomain_min) satisfy;
