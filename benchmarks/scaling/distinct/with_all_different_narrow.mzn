% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..n: x;
constraint forall (i in 1..n) (x[i] in i - 5..i + 5) /\ all_different(x);
solve :: int_search(x, first_fail, indomain_min) satisfy;
