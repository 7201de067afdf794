% The shortest tour, with a price for each town left out.
include "../noise.mzn";

int: n = 15;
array [1..n] of var 1..n: x;
constraint subcircuit(x);
solve :: int_search(x, first_fail, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..n][x[i]]);
