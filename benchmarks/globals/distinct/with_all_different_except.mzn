% The best assignment in which some go without.
include "../noise.mzn";

int: n = 14;
array [1..n] of var 0..9: x;
constraint alldifferent_except(x, {0});
solve :: int_search(x, first_fail, indomain_max)
  maximize sum (i in 1..n) (([0] ++ [noise(i, j, 50) | j in 1..9])[x[i] + 1]);
