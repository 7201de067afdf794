% A cheap choice whose sorted values are spread out.
include "../noise.mzn";

int: n = 12;
array [1..n] of var 1..n: x;
array [1..n] of var 1..n: y;
constraint sort(x, y) /\ forall (i in 3..n) (y[i - 2] + 2 <= y[i]);
solve :: int_search(x, first_fail, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..n][x[i]]);
