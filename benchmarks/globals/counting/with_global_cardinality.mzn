% Shifts with a least and a greatest number of staff.
include "../noise.mzn";

int: n = 22;
array [1..n] of var 1..6: x;
constraint global_cardinality(x, [1, 2, 3, 4, 5, 6], [3, 4, 2, 4, 3, 4], [4, 5, 3, 4, 4, 5]);
solve :: int_search(x, first_fail, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..6][x[i]]);
