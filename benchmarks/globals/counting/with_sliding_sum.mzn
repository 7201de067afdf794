% A cheap sequence whose windows have limited sums.
include "../noise.mzn";

int: n = 30;
array [1..n] of var 1..4: x;
constraint sliding_sum(11, 13, 5, x);
solve :: int_search(x, input_order, indomain_min)
  minimize sum (i in 1..n) ([noise(i, j, 50) | j in 1..4][x[i]]);
