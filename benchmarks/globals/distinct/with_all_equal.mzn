% Groups that must agree, and neighbours that must not.
include "../noise.mzn";

int: n = 11;
array [1..n, 1..120] of var 1..n: x;
constraint forall (i in 1..n) (all_equal(x[i, ..]));
constraint forall (i, j in 1..n where i < j /\ noise(i, j, 4) > 1) (x[i, j] != x[j, i]);
solve :: int_search(array1d(x), first_fail, indomain_min)
  minimize sum (i in 1..n) (noise(i, 0, 9) * x[i, 1]);
