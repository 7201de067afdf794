% Measured from n = 2000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..n: x;
array [1..n] of int: price = [noise(i, 1, 1000) | i in 1..n];
constraint forall (i in 1..n) (price[x[i]] >= noise(i, 2, 900));
solve :: int_search(x, input_order, indomain_min) satisfy;
