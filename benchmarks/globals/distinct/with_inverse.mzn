% An assignment that is searched from the other side.
include "../noise.mzn";

int: n = 13;
array [1..n] of var 1..n: x;
array [1..n] of var 1..n: y;
constraint inverse(x, y);
solve :: int_search(y, first_fail, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..n][x[i]]);
