% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..5: x;
constraint forall (i in 1..n, j in [i mod n + 1, noise(i, 1, n)] where i != j) (x[i] != x[j]);
solve :: int_search(x, first_fail, indomain_min) satisfy;
