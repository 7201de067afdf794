% The cheapest pairing.
include "../noise.mzn";

int: n = 22;
array [1..n] of var 1..n: x;
constraint symmetric_all_different(x);
solve :: int_search(x, first_fail, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..n][x[i]]);
