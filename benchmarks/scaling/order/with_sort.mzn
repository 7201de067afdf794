% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..n: x;
array [1..n] of var 1..n: y;
constraint forall (i in 1..n) (x[i] >= noise(i, 1, n)) /\ sort(x, y);
solve :: int_search(x, input_order, indomain_min) satisfy;
