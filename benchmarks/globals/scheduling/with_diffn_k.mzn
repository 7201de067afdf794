% The lowest stack of boxes on a small base.
include "../noise.mzn";

int: n = 10;
array [1..n, 1..3] of int: size = array2d(1..n, 1..3, [1 + noise(i, k, 4) | i in 1..n, k in 1..3]);
array [1..n, 1..3] of var 0..40: at;
constraint diffn_k(at, size) /\ forall (i in 1..n, k in 1..2) (at[i, k] + size[i, k] <= 7);
solve :: int_search(array1d(at), smallest, indomain_min)
  minimize max (i in 1..n) (at[i, 3] + size[i, 3]);
