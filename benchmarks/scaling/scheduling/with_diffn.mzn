% Measured from n = 200.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 0..100: x;
array [1..n] of var 0..2 * n: y;
constraint diffn(x, y, [noise(i, 1, 10) | i in 1..n], [noise(i, 2, 10) | i in 1..n]);
solve :: int_search([z | i in 1..n, z in [y[i], x[i]]], input_order, indomain_min) satisfy;
