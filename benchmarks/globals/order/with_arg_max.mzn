% Windows whose greatest values lie in cheap places.
include "../noise.mzn";

int: n = 24;
array [1..n] of var 1..6: x;
solve :: int_search(x, input_order, indomain_min)
  minimize sum(x) + sum (i in 1..n - 4) (
    [noise(i, j, 30) | j in 1..5][arg_max([x[i + j] | j in 0..4])]
  );
