% Measured from n = 10000.
include "../../globals/noise.mzn";

int: n;
array [1..6] of var 1..50: x;
constraint table(x, array2d(1..n, 1..6, [noise(row, k, 50) | row in 1..n, k in 1..6]));
solve :: int_search(x, input_order, indomain_min) satisfy;
