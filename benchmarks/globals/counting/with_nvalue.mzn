% The fewest values that hit every window.
include "../noise.mzn";

int: n = 70;
array [1..n] of var 1..110: x;
constraint forall (i in 1..n) (x[i] - noise(i, 1, 100) in 0..2 + noise(i, 2, 8));
constraint forall (i in 2..n) (x[i - 1] != x[i]);
solve :: int_search(x, first_fail, indomain_max) minimize nvalue(x);
