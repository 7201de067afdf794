% A cheap choice in which no value is frequent.
include "../noise.mzn";

int: n = 24;
array [1..n] of var 1..6: x;
constraint forall (value in 1..6) (count(x, value) <= 4);
solve :: int_search(x, input_order, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..6][x[i]]);
